//! Answers look-ups in a busy folder from one listing of it, in place of a system call for each.

use std::fs::{self, FileType};
use std::io;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::FilePath;

/// A folder is listed once it has had this many look-ups, and one more for each [`BYTES_PER_LOOK_UP`] of its own size.
const FREE_LOOK_UPS: u32 = 4;
/// Listing this much of a folder, a few dozen names, costs what a few look-ups do.
const BYTES_PER_LOOK_UP: u64 = 1024;

/// A name in a folder, and its type. Links are not followed.
pub type Entry = (CompactString, FileType);

/// By lower-case name: each entry's own name and type, or nothing if several differ only in letter case.
type Listing = FxHashMap<CompactString, Option<Entry>>;

#[derive(Default)]
struct Folder {
    look_ups: AtomicU32,
    threshold: OnceLock<u32>,
    listing: OnceLock<Option<Listing>>,
}

/// The folders in which anything has been looked up.
#[derive(Default)]
pub(super) struct Listings(DashMap<FilePath, Arc<Folder>, FxBuildHasher>);

/// What a listing says of a name.
pub(super) enum Listed {
    As(FileType),
    Absent,
    /// The folder has not been listed, or only the disk knows how it compares such names.
    Unknown,
}

impl Listings {
    pub fn look_up(&self, folder: &str, name: &str) -> Listed {
        let known = self.folder(folder);
        let count = known.look_ups.fetch_add(1, Relaxed);
        let threshold = || fs::metadata(folder).map_or(0, |it| (it.len() / BYTES_PER_LOOK_UP) as u32) + FREE_LOOK_UPS;
        let is_quiet = || count < FREE_LOOK_UPS || count < *known.threshold.get_or_init(threshold);
        if known.listing.get().is_none() && is_quiet() || !is_plain(name) {
            return Listed::Unknown;
        }
        let Some(listing) = known.listing.get_or_init(|| Some(index(&read_folder(folder).ok()?))) else {
            return Listed::Unknown;
        };
        match listing.get(&CompactString::from_str_to_lowercase(name)) {
            None => Listed::Absent,
            Some(Some((own_name, file_type))) if own_name == name => Listed::As(*file_type),
            Some(_) => Listed::Unknown,
        }
    }

    /// Lists a folder, and keeps that for later look-ups in it.
    pub fn entries(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let entries = read_folder(folder)?;
        self.folder(folder).listing.get_or_init(|| Some(index(&entries)));
        Ok(entries)
    }

    fn folder(&self, folder: &str) -> Arc<Folder> {
        let known = self.0.get(folder).map(|known| known.clone());
        known.unwrap_or_else(|| self.0.entry(folder.into()).or_default().clone())
    }

    /// Drops the listings, which may no longer be true.
    pub fn forget(&self) {
        self.0.clear();
    }
}

/// Some disks take other names for the same: in another normal form, cut short with `~`, or with a dot at the end.
fn is_plain(name: &str) -> bool {
    name.is_ascii() && !name.contains('~') && !name.is_empty() && !name.ends_with(['.', ' '])
}

fn read_folder(folder: &str) -> io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if let (Ok(name), Ok(file_type)) = (entry.file_name().into_string(), entry.file_type()) {
            entries.push((name.into(), file_type));
        }
    }
    Ok(entries)
}

fn index(entries: &[Entry]) -> Listing {
    let mut listing = Listing::with_capacity_and_hasher(entries.len(), FxBuildHasher);
    for entry in entries {
        let slot = listing.entry(CompactString::from_str_to_lowercase(&entry.0));
        slot.and_modify(|twin| *twin = None).or_insert_with(|| Some(entry.clone()));
    }
    listing
}
