//! compile.json, qx-lock.json, and the options that stand in for them.

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::environment::Environment;
use crate::analysis::Options;
use crate::formats::qooxdoo::record::Name;
use crate::model::{Diagnostic, Error, FilePath, paths};
use crate::source::Disk;

/// The compiler's configuration file.
pub const COMPILE_JSON: &str = "compile.json";

/// The `qooxdoo` option. Beside a compile.json, each setting adds to the file's or overrides it.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Settings {
    /// A configuration file of any name. If it is an entry too, just one of its applications is traced.
    pub compile_json: Option<String>,
    pub libraries: Vec<String>,
    /// An application's name or class.
    pub application: Option<Name>,
    #[serde(rename = "type")]
    pub runtime: Option<Runtime>,
    pub target: Option<Name>,
    pub theme: Option<Name>,
    #[serde(deserialize_with = "one_or_many")]
    pub include: Vec<Name>,
    #[serde(deserialize_with = "one_or_many")]
    pub exclude: Vec<Name>,
    pub environment: Environment,
}

/// Where an application runs.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Runtime {
    /// In a page.
    #[default]
    Browser,
    /// In Node.js.
    Node,
    /// In Rhino.
    Rhino,
}

impl Runtime {
    /// As compile.json spells it.
    pub fn name(self) -> &'static str {
        ["browser", "node", "rhino"][self as usize]
    }
}

/// What bears on dependencies in a compile.json.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Config {
    pub applications: Vec<ApplicationConfig>,
    targets: Vec<Target>,
    default_target: Option<Name>,
    libraries: Option<Vec<String>>,
    pub ignores: Vec<Name>,
    #[serde(rename = "private-artifacts")]
    pub private_artifacts: bool,
    pub environment: Environment,
    #[serde(deserialize_with = "one_or_many")]
    pub include: Vec<Name>,
    #[serde(deserialize_with = "one_or_many")]
    pub exclude: Vec<Name>,
    pub parts: IndexMap<Name, Value>,
}

/// An entry of `applications`.
#[derive(Default, Deserialize)]
pub struct ApplicationConfig {
    pub class: Name,
    pub name: Option<Name>,
    #[serde(default, rename = "type")]
    pub runtime: Runtime,
    pub theme: Option<Name>,
    #[serde(default)]
    pub default: bool,
    #[serde(default)]
    pub environment: Environment,
    #[serde(default, deserialize_with = "one_or_many")]
    pub include: Vec<Name>,
    #[serde(default, deserialize_with = "one_or_many")]
    pub exclude: Vec<Name>,
    #[serde(default)]
    pub parts: IndexMap<Name, Value>,
    #[serde(default, rename = "localModules")]
    pub local_modules: IndexMap<Name, String>,
}

/// An entry of `targets`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Target {
    #[serde(rename = "type")]
    pub kind: Name,
    pub output_path: String,
    #[serde(rename = "application-names")]
    application_names: Option<Vec<Name>>,
    #[serde(rename = "application-types")]
    application_types: Option<Vec<Runtime>>,
    #[serde(rename = "mangle-privates")]
    mangle_privates: Value,
    pub preserve_environment: Vec<Name>,
    pub environment: Environment,
    #[serde(deserialize_with = "one_or_many")]
    pub include: Vec<Name>,
    #[serde(deserialize_with = "one_or_many")]
    pub exclude: Vec<Name>,
    pub parts: IndexMap<Name, Value>,
}

#[derive(Deserialize)]
struct Lock {
    #[serde(default)]
    libraries: Vec<LockedLibrary>,
}

#[derive(Deserialize)]
struct LockedLibrary {
    path: String,
}

/// A folder that should hold a library.
pub struct Listing {
    pub folder: String,
    /// Whether a package manager put it there.
    pub installed: bool,
}

fn one_or_many<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Name>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a class name or an array of class names")]
    enum Names {
        One(Name),
        Many(Vec<Name>),
    }
    Ok(match Names::deserialize(deserializer)? {
        Names::One(name) => vec![name],
        Names::Many(names) => names,
    })
}

impl Settings {
    /// Reads the option, which may be just the path of a compile.json.
    pub fn of(options: &Options) -> Result<Self, Error> {
        if let Ok(compile_json) = options.format("qooxdoo") {
            return Ok(Self { compile_json, ..Self::default() });
        }
        Ok(options.format("qooxdoo")?.unwrap_or_default())
    }
}

