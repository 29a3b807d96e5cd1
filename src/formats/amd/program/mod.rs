//! Programs: a page, a build file or a script that sets a loader up, with the modules that run under that loader.
//!
//! What an id means depends on the program, but a file's analysis may not depend on how the walk came to it. So the
//! files of each program are found beforehand.

mod boot;
pub mod build;
mod builder;
mod glance;
pub mod page;
mod stage;
mod vendor;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub use builder::is_build_file;
pub(super) use stage::Stage;

use self::boot::Boot;
use super::config::Origin;
use super::loader::Loader;
use super::{analysis, sighting};
use crate::analysis::Context;
use crate::formats::coffee;
use crate::model::{Edge, Error, FilePath, paths};
use crate::script::{self, on_pool};
use crate::source::Source;

/// Up to this many entries are searched for a config. Of more, only those that are named like one are.
const MAX_SEARCHED: usize = 4;
/// How many loaders a module that none reaches is tried under.
const MAX_TRIED: usize = 8;

/// A loader, and what it starts from.
struct Program {
    loader: Loader,
    /// What the page or the build file itself asks for.
    edges: Vec<Edge>,
    /// The scripts that run beside the loader without being asked for.
    scripts: Vec<FilePath>,
}

/// The programs among the entries of a trace.
#[derive(Default)]
pub(super) struct Programs {
    loaders: Vec<Loader>,
    /// For each file, the loaders that run it and what it leads to under each.
    members: FxHashMap<FilePath, Vec<(usize, Vec<FilePath>)>>,
    /// The entries that may be pages or build files, and whether each is a program.
    roots: FxHashMap<FilePath, bool>,
    /// The other entries that may hold a config.
    searched: Vec<FilePath>,
    /// Whether a config among those also serves the files that it does not reach.
    shares_config: bool,
}

fn is_page(path: &str) -> bool {
    matches!(&*paths::extension(path), "html" | "htm")
}

/// The loader that a script sets up, itself or through what it requires. Its page is unknown.
pub(super) fn script(entry: &FilePath, stage: &Stage, context: &Context) -> Option<Result<Loader, Error>> {
    if !stage.glance(entry).is_active() {
        return None;
    }
    let mut boot = Boot::of_script(entry, false, stage, context);
    boot.run_file(entry);
    let origin = Origin::Found(boot.configured_in.clone()?);
    Some(boot.finish(origin))
}

impl Programs {
    pub fn of(entries: &[FilePath], stage: &Stage, context: &Context) -> Self {
        if stage.given.as_ref().is_some_and(|given| given.build.is_some()) {
            return Self::default();
        }
        let is_few = entries.len() <= MAX_SEARCHED;
        let is_script = |entry: &str| entry.ends_with(".js");
        let may_be_root = |entry: &&FilePath| {
            is_page(entry) || builder::is_named_so(entry) || is_few && (is_script(entry) || entry.ends_with(".json"))
        };
        let roots: Vec<_> = entries.iter().filter(may_be_root).collect();
        let found: Vec<_> = roots.par_iter().map(|root| read_root(root, stage, context)).collect();
        let roots = roots.into_iter().cloned().zip(found.iter().map(Option::is_some)).collect();
        let mut programs = Self { roots, shares_config: !stage.is_project, ..Self::default() };
        programs.add(found.into_iter().flatten(), context);

        let is_likely = |entry: &&FilePath| {
            let name = paths::file_name(entry);
            let is_free = programs.roots.get(*entry) != Some(&true) && !programs.members.contains_key(*entry);
            is_script(name) && (is_few || name.ends_with("main.js") || name.contains("onfig")) && is_free
        };
        let limit = if stage.is_project { usize::MAX } else { MAX_SEARCHED };
        let searched = entries.iter().filter(|_| stage.given.is_none()).filter(is_likely);
        programs.searched = searched.take(limit).cloned().collect();
        if stage.is_project || programs.searched.len() > 1 {
            let read = |entry: &FilePath| {
                let loader = Error::contain(|| script(entry, stage, context)).ok()??.ok()?;
                Some(Program { loader, edges: Vec::new(), scripts: vec![entry.clone()] })
            };
            let found: Vec<_> = programs.searched.par_iter().filter_map(read).collect();
            if stage.is_project || found.len() > 1 {
                programs.add(found.into_iter(), context);
            }
        }
        programs
    }

