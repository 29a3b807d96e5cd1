//! Uize modules: `Uize.module` calls, and the templates and resources that its build turns into modules.

mod arguments;
mod calls;
mod catalog;
mod config;
mod definition;
mod layout;
mod linker;
pub mod plain;
mod reading;
mod surroundings;
pub mod template;

use std::sync::LazyLock;

use compact_str::CompactString;
use memchr::memmem::Finder;
use serde::Deserialize;

pub use catalog::{Catalog, definition_from_code};
pub use definition::{Definition, Need};

use super::{Format, ecmascript};
use crate::analysis::Context;
use crate::model::{Diagnostic, Error, FilePath, Module, paths};
use crate::script::{self, Language, Snippet};
use crate::source::{Disk, Source};
use config::Config;
use definition::BASE;
use layout::{Layout, Origin, split_source};
use linker::Linker;
use reading::Reading;
use surroundings::Surroundings;

/// The `uize` option of a trace, and the options of a `ModuleInfo`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Settings {
    modules_folder: Option<Folders>,
    folder_org_namespaces: Vec<CompactString>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "modulesFolder must be a string or a list of strings")]
enum Folders {
    One(String),
    Many(Vec<String>),
}

impl Settings {
    fn into_layout(self, cwd: &str, disk: &Disk) -> Result<Layout, Error> {
        let folders = match self.modules_folder {
            Some(Folders::One(folder)) => vec![folder],
            Some(Folders::Many(folders)) => folders,
            None => Vec::new(),
        };
        let real = folders.iter().map(|folder| paths::join(cwd, folder)).map(|folder| {
            let no_folder =
                || Error::new("invalid-argument", format!("Option modulesFolder: {folder} is not a folder"));
            disk.folder(&folder).ok_or_else(no_folder)
        });
        Ok(Layout {
            folders: real.collect::<Result<_, _>>()?,
            namespaces: self.folder_org_namespaces,
            is_guessed: false,
        })
    }
}

/// Uize modules as a format of the walk.
pub struct Uize {
    surroundings: Surroundings,
}

impl Uize {
    /// Sets the format up for a trace of `entries`.
    pub fn new(context: &Context, entries: &[FilePath]) -> Result<Self, Error> {
        let Context { cwd, options, disk, .. } = context;
        let (settings, config) = match options.format::<String>("uize") {
            Ok(Some(path)) => (Settings::default(), Some(Config::read(&paths::join(&**cwd, &path).into(), disk)?)),
            _ => (options.format("uize")?.unwrap_or_default(), None),
        };
        let given = Layout { is_guessed: true, ..settings.into_layout(cwd, disk)? };
        Ok(Self { surroundings: Surroundings::new(given, config, entries) })
    }
}

impl Format for Uize {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let is_unnamed = source.path.ends_with(Source::UNNAMED);
        let Some((stem, origin)) = split_source(&source.path).or(is_unnamed.then_some((&source.path, Origin::Script)))
        else {
            return Ok(None);
        };
        let disk = &context.disk;
        let mut module = Module::new(&source.path, "uize");
        let reading = if origin != Origin::Script {
            let config = self.surroundings.config(source.folder(), disk).unwrap_or_default();
            let Some(name) = self.surroundings.name_of(stem, &config, disk) else { return Ok(None) };
            Reading::without_parser(source, origin, &name)
                .map_or_else(|| Reading::with_parser(source, origin, &name), Ok)?
        } else if let Some(reading) = read_script(source, context, &mut module)? {
            reading
        } else {
            let is_framework = paths::file_name(stem) == BASE && !script::opens_as_es_module(source.text()?);
            return Ok(is_framework.then(|| Module { name: Some(BASE.into()), ..module }));
        };
        module.diagnostics.extend(reading.problems);
        let Some(last) = reading.definitions.last() else { return Ok(Some(module)) };
        module.name = Some(last.name.clone()).filter(|name| !name.is_empty());
        let config = self.surroundings.config(source.folder(), disk);
        let config = config.map_err(|problem| module.diagnostics.push(problem)).unwrap_or_default();
        let layout = self.surroundings.layout(&last.name, stem, &config, disk);
        Linker { source, disk, layout, config: &config }.link(&reading.definitions, &mut module);
        Ok(Some(module))
    }
}

/// Reads a script, if it is a Uize module.
fn read_script(source: &Source, context: &Context, module: &mut Module) -> Result<Option<Reading>, Diagnostic> {
    let text = source.text()?;
    if !may_define_module(text) {
        return Ok(None);
    }
    if let Some(reading) = Reading::without_parser(source, Origin::Script, "") {
        return Ok(Some(reading));
    }
    let mut script = script::parse(source, Snippet::whole(text, Language::JavaScript));
    let reading = Reading::of_script(source, &script, false);
    if reading.definitions.is_empty() && !plain::opens_as_module(text) {
        return Ok(None);
    }
    // The code around the calls may load files in Node's ways.
    script.items.retain(|item| !calls::is_definition(item));
    ecmascript::analyse_parsed(source, &script, context, module);
    Ok(Some(reading))
}

/// Whether the text has `Uize.module` or `Uize[` in it, be that in code or not.
fn may_define_module(text: &str) -> bool {
    static FINDER: LazyLock<Finder> = LazyLock::new(|| Finder::new(BASE));
    let is_access = |at: usize| {
        let after = text[at + BASE.len()..].trim_ascii_start();
        let member = after.strip_prefix('.').map(str::trim_ascii_start);
        after.starts_with(['[', '/'])
            || member.is_some_and(|member| member.starts_with("module") || member.starts_with('/'))
    };
    !super::amd::sighting::is_es_module(text) && FINDER.find_iter(text.as_bytes()).any(is_access)
}
