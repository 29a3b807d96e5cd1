//! Decides which imports TypeScript erases, once a query depends on that.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Snapshot;
use crate::graph::{Graph, Link};
use crate::model::{Edge, FilePath, Module, Modules, When};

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
        if self.is_settled() {
            return;
        }
        let cycles: Vec<Vec<_>> = (self.graph.cycles(Link::is_load).iter())
            .map(|cycle| cycle.files.iter().filter_map(|&id| self.modules.numbered(id).cloned()).collect())
            .collect();
        let doubtful = self.with_reexported(cycles.iter().flatten()).into_par_iter();
        let mut closer = Modules::of(doubtful.map(|module| self.analyser.look_closer(module)).collect::<Vec<_>>());
        if closer.iter().len() == 0 {
            self.doubt = Doubt::Needless;
            return;
        }
        self.doubt = Doubt::Resolved;
        self.analyser.finish(&mut closer);
        for members in &cycles {
            let cycle: FxHashSet<_> = members.iter().map(|module| &module.path).collect();
            for exact in cycle.iter().filter_map(|path| closer.get(path)) {
                let on_cycle = |edge: &&Edge| edge.path().is_some_and(|path| cycle.contains(path));
                let erased = exact.edges.iter().filter(on_cycle).filter(|edge| edge.reference.when == When::Type);
                let erased: FxHashSet<_> = erased.map(|edge| edge.reference.position).collect();
                let edges = self.modules.edit(&exact.path).into_iter().flat_map(|module| &mut module.edges);
                for edge in edges.filter(|edge| erased.contains(&edge.reference.position)) {
                    edge.reference.when = When::Type;
                }
            }
        }
        self.graph = Arc::new(Graph::of(&self.modules));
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
        let mut modules = Modules::gather(&entries, stripped, |_, path| self.modules.get(path).is_some());
        modules.dictated_order = std::mem::take(&mut self.modules.dictated_order);
        self.graph = Arc::new(Graph::of(&modules));
        self.modules = modules;
    }
}
