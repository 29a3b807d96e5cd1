//! Reads a file's text, refusing what would block or exhaust the host.

use std::fs::{File, OpenOptions};
use std::io::{self, Read};

use serde::de::DeserializeOwned;

use super::{FilePath, Position, decode};
use crate::diagnostic::Diagnostic;

const MAX_BYTES: u64 = 64 << 20;

/// Reads and decodes a regular file.
pub fn read_text(path: &FilePath) -> Result<String, Diagnostic> {
    let unreadable = |error: io::Error| Diagnostic::error("unreadable", path, format!("Cannot read the file: {error}"));
    let file = open(path).map_err(unreadable)?;
    let metadata = file.metadata().map_err(unreadable)?;
    if !metadata.is_file() {
        let what = if metadata.is_dir() { "it is a folder" } else { "it is a pipe, a socket or a device" };
        return Err(unreadable(io::Error::other(what)));
    }
    check_size(path, metadata.len())?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    // `take` saves the system call that would only confirm the end of the file.
    file.take(metadata.len()).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(decode(bytes))
}

pub(super) fn check_size(path: &FilePath, bytes: u64) -> Result<(), Diagnostic> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    let message = format!("The file has {bytes} bytes; the limit is {} MiB", MAX_BYTES >> 20);
    Err(Diagnostic::error("too-large", path, message))
}

fn open(path: &str) -> io::Result<File> {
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
