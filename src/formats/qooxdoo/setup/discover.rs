//! Finds the qooxdoo projects that a trace's entries belong to, and their libraries.

use std::path::Path;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::config::{ApplicationConfig, COMPILE_JSON, Config, Listing, Settings};
use super::library::{Libraries, Library, MANIFEST};
use crate::analysis::Context;
use crate::model::{Diagnostic, Error, FilePath, paths};
use crate::source::{Disk, parse_json};

const INSTALLED_FRAMEWORK: &str = "node_modules/@qooxdoo/framework/Manifest.json";

/// A configuration, and the file to blame for what is wrong with it.
pub struct Build {
    pub path: FilePath,
    pub config: Config,
    /// Whether its applications are to be traced. If not, it only tells how to read the classes among the entries.
    pub traced: bool,
}

/// What has been found so far.
pub struct Discovery<'a> {
    context: &'a Context,
    settings: &'a Settings,
    pub builds: Vec<Build>,
    pub libraries: Libraries,
    pub problems: Vec<Diagnostic>,
}

impl<'a> Discovery<'a> {
    /// Looks at the options and the entries. With no build found, the trace has nothing to do with qooxdoo.
    pub fn run(context: &'a Context, settings: &'a Settings, entries: &[FilePath]) -> Result<Self, Error> {
        let mut found =
            Self { context, settings, builds: Vec::new(), libraries: Libraries::default(), problems: Vec::new() };
        found.add_configurations(entries)?;
        found.add_given_libraries()?;
        found.add_libraries_around(entries);
        found.add_framework();
        Ok(found)
    }

    fn disk(&self) -> &'a Disk {
        &self.context.disk
    }

    fn add_configurations(&mut self, entries: &[FilePath]) -> Result<(), Error> {
        let find = |path: &String| {
            let missing = || Error::new("invalid-argument", format!("Option qooxdoo: There is no file {path}"));
            self.disk().file(&paths::join(&*self.context.cwd, path)).ok_or_else(missing)
        };
        let named = self.settings.compile_json.as_ref().map(find).transpose()?;
        for path in named
            .iter()
            .chain(entries.iter().filter(|&entry| named.is_none() && paths::file_name(entry) == COMPILE_JSON))
        {
            let text = self.disk().read_setting(path)?;
            // Other tools have files of this name too.
            if named.is_none() && !text.contains("\"applications\"") {
                continue;
            }
            let config: Config = parse_json(path, &text)?;
            let traced = entries.contains(path);
            if traced && config.applications.is_empty() {
                return Err(Error::new("no-entry", format!("{path}: It lists no applications")));
            }
            let listings = config.listings(path, self.disk(), &mut self.problems);
            self.add_build(Build { path: path.clone(), config, traced }, listings);
        }
        Ok(())
    }

    fn add_given_libraries(&mut self) -> Result<(), Error> {
        for folder in &self.settings.libraries {
            let missing =
                || Error::new("invalid-argument", format!("Option libraries: There is no {MANIFEST} in {folder}"));
            let folder = paths::join(&*self.context.cwd, folder);
            let manifest = self.manifest_in(&folder).ok_or_else(missing)?;
            if self.builds.is_empty() {
                let class = self.settings.application.clone();
                let mut config = Config::default();
                config
                    .applications
                    .extend(class.map(|class| ApplicationConfig { class, ..ApplicationConfig::default() }));
                self.builds.push(Build { path: manifest.clone(), traced: !config.applications.is_empty(), config });
            }
            self.add_library(manifest, false);
        }
        Ok(())
    }

    /// Adds the library of each entry that is a class, with those that its compile.json builds it with.
    fn add_libraries_around(&mut self, entries: &[FilePath]) {
        let scripts = entries.iter().filter(|entry| entry.ends_with(".js") || entry.ends_with(".ts"));
        let mut searched = FxHashSet::default();
        let folders = scripts.flat_map(|entry| {
            let above = Path::new(&**entry).ancestors().skip(1).filter_map(Path::to_str);
            above.take_while(|&folder| searched.insert(folder)).collect::<Vec<_>>()
        });
        let manifests: IndexSet<_, FxBuildHasher> = folders.filter_map(|folder| self.manifest_in(folder)).collect();
        for manifest in manifests {
            if self.has_library(&manifest) {
                continue;
            }
            let library = Library::read(manifest, false, self.disk());
            let files: FxHashSet<_> = library.files().collect();
            if entries.iter().any(|entry| files.contains(entry)) {
                let (build, listings) = self.build_of(&library);
                self.libraries.push(library);
                self.add_build(build, listings);
            }
        }
    }

    fn build_of(&mut self, library: &Library) -> (Build, Vec<Listing>) {
        let disk = self.disk();
        if let Some(path) = disk.nearest(Path::new(library.folder()), COMPILE_JSON) {
            let mut problems = Vec::new();
            let config = disk.read_json::<Config>(&path).map_err(|problem| problems.push(problem)).unwrap_or_default();
            let listings = config.listings(&path, disk, &mut problems);
            if listings.iter().any(|listing| self.manifest_in(&listing.folder).as_ref() == Some(&library.manifest)) {
                self.problems.extend(problems);
                return (Build { path, config, traced: false }, listings);
            }
        }
        let config = Config::default();
        let listings = config.listings(&library.manifest, disk, &mut self.problems);
        (Build { path: library.manifest.clone(), config, traced: false }, listings)
    }

    fn add_build(&mut self, build: Build, listings: Vec<Listing>) {
        for Listing { folder, installed } in listings {
            if let Some(manifest) = self.manifest_in(&folder) {
                self.add_library(manifest, installed);
            } else {
                let advice = if installed { "; qx-lock.json lists it, so run `qx package install`" } else { "" };
                let message = format!("Cannot find a library: there is no {MANIFEST} in {folder}{advice}");
                self.problems.push(Diagnostic::error("missing", &build.path, message));
            }
        }
        self.builds.push(build);
    }

    fn add_framework(&mut self) {
        let Some(build) = self.builds.first().filter(|_| self.libraries.framework().is_none()) else { return };
        let near = [paths::parent(&build.path)].into_iter().chain(self.libraries.iter().map(Library::folder));
        let installed =
            near.chain([&*self.context.cwd]).find_map(|near| self.disk().nearest(Path::new(near), INSTALLED_FRAMEWORK));
        match installed {
            Some(manifest) => self.add_library(manifest, true),
            None => {
                let message =
                    "Cannot find qooxdoo itself: install @qooxdoo/framework, or list its folder in `libraries`";
                self.problems.push(Diagnostic::error("missing", &build.path, message));
            }
        }
    }

    fn add_library(&mut self, manifest: FilePath, installed: bool) {
        if !self.has_library(&manifest) {
            self.libraries.push(Library::read(manifest, installed, self.disk()));
        }
    }

    fn has_library(&self, manifest: &FilePath) -> bool {
        self.libraries.iter().any(|library| library.manifest == *manifest)
    }

    /// A disk that ignores letter case also answers with a web application's manifest.json, which is not one.
    fn manifest_in(&self, folder: &str) -> Option<FilePath> {
        self.disk().file(&paths::join(folder, MANIFEST)).filter(|real| paths::file_name(real) != "manifest.json")
    }
}
