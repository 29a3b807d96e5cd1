//! The result of a trace at one moment.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Analyser;
use super::settle::Doubt;
use crate::graph::{Graph, UP};
use crate::model::{Edge, Error, FileId, FilePath, Module, Modules, Target, paths};
use crate::source::{Disk, Source};

/// Modules and their links.
#[derive(Clone)]
pub struct Snapshot {
    /// The files.
    pub modules: Modules,
    /// Their links, shared with the next snapshot if an edit leaves them as they are.
    pub(super) graph: Arc<Graph>,
    /// What made them.
    pub analyser: Arc<Analyser>,
    /// What a survey keeps with them.
    pub facts: Option<Arc<dyn Any + Send + Sync>>,
    pub(super) doubt: Doubt,
    with_types: Option<Arc<Snapshot>>,
}

impl Snapshot {
    pub(super) fn new(modules: Modules, graph: Graph, analyser: Arc<Analyser>) -> Self {
        let doubt = if modules.iter().any(|module| module.provisional) { Doubt::Open } else { Doubt::Needless };
        Self { graph: Arc::new(graph), modules, analyser, facts: None, doubt, with_types: None }
    }

    /// Removes the type edges. A project keeps the files that only they led to, and still knows that they are used.
    pub(super) fn leave_types_out(&mut self) {
        self.settle();
        if self.facts.is_none() {
            return self.drop_type_edges();
        }
        self.with_types = Some(Arc::new(self.clone()));
        let (entry_count, count) = (self.modules.entries().len(), self.modules.iter().len());
        self.modules.set_entry_count(count);
        self.drop_type_edges();
        self.modules.set_entry_count(entry_count);
    }

    /// A project's snapshot with its type edges, even if the options leave them out. Files have the same numbers in it.
    pub fn with_types(&self) -> &Self {
        self.with_types.as_deref().unwrap_or(self)
    }

    /// This snapshot with a new analysis of one file, if that can change no link. Most edits are of this kind.
    pub(super) fn revised(mut self, old: &Arc<Module>, new: Arc<Module>) -> Option<Self> {
        let needs =
            |Edge { reference, target }: &Edge| (target.clone(), reference.when, reference.opaque, reference.rank);
        let is_alike = (old.format, &old.name, old.provisional) == (new.format, &new.name, new.provisional)
            && old.edges.iter().map(needs).eq(new.edges.iter().map(needs));
        // Facts and erased imports bear on other files, and a module that was revised after the walk would need it again.
        let stands_alone = (old.provisional || old.facts.is_none() && new.facts.is_none())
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

    /// For each file, its number in an earlier snapshot.
    pub fn numbers_in(&self, earlier: &Self) -> Vec<Option<FileId>> {
        // Most files follow the one that they followed before.
        let mut next = 0;
        let number = |module: &Arc<Module>| {
            let is_next = earlier.modules.numbered(next).is_some_and(|old| Arc::ptr_eq(old, module));
            let found = if is_next { Some(next) } else { earlier.modules.id(&module.path) };
            found.inspect(|id| next = id + 1)
        };
        self.modules.iter().map(number).collect()
    }

    /// The files in both snapshots whose edges, or the fates of their targets, differ.
    pub fn rewired_since(&self, earlier: &Self) -> Vec<FileId> {
        let (now, then, numbers) = (&self.modules, &earlier.modules, self.numbers_in(earlier));
        let mut is_kept = vec![false; then.iter().len()];
        numbers.iter().flatten().for_each(|&old| is_kept[old as usize] = true);
        // By earlier number: whether a file names one that has come or gone.
        let mut has_lost_or_won = vec![false; is_kept.len()];
        let importers = |graph: &Graph, id| graph.neighbours(id, UP).into_iter().map(|(importer, _)| importer);
        let of_gone = (0..).zip(&is_kept).filter(|(_, kept)| !**kept).flat_map(|(id, _)| importers(&earlier.graph, id));
        let of_new =
            (0..).zip(&numbers).filter(|(_, old)| old.is_none()).flat_map(|(id, _)| importers(&self.graph, id));
        for old in of_gone.chain(of_new.filter_map(|id| numbers[id as usize])) {
            has_lost_or_won[old as usize] = true;
        }
        // Timing is left out: it follows from the file's own text, but may not have been settled in both.
        fn outline<'a>(module: &'a Module, modules: &'a Modules) -> impl Iterator<Item = impl PartialEq> + 'a {
            let in_graph = |edge: &Edge| edge.path().is_some_and(|path| modules.get(path).is_some());
            module.edges.iter().map(move |edge| (&edge.reference.specifier, &edge.target, in_graph(edge)))
        }
        let rewired = (0..).zip(now.iter().zip(&numbers)).filter(|&(_, (module, number))| {
            number.and_then(|id| Some((then.numbered(id)?, has_lost_or_won[id as usize]))).is_some_and(
                |(old, is_near)| (is_near || !Arc::ptr_eq(module, old)) && outline(module, now).ne(outline(old, then)),
            )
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
