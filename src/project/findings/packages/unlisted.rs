//! The packages that are imported and not listed.

use serde::Serialize;

use super::package_name;
use crate::frameworks::Role;
use crate::model::{Edge, FilePath, Module, Position, Target, When, paths};
use crate::project::checkout::{Package, is_fixture};
use crate::project::findings::Project;
use crate::project::findings::governed::CONFIGURED_FORMATS;
use crate::project::revise::MENTION;
use crate::resolve::{is_builtin, types_package};

/// An import of a package that no manifest lists for it.
#[derive(Serialize)]
pub struct UnlistedPackage<'a> {
    name: &'a str,
    path: &'a FilePath,
    #[serde(flatten)]
    position: Position,
}

impl<'a> Project<'a> {
    /// By file and position.
    pub fn unlisted_packages(self) -> Vec<UnlistedPackage<'a>> {
        let survey = self.survey;
        let is_judged = |module: &&Module| {
            survey.is_in_focus(&module.path) && !CONFIGURED_FORMATS.contains(&module.format) && module.format != "html"
        };
        let modules = self.snapshot.modules.iter().map(|module| &**module).filter(is_judged);
        let mut found = Vec::new();
        for module in modules.filter(|it| {
            survey.sources.has(&it.path) && !is_fixture(survey.packages.of_file(&it.path).inside(&it.path))
        }) {
            let package = survey.packages.of_file(&module.path);
            for edge in module.edges.iter().filter(|_| package.manifest.is_some() && package.problem.is_none()) {
                let (Some(name), Some(position)) = (package_name(&edge.reference.specifier), edge.reference.position)
                else {
                    continue;
                };
                if !package.lists(name) && self.is_unlisted(name, edge, module, package) {
                    found.push(UnlistedPackage { name, path: &module.path, position });
                }
            }
        }
        found.sort_by_key(|it| (it.path, it.position));
        found
    }

    fn is_unlisted(self, name: &str, edge: &Edge, module: &Module, package: &'a Package) -> bool {
        let survey = self.survey;
        let lister = survey.packages.lister(package, name);
        let is_package = match &edge.target {
            Target::File(file) => {
                paths::in_node_modules(file)
                    || survey
                        .packages
                        .named(name)
                        .is_some_and(|it| it.number != package.number && paths::below(&it.folder, file).is_some())
            }
            Target::External => lister.is_some(),
            Target::Missing(_) => {
                let is_guessed = |other: &Edge| {
                    other.reference.kind == MENTION && other.reference.position == edge.reference.position
                };
                // Without its `~`, a name in a stylesheet is as likely a file on a load path.
                let is_style = matches!(module.format, "css" | "scss" | "sass" | "less") || edge.reference.opaque;
                edge.reference.if_missing.is_some()
                    && (!is_style || edge.reference.specifier.starts_with(['~', '@']))
                    && !module.edges.iter().any(is_guessed)
                    && self
                        .snapshot
                        .analyser
                        .context
                        .node
                        .importer_at(&module.path)
                        .places(&edge.reference.specifier)
                        .is_empty()
            }
            Target::Builtin | Target::Computed => false,
        };
        // Whoever installs a published package gets only what that lists itself.
        let ships = || {
            package.is_published() && survey.role_of(&module.path) == Role::Product && edge.reference.when != When::Type
        };
        is_package
            && !is_builtin(name)
            && package.name() != Some(name)
            && edge.reference.kind != MENTION
            && lister.is_none_or(|_| ships())
            && survey
                .packages
                .lister(package, &types_package(name))
                .is_none_or(|_| lister.is_some() || edge.reference.when != When::Type && !module.provisional)
            && !survey.conventions_at(&module.path).any(|it| it.convention.provides.contains(&name))
    }
}
