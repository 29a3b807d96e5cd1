//! Lists the files of a Dojo package, which has thousands, on every core.

use std::fs::{self, FileType};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use crate::diagnostic::Error;

/// Sorted paths, relative to the package and with forward slashes.
#[derive(Default, Serialize)]
pub struct Listing {
    files: Vec<String>,
    /// The links that were followed. What is behind one has an id that its real path does not show.
    links: Vec<String>,
}

impl Listing {
    fn and(mut self, more: Self) -> Self {
        self.files.extend(more.files);
        self.links.extend(more.links);
        self
    }
}

/// The files below `folder` whose names end with `suffix`.
/// Dot names, backups, installed packages and the folders of `others` are left out.
pub fn package_files(folder: &Path, suffix: &str, others: &[PathBuf]) -> Result<Listing, Error> {
    list(folder, "", suffix, others)
}

fn list(folder: &Path, prefix: &str, suffix: &str, closed: &[PathBuf]) -> Result<Listing, Error> {
    let unreadable = |cause| Error::new("unreadable", format!("Cannot list {}: {cause}", folder.display()));
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder).map_err(unreadable)?.flatten() {
        let (Ok(name), Ok(kind)) = (entry.file_name().into_string(), entry.file_type()) else { continue };
        let is_hidden = name.starts_with('.') || name.ends_with('~') || name == "node_modules";
        if !is_hidden && (!kind.is_file() || name.ends_with(suffix)) {
            entries.push((name, kind));
        }
    }
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let expand = |(name, kind): &(String, FileType)| {
        let (path, relative) = (folder.join(name), format!("{prefix}{name}"));
        match kind {
            _ if kind.is_file() => Ok(Listing { files: vec![relative], links: Vec::new() }),
            _ if kind.is_dir() && !closed.contains(&path) => list(&path, &(relative + "/"), suffix, closed),
            _ if kind.is_symlink() => follow(&path, relative, suffix, closed),
            _ => Ok(Listing::default()),
        }
    };
    let parts: Vec<_> = entries.par_iter().map(expand).collect();
    parts.into_iter().try_fold(Listing::default(), |all, part| Ok(all.and(part?)))
}

/// A link may lead back above itself, so no folder is entered through one twice on any way down.
fn follow(link: &Path, relative: String, suffix: &str, closed: &[PathBuf]) -> Result<Listing, Error> {
    let behind = match dunce::canonicalize(link) {
        Ok(real) if real.is_dir() && !closed.contains(&real) && !link.starts_with(&real) => {
            list(&real, &format!("{relative}/"), suffix, &[closed, std::slice::from_ref(&real)].concat())?
        }
        Ok(real) if real.is_file() && relative.ends_with(suffix) => {
            Listing { files: vec![relative.clone()], links: Vec::new() }
        }
        _ => return Ok(Listing::default()),
    };
    Ok(Listing { files: Vec::new(), links: vec![relative] }.and(behind))
}
