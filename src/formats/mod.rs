//! The seam between the walk and the module formats.
//!
//! A format's analyser finds the references in a source, and its resolver gives each a target.

pub mod amd;
pub mod ecmascript;
pub mod markup;
pub mod qooxdoo;
pub mod style;
pub mod uize;

use crate::diagnostic::{Diagnostic, Error};
use crate::module::Module;
use crate::project::Project;
use crate::source::{FilePath, Source};
use crate::walk::Modules;

/// One module format, set up for one trace.
pub trait Format: Send + Sync {
    /// Analyses a file, or gives `None` if it is not of this format.
    ///
    /// Every file is offered to the formats in turn, so saying no must be cheap. The answer may depend on the file,
    /// the entries, the options and what `project.disk` shows, but never on which files were analysed before it.
    fn analyse(&self, source: &Source, project: &Project) -> Result<Option<Module>, Diagnostic>;

    /// Revises the modules once all are known. It may drop modules, and add edges between those that are there.
    fn finish(&self, _modules: &mut Modules, _project: &Project) {}

    /// Whether a traced file, as it now reads, has become a setting, so that an update must start afresh.
    fn is_outdated_by(&self, _edited: &FilePath) -> bool {
        false
    }
}

/// Sets the formats up for a trace of `entries`. A format may replace an entry, such as a build file, by the files it names.
pub type SetUp = fn(&Project, &mut Vec<FilePath>) -> Result<Vec<Box<dyn Format>>, Error>;

/// Every format, in the order that they are asked. A file that none claims is a leaf.
pub fn all(project: &Project, entries: &mut Vec<FilePath>) -> Result<Vec<Box<dyn Format>>, Error> {
    Ok(vec![
        Box::new(qooxdoo::Qooxdoo::new(project, entries)?),
        Box::new(uize::Uize::new(project, entries)?),
        Box::new(amd::Amd::new(project, entries)?),
        Box::new(ecmascript::EcmaScript),
        Box::new(style::Style),
        Box::new(markup::Markup),
    ])
}

/// Whether a file with this extension counts when a folder is given as an entry.
pub fn is_source_extension(extension: &str) -> bool {
    [ecmascript::EXTENSIONS, style::EXTENSIONS, markup::EXTENSIONS].iter().any(|known| known.contains(&extension))
}
