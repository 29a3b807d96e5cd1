//! Which file a specifier names, by the rules of Node, TypeScript and bundlers.

mod alias;
mod causes;
mod checkout;
mod completion;
mod file_system;
mod hosts;
mod importer;
mod manifest;
mod outputs;
mod packages;
mod places;
mod tsconfig;
mod urls;
mod versions;
mod workspaces;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Deserialize;

pub use alias::{Alias, AliasPattern};
pub use checkout::{Checkout, Scope};
pub use importer::Importer;
pub use manifest::{DEPENDENCY_FIELDS, split_package, types_package};
pub use tsconfig::CompilerOptions;
pub use urls::is_url;
pub use workspaces::workspace_folders;

use crate::model::{Error, FilePath, Target, paths};
use crate::source::{Disk, Source};

/// How a specifier is used, which picks the conditions and extensions that apply to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// By `import`.
    Import,
    /// By `require`.
    Require,
    /// By the type checker.
    Types,
    /// By a CSS stylesheet.
    Style,
    /// By Sass, which adds extensions by rules of its own.
    Sass,
    /// By Less.
    Less,
}

impl Mode {
    fn is_code(self) -> bool {
        matches!(self, Self::Import | Self::Require | Self::Types)
    }
}

/// A test of a package's name.
pub type PackageTest = Box<dyn Fn(&str) -> bool + Send + Sync>;

/// What a bundler made of single imports, by importer and specifier: a file, or none for an external.
type Answers = FxHashMap<String, FxHashMap<String, Option<String>>>;

/// The `resolve` option, as lib/options checks and spells it.
#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ResolveOptions {
    /// The targets of each alias; none if it is to be ignored.
    pub alias: IndexMap<String, Vec<String>>,
    extensions: Option<Vec<String>>,
    conditions: Option<Vec<String>>,
    main_fields: Option<Vec<String>>,
    /// Where to look for packages.
    pub modules: Option<Vec<String>>,
    tsconfig: Option<tsconfig::Choice>,
    answers: Arc<Answers>,
    /// What is known of the checkout, if the trace is of a project.
    #[serde(skip)]
    pub checkout: Option<Arc<Checkout>>,
}

/// One trace's resolution, with all that it has learned of packages and tsconfig files.
pub struct NodeResolution {
    cwd: FilePath,
    disk: Disk,
    extensions: Option<Vec<String>>,
    answers: Arc<Answers>,
    aliases: Vec<alias::Rule>,
    checkout: Option<checkout::Layout>,
    leaves_out: Option<PackageTest>,
    /// The folders of NODE_PATH.
    node_path: Vec<String>,
    reads_browser_field: bool,
    /// A file of the project, whose settings hold for the packages that it uses.
    start: OnceLock<FilePath>,
    start_host: OnceLock<Arc<hosts::Host>>,
    start_config: OnceLock<Arc<tsconfig::Config>>,
    packages: packages::Packages,
    configs: tsconfig::Configs,
    places: places::Places,
    memory: importer::Memory,
}

impl NodeResolution {
    /// Fails if the options name a tsconfig that cannot be read.
    pub fn new(cwd: &Path, options: &ResolveOptions, disk: &Disk) -> Result<Self, Error> {
        let resolution = Self {
            cwd: paths::file_path(cwd),
            disk: disk.clone(),
            extensions: options.extensions.clone(),
            answers: options.answers.clone(),
            aliases: alias::Rule::given(&options.alias, cwd),
            checkout: options.checkout.as_deref().map(checkout::Layout::new),
            leaves_out: None,
            node_path: node_path(cwd),
            reads_browser_field: options.main_fields.iter().flatten().any(|field| field == "browser"),
            start: OnceLock::new(),
            start_host: OnceLock::new(),
            start_config: OnceLock::new(),
            packages: packages::Packages::new(options, cwd, disk),
            configs: tsconfig::Configs::default(),
            places: places::Places::default(),
            memory: importer::Memory::default(),
        };
        resolution.configs.choose(options.tsconfig.as_ref(), &resolution)?;
        Ok(resolution)
    }

    /// Says which packages the trace does not follow. Those that a manifest lists then need not be installed.
    #[must_use]
    pub fn leaving_out(self, leaves_out: Option<PackageTest>) -> Self {
        Self { leaves_out, ..self }
    }

    /// Names the trace's first entry. Installed packages are read with its settings, or else with those of `cwd`.
    pub fn start_at(&self, entry: &FilePath) {
        self.start.get_or_init(|| entry.clone());
    }

    fn start(&self) -> &FilePath {
        self.start.get_or_init(|| paths::join(&*self.cwd, Source::UNNAMED).into())
    }

    fn start_host(&self) -> &hosts::Host {
        self.start_host.get_or_init(|| {
            let [of_start, of_cwd] =
                [paths::parent(self.start()), &self.cwd].map(|it| self.place(it).host(self).clone());
            if of_start.pnp.is_some() { of_start } else { of_cwd }
        })
    }

    fn start_config(&self) -> &tsconfig::Config {
        self.start_config.get_or_init(|| self.configs.of_file(self.start(), self))
    }

    /// The resolver for the specifiers in the file at `path`, which need not exist.
    pub fn importer_at<'a>(&'a self, path: &'a FilePath) -> Importer<'a> {
        Importer::new(self, path, matches!(paths::split_extension(path).1, ".ts" | ".tsx" | ".mts" | ".cts"))
    }

    /// Where a specifier leads from a script in `folder`.
    pub fn resolve_from(&self, folder: &str, specifier: &str, mode: Mode) -> Target {
        self.importer_at(&paths::join(folder, Source::UNNAMED).into()).resolve(specifier, mode)
    }

    /// The configs that bear on how a file is compiled and resolved, with all that they extend, sorted.
    pub fn configs_of(&self, file: &FilePath) -> Vec<FilePath> {
        let mut files = self.configs.files_behind(file, self);
        files.sort_unstable();
        files.dedup();
        files
    }

    /// The resolver for the specifiers in one file.
    pub fn importer<'a>(&'a self, source: &'a Source, is_typescript: bool) -> Importer<'a> {
        Importer::new(self, &source.path, is_typescript)
    }
}

fn node_path(cwd: &Path) -> Vec<String> {
    let list = std::env::var_os("NODE_PATH").unwrap_or_default();
    let folders = std::env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty());
    folders.map(|folder| paths::join(cwd, &folder.to_string_lossy())).collect()
}

/// Whether Node has a module of this name built in.
pub fn is_builtin(specifier: &str) -> bool {
    specifier.starts_with("node:") || nodejs_built_in_modules::BUILTINS.binary_search(&specifier).is_ok()
}