impl Config {
    /// Applies the options. `path` is the file that the configuration came from, or stands in for.
    pub fn adjust(&mut self, settings: &Settings, path: &FilePath) -> Result<(), Error> {
        let kind = settings.target.clone().or(self.default_target.take()).unwrap_or_else(|| "source".into());
        let mut kinds: Vec<_> = self.targets.iter().map(|target| target.kind.clone()).collect();
        if kinds.is_empty() {
            kinds = vec!["source".into(), "build".into()];
            self.targets.push(Target {
                kind: kind.clone(),
                output_path: format!("compiled/{kind}"),
                ..Target::default()
            });
        }
        if !kinds.contains(&kind) {
            let message = format!("{path}: There is no target of type '{kind}'; choose from {}", kinds.join(", "));
            return Err(Error::new("invalid-argument", message));
        }
        self.targets.retain(|target| target.kind == kind);
        self.include.extend_from_slice(&settings.include);
        self.exclude.extend_from_slice(&settings.exclude);
        for application in &mut self.applications {
            application.runtime = settings.runtime.unwrap_or(application.runtime);
            application.theme = settings.theme.clone().or(application.theme.take());
        }
        Ok(())
    }

    /// The applications to trace: the one asked for, or else all, with the default one first.
    pub fn chosen(&self, wanted: Option<&Name>, path: &FilePath) -> Result<Vec<&ApplicationConfig>, Error> {
        let mut all: Vec<_> = self.applications.iter().collect();
        all.sort_by_key(|application| !application.default);
        let Some(wanted) = wanted else { return Ok(all) };
        let by_name = all.iter().find(|application| application.name.as_ref() == Some(wanted));
        let found = by_name.or_else(|| all.iter().find(|application| application.class == *wanted));
        found.map(|&application| vec![application]).ok_or_else(|| {
            let names: Vec<_> = all.iter().map(|application| application.label()).collect();
            let message = format!("{path}: There is no application '{wanted}'; choose from {}", names.join(", "));
            Error::new("invalid-argument", message)
        })
    }

    /// The target that builds an application: one made for it, or else the one that is for any.
    pub fn target_of(&self, application: &ApplicationConfig) -> Option<&Target> {
        let is_general = |target: &Target| target.application_names.is_none() && target.application_types.is_none();
        self.targets.iter().filter(|target| target.accepts(application)).min_by_key(|target| is_general(target))
    }

    /// The library folders that the file at `path` names, followed by those of the qx-lock.json beside it.
    pub fn listings(&self, path: &FilePath, disk: &Disk, problems: &mut Vec<Diagnostic>) -> Vec<Listing> {
        let base = paths::parent(path);
        let beside = |name| disk.file(&paths::join(base, name));
        let implied = || beside(super::library::MANIFEST).map(|_| ".".to_owned()).into_iter().collect();
        let listed = self.libraries.clone().unwrap_or_else(implied).into_iter().map(|folder| (folder, false));
        let lock =
            beside("qx-lock.json").and_then(|lock| disk.read_json::<Lock>(&lock).map_err(|it| problems.push(it)).ok());
        let locked = lock.into_iter().flat_map(|lock| lock.libraries).map(|library| (library.path, true));
        // A lock file written on Windows has backslashes.
        let listing = |(folder, installed): (String, _)| Listing {
            folder: paths::join(base, &folder.replace('\\', "/")),
            installed,
        };
        listed.chain(locked).map(listing).collect()
    }
}

impl ApplicationConfig {
    /// What to call it in a message.
    pub fn label(&self) -> &str {
        self.name.as_ref().unwrap_or(&self.class)
    }
}

impl Target {
    /// Whether each class's `__private` names are made its own.
    pub fn renames_privates(&self) -> bool {
        self.mangle_privates != false && self.mangle_privates != "off"
    }

    fn accepts(&self, application: &ApplicationConfig) -> bool {
        let names = self.application_names.as_ref().zip(application.name.as_ref());
        self.application_types.as_ref().is_none_or(|types| types.contains(&application.runtime))
            && names.is_none_or(|(names, name)| names.contains(name))
    }
}
