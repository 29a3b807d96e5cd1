//! The files of a checkout that hold its code, and ways to find one from part of its path.

use std::path::{MAIN_SEPARATOR, MAIN_SEPARATOR_STR};
use std::sync::OnceLock;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::listing::{starting_with, under};
use super::{Listing, Packages, segments};
use crate::analysis::Formats;
use crate::frameworks::layout::{REPORT_FOLDERS, SCRIPT_EXTENSIONS};
use crate::model::{FilePath, paths};

/// Every file that a format reads, but for what builds have made.
pub struct Sources {
    /// Sorted.
    pub files: Vec<FilePath>,
    by_name: OnceLock<FxHashMap<CompactString, Vec<FilePath>>>,
}

impl Sources {
    pub fn among(listing: &Listing, packages: &Packages, formats: &dyn Formats) -> Self {
        let outputs = packages.iter().flat_map(|it| REPORT_FOLDERS.iter().map(|name| paths::join(&*it.folder, name)));
        let outputs: Vec<_> = outputs.filter(|folder| listing.has_folder(folder)).collect();
        let is_source = |file: &&FilePath| {
            formats.is_source_extension(&paths::extension(file))
                && !stem(file).ends_with(".min")
                && !paths::file_name(file).starts_with(".pnp.")
                && !outputs.iter().any(|folder| paths::below(folder, file).is_some())
        };
        Self { files: listing.files.iter().filter(is_source).cloned().collect(), by_name: OnceLock::new() }
    }

    pub fn add(&mut self, more: Vec<FilePath>) {
        if !more.is_empty() {
            self.files.extend(more);
            self.files.sort();
            self.files.dedup();
            self.by_name = OnceLock::new();
        }
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.binary_search_by(|file| (**file).cmp(path)).is_ok()
    }

    pub fn under(&self, folder: &str) -> &[FilePath] {
        under(&self.files, folder)
    }

    /// Those whose names are that of `path` with anything after a dot.
    pub fn named_after(&self, path: &str) -> impl Iterator<Item = &FilePath> {
        let length = path.len();
        starting_with(&self.files, &[path, "."].concat())
            .iter()
            .filter(move |it| !it[length..].contains(MAIN_SEPARATOR))
    }

    /// Those that a path stands for once an extension or an index is added.
    pub fn completing(&self, path: &str) -> Vec<FilePath> {
        let extended = |path: &str| -> Vec<_> {
            self.named_after(path).filter(|file| stem(file).len() == path.len()).cloned().collect()
        };
        let files = extended(path);
        if files.is_empty() { extended(&[path, MAIN_SEPARATOR_STR, "index"].concat()) } else { files }
    }

    /// Those whose paths may end with `tail`, in which an extension or an index may be left out.
    pub fn ending_with(&self, tail: &str) -> impl Iterator<Item = &FilePath> {
        let wanted: Vec<_> = segments(tail).filter(|it| !matches!(*it, "." | "..")).map(CompactString::from).collect();
        let name = wanted.last().cloned().unwrap_or_default();
        let by_name = self.by_name.get_or_init(|| self.index());
        let extended = by_name.get(&name).into_iter().flatten();
        let written = by_name.get(stem(&name)).filter(|_| stem(&name) != name).into_iter().flatten();
        // What is written as `a.js` may be compiled from any script.
        let written = written.filter(move |file| file.ends_with(&*name) || is_script(file) && name.ends_with("js"));
        extended.chain(written).filter(move |file| {
            let lies_in = |folder: &str| {
                let mut own = segments(folder).rev();
                wanted.iter().rev().skip(1).all(|segment| own.next() == Some(segment))
            };
            lies_in(paths::parent(file)) || is_index(file) && lies_in(paths::parent(paths::parent(file)))
        })
    }

    fn index(&self) -> FxHashMap<CompactString, Vec<FilePath>> {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for file in &self.files {
            let name = paths::file_name(stem(file));
            let others = [is_index(file).then(|| paths::file_name(paths::parent(file))), name.strip_prefix('_')];
            for name in others.into_iter().flatten().chain([name]) {
                by_name.entry(name.into()).or_default().push(file.clone());
            }
        }
        by_name
    }
}

/// A path without its extension.
pub fn stem(path: &str) -> &str {
    paths::split_extension(path).0
}

pub fn is_script(path: &str) -> bool {
    SCRIPT_EXTENSIONS.contains(&paths::split_extension(path).1)
}

pub fn is_index(path: &str) -> bool {
    paths::file_name(stem(path)) == "index"
}
