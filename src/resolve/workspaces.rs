//! The packages of a monorepo, for a trace that is not told of them.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::manifest::Manifest;
use super::places::Place;
use crate::model::{FilePath, paths};
use crate::source::Disk;

/// The folder of each package in a monorepo, by name.
pub(super) type Members = FxHashMap<String, FilePath>;

/// How far down a `**` in a list of workspaces is followed.
const MAX_DEPTH: u8 = 5;

pub(super) fn members(place: &Place, disk: &Disk) -> Members {
    let root = &*place.path;
    let globs = pnpm_globs(root, disk).or_else(|| npm_globs(place.manifest(disk)?)).unwrap_or_default();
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
    let named = |folder: FilePath| Some((Manifest::read(&folder, disk)?.text("name")?.to_owned(), folder));
    folders.into_iter().rev().filter(|folder| !is_excluded(folder)).filter_map(named).collect()
}

fn npm_globs(root: &Manifest) -> Option<Vec<String>> {
    let listed = &root.json["workspaces"];
    let globs = listed.as_array().or_else(|| listed["packages"].as_array())?;
    Some(globs.iter().filter_map(Value::as_str).map(str::to_owned).collect())
}

/// The one list that matters in pnpm-workspace.yaml, in either of YAML's spellings.
fn pnpm_globs(root: &str, disk: &Disk) -> Option<Vec<String>> {
    let text = disk.read_setting(&disk.file(&paths::join(root, "pnpm-workspace.yaml"))?).ok()?;
    let lines = text.split(['\n', '\r']).filter_map(|line| line.split('#').next());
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
