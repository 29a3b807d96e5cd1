//! The files that are roots in any project, by their names and places: pages, build files, configs and tests.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Root;
use crate::formats::amd::is_build_file;
use crate::frameworks::Role;
use crate::frameworks::layout::{OPEN_FOLDERS, PAGE_SIGNS, TEST_FOLDERS};
use crate::model::{FilePath, paths};
use crate::project::checkout::{Package, is_fixture, is_script, segments, standalone};
use crate::project::mentions::Finder;
use crate::project::settings::{self, Kind, Setting};
use crate::source::{Disk, read_text};

pub fn find(finder: Finder, settings: &[Setting], disk: &Disk) -> Vec<(FilePath, Root)> {
    let configs = settings.iter().filter(|it| it.kind == Kind::Script && Kind::of(inside(finder, &it.path)).is_some());
    let mut roots: Vec<_> =
        configs.map(|it| (it.path.clone(), Root::new("convention: config", None, Role::Tool))).collect();
    let plain_tests = folders_of_plain_tests(finder);
    roots.par_extend(finder.listing.files.par_iter().filter_map(|file| {
        let package = finder.packages.of_file(file);
        let (reason, role) = match finder.sources.has(file) {
            _ if is_project_file(file, package, disk) => ("project file".into(), package.role),
            true => reason_of(file, package, &plain_tests)?,
            false if is_command(file, package) => ("convention: command".into(), package.role_of(file)),
            false => return None,
        };
        Some((file.clone(), Root::new(reason, None, role.max(package.role))))
    }));
    roots
}

fn inside<'a>(finder: Finder, file: &'a str) -> &'a str {
    finder.packages.of_file(file).inside(file)
}

fn reason_of(file: &FilePath, package: &Package, plain_tests: &FxHashSet<String>) -> Option<(String, Role)> {
    let inside = package.inside(file);
    let first = segments(inside).next().filter(|first| first.len() < inside.len()).unwrap_or_default();
    let convention = |what: &str, role| Some((format!("convention: {what}"), role));
    match &*paths::extension(file) {
        "html" | "htm" if is_page(file) => return Some(("page".into(), package.role_of(file))),
        // Content is found by folder, by a route or by a link.
        "mdx" | "md" | "svx" => return convention("content", package.role_of(file)),
        _ => {}
    }
    if let Some(kind) = standalone(inside) {
        convention(kind.what, kind.role)
    } else if let Some((_, what, role)) = OPEN_FOLDERS.iter().find(|(name, ..)| *name == first) {
        convention(what, *role)
    } else if TEST_FOLDERS.contains(&first) && plain_tests.contains(&paths::join(&*package.folder, first)) {
        convention("test", Role::Test)
    } else {
        None
    }
}

/// The folders of tests in which no name marks a test, so that any file may be one.
fn folders_of_plain_tests(finder: Finder) -> FxHashSet<String> {
    let folders = finder.packages.iter().flat_map(|it| TEST_FOLDERS.iter().map(|name| paths::join(&*it.folder, name)));
    let is_marked = |file: &FilePath| standalone(paths::file_name(file)).is_some_and(|kind| kind.what == "test");
    folders.filter(|it| finder.listing.has_folder(it) && !finder.sources.under(it).iter().any(is_marked)).collect()
}

/// A component's template is only part of a page.
fn is_page(file: &FilePath) -> bool {
    // If it cannot be read, the walk says so.
    read_text(file).map_or(true, |text| {
        let tags = text.split('<').skip(1);
        let opens = |tag: &str, sign: &str| tag.get(..sign.len()).is_some_and(|own| own.eq_ignore_ascii_case(sign));
        tags.into_iter().any(|tag| PAGE_SIGNS.iter().any(|sign| opens(tag, sign)))
    })
}

fn is_project_file(file: &FilePath, package: &Package, disk: &Disk) -> bool {
    let is_qooxdoo = || {
        let json = disk.read_json::<serde_json::Value>(file);
        json.is_ok_and(|json| json["applications"].is_array())
    };
    let may_be = is_script(file) || file.ends_with(".json");
    may_be
        && (if paths::file_name(file) == "compile.json" { is_qooxdoo() } else { is_build_file(file) })
        && !is_fixture(package.inside(file))
}

/// Whether it is a script with no extension, as commands are.
fn is_command(file: &FilePath, package: &Package) -> bool {
    paths::split_extension(file).1.is_empty()
        && Kind::of(package.inside(file)) == Some(Kind::Commands)
        && read_text(file).is_ok_and(|text| settings::is_command(&text))
}
