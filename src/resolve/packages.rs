//! Everything that package.json files decide, through oxc_resolver.

use std::path::Path;
use std::sync::OnceLock;

use compact_str::CompactString;
use dashmap::DashMap;
use oxc_resolver::{ResolveError, ResolverGeneric};
use rustc_hash::FxBuildHasher;

use super::completion::{JAVASCRIPT_FIRST, NODE_EXTENSIONS};
use super::{Mode, ResolveOptions};
use crate::frameworks::{BUNDLER_CONDITIONS, BUNDLER_MAIN_FIELDS, OTHER_EXTENSIONS};
use crate::model::{FilePath, Target, paths};
use crate::source::Disk;

const NODE_CONDITIONS: &[&str] = &["node", "node-addons", "module-sync"];

/// A way of reading packages.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Import,
    Require,
    /// With the fields and extensions that only other tools know, where Node finds nothing.
    LooseImport,
    LooseRequire,
    Style,
    Sass,
    Less,
    /// Under the conditions of front-end bundlers, for a package that has nothing for Node.
    Bundler,
    /// By the file's path in its package, whatever `exports` says.
    Literal,
    Tsconfig,
}

impl Reading {
    fn loosened(self) -> Option<Self> {
        match self {
            Self::Import => Some(Self::LooseImport),
            Self::Require => Some(Self::LooseRequire),
            _ => None,
        }
    }
}

impl From<Mode> for Reading {
    fn from(mode: Mode) -> Self {
        match mode {
            Mode::Import | Mode::Types => Self::Import,
            Mode::Require => Self::Require,
            Mode::Style => Self::Style,
            Mode::Sass => Self::Sass,
            Mode::Less => Self::Less,
        }
    }
}

/// A folder, a specifier, a reading and more conditions.
type Query = (FilePath, CompactString, Reading, Vec<String>);

/// A resolver for each reading, made on first use. They share one cache.
pub(super) struct Packages {
    disk: Disk,
    pub options: ResolveOptions,
    /// The names or the absolute paths of the folders that hold packages.
    pub modules: Vec<String>,
    answers: DashMap<Query, Target, FxBuildHasher>,
    shared: OnceLock<ResolverGeneric<Disk>>,
    by_reading: [OnceLock<ResolverGeneric<Disk>>; 10],
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

impl Packages {
    pub fn new(options: &ResolveOptions, cwd: &Path, disk: &Disk) -> Self {
        let anchored = |folder: String| if paths::is_relative(&folder) { paths::join(cwd, &folder) } else { folder };
        let modules = options.modules.clone().unwrap_or_else(|| owned(&["node_modules"]));
        Self {
            disk: disk.clone(),
            options: options.clone(),
            modules: modules.into_iter().map(anchored).collect(),
            answers: DashMap::default(),
            shared: OnceLock::new(),
            by_reading: Default::default(),
        }
    }

    /// Resolves `specifier` from `folder`. `conditions` are those that the importer's tsconfig adds.
    pub fn resolve(&self, folder: &FilePath, specifier: &str, reading: Reading, conditions: &[String]) -> Target {
        let query = (folder.clone(), specifier.into(), reading, conditions.to_vec());
        if let Some(known) = self.answers.get(&query) {
            return known.clone();
        }
        let target = self.disk.for_all(|| self.work_out(folder, specifier, reading, conditions));
        self.answers.insert(query, target.clone());
        target
    }

    fn work_out(&self, folder: &str, specifier: &str, reading: Reading, conditions: &[String]) -> Target {
        let custom = (!conditions.is_empty()).then(|| self.resolver_with(reading, conditions));
        let resolver = custom.as_ref().unwrap_or_else(|| self.resolver(reading));
        match resolver.resolve(folder, specifier) {
            Ok(found) => self.disk.file(&found.path().to_string_lossy()).map_or(Target::Missing(None), Target::File),
            Err(ResolveError::NotFound(_)) if let Some(loose) = reading.loosened() => {
                self.work_out(folder, specifier, loose, conditions)
            }
            Err(ResolveError::Builtin { .. }) => Target::Builtin,
            Err(error) => Target::Missing(cause_of(&error).map(Into::into)),
        }
    }

    /// Whether a condition of `exports` holds in a reading.
    pub fn holds(&self, condition: &str, reading: Reading) -> bool {
        self.resolver(reading).options().condition_names.iter().any(|name| name == condition)
    }

    fn resolver(&self, reading: Reading) -> &ResolverGeneric<Disk> {
        self.by_reading[reading as usize].get_or_init(|| self.resolver_with(reading, &[]))
    }

    fn resolver_with(&self, reading: Reading, more_conditions: &[String]) -> ResolverGeneric<Disk> {
        let given = |option: &Option<Vec<String>>, usual: &[&str]| option.clone().unwrap_or_else(|| owned(usual));
        let code = |conditions: &[&str], fields: &[&str], extensions: &[&str]| {
            let conditions = [owned(conditions), given(&self.options.conditions, NODE_CONDITIONS)].concat();
            (conditions, given(&self.options.main_fields, fields), given(&self.options.extensions, extensions))
        };
        let all_extensions = &[JAVASCRIPT_FIRST, OTHER_EXTENSIONS].concat();
        let (conditions, main_fields, extensions) = match reading {
            Reading::Import => code(&["import"], &["main"], NODE_EXTENSIONS),
            Reading::Require => code(&["require"], &["main"], NODE_EXTENSIONS),
            Reading::LooseImport => code(&["import"], &["main", "module"], all_extensions),
            Reading::LooseRequire => code(&["require"], &["main", "module"], all_extensions),
            Reading::Bundler => (owned(BUNDLER_CONDITIONS), owned(BUNDLER_MAIN_FIELDS), owned(all_extensions)),
            Reading::Style => (owned(&["style", "import"]), owned(&["style", "main"]), owned(&[".css"])),
            Reading::Sass => (owned(&["sass", "style"]), owned(&["sass", "style", "main"]), Vec::new()),
            Reading::Less => (owned(&["less", "style"]), owned(&["less", "style", "main"]), owned(&[".less", ".css"])),
            Reading::Literal => Default::default(),
            Reading::Tsconfig => (owned(&["node", "require", "types"]), owned(&["tsconfig"]), owned(&[".json"])),
        };
        let mut options = oxc_resolver::ResolveOptions {
            condition_names: [&conditions, more_conditions].concat(),
            main_fields,
            extensions,
            modules: self.modules.clone(),
            builtin_modules: matches!(reading, Reading::Import | Reading::Require),
            // The disk already knows every real path.
            symlinks: false,
            node_path: false,
            ..Default::default()
        };
        match reading {
            Reading::Literal => options.exports_fields.clear(),
            Reading::Tsconfig => options.main_files = owned(&["tsconfig"]),
            _ => {}
        }
        let shared =
            self.shared.get_or_init(|| ResolverGeneric::new_with_file_system(self.disk.clone(), Default::default()));
        shared.clone_with_options(options)
    }
}

fn cause_of(error: &ResolveError) -> Option<String> {
    match error {
        ResolveError::NotFound(_) | ResolveError::Specifier(_) => None,
        ResolveError::Json(broken) => Some(format!("{} is not valid JSON: {}", broken.path.display(), broken.message)),
        ResolveError::PackagePathNotExported { subpath, package_json_path, .. } => {
            Some(format!("{} does not export '{subpath}'", package_json_path.display()))
        }
        other => Some(other.to_string()),
    }
}
