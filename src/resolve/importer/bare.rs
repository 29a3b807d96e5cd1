//! Specifiers that are no paths: built-ins, mapped names and packages.

use super::{Importer, Request};
use crate::frameworks::VIRTUAL_PREFIXES;
use crate::model::{FilePath, Target, paths};
use crate::resolve::hosts::npm_name;
use crate::resolve::manifest::{split_package, types_package};
use crate::resolve::{Mode, is_builtin, is_url, urls};

impl Importer<'_> {
    pub(super) fn resolve_bare(&self, specifier: &str, request: Request) -> Target {
        if specifier.starts_with("node:") || specifier.starts_with("bun:") {
            return Target::Builtin;
        }
        if let Some(path) = urls::file_path(specifier) {
            return self.resolve_path(&path, request);
        }
        if let Some(name) = npm_name(specifier) {
            // Deno keeps most packages in a cache of its own.
            let installed = self.in_installed(&name, request);
            return if matches!(installed, Target::File(_)) { installed } else { Target::External };
        }
        if request.mode.is_code() && is_builtin(specifier) {
            // Only a name that `paths` spells out can stand for a built-in.
            let shim = (!self.is_installed).then(|| self.first_of(&self.config().in_own_path(specifier), request));
            return shim.flatten().map_or(Target::Builtin, Target::File);
        }
        let mapped = || self.through_config(specifier, request);
        // Only a bundler adds `.json`, so `config` is the package even with a config.json under `baseUrl`.
        let is_meant = |file: &FilePath| {
            let is_added = file.ends_with(".json") && !specifier.ends_with(".json");
            !is_added || !self.config().in_paths(specifier).is_empty()
        };
        // A published package is read as Node reads it; its tsconfig is only a last resort.
        let early = if self.is_installed { None } else { mapped() };
        if let Some(file) = early.clone().filter(is_meant) {
            return Target::File(file);
        }
        if is_url(specifier) || VIRTUAL_PREFIXES.iter().any(|prefix| specifier.starts_with(prefix)) {
            return Target::External;
        }
        match self.as_package(specifier, request) {
            missing @ Target::Missing(_) => {
                let file = if self.is_installed { mapped() } else { early };
                let file = file.or_else(|| self.through_roots(specifier, request));
                let file = file.or_else(|| self.through_other_configs(specifier, request));
                match file {
                    Some(file) => Target::File(file),
                    None if specifier == "bun" => Target::Builtin,
                    None => self.host().flaw.clone().map_or(missing, |flaw| Target::Missing(Some(flaw))),
                }
            }
            target => target,
        }
    }

    fn through_config(&self, specifier: &str, request: Request) -> Option<FilePath> {
        let places = self.config().mapped(specifier);
        let folder = places.iter().filter(|_| specifier.ends_with('/')).find_map(|place| self.inside(place, request));
        let source = |place: &String| self.behind_output(place, place, request);
        folder.or_else(|| places.iter().find_map(|it| source(it).or_else(|| self.first_of(&[it], request))))
    }

    fn through_roots(&self, specifier: &str, request: Request) -> Option<FilePath> {
        let mut roots = self.place.scopes.iter().flat_map(|scope| &scope.roots);
        let file = roots.find_map(|root| self.first_of(&[paths::join(&**root, specifier)], request));
        // A package would win once it is installed.
        file.filter(|_| !self.is_listed(split_package(specifier).0))
    }

    fn as_package(&self, specifier: &str, request: Request) -> Target {
        let name = split_package(specifier).0;
        if let Some(home) = self.place.linked(name) {
            return self.in_member(home, specifier, request);
        }
        let installed = self.in_installed(specifier, request);
        if matches!(&installed, Target::File(file) if paths::in_node_modules(file)) {
            return installed;
        }
        let is_missing = matches!(installed, Target::Missing(_));
        if is_missing || self.node.checkout.is_some() && matches!(installed, Target::File(_)) {
            let own = match specifier.starts_with('#') {
                true => self.own_import(specifier, request),
                false => {
                    let home = self.member(name).cloned().or_else(|| self.link_to(name));
                    home.map(|home| self.in_member(&home, specifier, request))
                }
            };
            match own {
                Some(Target::Missing(None)) | None => {}
                Some(target) if is_missing || matches!(target, Target::File(_)) => return target,
                Some(_) => {}
            }
        }
        match installed {
            Target::File(file) if self.is_typescript => {
                let source = self.first_of(&self.config().sources_of(&file), request);
                Target::File(source.unwrap_or_else(|| self.source_beside(file, request)))
            }
            target => target,
        }
    }

    /// Where a `#` name leads if its target is an output, or a package that is not installed.
    fn own_import(&self, specifier: &str, request: Request) -> Option<Target> {
        let manifest = self.place.manifests(self.disk()).next()?;
        let own = (!self.is_installed).then(|| self.through_map(manifest, specifier, request));
        own.flatten().map(Target::File).or_else(|| {
            let targets = manifest.targets(specifier, &|condition| self.holds(condition, request));
            let package = targets.first().filter(|target| !target.starts_with(['.', '#', '/']))?;
            Some(self.resolve_name(package, request.one_step_on()?))
        })
    }

    /// The folder outside node_modules that an install has linked a name to.
    fn link_to(&self, name: &str) -> Option<FilePath> {
        self.installed_folder(name).filter(|home| !paths::in_node_modules(home))
    }

    /// Whether a name that leads nowhere is that of a package which a manifest lists, and the trace does not follow.
    pub(super) fn is_left_out(&self, specifier: &str, request: Request) -> bool {
        let Some(leaves_out) = &self.node.leaves_out else { return false };
        let name = split_package(specifier).0;
        // In TypeScript, an import need not say that it is only of types.
        let may_be_types = request.mode == Mode::Types || self.is_typescript;
        let is_covered = |name: &str| self.is_listed(name) && leaves_out(name);
        is_covered(name) && self.member(name).is_none() || may_be_types && is_covered(&types_package(name))
    }

    fn is_listed(&self, name: &str) -> bool {
        self.place.manifests(self.disk()).any(|it| it.range_of(name).is_some())
    }

    /// What Deno's import maps make of a specifier. Only TypeScript pays for asking them about paths.
    pub(super) fn in_import_maps(&self, specifier: &str) -> Option<String> {
        let is_path = paths::is_relative(specifier);
        let maps = (!self.is_installed && (self.is_typescript || !is_path)).then(|| &self.host().import_maps)?;
        maps.iter().filter(|map| map.maps_paths || !is_path).find_map(|map| map.apply(specifier, self.path))
    }
}
