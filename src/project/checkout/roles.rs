//! What a file's name and place say that it is there for. Each path here is relative to the file's package.

use std::path::is_separator;

use super::stem;
use crate::frameworks::Role;
use crate::frameworks::layout::{FIXTURE_FOLDERS, OPEN_FOLDERS, STANDALONES, Standalone, TEST_FOLDERS, TOOL_FOLDERS};
use crate::model::paths;

pub fn segments(path: &str) -> impl DoubleEndedIterator<Item = &str> {
    path.split(is_separator).filter(|segment| !segment.is_empty())
}

fn folders(path: &str) -> impl Iterator<Item = &str> {
    segments(&path[..path.len() - paths::file_name(path).len()])
}

/// The kind of file that it is, if such files are run without being imported.
pub fn standalone(path: &str) -> Option<&'static Standalone> {
    let marks = paths::file_name(stem(path)).split('.').skip(1);
    // `slow-spec` is a kind of `spec`.
    let marks = marks.flat_map(|mark| mark.rsplit_once('-').map(|(_, last)| last).into_iter().chain([mark]));
    let by_mark = marks.filter_map(|mark| STANDALONES.iter().position(|kind| kind.marks.contains(&mark)));
    let by_folder = folders(path).filter_map(|name| STANDALONES.iter().position(|kind| kind.folders.contains(&name)));
    by_mark.chain(by_folder).min().map(|first| &STANDALONES[first])
}

/// Whether it is data for tests or a template for other projects, and so need not be sound code.
pub fn is_fixture(path: &str) -> bool {
    folders(path).any(|folder| FIXTURE_FOLDERS.contains(&folder))
        || folders(path).next().is_some_and(|first| first.starts_with("template"))
}

pub fn role_of(path: &str) -> Role {
    let first = folders(path).next().unwrap_or_default();
    match standalone(path) {
        Some(kind) => kind.role,
        None if folders(path).any(|folder| TEST_FOLDERS.contains(&folder)) => Role::Test,
        None if TOOL_FOLDERS.contains(&first) || path.starts_with('.') => Role::Tool,
        None => OPEN_FOLDERS.iter().find(|(name, ..)| *name == first).map_or(Role::Product, |&(.., role)| role),
    }
}
