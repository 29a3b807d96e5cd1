//! The packages of a monorepo.

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Parser};
use serde_json::Value;

use super::manifest::Manifest;
use super::places::Place;
use crate::model::{Diagnostic, FilePath, Position, paths};
use crate::source::Disk;

/// The folder of each package in a monorepo, by name.
pub(super) type Members = FxHashMap<String, FilePath>;

/// How far down a `**` in a list of workspaces is followed.
const MAX_DEPTH: u8 = 5;

/// The JSON files that list workspaces, and where in each the list may be.
const LISTS: [(&str, [&str; 2]); 4] = [
    ("package.json", ["/workspaces", "/workspaces/packages"]),
    ("lerna.json", ["/packages", "/workspaces"]),
    ("deno.json", ["/workspace", "/workspace/members"]),
    ("deno.jsonc", ["/workspace", "/workspace/members"]),
];

pub(super) fn members(place: &Place, disk: &Disk) -> Members {
    let named = |folder: FilePath| Some((Manifest::read(&folder, disk)?.text("name")?.to_owned(), folder));
    workspace_folders(&place.path, disk).0.into_iter().rev().filter_map(named).collect()
}

/// The real folders that npm, Yarn, pnpm, Lerna or Deno would take for the workspaces of `root` if they hold a
/// manifest, and what is wrong with the files that list them.
pub fn workspace_folders(root: &str, disk: &Disk) -> (Vec<FilePath>, Vec<Diagnostic>) {
    let file = |name| disk.file(&paths::join(root, name));
    let pnpm = file("pnpm-workspace.yaml").map(|file| pnpm_globs(&file, disk));
    let others = LISTS.iter().filter_map(|(name, places)| Some(json_globs(&file(name)?, places, disk)));
    let (mut globs, mut problems) = (Vec::new(), Vec::new());
    for list in pnpm.into_iter().chain(others) {
        list.map_or_else(|problem| problems.push(problem), |list| globs.extend(list));
    }
    if globs.is_empty() && file("lerna.json").is_some() {
        globs.push("packages/*".to_owned());
    }
    let (excluded, included): (Vec<_>, Vec<_>) = globs.iter().partition(|glob| glob.starts_with('!'));
    let mut folders = Vec::new();
    for glob in included {
        let segments: Vec<_> = glob.split(['/', '\\']).filter(|segment| !segment.is_empty()).collect();
        expand(root, &segments, MAX_DEPTH, disk, &mut folders);
    }
    let is_excluded = |folder: &str| {
        let inside = paths::relative(root, folder);
        let mut globs = excluded.iter().map(|glob| glob[1..].trim_start_matches("./").trim_end_matches('/'));
        globs.any(|glob| [glob, glob.trim_end_matches("/**")].iter().any(|it| fast_glob::glob_match(it, &inside)))
    };
    let mut seen = FxHashSet::default();
    folders.retain(|folder| !is_excluded(folder) && seen.insert(folder.clone()));
    (folders, problems)
}

fn json_globs(file: &FilePath, places: &[&str], disk: &Disk) -> Result<Vec<String>, Diagnostic> {
    let json: Value = disk.read_json(file)?;
    let list = places.iter().find_map(|place| json.pointer(place)?.as_array());
    Ok(list.into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect())
}

/// The list under the top-level key `packages`.
fn pnpm_globs(file: &FilePath, disk: &Disk) -> Result<Vec<String>, Diagnostic> {
    let text = disk.read_setting(file)?.replace("\r\n", "\n").replace('\r', "\n");
    let (mut globs, mut depth, mut is_wanted) = (Vec::new(), 0_usize, false);
    for event in Parser::new_from_str(&text) {
        let (event, _) = event.map_err(|error| {
            let position = Position { line: error.marker().line() as u32, column: error.marker().col() as u32 + 1 };
            Diagnostic::error("syntax", file, format!("Invalid YAML: {}", error.info())).at(position)
        })?;
        match event {
            Event::SequenceStart(..) | Event::MappingStart(..) => depth += 1,
            Event::SequenceEnd | Event::MappingEnd => depth -= 1,
            Event::Scalar(key, ..) if depth == 1 => is_wanted = key == "packages",
            Event::Scalar(glob, ..) if depth == 2 && is_wanted => globs.push(glob.into()),
            _ => {}
        }
    }
    Ok(globs)
}

/// Adds the folders that the segments of a glob lead to from `path`.
fn expand(path: &str, segments: &[&str], depth_left: u8, disk: &Disk, found: &mut Vec<FilePath>) {
    let Some(folder) = disk.folder(path) else { return };
    let [segment, rest @ ..] = segments else { return found.push(folder) };
    if !segment.contains(['*', '?', '{', '[']) {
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