    /// Follows each program as far as its loader goes.
    fn add(&mut self, programs: impl Iterator<Item = Program>, context: &Context) {
        let mut waiting = Vec::new();
        for Program { loader, edges, scripts } in programs {
            let at = self.loaders.iter().position(|known| known.is_like(&loader)).unwrap_or(self.loaders.len());
            match self.loaders.get_mut(at) {
                Some(known) => known.absorb(loader),
                None => self.loaders.push(loader),
            }
            waiting.extend(scripts.into_iter().chain(code_in(&edges)).map(|file| (at, file)));
        }
        let mut seen = FxHashSet::default();
        while !waiting.is_empty() {
            waiting.retain(|visit| seen.insert(visit.clone()));
            let follow = |(at, file): (usize, FilePath)| (at, leads_of(&file, &self.loaders[at], context), file);
            let visited: Vec<_> = std::mem::take(&mut waiting).into_par_iter().map(follow).collect();
            for (at, leads, file) in visited {
                waiting.extend(leads.iter().map(|lead| (at, lead.clone())));
                self.members.entry(file).or_default().push((at, leads));
            }
        }
    }

    /// The loaders that run a file.
    pub fn reaching(&self, file: &str) -> impl Iterator<Item = &Loader> {
        self.members.get(file).into_iter().flatten().map(|&(at, _)| &self.loaders[at])
    }

    /// The loaders that have an id for a file.
    pub fn housing(&self, file: &str) -> impl Iterator<Item = &Loader> {
        self.loaders.iter().filter(|loader| loader.layout.id_of(file).is_some()).take(MAX_TRIED)
    }

    /// The entries whose config may serve the files that no program reaches.
    pub fn loose_scripts(&self) -> impl Iterator<Item = &FilePath> {
        self.searched.iter().filter(|_| self.shares_config)
    }

    pub fn may_be_build_file(&self, file: &str) -> bool {
        self.roots.get(file) == Some(&true)
    }

    /// Whether an edit has changed a program, or which files it reaches.
    pub fn is_outdated_by(&self, file: &FilePath, stage: &Stage, context: &Context) -> bool {
        let (root, member) = (self.roots.get(file), self.members.get(file));
        if root.is_none() && member.is_none() && !stage.has_glanced_at(file) {
            return false;
        }
        let has_moved = |(at, leads): &(usize, Vec<FilePath>)| *leads != leads_of(file, &self.loaders[*at], context);
        let differs = || {
            root.is_some_and(|&is_program| is_program || read_root(file, stage, context).is_some())
                || stage.is_outdated_by(file)
                || member.into_iter().flatten().any(has_moved)
        };
        on_pool(|| Ok(differs())).unwrap_or(true)
    }
}

/// A panic here comes again when the walk gets to the file, and is reported then.
fn read_root(path: &FilePath, stage: &Stage, context: &Context) -> Option<Program> {
    let source = Source::new(path.clone(), false);
    let read = if is_page(path) { page::read } else { build::read };
    Error::contain(|| read(&source, stage, context)).ok()?
}

/// The files that a loader goes on to from this one.
fn leads_of(file: &FilePath, loader: &Loader, context: &Context) -> Vec<FilePath> {
    let analyse = || {
        let source = Source::new(file.clone(), false);
        let source = coffee::compiled(&source).unwrap_or(source);
        let text = matches!(source.extension(), "js" | "jsx").then(|| source.text().ok())??;
        (!sighting::is_es_module(text)).then(|| analysis::analyse(&source, text, loader, context))?
    };
    Error::contain(|| script::room::with_enough_stack(analyse))
        .ok()
        .flatten()
        .map(|module| code_in(&module.edges).collect())
        .unwrap_or_default()
}

fn code_in(edges: &[Edge]) -> impl Iterator<Item = FilePath> {
    edges.iter().filter(|edge| !edge.reference.opaque).filter_map(Edge::path).cloned()
}
