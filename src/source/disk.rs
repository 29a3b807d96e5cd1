//! Look-ups on the file system, remembered so that a live trace knows what can change its graph.

use std::fs;
use std::path::{Path, PathBuf, is_separator};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use compact_str::CompactString;
use dashmap::{DashMap, DashSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::de::DeserializeOwned;

use super::listings::{Entry, Listed, Listings};
use super::{parse_json, read_text};
use crate::model::{Diagnostic, FilePath, paths};

const MAY_IGNORE_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// What a path leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A regular file.
    File,
    /// A folder.
    Folder,
    /// A pipe, a socket or a device.
    Special,
}

/// One trace's view of the disk. Clones share it. Every path given to it is absolute, as [`paths::join`] makes them.
#[derive(Clone, Default)]
pub struct Disk(Arc<Seen>);

#[derive(Default)]
struct Seen {
    found: DashMap<FilePath, Option<(FilePath, Kind)>, FxBuildHasher>,
    settings: DashSet<FilePath, FxBuildHasher>,
    folders: DashSet<FilePath, FxBuildHasher>,
    /// The folders that were listed, so that any new name in them may matter.
    listed: DashSet<FilePath, FxBuildHasher>,
    /// Whether a link led nowhere, so that any new file may be its target.
    has_broken_link: AtomicBool,
    by_stem: DashMap<FilePath, FxHashMap<String, Vec<String>>, FxBuildHasher>,
    listings: Listings,
    pretended: Vec<FilePath>,
}

impl Disk {
    /// A view in which deleted files, given by their real paths, can still be found.
    pub fn pretending(files: Vec<FilePath>) -> Self {
        let found = DashMap::default();
        for file in &files {
            for folder in Path::new(&**file).ancestors().skip(1).map(paths::file_path) {
                found.insert(folder.clone(), Some((folder, Kind::Folder)));
            }
            found.insert(file.clone(), Some((file.clone(), Kind::File)));
        }
        Self(Arc::new(Seen { found, pretended: files, ..Seen::default() }))
    }

    /// The real path of whatever is at `path`, and its kind.
    pub fn find(&self, path: &str) -> Option<(FilePath, Kind)> {
        if let Some(known) = self.0.found.get(path) {
            return known.clone();
        }
        let path = FilePath::from(path);
        let found = self.look_up(&path);
        self.0.found.insert(path, found.clone());
        found
    }

    /// The real path of the regular file at `path`.
    pub fn file(&self, path: &str) -> Option<FilePath> {
        self.find(path).and_then(|(real, kind)| (kind == Kind::File).then_some(real))
    }

    /// The real path of the folder at `path`.
    pub fn folder(&self, path: &str) -> Option<FilePath> {
        self.find(path).and_then(|(real, kind)| (kind == Kind::Folder).then_some(real))
    }

    /// The first file called `name` in `folder` or above it.
    pub fn nearest(&self, folder: &Path, name: &str) -> Option<FilePath> {
        folder.ancestors().find_map(|folder| self.file(&paths::join(folder, name)))
    }

    /// The real path that a file made at `path` would have.
    pub fn would_be_real(&self, path: &str) -> String {
        let mut above = Path::new(path).ancestors();
        let real = above.find_map(|above| Some((self.find(above.to_str()?)?.0, paths::relative(above, path))));
        real.map_or_else(|| path.to_owned(), |(real, rest)| paths::join(&*real, &rest))
    }

    fn look_up(&self, path: &FilePath) -> Option<(FilePath, Kind)> {
        let folder = paths::parent(path);
        self.note_folder(folder);
        let name = paths::file_name(path);
        let (file_type, is_spelt_right) = match self.0.listings.look_up(folder, name) {
            Listed::As(file_type) => (file_type, true),
            Listed::Absent => return None,
            Listed::Unknown => (fs::symlink_metadata(&**path).ok()?.file_type(), !MAY_IGNORE_CASE),
        };
        if file_type.is_symlink() || !is_spelt_right || folder == &**path {
            let real =
                dunce::canonicalize(&**path).inspect_err(|_| self.0.has_broken_link.store(true, Relaxed)).ok()?;
            return Some((paths::file_path(&real), kind_of(fs::metadata(&real).ok()?.file_type())));
        }
        // With no link in the way, the real path follows from the folder's.
        let real_folder = self.folder(folder)?;
        let real = if &*real_folder == folder { path.clone() } else { paths::join(&*real_folder, name).into() };
        Some((real, kind_of(file_type)))
    }

    /// Makes look-ups of new paths ask the disk as it is now. What has been found stays as it was.
    pub fn refresh(&self) {
        self.0.listings.forget();
    }

    /// The names in a folder, sorted; none if it cannot be listed.
    pub fn list(&self, folder: &str) -> Vec<String> {
        self.note_listing(folder, false);
        self.entries(folder).into_iter().flatten().map(|(name, _)| name.into()).collect()
    }

    /// What a folder holds, sorted. Look-ups in it are then free. A live trace does not watch it for new names.
    pub fn entries(&self, folder: &str) -> std::io::Result<Vec<Entry>> {
        let mut entries = self.0.listings.entries(folder)?;
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Ok(entries)
    }

