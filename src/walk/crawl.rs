//! Reads, parses and resolves everything that some files lead to, in parallel.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use dashmap::DashMap;
use rayon::Scope;
use rustc_hash::FxBuildHasher;

use super::Analyser;
use super::selection::{Question, Selection};
use crate::model::{FilePath, Module};
use crate::source::Source;

/// What another thread may see of a running trace, and its switch to stop it.
#[derive(Default)]
pub struct Progress {
    /// Files analysed.
    pub done: AtomicU32,
    /// Files found.
    pub found: AtomicU32,
    /// Set to make the walk give up.
    pub aborted: AtomicBool,
}

/// Each file that a worker has claimed, and its module once that is done.
pub(super) type Analysed = DashMap<FilePath, Option<Arc<Module>>, FxBuildHasher>;

/// A file that the walk has come to.
pub(super) struct Lead {
    pub path: FilePath,
    /// Whether it is needed only as data.
    pub opaque: bool,
}

pub(super) struct Crawl<'a> {
    pub analyser: &'a Analyser,
    pub selection: &'a Selection,
    pub analysed: &'a Analysed,
    pub progress: &'a Progress,
    pub parked: Mutex<Vec<(Lead, Question)>>,
}

impl Crawl<'_> {
    /// Follows `leads` to the end, and gives back those that wait for an answer from JS.
    pub fn run(self, leads: Vec<Lead>) -> Vec<(Lead, Question)> {
        rayon::scope(|scope| leads.iter().for_each(|lead| self.follow(&lead.path, lead.opaque, scope)));
        self.parked.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn follow<'s>(&'s self, path: &FilePath, opaque: bool, scope: &Scope<'s>) {
        if self.analysed.contains_key(path) {
            return;
        }
        match self.selection.judge(path, &self.analyser.context) {
            // What a project's other files use is used, even if they are left out of the graph.
            Ok(belongs) if !opaque && (belongs || self.is_surveyed(path)) => {
                if let dashmap::Entry::Vacant(unclaimed) = self.analysed.entry(path.clone()) {
                    unclaimed.insert(None);
                    self.progress.found.fetch_add(1, Relaxed);
                    let path = path.clone();
                    scope.spawn(move |scope| self.visit(path, scope));
                }
            }
            Ok(_) => {}
            Err(question) => {
                let mut parked = self.parked.lock().unwrap_or_else(PoisonError::into_inner);
                parked.push((Lead { path: path.clone(), opaque }, question));
            }
        }
    }

    fn is_surveyed(&self, path: &FilePath) -> bool {
        self.analyser.survey.as_ref().is_some_and(|survey| survey.sources().binary_search(path).is_ok())
    }

    fn visit<'s>(&'s self, path: FilePath, scope: &Scope<'s>) {
        if self.progress.aborted.load(Relaxed) {
            return;
        }
        let module = self.analyser.analyse(&Source::new(path.clone(), self.analyser.context.options.thorough));
        for edge in module.edges.iter().filter(|edge| self.analyser.follows(edge.reference.when)) {
            if let Some(target) = edge.path() {
                self.follow(target, edge.reference.opaque, scope);
            }
        }
        self.analysed.insert(path, Some(Arc::new(module)));
        self.progress.done.fetch_add(1, Relaxed);
    }
}
