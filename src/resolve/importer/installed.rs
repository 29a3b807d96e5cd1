//! The packages that a package manager has put within the importer's reach.

use super::{Importer, Request};
use crate::model::{FilePath, Target, paths};
use crate::resolve::hosts::{Host, Pnp};
use crate::resolve::manifest::split_package;
use crate::resolve::packages::Reading;
use crate::resolve::{Mode, urls};

impl Importer<'_> {
    pub(super) fn host(&self) -> &Host {
        self.place.host(self.node)
    }

    /// Yarn's cache may lie outside the project whose table covers it.
    fn pnp(&self) -> Option<&Pnp> {
        let of_project = || self.is_installed.then(|| self.node.start_host().pnp.as_deref())?;
        self.host().pnp.as_deref().or_else(of_project)
    }

    /// The paths at which packages with these names would be, best first.
    pub(super) fn homes(&self, names: &[&str]) -> Vec<String> {
        let listed = names.iter().filter_map(|name| Some(self.pnp()?.home(self.folder(), name)?.to_string()));
        let stored = self.host().stores.iter().flat_map(|store| names.iter().map(|name| paths::join(&**store, name)));
        listed.chain(stored).collect()
    }

    /// The folder that a specifier names inside an installed package.
    pub(super) fn installed_folder(&self, specifier: &str) -> Option<FilePath> {
        let (name, subpath) = split_package(specifier);
        self.homes(&[name]).iter().find_map(|home| self.disk().folder(&paths::join(home, &format!(".{subpath}"))))
    }

    /// Where a bare specifier leads among installed packages, or through the importer's own manifest.
    pub(super) fn in_installed(&self, specifier: &str, request: Request) -> Target {
        let read = |reading| self.read_package(specifier, reading, request);
        let or = |target, reading| match target {
            Target::Missing(_) if let found @ Target::File(_) = read(reading) => found,
            target => target,
        };
        let target = match request.mode {
            Mode::Types if !request.exact => {
                let other_side = || Request { required_types: Some(!self.holds("require", request)), ..request };
                let found = self.declarations(specifier, request).or_else(|| self.in_type_roots(specifier, request));
                let found = found.or_else(|| self.declarations(specifier, other_side()));
                found.map_or_else(|| read(Reading::Import), Target::File)
            }
            mode if request.exact => or(read(Reading::Literal), mode.into()),
            Mode::Import => or(read(Reading::Import), Reading::Bundler),
            Mode::Require => read(Reading::Require),
            mode => or(read(mode.into()), Reading::Literal),
        };
        match target {
            Target::Missing(None) => self.encoded_export(specifier, request).map_or(target, Target::File),
            _ => target,
        }
    }

    fn read_package(&self, specifier: &str, reading: Reading, request: Request) -> Target {
        let (name, subpath) = split_package(specifier);
        if let Some(home) = self.pnp().and_then(|pnp| pnp.home(self.folder(), name)) {
            return self.read_home(home, subpath, reading);
        }
        let is_own = || self.place.manifests(self.disk()).next().is_some_and(|own| own.text("name") == Some(name));
        let target = match !self.host().stores.is_empty() || specifier.starts_with('#') || is_own() {
            true => self.node.packages.resolve(&self.host().folder, specifier, reading, self.custom_conditions()),
            false => Target::Missing(None),
        };
        match target {
            Target::Missing(None) => self.in_node_path(specifier, reading, request).unwrap_or(target),
            _ => target,
        }
    }

    /// Reads the package in a given folder. From within, its own name leads through its `exports`.
    fn read_home(&self, home: &FilePath, subpath: &str, reading: Reading) -> Target {
        let place = self.node.place(home);
        let manifest = place.manifest(self.disk()).filter(|it| it.has_exports() && reading != Reading::Literal);
        let specifier = match manifest.and_then(|manifest| manifest.text("name")) {
            Some(name) => [name, subpath].concat(),
            None => format!("./{}", subpath.trim_start_matches('/')),
        };
        self.node.packages.resolve(home, &specifier, reading, self.custom_conditions())
    }

    /// Node's `import` ignores NODE_PATH, but one that a tool turns into `require` does not.
    fn in_node_path(&self, specifier: &str, reading: Reading, request: Request) -> Option<Target> {
        let is_native = || request.mode == Mode::Import && (self.path.ends_with(".mjs") || self.is_in_es_package());
        let (name, subpath) = split_package(specifier);
        let in_folder = |folder: &String| {
            let home = self.disk().folder(&paths::join(folder, name));
            let has_exports =
                |home: &FilePath| self.node.place(home).manifest(self.disk()).is_some_and(|it| it.has_exports());
            match home.filter(has_exports) {
                Some(home) => Some(self.read_home(&home, subpath, reading)),
                None => self.complete(&paths::join(folder, specifier), request).map(Target::File),
            }
        };
        self.node.node_path.iter().filter(|_| !is_native()).find_map(in_folder)
    }

    /// A target in `exports` is a URL too.
    fn encoded_export(&self, specifier: &str, request: Request) -> Option<FilePath> {
        let (name, subpath) = split_package(specifier);
        let place = self.node.place(&self.installed_folder(name)?);
        let targets = place.manifest(self.disk())?.targets(&format!(".{subpath}"), &|it| self.holds(it, request));
        self.disk().file(&paths::join(&*place.path, &urls::decoded(targets.first()?)?))
    }

    /// Whether a condition of `exports` or `imports` holds.
    pub(super) fn holds(&self, condition: &str, request: Request) -> bool {
        self.custom_conditions().iter().any(|it| it == condition)
            || match request.mode {
                Mode::Types => self.holds_for_types(condition, request),
                mode => self.node.packages.holds(condition, mode.into()),
            }
    }

    fn custom_conditions(&self) -> &[String] {
        self.project().options.custom_conditions.as_deref().unwrap_or_default()
    }
}
