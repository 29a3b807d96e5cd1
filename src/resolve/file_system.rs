//! Sends Node resolution through the one reader, so that a package.json may be saved any way that a source may.

use std::path::{Path, PathBuf};
use std::{fs, io};

use oxc_resolver::{FileMetadata, FileSystem, ResolveError};

use crate::model::Diagnostic;
use crate::source::{Disk, Kind, parse_json};

/// JSON this short cannot nest deeply enough to overflow a stack.
const SHALLOW_BYTES: usize = 64 << 10;

/// To Node, a null `exports` is none. The resolver takes it for a package that exports nothing.
fn without_null_exports(text: &str) -> Option<String> {
    let is_null = |rest: &str| rest.trim_start_matches([':', ' ', '\t', '\r', '\n']).starts_with("null");
    text.split("\"exports\"").skip(1).any(is_null).then_some(())?;
    let mut manifest: serde_json::Map<_, _> = serde_json::from_str(text).ok()?;
    manifest.remove("exports").filter(serde_json::Value::is_null)?;
    serde_json::to_string(&manifest).ok()
}

impl FileSystem for Disk {
    fn new() -> Self {
        Self::default()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_to_string(path).map(String::into_bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        let path = self.file(&path.to_string_lossy()).ok_or(io::ErrorKind::NotFound)?;
        let refused = |problem: Diagnostic| io::Error::other(problem.message);
        let text = self.read_setting(&path).map_err(refused)?;
        // The resolver's JSON parser has no limit on nesting; ours has.
        if text.len() > SHALLOW_BYTES {
            parse_json::<serde_json::Value>(&path, &text).map_err(refused)?;
        }
        Ok(without_null_exports(&text).unwrap_or(text))
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let (_, kind) = self.find(&path.to_string_lossy()).ok_or(io::ErrorKind::NotFound)?;
        Ok(FileMetadata::new(kind == Kind::File, kind == Kind::Folder, false))
    }

    /// Links are invisible to the resolver, because [`Disk::find`] already knows every real path.
    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.metadata(path)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        Ok(fs::read_link(path)?)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        dunce::canonicalize(path)
    }
}
