//! Which files a config's `files`, `include` and `exclude` choose, in TypeScript's own dialect of patterns.

use std::path::is_separator;

use crate::model::{FilePath, paths};
use crate::source::Disk;

/// No wildcard in `include` matches these.
const PACKAGE_FOLDERS: [&str; 3] = ["node_modules", "bower_components", "jspm_packages"];

/// An absolute pattern, as the folder that it starts in and the segments below that.
pub(super) struct Pattern {
    pub base: String,
    segments: Vec<String>,
    excludes: bool,
}

impl Pattern {
    pub fn including(pattern: &str) -> Self {
        let names_folder = !paths::file_name(pattern).contains(['.', '*', '?']);
        Self::new(pattern, if names_folder { &["**", "*"] } else { &[] }, false)
    }

    pub fn excluding(pattern: &str) -> Self {
        Self::new(pattern, &["**"], true)
    }

    fn new(pattern: &str, more: &[&str], excludes: bool) -> Self {
        let (base, rest) = match pattern.find(['*', '?']) {
            Some(at) => {
                (paths::parent(&pattern[..=at]), pattern[..at].rfind(is_separator).map_or("", |it| &pattern[it..]))
            }
            None => (pattern, ""),
        };
        let segments = rest.split(is_separator).filter(|segment| !segment.is_empty()).chain(more.iter().copied());
        Self { base: base.to_owned(), segments: segments.map(str::to_owned).collect(), excludes }
    }

    pub fn matches(&self, file: &str) -> bool {
        let Some(inside) = paths::below(&self.base, file) else { return false };
        if !self.excludes && self.segments == ["**", "*"] {
            return !inside.is_empty() && inside.split(is_separator).all(is_wild);
        }
        let names: Vec<_> = inside.split(is_separator).filter(|name| !name.is_empty()).collect();
        // `reached[n]`: whether the segments so far can match the first n names.
        let mut reached = vec![false; names.len() + 1];
        reached[0] = true;
        for segment in &self.segments {
            if segment == "**" {
                for (at, name) in names.iter().enumerate() {
                    reached[at + 1] |= reached[at] && self.fits("*", name);
                }
            } else {
                for (at, name) in names.iter().enumerate().rev() {
                    reached[at + 1] = reached[at] && self.fits(segment, name);
                }
                reached[0] = false;
            }
        }
        reached[names.len()] && (self.excludes || self.segments.last().is_none_or(|last| last != "**"))
    }

    fn fits(&self, segment: &str, name: &str) -> bool {
        if !segment.contains(['*', '?']) {
            return segment == name;
        }
        let is_hidden = name.starts_with('.') && segment.starts_with(['*', '?']) || PACKAGE_FOLDERS.contains(&name);
        let is_minified = name.ends_with(".min.js") && !segment.contains(".min.");
        (self.excludes || !is_hidden && !is_minified) && wildcards_match(segment, name)
    }

    /// The files on disk that it may match.
    pub fn candidates(&self, disk: &Disk) -> Vec<FilePath> {
        if self.segments.is_empty() {
            return disk.file(&self.base).into_iter().collect();
        }
        let depth = (!self.segments.iter().any(|segment| segment == "**")).then_some(self.segments.len());
        let spelt = self.segments.clone();
        let enter = move |name: &str| {
            let is_spelt = |segment: &String| segment == name || segment.starts_with('.') && name.starts_with('.');
            !name.starts_with('.') && !PACKAGE_FOLDERS.contains(&name) || spelt.iter().any(is_spelt)
        };
        let found = disk.files_under(&self.base, depth, false, enter);
        found.iter().map(|inside| paths::join(&self.base, inside).into()).collect()
    }
}

/// Whether `*` in `include` matches a name.
fn is_wild(name: &str) -> bool {
    !name.starts_with('.') && !PACKAGE_FOLDERS.contains(&name) && !name.ends_with(".min.js")
}

/// Only `*` and `?` are special. Going back no further than the last `*` keeps the time quadratic.
fn wildcards_match(pattern: &str, name: &str) -> bool {
    if pattern == "*" {
        return true;
    }
    let (mut wanted, mut given) = (pattern.chars(), name.chars());
    let mut retry = None;
    loop {
        let next = wanted.next();
        if next == Some('*') {
            retry = Some((wanted.clone(), given.clone()));
            continue;
        }
        match (next, given.next()) {
            (None, None) => return true,
            (Some(next), Some(letter)) if next == '?' || next == letter => {}
            _ => {
                let Some((after_star, rest)) = &mut retry else { return false };
                if rest.next().is_none() {
                    return false;
                }
                (wanted, given) = (after_star.clone(), rest.clone());
            }
        }
    }
}
