//! The modules of a trace, numbered in an order that thread timing cannot affect.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{FilePath, Module};

/// A file's number. Numbers ascend in the order that files were added, and are never used twice.
pub type FileId = u32;

/// The entries first, then the other files breadth first.
#[derive(Clone, Default)]
pub struct Modules {
    by_path: IndexMap<FilePath, Arc<Module>, FxBuildHasher>,
    entry_count: usize,
    /// The load order, where a format's loader has rules of its own for it.
    pub dictated_order: Vec<FilePath>,
}

impl Modules {
    /// Just these modules, all as entries.
    pub fn of(modules: impl IntoIterator<Item = Arc<Module>>) -> Self {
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

    /// Makes the first `count` modules the entries.
    pub fn set_entry_count(&mut self, count: usize) {
        self.entry_count = count;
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

    /// Puts a module in the place of the one at its path.
    pub fn replace(&mut self, module: Arc<Module>) {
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
}
