//! Reads a file's text, refusing what would block or exhaust the host.

use std::cell::{Cell, RefCell};
use std::fs::{File, OpenOptions};
use std::io::{self, Read};

use serde::de::DeserializeOwned;

use super::{archive, decode};
use crate::model::{Diagnostic, FilePath, Position};

pub(super) const MAX_BYTES: u64 = 64 << 20;
/// Most files end within this many bytes, and so take one system call to read.
const FIRST_READ_BYTES: usize = 64 << 10;
/// A file system that cuts a read short does so at a multiple of this.
const BLOCK_BYTES: usize = 512;
const MAX_SPARE_BYTES: usize = 2 << 20;

thread_local! {
    /// The memory of the last text. Fresh memory costs a page fault for every few kilobytes.
    static SPARE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
    static FIRST_READ: RefCell<Box<[u8]>> = RefCell::new(vec![0; FIRST_READ_BYTES].into());
}

/// Reads and decodes a regular file.
pub fn read_text(path: &FilePath) -> Result<String, Diagnostic> {
    read_into(path, Vec::new())
}

/// Like [`read_text`], for a text that will be handed to [`recycle`].
pub(super) fn read_briefly(path: &FilePath) -> Result<String, Diagnostic> {
    read_into(path, SPARE.take())
}

pub(super) fn recycle(mut text: String) {
    if text.capacity() <= MAX_SPARE_BYTES {
        text.clear();
        SPARE.set(text.into_bytes());
    }
}

pub(super) fn read_head(path: &FilePath, limit: usize) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut read = |file: File| size_of(&file).and_then(|_| file.take(limit as u64).read_to_end(&mut bytes));
    let head = match open(path) {
        Ok(file) => read(file).map(|_| bytes),
        Err(error) => archive::read(path).unwrap_or(Err(error)).map(|all| all[..limit.min(all.len())].to_vec()),
    };
    head.map_err(|error| unreadable(path, &error))
}

fn unreadable(path: &FilePath, error: &io::Error) -> Diagnostic {
    Diagnostic::error("unreadable", path, format!("Cannot read the file: {error}"))
}

/// Fails for all but a regular file.
fn size_of(file: &File) -> io::Result<u64> {
    match file.metadata()? {
        metadata if metadata.is_file() => Ok(metadata.len()),
        metadata if metadata.is_dir() => Err(io::Error::other("it is a folder")),
        _ => Err(io::Error::other("it is a pipe, a socket or a device")),
    }
}

fn read_into(path: &FilePath, mut bytes: Vec<u8>) -> Result<String, Diagnostic> {
    let unreadable = |error: io::Error| unreadable(path, &error);
    let mut file = match open(path) {
        Ok(file) => file,
        Err(error) => return archive::read(path).unwrap_or(Err(error)).map(decode).map_err(unreadable),
    };
    // If this fails, what follows finds out why.
    FIRST_READ.with_borrow_mut(|start| file.read(start).map(|length| bytes.extend_from_slice(&start[..length])).ok());
    if bytes.len().is_multiple_of(BLOCK_BYTES) {
        let size = size_of(&file).map_err(unreadable)?;
        check_size(path, size)?;
        let rest = size.saturating_sub(bytes.len() as u64);
        bytes.try_reserve_exact(rest as usize).map_err(|error| unreadable(error.into()))?;
        // `take` saves the system call that would only confirm the end of the file.
        file.take(rest).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    Ok(decode(bytes))
}

pub(super) fn check_size(path: &FilePath, bytes: u64) -> Result<(), Diagnostic> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    let message = format!("The file has {bytes} bytes; the limit is {} MiB", MAX_BYTES >> 20);
    Err(Diagnostic::error("too-large", path, message))
}

pub(super) fn open(path: &str) -> io::Result<File> {
    let mut options = OpenOptions::new();
    // Without this, opening a pipe waits for a writer.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    options.read(true).open(path)
}

/// Parses JSON that may hold comments and trailing commas. An empty file is an empty object.
pub fn parse_json<T: DeserializeOwned>(path: &FilePath, text: &str) -> Result<T, Diagnostic> {
    let broken = |cause: &str| Diagnostic::error("syntax", path, format!("Invalid JSON: {cause}"));
    // The stripper ends a line comment only at a line feed.
    let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
    json_strip_comments::strip(&mut text).map_err(|error| broken(&error.to_string()))?;
    serde_json::from_str(if text.trim().is_empty() { "{}" } else { &text }).map_err(|error| {
        let cause = error.to_string();
        let position = Position { line: error.line().max(1) as u32, column: error.column().max(1) as u32 };
        broken(cause.rsplit_once(" at line ").map_or(&cause, |(cause, _)| cause)).at(position)
    })
}
