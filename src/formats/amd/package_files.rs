//! Lists the files of a Dojo package, which has thousands, on every core.

use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;

use crate::model::{Error, paths};
use crate::source::{Disk, Entry, Kind};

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
pub fn package_files(disk: &Disk, folder: &str, suffix: &str, others: &[String]) -> Result<Listing, Error> {
    Search { disk, suffix }.list(folder, "", others)
}

struct Search<'a> {
    disk: &'a Disk,
    suffix: &'a str,
}

impl Search<'_> {
    fn list(&self, folder: &str, prefix: &str, closed: &[String]) -> Result<Listing, Error> {
        let unreadable = |cause| Error::new("unreadable", format!("Cannot list {folder}: {cause}"));
        let mut entries = self.disk.entries(folder).map_err(unreadable)?;
        entries.retain(|(name, kind)| {
            let is_hidden = name.starts_with('.') || name.ends_with('~') || name == "node_modules";
            !is_hidden && (!kind.is_file() || name.ends_with(self.suffix))
        });
        let expand = |(name, kind): &Entry| {
            let (path, relative) = (paths::join(folder, name), format!("{prefix}{name}"));
            match kind {
                _ if kind.is_file() => Ok(Listing { files: vec![relative], links: Vec::new() }),
                _ if kind.is_dir() && !closed.contains(&path) => self.list(&path, &(relative + "/"), closed),
                _ if kind.is_symlink() => self.follow(&path, relative, closed),
                _ => Ok(Listing::default()),
            }
        };
        let parts: Vec<_> = entries.par_iter().map(expand).collect();
        parts.into_iter().try_fold(Listing::default(), |all, part| Ok(all.and(part?)))
    }

    /// A link may lead back above itself, so no folder is entered through one twice on any way down.
    fn follow(&self, link: &str, relative: String, closed: &[String]) -> Result<Listing, Error> {
        let behind = match self.disk.find(link).map(|(real, kind)| (real.to_string(), kind)) {
            Some((real, Kind::Folder)) if !closed.contains(&real) && !Path::new(link).starts_with(&real) => {
                self.list(&real, &format!("{relative}/"), &[closed, std::slice::from_ref(&real)].concat())?
            }
            Some((_, Kind::File)) if relative.ends_with(self.suffix) => {
                Listing { files: vec![relative.clone()], links: Vec::new() }
            }
            _ => return Ok(Listing::default()),
        };
        Ok(Listing { files: Vec::new(), links: vec![relative] }.and(behind))
    }
}
