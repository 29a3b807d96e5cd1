//! What the walk asks of a layer that knows a whole checkout, and so finds the entries itself.

use std::any::Any;
use std::sync::Arc;

use crate::analysis::{Context, Formats};
use crate::model::{Error, FilePath, Module};
use crate::resolve::Checkout;
use crate::source::{Disk, Source};

/// Surveys the checkout around the working directory, if the options ask for that.
/// The files are the entries that the caller gave.
pub type Surveyor = fn(&Context, &[FilePath], &dyn Formats) -> Result<Option<Arc<dyn Survey>>, Error>;

/// What is known of a checkout before any of its code is traced.
pub trait Survey: Any + Send + Sync {
    /// What resolution must know of it.
    fn checkout(&self) -> Arc<Checkout>;

    /// The entries that are known so far.
    fn entries(&self) -> Vec<FilePath>;

    /// The files to analyse whether or not anything leads to them, sorted.
    fn sources(&self) -> &[FilePath];

    /// Revises a module before its missing targets are reported.
    fn revise(&self, source: &Source, context: &Context, module: &mut Module);

    /// Whether the survey must be made again after something was edited, created or deleted at a path.
    fn is_outdated_by(&self, path: &str, now: &Disk) -> bool;

    /// Decides what the graph starts from, once every source is analysed.
    fn arrange(&self, walked: &Walked) -> Arrangement;
}

/// What a finished crawl has to show.
pub struct Walked<'a> {
    /// The entries, after formats have replaced their build files.
    pub entries: &'a [FilePath],
    /// The analysis of a file.
    pub module_at: &'a dyn Fn(&FilePath) -> Option<Arc<Module>>,
    /// Whether the options let a file into the graph.
    pub belongs: &'a dyn Fn(&FilePath) -> bool,
}

/// What a graph starts from.
#[derive(Default)]
pub struct Arrangement {
    /// Its entries, each once.
    pub entries: Vec<FilePath>,
    /// The files that it holds even if no entry leads to them.
    pub others: Vec<FilePath>,
    /// What the survey wants kept with the snapshot.
    pub facts: Option<Arc<dyn Any + Send + Sync>>,
}
