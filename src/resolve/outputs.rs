//! Leads from what a build makes back to its source.

use super::completion::Completion;
use super::manifest::Manifest;
use super::places::Place;
use super::{Mode, NodeResolution};
use crate::frameworks::{
    BUILD_CONFIGS, BUNDLE_NAMES, FORMAT_FOLDERS, FORMAT_INFIXES, OUTPUT_FOLDERS, SOURCE_FOLDERS, STYLE_SOURCES,
};
use crate::model::{FilePath, paths};

/// A folder that the compiler writes to, and those that it may mirror there.
pub(super) struct Build {
    pub output: String,
    pub roots: Vec<String>,
}

impl NodeResolution {
    /// The source behind an absolute path that a manifest names. The path may lack its extension, be a folder, or not
    /// be there. A file that is built from nothing that can be found is its own source.
    pub fn source_of(&self, output: &str) -> Option<FilePath> {
        self.built_from(output).or_else(|| self.written(output))
    }

    /// The file at `path`, or the TypeScript that compiles to it where it stands.
    pub(super) fn written(&self, path: &str) -> Option<FilePath> {
        let beside = paths::is_declaration_file(path).then(|| self.sources().extended(script_stem(path)?));
        let beside = beside.flatten().filter(|file| file.ends_with(".ts") || file.ends_with(".tsx"));
        beside.or_else(|| self.sources().file(path)).or_else(|| self.sources().extended(&paths::join(path, "index")))
    }

    /// The source of an output that lies in a folder of its own.
    pub(super) fn built_from(&self, output: &str) -> Option<FilePath> {
        if paths::in_node_modules(output) || output.len() > paths::MAX_BYTES {
            return None;
        }
        let place = self.place(paths::parent(output));
        // An output folder may hold a package.json that only sets its `type`, or a copy of the real one.
        let packages = place.upward().filter_map(|place| Some((place, place.manifest(&self.disk)?)));
        packages.take(2).find_map(|(place, manifest)| {
            self.compiled_from(output, place).or_else(|| self.usually_built_from(output, manifest))
        })
    }

    fn compiled_from(&self, output: &str, package: &Place) -> Option<FilePath> {
        let builds = package.builds.get_or_init(|| {
            let files = BUILD_CONFIGS.iter().map(|name| paths::join(&*package.path, name));
            let configs = self.disk.for_all(|| self.configs.with_references(files.collect(), self));
            configs.iter().flat_map(|config| config.builds()).collect()
        });
        builds.iter().find_map(|build| {
            let inside = paths::below(&build.output, output)?;
            build.roots.iter().find_map(|root| self.source_at(&paths::join(root, inside)))
        })
    }

    /// `src/a.ts` for a package's `dist/a.mjs` or `lib/esm/a.d.ts`.
    fn usually_built_from(&self, output: &str, package: &Manifest) -> Option<FilePath> {
        let inside = paths::below(&package.folder, output)?.replace('\\', "/");
        let (first, mut rest) = inside.split_once('/').unwrap_or((&inside, ""));
        OUTPUT_FOLDERS.contains(&first).then_some(())?;
        let under = |folder: &str, rest: &str| {
            let path = paths::join(&*package.folder, &format!("./{folder}/{rest}"));
            self.source_at(&path)
                .filter(|source| paths::below(&package.folder, source).is_some_and(|it| !starts_in(it, first)))
        };
        let is_written = self.disk.file(output).is_some() && first != "dist" && !package.has_build_script();
        let source = loop {
            if let Some(source) = SOURCE_FOLDERS.iter().find_map(|folder| under(folder, rest)) {
                break source;
            }
            match rest.split_once('/') {
                Some((folder, below)) if FORMAT_FOLDERS.contains(&folder) => rest = below,
                // The compiler may mirror the whole package. A script in its root more likely loads the output.
                _ if let Some(source) = under("", rest).filter(|it| rest.contains('/') || is_compiled(it)) => {
                    break source;
                }
                None if names_bundle(rest, package) => {
                    break SOURCE_FOLDERS
                        .iter()
                        .find_map(|it| under(it, "index.js").or_else(|| under(it, "main.js")))?;
                }
                _ => return None,
            }
        };
        // Many packages keep code that is written by hand in lib/.
        (!is_written || is_compiled(&source)).then_some(source)
    }

    /// The source that would compile to `path`, if it were compiled where it stands.
    fn source_at(&self, path: &str) -> Option<FilePath> {
        let sources = self.sources();
        let Some(stem) = script_stem(path) else {
            let style = || {
                let stem = path.strip_suffix(".css")?;
                STYLE_SOURCES.iter().find_map(|extension| self.disk.file(&[stem, extension].concat()))
            };
            return self.written(path).or_else(style);
        };
        let is_code = |file: &FilePath| !file.ends_with(".json");
        let mut stems = std::iter::successors(Some(stem), |stem| {
            Some(paths::split_extension(stem)).filter(|(_, infix)| FORMAT_INFIXES.contains(infix)).map(|it| it.0)
        });
        let found = sources.file(path).filter(|file| !paths::is_declaration_file(file));
        let found = found.or_else(|| stems.find_map(|stem| sources.extended(stem).filter(is_code)));
        // A bundler makes one file of a folder, and declarations may be copied as they are.
        found.or_else(|| sources.extended(&paths::join(stem, "index"))).or_else(|| self.disk.file(path))
    }

    fn sources(&self) -> Completion<'_> {
        let disk = &self.disk;
        Completion { disk, mode: Mode::Import, is_typescript: true, extensions: None, suffixes: &[], scopes: &[] }
    }
}

/// The path of a script or of its declarations, without the extension.
fn script_stem(path: &str) -> Option<&str> {
    [".js", ".mjs", ".cjs", ".jsx", ".d.ts", ".d.mts", ".d.cts"].iter().find_map(|it| path.strip_suffix(it))
}

fn starts_in(inside: &str, folder: &str) -> bool {
    inside.split(std::path::is_separator).next() == Some(folder)
}

/// Whether a file cannot run as it is.
fn is_compiled(source: &str) -> bool {
    matches!(paths::split_extension(source).1, ".ts" | ".tsx" | ".mts" | ".cts" | ".jsx" | ".vue")
}

/// Whether an output is named like the bundle of a whole package.
fn names_bundle(name: &str, package: &Manifest) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let own = package.text("name").map(|name| name.trim_start_matches('@'));
    let is_own = own.is_some_and(|own| paths::file_name(own) == stem || own.replace('/', "-") == stem);
    script_stem(name).is_some() && (is_own || BUNDLE_NAMES.contains(&stem))
}
