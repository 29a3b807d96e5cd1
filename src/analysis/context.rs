//! What one trace's formats share: its options, its view of the disk, and Node resolution.

use std::path::Path;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::Filespecs;
use crate::model::{Error, FilePath};
use crate::resolve::{NodeResolution, PackageTest, ResolveOptions};
use crate::source::Disk;

/// The options of a trace, as lib/options checks and spells them.
#[derive(Clone, Deserialize)]
pub struct Options {
    /// What relative paths start from.
    pub cwd: String,
    /// Which files outside node_modules belong in the graph.
    pub files: Option<Filespecs>,
    /// Which packages to follow.
    pub packages: Option<Filespecs>,
    /// Whether to keep type edges.
    pub types: bool,
    /// Whether to parse every file to its end.
    pub thorough: bool,
    /// Departures from Node's resolution.
    #[serde(default)]
    pub resolve: ResolveOptions,
    /// Each format's own settings, under its name.
    #[serde(flatten)]
    formats: IndexMap<String, serde_json::Value>,
}

impl Options {
    /// The settings given for one format.
    pub fn format<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, Error> {
        let wrong = |error| Error::new("invalid-argument", format!("Option {name}: {error}"));
        self.formats.get(name).map(|settings| T::deserialize(settings).map_err(wrong)).transpose()
    }
}

/// The surroundings of every file in one trace.
pub struct Context {
    /// The real path of the working directory.
    pub cwd: FilePath,
    /// The caller's options.
    pub options: Options,
    /// The way to the file system.
    pub disk: Disk,
    /// Node's and TypeScript's resolution.
    pub node: NodeResolution,
}

impl Context {
    /// A context that has seen nothing of the disk yet.
    pub fn new(options: Options) -> Result<Self, Error> {
        Self::on_disk(options, Disk::default())
    }

    /// A context with a given view of the disk.
    pub fn on_disk(options: Options, disk: Disk) -> Result<Self, Error> {
        let no_folder = || Error::new("invalid-argument", format!("Option cwd: {} is not a folder", options.cwd));
        let cwd = disk.folder(&options.cwd).ok_or_else(no_folder)?;
        let node = NodeResolution::new(Path::new(&*cwd), &options.resolve, &disk)?;
        // JS functions can be asked only about files that the walk has found.
        let followed = options.packages.clone().filter(|followed| !followed.has_callbacks());
        let node =
            node.leaving_out(followed.map(|it| Box::new(move |name: &str| !it.matches(name, &[])) as PackageTest));
        Ok(Self { cwd, options, disk, node })
    }
}
