//! What is known of one folder. A busy one is listed once, in place of a system call for each name.

use std::fs::{self, FileType};
use std::hash::{BuildHasher, Hasher};
use std::io;
use std::path::{MAIN_SEPARATOR_STR, is_separator};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use compact_str::CompactString;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};

use super::archive::Archive;
use super::interest::Question;
use crate::model::{FilePath, paths};

/// A folder is listed once it has had this many look-ups, and one more for each [`BYTES_PER_LOOK_UP`] of its own size.
const FREE_LOOK_UPS: u32 = 2;
/// Listing this much of a folder, a few dozen names, costs what a few look-ups do.
const BYTES_PER_LOOK_UP: u64 = 2048;

/// A name in a folder, and its type. Links are not followed.
pub type Entry = (CompactString, FileType);

/// The real path of what a name leads to, and its kind.
pub(super) type Found = Option<(FilePath, Kind)>;

/// Counts how often the disk may have changed. A listing holds only in the round in which it was made.
pub(super) type Round = u32;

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

impl From<FileType> for Kind {
    fn from(file_type: FileType) -> Self {
        match (file_type.is_file(), file_type.is_dir()) {
            (true, _) => Self::File,
            (_, true) => Self::Folder,
            _ => Self::Special,
        }
    }
}

/// A folder that has been looked into.
pub struct Folder {
    /// Its real path.
    pub path: FilePath,
    /// The archive that it is part of.
    pub(super) archive: Option<Arc<Archive>>,
    /// Its names by their lower-case stems, once a missing file has needed explaining.
    pub(super) by_stem: Mutex<Option<FxHashMap<String, Vec<String>>>>,
    seed: usize,
    look_ups: AtomicU32,
    threshold: OnceLock<u32>,
    names: RwLock<Names>,
}

#[derive(Default)]
struct Names {
    slots: HashTable<Slot>,
    listed_in: Option<Round>,
    /// The questions that the listing says yes to.
    stems: OnceLock<FxHashSet<Question>>,
}

struct Slot {
    name: CompactString,
    /// What the listing says, unless it is a link.
    listed_as: Option<Kind>,
    /// Once given, an answer stays until a change to it is reported.
    answer: OnceLock<Found>,
    /// Whether an older listing lacked the name, so that someone may have had another answer.
    is_late: bool,
}

impl Folder {
    pub(super) fn new(path: FilePath, archive: Option<Arc<Archive>>) -> Self {
        let (by_stem, look_ups, threshold, names) = Default::default();
        Self { seed: FxBuildHasher.hash_one(&path) as usize, path, archive, by_stem, look_ups, threshold, names }
    }

