//! AMD, with its UMD wrappers and loader plugins, and Dojo's legacy modules and NLS bundles.

mod analysis;
mod build_file;
mod config;
mod constant;
mod convert;
mod nls;
mod package_files;
pub mod pragmas;
pub mod resolve;
mod scan;
pub mod sighting;
mod umd;

use std::path::Path;
use std::sync::OnceLock;

use compact_str::CompactString;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

pub use build_file::is_build_file;
pub use convert::Converted;
pub use package_files::package_files;

use self::config::{Build, Origin, Shim, Written};
use self::resolve::{Layout, Resolver};
use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Error, FilePath, Module, Target, paths};
use crate::script;
use crate::source::Source;

/// Up to this many entries are searched for a config. Of more, only those that are named like one are.
const MAX_SEARCHED: usize = 4;

/// Scripts that an AMD loader or Dojo's legacy loader runs.
pub struct Amd {
    /// The entries that may hold the config; none if it is given.
    searched: Vec<FilePath>,
    /// The folder that holds every entry.
    folder: FilePath,
    /// Set up when first needed, which in a project of ES modules is never.
    loader: OnceLock<Result<Loader, Error>>,
}

/// What the loader of a trace has been told.
struct Loader {
    config: Written,
    layout: Layout,
    build: Option<Build>,
    /// What each script that is not a module needs loaded first.
    shims: FxHashMap<FilePath, Vec<CompactString>>,
}

impl Amd {
    /// Sets the format up for a trace of `entries`.
    pub fn new(context: &Context, entries: &mut [FilePath]) -> Result<Self, Error> {
        if let Some(config) = Written::given(context)? {
            let loader = Ok(Loader::new(config, &context.cwd, context)?).into();
            return Ok(Self { searched: Vec::new(), folder: context.cwd.clone(), loader });
        }
        let is_likely = |entry: &&FilePath| {
            let name = paths::file_name(entry);
            name.ends_with(".js") && (entries.len() <= MAX_SEARCHED || name == "main.js" || name.contains("onfig"))
        };
        let searched = entries.iter().filter(is_likely).take(MAX_SEARCHED).cloned().collect();
        let holds_all = |folder: &&Path| entries.iter().all(|entry| Path::new(&**entry).starts_with(folder));
        let folder = entries.first().and_then(|first| Path::new(paths::parent(first)).ancestors().find(holds_all));
        Ok(Self {
            searched,
            folder: folder.map_or_else(|| context.cwd.clone(), paths::file_path),
            loader: OnceLock::new(),
        })
    }

    fn loader(&self, context: &Context) -> &Result<Loader, Error> {
        self.loader.get_or_init(|| {
            let found = config::discover(&self.searched, context);
            let config = found.unwrap_or(Written { keys: serde_json::Value::Null, origin: Origin::Nowhere });
            Loader::new(config, &self.folder, context)
        })
    }
}

impl Loader {
    fn new(config: Written, folder: &FilePath, context: &Context) -> Result<Self, Error> {
        let layout = Layout::new(&config, folder, context)?;
        let shims: IndexMap<CompactString, Shim> = config.key("shim")?;
        let mut loader = Self { build: config.key("$build")?, config, layout, shims: FxHashMap::default() };
        let source = Source::new(paths::join(&*loader.layout.base, Source::UNNAMED).into(), false);
        for (id, Shim::List(deps) | Shim::Full { deps }) in shims {
            if let (Target::File(file), _) =
                (Resolver { loader: &loader, context, source: &source, id: None }).module(&id)
            {
                loader.shims.insert(file, deps);
            }
        }
        Ok(loader)
    }
}

impl Format for Amd {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        if !matches!(source.extension(), "js" | "jsx") && !source.path.ends_with(Source::UNNAMED) {
            return Ok(None);
        }
        let text = source.text()?;
        if script::opens_as_es_module(text) {
            return Ok(None);
        }
        match self.loader(context) {
            Ok(loader) => Ok(analysis::analyse(source, text, loader, context)),
            Err(_) if !sighting::look(text).is_promising() => Ok(None),
            Err(error) => Err(Diagnostic::error(error.code, &source.path, &error.message)),
        }
    }

    fn is_outdated_by(&self, file: &FilePath) -> bool {
        self.searched.contains(file) && config::may_configure(file)
    }
}
