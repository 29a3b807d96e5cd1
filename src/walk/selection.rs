//! Which files belong in the graph, by the `files` and `packages` options.

use std::path::Path;

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Serialize;

use crate::analysis::Context;
use crate::model::{FilePath, paths};

/// A name that the JS functions in an option must be asked about before the walk can go on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Question {
    option: &'static str,
    name: String,
}

/// The verdicts so far.
#[derive(Default)]
pub(super) struct Selection {
    /// Files named outright, which always belong.
    named: FxHashSet<FilePath>,
    /// The folders of the packages that hold an entry or `cwd`: they are the project, wherever they are installed.
    own_packages: FxHashSet<String>,
    answers: FxHashMap<Question, Vec<bool>>,
    verdicts: DashMap<FilePath, bool, FxBuildHasher>,
}

impl Selection {
    pub fn new(context: &Context, entries: &[FilePath], named: FxHashSet<FilePath>) -> Self {
        let homes = entries.iter().map(|entry| &**entry).chain([&*context.cwd]);
        let own_packages = homes.filter_map(package_of).map(|(folder, _)| folder.to_owned());
        Self { named, own_packages: own_packages.collect(), ..Self::default() }
    }

    /// Whether `path` belongs, or what must be asked first.
    pub fn judge(&self, path: &FilePath, context: &Context) -> Result<bool, Question> {
        let options = &context.options;
        let is_unfiltered = options.files.is_none() && (options.packages.is_none() || !paths::in_node_modules(path));
        if is_unfiltered || self.named.contains(path) {
            return Ok(true);
        }
        if let Some(verdict) = self.verdicts.get(path) {
            return Ok(*verdict);
        }
        let Some(question) = self.question(path, context) else { return Ok(true) };
        let specs = if question.option == "files" { &options.files } else { &options.packages };
        let verdict = match (specs, self.answers.get(&question)) {
            (None, _) => true,
            (Some(specs), None) if specs.has_callbacks() => return Err(question),
            (Some(specs), answers) => specs.matches(&question.name, answers.map_or(&[], Vec::as_slice)),
        };
        self.verdicts.insert(path.clone(), verdict);
        Ok(verdict)
    }

    /// What decides whether `path` belongs; nothing if it lies in a package that holds an entry.
    pub fn question(&self, path: &str, context: &Context) -> Option<Question> {
        match package_of(path) {
            Some((folder, home)) if !self.own_packages.contains(folder) => {
                Some(Question { option: "packages", name: paths::relative(home, folder) })
            }
            Some((folder, _)) if !Path::new(&*context.cwd).starts_with(folder) => None,
            _ => Some(Question { option: "files", name: paths::relative(&*context.cwd, path) }),
        }
    }

    pub fn learn(&mut self, answers: impl Iterator<Item = (Question, Vec<bool>)>) {
        self.answers.extend(answers);
    }
}

/// The folder of the installed package that `path` lies in, and the node_modules that holds it.
fn package_of(path: &str) -> Option<(&str, &str)> {
    paths::in_node_modules(path).then_some(())?;
    let (mut inner, mut outer) = (path, path);
    loop {
        let above = Some(paths::parent(outer)).filter(|above| above.len() < outer.len())?;
        if paths::file_name(above) == "node_modules" {
            return Some((if paths::file_name(outer).starts_with('@') { inner } else { outer }, above));
        }
        (inner, outer) = (outer, above);
    }
}
