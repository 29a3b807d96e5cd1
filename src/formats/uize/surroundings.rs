//! Works out where a traced file's modules are kept, when no option says.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;

use super::config::{self, Config};
use super::definition::{BASE, host_of};
use super::layout::{Layout, Origin, split_source};
use super::reading::Reading;
use crate::model::{Diagnostic, FilePath, paths};
use crate::source::{Disk, Source};

const BASE_FILE: &str = "Uize.js";

pub(super) struct Surroundings {
    /// What the options say.
    given: Layout,
    given_config: Option<Arc<Config>>,
    entries: Vec<FilePath>,
    of_entries: OnceLock<Layout>,
    configs: DashMap<FilePath, Result<Arc<Config>, Diagnostic>>,
}

impl Surroundings {
    pub fn new(given: Layout, config: Option<Config>, entries: &[FilePath]) -> Self {
        let given_config = config.map(Arc::new);
        Self { given, given_config, entries: entries.to_vec(), of_entries: OnceLock::new(), configs: DashMap::new() }
    }

    /// The config file that the options name, or the nearest, or an empty config.
    pub fn config(&self, folder: &Path, disk: &Disk) -> Result<Arc<Config>, Diagnostic> {
        if let Some(config) = &self.given_config {
            return Ok(config.clone());
        }
        let Some(path) = disk.nearest(folder, config::FILE_NAME) else { return Ok(Arc::default()) };
        self.configs
            .entry(path.clone())
            .or_insert_with(|| disk.for_all(|| Config::read(&path, disk)).map(Arc::new))
            .clone()
    }

    /// Where the module `name` at `stem` looks for others.
    pub fn layout(&self, name: &str, stem: &str, config: &Config, disk: &Disk) -> Layout {
        let in_folder = |folder: &str| Layout { folders: vec![folder.into()], ..Layout::default() };
        let folder = paths::parent(stem);
        let mut layout = self.given.clone();
        layout.extend(Layout::implied_by(name, stem).unwrap_or_else(|| in_folder(folder)));
        layout.extend(config.layout.clone());
        if layout.find(BASE, disk).is_none()
            && let Some(base) = disk.nearest(Path::new(folder), BASE_FILE)
        {
            layout.extend(in_folder(paths::parent(&base)));
        }
        layout
    }

    /// The name of a source that declares none, such as a template. Only the modules around it can tell.
    pub fn name_of(&self, stem: &str, config: &Config, disk: &Disk) -> Option<String> {
        let by_entries = || self.of_entries.get_or_init(|| disk.for_all(|| self.layout_of_entries(disk))).name_of(stem);
        let by_base = || {
            let base = disk.nearest(Path::new(paths::parent(stem)), BASE_FILE)?;
            Layout { folders: vec![paths::parent(&base).into()], ..self.given.clone() }.name_of(stem)
        };
        let declared = self.given.name_of(stem).or_else(|| config.layout.name_of(stem));
        declared.or_else(|| layout_of_hosts(stem, disk)?.name_of(stem)).or_else(by_entries).or_else(by_base)
    }

    fn layout_of_entries(&self, disk: &Disk) -> Layout {
        let mut layout = Layout { folders: Vec::new(), ..self.given.clone() };
        for entry in &self.entries {
            if layout.name_of(entry).is_none() {
                layout.extend(layout_of_script(entry, disk).unwrap_or_default());
            }
        }
        layout
    }
}

/// The layout that the nearest script among the hosts of the module at `stem` implies.
fn layout_of_hosts(stem: &str, disk: &Disk) -> Option<Layout> {
    let flat = std::iter::successors(host_of(paths::file_name(stem)), |host| host_of(host));
    let flat = flat.map(|host| paths::join(paths::parent(stem), host));
    let nested = Path::new(stem).ancestors().skip(1).map(|folder| folder.to_string_lossy().into_owned());
    flat.chain(nested).find_map(|host| layout_of_script(&disk.file(&(host + ".js"))?, disk))
}

fn layout_of_script(path: &FilePath, disk: &Disk) -> Option<Layout> {
    let (stem, origin) = split_source(path).filter(|&(_, origin)| origin == Origin::Script)?;
    let text = disk.read_setting(path).ok().filter(|text| super::may_define_module(text))?;
    let source = Source::with_text(path.clone(), text, false);
    let reading =
        Reading::without_parser(&source, origin, "").or_else(|| Reading::with_parser(&source, origin, "").ok())?;
    let name = &reading.definitions.last()?.name;
    let beside = || Layout { folders: vec![paths::parent(path).into()], ..Layout::default() };
    Some(Layout::implied_by(name, stem).unwrap_or_else(beside))
}
