//! What the walk asks of a layer that knows a whole checkout, and so finds the entries itself.

use std::any::Any;
use std::sync::Arc;

use crate::analysis::{Context, Formats, Options};
use crate::model::{Error, FilePath, Module};
use crate::source::{Disk, Source};

/// Surveys the checkout around the working directory, if the options ask for that. It may add to the options.
/// The files are the entries that the caller gave.
pub type Surveyor = fn(&mut Options, &[FilePath], &Disk, &dyn Formats) -> Result<Option<Arc<dyn Survey>>, Error>;

/// What is known of a checkout before any of its code is traced.
pub trait Survey: Any + Send + Sync {
    /// The entries that are known so far.
    fn entries(&self) -> Vec<FilePath>;

    /// The files to analyse whether or not anything leads to them, sorted.
    fn sources(&self) -> &[FilePath];

    /// Revises a module before its missing targets are reported.
    fn revise(&self, source: &Source, context: &Context, module: &mut Module);

    /// Whether the survey must be made again after an edit to a traced file.
    fn is_outdated_by_edit(&self, edited: &FilePath) -> bool;

    /// Whether it must be made again after something was created or deleted.
    fn is_outdated_by_path(&self, path: &str) -> bool;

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
pub struct Arrangement {
    /// Its entries.
    pub entries: Vec<FilePath>,
    /// The files that it holds even if no entry leads to them.
    pub others: Vec<FilePath>,
    /// What the survey wants kept with the snapshot.
    pub facts: Arc<dyn Any + Send + Sync>,
}
