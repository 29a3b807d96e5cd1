//! The order in which the rules apply to one file's specifiers.

mod bare;
mod browser;
mod compiler;
mod declarations;
mod fallbacks;
mod files;
mod installed;
mod members;
mod memory;

use std::cell::{Cell, OnceCell, RefCell};
use std::path::Path;
use std::sync::Arc;

use compact_str::CompactString;
pub(super) use memory::Memory;

use super::alias::Rule;
use super::checkout::Rules;
use super::manifest::split_package;
use super::places::Place;
use super::tsconfig::Config;
use super::{Mode, NodeResolution, urls};
use crate::model::{FilePath, Target, paths};
use crate::source::{Disk, Folder};

/// How many aliases may lead to one another.
const MAX_ALIAS_STEPS: u8 = 4;

/// Resolves the specifiers of one file.
pub struct Importer<'a> {
    node: &'a NodeResolution,
    path: &'a FilePath,
    place: Arc<Place>,
    is_typescript: bool,
    /// Whether the file is part of an installed package.
    is_installed: bool,
    /// Looked for only when needed: JavaScript with relative imports never needs it.
    config: OnceCell<Arc<Config>>,
    other_configs: OnceCell<Vec<Arc<Config>>>,
    last_folder: RefCell<Option<(CompactString, Arc<Folder>)>>,
    /// Whether the last answer took account of where exactly the file lies.
    is_personal: Cell<bool>,
    /// The names for which it turned to other configs than the file's own.
    unmapped: RefCell<Vec<CompactString>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Request {
    mode: Mode,
    /// Whether to add no extension and no index.
    exact: bool,
    /// Whether types are those of a package's CommonJS side, if the code says so.
    required_types: Option<bool>,
    /// Whether to leave `moduleSuffixes` aside.
    plain: bool,
    alias_steps: u8,
}

impl Request {
    /// The request for what an alias gives, unless aliases have led to one another for too long.
    fn one_step_on(self) -> Option<Self> {
        (self.alias_steps < MAX_ALIAS_STEPS).then_some(Self { alias_steps: self.alias_steps + 1, ..self })
    }
}

impl<'a> Importer<'a> {
    pub(super) fn new(node: &'a NodeResolution, path: &'a FilePath, is_typescript: bool) -> Self {
        let (place, is_installed) = (node.place(paths::parent(path)), paths::in_node_modules(path));
        let (config, other_configs, last_folder, is_personal, unmapped) = Default::default();
        Self {
            node,
            path,
            place,
            is_typescript,
            is_installed,
            config,
            other_configs,
            last_folder,
            is_personal,
            unmapped,
        }
    }

