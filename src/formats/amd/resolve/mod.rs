//! Which file an id names.

pub mod has;
mod layout;
mod plugins;

use std::path::Path;

use compact_str::CompactString;

pub(super) use layout::{Layout, exists};

use super::Loader;
use super::config::Base;
use crate::analysis::Context;
use crate::model::{FilePath, Target, paths};
use crate::resolve::{Mode, is_url};
use crate::source::Source;

/// The languages that uRequire compiles to modules.
const COMPILED_TO_SCRIPTS: [&str; 6] = [".coffee", ".litcoffee", ".coffee.md", ".ls", ".iced", ".co"];

/// Resolves the ids in one file.
#[derive(Clone, Copy)]
pub(super) struct Resolver<'a> {
    pub loader: &'a Loader,
    pub context: &'a Context,
    pub source: &'a Source,
    /// The file's own id, where the config gives it one.
    pub id: Option<&'a str>,
    /// Whether `id` is that of one module among several in the file, so that the file's place says nothing.
    pub is_guest: bool,
}

impl<'a> Resolver<'a> {
    pub fn new(loader: &'a Loader, context: &'a Context, source: &'a Source, id: Option<&'a str>) -> Self {
        Self { loader, context, source, id, is_guest: false }
    }

    /// The file of a module, and the id that the loader knows it by.
    pub fn module(&self, written: &str) -> (Target, CompactString) {
        if let Some(file) = self.loader.history.early.get(&self.source.path).and_then(|ids| ids.get(written)) {
            return (Target::File(file.clone()), written.into());
        }
        // The loader takes such an id for a URL.
        if written.ends_with(".js") {
            let is_from_page = !paths::is_relative(written) || self.id == Some(Source::UNNAMED);
            let page = self.loader.config.site.page.as_ref().filter(|_| is_from_page);
            let beside = page.and_then(|page| self.context.disk.file(&paths::join(&**page, written)));
            return (beside.map_or_else(|| self.resource(written), Target::File), written.into());
        }
        let (target, id) = self.find(written, ".js", true);
        let is_sought = matches!(target, Target::Missing(_)) && self.loader.build.is_none();
        (is_sought.then(|| self.uncompiled(written, &COMPILED_TO_SCRIPTS)).flatten().unwrap_or(target), id)
    }

    /// The source of a module, by the first of `extensions` that leads to a file.
    fn uncompiled(&self, written: &str, extensions: &[&str]) -> Option<Target> {
        let mut targets = extensions.iter().map(|extension| self.find(written, extension, true).0);
        targets.find(|target| matches!(target, Target::File(_)))
    }

    /// The file of a plugin's resource, whose id has its extension.
    pub fn resource(&self, written: &str) -> Target {
        let (stem, extension) = paths::split_extension(written.split(['?', '#']).next().unwrap_or(written));
        self.find(stem, extension, false).0
    }

    fn find(&self, written: &str, extension: &str, is_module: bool) -> (Target, CompactString) {
        let (layout, disk) = (&self.loader.layout, &self.context.disk);
        let is_relative = paths::is_relative(written);
        let absolute = match self.id {
            _ if is_remote(written) => return (Target::External, written.into()),
            Some(Source::UNNAMED) if is_relative => fold(written).or_else(|| Some(written.into())),
            Some(id) if is_relative => fold(&format!("{id}/../{written}")),
            _ if is_relative || written.starts_with('/') || written.is_empty() => None,
            _ => Some(fold(written).unwrap_or_else(|| written.into())),
        };
        let is_relative = is_relative && !(self.is_guest && absolute.is_some());
        let is_placed = self.loader.config.is_given() || self.loader.config.site.base != Base::Unknown;
        let id = absolute.map(|id| layout.normalise(id, self.id, is_relative, is_module));
        let located = match &id {
            Some(id) if is_remote(id) => Ok(Target::External),
            Some(id) if let Some(target) = self.provided(id, extension) => Ok(target),
            Some(id) if is_relative || is_placed || !paths::in_node_modules(&self.source.path) => {
                layout.locate(id, extension, disk).map_err(Some)
            }
            _ => Err(None),
        };
        let id = id.unwrap_or_else(|| written.into());
        let target = located.unwrap_or_else(|tried| {
            let sought = if is_relative { written } else { &id };
            let found = self.loader.build.is_none().then(|| self.search(sought, extension, is_module));
            found.flatten().unwrap_or_else(|| self.missing(tried, is_relative))
        });
        (target, id)
    }

