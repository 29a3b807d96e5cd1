//! Finds the reads that come before the module that sets their name has run.
//!
//! Only a cycle can cause one, and what happens in a group of cycles depends only on where it is entered. So each
//! entry is walked just far enough to find its doors, and each group is run once for each door that any entry takes.

mod calling;
mod doors;
mod groups;
mod heap;
mod loading;
mod machine;
mod reading;
mod reports;
mod search;
mod units;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::Serialize;

use super::linker::Linker;
use crate::model::{FileId, Position};
use crate::walk::Snapshot;
use groups::Groups;
use search::Search;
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
/// The reads of an entry among `doubted`, which other files may load before, are uncertain.
pub fn early_reads(snapshot: &Snapshot, entries: &[FileId], doubted: &[FileId], distinct: bool) -> Vec<EarlyRead> {
    let linker = Linker::new(snapshot);
    let needed = Groups::of(&linker, entries);
    let units = Units::new(&linker);
    let groups = needed.without_harmless(&units);
    if groups.all.is_empty() {
        return Vec::new();
    }
    let doubted: FxHashSet<_> = doubted.iter().collect();
    let search = Search::new(&units, &groups, entries);
    let meetings = search.meetings(|entry| !doubted.contains(&entry));
    if !distinct {
        return meetings.iter().map(|meeting| meeting.spelt_out(1)).collect();
    }
    let mut places = IndexMap::<_, _, FxBuildHasher>::default();
    for meeting in &meetings {
        let EarlyRead { file, at, effect, name, .. } = meeting.read;
        let (first, entries) = places.entry((file, at, effect, name)).or_insert((meeting, 0));
        if meeting.is_certain && !first.is_certain {
            (*first, *entries) = (meeting, 0);
        }
        *entries += usize::from(meeting.is_certain == first.is_certain);
    }
    places.values().map(|(meeting, entries)| meeting.spelt_out(*entries)).collect()
}
