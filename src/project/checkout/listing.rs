//! Lists a checkout once, in parallel. The disk keeps the listings, and answers resolution's questions from them.

use std::path::{MAIN_SEPARATOR, MAIN_SEPARATOR_STR, Path, is_separator};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::Scope;
use rustc_hash::FxHashMap;

use super::ignores::Ignores;
use crate::frameworks::layout::GENERATED_FOLDERS;
use crate::model::{Diagnostic, FilePath, paths};
use crate::source::Disk;

/// All that git does not ignore. Links are left out: what they lead to is listed where it really lies.
#[derive(Default)]
pub struct Listing {
    /// Sorted.
    pub files: Vec<FilePath>,
    /// The folders that could not be listed.
    pub problems: Vec<Diagnostic>,
    folders: FxHashMap<FilePath, Option<Arc<Ignores>>>,
}

impl Listing {
    pub fn of(top: &FilePath, disk: &Disk) -> Self {
        let listing = Mutex::new(Self::default());
        rayon::scope(|scope| list(top.clone(), ignores_above(top, disk), disk, &listing, scope));
        let mut listing = listing.into_inner().unwrap_or_else(PoisonError::into_inner);
        listing.files.sort_by(|one, other| one[top.len()..].cmp(&other[top.len()..]));
        listing.problems.sort_by(|one, other| one.path.cmp(&other.path));
        listing
    }

    pub fn file(&self, path: &str) -> Option<&FilePath> {
        self.files.binary_search_by(|file| (**file).cmp(path)).ok().map(|at| &self.files[at])
    }

    pub fn has_folder(&self, path: &str) -> bool {
        self.folders.contains_key(path)
    }

    pub fn folders(&self) -> impl Iterator<Item = &FilePath> {
        self.folders.keys()
    }

    /// Whether a path, which need not exist, is one that git ignores or that lies in a folder of generated files.
    pub fn is_ignored(&self, path: &str, is_folder: bool) -> bool {
        let mut above = Path::new(path).ancestors().skip(1).filter_map(Path::to_str);
        let Some((folder, ignores)) = above.find_map(|folder| self.folders.get_key_value(folder)) else { return false };
        let ends = path.match_indices(is_separator).map(|(at, _)| (at, true)).chain([(path.len(), is_folder)]);
        ends.filter(|&(end, _)| end > folder.len()).any(|(end, is_folder)| is_hidden(&path[..end], is_folder, ignores))
    }
}

/// Those of the sorted `files` that begin with `prefix`.
pub fn starting_with<'a>(files: &'a [FilePath], prefix: &str) -> &'a [FilePath] {
    let rest = &files[files.partition_point(|file| **file < *prefix)..];
    &rest[..rest.partition_point(|file| file.starts_with(prefix))]
}

/// Those of the sorted `files` that lie in or below `folder`.
pub fn under<'a>(files: &'a [FilePath], folder: &str) -> &'a [FilePath] {
    starting_with(files, &[folder.trim_end_matches(MAIN_SEPARATOR), MAIN_SEPARATOR_STR].concat())
}

fn is_hidden(path: &str, is_folder: bool, ignores: &Option<Arc<Ignores>>) -> bool {
    is_folder && GENERATED_FOLDERS.contains(&paths::file_name(path))
        || ignores.as_ref().is_some_and(|ignores| ignores.hides(path, is_folder))
}

fn list<'s>(folder: FilePath, above: Option<Arc<Ignores>>, disk: &'s Disk, all: &'s Mutex<Listing>, scope: &Scope<'s>) {
    let lock = || all.lock().unwrap_or_else(PoisonError::into_inner);
    let entries = disk.entries(&folder).unwrap_or_else(|error| {
        lock().problems.push(Diagnostic::warning("unreadable", &folder, format!("Cannot list the folder: {error}")));
        Vec::new()
    });
    let has_rules = entries.iter().any(|(name, _)| name == ".gitignore");
    let ignores = if has_rules { with_rules(&folder, ".gitignore", above, disk) } else { above };
    let mut path = [folder.trim_end_matches(MAIN_SEPARATOR), MAIN_SEPARATOR_STR].concat();
    let (start, mut files) = (path.len(), Vec::with_capacity(entries.len()));
    for (name, kind) in entries.iter().filter(|(_, kind)| kind.is_dir() || kind.is_file()) {
        path.replace_range(start.., name);
        if is_hidden(&path, kind.is_dir(), &ignores) {
            continue;
        }
        let path = FilePath::from(&*path);
        if kind.is_dir() {
            let ignores = ignores.clone();
            scope.spawn(move |scope| list(path, ignores, disk, all, scope));
        } else {
            files.push(path);
        }
    }
    let mut listing = lock();
    listing.files.append(&mut files);
    listing.folders.insert(folder, ignores);
}

fn with_rules(folder: &FilePath, name: &str, above: Option<Arc<Ignores>>, disk: &Disk) -> Option<Arc<Ignores>> {
    match disk.file(&paths::join(&**folder, name)).and_then(|file| disk.read_setting(&file).ok()) {
        Some(text) => Some(Ignores::new(folder, &text, above)),
        None => above,
    }
}

/// The rules of the repository around `top`, unless they hide it: then it is no part of that repository.
fn ignores_above(top: &FilePath, disk: &Disk) -> Option<Arc<Ignores>> {
    let upward: Vec<_> = Path::new(&**top).ancestors().map(paths::file_path).collect();
    let root = upward.iter().position(|folder| disk.find(&paths::join(&**folder, ".git")).is_some())?;
    let mut ignores = with_rules(&upward[root], ".git/info/exclude", None, disk);
    for at in (1..=root).rev() {
        ignores = with_rules(&upward[at], ".gitignore", ignores, disk);
        if is_hidden(&upward[at - 1], true, &ignores) {
            return None;
        }
    }
    ignores
}
