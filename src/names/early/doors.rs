//! Where each entry enters each group of cycles.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::EarlyRead;
use super::reports::Report;
use super::units::Units;
use crate::graph::{Graph, Link, UP};
use crate::model::{FileId, When};
use crate::names::linker::{Joint, Linker};

/// The formats whose cycles read no names.
const NAMELESS: &[&str] = &["css", "scss", "sass", "less", "stylus", "html", "amd-build"];

/// The groups of a snapshot, and the ways to them.
pub(super) struct Map<'a> {
    linker: &'a Linker<'a>,
    pub groups: Vec<Vec<FileId>>,
    group_of: Vec<Option<usize>>,
    /// Each file's edges in the order that it loads them; the lazy ones last.
    ways: Vec<Vec<Way>>,
    /// Whether a group can be reached from each file.
    leads_on: Vec<bool>,
    erased: Vec<OnceLock<Vec<bool>>>,
}

#[derive(Clone, Copy)]
struct Way {
    joint: Joint,
    is_lazy: bool,
}

/// One entry's way into one group. A group that lazy edges hold together may be entered more than once.
pub(super) struct Visit {
    group: usize,
    doors: Vec<Door>,
}

struct Door {
    file: FileId,
    /// The edges from the entry, each with the file that it leaves.
    approach: Vec<(FileId, Way)>,
}

/// A read as one entry makes it.
pub(super) struct Meeting<'a> {
    pub read: &'a EarlyRead,
    pub is_certain: bool,
    door: &'a Door,
}

impl Visit {
    /// All that the reads in the group depend on.
    pub fn key(&self) -> (usize, Vec<FileId>) {
        (self.group, self.doors.iter().map(|door| door.file).collect())
    }
}

impl Meeting<'_> {
    pub fn spelt_out(&self, entries: usize) -> EarlyRead {
        let chain = self.door.approach.iter().map(|&(file, _)| file).chain(self.read.chain.iter().copied()).collect();
        EarlyRead { chain, certain: self.is_certain, entries, ..self.read.clone() }
    }
}

/// A walk in the order of loading.
struct Walk {
    /// How each file was first come to; the entry, from nowhere.
    came_by: FxHashMap<FileId, Option<(FileId, Way)>>,
    entered: Vec<FileId>,
    finished: Vec<FileId>,
}

impl<'a> Map<'a> {
    pub fn new(linker: &'a Linker<'a>) -> Self {
        let mut ways: Vec<_> =
            (0..linker.len() as FileId).into_par_iter().with_min_len(256).map(|file| ways_of(linker, file)).collect();
        // A lazy `require` may be called while its file loads, and so close a cycle.
        let mut graph = Graph::default();
        graph.grow(linker.len());
        for (file, ways) in (0..).zip(&ways).filter(|&(file, _)| !NAMELESS.contains(&linker.module(file).format)) {
            let module = linker.module(file);
            let may_load = |way: &&Way| {
                !way.is_lazy || module.edges[way.joint.edge].reference.kind == "require" && is_node(module.format)
            };
            for way in ways.iter().filter(may_load) {
                graph.add_link(file, way.joint.target, Link { traced: Some(When::Load), by_hand: false, rank: 0 });
            }
        }
        let groups: Vec<_> = graph.cycles(Link::is_load).into_iter().map(|cycle| cycle.files).collect();
        // A `require` in a function loads nothing unless a run finds that function called.
        for (file, ways) in (0..).zip(&mut ways) {
            ways.retain(|way| !way.is_lazy || linker.module(file).edges[way.joint.edge].reference.kind != "require");
        }
        let mut group_of = vec![None; linker.len()];
        for (group, files) in groups.iter().enumerate() {
            files.iter().for_each(|&file| group_of[file as usize] = Some(group));
        }
        let leads_on = linker.snapshot.graph().reached(&groups.concat(), UP, |link| link.when() != Some(When::Type));
        Self { linker, groups, group_of, erased: ways.iter().map(|_| OnceLock::new()).collect(), ways, leads_on }
    }

    pub fn group_of(&self, file: FileId) -> Option<usize> {
        self.group_of[file as usize]
    }

    /// Walks from `entry` over the files that `follow` accepts: first what it loads, then what it may load later.
    fn walk(&self, entry: FileId, follow: impl Fn(FileId, Way) -> bool) -> Walk {
        let mut walk =
            Walk { came_by: FxHashMap::from_iter([(entry, None)]), entered: vec![entry], finished: Vec::new() };
        let mut open = vec![(entry, self.ways[entry as usize].iter(), false)];
        let mut revisited = 0;
        loop {
            let Some((file, ways, is_late)) = open.last_mut() else {
                let Some(&file) = walk.finished.get(revisited) else { return walk };
                revisited += 1;
                open.push((file, self.ways[file as usize].iter(), true));
                continue;
            };
            let (file, is_late) = (*file, *is_late);
            let is_new = |way: &&Way| {
                way.is_lazy == is_late && !walk.came_by.contains_key(&way.joint.target) && follow(file, **way)
            };
            match ways.find(is_new) {
                Some(&way) => {
                    let target = way.joint.target;
                    walk.came_by.insert(target, Some((file, way)));
                    walk.entered.push(target);
                    open.push((target, self.ways[target as usize].iter(), false));
                }
                None => {
                    open.pop();
                    walk.finished.extend((!is_late).then_some(file));
                }
            }
        }
    }

