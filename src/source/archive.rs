//! The zip files in which Yarn keeps packages. A path such as `a.zip/node_modules/a/index.js` leads into one.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::is_separator;
use std::sync::{Arc, LazyLock, Mutex, PoisonError, Weak};

use rustc_hash::FxHashMap;

use super::Kind;
use super::read::{MAX_BYTES, open};
use crate::model::{FilePath, paths};

/// All that Yarn puts at the top of an archive.
const TOP_FOLDER: &str = "node_modules";
const END_MARK: &[u8] = b"PK\x05\x06";
const MEMBER_MARK: &[u8] = b"PK\x01\x02";
/// The record at the end, and the longest comment that may follow it.
const MAX_END_BYTES: u64 = 22 + 0xffff;

/// Files are read with no view of the disk at hand, so this is how they share the indexes that the views hold.
static IN_USE: LazyLock<Mutex<FxHashMap<FilePath, Weak<Archive>>>> = LazyLock::new(Mutex::default);

/// The index of one zip file. Its keys have forward slashes.
pub(super) struct Archive {
    path: FilePath,
    members: FxHashMap<String, Member>,
    folders: FxHashMap<String, Vec<(String, Kind)>>,
}

struct Member {
    method: u64,
    packed_size: u64,
    offset: u64,
}

impl Archive {
    pub fn open(path: &FilePath) -> io::Result<Arc<Self>> {
        let mut file = open(path)?;
        let size = file.metadata()?.len();
        let tail = read_at(&mut file, size.saturating_sub(MAX_END_BYTES), size.min(MAX_END_BYTES))?;
        let end = &tail[memchr::memmem::rfind(&tail, END_MARK).ok_or_else(damaged)?..];
        let directory = read_at(&mut file, number(end, 16, 4)?, number(end, 12, 4)?)?;
        let mut archive = Self { path: path.clone(), members: FxHashMap::default(), folders: FxHashMap::default() };
        let mut rest = &directory[..];
        while rest.starts_with(MEMBER_MARK) {
            let name_end = 46 + number(rest, 28, 2)? as usize;
            let name = String::from_utf8_lossy(rest.get(46..name_end).ok_or_else(damaged)?);
            let (method, packed_size, offset) = (number(rest, 10, 2)?, number(rest, 20, 4)?, number(rest, 42, 4)?);
            archive.add(&name, Member { method, packed_size, offset });
            rest = rest.get(name_end + (number(rest, 30, 2)? + number(rest, 32, 2)?) as usize..).unwrap_or_default();
        }
        let archive = Arc::new(archive);
        let mut in_use = IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
        if in_use.len() == in_use.capacity() {
            in_use.retain(|_, archive| archive.strong_count() > 0);
        }
        in_use.insert(path.clone(), Arc::downgrade(&archive));
        Ok(archive)
    }

    fn add(&mut self, name: &str, member: Member) {
        let is_fit = paths::below(TOP_FOLDER, name).is_some() && !name.ends_with('/') && name.len() < paths::MAX_BYTES;
        if !is_fit || self.members.insert(name.to_owned(), member).is_some() {
            return;
        }
        let (mut path, mut kind) = (name, Kind::File);
        loop {
            let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
            let entries = self.folders.entry(folder.to_owned()).or_default();
            entries.push((name.to_owned(), kind));
            if entries.len() > 1 || folder.is_empty() {
                return;
            }
            (path, kind) = (folder, Kind::Folder);
        }
    }

    /// What the folder with this absolute path holds.
    pub fn entries(&self, folder: &str) -> &[(String, Kind)] {
        self.key(folder).and_then(|key| self.folders.get(&key)).map_or(&[], Vec::as_slice)
    }

    fn key(&self, path: &str) -> Option<String> {
        Some(paths::below(&self.path, path)?.replace(is_separator, "/"))
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let member = self.key(path).and_then(|key| self.members.get(&key)).ok_or(io::ErrorKind::NotFound)?;
        let mut file = open(&self.path)?;
        let header = read_at(&mut file, member.offset, 30)?;
        let start = member.offset + 30 + number(&header, 26, 2)? + number(&header, 28, 2)?;
        let packed = read_at(&mut file, start, member.packed_size)?;
        match member.method {
            0 => Ok(packed),
            8 => miniz_oxide::inflate::decompress_to_vec_with_limit(&packed, MAX_BYTES as usize).map_err(|_| damaged()),
            _ => Err(io::Error::other("its archive is compressed in an unknown way")),
        }
    }
}

/// The bytes of a file in an archive; nothing if the path does not lead into one.
pub(super) fn read(path: &str) -> Option<io::Result<Vec<u8>>> {
    let leads_inside =
        |&end: &usize| path[end..].strip_prefix(is_separator).is_some_and(|it| it.starts_with(TOP_FOLDER));
    let zip = &path[..path.rmatch_indices(".zip").map(|(at, extension)| at + extension.len()).find(leads_inside)?];
    let known = IN_USE.lock().unwrap_or_else(PoisonError::into_inner).get(zip).and_then(Weak::upgrade);
    Some(known.map_or_else(|| Archive::open(&zip.into()), Ok).and_then(|archive| archive.read(path)))
}

fn read_at(file: &mut File, offset: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length.min(MAX_BYTES) as usize)?;
    file.seek(SeekFrom::Start(offset))?;
    file.take(length.min(MAX_BYTES)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == length { Ok(bytes) } else { Err(damaged()) }
}

fn number(record: &[u8], at: usize, width: usize) -> io::Result<u64> {
    let bytes = record.get(at..at + width).ok_or_else(damaged)?;
    Ok(bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

fn damaged() -> io::Error {
    io::Error::other("its archive is damaged or too large")
}
