//! The Qooxdoo format.

use super::Format;
use crate::diagnostic::{Diagnostic, Error};
use crate::module::Module;
use crate::project::Project;
use crate::source::{FilePath, Source};

/// Claims no file yet.
pub struct Qooxdoo;

impl Qooxdoo {
    /// Sets the format up for a trace of `entries`.
    pub fn new(_project: &Project, _entries: &mut Vec<FilePath>) -> Result<Self, Error> {
        Ok(Self)
    }
}

impl Format for Qooxdoo {
    fn analyse(&self, _: &Source, _: &Project) -> Result<Option<Module>, Diagnostic> {
        Ok(None)
    }
}
