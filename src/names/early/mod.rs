//! Finds the reads that come before the module that sets their name has run.
//!
//! Only a cycle can cause one, and what happens in a group of cycles depends only on where it is entered. So each
//! entry is walked just far enough to find its doors, and each group is run once for each door that any entry takes.

mod calling;
mod doors;
mod heap;
mod loading;
mod machine;
mod reading;
mod reports;
mod units;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Serialize;

use super::linker::Linker;
use super::summary::Depth;
use crate::model::{FileId, Position};
use crate::walk::Snapshot;
use doors::{Map, Visit};
use machine::Machine;
use units::Units;

/// What an early read gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Effect {
    /// A `ReferenceError`.
    Throws,
    /// `undefined`.
    Undefined,
    /// An exports object that its module goes on to replace.
    Stale,
}

/// A use of a binding before the module that sets it has run.
#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EarlyRead {
    /// The file of the read itself.
    pub file: FileId,
    /// Its place there.
    pub at: Position,
    /// What is read; `*` for a whole module.
    pub name: String,
    /// The file that sets it.
    pub declared_in: FileId,
    /// Where, if that is known.
    pub declared_at: Option<Position>,
    /// What the read gives.
    pub effect: Effect,
    /// Whether no condition and no unknown call stands in the way.
    pub certain: bool,
    /// The files from the entry to the one whose top level is running.
    pub chain: Vec<FileId>,
    /// The calls from that top level down to the read.
    pub calls: Vec<(FileId, Position)>,
    /// How many entries this record stands for.
    pub entries: usize,
}

/// The early reads of each entry in turn, in the order in which they would run. It must run on the pool.
///
/// With `distinct`, each place is listed once, for the first entry that is certain to read it or else the first that may.
pub fn early_reads(snapshot: &Snapshot, entries: &[FileId], distinct: bool) -> Vec<EarlyRead> {
    let linker = Linker::new(snapshot);
    let map = Map::new(&linker);
    if map.groups.is_empty() {
        return Vec::new();
    }
    let visits: Vec<Vec<Visit>> = entries.par_iter().map(|&entry| map.visits(entry)).collect();
    let runs: FxHashSet<_> = visits.iter().flatten().map(Visit::key).collect();
    let entered: FxHashSet<_> = runs.iter().map(|(group, _)| *group).collect();
    linker
        .prepare(&entered.iter().flat_map(|&group| map.groups[group].iter().copied()).collect::<Vec<_>>(), Depth::Code);
    let units = Units::new(&linker);
    let run = |key: (usize, Vec<FileId>)| {
        let reads = Machine::new(&units, &map, key.0).enter(&key.1);
        (key, reads)
    };
    let runs: FxHashMap<_, _> = runs.into_par_iter().map(run).collect();
    let met = entries.par_iter().zip(&visits).flat_map_iter(|(&entry, visits)| map.meet(entry, visits, &runs, &units));
    let meetings: Vec<_> = met.collect();
    if !distinct {
        return meetings.iter().map(|meeting| meeting.spelt_out(1)).collect();
    }
    let mut places = IndexMap::<_, _, FxBuildHasher>::default();
    for meeting in &meetings {
        match places.entry((meeting.read.file, meeting.read.at, meeting.read.effect, &meeting.read.name)) {
            Entry::Vacant(slot) => drop(slot.insert((meeting, 1))),
            Entry::Occupied(mut known) if meeting.is_certain && !known.get().0.is_certain => {
                drop(known.insert((meeting, 1)))
            }
            Entry::Occupied(mut known) => {
                known.get_mut().1 += usize::from(meeting.is_certain == known.get().0.is_certain)
            }
        }
    }
    places.values().map(|(meeting, entries)| meeting.spelt_out(*entries)).collect()
}
