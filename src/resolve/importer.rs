//! The order in which the rules apply to one file's specifiers.

use std::cell::OnceCell;
use std::path::{Path, is_separator};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::completion::Completion;
use super::packages::Reading;
use super::tsconfig::{CompilerOptions, Config};
use super::{Mode, NodeResolution, causes, is_url};
use crate::diagnostic::Diagnostic;
use crate::module::Target;
use crate::source::{Disk, FilePath, paths};

/// How many aliases may lead to one another.
const MAX_ALIAS_STEPS: u8 = 4;
/// No file has a longer name, and the time to tell why one is missing grows with the square of its length.
const MAX_PATH_BYTES: usize = 4096;
/// Names that no package can have, and the folder of the project that tools map them to.
const CONVENTIONS: [(&str, &str); 2] = [("@", "src"), ("$lib", "src/lib")];
/// Modules that SvelteKit makes up.
const GENERATED: [&str; 3] = ["$app/", "$env/", "$service-worker"];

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
        self.resolve_written(specifier, Request { mode, exact: false, alias_steps: 0 })
    }

    /// Where a specifier leads if no extension and no index may be added.
    pub fn resolve_exact(&self, specifier: &str, mode: Mode) -> Target {
        self.resolve_written(specifier, Request { mode, exact: true, alias_steps: 0 })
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
        let found = if paths::is_relative(specifier) || Path::new(specifier).has_root() {
            self.resolve_path(specifier, request)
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
        let mapped = || self.first_of(&self.config().mapped(specifier), request).map(Target::File);
        // A published package is read as Node reads it; its tsconfig is only a last resort.
        let is_installed = paths::in_node_modules(self.path);
        if !is_installed && let Some(target) = mapped() {
            return target;
        }
        if is_url(specifier) || GENERATED.iter().any(|prefix| specifier.starts_with(prefix)) {
            return Target::External;
        }
        match self.in_package(specifier, request, is_installed) {
            missing @ Target::Missing(_) => {
                let unbuilt = || self.unbuilt_source(specifier, request).map(Target::File);
                mapped().or_else(unbuilt).unwrap_or(missing)
            }
            Target::File(file) if self.is_typescript => {
                Target::File(self.first_of(&self.config().sources_of(&file), request).unwrap_or(file))
            }
            target => target,
        }
    }

    fn in_package(&self, specifier: &str, request: Request, is_installed: bool) -> Target {
        let conditions = if is_installed { None } else { self.compiler().custom_conditions.as_deref() };
        let read =
            |reading| self.node.packages.resolve(self.folder(), specifier, reading, conditions.unwrap_or_default());
        let or = |target, reading| match target {
            Target::Missing(_) if let found @ Target::File(_) = read(reading) => found,
            target => target,
        };
        match request.mode {
            _ if request.exact => or(read(Reading::Literal), request.mode.into()),
            Mode::Import => or(read(Reading::Import), Reading::Bundler),
            Mode::Require => read(Reading::Require),
            Mode::Style | Mode::Sass | Mode::Less => or(read(request.mode.into()), Reading::Literal),
            Mode::Types => match read(Reading::Import) {
                Target::Builtin => Target::Builtin,
                _ if let declarations @ Target::File(_) = read(Reading::Types) => declarations,
                code => self.first_of(&self.config().in_type_roots(specifier), request).map_or(code, Target::File),
            },
        }
    }

    /// The source of a workspace package's file that has not been built yet.
    fn unbuilt_source(&self, specifier: &str, request: Request) -> Option<FilePath> {
        let reading = if request.mode == Mode::Types { Reading::Import } else { request.mode.into() };
        self.node.packages.tried(self.folder(), specifier, reading).iter().find_map(|tried| {
            let output = self.disk().would_be_real(tried);
            if paths::in_node_modules(&output) || paths::file_name(&output) == "node_modules" {
                return None;
            }
            let config = self.node.configs.of_file(&output, self.node);
            let sources = config.sources_of(&output).into_iter().chain([output]);
            sources.into_iter().find_map(|source| self.completion(request).file(&source))
        })
    }

    /// The paths that a specifier means by the conventions of front-end tools.
    fn conventional(&self, specifier: &str) -> Vec<String> {
        let (first, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        let folders = match CONVENTIONS.iter().find(|(name, _)| *name == first) {
            Some(&(_, folder)) => vec![folder],
            None if specifier.starts_with('/') => vec!["", "public", "static"],
            None => return Vec::new(),
        };
        let manifest = self.disk().nearest(Path::new(self.folder()), "package.json");
        let root = manifest.as_deref().map_or(&*self.node.cwd, paths::parent);
        folders.iter().map(|folder| paths::join(root, &format!("./{folder}/{rest}"))).collect()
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
        self.completion(request).file(path).or_else(|| self.inside(path, request))
    }

    /// The file that stands for a folder.
    fn inside(&self, folder: &str, request: Request) -> Option<FilePath> {
        self.disk().folder(folder).filter(|_| !request.exact)?;
        if self.disk().file(&paths::join(folder, "package.json")).is_some()
            && let Target::File(main) = self.node.packages.resolve(folder, "./", request.mode.into(), &[])
        {
            return Some(main);
        }
        self.completion(request).extended(&paths::join(folder, "index"))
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
