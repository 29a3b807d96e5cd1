//! Everything outside a class file that decides how it is read.

mod config;
mod discover;
mod environment;
mod globals;
mod library;

use std::collections::BTreeSet;

pub use config::COMPILE_JSON;
pub use environment::Environment;
pub use library::{Class, Libraries, MAX_NAME_BYTES, Symbol, owners};
use rustc_hash::{FxHashMap, FxHashSet};

use self::config::{ApplicationConfig, Runtime, Settings, Target};
use self::discover::{Build, Discovery};
use super::record::Name;
use crate::analysis::Context;
use crate::model::{Diagnostic, Error, FilePath, paths};

const DEFAULT_THEME: &str = "qx.theme.Simple";

/// The libraries, applications and environment of one trace.
#[derive(Default)]
pub struct Setup {
    /// Where classes are looked for.
    pub libraries: Libraries,
    /// The applications to trace.
    pub applications: Vec<Application>,
    /// The entries that are classes, as opposed to those that an application brought in.
    pub given: Vec<FilePath>,
    /// The keys whose checks are replaced by their values.
    pub folded: Environment,
    /// The keys that need no provider.
    pub built_in: Environment,
    /// The names that need no declaration.
    pub globals: FxHashSet<&'static str>,
    /// What is ignored in every file, as if by `@ignore`.
    pub ignores: Vec<Name>,
    /// The folder of each configuration.
    pub folders: Vec<FilePath>,
    /// For each name in an application's `localModules`, its path and the folder that this starts from.
    pub local_modules: FxHashMap<Name, (FilePath, String)>,
    /// What is wrong in the files that all this was read from.
    pub problems: Vec<Diagnostic>,
}

/// An application of a compile.json, or of the options.
pub struct Application {
    /// The classes that it starts from, in the compiler's order.
    pub roots: Vec<FilePath>,
    /// The classes that it leaves out.
    pub excluded: Vec<FilePath>,
    /// The environment that it boots with.
    pub environment: Environment,
    /// The names of its parts.
    pub parts: Vec<Name>,
    /// Whether each class's `__private` names are made its own.
    pub renames_privates: bool,
}

impl Setup {
    /// Reads what the entries and the options lead to, if that is any qooxdoo project at all.
    pub fn discover(context: &Context, entries: &mut Vec<FilePath>) -> Result<Option<Self>, Error> {
        let settings = Settings::of(&context.options)?;
        let Discovery { mut builds, libraries, mut problems, .. } = Discovery::run(context, &settings, entries)?;
        if builds.is_empty() {
            return Ok(None);
        }
        problems.extend(libraries.iter().filter_map(|library| library.problem.clone()));
        let given = entries.iter().filter(|entry| libraries.class_at(entry).is_some()).cloned().collect();
        let mut setup = Self { libraries, given, problems, built_in: environment::built_in(), ..Self::default() };
        let mut foldable = Vec::new();
        for build in &mut builds {
            build.config.adjust(&settings, &build.path)?;
            let first = setup.applications.len();
            setup.add_build(build, &settings, &mut foldable)?;
            if build.traced {
                let roots = setup.applications[first..].iter().flat_map(|application| application.roots.clone());
                let place = entries.iter().position(|entry| *entry == build.path);
                entries.splice(place.map_or(0..0, |at| at..at + 1), roots);
            }
        }
        setup.settle_environment(&foldable);
        match setup.problems.first() {
            Some(cause) if entries.is_empty() => Err(cause.clone().into()),
            _ => Ok(Some(setup)),
        }
    }

