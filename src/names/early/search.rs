//! Brings the entries' doors and the groups' runs together.

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::EarlyRead;
use super::doors::{Door, Key, Map, Visit};
use super::groups::Groups;
use super::machine::Machine;
use super::reports::Report;
use super::units::Units;
use crate::model::FileId;

/// How many files the runs of one group may load in all. Each door takes a run of the whole group.
const MAX_LOADS: usize = 1_000_000;

pub(super) struct Search<'a> {
    units: &'a Units<'a>,
    groups: &'a Groups,
    map: Map<'a>,
    /// Each entry, with its visits.
    entries: Vec<(FileId, Vec<Visit>)>,
    runs: FxHashMap<Key, Vec<Report>>,
    /// How many files each group's runs have loaded.
    loads: Vec<usize>,
}

/// A read as one entry makes it.
pub(super) struct Meeting<'a> {
    pub read: &'a EarlyRead,
    pub is_certain: bool,
    door: &'a Door,
}

impl Meeting<'_> {
    pub fn spelt_out(&self, entries: usize) -> EarlyRead {
        let chain = self.door.approach.iter().map(|&(file, _)| file).chain(self.read.chain.iter().copied()).collect();
        EarlyRead { chain, certain: self.is_certain, entries, ..self.read.clone() }
    }
}

impl<'a> Search<'a> {
    pub fn new(units: &'a Units<'a>, groups: &'a Groups, entries: &[FileId]) -> Self {
        let map = Map::new(units.linker, groups);
        let entries = entries.par_iter().map(|&entry| (entry, map.visits(entry))).collect();
        let mut search =
            Self { units, groups, map, entries, runs: FxHashMap::default(), loads: vec![0; groups.all.len()] };
        search.run();
        while search.correct() {
            search.run();
        }
        search
    }

    /// Makes the runs that the visits call for.
    fn run(&mut self) {
        let keys = self.entries.iter().flat_map(|(_, visits)| visits).map(Visit::key);
        let keys: IndexSet<_, FxBuildHasher> = keys.filter(|key| !self.runs.contains_key(key)).collect();
        let afford = |key: Key| {
            let is_afforded = self.loads[key.0] < MAX_LOADS;
            self.loads[key.0] += self.groups.all[key.0].files.len();
            (key, is_afforded)
        };
        let keys: Vec<_> = keys.into_iter().map(afford).collect();
        let run = |(key, is_afforded): (Key, bool)| {
            let reports = match is_afforded {
                true => Machine::new(self.units, self.groups, key.0).enter(&key.1).reports,
                false => vec![Report::untried(key.1[0])],
            };
            (key, reports)
        };
        let runs: Vec<_> = keys.into_par_iter().map(run).collect();
        self.runs.extend(runs);
    }

    /// A certain read must not rest on an import that only seems to be kept. Says whether any did.
    fn correct(&mut self) -> bool {
        let is_certain = |visit: &&Visit| self.runs[&visit.key()].iter().any(|report| report.read.certain);
        let visits = self.entries.iter().flat_map(|(_, visits)| visits).filter(is_certain);
        let steps: FxHashSet<_> = visits.flat_map(Visit::steps).map(|(file, way)| (file, way.joint.edge)).collect();
        let files: FxHashSet<_> = steps.iter().map(|&(file, _)| file).collect();
        let erased = self.units.linker.snapshot.erased_edges(&Vec::from_iter(files));
        if erased.is_disjoint(&steps) {
            return false;
        }
        self.map.erased.extend(erased);
        let map = &self.map;
        self.entries.par_iter_mut().for_each(|(entry, visits)| *visits = map.visits(*entry));
        true
    }

    /// The reads of each entry in turn. Those of an entry that may not be the first file to load are uncertain.
    pub fn meetings(&self, is_first: impl Fn(FileId) -> bool + Sync) -> Vec<Meeting<'_>> {
        self.entries.par_iter().flat_map_iter(|(entry, visits)| self.meet(*entry, visits, is_first(*entry))).collect()
    }

    fn meet<'m>(&'m self, entry: FileId, visits: &'m [Visit], is_first: bool) -> Vec<Meeting<'m>> {
        let reports = visits.iter().flat_map(|visit| self.runs[&visit.key()].iter().map(move |report| (visit, report)));
        let mut reports: Vec<_> = reports.collect();
        if reports.iter().any(|(visit, report)| report.unless_loaded || visit.group != reports[0].0.group) {
            let turns = self.map.turns(entry);
            let running = |report: &Report| turns.get(report.read.chain.last()?).copied();
            reports.retain(|(_, it)| !it.unless_loaded || turns.get(&it.read.declared_in).copied() > running(it));
            // Groups interleave. Within one, the run has the exact order, which the latest turn so far keeps.
            let mut latest = FxHashMap::<_, Option<usize>>::default();
            let mut turn_of = |&(visit, report): &(&Visit, &Report)| {
                let latest = latest.entry(visit.group).or_default();
                *latest = running(report).max(*latest);
                *latest
            };
            let mut by_turn: Vec<_> = reports.into_iter().map(|report| (turn_of(&report), report)).collect();
            by_turn.sort_by_key(|&(turn, _)| turn);
            reports = by_turn.into_iter().map(|(_, report)| report).collect();
        }
        // A test that mocks a module may not load what the code says.
        let is_first =
            is_first && self.units.linker.module(entry).edges.iter().all(|edge| edge.reference.kind != "mock");
        let mut sure_doors = FxHashMap::default();
        let meeting = |(visit, report): (&'m Visit, &'m Report)| {
            let door = &visit.doors[report.door];
            let is_certain =
                report.read.certain && is_first && *sure_doors.entry(door.file).or_insert_with(|| self.is_sure(door));
            Meeting { read: &report.read, is_certain, door }
        };
        reports.into_iter().map(meeting).collect()
    }

    fn is_sure(&self, door: &Door) -> bool {
        // qooxdoo and Uize load every class that is needed at all.
        self.units.of(door.file).has_no_order
            || door.approach.iter().all(|&(file, way)| !way.is_lazy && self.units.surely_loads(file, way.joint.edge))
    }
}
