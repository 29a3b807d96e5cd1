//! One tsconfig or jsconfig with all that it extends, and the paths that it maps a name to.

use std::sync::{Arc, OnceLock};

use serde::Deserialize;
use serde_json::{Map, Value};

use super::CompilerOptions;
use super::inclusion::Pattern;
use crate::model::{Diagnostic, FilePath, Target, paths};
use crate::resolve::NodeResolution;
use crate::resolve::alias::best_match;
use crate::resolve::manifest::{split_package, types_package};
use crate::resolve::outputs::Build;
use crate::resolve::packages::Reading;
use crate::source::Disk;

/// How many files one config may inherit from, directly or not.
const MAX_PARENTS: usize = 100;
const FOLDER_OPTIONS: [&str; 6] = ["baseUrl", "rootDir", "rootDirs", "outDir", "declarationDir", "typeRoots"];
const NO_FILE: &str = "there is no such file";
const CONFIG_DIR: &str = "${configDir}";

/// Every path in it is absolute.
#[derive(Default)]
pub struct Config {
    pub path: Option<FilePath>,
    /// It and all that it extends.
    pub(super) read_from: Vec<FilePath>,
    pub options: CompilerOptions,
    pub problems: Vec<Diagnostic>,
    /// Whether a config that it extends could not be had.
    pub lacks_parent: bool,
    pub(super) references: Vec<String>,
    pub(super) referenced: OnceLock<Vec<Arc<Config>>>,
    pub(super) folder: String,
    files: Vec<String>,
    include: Vec<Pattern>,
    exclude: Vec<Pattern>,
    included_files: OnceLock<Vec<FilePath>>,
    /// The names that its declaration files give to `declare module`.
    pub ambient: OnceLock<Vec<compact_str::CompactString>>,
}

/// A config file as it is written.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Written {
    extends: Value,
    compiler_options: Option<Map<String, Value>>,
    references: Option<Vec<Map<String, Value>>>,
    files: Option<Vec<String>>,
    include: Option<Vec<String>>,
    exclude: Option<Vec<String>>,
}

struct Reader<'a> {
    node: &'a NodeResolution,
    config: Config,
    options: Map<String, Value>,
    /// `files`, `include` and `exclude`.
    lists: [Option<Vec<String>>; 3],
    /// The files being read, each extended by the one before.
    chain: Vec<FilePath>,
    parents_left: usize,
}

impl Config {
    /// Reads what it can; the rest becomes its problems.
    pub(super) fn read(file: &FilePath, node: &NodeResolution) -> Self {
        let config = Self { path: Some(file.clone()), folder: paths::parent(file).to_owned(), ..Self::default() };
        let (options, lists, chain) = Default::default();
        let mut reader = Reader { node, config, options, lists, chain, parents_left: MAX_PARENTS };
        if paths::file_name(file) == "jsconfig.json" {
            reader.options.extend(["allowJs", "noEmit"].map(|name| (name.to_owned(), true.into())));
        }
        reader.read(file);
        let Reader { mut config, options, lists: [files, include, exclude], .. } = reader;
        match CompilerOptions::deserialize(Value::Object(options)) {
            Ok(options) => config.options = options,
            Err(error) => {
                config.problems.push(Diagnostic::error("config", file, format!("In compilerOptions: {error}")))
            }
        }
        let everything = || files.is_none().then(|| vec![paths::join(&config.folder, "**/*")]);
        config.include = include.or_else(everything).iter().flatten().map(|it| Pattern::including(it)).collect();
        let exclude = exclude.unwrap_or_else(|| config.options.output_folders().cloned().collect());
        config.exclude = exclude.iter().map(|pattern| Pattern::excluding(pattern)).collect();
        config.files = files.unwrap_or_default();
        config
    }

    /// The paths that `paths` and `baseUrl` give a bare specifier, best first.
    pub fn mapped(&self, specifier: &str) -> Vec<String> {
        let mut places = self.in_paths(specifier);
        places.extend(self.options.base_url.iter().map(|base| paths::join(base, specifier)));
        places
    }