    /// Adds a build's applications. `foldable` collects each environment that the classes must serve, and the keys to keep.
    fn add_build(&mut self, build: &Build, settings: &Settings, foldable: &mut Vec<Foldable>) -> Result<(), Error> {
        let Build { path, config, traced } = build;
        let version = self.libraries.framework().map(|framework| framework.version.clone()).unwrap_or_default();
        let environment_of = |target: &Target, application: Option<&ApplicationConfig>| {
            let mut values = environment::of_target(config, target, &version);
            values.extend(application.into_iter().flat_map(environment::of_application));
            values.extend(settings.environment.clone());
            Foldable { values, preserved: target.preserve_environment.clone() }
        };
        self.ignores.extend_from_slice(&config.ignores);
        let folder = FilePath::from(paths::parent(path));
        for (name, place) in config.applications.iter().flat_map(|application| &application.local_modules) {
            self.local_modules.insert(name.clone(), (folder.clone(), paths::join(&*folder, place)));
        }
        self.folders.push(folder);
        let mut chosen = config.chosen(settings.application.as_ref().filter(|_| *traced), path)?;
        chosen.truncate(if settings.compile_json.is_some() { 1 } else { usize::MAX });
        if chosen.is_empty() {
            let runtimes = settings.runtime.map_or(vec![Runtime::Browser, Runtime::Node], |runtime| vec![runtime]);
            self.globals.extend(runtimes.into_iter().flat_map(globals::of));
            let target = config.target_of(&ApplicationConfig::default());
            foldable.extend(target.map(|target| environment_of(target, None)));
        }
        let mut served: Vec<&Target> = Vec::new();
        for application in chosen {
            let Some(target) = config.target_of(application) else {
                let message = format!("No target of this type builds the application '{}'", application.label());
                self.problems.push(Diagnostic::error("missing", path, message));
                continue;
            };
            // The applications of one target share their compiled classes, whichever of them is asked for.
            if !served.iter().any(|&known| std::ptr::eq(known, target)) {
                served.push(target);
                let is_sibling = |other: &&_| config.target_of(other).is_some_and(|its| std::ptr::eq(its, target));
                for sibling in config.applications.iter().filter(is_sibling) {
                    self.globals.extend(globals::of(sibling.runtime));
                    foldable.push(environment_of(target, Some(sibling)));
                }
            }
            if *traced {
                self.add_application(build, target, application, environment_of(target, Some(application)).values);
            }
        }
        Ok(())
    }

    fn add_application(
        &mut self,
        build: &Build,
        target: &Target,
        application: &ApplicationConfig,
        values: Environment,
    ) {
        let (Build { path, config, .. }, libraries) = (build, &self.libraries);
        let theme = application.theme.as_deref().unwrap_or(DEFAULT_THEME);
        let include = || [&config.include, &target.include, &application.include].into_iter().flatten();
        let exclude = [&config.exclude, &target.exclude, &application.exclude].into_iter().flatten();
        let excluded: BTreeSet<_> = exclude.flat_map(|pattern| libraries.matching(pattern)).collect();
        let included = include().flat_map(|pattern| libraries.matching(pattern));
        let sorted: BTreeSet<_> = included.chain([application.class.as_str()]).collect();
        let roots = sorted.into_iter().chain([theme]).filter(|class| !excluded.contains(class));

        let named = [("application class", application.class.as_str())].into_iter();
        let named = named.chain((!theme.is_empty()).then_some(("theme", theme)));
        for (role, class) in named.filter(|(_, class)| libraries.file_of(class).is_none()) {
            let message = format!("Cannot find the {role} '{class}' in any library");
            self.problems.push(Diagnostic::error("missing", path, message));
        }
        for class in include().filter(|pattern| !pattern.contains('*') && libraries.file_of(pattern).is_none()) {
            let message = format!("Cannot find the included class '{class}' in any library");
            self.problems.push(Diagnostic::warning("missing", path, message));
        }

        let mut environment = Environment::new();
        let identity = [("qx.application", application.class.as_str()), ("qx.theme", theme), ("qx.revision", "")];
        environment::set(&mut environment, identity.map(|(key, value)| (key, value.into())));
        environment.extend(values);
        let parts = [&application.parts, &target.parts, &config.parts].into_iter().find(|parts| !parts.is_empty());
        self.applications.push(Application {
            roots: roots.filter_map(|class| libraries.file_of(class)).cloned().collect(),
            excluded: excluded.iter().filter_map(|class| libraries.file_of(class)).cloned().collect(),
            environment,
            parts: parts.into_iter().flat_map(|parts| parts.keys().cloned()).collect(),
            renames_privates: target.renames_privates(),
        });
    }

    fn settle_environment(&mut self, foldable: &[Foldable]) {
        self.folded = environment::agreed(foldable.iter().map(|one| &one.values));
        self.folded.retain(|key, _| !foldable.iter().any(|one| one.preserved.contains(key)));
        // A key that just one application sets is folded for all of them, so all must boot with it.
        for application in &mut self.applications {
            application.environment.extend(self.folded.clone());
        }
    }

    /// Whether checks are folded at all.
    pub fn folds(&self) -> bool {
        self.folded.get("qx.environment.allowRuntimeMutations").is_none_or(|allowed| *allowed != true)
    }
}

/// The environment of one application, and the keys that its target keeps from being folded.
struct Foldable {
    values: Environment,
    preserved: Vec<Name>,
}
