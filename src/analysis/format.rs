//! What the walk asks of a module format.

use std::sync::Arc;

use swc_ecma_ast::ModuleItem;

use super::Context;
use crate::model::{Diagnostic, Error, FilePath, Module, Modules};
use crate::source::Source;

/// Is shown a file's whole syntax tree while there is one, which saves it a parse.
pub type OnTree<'a> = &'a (dyn Fn(&Arc<Module>, &Source, &[ModuleItem]) + Sync);

/// One module format, set up for one trace.
pub trait Format: Send + Sync {
    /// Analyses a file, or gives `None` if it is not of this format.
    ///
    /// Every file is offered to the formats in turn, so saying no must be cheap. The answer may depend on the file,
    /// the entries, the options and what `context.disk` shows, but never on which files were analysed before it.
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic>;

    /// A provisional module with the timing and the facts that a thorough analysis would give it, if there is a shorter way.
    fn look_closer(&self, _module: &Arc<Module>, _source: &Source, _: &Context, _: OnTree) -> Option<Module> {
        None
    }

    /// Revises the modules once all are known. It may drop modules, and add edges between those that are there.
    fn finish(&self, _modules: &mut Modules, _project: &Context) {}

    /// What the user can do about a computed reference in a file of this format.
    fn remedy_for_computed(&self) -> Option<&'static str> {
        None
    }

    /// Whether a traced file, as it now reads, has become a setting, so that an update must start afresh.
    fn is_outdated_by(&self, _edited: &FilePath, _context: &Context) -> bool {
        false
    }
}

/// The formats that a walk can read. Whoever starts the walk chooses them.
pub trait Formats: Sync {
    /// Sets them up for a trace of `entries`, in the order that they are asked. A file that none claims is a leaf.
    /// A format may replace an entry, such as a build file, by the files it names.
    fn set_up(&self, context: &Context, entries: &mut Vec<FilePath>) -> Result<Vec<Box<dyn Format>>, Error>;

    /// Whether a file with this extension counts when a folder is given as an entry.
    fn is_source_extension(&self, extension: &str) -> bool;
}
