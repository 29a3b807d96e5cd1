//! qooxdoo classes, read by the rules of the qooxdoo 7 compiler.
//!
//! [`setup`] finds the libraries and the compile-time environment, [`class`] makes a [`Record`] of each file,
//! `link` and `order` relate the records to one another, and [`boot`] prepares the classes for one script.

pub mod boot;
pub mod class;
mod link;
mod order;
mod record;
pub mod setup;

use std::sync::Arc;

pub use record::Record;
use setup::Setup;

use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Error, FilePath, Module, Modules};
use crate::source::Source;

/// The classes of the libraries that the entries belong to or name.
pub struct Qooxdoo(Option<Arc<Setup>>);

/// What is kept of a class.
struct Facts {
    record: Record,
    /// The text that the record was made from, if the class may go into a script.
    text: Option<String>,
    setup: Arc<Setup>,
}

impl Qooxdoo {
    /// Finds the libraries, and replaces each compile.json among `entries` by the classes that it starts from.
    pub fn new(context: &Context, entries: &mut Vec<FilePath>) -> Result<Self, Error> {
        Ok(Self(Setup::discover(context, entries)?.map(Arc::new)))
    }
}

impl Format for Qooxdoo {
    fn analyse(&self, source: &Source, _: &Context) -> Result<Option<Module>, Diagnostic> {
        Ok(self
            .0
            .as_ref()
            .and_then(|setup| Some(class::analyse(source, setup.libraries.class_at(&source.path)?, setup))))
    }

    fn finish(&self, modules: &mut Modules, _: &Context) {
        if let Some(setup) = &self.0 {
            link::finish(modules, setup);
        }
    }
}

/// The record of a class as the compiler's database has it. A class that the trace does not hold is read for the
/// purpose, so this must run on the pool.
pub fn class_info(modules: &Modules, name: &str) -> Option<Record> {
    let setup = setup_of(modules)?;
    let record_of = |name: &str| {
        let path = setup.libraries.file_of(name)?;
        let read =
            || Some(class::analyse(&Source::new(path.clone(), false), setup.libraries.class_at(path)?, setup).into());
        Some(record_in(&*modules.get(path).cloned().or_else(read)?)?.clone())
    };
    let mut record = record_of(name)?;
    for (class, _) in record.constructed_on_load(record_of) {
        record.depends_on.entry(class).or_default().load = true;
    }
    Some(record)
}

fn record_in(module: &Module) -> Option<&Record> {
    module.facts::<Facts>().map(|facts| &facts.record)
}

fn setup_of(modules: &Modules) -> Option<&Arc<Setup>> {
    modules.iter().find_map(|module| module.facts::<Facts>()).map(|facts| &facts.setup)
}
