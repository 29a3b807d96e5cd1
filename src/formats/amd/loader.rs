//! What one loader has been told.

use compact_str::CompactString;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::config::{Build, Shim, Written, keys};
use super::resolve::{Layout, Resolver};
use crate::analysis::Context;
use crate::model::{Diagnostic, Error, FilePath, Target, paths};
use crate::source::Source;

pub(super) struct Loader {
    pub config: Written,
    pub layout: Layout,
    pub build: Option<Build>,
    /// What each script that is not a module needs loaded first.
    pub shims: FxHashMap<FilePath, Vec<CompactString>>,
    pub history: History,
}

/// What a loader has been through by the time that its config is complete.
#[derive(Default)]
pub(super) struct History {
    /// The loader's own script.
    pub script: Option<FilePath>,
    /// The modules that are defined without being fetched by id, and where.
    pub provided: FxHashMap<CompactString, Target>,
    /// For each script, where the ids led that it asked for under an earlier config.
    pub early: FxHashMap<FilePath, FxHashMap<CompactString, FilePath>>,
    /// What could not be read of the config.
    pub problems: Vec<Diagnostic>,
}

impl History {
    /// Whether a script defines modules by name.
    pub fn has_provided_by(&self, script: &FilePath) -> bool {
        self.provided.values().any(|target| matches!(target, Target::File(file) if file == script))
    }
}

impl Loader {
    /// `folder` is the base if there is no config.
    pub fn new(config: Written, folder: &FilePath, context: &Context) -> Result<Self, Error> {
        let layout = Layout::new(&config, folder, context)?;
        let shims: IndexMap<CompactString, Shim> = config.key("shim")?;
        let build = config.key("$build")?;
        let mut loader = Self { build, config, layout, shims: FxHashMap::default(), history: History::default() };
        let source = Source::new(paths::join(&*loader.layout.base, Source::UNNAMED).into(), false);
        for (id, Shim::List(deps) | Shim::Full { deps }) in shims {
            if let (Target::File(file), _) = Resolver::new(&loader, context, &source, None).module(&id) {
                loader.shims.insert(file, deps);
            }
        }
        Ok(loader)
    }

    /// Whether both give every module the same edges, so that many pages can share one.
    pub fn is_like(&self, other: &Self) -> bool {
        let ([own, others], [past, other_past]) = ([&self.config, &other.config], [&self.history, &other.history]);
        (&own.site, own.is_given(), &self.layout.base) == (&others.site, others.is_given(), &other.layout.base)
            && keys::PLACING.iter().chain(&keys::CHOOSING).all(|key| own.keys.get(key) == others.keys.get(key))
            && (!own.applies_pragmas() || own.keys == others.keys)
            && (&past.script, &past.provided) == (&other_past.script, &other_past.provided)
    }

    /// Takes on what one that is like it has been through.
    pub fn absorb(&mut self, other: Self) {
        for (file, ids) in other.history.early {
            self.history.early.entry(file).or_default().extend(ids);
        }
        self.history.problems.extend(other.history.problems);
    }
}
