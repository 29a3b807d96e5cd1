//! What a package offers to its users.

use serde_json::Value;

use super::Root;
use crate::frameworks::layout::{DEFAULT_ENTRIES, USUAL_ENTRIES};
use crate::frameworks::settings::ENTRY_FIELDS;
use crate::frameworks::{OUTPUT_FOLDERS, Role, SOURCE_FOLDERS};
use crate::model::{FilePath, paths};
use crate::project::checkout::{Package, is_script, stem};
use crate::project::mentions::Finder;

pub fn offered(package: &Package, finder: Finder) -> Vec<(FilePath, Root)> {
    let mut roots = Vec::new();
    let root = |reason: String| Root::new(reason, package.manifest.as_ref(), package.role);
    for field in ENTRY_FIELDS.iter().filter(|field| package.has(field)) {
        let mut targets = Vec::new();
        gather(&package.json[field], false, &mut targets);
        targets.dedup();
        let files = targets.into_iter().flat_map(|target| files_of(target, package, finder));
        roots.extend(files.map(|file| (file, root(format!("manifest field {field}")))));
    }
    // Without `exports`, users may import any file that is published, and what is named beside the main code is meant for that.
    let published = package.json["files"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let published = published.filter(|_| !package.has("exports")).map(|name| inside(package, name));
    for path in published {
        let name = paths::file_name(&path);
        let is_extra = package.is_published() && ![OUTPUT_FOLDERS, SOURCE_FOLDERS].iter().any(|it| it.contains(&name));
        let held = finder.sources.under(&path).iter().filter(|_| is_extra && *path != *package.folder).cloned();
        let files = held.chain(finder.sources.has(&path).then(|| FilePath::from(&*path)));
        roots.extend(
            files.filter(|it| package.role_of(it) == package.role).map(|it| (it, root("manifest field files".into()))),
        );
    }
    if let Some(folder) = package.json["directories"]["bin"].as_str() {
        let commands = finder.sources.under(&inside(package, folder)).iter();
        roots.extend(commands.map(|file| (file.clone(), root("manifest field directories".into()))));
    }

    roots
}

/// Where a package starts if its manifest does not say. The less else is known of it, the more names are taken.
pub fn usual(package: &Package, found: &[&Root], finder: Finder) -> Vec<FilePath> {
    let is_main = |root: &&Root| {
        let field = root.reason.strip_prefix("manifest field ");
        field.is_some_and(|field| !matches!(field, "bin" | "types" | "typings" | "files" | "directories" | "style"))
    };
    let is_start = |root: &&Root| root.role == Role::Product && !root.reason.starts_with("convention:");
    let names = match found {
        _ if found.iter().any(is_main) => &[],
        _ if found.iter().any(is_start) => DEFAULT_ENTRIES,
        _ => &[DEFAULT_ENTRIES, USUAL_ENTRIES].concat()[..],
    };
    let files = names.iter().flat_map(|name| finder.sources.completing(&inside(package, name)));
    files.filter(|file| is_script(file) && finder.packages.of_file(file).number == package.number).collect()
}

fn inside(package: &Package, path: &str) -> String {
    paths::join(&*package.folder, &["./", path].concat())
}

/// The JSON parser bounds the depth.
fn gather<'a>(value: &'a Value, is_for_types: bool, targets: &mut Vec<&'a str>) {
    match value {
        // A wildcard that exports only types lets users name any file, but runs none.
        Value::String(target) if target.contains('*') && (is_for_types || paths::is_declaration_file(target)) => {}
        Value::String(target) => targets.push(target),
        Value::Array(choices) => choices.iter().for_each(|choice| gather(choice, is_for_types, targets)),
        Value::Object(pairs) => {
            pairs.iter().for_each(|(key, value)| gather(value, is_for_types || key.starts_with("types"), targets));
        }
        _ => {}
    }
}

fn files_of(target: &str, package: &Package, finder: Finder) -> Vec<FilePath> {
    let folder_export = target.strip_suffix('/').filter(|_| package.has("exports")).map(|_| (target, ""));
    let Some((start, end)) = target.split_once('*').or(folder_export) else {
        let source = finder.node.source_of(&inside(package, target));
        let is_code = |file: &FilePath| finder.sources.has(file) || paths::split_extension(file).1.is_empty();
        return source.into_iter().filter(is_code).collect();
    };
    let (folder, start) = start.rsplit_once('/').unwrap_or(("", start));
    let end = end.rsplit('*').next().unwrap_or_default().replace('/', std::path::MAIN_SEPARATOR_STR);
    let mut files = Vec::new();
    for (folder, is_mirrored) in finder.with_sources_of(inside(package, folder)) {
        let is_match = |file: &&FilePath| {
            let own = paths::below(&folder, file).unwrap_or_default();
            let is_compiled = (is_mirrored || is_script(file)) && is_script(&["name", &end].concat());
            own.starts_with(start)
                && (own.ends_with(&end) || is_compiled && stem(own).ends_with(without_extension(&end)))
        };
        files.extend(finder.sources.under(&folder).iter().filter(is_match).cloned());
    }
    files
        .retain(|file| package.role_of(file) <= package.role && finder.packages.of_file(file).number == package.number);
    files
}

fn without_extension(end: &str) -> &str {
    end.rsplit_once('.').map_or(end, |(before, _)| before)
}
