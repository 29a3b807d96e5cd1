//! The packages of the importer's own checkout, which need be neither linked nor built.

use std::path::is_separator;

use super::{Importer, Request};
use crate::frameworks::{ENTRY_FIELDS, OUTPUT_FOLDERS, SOURCE_FOLDERS};
use crate::model::{FilePath, Target, paths};
use crate::resolve::Mode;
use crate::resolve::manifest::{Manifest, split_package};

impl Importer<'_> {
    /// The folder of the checkout's package with this name.
    pub(super) fn member(&self, name: &str) -> Option<&FilePath> {
        if self.is_installed { None } else { self.place.member(name, self.node) }
    }

    /// Where a bare specifier leads, given the folder of its package.
    pub(super) fn in_member(&self, home: &str, specifier: &str, request: Request) -> Target {
        let place = self.node.place(home);
        let subpath = Some(split_package(specifier).1).filter(|subpath| *subpath != "/").unwrap_or_default();
        let found = match place.manifest(self.disk()) {
            Some(manifest) if manifest.has_exports() => {
                let key = format!(".{subpath}");
                // Stylesheets and assets are often taken by their paths, whatever the package exports.
                let is_literal = request.exact || matches!(request.mode, Mode::Style | Mode::Sass | Mode::Less);
                let literal = || self.complete(&paths::join(home, &key), request).filter(|_| is_literal);
                let found = self.through_map(manifest, &key, request).or_else(literal);
                if found.is_none() && manifest.targets(&key, &|_| true).is_empty() {
                    let file = paths::join(home, "package.json");
                    return Target::Missing(Some(format!("{file} does not export '{key}'").into()));
                }
                found
            }
            _ if subpath.is_empty() => self.inside(home, request),
            _ => {
                let path = paths::join(home, &format!(".{subpath}"));
                // A package that is published from its output folder has no such folder in its specifiers.
                let in_sources = |folder| self.complete(&paths::join(home, &format!("{folder}{subpath}")), request);
                self.best_of(&[path], &[], request).or_else(|| SOURCE_FOLDERS.iter().find_map(in_sources))
            }
        };
        found.map_or(Target::Missing(None), Target::File)
    }

    /// The paths that a member's manifest gives a bare specifier.
    pub(super) fn member_places(&self, specifier: &str) -> Vec<String> {
        let (name, subpath) = split_package(specifier);
        let (home, key) = match specifier.starts_with('#') {
            true => (self.place.manifests(self.disk()).next().map(|own| &own.folder), specifier.to_owned()),
            false => (self.member(name), format!(".{subpath}")),
        };
        let Some(place) = home.map(|home| self.node.place(home)) else { return Vec::new() };
        let targets = match place.manifest(self.disk()) {
            Some(manifest) if manifest.has_exports() || key.starts_with('#') => {
                manifest.targets(&key, &|_| true).into_iter().filter(|target| target.starts_with("./")).collect()
            }
            Some(manifest) if subpath.is_empty() => {
                ["main"].iter().chain(ENTRY_FIELDS).filter_map(|field| Some(manifest.text(field)?.into())).collect()
            }
            _ => vec![key],
        };
        targets.iter().map(|target| paths::join(&*place.path, target)).collect()
    }

    /// The folder that a pattern in `exports` or `imports` makes of the start of a specifier.
    pub(super) fn patterned_folder(&self, specifier: &str) -> Option<FilePath> {
        let specifier = specifier.trim_end_matches('/');
        let (name, subpath) = split_package(specifier);
        let (home, key) = match specifier.starts_with('#') {
            true => (self.place.manifests(self.disk()).next()?.folder.clone(), format!("{specifier}/*")),
            false => (self.installed_folder(name).or_else(|| self.member(name).cloned())?, format!(".{subpath}/*")),
        };
        let holds = |condition: &str| self.holds(condition, self.request(Mode::Import));
        let targets = self.node.place(&home).manifest(self.disk())?.targets(&key, &holds);
        targets.iter().find_map(|target| self.disk().folder(&paths::join(&*home, target.split_once("/*")?.0)))
    }

    /// What a key of `exports` or `imports` stands for.
    pub(super) fn through_map(&self, manifest: &Manifest, key: &str, request: Request) -> Option<FilePath> {
        let files = |targets: Vec<String>| -> Vec<_> {
            let own = targets.iter().filter(|target| target.starts_with("./"));
            own.map(|target| paths::join(&*manifest.folder, target)).collect()
        };
        let meant = files(manifest.targets(key, &|condition| self.holds(condition, request)));
        // One of the others may be the project's own name for its sources.
        self.best_of(&meant, &files(manifest.targets(key, &|_| true)), request)
    }

    /// The main file of a package with no `exports`, or its source.
    pub(super) fn main_of(&self, manifest: &Manifest, request: Request) -> Option<FilePath> {
        let named = |fields: &[&str]| -> Vec<_> {
            fields.iter().filter_map(|field| Some(paths::join(&*manifest.folder, manifest.text(field)?))).collect()
        };
        let meant = match request.mode {
            Mode::Import | Mode::Require => named(&["main"]),
            Mode::Types => named(&["types", "typings", "main"]),
            Mode::Style | Mode::Sass | Mode::Less => return self.best_of(&named(&["style"]), &[], request),
        };
        let index =
            |folder: &str| self.complete(&paths::join(&*manifest.folder, &format!("./{folder}/index")), request);
        let found = self.best_of(&meant, &named(ENTRY_FIELDS), request);
        found.or_else(|| [""].iter().chain(SOURCE_FOLDERS).find_map(|folder| index(folder)))
    }

    /// The first source among the paths that a manifest means, then among its `others`; failing that, an output.
    fn best_of(&self, meant: &[String], others: &[String], request: Request) -> Option<FilePath> {
        let is_fit = |file: &FilePath| request.mode == Mode::Types || !paths::is_declaration_file(file);
        let as_written = |path: &String| match request.mode {
            Mode::Import | Mode::Require | Mode::Types if !request.exact => {
                self.node.written(path).or_else(|| self.completion(request).file(path)).filter(is_fit)
            }
            _ if request.exact => self.disk().file(path),
            _ => self.completion(request).file(path),
        };
        let source = |path: &String| {
            let written =
                || as_written(path).filter(|file| !paths::below(&self.node.cwd, file).is_some_and(is_in_dist));
            self.node.built_from(path).filter(is_fit).or_else(written)
        };
        let built = || meant.iter().find_map(as_written);
        let unless_checkout = || self.node.checkout.is_none().then(built)?;
        unless_checkout().or_else(|| meant.iter().chain(others).find_map(source)).or_else(built)
    }

    /// In a checkout, the source of a path that a specifier reaches through an output folder.
    pub(super) fn behind_output(&self, specifier: &str, path: &str, request: Request) -> Option<FilePath> {
        self.node.checkout.as_ref()?;
        specifier.split(is_separator).any(|segment| OUTPUT_FOLDERS.contains(&segment)).then_some(())?;
        let path = &paths::join(self.folder(), path);
        let is_fit = |file: &FilePath| match request.mode {
            _ if request.exact => paths::extension(file) == paths::extension(path),
            mode => mode == Mode::Types || !paths::is_declaration_file(file),
        };
        let source = self.node.built_from(path).filter(is_fit)?;
        self.is_personal.update(|it| it || source == *self.path);
        (source != *self.path).then_some(source)
    }
}

fn is_in_dist(path: &str) -> bool {
    path.split(is_separator).any(|segment| segment == "dist")
}
