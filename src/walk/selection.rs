//! Which files belong in the graph, by the `files` and `packages` options.

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Serialize;

use crate::project::Project;
use crate::source::{FilePath, paths};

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
    /// The packages that hold an entry: they are the project, wherever they are installed.
    own_packages: FxHashSet<String>,
    answers: FxHashMap<Question, Vec<bool>>,
    verdicts: DashMap<FilePath, bool, FxBuildHasher>,
}

impl Selection {
    pub fn new(project: &Project, entries: &[FilePath], named: FxHashSet<FilePath>) -> Self {
        let installed = entries.iter().filter(|entry| paths::in_node_modules(entry));
        let own_packages = installed.filter_map(|entry| package_name(&paths::relative(&*project.cwd, &**entry)));
        Self { named, own_packages: own_packages.collect(), ..Self::default() }
    }

    /// Whether `path` belongs, or what must be asked first.
    pub fn judge(&self, path: &FilePath, project: &Project) -> Result<bool, Question> {
        let options = &project.options;
        if options.files.is_none() && options.packages.is_none() || self.named.contains(path) {
            return Ok(true);
        }
        if let Some(verdict) = self.verdicts.get(path) {
            return Ok(*verdict);
        }
        let relative = paths::relative(&*project.cwd, &**path);
        let (specs, question) = match package_name(&relative) {
            Some(name) if self.own_packages.contains(&name) => return Ok(true),
            Some(name) => (&options.packages, Question { option: "packages", name }),
            None => (&options.files, Question { option: "files", name: relative }),
        };
        let verdict = match (specs, self.answers.get(&question)) {
            (None, _) => true,
            (Some(specs), None) if specs.has_callbacks() => return Err(question),
            (Some(specs), answers) => specs.matches(&question.name, answers.map_or(&[], Vec::as_slice)),
        };
        self.verdicts.insert(path.clone(), verdict);
        Ok(verdict)
    }

    pub fn learn(&mut self, answers: impl Iterator<Item = (Question, Vec<bool>)>) {
        self.answers.extend(answers);
    }
}

fn package_name(relative: &str) -> Option<String> {
    let segments: Vec<_> = relative.split('/').collect();
    match segments[segments.iter().rposition(|&segment| segment == "node_modules")? + 1..] {
        [scope, name, ..] if scope.starts_with('@') => Some(format!("{scope}/{name}")),
        [name, ..] => Some(name.to_owned()),
        [] => None,
    }
}
