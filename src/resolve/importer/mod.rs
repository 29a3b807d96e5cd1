//! The order in which the rules apply to one file's specifiers.

mod fallbacks;

use std::cell::OnceCell;
use std::path::{Path, is_separator};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::completion::Completion;
use super::packages::Reading;
use super::tsconfig::{CompilerOptions, Config};
use super::{Mode, NodeResolution, causes, is_url};
use crate::frameworks::VIRTUAL_PREFIXES;
use crate::model::{Diagnostic, FilePath, Target, paths};
use crate::source::Disk;

/// How many aliases may lead to one another.
const MAX_ALIAS_STEPS: u8 = 4;
/// No file has a longer name, and the time to tell why one is missing grows with the square of its length.
const MAX_PATH_BYTES: usize = 4096;

/// Resolves the specifiers of one file.
pub struct Importer<'a> {
    node: &'a NodeResolution,
    path: &'a FilePath,
    is_typescript: bool,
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

impl<'a> Importer<'a> {
    pub(super) fn new(node: &'a NodeResolution, path: &'a FilePath, is_typescript: bool) -> Self {
        Self { node, path, is_typescript, config: OnceCell::new() }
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

    /// What is wrong with that config, if it has been needed so far.
    pub fn problems(&self) -> &[Diagnostic] {
        self.config.get().filter(|_| !paths::in_node_modules(self.path)).map_or(&[], |config| &config.problems)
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
                let is_es_package = || self.node.manifests.holds_es_modules(self.folder(), self.disk());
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
        let folder = |path: &String| self.disk().folder(&paths::join(self.folder(), path));
        if paths::is_relative(specifier) {
            return folder(&specifier.to_owned());
        }
        if Path::new(specifier).has_root() {
            return self.conventional(specifier).iter().chain([&specifier.to_owned()]).find_map(folder);
        }
        let mapped = self.node.aliases.replace(specifier).unwrap_or_else(|| self.config().mapped(specifier));
        let installed = || self.node.packages.folder(self.folder(), specifier);
        mapped
            .iter()
            .find_map(folder)
            .or_else(installed)
            .or_else(|| self.conventional(specifier).iter().find_map(folder))
    }

    /// A specifier is a path to `require` and a URL to `import`, so it is read both ways.
    fn resolve_written(&self, specifier: &str, request: Request) -> Target {
        let target = self.resolve_name(specifier, request);
        if !matches!(target, Target::Missing(_)) {
            return target;
        }
        let end = specifier.char_indices().skip(1).find(|(_, letter)| matches!(letter, '?' | '#'));
        let plain = percent_decode_str(end.map_or(specifier, |(at, _)| &specifier[..at])).decode_utf8_lossy();
        if plain == specifier { target } else { self.resolve_name(&plain, request) }
    }

    fn resolve_name(&self, specifier: &str, request: Request) -> Target {
        if let Some(target) = self.through_alias(specifier, request) {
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
                let conventional = self.first_of(&self.conventional(specifier), request);
                conventional.map_or(found, Target::File)
            }
            _ => found,
        }
    }

    fn through_alias(&self, specifier: &str, request: Request) -> Option<Target> {
        let replacements = self.node.aliases.replace(specifier).filter(|_| request.alias_steps < MAX_ALIAS_STEPS)?;
        let request = Request { alias_steps: request.alias_steps + 1, ..request };
        let mut target = Target::External;
        for replacement in replacements {
            target = self.resolve_name(&replacement, request);
            if !matches!(target, Target::Missing(_)) {
                break;
            }
        }
        Some(target)
    }

    fn resolve_path(&self, specifier: &str, request: Request) -> Target {
        if specifier.starts_with("//") && !cfg!(windows) {
            return Target::External;
        }
        if specifier.len() > MAX_PATH_BYTES {
            return Target::Missing(None);
        }
        let path = paths::join(self.folder(), specifier);
        let names_folder = matches!(specifier.rsplit(is_separator).next(), Some("" | "." | ".."));
        let found = if names_folder { self.inside(&path, request) } else { self.complete(&path, request) };
        match found.or_else(|| self.first_of(&self.config().in_other_roots(&path), request)) {
            Some(file) => Target::File(file),
            // Callers try exact names by the dozen, and have no use for a cause.
            None if request.exact => Target::Missing(None),
            None => Target::Missing(causes::explain(&path, self.disk()).map(Into::into)),
        }
    }

