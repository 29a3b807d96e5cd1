//! Which file a specifier names, by the rules of Node, TypeScript and bundlers.

mod alias;
mod causes;
mod completion;
mod file_system;
mod importer;
mod manifests;
mod packages;
mod tsconfig;

use std::path::Path;

use indexmap::IndexMap;
use serde::Deserialize;

pub use importer::Importer;
pub use tsconfig::CompilerOptions;

use crate::model::{Error, FilePath, paths};
use crate::source::{Disk, Source};

/// How a specifier is used, which picks the conditions and extensions that apply to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// The `resolve` option, as lib/options checks and spells it.
#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ResolveOptions {
    /// The targets of each alias; none if it is to be ignored.
    alias: IndexMap<String, Vec<String>>,
    extensions: Option<Vec<String>>,
    conditions: Option<Vec<String>>,
    main_fields: Option<Vec<String>>,
    modules: Option<Vec<String>>,
    tsconfig: Option<tsconfig::Choice>,
}

/// One trace's resolution, with all that it has learned of packages and tsconfig files.
pub struct NodeResolution {
    cwd: FilePath,
    disk: Disk,
    extensions: Option<Vec<String>>,
    aliases: alias::Aliases,
    packages: packages::Packages,
    configs: tsconfig::Configs,
    manifests: manifests::Manifests,
}

impl NodeResolution {
    /// Fails if the options name a tsconfig that cannot be read.
    pub fn new(cwd: &Path, options: &ResolveOptions, disk: &Disk) -> Result<Self, Error> {
        let resolution = Self {
            cwd: paths::file_path(cwd),
            disk: disk.clone(),
            extensions: options.extensions.clone(),
            aliases: alias::Aliases::new(&options.alias, cwd),
            packages: packages::Packages::new(options, cwd, disk),
            configs: tsconfig::Configs::default(),
            manifests: manifests::Manifests::default(),
        };
        resolution.configs.choose(options.tsconfig.as_ref(), &resolution)?;
        Ok(resolution)
    }

    /// The resolver for the specifiers in one file.
    pub fn importer<'a>(&'a self, source: &'a Source, is_typescript: bool) -> Importer<'a> {
        Importer::new(self, &source.path, is_typescript)
    }
}

/// Whether a specifier begins with a scheme, such as `https:` or `data:`. A drive letter is none.
pub fn is_url(specifier: &str) -> bool {
    let length = specifier.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    length > 1 && specifier.as_bytes()[0].is_ascii_alphabetic() && specifier[length..].starts_with(':')
}
