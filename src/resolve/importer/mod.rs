//! The order in which the rules apply to one file's specifiers.

mod bare;
mod fallbacks;
mod members;

use std::cell::OnceCell;
use std::path::{Path, is_separator};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::alias::Rule;
use super::checkout::Rules;
use super::completion::Completion;
use super::manifest::split_package;
use super::places::Place;
use super::tsconfig::{CompilerOptions, Config};
use super::{Mode, NodeResolution, causes};
use crate::model::{Diagnostic, FilePath, Target, paths};
use crate::source::Disk;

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
}

#[derive(Clone, Copy)]
struct Request {
    mode: Mode,
    /// Whether to add no extension and no index.
    exact: bool,
    /// Whether types are those of a package's CommonJS side, if the code says so.
    required_types: Option<bool>,
    alias_steps: u8,
}

impl Request {
    /// The request for what an alias gives, unless aliases have led to one another for too long.
    fn one_step_on(self) -> Option<Self> {
        (self.alias_steps < MAX_ALIAS_STEPS).then_some(Self { alias_steps: self.alias_steps + 1, ..self })
    }
}

/// A specifier without the query or the fragment that it would have as a URL.
fn without_suffix(specifier: &str) -> &str {
    let end = specifier.char_indices().skip(1).find(|(_, letter)| matches!(letter, '?' | '#'));
    end.map_or(specifier, |(at, _)| &specifier[..at])
}

impl<'a> Importer<'a> {
    pub(super) fn new(node: &'a NodeResolution, path: &'a FilePath, is_typescript: bool) -> Self {
        let (place, is_installed) = (node.place(paths::parent(path)), paths::in_node_modules(path));
        Self { node, path, place, is_typescript, is_installed, config: OnceCell::new() }
    }

