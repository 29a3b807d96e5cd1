//! Tells what is missing from what a fresh clone simply lacks.

use std::path::Path;

use super::{MENTION, add_once};
use crate::analysis::Context;
use crate::frameworks::OUTPUT_FOLDERS;
use crate::frameworks::layout::GENERATED_NAMES;
use crate::model::{Edge, Module, Severity, Spelling, Target, When, paths};
use crate::project::Surveyed;
use crate::project::checkout::{Package, segments};
use crate::project::findings::package_name;
use crate::resolve::{Mode, types_package};

impl Surveyed {
    pub(super) fn excuse_missing(&self, module: &mut Module, package: &Package, context: &Context) {
        let path = module.path.clone();
        let is_page = module.format == "html";
        let mut guesses = Vec::new();
        for Edge { reference, target } in module.edges.iter_mut().filter(|it| matches!(it.target, Target::Missing(_))) {
            let specifier = &*reference.specifier;
            let places = context.node.importer_at(&path).places(specifier);
            let name = package_name(specifier.rsplit("node_modules/").next().unwrap_or(specifier));
            // A server fills in `%name%` and `{name}`.
            if is_page && specifier.starts_with(['%', '{'])
                || self.conventions_at(&path).any(|applied| applied.invents(specifier))
                || places.iter().any(|place| self.is_made_later(place))
                || segments(specifier).flat_map(|it| it.split('.')).any(|part| GENERATED_NAMES.contains(&part))
                || name.is_some_and(|name| self.is_merely_not_installed(name, &path, package, context))
            {
                *target = Target::External;
                continue;
            }
            // A dev server has a page and its public folder at one address.
            let served = is_page
                .then(|| context.node.importer_at(&path).resolve_exact(&["/", specifier].concat(), Mode::Import));
            if let Some(file @ Target::File(_)) = served {
                *target = file;
                continue;
            }
            if !paths::is_relative(specifier) || is_page {
                let files = self.finder(context).by_tail(specifier, package, true);
                guesses.extend(files.into_iter().map(|file| (reference.specifier.clone(), reference.position, file)));
            }
            // A server may map any URL, and only an install would show which names lead somewhere.
            let is_package = places.is_empty() && !paths::is_relative(specifier);
            if is_package
                && !is_page
                && *target == Target::Missing(None)
                && name.is_some_and(|it| self.packages.lister(package, it).is_none())
            {
                *target = Target::Missing(package.manifest.as_ref().map(|_| "no package.json lists it".into()));
            }
            let may_be_there = is_page || reference.opaque || is_package && !self.has_install(&path, context);
            if may_be_there && reference.if_missing.is_some() {
                reference.if_missing = Some(Severity::Warning).filter(|_| reference.spelling != Spelling::Implied);
            }
        }
        // A comment may hide an import from the bundler, but not from Node.
        for Edge { reference, .. } in module.edges.iter().filter(|edge| edge.target == Target::External) {
            let file = paths::is_relative(&reference.specifier)
                .then(|| paths::join(paths::parent(&path), &reference.specifier));
            let file = file.filter(|file| self.sources.has(file));
            guesses.extend(file.map(|file| (reference.specifier.clone(), reference.position, file.into())));
        }
        // It may go through an alias that we could not read.
        for (specifier, position, file) in guesses {
            add_once(module, &specifier, MENTION, When::Lazy, position, &file);
        }
    }

    /// Whether a path is one that a build or an install would fill.
    fn is_made_later(&self, place: &str) -> bool {
        let package = self.packages.of_file(place);
        let first = paths::below(&package.folder, place).and_then(|inside| segments(inside).next());
        let output = first.filter(|it| OUTPUT_FOLDERS.contains(it)).map(|it| paths::join(&*package.folder, it));
        output.is_some_and(|folder| folder.len() < place.len() && !self.listing.has_folder(&folder))
            || ["", ".js", ".ts", ".json"].iter().any(|end| self.listing.is_ignored(&[place, end].concat(), false))
            || self.listing.is_ignored(&paths::join(place, "index.js"), false)
    }

    fn is_merely_not_installed(&self, name: &str, file: &str, package: &Package, context: &Context) -> bool {
        let is_listed = |name: &str| self.packages.lister(package, name).is_some();
        let is_provided = || self.conventions_at(file).any(|applied| applied.convention.provides.contains(&name));
        (is_listed(name) || is_listed(&types_package(name)) || is_provided())
            && self.packages.named(name).is_none()
            && installed(file, name, context).is_none()
    }

    /// Whether packages have been installed for this file.
    fn has_install(&self, file: &str, context: &Context) -> bool {
        let folders = Path::new(file).ancestors().skip(1).take_while(|folder| folder.starts_with(&*self.place.top));
        let holds = |folder: &Path, name| context.disk.find(&paths::join(folder, name)).is_some();
        folders.into_iter().any(|folder| holds(folder, "node_modules") || holds(folder, ".pnp.cjs"))
    }
}

/// The folder of an installed package, as a file would find it.
pub fn installed(file: &str, name: &str, context: &Context) -> Option<crate::model::FilePath> {
    let homes =
        Path::new(file).ancestors().skip(1).filter_map(|it| context.disk.folder(&paths::join(it, "node_modules")));
    homes.into_iter().find_map(|home| context.disk.folder(&paths::join(&*home, name)))
}
