//! The result of a trace at one moment.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Analyser, Modules};
use crate::diagnostic::Error;
use crate::graph::{FileId, Graph, Link};
use crate::module::{Edge, Module, Target, When};
use crate::source::{Disk, FilePath, Source, paths};

/// Whether the imports that TypeScript may erase have been looked into. That costs more than the rest of the trace,
/// so it waits until a query depends on it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    Open,
    /// No such import lies on a cycle.
    Needless,
    Resolved,
}

/// Modules and their links.
#[derive(Clone)]
pub struct Snapshot {
    /// The files.
    pub modules: Modules,
    /// Their links, shared with the next snapshot if an edit leaves them as they are.
    graph: Arc<Graph>,
    /// What made them.
    pub analyser: Arc<Analyser>,
    doubt: Doubt,
}

impl Snapshot {
    /// Links `modules`.
    pub(super) fn new(modules: Modules, analyser: Arc<Analyser>) -> Self {
        let doubt = if modules.iter().any(|module| module.provisional) { Doubt::Open } else { Doubt::Needless };
        Self { graph: Arc::new(modules.graph()), modules, analyser, doubt }
    }

    /// This snapshot with a new analysis of one file, if that can change no link. Most edits are of this kind.
    pub(super) fn revised(mut self, old: &Arc<Module>, new: Arc<Module>) -> Option<Self> {
        let needs =
            |Edge { reference, target }: &Edge| (target.clone(), reference.when, reference.opaque, reference.rank);
        let is_alike = (old.format, &old.name, old.provisional) == (new.format, &new.name, new.provisional)
            && old.edges.iter().map(needs).eq(new.edges.iter().map(needs));
        // Facts and erased imports bear on other files, and a module that was revised after the walk would need it again.
        let stands_alone = old.facts.is_none()
            && new.facts.is_none()
            && self.doubt != Doubt::Resolved
            && Arc::ptr_eq(self.modules.get(&old.path)?, old);
        (is_alike && stands_alone).then(|| {
            self.modules.replace(new);
            self
        })
    }

    /// The links between the modules.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Whether the same files have the same numbers in both, and the same of them are entries.
    pub fn has_files_of(&self, other: &Self) -> bool {
        let (own, others) = (&self.modules, &other.modules);
        let is_same = |(a, b): (&Arc<Module>, &Arc<Module>)| Arc::ptr_eq(a, b) || a.path == b.path;
        (own.iter().len(), own.entries().len()) == (others.iter().len(), others.entries().len())
            && own.iter().zip(others.iter()).all(is_same)
    }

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
        self.graph = Arc::new(self.modules.graph());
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
        self.graph = Arc::new(modules.graph());
        self.modules = modules;
    }

    /// The files in both snapshots whose edges, or the fates of their targets, differ.
    pub fn rewired_since(&self, earlier: &Self) -> Vec<FileId> {
        let (now, then) = (&self.modules, &earlier.modules);
        let same_files = self.has_files_of(earlier);
        // Timing is left out: it follows from the file's own text, but may not have been settled in both.
        fn outline<'a>(module: &'a Module, modules: &'a Modules) -> impl Iterator<Item = impl PartialEq> + 'a {
            let in_graph = |edge: &Edge| edge.path().is_some_and(|path| modules.get(path).is_some());
            module.edges.iter().map(move |edge| (&edge.reference.specifier, &edge.target, in_graph(edge)))
        }
        let rewired = (0..).zip(now.iter()).filter(|&(id, module)| {
            let old = if same_files {
                then.numbered(id).filter(|old| !Arc::ptr_eq(module, old))
            } else {
                then.get(&module.path)
            };
            old.is_some_and(|old| outline(module, now).ne(outline(old, then)))
        });
        rewired.map(|(id, _)| id).collect()
    }

    /// The files that lie in or name any of `outsiders`, or that would name one if it had not been deleted.
    pub fn importers_of(&self, outsiders: &[String]) -> Result<Vec<FileId>, Error> {
        let now = Disk::default();
        let real: FxHashSet<FilePath> = outsiders.iter().map(|path| now.would_be_real(path).into()).collect();
        let gone: Vec<_> = real.iter().filter(|path| now.find(path).is_none()).cloned().collect();
        let before = if gone.is_empty() { None } else { Some(self.analyser.on_disk(Disk::pretending(gone))?) };
        let is_within = |path: &str| {
            Path::new(path).ancestors().any(|above| above.to_str().is_some_and(|above| real.contains(above)))
        };
        let names_one = |module: &Module| {
            module.edges.iter().any(|Edge { reference, target }| match target {
                Target::File(path) => is_within(path),
                // What a deleted folder held is not known, so only the way into it can be seen.
                Target::Missing(_) if paths::is_relative(&reference.specifier) => {
                    is_within(&paths::join(paths::parent(&module.path), &reference.specifier))
                }
                _ => false,
            })
        };
        let modules: Vec<_> = self.modules.iter().collect();
        let importers = modules.into_par_iter().filter(|module| {
            let analysed = |before: &Analyser| before.analyse(&Source::new(module.path.clone(), false));
            is_within(&module.path)
                || names_one(module)
                || before.as_ref().is_some_and(|before| names_one(&analysed(before)))
        });
        Ok(importers.filter_map(|module| self.modules.id(&module.path)).collect())
    }
}
