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
use serde::de::IgnoredAny;
use setup::{COMPILE_JSON, Setup};

use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Error, FilePath, Module, Modules, paths};
use crate::source::Source;

/// The classes of the libraries that the entries belong to or name.
pub struct Qooxdoo {
    setup: Option<Arc<Setup>>,
    /// Why each compile.json that was passed over cannot be used.
    refusals: Vec<Diagnostic>,
    /// Whether the trace is of a whole checkout, which holds every class and outlives a broken compile.json.
    is_project: bool,
}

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
        let is_project = context.options.format::<IgnoredAny>("project")?.is_some();
        let given = if is_project { entries.clone() } else { Vec::new() };
        let mut refusals = Vec::new();
        let setup = match Setup::discover(context, entries) {
            Err(_) if is_project => {
                let refusal = |entry: &FilePath| {
                    let Error { message, .. } = Setup::discover(context, &mut vec![entry.clone()]).err()?;
                    let cause = message.strip_prefix(&**entry).map(|rest| rest.trim_start_matches([':', ' ']));
                    Some(Diagnostic::error("bad-config", entry, cause.unwrap_or(&message)))
                };
                refusals
                    .extend(given.iter().filter(|entry| paths::file_name(entry) == COMPILE_JSON).filter_map(refusal));
                *entries = given.into_iter().filter(|entry| !refusals.iter().any(|it| it.path == *entry)).collect();
                let setup = Setup::discover(context, entries)?;
                entries.extend(refusals.iter().map(|refusal| refusal.path.clone()));
                setup
            }
            other => other?,
        };
        Ok(Self { setup: setup.map(Arc::new), refusals, is_project })
    }
}

impl Format for Qooxdoo {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        if let Some(refusal) = self.refusals.iter().find(|refusal| refusal.path == source.path) {
            return Ok(Some(Module { diagnostics: vec![refusal.clone()], ..Module::leaf(&source.path) }));
        }
        let Some(setup) = &self.setup else { return Ok(None) };
        Ok(setup.libraries.class_at(&source.path).map(|class| class::analyse(source, class, setup, Some(context))))
    }

    fn finish(&self, modules: &mut Modules, _: &Context) {
        if let Some(setup) = &self.setup {
            link::finish(modules, setup, self.is_project);
        }
    }
}

/// The record of a class as the compiler's database has it. A class that the trace does not hold is read for the
/// purpose, so this must run on the pool.
pub fn class_info(modules: &Modules, name: &str) -> Option<Record> {
    let setup = setup_of(modules)?;
    let record_of = |name: &str| {
        let path = setup.libraries.file_of(name)?;
        let read = || {
            Some(class::analyse(&Source::new(path.clone(), false), setup.libraries.class_at(path)?, setup, None).into())
        };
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