    /// The way to the file system.
    pub fn disk(&self) -> &'a Disk {
        &self.node.disk
    }

    /// The folder that holds the file.
    pub fn folder(&self) -> &'a str {
        paths::parent(self.path)
    }

    /// The options of the file's tsconfig or jsconfig.
    pub fn compiler(&self) -> &CompilerOptions {
        &self.config().options
    }

    /// The path of that config, if the file has one.
    pub fn config_path(&self) -> Option<&FilePath> {
        self.config().path.as_ref()
    }

    /// The files that this config chooses by `files`, `include` and `exclude`, sorted. They are listed on first use.
    pub fn included_files(&self) -> &[FilePath] {
        self.config().included_files(self.disk())
    }

    /// The modules that the config's declaration files declare. `find` is asked once for each config.
    pub fn ambient_modules(
        &self,
        find: impl FnOnce() -> Vec<compact_str::CompactString>,
    ) -> &[compact_str::CompactString] {
        self.config().ambient.get_or_init(|| self.disk().for_all(find))
    }

    /// The resolver for another file.
    pub fn at<'b>(&'b self, path: &'b FilePath) -> Importer<'b> {
        self.node.importer_at(path)
    }

    /// What is wrong with that config, if it has been needed so far.
    pub fn problems(&self) -> &[Diagnostic] {
        self.config.get().filter(|_| !self.is_installed).map_or(&[], |config| &config.problems)
    }

    fn config(&self) -> &Config {
        self.config.get_or_init(|| self.node.configs.of_file(self.path, self.node))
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
        Request { mode, exact: false, required_types: None, alias_steps: 0 }
    }

    /// Whether TypeScript turns the file's import declarations into `require`.
    pub fn compiles_to_require(&self) -> bool {
        match paths::split_extension(self.path).1 {
            ".cts" => true,
            ".ts" | ".tsx" => {
                let is_es_package =
                    || self.place.manifests(self.disk()).next().is_some_and(|it| it.json["type"] == "module");
                self.compiler().emits_common_js(is_es_package)
            }
            _ => false,
        }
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
            let installed = || self.node.packages.folder(self.folder(), specifier);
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
        let specifier = without_suffix(specifier);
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
        let mut places: Vec<_> = scopes().flat_map(|scope| &scope.aliases).flat_map(replaced).collect();
        if Path::new(specifier).has_root() {
            places.extend(self.config().in_paths(specifier).into_iter().filter(|_| specifier.len() > 1));
        } else {
            places.extend(self.config().mapped(specifier));
            places.extend(scopes().flat_map(|scope| &scope.roots).map(|root| paths::join(&**root, specifier)));
        }
        places.extend(scopes().flat_map(|scope| &scope.fallbacks).flat_map(replaced));
        places
    }

    /// A specifier is a path to `require` and a URL to `import`, so it is read both ways.
    fn resolve_written(&self, specifier: &str, request: Request) -> Target {
        match self.node.answers.get(&**self.path).and_then(|own| own.get(specifier)) {
            Some(None) => return Target::External,
            Some(Some(answer)) if let Some(file) = self.disk().file(answer) => return Target::File(file),
            _ => {}
        }
        let target = self.resolve_name(specifier, request);
        if !matches!(target, Target::Missing(_)) {
            return target;
        }
        let plain = percent_decode_str(without_suffix(specifier)).decode_utf8_lossy();
        if plain == specifier { target } else { self.resolve_name(&plain, request) }
    }

    fn resolve_name(&self, specifier: &str, request: Request) -> Target {
        let aliased = self.through_alias(specifier, request);
        if let Some(target) = aliased.or_else(|| self.through_scopes(|it| &it.aliases, specifier, request)) {
            return target;
        }
        let found = if paths::is_relative(specifier) {
            self.resolve_path(specifier, request)
        } else if Path::new(specifier).has_root() {
            let mapped = self.first_of(&self.config().in_paths(specifier), request);
            mapped.map_or_else(|| self.resolve_path(specifier, request), Target::File)
        } else {
            self.resolve_bare(specifier, request)
        };
        match &found {
            // An alias may also name the file that was found.
            Target::File(file) => self.through_alias(file, request).unwrap_or(found),
            Target::Missing(_) => {
                let fallback = self.through_scopes(|it| &it.fallbacks, specifier, request);
                let conventional = || self.first_of(&self.conventional(specifier), request).map(Target::File);
                let left_out = || self.is_left_out(specifier, request).then_some(Target::External);
                fallback.or_else(conventional).or_else(left_out).unwrap_or(found)
            }
            _ => found,
        }
    }

    fn through_alias(&self, specifier: &str, request: Request) -> Option<Target> {
        let replacements = self.node.aliases.iter().find_map(|alias| alias.replace(specifier))?;
        Some(self.first_replacement(replacements, request.one_step_on()?))
    }

    /// An alias that is only read from a config may be misread, or meant for another tool, so it must lead somewhere.
    fn through_scopes(&self, rules: fn(&Rules) -> &Vec<Rule>, specifier: &str, request: Request) -> Option<Target> {
        // Each step may try every alias, so only one of them may lead to another.
        let request = request.one_step_on().filter(|next| next.alias_steps <= 2)?;
        let replaced = self.place.scopes.iter().flat_map(|scope| rules(scope)).filter_map(|it| it.replace(specifier));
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

    fn resolve_path(&self, specifier: &str, request: Request) -> Target {
        if specifier.starts_with("//") && !cfg!(windows) {
            return Target::External;
        }
        if specifier.len() > paths::MAX_BYTES {
            return Target::Missing(None);
        }
        let path = paths::join(self.folder(), specifier);
        if let Some(source) = self.behind_output(specifier, &path, request) {
            return Target::File(source);
        }
        let names_folder = matches!(specifier.rsplit(is_separator).next(), Some("" | "." | ".."));
        let found = if names_folder { self.inside(&path, request) } else { self.complete(&path, request) };
        match found.or_else(|| self.first_of(&self.config().in_other_roots(&path), request)) {
            Some(file) => Target::File(file),
            // Callers try exact names by the dozen, and have no use for a cause.
            None if request.exact => Target::Missing(None),
            None => Target::Missing(causes::explain(&path, self.disk()).map(Into::into)),
        }
    }

    /// A package.json of the project names the output, which to TypeScript means the source beside it.
    fn source_beside(&self, file: FilePath, request: Request) -> FilePath {
        let source = (!paths::in_node_modules(&file)).then(|| self.completion(request).file(&file));
        source.flatten().unwrap_or(file)
    }

    /// A mapping may lead to declarations, which are no answer where code is needed.
    fn first_of(&self, candidates: &[impl AsRef<str>], request: Request) -> Option<FilePath> {
        let mut files = candidates.iter().filter_map(|path| self.complete(path.as_ref(), request));
        files.find(|file| request.mode == Mode::Types || !paths::is_declaration_file(file))
    }

    fn complete(&self, path: &str, request: Request) -> Option<FilePath> {
        if request.exact {
            return self.disk().file(path);
        }
        let completion = self.completion(request);
        let is_foreign = |file: &FilePath| completion.is_foreign(paths::split_extension(file).1);
        match completion.file(path) {
            Some(file) if is_foreign(&file) && paths::file_name(&file) != paths::file_name(path) => {
                self.inside(path, request).filter(|index| !is_foreign(index)).or(Some(file))
            }
            file => file.or_else(|| self.inside(path, request)),
        }
    }

    /// The file that stands for a folder.
    fn inside(&self, folder: &str, request: Request) -> Option<FilePath> {
        self.disk().folder(folder).filter(|_| !request.exact)?;
        let index = || self.completion(request).extended(&paths::join(folder, "index"));
        if self.disk().file(&paths::join(folder, "package.json")).is_none() {
            return index();
        }
        let own = || match paths::in_node_modules(folder) {
            true => None,
            false => {
                let place = self.node.place(&self.disk().folder(folder)?);
                let manifest = place.manifest(self.disk())?;
                self.main_of(manifest, request).or_else(|| self.through_map(manifest, ".", request))
            }
        };
        if self.node.checkout.is_some()
            && let Some(source) = own()
        {
            return Some(source);
        }
        match self.node.packages.resolve(folder, "./", request.mode.into(), &[]) {
            Target::File(main) if self.is_typescript => Some(self.source_beside(main, request)),
            Target::File(main) => Some(main),
            _ => index().or_else(own),
        }
    }

    fn completion(&self, request: Request) -> Completion<'_> {
        let suffixes = if self.is_typescript { self.compiler().module_suffixes.as_deref() } else { None };
        Completion {
            disk: self.disk(),
            mode: request.mode,
            is_typescript: self.is_typescript,
            extensions: self.node.extensions.as_deref(),
            suffixes: suffixes.unwrap_or_default(),
            scopes: &self.place.scopes,
        }
    }
}
