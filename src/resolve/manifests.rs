//! What a project's own package.json files say of its module system and its workspaces.

use std::path::Path;
use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::Value;

use crate::model::{FilePath, paths};
use crate::source::Disk;

/// The folder of each package in a monorepo, by name.
type Members = FxHashMap<String, FilePath>;

/// How far down a `**` in a list of workspaces is followed.
const MAX_DEPTH: u8 = 5;

/// The answers so far, by folder.
#[derive(Default)]
pub(super) struct Manifests {
    es_modules: DashMap<FilePath, bool, FxBuildHasher>,
    members: DashMap<FilePath, Arc<Members>, FxBuildHasher>,
}

impl Manifests {
    /// Whether the package around a folder has `"type": "module"`.
    pub fn holds_es_modules(&self, folder: &str, disk: &Disk) -> bool {
        remembered(&self.es_modules, folder, || {
            let nearest = disk.nearest(Path::new(folder), "package.json");
            nearest.and_then(|file| manifest(paths::parent(&file), disk)).is_some_and(|it| it["type"] == "module")
        })
    }

    /// The folder of the workspace with this name, in a monorepo around `from`.
    pub fn workspace(&self, from: &str, name: &str, disk: &Disk) -> Option<FilePath> {
        let mut roots = Path::new(from).ancestors().filter_map(Path::to_str);
        roots.find_map(|root| remembered(&self.members, root, || Arc::new(members(root, disk))).get(name).cloned())
    }
}

fn remembered<T: Clone>(known: &DashMap<FilePath, T, FxBuildHasher>, folder: &str, find: impl FnOnce() -> T) -> T {
    let answer = known.get(folder).map(|answer| answer.clone());
    answer.unwrap_or_else(|| {
        let answer = find();
        known.insert(folder.into(), answer.clone());
        answer
    })
}

fn manifest(folder: &str, disk: &Disk) -> Option<Value> {
    disk.read_json(&disk.file(&paths::join(folder, "package.json"))?).ok()
}

fn members(root: &str, disk: &Disk) -> Members {
    let globs = pnpm_globs(root, disk).or_else(|| npm_globs(root, disk)).unwrap_or_default();
    let (excluded, included): (Vec<_>, Vec<_>) = globs.iter().partition(|glob| glob.starts_with('!'));
    let mut folders = Vec::new();
    for glob in included {
        let segments: Vec<_> = glob.split('/').filter(|segment| !segment.is_empty()).collect();
        expand(root, &segments, MAX_DEPTH, disk, &mut folders);
    }
    let is_excluded = |folder: &str| {
        let inside = paths::relative(root, folder);
        excluded.iter().any(|glob| fast_glob::glob_match(glob[1..].trim_start_matches("./"), &inside))
    };
    let named = |folder: FilePath| Some((manifest(&folder, disk)?["name"].as_str()?.to_owned(), folder));
    folders.into_iter().rev().filter(|folder| !is_excluded(folder)).filter_map(named).collect()
}

fn npm_globs(root: &str, disk: &Disk) -> Option<Vec<String>> {
    let listed = &manifest(root, disk)?["workspaces"];
    let globs = listed.as_array().or_else(|| listed["packages"].as_array())?;
    Some(globs.iter().filter_map(Value::as_str).map(str::to_owned).collect())
}

/// The one list that matters in pnpm-workspace.yaml, in either of YAML's spellings.
fn pnpm_globs(root: &str, disk: &Disk) -> Option<Vec<String>> {
    let text = disk.read_setting(&disk.file(&paths::join(root, "pnpm-workspace.yaml"))?).ok()?;
    let lines = text.lines().filter_map(|line| line.split('#').next());
    let mut lines = lines.skip_while(|line| !line.starts_with("packages:"));
    let first = lines.next()?.strip_prefix("packages:")?;
    let rest = lines.take_while(|line| !line.starts_with(char::is_alphabetic));
    let items = [first].into_iter().chain(rest).flat_map(|line| match line.trim().strip_prefix('-') {
        Some(item) => vec![item],
        None => line.split([',', '[', ']']).collect(),
    });
    Some(items.map(|item| item.trim().trim_matches(['"', '\'']).to_owned()).filter(|glob| !glob.is_empty()).collect())
}

/// Adds the folders that the segments of a glob lead to from `path`.
fn expand(path: &str, segments: &[&str], depth_left: u8, disk: &Disk, found: &mut Vec<FilePath>) {
    let Some(folder) = disk.folder(path) else { return };
    let [segment, rest @ ..] = segments else { return found.push(folder) };
    if !segment.contains(['*', '?', '{']) {
        return expand(&paths::join(&*folder, segment), rest, depth_left, disk, found);
    }
    let is_deep = *segment == "**";
    if is_deep {
        expand(&folder, rest, depth_left, disk, found);
    }
    let is_hidden = |name: &str| name == "node_modules" || name.starts_with('.') && !segment.starts_with('.');
    for name in disk.list(&folder).iter().filter(|name| depth_left > 0 && !is_hidden(name)) {
        if fast_glob::glob_match(segment, name) {
            expand(&paths::join(&*folder, name), if is_deep { segments } else { rest }, depth_left - 1, disk, found);
        }
    }
}
