//! The modules of a trace, numbered in an order that thread timing cannot affect.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use crate::graph::{FileId, Graph, Link};
use crate::module::{Edge, Module, When};
use crate::source::FilePath;

/// The entries first, then the other files breadth first.
#[derive(Clone, Default)]
pub struct Modules {
    by_path: IndexMap<FilePath, Arc<Module>, FxBuildHasher>,
    entry_count: usize,
    /// The load order, where a format's loader has rules of its own for it.
    pub dictated_order: Vec<FilePath>,
}

impl Modules {
    /// Collects what `entries` lead to over the edges that `follow` accepts. A file needed only as data is a leaf.
    pub(super) fn gather(
        entries: &[FilePath],
        module_at: impl Fn(&FilePath) -> Option<Arc<Module>>,
        follow: impl Fn(&Edge, &FilePath) -> bool,
    ) -> Self {
        let mut found = IndexMap::<FilePath, Option<Arc<Module>>, FxBuildHasher>::default();
        let mut queue = VecDeque::new();
        let open = |path: &FilePath, queue: &mut VecDeque<_>| {
            module_at(path).inspect(|module| queue.push_back(module.clone()))
        };
        for entry in entries {
            if let Entry::Vacant(slot) = found.entry(entry.clone()) {
                slot.insert(open(entry, &mut queue));
            }
        }
        let entry_count = found.len();
        while let Some(module) = queue.pop_front() {
            for edge in &module.edges {
                let Some(path) = edge.path() else { continue };
                if !matches!(found.get(path), Some(Some(_))) && follow(edge, path) {
                    found.insert(path.clone(), if edge.reference.opaque { None } else { open(path, &mut queue) });
                }
            }
        }
        let or_leaf = |(path, module): (FilePath, Option<_>)| {
            let module = module.unwrap_or_else(|| Arc::new(Module::leaf(&path)));
            (path, module)
        };
        Self { by_path: found.into_iter().map(or_leaf).collect(), entry_count, dictated_order: Vec::new() }
    }

    /// Just these modules, all as entries.
    pub(super) fn of(modules: impl IntoIterator<Item = Arc<Module>>) -> Self {
        let by_path: IndexMap<_, _, _> = modules.into_iter().map(|module| (module.path.clone(), module)).collect();
        Self { entry_count: by_path.len(), by_path, dictated_order: Vec::new() }
    }

    /// The modules, in the order of their numbers.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Arc<Module>> {
        self.by_path.values()
    }

    /// The modules that the trace starts from.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = &Arc<Module>> {
        self.iter().take(self.entry_count)
    }

    /// The module at a path.
    pub fn get(&self, path: &str) -> Option<&Arc<Module>> {
        self.by_path.get(path)
    }

    /// The module at a path, to revise. The analysis that an update starts from stays as it was.
    pub fn edit(&mut self, path: &str) -> Option<&mut Module> {
        self.by_path.get_mut(path).map(Arc::make_mut)
    }

    /// Drops the modules that `keep` refuses, and numbers the rest afresh. Edges to them count as excluded.
    pub fn retain(&mut self, keep: impl Fn(&Module) -> bool) {
        self.entry_count = self.entries().filter(|module| keep(module)).count();
        self.by_path.retain(|_, module| keep(module));
    }

    pub(super) fn replace(&mut self, module: Arc<Module>) {
        self.by_path.insert(module.path.clone(), module);
    }

    /// The number of the file at a path.
    pub fn id(&self, path: &str) -> Option<FileId> {
        self.by_path.get_index_of(path).map(|index| index as FileId)
    }

    /// The module with a number.
    pub fn numbered(&self, id: FileId) -> Option<&Arc<Module>> {
        self.by_path.get_index(id as usize).map(|(_, module)| module)
    }

    /// Links the modules: one link for each pair of files, as strong as the strongest edge between them.
    pub fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        graph.grow(self.by_path.len());
        graph.reserve(self.iter().map(|module| module.edges.len()).sum());
        // For each child: the last parent to need it, and its place in `needs`.
        let mut last_needed = vec![(FileId::MAX, 0); self.by_path.len()];
        let (mut needs, mut turns) = (Vec::<(FileId, (When, u32, usize))>::new(), Vec::new());
        for (parent, module) in (0..).zip(self.iter()) {
            for (index, edge) in module.edges.iter().enumerate() {
                let Some(child) = edge.path().and_then(|path| self.by_path.get_index_of(path)) else { continue };
                let need = (edge.reference.when, edge.reference.rank, index);
                match last_needed[child] {
                    (by, place) if by == parent => needs[place].1 = need.min(needs[place].1),
                    _ => {
                        last_needed[child] = (parent, needs.len());
                        needs.push((child as FileId, need));
                    }
                }
            }
            turns.clear();
            turns.extend(needs.iter().map(|&(_, need)| need));
            turns.sort_unstable();
            for (child, need) in needs.drain(..) {
                let rank = turns.partition_point(|&turn| turn < need) as u32;
                graph.add_link(parent, child, Link { traced: Some(need.0), by_hand: false, rank });
            }
        }
        graph
    }
}
