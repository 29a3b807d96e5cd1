//! Expands the files, folders and globs that a trace starts from.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::analysis::Formats;
use crate::model::{Error, FilePath, paths};
use crate::source::{Disk, Kind};

/// The entries of a trace.
#[derive(Default)]
pub(super) struct Entries {
    /// In the order given; the matches of one folder or glob are sorted.
    pub all: IndexSet<FilePath, FxBuildHasher>,
    /// Those that a folder or a glob brought in, which the `files` option may still exclude.
    pub found: FxHashSet<FilePath>,
    /// The patterns that matched nothing.
    unmatched: Vec<String>,
}

impl Entries {
    pub fn expand(patterns: &[String], cwd: &str, disk: &Disk, formats: &dyn Formats) -> Self {
        let mut entries = Self::default();
        for pattern in patterns {
            let matches = match disk.find(&paths::join(cwd, pattern)) {
                Some((file, Kind::File | Kind::Special)) => {
                    entries.found.remove(&file);
                    entries.all.insert(file);
                    continue;
                }
                Some((folder, Kind::Folder)) => sources_in(&folder, disk, formats),
                None => match pattern.strip_prefix('!') {
                    Some(excluded) => {
                        let excluded = Self::expand(&[excluded.to_owned()], cwd, disk, formats).all;
                        entries.all.retain(|file| !excluded.contains(file));
                        continue;
                    }
                    None => matches_of(pattern, cwd, disk),
                },
            };
            if matches.is_empty() {
                entries.unmatched.push(pattern.clone());
            }
            entries.found.extend(matches.into_iter().filter(|file| entries.all.insert(file.clone())));
        }
        entries
    }

    /// Fails if a pattern matched nothing.
    pub fn check(&self, cwd: &str) -> Result<(), Error> {
        match self.unmatched.first() {
            Some(pattern) => Err(Error::new("no-entry", format!("No file matches the entry '{pattern}' in {cwd}"))),
            None => Ok(()),
        }
    }
}

/// The files that `patterns` name, as entries would be found, sorted.
pub fn find_files(patterns: &[String], cwd: &str, formats: &dyn Formats) -> Vec<FilePath> {
    let mut files: Vec<_> = Entries::expand(patterns, cwd, &Disk::default(), formats).all.into_iter().collect();
    files.sort_unstable();
    files
}

fn sources_in(folder: &str, disk: &Disk, formats: &dyn Formats) -> Vec<FilePath> {
    let names = disk.files_under(folder, None, true, |name| !name.starts_with('.') && name != "node_modules");
    let sources = names.iter().filter(|name| formats.is_source_extension(&paths::extension(name)));
    sources.filter_map(|name| disk.file(&paths::join(folder, name))).collect()
}

fn matches_of(glob: &str, cwd: &str, disk: &Disk) -> Vec<FilePath> {
    let (start, pattern) = paths::split_glob(glob);
    let folder = paths::join(cwd, start);
    let pattern = if cfg!(windows) { pattern.replace('\\', "/") } else { pattern.to_owned() };
    let depth = (!pattern.contains("**")).then(|| pattern.split('/').count());
    // As in a shell, dot names must be asked for; so must installed packages.
    let dots = pattern.starts_with('.') || pattern.contains("/.");
    let packages = pattern.contains("node_modules");
    let enter = move |name: &str| (dots || !name.starts_with('.')) && (packages || name != "node_modules");
    let names = disk.files_under(&folder, depth, true, enter);
    let matching = names.iter().filter(|name| fast_glob::glob_match(&pattern, name));
    matching.filter_map(|name| disk.file(&paths::join(&folder, name))).collect()
}