    /// The groups that an entry loads, in order.
    pub fn visits(&self, entry: FileId) -> Vec<Visit> {
        // To tell whether TypeScript erases an import takes a parse, so only those on the way to a door are asked about.
        let mut asked = FxHashSet::default();
        loop {
            let is_erased = |file: FileId, way: Way| {
                self.erased[file as usize].get_or_init(|| self.linker.erased(file))[way.joint.edge]
            };
            let walk = self.walk(entry, |file, way| {
                self.leads_on[way.joint.target as usize] && !(asked.contains(&file) && is_erased(file, way))
            });
            let visits = self.visits_of(&walk);
            let steps = visits.iter().flat_map(|visit| &visit.doors).flat_map(|door| &door.approach);
            let wrong: Vec<_> = steps.filter(|&&(file, way)| is_erased(file, way)).map(|&(file, _)| file).collect();
            if wrong.is_empty() {
                return visits;
            }
            asked.extend(wrong);
        }
    }

    fn visits_of(&self, walk: &Walk) -> Vec<Visit> {
        let mut visits = indexmap::IndexMap::<_, Vec<_>, rustc_hash::FxBuildHasher>::default();
        for &file in &walk.entered {
            let Some(group) = self.group_of(file) else { continue };
            if walk.came_by[&file].is_none_or(|(from, way)| way.is_lazy || self.group_of(from) != Some(group)) {
                let mut approach: Vec<_> =
                    std::iter::successors(walk.came_by[&file], |(from, _)| walk.came_by[from]).collect();
                approach.reverse();
                visits.entry(group).or_default().push(Door { file, approach });
            }
        }
        visits.into_iter().map(|(group, doors)| Visit { group, doors }).collect()
    }

    /// The reads that an entry makes, given those of each run of a group.
    pub fn meet<'m>(
        &self,
        entry: FileId,
        visits: &'m [Visit],
        runs: &'m FxHashMap<(usize, Vec<FileId>), Vec<Report>>,
        units: &Units,
    ) -> Vec<Meeting<'m>> {
        let reports = visits.iter().flat_map(|visit| runs[&visit.key()].iter().map(move |report| (visit, report)));
        let mut reports: Vec<_> = reports.collect();
        if reports.is_empty() {
            return Vec::new();
        }
        let is_outside = |visit: &Visit, read: &EarlyRead| self.group_of(read.declared_in) != Some(visit.group);
        if reports.iter().any(|(visit, report)| report.unless_loaded || !std::ptr::eq(*visit, reports[0].0)) {
            let finished = self.walk(entry, |_, _| true).finished;
            let turn: FxHashMap<_, _> = finished.into_iter().zip(0..).collect();
            let running = |report: &Report| turn.get(report.read.chain.last()?);
            reports.retain(|(visit, report)| {
                !(report.unless_loaded && is_outside(visit, &report.read))
                    || turn.get(&report.read.declared_in) > running(report)
            });
            // Groups interleave, but within one the run has the exact order, which the latest turn so far keeps.
            let mut latest = FxHashMap::default();
            let turns: Vec<_> = (reports.iter())
                .map(|(visit, report)| {
                    *latest
                        .entry(visit.group)
                        .and_modify(|known: &mut Option<&i32>| *known = running(report).max(*known))
                        .or_insert(running(report))
                })
                .collect();
            let mut keyed: Vec<_> = turns.into_iter().zip(reports).collect();
            keyed.sort_by_key(|(turn, _)| *turn);
            reports = keyed.into_iter().map(|(_, report)| report).collect();
        }
        let mut sure_doors = FxHashMap::default();
        let mut is_sure = |door: &Door| {
            let is_taken = |&(file, way): &(FileId, Way)| !way.is_lazy && units.surely_loads(file, way.joint.edge);
            // qooxdoo and Uize load every class that is needed at all.
            *sure_doors
                .entry(door.file)
                .or_insert_with(|| units.of(door.file).has_no_order || door.approach.iter().all(is_taken))
        };
        let meeting = |(visit, report): (&'m Visit, &'m Report)| {
            let door = &visit.doors[report.door];
            Meeting { read: &report.read, is_certain: report.read.certain && is_sure(door), door }
        };
        reports.into_iter().map(meeting).collect()
    }
}

fn is_node(format: &str) -> bool {
    matches!(format, "javascript" | "typescript")
}

fn ways_of(linker: &Linker, file: FileId) -> Vec<Way> {
    let reference = |joint: &Joint| &linker.module(file).edges[joint.edge].reference;
    let mut joints: Vec<_> =
        linker.joints(file).filter(|joint| reference(joint).when != When::Type && !reference(joint).opaque).collect();
    joints.sort_by_key(|joint| (reference(joint).when, reference(joint).rank));
    joints.into_iter().map(|joint| Way { joint, is_lazy: reference(&joint).when == When::Lazy }).collect()
}