    /// Those that `paths` alone gives it.
    pub fn in_paths(&self, specifier: &str) -> Vec<String> {
        let CompilerOptions { base_url, paths_base_path, .. } = &self.options;
        let base = base_url.as_ref().or(paths_base_path.as_ref()).unwrap_or(&self.folder);
        let Some((middle, targets)) = best_match(self.options.paths.iter().flatten(), specifier) else {
            return Vec::new();
        };
        targets.iter().map(|target| self.anchored(&target.replacen('*', middle, 1), base)).collect()
    }

    /// Those of an entry in `paths` for exactly this name.
    pub fn in_own_path(&self, specifier: &str) -> Vec<String> {
        let is_spelt = self.options.paths.as_ref().is_some_and(|paths| paths.contains_key(specifier));
        if is_spelt { self.in_paths(specifier) } else { Vec::new() }
    }

    /// The same place under each of the other `rootDirs`.
    pub fn in_other_roots(&self, path: &str) -> Vec<String> {
        let roots = self.options.root_dirs.as_deref().unwrap_or_default();
        let inside = roots.iter().filter_map(|root| paths::below(root, path)).min_by_key(|inside| inside.len());
        inside.map(|inside| roots.iter().map(|root| paths::join(root, inside)).collect()).unwrap_or_default()
    }

    /// A package of types under each of the `typeRoots`.
    pub fn in_type_roots(&self, name: &str) -> Vec<String> {
        let place = |root: &String| match paths::file_name(root) {
            "@types" => paths::join(paths::parent(root), &types_package(name)),
            _ => paths::join(root, name),
        };
        self.options.type_roots.iter().flatten().map(place).collect()
    }

    /// Where the source of a file that it emits may be.
    pub fn sources_of(&self, output: &str) -> Vec<String> {
        let sources = self.builds().find_map(|build| {
            let inside = paths::below(&build.output, output)?;
            let inside = inside.strip_suffix(".d.ts").unwrap_or(inside);
            Some(build.roots.iter().map(|root| paths::join(root, inside)).collect())
        });
        sources.unwrap_or_default()
    }

    /// The folders that it emits to. Without `rootDir`, they mirror the folder that its inputs happen to share.
    pub fn builds(&self) -> impl Iterator<Item = Build> {
        self.options.output_folders().map(|output| {
            let guesses =
                self.input_folders().map(str::to_owned).chain(["src", "."].map(|it| paths::join(&self.folder, it)));
            let roots = self.options.root_dir.clone().map_or_else(|| guesses.collect(), |root| vec![root]);
            Build { output: output.clone(), roots }
        })
    }

    /// The folders that `include` and `files` start in.
    pub(super) fn input_folders(&self) -> impl Iterator<Item = &str> {
        self.include.iter().map(|pattern| &*pattern.base).chain(self.files.iter().map(|file| paths::parent(file)))
    }

    /// Whether `files`, `include` and `exclude` cover a file, whatever its language.
    pub(super) fn covers(&self, file: &str) -> bool {
        let matches = |pattern: &Pattern| pattern.matches(file);
        self.files.iter().any(|listed| listed == file)
            || self.include.iter().any(matches) && !self.exclude.iter().any(matches)
    }

    /// Whether they make it part of this project.
    pub fn includes(&self, file: &str) -> bool {
        let is_javascript = matches!(paths::split_extension(file).1, ".js" | ".jsx" | ".mjs" | ".cjs");
        (!is_javascript || self.options.allows_js()) && self.covers(file)
    }

    /// The scripts and declarations that they make part of it, sorted.
    pub fn included_files(&self, disk: &Disk) -> &[FilePath] {
        let list = || {
            let is_script = |file: &str| {
                matches!(
                    paths::split_extension(file).1,
                    ".ts" | ".tsx" | ".mts" | ".cts" | ".js" | ".jsx" | ".mjs" | ".cjs"
                )
            };
            let listed = self.files.iter().map(|file| FilePath::from(&**file));
            let candidates = self.include.iter().flat_map(|pattern| pattern.candidates(disk)).chain(listed);
            let chosen = candidates.filter(|file| is_script(file) && self.includes(file));
            let mut files: Vec<_> = chosen.filter_map(|file| disk.file(&file)).collect();
            files.sort_unstable();
            files.dedup();
            files
        };
        self.included_files.get_or_init(|| disk.for_all(list))
    }