    /// The way to the file system.
    pub fn disk(&self) -> &'a Disk {
        &self.node.disk
    }

    /// The folder that holds the file.
    pub fn folder(&self) -> &'a str {
        paths::parent(self.path)
    }

    /// The resolver for another file.
    pub fn at<'b>(&'b self, path: &'b FilePath) -> Importer<'b> {
        self.node.importer_at(path)
    }

    /// Where a specifier leads.
    pub fn resolve(&self, specifier: &str, mode: Mode) -> Target {
        self.resolve_written(specifier, self.request(mode))
    }

    /// Where a specifier leads for the type checker, if the code says whether it stands for `require` or `import`.
    pub fn resolve_types(&self, specifier: &str, loader: Mode) -> Target {
        let required_types = Some(loader == Mode::Require);
        self.resolve_written(specifier, Request { required_types, ..self.request(Mode::Types) })
    }

    fn request(&self, mode: Mode) -> Request {
        Request { mode, exact: false, required_types: None, plain: false, alias_steps: 0 }
    }

    /// Where a specifier leads if no extension and no index may be added.
    pub fn resolve_exact(&self, specifier: &str, mode: Mode) -> Target {
        self.resolve_written(specifier, Request { exact: true, ..self.request(mode) })
    }

    /// The folder that a specifier names.
    pub fn resolve_folder(&self, specifier: &str) -> Option<FilePath> {
        let folder = |path: &str| self.disk().folder(&paths::join(self.folder(), path));
        let first = |places: Vec<String>| places.iter().find_map(|place| folder(place));
        if paths::is_relative(specifier) {
            return folder(specifier);
        }
        let in_package = |specifier: &str| {
            let (name, subpath) = split_package(specifier);
            let own = |home: &FilePath| folder(&format!("{home}{subpath}"));
            let installed = || self.patterned_folder(specifier).or_else(|| self.installed_folder(specifier));
            self.place.linked(name).and_then(own).or_else(installed).or_else(|| own(self.member(name)?))
        };
        let mapped = self.mapped_places(specifier).into_iter().find_map(|place| match Path::new(&place).has_root() {
            true => folder(&place),
            false => folder(&place).or_else(|| in_package(&place)),
        });
        match Path::new(specifier).has_root() {
            true => mapped.or_else(|| first(self.conventional(specifier))).or_else(|| folder(specifier)),
            false => mapped.or_else(|| in_package(specifier)).or_else(|| first(self.conventional(specifier))),
        }
    }

    /// The absolute paths at which a specifier is looked for, with no extension added. An installed package has none.
    pub fn places(&self, specifier: &str) -> Vec<String> {
        let specifier = urls::without_suffix(specifier);
        if paths::is_relative(specifier) {
            return vec![paths::join(self.folder(), specifier)];
        }
        let names = self.mapped_places(specifier).into_iter().chain([specifier.to_owned()]);
        let places = names.flat_map(|name| match Path::new(&name).has_root() || paths::is_relative(&name) {
            true => vec![paths::join(self.folder(), &name)],
            false => self.member_places(&name),
        });
        // Any name at all may lie under `baseUrl`, which says nothing unless its first segment is there.
        let roots = self.place.scopes.iter().flat_map(|scope| &scope.roots).map(|root| &**root);
        let first = specifier.split('/').next().unwrap_or_default();
        let empty = roots.chain(self.compiler().base_url.as_deref());
        let empty = empty.filter(|root| !first.is_empty() && self.disk().find(&paths::join(root, first)).is_none());
        let idle: Vec<_> = empty.map(|root| paths::join(root, specifier)).collect();
        places.filter(|place| !idle.contains(place)).chain(self.conventional(specifier)).collect()
    }

    /// All that aliases, the tsconfig and the scopes' roots may make of a specifier, best first.
    fn mapped_places(&self, specifier: &str) -> Vec<String> {
        if let Some(given) = self.node.aliases.iter().find_map(|alias| alias.replace(specifier)) {
            return given;
        }
        let scopes = || self.place.scopes.iter();
        let replaced = |rule: &Rule| rule.replace(specifier).unwrap_or_default();
        let mut places: Vec<_> = scopes().flat_map(|scope| scope.first(false)).flat_map(replaced).collect();
        places.extend(self.in_import_maps(specifier));
        if Path::new(specifier).has_root() {
            places.extend(self.config().in_paths(specifier).into_iter().filter(|_| specifier.len() > 1));
        } else {
            places.extend(self.config().mapped(specifier));
            places.extend(scopes().flat_map(|scope| &scope.roots).map(|root| paths::join(&**root, specifier)));
        }
        places.extend(scopes().flat_map(|scope| scope.last(false)).flat_map(replaced));
        places
    }

    fn resolve_written(&self, specifier: &str, request: Request) -> Target {
        match self.node.answers.get(&**self.path).and_then(|own| own.get(specifier)) {
            Some(None) => return Target::External,
            Some(Some(answer)) if let Some(file) = self.disk().file(answer) => return Target::File(file),
            _ => {}
        }
        self.recall_or(specifier, request, || self.resolve_anew(specifier, request))
    }

    /// A specifier is a path to `require` and a URL to `import`, so it is read both ways.
    fn resolve_anew(&self, specifier: &str, request: Request) -> Target {
        let as_url = urls::decoded(specifier);
        let node_loads = as_url.as_deref().filter(|path| request.mode == Mode::Import && paths::is_relative(path));
        let first = node_loads.filter(|path| self.disk().file(&paths::join(self.folder(), path)).is_some());
        let target = self.resolve_name(first.unwrap_or(specifier), request);
        match target {
            Target::Missing(_) if let Some(path) = as_url => self.resolve_name(&path, request),
            // Other tools than TypeScript find a file that has none of the suffixes.
            Target::Missing(_) if !self.suffixes(request).is_empty() => {
                self.resolve_name(specifier, Request { plain: true, ..request })
            }
            _ => target,
        }
    }

    fn resolve_name(&self, specifier: &str, request: Request) -> Target {
        let aliased = self.through_alias(specifier, request);
        if let Some(target) = aliased.or_else(|| self.through_scopes(Rules::first, specifier, request)) {
            return target;
        }
        let mapped = self.in_import_maps(specifier).map(|name| self.resolve_unmapped(&name, request));
        let found = match mapped {
            Some(file @ Target::File(_)) => file,
            // A project may serve Node too, and install what Deno would fetch.
            Some(mapped) => Some(self.resolve_unmapped(specifier, request))
                .filter(|it| matches!(it, Target::File(_)))
                .unwrap_or(mapped),
            None => self.resolve_unmapped(specifier, request),
        };
        let found = if self.node.reads_browser_field { self.for_browser(specifier, found, request) } else { found };
        match &found {
            // An alias may also name the file that was found.
            Target::File(file) => self.through_alias(file, request).unwrap_or(found),
            Target::Missing(_) => {
                let fallback = self.through_scopes(Rules::last, specifier, request);
                let conventional = || self.first_of(&self.conventional(specifier), request).map(Target::File);
                let left_out = || self.is_left_out(specifier, request).then_some(Target::External);
                fallback.or_else(conventional).or_else(left_out).unwrap_or(found)
            }
            _ => found,
        }
    }

    fn resolve_unmapped(&self, specifier: &str, request: Request) -> Target {
        if paths::is_relative(specifier) {
            self.resolve_path(specifier, request)
        } else if Path::new(specifier).has_root() {
            let mapped = self.first_of(&self.config().in_paths(specifier), request);
            mapped.map_or_else(|| self.resolve_path(specifier, request), Target::File)
        } else {
            self.resolve_bare(specifier, request)
        }
    }

    fn through_alias(&self, specifier: &str, request: Request) -> Option<Target> {
        let replacements = self.node.aliases.iter().find_map(|alias| alias.replace(specifier))?;
        Some(self.first_replacement(replacements, request.one_step_on()?))
    }

    /// An alias that is only read from a config may be misread, or meant for another tool, so it must lead somewhere.
    fn through_scopes(&self, rules: fn(&Rules, bool) -> &[Rule], specifier: &str, request: Request) -> Option<Target> {
        // Each step may try every alias, so only one of them may lead to another.
        let request = request.one_step_on().filter(|next| next.alias_steps <= 2)?;
        let package = self.place.scopes.first().and_then(|_| self.place.manifests(self.disk()).next());
        let is_outer = |scope: &Rules| package.is_some_and(|own| own.folder.len() > scope.folder.len());
        let rules = self.place.scopes.iter().flat_map(|scope| rules(scope, is_outer(scope)));
        let replaced = rules.filter_map(|rule| rule.replace(specifier));
        replaced.map(|it| self.first_replacement(it, request)).find(|target| !matches!(target, Target::Missing(_)))
    }

    fn first_replacement(&self, replacements: Vec<String>, request: Request) -> Target {
        let mut target = Target::External;
        for replacement in replacements {
            target = self.resolve_name(&replacement, request);
            if !matches!(target, Target::Missing(_)) {
                break;
            }
        }
        target
    }
}
