//! What a trace found, handed over piece by piece as JS asks for it.

use std::cell::RefMut;
use std::sync::Arc;

use indexmap::IndexSet;
use napi::Env;
use napi::bindgen_prelude::ClassInstance;
use napi_derive::napi;
use serde::Serialize;

use super::graph::Graph;
use super::held::{Footprint, Held};
use super::ids::Ids;
use super::{Result, guarded, parsing, to_json};
use crate::model::{Edge, Error, Module, Modules, Position, Target, When};
use crate::{names, walk};

/// An edge as the public API spells it.
#[derive(Serialize)]
pub(super) struct PublicEdge<'a> {
    specifier: &'a str,
    path: Option<&'a str>,
    state: &'static str,
    kind: &'static str,
    when: When,
    #[serde(flatten)]
    position: Option<Position>,
}

impl<'a> PublicEdge<'a> {
    /// The edges of `module`. `belongs` tells whether a file is in the graph.
    pub fn all(module: &'a Module, belongs: impl Fn(&str) -> bool) -> Vec<Self> {
        let spell = |edge @ Edge { reference, target }: &'a Edge| Self {
            specifier: &reference.specifier,
            path: edge.path().map(|path| &**path),
            state: match target {
                Target::File(path) if belongs(path) => "resolved",
                Target::File(_) | Target::External => "excluded",
                Target::Builtin => "builtin",
                Target::Missing(_) => "missing",
                Target::Computed => "computed",
            },
            kind: reference.kind,
            when: reference.when,
            position: reference.position,
        };
        module.edges.iter().map(spell).collect()
    }
}

/// The result of a trace at one moment.
#[napi]
pub struct Snapshot {
    held: Held<walk::Snapshot>,
}

impl Footprint for walk::Snapshot {
    fn footprint(&self) -> usize {
        // Estimates, which only pace the collector. They cover the caches of resolution that a snapshot keeps alive.
        const BYTES_PER_TRACE: usize = 256 << 10;
        const BYTES_PER_FILE: usize = 4 << 10;
        BYTES_PER_TRACE + self.modules.iter().len() * BYTES_PER_FILE
    }
}

impl Snapshot {
    pub(super) fn instance(env: &Env, found: walk::Snapshot) -> std::result::Result<ClassInstance<'_, Self>, Error> {
        Held::instance(env, found, |held| Self { held })
    }

    /// The modules and their links.
    pub fn get(&self) -> RefMut<'_, walk::Snapshot> {
        self.held.get()
    }

    fn ask_module<T>(&self, id: u32, ask: impl FnOnce(&Module, &Modules) -> Answer<T>) -> Result<T> {
        guarded(|| {
            let modules = &self.get().modules;
            ask(
                modules.numbered(id).ok_or_else(|| Error::new("internal", format!("No file has number {id}")))?,
                modules,
            )
        })
    }
}

type Answer<T> = std::result::Result<T, Error>;

#[napi]
impl Snapshot {
    /// The paths of the files in the order of their numbers, each ended by a zero.
    #[napi]
    pub fn paths(&self) -> Result<String> {
        guarded(|| Ok(self.get().modules.iter().flat_map(|module| [&*module.path, "\0"]).collect()))
    }

    /// The path of one file.
    #[napi]
    pub fn path(&self, id: u32) -> Result<String> {
        self.ask_module(id, |module, _| Ok(module.path.to_string()))
    }

    /// The numbers of those of `paths` that it holds.
    #[napi]
    pub fn numbers_of(&self, paths: Vec<String>) -> Result<Ids> {
        guarded(|| Ok(paths.iter().filter_map(|path| self.get().modules.id(path)).collect()))
    }

    /// How many of the first files are entries.
    #[napi]
    pub fn entry_count(&self) -> Result<u32> {
        guarded(|| Ok(self.get().modules.entries().len() as u32))
    }