    /// Names that differ only in letter case have one hash, since they may be one file.
    pub(super) fn hash(&self, name: &str) -> u64 {
        const LOWER_CASE: u64 = u64::from_ne_bytes([0x20; 8]);
        let mut hasher = FxHasher::with_seed(self.seed);
        let (words, rest) = name.as_bytes().as_chunks();
        words.iter().for_each(|word| hasher.write_u64(u64::from_le_bytes(*word) | LOWER_CASE));
        let last = match name.as_bytes().last_chunk() {
            Some(word) => u64::from_le_bytes(*word),
            None => rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        hasher.write_u64(last | LOWER_CASE);
        hasher.finish()
    }

    /// Whether any name is `stem` with more extensions.
    pub(super) fn stem_question(&self, stem: &str) -> Question {
        !self.hash(stem) as Question
    }

    /// Those that a name answers.
    pub(super) fn stem_questions(&self, name: &str) -> impl Iterator<Item = Question> {
        memchr::memchr_iter(b'.', name.as_bytes()).map(|dot| self.stem_question(&name[..dot]))
    }

    pub(super) fn may_extend(&self, stem: &str, round: Round) -> bool {
        let names = self.read();
        let stems = || {
            let present = names.slots.iter().filter(|slot| !matches!(slot.answer.get(), Some(None)));
            present.flat_map(|slot| self.stem_questions(&slot.name)).collect()
        };
        names.listed_in != Some(round)
            || !is_plain(stem)
            || names.stems.get_or_init(stems).contains(&self.stem_question(stem))
    }

    /// The path of a name in it.
    pub fn path_of(&self, name: &str) -> FilePath {
        let separator = if self.path.ends_with(is_separator) { "" } else { MAIN_SEPARATOR_STR };
        paths::concat([&self.path, separator, name]).into()
    }

    /// The answer for a name, if the disk need not be asked.
    pub(super) fn recall(&self, name: &str, hash: u64, round: Round) -> Option<Found> {
        let names = self.read();
        let is_listed = names.listed_in == Some(round) || self.archive.is_some();
        let mut has_twin = false;
        let slot = names.slots.find(hash, |slot| {
            let is_same = slot.name == name;
            has_twin |= !is_same && slot.name.eq_ignore_ascii_case(name);
            is_same
        });
        match slot {
            Some(slot) if let Some(answer) = slot.answer.get() => Some(answer.clone()),
            Some(Slot { listed_as: Some(kind), answer, .. }) if is_listed => {
                Some(answer.get_or_init(|| Some((self.path_of(name), *kind))).clone())
            }
            None if is_listed && !has_twin && is_plain(name) => Some(None),
            _ => None,
        }
    }

    /// The one answer that everyone has had for a name.
    pub(super) fn agreed(&self, name: &str) -> Option<Found> {
        let names = self.read();
        names.slots.find(self.hash(name), |slot| slot.name == name && !slot.is_late)?.answer.get().cloned()
    }

    /// Keeps what the disk said of a name, unless another thread was quicker.
    pub(super) fn keep(&self, name: &str, found: Found, round: Round) -> Found {
        let mut names = self.write();
        let is_late = found.is_some() && names.listed_in.is_some_and(|listed| listed != round);
        self.slot(&mut names, name, is_late).answer.get_or_init(|| found).clone()
    }

    /// Puts a new answer in the place of those for the name, in any letter case.
    pub(super) fn revise(&self, name: &str, found: Found) {
        *self.by_stem.lock().unwrap_or_else(PoisonError::into_inner) = None;
        let mut names = self.write();
        while let Ok(old) = names.slots.find_entry(self.hash(name), |slot| slot.name.eq_ignore_ascii_case(name)) {
            old.remove();
        }
        self.slot(&mut names, name, false).answer = found.into();
    }

    /// Counts a look-up that must ask the disk. It is true just once, when a listing would be the cheaper way.
    pub(super) fn becomes_busy(&self) -> bool {
        let count = self.look_ups.fetch_add(1, Relaxed);
        let threshold = || fs::metadata(&*self.path).map_or(0, |it| it.len() / BYTES_PER_LOOK_UP) as u32;
        count >= FREE_LOOK_UPS
            && count - FREE_LOOK_UPS == *self.threshold.get_or_init(threshold)
            && self.read().listed_in.is_none()
    }

    /// Lists the folder, and keeps that for later look-ups if it is the first listing.
    pub(super) fn list(&self, round: Round) -> io::Result<Vec<Entry>> {
        let entries = read_folder(&self.path)?;
        let kind = |file_type: &FileType| (!file_type.is_symlink()).then(|| Kind::from(*file_type));
        self.fill(entries.iter().map(|(name, file_type)| (name.as_str(), kind(file_type))), round);
        Ok(entries)
    }

    pub(super) fn fill<'a>(&self, entries: impl Iterator<Item = (&'a str, Option<Kind>)>, round: Round) {
        let mut names = self.write();
        if names.listed_in.is_none() {
            names.listed_in = Some(round);
            names.slots.reserve(entries.size_hint().0, |slot| self.hash(&slot.name));
            entries.for_each(|(name, kind)| self.slot(&mut names, name, false).listed_as = kind);
        }
    }

    fn slot<'a>(&self, names: &'a mut Names, name: &str, is_late: bool) -> &'a mut Slot {
        let entry = names.slots.entry(self.hash(name), |slot| slot.name == name, |slot| self.hash(&slot.name));
        entry
            .or_insert_with(|| Slot { name: name.into(), listed_as: None, answer: OnceLock::new(), is_late })
            .into_mut()
    }

    fn read(&self) -> RwLockReadGuard<'_, Names> {
        self.names.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Names> {
        self.names.write().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Some disks take other names for the same: in another normal form, cut short with `~`, or with a dot at the end.
fn is_plain(name: &str) -> bool {
    let is_odd = |byte: u8| byte >= b'~';
    !name.bytes().any(is_odd) && !matches!(name.as_bytes().last(), None | Some(b'.' | b' '))
}

pub(super) fn read_folder(folder: &str) -> io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if let (Some(name), Ok(file_type)) = (entry.file_name().to_str(), entry.file_type()) {
            entries.push((name.into(), file_type));
        }
    }
    Ok(entries)
}
