//! Finds the tsconfig or jsconfig that governs a file.
//!
//! oxc_resolver has a reader for these too, but it fails every import under a config whose parent is not installed.

mod config;
mod inclusion;
mod options;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::Deserialize;

pub(super) use config::Config;
pub use options::CompilerOptions;

use super::NodeResolution;
use crate::model::{Error, FilePath, Severity, paths};

const USUAL_NAMES: [&str; 4] = ["tsconfig.json", "jsconfig.json", "tsconfig.app.json", "tsconfig.base.json"];

/// The `resolve.tsconfig` option.
#[derive(Clone, Deserialize)]
#[serde(untagged)]
pub(super) enum Choice {
    Nearest(bool),
    File(String),
}

/// The configs that have been read.
#[derive(Default)]
pub(super) struct Configs {
    /// The one for all files, if the caller chose it.
    chosen: OnceLock<Arc<Config>>,
    none: Arc<Config>,
    by_path: DashMap<FilePath, Arc<Config>, FxBuildHasher>,
    by_folder: DashMap<FilePath, Arc<Config>, FxBuildHasher>,
    above_folder: DashMap<FilePath, Arc<[Arc<Config>]>, FxBuildHasher>,
}

impl Configs {
    pub fn choose(&self, choice: Option<&Choice>, node: &NodeResolution) -> Result<(), Error> {
        let chosen = match choice {
            None | Some(Choice::Nearest(true)) => return Ok(()),
            Some(Choice::Nearest(false)) => self.none.clone(),
            Some(Choice::File(given)) => {
                let absent =
                    || Error::new("invalid-argument", format!("Option resolve.tsconfig: there is no file {given}"));
                self.at(&paths::join(&*node.cwd, given), node).ok_or_else(absent)?
            }
        };
        match self.chosen.get_or_init(|| chosen).problems.iter().find(|problem| problem.severity == Severity::Error) {
            Some(problem) => Err(problem.clone().into()),
            None => Ok(()),
        }
    }

    /// The nearest config, or the project among its references that includes the file.
    pub fn of_file(&self, file: &str, node: &NodeResolution) -> Arc<Config> {
        let nearest = self.first_for(file, node);
        if nearest.references.is_empty() {
            return nearest;
        }
        let projects = self.referenced_by(&nearest, node);
        let first = |test: fn(&Config, &str) -> bool| projects.iter().chain([&nearest]).find(|it| test(it, file));
        // A config with no files of its own compiles nothing, so one of its projects must import the file.
        let importing = || {
            let closeness = |it: &Config| it.input_folders().map(|folder| paths::shared_depth(folder, file)).max();
            let around = projects.iter().rev().filter(|it| paths::below(&it.folder, file).is_some());
            around.filter(|_| nearest.input_folders().next().is_none()).max_by_key(|it| closeness(it))
        };
        first(Config::includes).or_else(|| first(Config::covers)).or_else(importing).unwrap_or(&nearest).clone()
    }

    fn first_for(&self, file: &str, node: &NodeResolution) -> Arc<Config> {
        let chosen = self.chosen.get().filter(|_| !paths::in_node_modules(file));
        chosen.cloned().unwrap_or_else(|| self.nearest(paths::parent(file), node))
    }

    /// The files that may give a file its options.
    pub fn files_behind(&self, file: &str, node: &NodeResolution) -> Vec<FilePath> {
        let own = self.of_file(file, node);
        let others = self.others_of(file, &own, node);
        let configs = [own, self.first_for(file, node)].into_iter().chain(others);
        configs.flat_map(|config| config.read_from.clone()).collect()
    }

    /// The projects that a config refers to, directly or not.
    fn referenced_by<'a>(&self, config: &'a Config, node: &NodeResolution) -> &'a [Arc<Config>] {
        config.referenced.get_or_init(|| {
            // Projects that refer to one another would keep each other alive, so those are left out.
            let projects = node.disk.for_all(|| self.with_references(config.references.clone(), node));
            let is_circular = projects.iter().any(|project| project.path == config.path);
            let is_safe = |project: &Arc<Config>| !is_circular || project.references.is_empty();
            projects.into_iter().filter(is_safe).collect()
        })
    }

    /// The configs at these paths, each followed by all that it refers to.
    pub fn with_references(&self, mut waiting: Vec<String>, node: &NodeResolution) -> Vec<Arc<Config>> {
        let (mut asked, mut seen, mut found) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
        waiting.reverse();
        while let Some(path) = waiting.pop() {
            let config = asked.insert(path.clone()).then(|| self.at(&path, node)).flatten();
            if let Some(config) = config.filter(|config| seen.insert(config.path.clone())) {
                waiting.extend(config.references.iter().rev().filter(|&path| !asked.contains(path)).cloned());
                found.push(config);
            }
        }
        found
    }

    /// The configs that may compile a file which its `own` leaves out: those above it that include it, and that of the
    /// working directory, which compiles whatever its files import.
    pub fn others_of(&self, file: &str, own: &Config, node: &NodeResolution) -> Vec<Arc<Config>> {
        if self.chosen.get().is_some() || paths::in_node_modules(file) || own.covers(file) {
            return Vec::new();
        }
        let above = self.all_above(paths::parent(file), node);
        let including = above.iter().filter(|config| config.covers(file)).cloned();
        let nearest = self.nearest(paths::parent(file), node);
        let siblings = self.referenced_by(&nearest, node).iter().filter(|it| it.folder == nearest.folder).cloned();
        including.chain([nearest.clone()]).chain(siblings).chain([self.nearest(&node.cwd, node)]).collect()
    }

    /// The configs with the usual names in a folder and above it, nearest first.
    fn all_above(&self, folder: &str, node: &NodeResolution) -> Arc<[Arc<Config>]> {
        if let Some(known) = self.above_folder.get(folder) {
            return known.clone();
        }
        let own = USUAL_NAMES.map(|name| node.disk.for_all(|| self.at(&paths::join(folder, name), node)));
        let outer = Path::new(folder).parent().map(|_| self.all_above(paths::parent(folder), node)).unwrap_or_default();
        let found: Arc<[_]> = own.into_iter().flatten().chain(outer.iter().cloned()).collect();
        self.above_folder.insert(folder.into(), found.clone());
        found
    }

    fn nearest(&self, folder: &str, node: &NodeResolution) -> Arc<Config> {
        if let Some(known) = self.by_folder.get(folder) {
            return known.clone();
        }
        let own = |name| {
            node.disk.for_all(|| node.disk.file(&paths::join(folder, name))).and_then(|file| self.at(&file, node))
        };
        let found = ["tsconfig.json", "jsconfig.json"].into_iter().find_map(own).unwrap_or_else(|| {
            // A project's config does not govern the packages that it installs.
            let is_top = paths::file_name(folder) == "node_modules" || Path::new(folder).parent().is_none();
            if is_top { self.none.clone() } else { self.nearest(paths::parent(folder), node) }
        });
        self.by_folder.insert(folder.into(), found.clone());
        found
    }

    /// The config in a file, or in a folder's tsconfig.json.
    fn at(&self, path: &str, node: &NodeResolution) -> Option<Arc<Config>> {
        let file = node.disk.file(path).or_else(|| node.disk.file(&paths::join(path, "tsconfig.json")))?;
        if let Some(known) = self.by_path.get(&file) {
            return Some(known.clone());
        }
        let config = Arc::new(node.disk.for_all(|| Config::read(&file, node)));
        Some(self.by_path.entry(file).or_insert(config).clone())
    }
}
