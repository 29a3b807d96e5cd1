//! The groups of files that can be loading at once, and which of them can break at all.

use rayon::prelude::*;

use super::machine::Machine;
use super::units::Units;
use crate::graph::{DOWN, Graph, Link};
use crate::model::{FileId, When};
use crate::names::linker::{Joint, Linker};
use crate::names::summary::Depth;

/// The formats whose cycles read no names.
const NAMELESS: &[&str] = &["css", "scss", "sass", "less", "stylus", "html", "amd-build"];
/// A group of at most this many files is tried from every one, which is cheaper than finding the entries' doors.
const FEW_FILES: usize = 16;

pub(super) struct Groups {
    pub all: Vec<Group>,
    group_of: Vec<Option<usize>>,
}

#[derive(Clone)]
pub(super) struct Group {
    pub files: Vec<FileId>,
    /// Whether loading any of its files loads them all. It does not if a lazy `require` holds them together.
    pub is_whole: bool,
}

impl Groups {
    /// The groups that `entries` may load.
    pub fn of(linker: &Linker, entries: &[FileId]) -> Self {
        let traced = linker.snapshot.graph();
        let is_needed = traced.reached(entries, DOWN, |link| link.when() != Some(When::Type));
        let mut graph = Graph::default();
        graph.grow(linker.len());
        for (file, other, link) in traced.links().filter(|&(file, ..)| is_needed[file as usize]) {
            let module = linker.module(file);
            // A lazy `require` may be called while its file loads, and so close a cycle.
            let requires = || {
                let is_require =
                    |joint: Joint| joint.target == other && module.edges[joint.edge].reference.kind == "require";
                module.edges.iter().any(|edge| edge.reference.kind == "require") && linker.joints(file).any(is_require)
            };
            let is_script = matches!(module.format, "javascript" | "typescript");
            if link.is_load() && !NAMELESS.contains(&module.format)
                || link.when() == Some(When::Lazy) && is_script && requires()
            {
                graph.add_link(file, other, link);
            }
        }
        let mut whole = vec![0; linker.len()];
        graph.cycles(Link::is_load).iter().for_each(|cycle| whole[cycle.files[0] as usize] = cycle.files.len());
        let group = |files: Vec<FileId>| Group { is_whole: whole[files[0] as usize] == files.len(), files };
        Self::new(graph.cycles(|_| true).into_iter().map(|cycle| group(cycle.files)).collect(), linker.len())
    }

    fn new(all: Vec<Group>, file_count: usize) -> Self {
        let mut group_of = vec![None; file_count];
        for (index, group) in all.iter().enumerate() {
            group.files.iter().for_each(|&file| group_of[file as usize] = Some(index));
        }
        Self { all, group_of }
    }

    pub fn group_of(&self, file: FileId) -> Option<usize> {
        self.group_of[file as usize]
    }

    pub fn files(&self) -> Vec<FileId> {
        self.all.iter().flat_map(|group| group.files.iter().copied()).collect()
    }

    /// Summarises the groups, and drops those that are harmless wherever they are entered.
    pub fn without_harmless<'a>(&'a self, units: &'a Units<'a>) -> Self {
        units.linker.prepare(&self.files(), Depth::Code);
        let may_break = |(index, Group { files, is_whole }): (usize, &Group)| {
            let run = |doors: &[FileId]| Machine::new(units, self, index).enter(doors);
            // One run meets every statement, so it shows whether the files read from each other at all.
            let probe = run(files);
            let is_tried = *is_whole && files.len() <= FEW_FILES;
            !probe.reports.is_empty()
                || probe.has_crossed && (!is_tried || files[1..].chunks(1).any(|door| !run(door).reports.is_empty()))
        };
        let kept: Vec<_> = self.all.par_iter().enumerate().map(may_break).collect();
        let all = self.all.iter().zip(kept).filter(|&(_, is_kept)| is_kept).map(|(group, _)| group.clone());
        Self::new(all.collect(), self.group_of.len())
    }
}
