//! One tsconfig or jsconfig with all that it extends, and the paths that it maps a name to.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::CompilerOptions;
use crate::model::{Diagnostic, FilePath, Target, paths};
use crate::resolve::NodeResolution;
use crate::resolve::alias::wildcard_match;
use crate::resolve::packages::Reading;

/// How many files one config may inherit from, directly or not.
const MAX_PARENTS: usize = 100;
const FOLDER_OPTIONS: [&str; 5] = ["baseUrl", "rootDir", "rootDirs", "outDir", "typeRoots"];
const CONFIG_DIR: &str = "${configDir}";

/// Every path in it is absolute.
#[derive(Default)]
pub struct Config {
    pub options: CompilerOptions,
    pub problems: Vec<Diagnostic>,
    pub(super) references: Vec<String>,
    folder: String,
    files: Option<Vec<String>>,
    include: Option<Vec<String>>,
    exclude: Option<Vec<String>>,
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
    /// The files being read, each extended by the one before.
    chain: Vec<FilePath>,
    parents_left: usize,
}

impl Config {
    /// Reads what it can; the rest becomes its problems.
    pub(super) fn read(file: &FilePath, node: &NodeResolution) -> Self {
        let config = Self { folder: paths::parent(file).to_owned(), ..Self::default() };
        let mut reader = Reader { node, config, options: Map::new(), chain: Vec::new(), parents_left: MAX_PARENTS };
        reader.read(file);
        let Reader { mut config, options, .. } = reader;
        match CompilerOptions::deserialize(Value::Object(options)) {
            Ok(options) => config.options = options,
            Err(error) => {
                config.problems.push(Diagnostic::error("config", file, format!("In compilerOptions: {error}")))
            }
        }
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
        let patterns = self.options.paths.iter().flatten().rev();
        let matches = patterns.filter_map(|(pattern, targets)| match wildcard_match(pattern, specifier) {
            Some(middle) => Some((pattern.find('*'), middle, targets)),
            None => (pattern == specifier).then_some((Some(usize::MAX), "", targets)),
        });
        let best = matches.max_by_key(|(prefix_length, ..)| *prefix_length);
        let targets = best
            .into_iter()
            .flat_map(|(_, middle, targets)| targets.iter().map(move |target| target.replacen('*', middle, 1)));
        targets.map(|target| self.anchored(&target, base)).collect()
    }

    /// The same place under each of the other `rootDirs`.
    pub fn in_other_roots(&self, path: &str) -> Vec<String> {
        let roots = self.options.root_dirs.as_deref().unwrap_or_default();
        let inside = roots.iter().filter_map(|root| below(root, path)).min_by_key(|inside| inside.len());
        inside.map(|inside| roots.iter().map(|root| paths::join(root, inside)).collect()).unwrap_or_default()
    }

    /// A package of types under each of the `typeRoots`.
    pub fn in_type_roots(&self, name: &str) -> Vec<String> {
        self.options.type_roots.iter().flatten().map(|root| paths::join(root, name)).collect()
    }

    /// Where the source of a file in `outDir` may be.
    pub fn sources_of(&self, output: &str) -> Vec<String> {
        let Some(inside) = self.options.out_dir.as_ref().and_then(|out| below(out, output)) else { return Vec::new() };
        let inside = inside.strip_suffix(".d.ts").unwrap_or(inside);
        match &self.options.root_dir {
            Some(root) => vec![paths::join(root, inside)],
            None => [inside, &format!("src/{inside}")].map(|inside| paths::join(&self.folder, inside)).into(),
        }
    }

    /// Whether `files`, `include` and `exclude` make the file part of this project.
    pub(super) fn includes(&self, file: &str) -> bool {
        let matches = |pattern: &String| {
            // Brackets and braces are plain text to TypeScript, so only these begin the glob.
            let fixed = &pattern[..pattern.find(['*', '?']).unwrap_or(pattern.len())];
            let (start, glob) = pattern.split_at(fixed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
            let inside = below(start, file).map(|inside| inside.replace('\\', "/"));
            let glob = glob.replace('\\', "/");
            below(pattern, file).is_some()
                || inside.is_some_and(|inside| {
                    [glob.clone(), glob + "/**"].iter().any(|glob| fast_glob::glob_match(glob, &inside))
                })
        };
        let included = match (&self.include, &self.files) {
            (None, None) => !self.folder.is_empty() && below(&self.folder, file).is_some(),
            (include, _) => include.iter().flatten().any(matches),
        };
        self.files.iter().flatten().any(|listed| listed == file)
            || included && !self.exclude.iter().flatten().any(matches)
    }

    fn anchored(&self, path: &str, folder: &str) -> String {
        match path.strip_prefix(CONFIG_DIR) {
            Some(rest) => paths::join(&self.folder, &format!("./{rest}")),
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
        let parents = written.extends.as_array().map_or(std::slice::from_ref(&written.extends), Vec::as_slice);
        for name in parents.iter().filter_map(Value::as_str) {
            match self.parent(name, file) {
                Ok(parent) => self.read(&parent),
                Err(cause) => self.config.problems.push(Diagnostic::warning(
                    "config",
                    file,
                    format!("Cannot extend '{name}': {cause}"),
                )),
            }
        }
        self.chain.pop();
        self.lay_over(written, paths::parent(file));
    }

    fn parent(&mut self, name: &str, child: &FilePath) -> Result<FilePath, &'static str> {
        let Target::File(parent) = self.node.packages.resolve(paths::parent(child), name, Reading::Tsconfig, &[])
        else {
            return Err("there is no such file");
        };
        self.parents_left = self.parents_left.checked_sub(1).ok_or("too many files are extended")?;
        if self.chain.contains(&parent) { Err("it extends this file in turn") } else { Ok(parent) }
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
        let [files, include, exclude] = [written.files, written.include, written.exclude].map(anchor);
        config.files = files.or(config.files.take());
        config.include = include.or(config.include.take());
        config.exclude = exclude.or(config.exclude.take());
        // References are the one thing that is not inherited.
        let references = written.references.iter().flatten().filter_map(|reference| reference.get("path")?.as_str());
        config.references = references.map(|path| paths::join(folder, path)).collect();
    }
}

/// The part of `path` inside `folder`.
fn below<'a>(folder: &str, path: &'a str) -> Option<&'a str> {
    Path::new(path).strip_prefix(folder).ok()?.to_str()
}