    fn resolve_bare(&self, specifier: &str, request: Request) -> Target {
        if specifier.starts_with("node:") {
            return Target::Builtin;
        }
        if let Some(path) = specifier.strip_prefix("file://") {
            return self.resolve_path(if cfg!(windows) { path.trim_start_matches('/') } else { path }, request);
        }
        let mapped = || self.through_config(specifier, request);
        // A published package is read as Node reads it; its tsconfig is only a last resort.
        let is_installed = paths::in_node_modules(self.path);
        // Only a bundler adds `.json`, so `config` is the package even with a config.json under `baseUrl`.
        let is_meant = |file: &FilePath| {
            let is_added = file.ends_with(".json") && !specifier.ends_with(".json");
            !is_added || !self.config().in_paths(specifier).is_empty()
        };
        if !is_installed && let Some(file) = mapped().filter(is_meant) {
            return Target::File(file);
        }
        if is_url(specifier) || VIRTUAL_PREFIXES.iter().any(|prefix| specifier.starts_with(prefix)) {
            return Target::External;
        }
        match self.in_package(self.folder(), specifier, request) {
            missing @ Target::Missing(_) => {
                mapped().or_else(|| self.not_installed(specifier, request)).map_or(missing, Target::File)
            }
            Target::File(file) if self.is_typescript => {
                let source = self.first_of(&self.config().sources_of(&file), request);
                Target::File(source.unwrap_or_else(|| self.source_beside(file, request)))
            }
            target => target,
        }
    }

    fn through_config(&self, specifier: &str, request: Request) -> Option<FilePath> {
        let places = self.config().mapped(specifier);
        let folder = places.iter().filter(|_| specifier.ends_with('/')).find_map(|place| self.inside(place, request));
        folder.or_else(|| self.first_of(&places, request))
    }

    /// A package.json of the project names the output, which to TypeScript means the source beside it.
    fn source_beside(&self, file: FilePath, request: Request) -> FilePath {
        let source = (!paths::in_node_modules(&file)).then(|| self.completion(request).file(&file));
        source.flatten().unwrap_or(file)
    }

    fn in_package(&self, from: &str, specifier: &str, request: Request) -> Target {
        let is_installed = paths::in_node_modules(self.path);
        let conditions = if is_installed { None } else { self.compiler().custom_conditions.as_deref() };
        let read = |reading| self.node.packages.resolve(from, specifier, reading, conditions.unwrap_or_default());
        let or = |target, reading| match target {
            Target::Missing(_) if let found @ Target::File(_) = read(reading) => found,
            target => target,
        };
        let declarations = || match request.required_types.unwrap_or_else(|| self.compiles_to_require()) {
            true => or(read(Reading::RequiredTypes), Reading::Types),
            false => or(read(Reading::Types), Reading::RequiredTypes),
        };
        match request.mode {
            _ if request.exact => or(read(Reading::Literal), request.mode.into()),
            Mode::Import => or(read(Reading::Import), Reading::Bundler),
            Mode::Require => read(Reading::Require),
            Mode::Style | Mode::Sass | Mode::Less => or(read(request.mode.into()), Reading::Literal),
            Mode::Types => match read(Reading::Import) {
                Target::Builtin => Target::Builtin,
                _ if let found @ Target::File(_) = declarations() => found,
                code => self.first_of(&self.config().in_type_roots(specifier), request).map_or(code, Target::File),
            },
        }
    }

    /// A mapping may lead to declarations, which are no answer where code is needed.
    fn first_of(&self, candidates: &[String], request: Request) -> Option<FilePath> {
        let mut files = candidates.iter().filter_map(|path| self.complete(path, request));
        files.find(|file| request.mode == Mode::Types || !paths::is_declaration_file(file))
    }

    fn complete(&self, path: &str, request: Request) -> Option<FilePath> {
        if request.exact {
            return self.disk().file(path);
        }
        match self.completion(request).file(path) {
            // TypeScript never adds `.json`, so it sees a folder of that name first.
            Some(data) if self.is_typescript && data.ends_with(".json") && !path.ends_with(".json") => {
                self.inside(path, request).or(Some(data))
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
        match self.node.packages.resolve(folder, "./", request.mode.into(), &[]) {
            Target::File(main) if self.is_typescript => Some(self.source_beside(main, request)),
            Target::File(main) => Some(main),
            _ => index().or_else(|| self.unbuilt_source(folder, "./", request)),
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
        }
    }
}
