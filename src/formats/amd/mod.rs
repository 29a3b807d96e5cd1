//! AMD, with its UMD wrappers and loader plugins, and Dojo's legacy modules and NLS bundles.

mod analysis;
mod config;
mod constant;
mod convert;
mod loader;
mod nls;
mod package_files;
pub mod pragmas;
mod program;
pub mod resolve;
mod scan;
pub mod sighting;
mod umd;

use std::path::Path;
use std::sync::OnceLock;

pub use convert::Converted;
pub use package_files::package_files;
pub use program::is_build_file;

use self::config::{Origin, Written};
use self::loader::Loader;
use self::program::{Programs, Stage};
use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Edge, Error, FilePath, Module, Target, When, paths};
use crate::source::Source;

/// Scripts that an AMD loader or Dojo's legacy loader runs, and the pages and build files that start them.
pub struct Amd {
    stage: Stage,
    programs: Programs,
    /// The folder that holds every entry.
    folder: FilePath,
    first_entry: Option<FilePath>,
    /// The loader of what no program reaches. It is set up when first needed, which among ES modules is never.
    fallback: OnceLock<Result<Loader, Error>>,
}

impl Amd {
    /// Sets the format up for a trace of `entries`.
    pub fn new(context: &Context, entries: &mut [FilePath]) -> Result<Self, Error> {
        let stage = Stage::new(context, entries)?;
        let holds_all =
            |folder: &&Path| entries.iter().all(|entry| paths::below(&folder.to_string_lossy(), entry).is_some());
        let first = entries.first().filter(|_| stage.given.is_none());
        let folder = first.and_then(|first| Path::new(paths::parent(first)).ancestors().find(holds_all));
        Ok(Self {
            programs: Programs::of(entries, &stage, context),
            stage,
            folder: folder.map_or_else(|| context.cwd.clone(), paths::file_path),
            first_entry: entries.first().cloned(),
            fallback: OnceLock::new(),
        })
    }

    fn fallback(&self, context: &Context) -> Result<&Loader, &Error> {
        let find = || {
            let found = self.programs.loose_scripts().find_map(|entry| program::script(entry, &self.stage, context));
            found.unwrap_or_else(|| Loader::new(Written::new(Origin::Nowhere), &self.folder, context))
        };
        self.stage.given.as_ref().map_or_else(|| self.fallback.get_or_init(|| context.disk.for_all(find)).as_ref(), Ok)
    }

    fn script(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let text = source.text()?;
        if sighting::is_es_module(text) {
            return Ok(None);
        }
        let under = |loader| analysis::analyse(source, text, loader, context);
        let mut loaders = self.programs.reaching(&source.path).peekable();
        if loaders.peek().is_some() {
            return Ok(loaders.filter_map(under).reduce(united));
        }
        let mut module = match self.fallback(context) {
            Ok(loader) => under(loader),
            Err(_) if !sighting::look(text).is_promising() => None,
            Err(error) => return Err(Diagnostic::error(error.code, &source.path, &error.message)),
        };
        // A module that a program loads by a computed id, or no longer loads, still goes by that program's config.
        for loader in self.programs.housing(&source.path) {
            let Some(lacking) = module.as_ref().map(missing_in).filter(|&count| count > 0) else { break };
            module = under(loader).filter(|other| missing_in(other) < lacking).or(module);
        }
        Ok(module)
    }
}

fn missing_in(module: &Module) -> usize {
    let is_missing = |edge: &&Edge| matches!(edge.target, Target::Missing(_)) && edge.reference.if_missing.is_some();
    module.edges.iter().filter(is_missing).count()
}

/// A module that two loaders run needs what it does under either.
fn united(mut module: Module, other: Module) -> Module {
    let is_missing = |edge: &Edge| matches!(edge.target, Target::Missing(_));
    module.edges.extend(other.edges);
    module.edges.sort_by_key(|edge| edge.reference.position);
    let mut edges = Vec::<Edge>::new();
    for alike in module.edges.chunk_by(|a, b| a.reference.position == b.reference.position) {
        let start = edges.len();
        for edge in alike {
            let is_twin = |other: &&Edge| other.reference.specifier == edge.reference.specifier;
            let is_same = |other: &Edge| other.target == edge.target || is_missing(other) && is_missing(edge);
            // A page that cannot place a lazy id may never ask for it.
            let is_idle = is_missing(edge) && edge.reference.when == When::Lazy;
            let is_spare = is_idle && !alike.iter().filter(is_twin).all(is_missing);
            if !is_spare && !edges[start..].iter().filter(is_twin).any(is_same) {
                edges.push(edge.clone());
            }
        }
    }
    let more: Vec<_> = other.diagnostics.into_iter().filter(|it| !module.diagnostics.contains(it)).collect();
    module.diagnostics.extend(more);
    Module { edges, ..module }
}

impl Format for Amd {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let mut module = match source.extension() {
            "html" | "htm" => program::page::analyse(source, &self.stage, context)?,
            _ if self.programs.may_be_build_file(&source.path)
                && let Some(module) = program::build::analyse(source, &self.stage, context)? =>
            {
                Some(module)
            }
            "js" | "jsx" => self.script(source, context)?,
            _ if source.path.ends_with(Source::UNNAMED) => self.script(source, context)?,
            _ => return Ok(None),
        };
        // The file that the option names need not be traced, so what it lacks is reported with the first entry.
        if let Some(module) = module.as_mut().filter(|_| self.first_entry.as_ref() == Some(&source.path)) {
            module.diagnostics.extend_from_slice(&self.stage.given_problems);
        }
        Ok(module)
    }

    fn remedy_for_computed(&self) -> Option<&'static str> {
        Some("add what it can name to the entries")
    }

    fn is_outdated_by(&self, file: &FilePath, context: &Context) -> bool {
        self.programs.is_outdated_by(file, &self.stage, context)
    }
}