    fn anchored(&self, path: &str, folder: &str) -> String {
        match path.strip_prefix(CONFIG_DIR) {
            Some(rest) => paths::join(&self.folder, &format!("./{}", rest.replace('\\', "/"))),
            None => paths::join(folder, &path.replace('\\', "/")),
        }
    }
}

impl Reader<'_> {
    fn read(&mut self, file: &FilePath) {
        let written: Written = self.node.disk.read_json(file).unwrap_or_else(|problem| {
            self.config.problems.push(problem);
            Written::default()
        });
        self.chain.push(file.clone());
        self.config.read_from.push(file.clone());
        let parents = written.extends.as_array().map_or(std::slice::from_ref(&written.extends), Vec::as_slice);
        for name in parents.iter().filter_map(Value::as_str) {
            match self.parent(name, file) {
                Ok(parent) => self.read(&parent),
                Err(cause) => self.note_absent(name, cause, file),
            }
        }
        self.chain.pop();
        self.lay_over(written, paths::parent(file));
    }

    /// In a fresh checkout, a parent may only be waiting to be installed, or to be generated in a tool's dot folder.
    fn note_absent(&mut self, name: &str, cause: &str, child: &FilePath) {
        self.config.lacks_parent = true;
        let may_wait = cause == NO_FILE && self.node.checkout.is_some();
        let place = self.node.place(paths::parent(child));
        let package = split_package(name.rsplit("node_modules/").next().unwrap_or(name)).0;
        let is_listed = || place.manifests(&self.node.disk).any(|it| it.range_of(package).is_some());
        let is_generated = || name.split('/').any(|it| it.starts_with('.') && !paths::is_relative(it));
        if !(may_wait && (is_listed() || is_generated())) {
            let code = if may_wait { "missing-config" } else { "config" };
            self.config.problems.push(Diagnostic::warning(code, child, format!("Cannot extend '{name}': {cause}")));
        }
    }

    fn parent(&mut self, name: &str, child: &FilePath) -> Result<FilePath, &'static str> {
        let (folder, name) = (paths::parent(child), name.replace('\\', "/"));
        let parent = match self.node.packages.resolve(&folder.into(), &name, Reading::Tsconfig, &[]) {
            Target::File(parent) => parent,
            _ => self.in_member(folder, &name).ok_or(NO_FILE)?,
        };
        self.parents_left = self.parents_left.checked_sub(1).ok_or("too many files are extended")?;
        if self.chain.contains(&parent) { Err("it extends this file in turn") } else { Ok(parent) }
    }

    /// A shared config in a package of the same monorepo, which no install has linked, or in one that Yarn keeps elsewhere.
    fn in_member(&self, from: &str, specifier: &str) -> Option<FilePath> {
        let (name, subpath) = split_package(specifier);
        let place = self.node.place(from);
        let listed = place.host(self.node).pnp.as_ref().and_then(|pnp| pnp.home(from, name));
        let home = listed.or_else(|| place.member(name, self.node))?;
        let found =
            [specifier, &format!("./{subpath}")].map(|it| self.node.packages.resolve(home, it, Reading::Tsconfig, &[]));
        found.into_iter().find_map(|target| if let Target::File(file) = target { Some(file) } else { None })
    }

    fn lay_over(&mut self, written: Written, folder: &str) {
        let config = &mut self.config;
        for (name, mut value) in written.compiler_options.unwrap_or_default() {
            if FOLDER_OPTIONS.contains(&name.as_str()) {
                let items = match &mut value {
                    Value::Array(items) => items.as_mut_slice(),
                    single => std::slice::from_mut(single),
                };
                for item in items {
                    if let Value::String(path) = item {
                        *path = config.anchored(path, folder);
                    }
                }
            } else if name == "paths" {
                self.options.insert("pathsBasePath".into(), folder.into());
            }
            self.options.insert(name, value);
        }
        let anchor = |list: Option<Vec<String>>| Some(list?.iter().map(|path| config.anchored(path, folder)).collect());
        for (list, own) in self.lists.iter_mut().zip([written.files, written.include, written.exclude].map(anchor)) {
            *list = own.or(list.take());
        }
        // References are the one thing that is not inherited.
        let references = written.references.iter().flatten().filter_map(|reference| reference.get("path")?.as_str());
        config.references = references.map(|path| paths::join(folder, &path.replace('\\', "/"))).collect();
    }
}
