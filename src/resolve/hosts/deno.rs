//! The import map of a deno.json, with the packages of its workspace.

use std::cmp::Reverse;
use std::path::{MAIN_SEPARATOR, Path, is_separator};

use serde_json::Value;

use crate::model::{Diagnostic, FilePath, paths};
use crate::resolve::manifest::split_package;
use crate::resolve::workspace_folders;
use crate::source::Disk;

/// Names and their targets, longest name first. Paths are absolute, and keep a separator at the end.
type Entries = Vec<(String, String)>;

/// The entries for the files below each path, longest path first. Those for all files come last.
pub struct ImportMap {
    scopes: Vec<(String, Entries)>,
    /// Whether any name is a path.
    pub maps_paths: bool,
}

impl ImportMap {
    /// The map of the deno.json in `folder`, if there is one.
    pub fn read(folder: &str, disk: &Disk) -> Option<Result<Self, Diagnostic>> {
        let file = config_in(folder, disk)?;
        Some(disk.read_json(&file).and_then(|config| Self::of_config(&config, folder, disk)))
    }

    fn of_config(config: &Value, folder: &str, disk: &Disk) -> Result<Self, Diagnostic> {
        let is_inline = config["imports"].is_object() || config["scopes"].is_object();
        let named = config["importMap"].as_str().filter(|_| !is_inline);
        let mut map = match named.and_then(|path| disk.file(&paths::join(folder, path))) {
            Some(file) => Self::new(&disk.read_json(&file)?, paths::parent(&file), false),
            None => Self::new(config, folder, true),
        };
        let members = if config["workspace"].is_null() { Vec::new() } else { workspace_folders(folder, disk).0 };
        let of_member = |folder: &FilePath| Some(exports(&disk.read_json(&config_in(folder, disk)?).ok()?, folder));
        let packages = exports(config, folder).into_iter().chain(members.iter().filter_map(of_member).flatten());
        map.scopes.push((String::new(), packages.collect()));
        Ok(map)
    }

    /// In deno.json itself, the entry for a package covers its subpaths too.
    fn new(json: &Value, folder: &str, covers_subpaths: bool) -> Self {
        let entries = |map: &Value| {
            let written = map.as_object().into_iter().flatten().filter_map(|(name, it)| Some((name, it.as_str()?)));
            let mut entries: Entries =
                written.map(|(name, to)| (anchored(name, folder), anchored(to, folder))).collect();
            let packages = entries.iter().filter(|(_, to)| to.starts_with("npm:") || to.starts_with("jsr:"));
            let packages = packages.filter(|(name, _)| covers_subpaths && !name.ends_with('/'));
            entries.extend(packages.map(|(name, to)| (format!("{name}/"), format!("{to}/"))).collect::<Vec<_>>());
            entries.sort_by_key(|(name, _)| Reverse(name.len()));
            entries
        };
        let scopes = json["scopes"].as_object().into_iter().flatten();
        let mut scopes: Vec<_> = scopes.map(|(path, map)| (anchored(path, folder), entries(map))).collect();
        scopes.sort_by_key(|(path, _)| Reverse(path.len()));
        scopes.push((String::new(), entries(&json["imports"])));
        let maps_paths = scopes.iter().flat_map(|(_, entries)| entries).any(|(name, _)| Path::new(name).has_root());
        Self { scopes, maps_paths }
    }

    /// What a specifier in `importer` stands for.
    pub fn apply(&self, specifier: &str, importer: &str) -> Option<String> {
        let specifier = anchored(specifier, paths::parent(importer));
        let open = self.scopes.iter().filter(|(path, _)| path.is_empty() || rest_after(path, importer).is_some());
        open.flat_map(|(_, entries)| entries).find_map(|(name, to)| Some([to, rest_after(name, &specifier)?].concat()))
    }
}

/// A key matches itself, and all that lies below it if it ends in a slash.
fn rest_after<'a>(key: &str, text: &'a str) -> Option<&'a str> {
    text.strip_prefix(key).filter(|rest| rest.is_empty() || key.ends_with(is_separator))
}

fn config_in(folder: &str, disk: &Disk) -> Option<FilePath> {
    ["deno.json", "deno.jsonc"].iter().find_map(|name| disk.file(&paths::join(folder, name)))
}

fn anchored(text: &str, folder: &str) -> String {
    if !paths::is_relative(text) {
        return text.to_owned();
    }
    let mut path = paths::join(folder, text);
    if text.ends_with('/') && !path.ends_with(is_separator) {
        path.push(MAIN_SEPARATOR);
    }
    path
}

/// The specifiers by which a package of the workspace is imported.
fn exports(config: &Value, folder: &str) -> Entries {
    let entry = |key: &str, target: &Value| {
        Some(([config["name"].as_str()?, key.strip_prefix('.')?].concat(), anchored(target.as_str()?, folder)))
    };
    match &config["exports"] {
        Value::Object(map) => map.iter().filter_map(|(key, target)| entry(key, target)).collect(),
        main => entry(".", main).into_iter().collect(),
    }
}

/// `a/b` for `npm:a@1/b`.
pub fn npm_name(specifier: &str) -> Option<String> {
    let (package, subpath) = split_package(specifier.strip_prefix("npm:")?.trim_start_matches('/'));
    Some([package.rfind('@').filter(|&at| at > 0).map_or(package, |at| &package[..at]), subpath].concat())
}
