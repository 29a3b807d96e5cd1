//! Holds what each manifest lists against what its files import.

mod locks;
mod mentioned;
mod unlisted;
mod unused;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

pub use unlisted::UnlistedPackage;
pub use unused::UnusedPackage;

use super::Project;
use crate::model::{Edge, Module, paths};
use crate::project::checkout::Package;
use crate::resolve::{split_package, types_package};

/// The name of the package that a specifier would be in, if any could have it.
pub fn package_name(specifier: &str) -> Option<&str> {
    let last = specifier.rsplit('!').next()?;
    let name = split_package(last.strip_prefix('~').unwrap_or(last).split('?').next()?).0;
    let (scope, own) = name.strip_prefix('@').map_or(Some(("a", name)), |scoped| scoped.split_once('/'))?;
    let is_plain = |part: &str| {
        part.starts_with(|first: char| first.is_ascii_alphanumeric())
            && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte))
    };
    (is_plain(scope) && is_plain(own)).then_some(name)
}

impl<'a> Project<'a> {
    /// The checkout's own modules, whether or not the graph holds them.
    fn own_modules(self) -> impl Iterator<Item = &'a Module> {
        let is_own =
            move |file: &str| paths::below(&self.survey.place.top, file).is_some_and(|it| !paths::in_node_modules(it));
        self.snapshot
            .modules
            .iter()
            .chain(&self.arranged.outsiders)
            .map(|module| &**module)
            .filter(move |it| is_own(&it.path))
    }

    /// For each package, the names that it must list for some import's sake.
    fn imported(self) -> Vec<FxHashSet<Cow<'a, str>>> {
        let packages = &self.survey.packages;
        let mut named = vec![FxHashSet::default(); packages.all().len()];
        let mut borrowings = FxHashSet::default();
        for module in self.own_modules() {
            let package = packages.of_file(&module.path);
            for edge in &module.edges {
                let other = edge
                    .path()
                    .filter(|file| package.number > 0 || packages.all().len() > 1 && !paths::in_node_modules(file));
                let other = other.map(|file| packages.of_file(file)).filter(|other| other.number != package.number);
                named[package.number].extend(names_of(edge).chain(other.and_then(Package::name)));
                borrowings.extend(other.map(|other| (package.number, other.number)));
            }
        }
        // Code that is taken from a package that is not listed is built in, with all that it imports.
        borrowings
            .retain(|&(at, other)| packages.all()[other].name().is_none_or(|name| !packages.all()[at].lists(name)));
        let own = named.clone();
        borrowings.into_iter().for_each(|(at, other)| named[at].extend(&own[other]));
        let mut imported = vec![FxHashSet::default(); named.len()];
        for (package, names) in packages.iter().zip(named) {
            for name in names.into_iter().flat_map(|name| [Cow::from(name), types_package(name).into()]) {
                match packages.lister(package, &name) {
                    Some(lister) => _ = imported[lister.number].insert(name),
                    // It is there only because an install hoists it from another member.
                    None => packages
                        .iter()
                        .filter(|it| it.lists(&name))
                        .for_each(|it| _ = imported[it.number].insert(name.clone())),
                }
            }
        }
        imported
    }
}

/// The packages that an edge names or leads into: its target's, and those of webpack's inline loaders.
fn names_of(edge: &Edge) -> impl Iterator<Item = &str> {
    let specifier = edge.reference.specifier.trim_start_matches(['\'', '"', '`']);
    let named = specifier.split('!').filter_map(|it| package_name(it.rsplit("node_modules/").next()?));
    named.chain(edge.path().and_then(|file| package_name(file.rsplit_once("node_modules/")?.1)))
}
