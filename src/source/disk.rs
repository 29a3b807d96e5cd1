//! Look-ups on the file system, remembered so that a live trace knows what can change its graph.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, PoisonError};

use dashmap::{DashMap, DashSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::de::DeserializeOwned;

use super::archive::Archive;
use super::folder::{Entry, Folder, Found, Kind, Round, read_folder};
use super::interest::{ANYTHING, Asked, Interest, Question};
use super::{parse_json, read_text};
use crate::model::{Diagnostic, FilePath, paths};

const MAY_IGNORE_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// One trace's view of the disk. Clones share it. Every path given to it is absolute, as [`paths::join`] makes them.
#[derive(Clone, Default)]
pub struct Disk(pub(super) Arc<Seen>);

#[derive(Default)]
pub(super) struct Seen {
    /// By each path at which they were opened.
    pub folders: DashMap<FilePath, Arc<Folder>, FxBuildHasher>,
    pub interest: Interest,
    pub round: AtomicU32,
    settings: DashSet<FilePath, FxBuildHasher>,
    pretended: Vec<FilePath>,
}

impl Disk {
    /// A view in which deleted files, given by their real paths, can still be found.
    pub fn pretending(files: Vec<FilePath>) -> Self {
        let disk = Self(Arc::new(Seen { pretended: files, ..Seen::default() }));
        for file in &disk.0.pretended {
            for path in Path::new(&**file).ancestors().filter(|path| path.parent().is_some()).map(paths::file_path) {
                let kind = if path == *file { Kind::File } else { Kind::Folder };
                let folder = disk.enter(paths::parent(&path).into(), None);
                folder.revise(paths::file_name(&path), Some((path.clone(), kind)));
            }
        }
        disk
    }

    /// Runs the analysis of one file. If a question that it asks gets a new answer, only that file is outdated.
    pub fn for_file<T>(&self, file: &FilePath, work: impl FnOnce() -> T) -> T {
        self.0.interest.for_file(file, work)
    }

    /// Runs work whose result is kept for other files. If a question that it asks gets a new answer, all are outdated.
    pub fn for_all<T>(&self, work: impl FnOnce() -> T) -> T {
        Interest::for_all(work)
    }

    /// Runs work whose result other files may use too, if they [`ask_again`](Self::ask_again) what it asked.
    pub fn for_some<T>(&self, work: impl FnOnce() -> T) -> (T, Asked) {
        let (result, questions) = Interest::gather(work);
        let asked = Asked { questions, round: self.round() };
        self.ask_again(&asked);
        (result, asked)
    }

    /// Takes on the questions of earlier work, and says whether their answers are sure to be the same.
    pub fn ask_again(&self, asked: &Asked) -> bool {
        asked.questions.iter().for_each(|&question| self.0.interest.note(question));
        asked.round == self.round()
    }

    /// The real path of whatever is at `path`, and its kind.
    pub fn find(&self, path: &str) -> Option<(FilePath, Kind)> {
        let (folder, name) = paths::split_name(path);
        if name.is_empty() {
            Some((self.open(folder)?.path.clone(), Kind::Folder))
        } else {
            self.find_in(&*self.open(folder)?, name)
        }
    }

    /// The folder at `path`, ready for look-ups of names.
    pub fn open(&self, path: &str) -> Option<Arc<Folder>> {
        if let Some(known) = self.0.folders.get(path) {
            return Some(known.clone());
        }
        let folder = match paths::split_name(path) {
            _ if path.len() > paths::MAX_BYTES => return None,
            (_, "") => self.enter(paths::file_path(dunce::canonicalize(path).ok()?), None),
            (above, name) => {
                let above = self.open(above)?;
                let folder = match self.find_in(&above, name)? {
                    (real, Kind::Folder) => self.enter(real, above.archive.clone()),
                    (real, Kind::File) if real.ends_with(".zip") => self.enter_archive(real)?,
                    _ => return None,
                };
                self.0.interest.note_for_all(above.hash(name) as Question);
                folder
            }
        };
        if *folder.path != *path {
            self.0.folders.insert(path.into(), folder.clone());
        }
        Some(folder)
    }

    fn enter(&self, real: FilePath, archive: Option<Arc<Archive>>) -> Arc<Folder> {
        let made = || {
            let folder = Folder::new(real.clone(), archive);
            if let Some(archive) = &folder.archive {
                folder.fill(archive.entries(&real).iter().map(|(name, kind)| (&**name, Some(*kind))), self.round());
            }
            Arc::new(folder)
        };
        self.0.folders.entry(real.clone()).or_insert_with(made).clone()
    }

    fn enter_archive(&self, zip: FilePath) -> Option<Arc<Folder>> {
        self.0.settings.insert(zip.clone());
        let archive = Archive::open(&zip).ok()?;
        Some(self.enter(zip, Some(archive)))
    }

    /// The real path of whatever has this name in a folder, and its kind.
    pub fn find_in(&self, folder: &Folder, name: &str) -> Option<(FilePath, Kind)> {
        let (hash, round) = (folder.hash(name), self.round());
        self.0.interest.note(hash as Question);
        let recall = || folder.recall(name, hash, round);
        let from_listing = || (folder.becomes_busy() && folder.list(round).is_ok()).then(recall)?;
        recall().or_else(from_listing).unwrap_or_else(|| self.look_up(folder, name))
    }

    /// Whether a folder may hold a name that is `stem` with more extensions. This saves trying them one by one.
    pub fn may_extend(&self, folder: &Folder, stem: &str) -> bool {
        self.0.interest.note(folder.stem_question(stem));
        folder.may_extend(stem, self.round())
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

    fn look_up(&self, folder: &Folder, name: &str) -> Found {
        let (path, keep) = (folder.path_of(name), |found| folder.keep(name, found, self.round()));
        match fs::symlink_metadata(&*path) {
            Ok(metadata) if metadata.is_symlink() || MAY_IGNORE_CASE => {}
            other => return keep(other.ok().map(|metadata| (path, metadata.file_type().into()))),
        }
        let real = dunce::canonicalize(&*path).ok();
        let found = keep(real.and_then(|it| Some((paths::file_path(&it), fs::metadata(it).ok()?.file_type().into()))));
        self.note_way(&path, &found);
        found
    }

    /// What a link leads to depends on each step of the way.
    pub(super) fn note_way(&self, path: &str, found: &Found) {
        let target = fs::read_link(path).ok();
        let is_lost = || fs::metadata(path).is_err_and(|error| error.kind() != std::io::ErrorKind::NotFound);
        if target.is_some() && found.is_none() && is_lost() {
            // A loop has no end to follow it to.
            return self.0.interest.note_for_all(ANYTHING);
        }
        let next = target.map(|it| paths::join(paths::parent(path), &dunce::simplified(&it).to_string_lossy()));
        for step in next.as_deref().into_iter().chain(found.as_ref().map(|(real, _)| &**real)) {
            if step != path {
                self.for_all(|| self.find(step));
            }
        }
    }

    fn round(&self) -> Round {
        self.0.round.load(Relaxed)
    }

    /// The names in a folder, sorted; none if it cannot be listed.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let Some(folder) = self.note_listing(folder, false) else { return Vec::new() };
        let mut names: Vec<String> = match &folder.archive {
            Some(archive) => archive.entries(&folder.path).iter().map(|(name, _)| name.clone()).collect(),
            None => folder.list(self.round()).into_iter().flatten().map(|(name, _)| name.into()).collect(),
        };
        names.sort_unstable();
        names
    }

    /// What a folder holds, sorted. Look-ups in it are then free. A live trace does not watch it for new names.
    pub fn entries(&self, folder: &str) -> std::io::Result<Vec<Entry>> {
        let mut entries = self.open(folder).map_or_else(|| read_folder(folder), |open| open.list(self.round()))?;
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Ok(entries)
    }

    /// The names in a folder that are `stem` but for letter case and an extension.
    pub fn names_like(&self, folder: &str, stem: &str) -> Vec<String> {
        let Some(folder) = self.note_listing(folder, false) else { return Vec::new() };
        let mut by_stem = folder.by_stem.lock().unwrap_or_else(PoisonError::into_inner);
        let index = by_stem.get_or_insert_with(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for name in self.list(&folder.path) {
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
            match entry.file_type().map(Kind::from) {
                Some(Kind::File) => files.push(paths::relative(folder, entry.path())),
                Some(Kind::Folder) => drop(self.note_listing(&entry.path().to_string_lossy(), gitignore)),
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

    /// Whether `path` was read as a setting.
    pub fn is_setting(&self, path: &str) -> bool {
        self.0.settings.contains(path)
    }

    /// The setting files read, and the folders searched, each sorted.
    pub fn inputs(&self) -> [Vec<FilePath>; 2] {
        let is_packed = |folder: &str| self.0.folders.get(folder).is_some_and(|it| it.archive.is_some());
        let settings = self.0.settings.iter().map(|file| file.clone()).filter(|file| !is_packed(paths::parent(file)));
        let folders = self.0.folders.iter().filter(|it| it.archive.is_none()).map(|it| it.key().clone());
        let mut inputs: [Vec<_>; 2] = [settings.collect(), folders.collect()];
        inputs.iter_mut().for_each(|paths| paths.sort_unstable());
        inputs
    }

    /// Notes that any new name in a folder may matter.
    fn note_listing(&self, folder: &str, gitignore: bool) -> Option<Arc<Folder>> {
        if gitignore {
            self.note_gitignore(Path::new(folder));
        }
        self.open(folder).inspect(|folder| self.0.interest.note(folder.hash("") as Question))
    }

    fn note_gitignore(&self, folder: &Path) {
        if let Some(file) = self.file(&paths::join(folder, ".gitignore")) {
            self.0.settings.insert(file);
        }
    }
}