    /// A copy of the links.
    #[napi]
    pub fn graph<'env>(&self, env: &'env Env) -> Result<ClassInstance<'env, Graph>> {
        guarded(|| {
            let copy = self.get().graph().clone();
            Graph::instance(env, copy)
        })
    }

    /// A file's format, and its name if it has one.
    #[napi]
    pub fn labels(&self, id: u32) -> Result<Vec<String>> {
        self.ask_module(id, |module, _| {
            Ok([module.format].into_iter().chain(module.name.as_deref()).map(Into::into).collect())
        })
    }

    /// A file's edges, as JSON.
    #[napi]
    pub fn edges(&self, id: u32) -> Result<String> {
        self.ask_module(id, |module, modules| to_json(&PublicEdge::all(module, |path| modules.get(path).is_some())))
    }

    /// The identifiers that each of a file's edges binds, as JSON.
    #[napi]
    pub fn bindings(&self, id: u32) -> Result<String> {
        self.ask_module(id, |module, _| {
            to_json(&module.edges.iter().map(|edge| &edge.reference.bindings).collect::<Vec<_>>())
        })
    }

    /// Every file's diagnostics, as JSON. Many files may report the same fault of a settings file.
    #[napi]
    pub fn diagnostics(&self) -> Result<String> {
        guarded(|| {
            let found = self.get();
            to_json(&found.modules.iter().flat_map(|module| &module.diagnostics).collect::<IndexSet<_>>())
        })
    }

    /// The load order that a format dictates for its files.
    #[napi]
    pub fn dictated_order(&self) -> Result<Ids> {
        guarded(|| {
            let modules = &self.get().modules;
            Ok(modules.dictated_order.iter().filter_map(|path| modules.id(path)).collect())
        })
    }

    /// Removes any doubt about the timing of edges, here and in `graph`. `reads_names` says that the next query
    /// will read the files on cycles.
    #[napi]
    pub fn settle(&self, graph: &Graph, reads_names: bool) -> Result<()> {
        let found = &mut *self.get();
        if found.is_settled() {
            return Ok(());
        }
        parsing(|| {
            if reads_names {
                names::settle_and_read(found)
            } else {
                found.settle()
            }
            Ok(())
        })?;
        graph.with(|graph| graph.retime(found.graph()))
    }

    /// A copy of `graph` in which every import that TypeScript erases is a type link; nothing if none can be.
    #[napi]
    pub fn exact_graph<'env>(&self, env: &'env Env, graph: &Graph) -> Result<Option<ClassInstance<'env, Graph>>> {
        let found = &*self.get();
        if !found.modules.iter().any(|module| module.provisional) {
            return Ok(None);
        }
        let exact = parsing(|| Ok(found.exact_graph()))?;
        let mut copy = graph.with(|graph| graph.clone())?;
        guarded(|| {
            copy.retime(&exact);
            Graph::instance(env, copy).map(Some)
        })
    }

    /// Whether the same files have the same numbers as in an earlier snapshot.
    #[napi]
    pub fn has_files_of(&self, earlier: &Snapshot) -> Result<bool> {
        guarded(|| Ok(self.get().has_files_of(&earlier.get())))
    }

    /// For each file, its number in an earlier snapshot; for a new one, a number that no file had.
    #[napi]
    pub fn numbers_in(&self, earlier: &Snapshot) -> Result<Ids> {
        guarded(|| {
            let (now, then) = (self.get(), earlier.get());
            Ok(now.numbers_in(&then).into_iter().map(|old| old.unwrap_or(then.modules.iter().len() as u32)).collect())
        })
    }

    /// The files that have been analysed again since an earlier snapshot.
    #[napi]
    pub fn reanalysed_since(&self, earlier: &Snapshot) -> Result<Ids> {
        guarded(|| {
            let (now, then) = (self.get(), earlier.get());
            let olds = now.numbers_in(&then).into_iter().map(|old| then.modules.numbered(old?));
            let pairs = (0..).zip(now.modules.iter().zip(olds));
            Ok(pairs
                .filter(|(_, (new, old))| old.is_some_and(|old| !Arc::ptr_eq(new, old)))
                .map(|(id, _)| id)
                .collect())
        })
    }

    /// The files whose edges differ from those in an earlier snapshot.
    #[napi]
    pub fn rewired_since(&self, earlier: &Snapshot) -> Result<Ids> {
        guarded(|| Ok(Ids(self.get().rewired_since(&earlier.get()))))
    }

    /// The files that name any of `paths`, which are not in the graph and may be gone from the disk.
    #[napi]
    pub fn importers_of(&self, paths: Vec<String>) -> Result<Ids> {
        let found = &*self.get();
        parsing(|| found.importers_of(&paths).map(Ids))
    }

    /// The settings files read and the folders searched, as JSON.
    #[napi]
    pub fn inputs(&self) -> Result<String> {
        guarded(|| to_json(&self.get().analyser.context.disk.inputs()))
    }
}
