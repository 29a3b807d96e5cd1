//! Where each entry enters each group of cycles.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::groups::Groups;
use crate::graph::UP;
use crate::model::{FileId, When};
use crate::names::linker::{Joint, Linker};

/// The ways to the groups.
pub(super) struct Map<'a> {
    linker: &'a Linker<'a>,
    groups: &'a Groups,
    /// Each file's edges in the order that it loads them; the lazy ones last.
    ways: Vec<OnceLock<Vec<Way>>>,
    /// Whether a group can be reached from each file.
    leads_on: Vec<bool>,
    /// For each group, whether there is nothing to find past its door.
    is_last: Vec<bool>,
    /// For each file, which of its edges seem to be erased.
    doubted: Vec<OnceLock<Vec<bool>>>,
    /// The edges that are known to be, by file and index.
    pub erased: FxHashSet<(FileId, usize)>,
}

#[derive(Clone, Copy)]
pub(super) struct Way {
    pub joint: Joint,
    pub is_lazy: bool,
}

/// One entry's way into one group. A group that is not whole may be entered more than once.
pub(super) struct Visit {
    pub group: usize,
    pub doors: Vec<Door>,
}

pub(super) struct Door {
    pub file: FileId,
    /// The edges from the entry, each with the file that it leaves.
    pub approach: Vec<(FileId, Way)>,
}

/// All that the reads in a group depend on: the group, and its doors.
pub(super) type Key = (usize, Vec<FileId>);

impl Visit {
    pub fn key(&self) -> Key {
        (self.group, self.doors.iter().map(|door| door.file).collect())
    }

    pub fn steps(&self) -> impl Iterator<Item = (FileId, Way)> {
        self.doors.iter().flat_map(|door| door.approach.iter().copied())
    }
}

/// A walk in the order of loading.
struct Walk {
    entered: Vec<Arrival>,
    /// Indexes in `entered`.
    finished: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Arrival {
    file: FileId,
    /// The index of the arrival that it was first come to from, and the way. The entry has none.
    came_by: Option<(usize, Way)>,
}

impl<'a> Map<'a> {
    pub fn new(linker: &'a Linker<'a>, groups: &'a Groups) -> Self {
        let leads_on = linker.snapshot.graph().reached(&groups.files(), UP, |link| link.when() != Some(When::Type));
        let ways = leads_on.iter().map(|_| OnceLock::new()).collect();
        let doubted = leads_on.iter().map(|_| OnceLock::new()).collect();
        let mut map =
            Self { linker, groups, ways, leads_on, is_last: Vec::new(), doubted, erased: FxHashSet::default() };
        let is_last = |(index, group): (usize, &super::groups::Group)| {
            let mut targets = group.files.iter().flat_map(|&file| map.ways(file)).map(|way| way.joint.target);
            group.is_whole
                && targets.all(|target| !map.leads_on[target as usize] || groups.group_of(target) == Some(index))
        };
        map.is_last = groups.all.iter().enumerate().map(is_last).collect();
        map
    }

    fn ways(&self, file: FileId) -> &[Way] {
        self.ways[file as usize].get_or_init(|| {
            let reference = |joint: &Joint| &self.linker.module(file).edges[joint.edge].reference;
            let loads = |joint: &Joint| match (reference(joint).when, reference(joint).kind) {
                // A `require` in a function loads nothing unless a run finds that function called.
                (When::Type, _) | (When::Lazy, "require" | "mock") => false,
                _ => !reference(joint).opaque,
            };
            let mut joints: Vec<_> = self.linker.joints(file).filter(loads).collect();
            joints.sort_by_key(|joint| (reference(joint).when, reference(joint).rank));
            joints.into_iter().map(|joint| Way { joint, is_lazy: reference(&joint).when == When::Lazy }).collect()
        })
    }

    /// Walks from `entry` over the files that `follow` accepts: first what it loads, then what it may load later.
    fn walk(&self, entry: FileId, follow: impl Fn(FileId, Way) -> bool) -> Walk {
        let mut walk = Walk { entered: vec![Arrival { file: entry, came_by: None }], finished: Vec::new() };
        let mut is_met = FixedBitSet::with_capacity(self.ways.len());
        is_met.insert(entry as usize);
        let mut open = vec![(0, self.ways(entry).iter(), false)];
        let mut revisited = 0;
        loop {
            let Some((at, ways, is_late)) = open.last_mut() else {
                let Some(&at) = walk.finished.get(revisited) else { return walk };
                revisited += 1;
                let ways = self.ways(walk.entered[at].file);
                open.push((at, ways[ways.partition_point(|way| !way.is_lazy)..].iter(), true));
                continue;
            };
            let (at, is_late) = (*at, *is_late);
            let is_new = |way: &&Way| {
                way.is_lazy == is_late && !is_met[way.joint.target as usize] && follow(walk.entered[at].file, **way)
            };
            match ways.find(is_new) {
                Some(&way) => {
                    let file = way.joint.target;
                    is_met.insert(file as usize);
                    open.push((walk.entered.len(), self.ways(file).iter(), false));
                    walk.entered.push(Arrival { file, came_by: Some((at, way)) });
                }
                None => {
                    open.pop();
                    walk.finished.extend((!is_late).then_some(at));
                }
            }
        }
    }

    /// The turn in which each file that an entry needs finishes loading.
    pub fn turns(&self, entry: FileId) -> FxHashMap<FileId, usize> {
        let walk = self.walk(entry, |file, way| !self.erased.contains(&(file, way.joint.edge)));
        walk.finished.iter().map(|&at| walk.entered[at].file).zip(0..).collect()
    }

    /// The groups that an entry loads, in order.
    pub fn visits(&self, entry: FileId) -> Vec<Visit> {
        let seems_erased = |file: FileId, way: Way| {
            self.doubted[file as usize].get_or_init(|| self.linker.seemingly_erased(file))[way.joint.edge]
        };
        // To tell whether TypeScript erases an import takes a reading, so only the files on the way to a door are read.
        let mut read = FxHashSet::default();
        loop {
            let follow = |file: FileId, way: Way| {
                let is_past_last_door = self.groups.group_of(file).is_some_and(|group| self.is_last[group]);
                let is_erased =
                    self.erased.contains(&(file, way.joint.edge)) || read.contains(&file) && seems_erased(file, way);
                self.leads_on[way.joint.target as usize] && !is_past_last_door && !is_erased
            };
            let visits = self.visits_of(&self.walk(entry, follow));
            let wrong = visits.iter().flat_map(Visit::steps).filter(|&(file, way)| seems_erased(file, way));
            let wrong: Vec<_> = wrong.map(|(file, _)| file).collect();
            if wrong.is_empty() {
                return visits;
            }
            read.extend(wrong);
        }
    }

    fn visits_of(&self, walk: &Walk) -> Vec<Visit> {
        let mut visits = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        let named = |(from, way): (usize, Way)| (walk.entered[from].file, way);
        for &Arrival { file, came_by } in &walk.entered {
            let Some(group) = self.groups.group_of(file) else { continue };
            let doors = visits.entry(group).or_default();
            let is_door = |(from, way): (FileId, Way)| way.is_lazy || self.groups.group_of(from) != Some(group);
            if doors.is_empty() || !self.groups.all[group].is_whole && came_by.map(named).is_none_or(is_door) {
                let backwards = std::iter::successors(came_by, |&(from, _)| walk.entered[from].came_by);
                let mut approach: Vec<_> = backwards.map(named).collect();
                approach.reverse();
                doors.push(Door { file, approach });
            }
        }
        visits.into_iter().map(|(group, doors)| Visit { group, doors }).collect()
    }
}
