//! Decides which imports TypeScript erases, once a query depends on that.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Snapshot;
use super::wiring::Wiring;
use crate::analysis::OnTree;
use crate::graph::{Graph, Link};
use crate::model::{Edge, FileId, FilePath, Module, Modules, When};

/// Whether the imports that TypeScript may erase have been looked into. That costs more than the rest of the trace,
/// so it waits until a query depends on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    Open,
    /// No such import lies on a cycle.
    Needless,
    Resolved,
}

impl Snapshot {
    /// Whether no edge's timing is in doubt.
    pub fn is_settled(&self) -> bool {
        self.doubt != Doubt::Open
    }

    /// Looks closer at the files on load cycles, and relabels the edges that turn out to be for types only.
    pub fn settle(&mut self) {
        self.settle_sharing(&|_, _, _| {});
    }

    /// The same, and shows `on_tree` those files on the cycles that it parses.
    pub fn settle_sharing(&mut self, on_tree: OnTree) {
        if self.is_settled() {
            return;
        }
        let cycles = self.graph.cycles(Link::is_load);
        let cycle_of: FxHashMap<_, _> =
            cycles.iter().enumerate().flat_map(|(at, cycle)| cycle.files.iter().map(move |&id| (id, at))).collect();
        let members: Vec<_> = cycles.iter().flat_map(|cycle| cycle.files.iter().copied()).collect();
        let closer = self.closer_looks(self.numbered(&members), &|module, source, items| {
            if self.modules.id(&module.path).is_some_and(|id| cycle_of.contains_key(&id)) {
                on_tree(module, source, items);
            }
        });
        self.doubt = if closer.iter().len() == 0 { Doubt::Needless } else { Doubt::Resolved };
        let is_on_cycle = |&(file, index): &(FileId, usize)| {
            let target = self.modules.numbered(file).and_then(|module| self.modules.id(module.edges[index].path()?));
            target.is_some_and(|target| cycle_of.get(&target) == cycle_of.get(&file))
        };
        let erased: Vec<_> = self.erased_by(&closer, &members).filter(is_on_cycle).collect();
        if !erased.is_empty() {
            relabel(&mut self.modules, erased);
            self.graph = Arc::new(Graph::of(&self.modules));
        }
    }

    /// The links as they are once every erased import is known, on a cycle or not. The snapshot stays as it is, so
    /// that no other answer depends on whether this was asked.
    pub fn exact_graph(&self) -> Arc<Graph> {
        let files: Vec<_> = (0..self.modules.iter().len() as FileId).collect();
        let erased = self.erased_edges(&files);
        if erased.is_empty() {
            return self.graph.clone();
        }
        let mut modules = self.modules.clone();
        relabel(&mut modules, erased);
        Arc::new(Graph::of(&modules))
    }

    /// The edges of these files, each by its file and its index, that say `load` though TypeScript erases them.
    pub fn erased_edges(&self, files: &[FileId]) -> FxHashSet<(FileId, usize)> {
        let doubtful = || self.numbered(files).filter(|module| module.provisional);
        let targets = doubtful().flat_map(|module| &module.edges).filter_map(|edge| self.modules.get(edge.path()?));
        self.erased_by(&self.closer_looks(doubtful().chain(targets), &|_, _, _| {}), files).collect()
    }

    fn numbered<'a>(&'a self, files: &'a [FileId]) -> impl Iterator<Item = &'a Arc<Module>> {
        files.iter().filter_map(|&id| self.modules.numbered(id))
    }

    fn closer_looks<'a>(&'a self, modules: impl Iterator<Item = &'a Arc<Module>>, on_tree: OnTree) -> Modules {
        let mut doubtful = self.with_reexported(modules);
        // A file with many imports is likely to be long, and must not be left for last.
        doubtful.sort_by_key(|module| std::cmp::Reverse(module.edges.len()));
        let doubtful = doubtful.into_par_iter().with_max_len(1);
        let mut closer =
            Modules::of(doubtful.map(|module| self.analyser.look_closer(module, on_tree)).collect::<Vec<_>>());
        if closer.iter().len() > 0 {
            self.analyser.finish(&mut closer);
        }
        closer
    }

    fn erased_by<'a>(&'a self, closer: &'a Modules, files: &'a [FileId]) -> impl Iterator<Item = (FileId, usize)> {
        let both = |&id: &FileId| self.modules.numbered(id).and_then(|own| Some((id, own, closer.get(&own.path)?)));
        files.iter().filter_map(both).flat_map(|(id, own, exact)| {
            let name = |edge: &Edge| (edge.reference.position, edge.reference.kind);
            let for_types = exact.edges.iter().filter(|edge| edge.reference.when == When::Type);
            let for_types: FxHashSet<_> = for_types.map(name).collect();
            let is_erased = move |edge: &Edge| edge.reference.when == When::Load && for_types.contains(&name(edge));
            own.edges.iter().enumerate().filter(move |(_, edge)| is_erased(edge)).map(move |(index, _)| (id, index))
        })
    }

    /// The provisional ones among these modules and all that they export from, where a name may turn out to be a type.
    fn with_reexported<'a>(&'a self, modules: impl Iterator<Item = &'a Arc<Module>>) -> Vec<&'a Arc<Module>> {
        let (mut waiting, mut seen, mut found): (Vec<_>, _, _) = (modules.collect(), FxHashSet::default(), Vec::new());
        while let Some(module) = waiting.pop() {
            if module.provisional && seen.insert(&module.path) {
                let exports = module.edges.iter().filter(|edge| edge.reference.kind == "export");
                waiting.extend(exports.filter_map(|edge| self.modules.get(edge.path()?)));
                found.push(module);
            }
        }
        found
    }

    /// Removes the type edges, and the files that only they led to.
    pub(super) fn drop_type_edges(&mut self) {
        let is_type = |edge: &Edge| edge.reference.when == When::Type;
        let entries: Vec<_> = self.modules.entries().map(|module| module.path.clone()).collect();
        let stripped = |path: &FilePath| {
            let mut module = self.modules.get(path)?.clone();
            if module.edges.iter().any(is_type) {
                Arc::make_mut(&mut module).edges.retain(|edge| !is_type(edge));
            }
            Some(module)
        };
        let mut wiring = Wiring::default();
        let mut modules = wiring.gather(&entries, stripped, |_, path| self.modules.get(path).is_some());
        modules.dictated_order = std::mem::take(&mut self.modules.dictated_order);
        self.graph = Arc::new(wiring.link(&modules));
        self.modules = modules;
    }
}

fn relabel(modules: &mut Modules, erased: impl IntoIterator<Item = (FileId, usize)>) {
    for (file, index) in erased {
        let path = modules.numbered(file).map(|module| module.path.clone());
        if let Some(module) = path.and_then(|path| modules.edit(&path)) {
            module.edges[index].reference.when = When::Type;
        }
    }
}