    /// The script that has defined a module by name, or holds a text in its cache.
    fn provided(&self, id: &str, extension: &str) -> Option<Target> {
        let provided = Some(&self.loader.history.provided).filter(|provided| !provided.is_empty())?;
        let target = if extension == ".js" { provided.get(id) } else { provided.get(&*format!("url:{id}{extension}")) };
        target.filter(|target| !matches!(target, Target::File(file) if *file == self.source.path)).cloned()
    }

    /// Looks where a config that we were not told of, or Node, would lead.
    fn search(&self, id: &str, extension: &str, is_module: bool) -> Option<Target> {
        let (disk, base) = (&self.context.disk, Path::new(&*self.loader.layout.base));
        let file = format!("{}{extension}", id.trim_start_matches('/'));
        let within = |folder: &Path| disk.file(&paths::join(folder, &file));
        let node = self.context.node.importer(self.source, false);
        let as_file = |target| if let Target::File(file) = target { Some(file) } else { None };
        let in_node =
            || is_module.then(|| node.resolve(id, Mode::Require)).filter(|it| !matches!(it, Target::Missing(_)));
        if paths::is_relative(id) {
            return within(self.source.folder()).map(Target::File).or_else(in_node);
        }
        let in_package = || {
            let names_file = !is_module || id.matches('/').count() > usize::from(id.starts_with('@'));
            as_file(names_file.then(|| node.resolve_exact(&format!("{id}{extension}"), Mode::Require))?)
        };
        let nearby = || {
            let is_url = id.starts_with('/') || !is_module && extension == ".js";
            let folders = self.source.folder().ancestors().chain(base.ancestors());
            let guessed = folders.filter(|_| is_url || !self.loader.config.is_given());
            guessed.filter_map(within).find(|found: &FilePath| *found != self.source.path)
        };
        let configured = || match self.loader.layout.locate(id, extension, disk) {
            Ok(target) if !id.starts_with('/') => Some(target),
            _ => None,
        };
        match in_package().map(Target::File).or_else(in_node) {
            Some(file @ Target::File(_)) => Some(file),
            other => configured().or_else(|| nearby().map(Target::File)).or(other),
        }
    }

    fn missing(&self, tried: Option<String>, is_relative: bool) -> Target {
        let cause = match tried {
            Some(path) if self.loader.config.is_given() => {
                format!("there is no file {}", paths::relative(&*self.context.cwd, path))
            }
            None if is_relative && self.loader.build.is_some() => "it climbs above the top of the ids".into(),
            _ => return Target::Missing(None),
        };
        Target::Missing(Some(cause.into()))
    }
}

/// The rest of `id`, if its first segments are `prefix`.
pub(super) fn below<'a>(prefix: &str, id: &'a str) -> Option<&'a str> {
    id.strip_prefix(prefix).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// An id with `.` and `..` folded away; `None` if it climbs above the top.
pub(super) fn fold(id: &str) -> Option<CompactString> {
    let mut segments = Vec::new();
    for segment in id.split('/') {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop()?),
            _ => segments.push(segment),
        }
    }
    Some(compact_str::CompactStringExt::join_compact(&segments, "/"))
}

/// Whether an id or a location is off the disk. That includes the optimiser's `empty:`.
pub(super) fn is_remote(written: &str) -> bool {
    // Three slashes are what `location` gives for a site with no host.
    is_url(written) || written.starts_with("//") && !written.starts_with("///")
}
