//! The style formats.

use super::Format;
use crate::diagnostic::Diagnostic;
use crate::module::Module;
use crate::project::Project;
use crate::source::Source;

/// The extensions of this format's files.
pub const EXTENSIONS: &[&str] = &[];

/// Claims no file yet.
pub struct Style;

impl Format for Style {
    fn analyse(&self, _: &Source, _: &Project) -> Result<Option<Module>, Diagnostic> {
        Ok(None)
    }
}
