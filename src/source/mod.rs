//! The one way to the disk: reading, decoding and finding files.

mod archive;
mod changes;
mod cursor;
mod decode;
mod disk;
mod folder;
mod interest;
mod read;

use std::cell::{Cell, OnceCell};
use std::path::Path;

pub use decode::decode;
pub use disk::Disk;
pub use folder::{Entry, Folder, Kind};
pub use interest::Asked;
pub use read::{parse_json, read_text};

use crate::model::{Diagnostic, FilePath, Position, paths};

/// A file under analysis. Its text is read when first asked for, so images and fonts never are.
pub struct Source {
    /// The file's real path.
    pub path: FilePath,
    /// Whether to read to the end, rather than only as far as a dependency can be named.
    pub thorough: bool,
    extension: compact_str::CompactString,
    text: OnceCell<Result<String, Diagnostic>>,
    cursor: Cell<cursor::Cursor>,
}

impl Source {
    /// The file name of text that came with no path.
    pub const UNNAMED: &str = "<source>";

    /// A file on disk.
    pub fn new(path: FilePath, thorough: bool) -> Self {
        let extension = paths::extension(&path);
        Self { path, thorough, extension, text: OnceCell::new(), cursor: Cell::default() }
    }

    /// Text that stands in for the file at `path`.
    pub fn with_text(path: FilePath, text: String, thorough: bool) -> Self {
        let text = read::check_size(&path, text.len() as u64).map(|()| text);
        let mut source = Self::new(path, thorough);
        source.text = text.into();
        source
    }

    /// The JavaScript that this file compiles to, under the same path.
    pub fn compiled(&self, javascript: String) -> Self {
        let mut source = Self::new(self.path.clone(), self.thorough);
        source.extension = "js".into();
        source.text = Ok(javascript).into();
        source
    }

    /// The first bytes of the file as they are, up to `limit`.
    pub fn head(&self, limit: usize) -> Result<Vec<u8>, Diagnostic> {
        match self.text.get() {
            Some(Ok(text)) => Ok(text.as_bytes()[..limit.min(text.len())].to_vec()),
            _ => read::read_head(&self.path, limit),
        }
    }

    /// The extension in lower case, without its dot; empty if there is none.
    pub fn extension(&self) -> &str {
        &self.extension
    }

    /// The folder that holds the file.
    pub fn folder(&self) -> &Path {
        Path::new(paths::parent(&self.path))
    }

    /// The decoded text, without a byte-order mark.
    pub fn text(&self) -> Result<&str, Diagnostic> {
        self.text.get_or_init(|| read::read_briefly(&self.path)).as_deref().map_err(Clone::clone)
    }

    /// The line and column of a byte offset in the text. Quickest when asked in roughly ascending order.
    pub fn position(&self, offset: usize) -> Position {
        let cursor = self.cursor.get().moved(self.text().unwrap_or_default().as_bytes(), offset);
        self.cursor.set(cursor);
        cursor.position
    }

    /// An error at a byte offset.
    pub fn error(&self, code: &'static str, offset: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, &self.path, message).at(self.position(offset))
    }

    /// A warning at a byte offset.
    pub fn warning(&self, code: &'static str, offset: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(code, &self.path, message).at(self.position(offset))
    }
}

impl Drop for Source {
    fn drop(&mut self) {
        if let Some(Ok(text)) = self.text.take() {
            read::recycle(text);
        }
    }
}
