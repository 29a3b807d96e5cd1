//! Rules and their options, as lib/check/rule-set.js checks and spells them.

use serde::Deserialize;

use super::types::Types;

/// All the rules of a project.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct RuleSet {
    pub(super) forbidden: Vec<Rule>,
    pub(super) allowed: Vec<Rule>,
    pub(super) required: Vec<Rule>,
    pub(super) options: Options,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Rule {
    /// What an error calls it.
    pub label: String,
    pub scope: String,
    pub from: Selector,
    pub to: To,
    pub module: Option<Selector>,
}

/// The conditions that may stand under more than one key.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Selector {
    pub path: Option<String>,
    pub path_not: Option<String>,
    pub dependency_types: Option<Types>,
    pub dependency_types_not: Option<Types>,
    pub dynamic: Option<bool>,
    pub orphan: Option<bool>,
    pub number_of_dependents_less_than: Option<usize>,
    pub number_of_dependents_more_than: Option<usize>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct To {
    #[serde(flatten)]
    pub target: Selector,
    pub reachable: Option<bool>,
    pub circular: Option<bool>,
    pub via: Option<Selector>,
    pub via_only: Option<Selector>,
    pub could_not_resolve: Option<bool>,
    pub pre_compilation_only: Option<bool>,
    pub more_than_one_dependency_type: Option<bool>,
    pub more_unstable: Option<bool>,
    pub ancestor: Option<bool>,
    pub license: Option<String>,
    pub license_not: Option<String>,
}

/// What to make of the imports that do not outlive TypeScript's compiler.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum TypeImports {
    #[default]
    Ignore,
    Count,
    /// Count them, and tell them from the rest.
    Specify,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Options {
    /// The real path of the folder that names start from.
    pub base: String,
    pub do_not_follow: Selector,
    pub exclude: Selector,
    pub include_only: Selector,
    /// Zero is no limit.
    pub max_depth: usize,
    /// The ways of importing that count.
    pub spellings: Types,
    pub type_imports: TypeImports,
    pub combined_dependencies: bool,
    /// Whether a package that is listed but not installed is judged as it would be once it is.
    pub assumes_installs: bool,
    /// In place of Node's.
    pub builtins: Option<Vec<String>>,
    pub more_builtins: Vec<String>,
}

impl Rule {
    /// Whether it judges files, and not the imports between them.
    pub fn is_about_files(&self) -> bool {
        self.from.orphan.is_some() || self.to.reachable.is_some() || self.module.is_some()
    }

    pub fn is_about_folders(&self) -> bool {
        self.scope == "folder"
    }
}

impl RuleSet {
    /// Whether any rule asks what only an installed package's own manifest tells.
    pub(super) fn asks_about_installs(&self) -> bool {
        self.forbidden.iter().chain(&self.allowed).any(|Rule { to, .. }| {
            let selectors = [Some(&to.target), to.via.as_ref(), to.via_only.as_ref()].into_iter().flatten();
            let mut types = selectors.flat_map(|one| [one.dependency_types, one.dependency_types_not]).flatten();
            to.license.is_some() || to.license_not.is_some() || types.any(|types| types.meets(Types::DEPRECATED))
        })
    }
}