    /// The names in a folder that are `stem` but for letter case and an extension.
    pub fn names_like(&self, folder: &str, stem: &str) -> Vec<String> {
        let index = self.0.by_stem.entry(folder.into()).or_insert_with(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for name in self.list(folder) {
                index.entry(paths::split_extension(&name).0.to_lowercase()).or_default().push(name);
            }
            index
        });
        index.get(&stem.to_lowercase()).cloned().unwrap_or_default()
    }

    /// The files at most `depth` levels below `folder`, sorted, as paths relative to it with forward slashes.
    /// Links are followed. `enter` is asked about the name of each file and folder.
    pub fn files_under(
        &self,
        folder: &str,
        depth: Option<usize>,
        gitignore: bool,
        enter: impl Fn(&str) -> bool + Send + Sync + 'static,
    ) -> Vec<String> {
        self.note_listing(folder, false);
        for above in Path::new(folder).ancestors().filter(|_| gitignore) {
            self.note_gitignore(above);
        }
        let mut walker = ignore::WalkBuilder::new(folder);
        walker.standard_filters(false).git_ignore(gitignore).parents(gitignore).follow_links(true).max_depth(depth);
        // In a repository, ignore files above its root do not count; outside one, there is no root to stop at.
        walker.require_git(gitignore && Path::new(folder).ancestors().any(|above| above.join(".git").exists()));
        walker.filter_entry(move |entry| entry.file_name().to_str().is_some_and(&enter));
        let pretended = self.0.pretended.iter().filter(|file| Path::new(&***file).starts_with(folder));
        let mut files: Vec<_> = pretended.map(|file| paths::relative(folder, &**file)).collect();
        for entry in walker.build().flatten() {
            match entry.file_type().map(kind_of) {
                Some(Kind::File) => files.push(paths::relative(folder, entry.path())),
                Some(Kind::Folder) => self.note_listing(&entry.path().to_string_lossy(), gitignore),
                _ => {}
            }
        }
        files.sort_unstable();
        files
    }

    /// Reads a file whose text bears on the analysis of other files. A change to it starts a live trace afresh.
    pub fn read_setting(&self, path: &FilePath) -> Result<String, Diagnostic> {
        self.0.settings.insert(path.clone());
        read_text(path)
    }

    /// Reads a setting file as JSON with comments.
    pub fn read_json<T: DeserializeOwned>(&self, path: &FilePath) -> Result<T, Diagnostic> {
        parse_json(path, &self.read_setting(path)?)
    }

    /// Whether a look-up has already found a file at this real path.
    pub fn has_found(&self, path: &str) -> bool {
        self.0.found.get(path).is_some_and(|found| matches!(&*found, Some((real, Kind::File)) if **real == *path))
    }

    /// Whether `path` was read as a setting.
    pub fn is_setting(&self, path: &str) -> bool {
        self.0.settings.contains(path)
    }

    /// The setting files read, and the folders searched, each sorted.
    pub fn inputs(&self) -> [Vec<FilePath>; 2] {
        [&self.0.settings, &self.0.folders].map(|set| {
            let mut paths: Vec<_> = set.iter().map(|path| path.clone()).collect();
            paths.sort_unstable();
            paths
        })
    }

    /// A test of whether anything that this view has shown could differ after a change at a path.
    pub fn concern(&self) -> impl Fn(&str) -> bool + use<> {
        let mut names = FxHashSet::default();
        for seen in &self.0.found {
            let paths = [seen.key()].into_iter().chain(seen.value().as_ref().map(|(real, _)| real));
            // Only names are compared, since links and letter case give one file many paths.
            names.extend(paths.flat_map(|path| path.split(is_separator)).map(CompactString::from_str_to_lowercase));
        }
        names.extend(self.0.settings.iter().map(|file| CompactString::from_str_to_lowercase(paths::file_name(&file))));
        let missing = self.0.found.iter().filter(|seen| seen.value().is_none());
        let missing: FxHashSet<_> = missing.map(|seen| paths::file_name(seen.key()).to_lowercase()).collect();
        let now = Self::default();
        let listed: FxHashSet<_> =
            self.0.listed.iter().map(|folder| PathBuf::from(now.would_be_real(&folder))).collect();
        let is_open_ended = self.0.has_broken_link.load(Relaxed);
        move |path| {
            let real = now.would_be_real(path);
            let place = paths::join(now.would_be_real(paths::parent(path)), paths::file_name(path));
            is_open_ended
                // A new file may have brought a folder with it.
                || path.to_lowercase().split(is_separator).any(|name| missing.contains(name))
                || names.contains(&*paths::file_name(path).to_lowercase())
                || [real, place].iter().any(|path| Path::new(path).ancestors().any(|above| listed.contains(above)))
        }
    }

    fn note_listing(&self, folder: &str, gitignore: bool) {
        self.note_folder(folder);
        self.0.listed.insert(folder.into());
        if gitignore {
            self.note_gitignore(Path::new(folder));
        }
    }

    fn note_gitignore(&self, folder: &Path) {
        if let Some(file) = self.file(&paths::join(folder, ".gitignore")) {
            self.0.settings.insert(file);
        }
    }

    fn note_folder(&self, folder: &str) {
        if !self.0.folders.contains(folder) {
            self.0.folders.insert(folder.into());
        }
    }
}

fn kind_of(file_type: fs::FileType) -> Kind {
    match (file_type.is_file(), file_type.is_dir()) {
        (true, _) => Kind::File,
        (_, true) => Kind::Folder,
        _ => Kind::Special,
    }
}
