//! Reads manifests, configs, scripts and templates for what they say of other files. None is run.

mod command;
mod kind;
mod outline;
mod sayings;
mod scopes;
mod shape;
mod stance;

use serde_json::Value;

pub use kind::Kind;
pub use sayings::{Said, Saying};
pub use scopes::from_home;
pub use shape::{HOLE, Shape};
pub use stance::Stance;

use self::outline::{Outline, outline};
use super::checkout::{Listing, Package, is_script, role_of};
use crate::formats::coffee;
use crate::frameworks::Role;
use crate::frameworks::layout::PAGE_EXTENSIONS;
use crate::frameworks::settings::{ENTRY_FIELDS, INERT_FIELDS, INTERPRETERS};
use crate::model::{Diagnostic, FilePath, Severity, Target, paths};
use crate::resolve::{DEPENDENCY_FIELDS, Mode, NodeResolution};
use crate::script::room::with_enough_stack;
use crate::script::{self, Language, Snippet};
use crate::source::{Disk, Source, parse_json};

/// A longer file is data, or was written by a tool.
pub const MAX_BYTES: usize = 512 << 10;
/// How many imports deep a config's values are followed.
const MAX_IMPORT_DEPTH: u8 = 2;
/// Each path is tried from each of them.
const MAX_BASES: usize = 24;

/// A file that has been read for what it says of others.
pub struct Setting {
    pub path: FilePath,
    pub kind: Kind,
    /// The number of its package.
    pub package: usize,
    /// The folder that it is about: its own, unless it is put away in one for tools.
    pub home: FilePath,
    /// The folders that its paths may start from, likeliest first.
    pub bases: Vec<FilePath>,
    /// What its tool is there for.
    pub role: Role,
    pub said: Said,
    pub problem: Option<Diagnostic>,
}

/// What reading a setting needs.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub disk: &'a Disk,
    pub node: &'a NodeResolution,
    pub listing: &'a Listing,
}

impl Setting {
    /// One that has said nothing yet.
    pub fn new(path: &FilePath, kind: Kind, package: &Package) -> Self {
        let (folder, inside) = (FilePath::from(paths::parent(path)), package.inside(path));
        let is_put_away = role_of(inside) != Role::Product || kind == Kind::Template;
        let home = if is_put_away { package.folder.clone() } else { folder.clone() };
        let mut bases = vec![home.clone(), if is_put_away { folder } else { package.folder.clone() }];
        bases.dedup();
        let by_place = if inside.starts_with('.') && inside.contains(std::path::is_separator) {
            Role::Tool
        } else {
            Role::Product
        };
        let role = Stance::of_tool(paths::file_name(path), by_place).role;
        Self {
            path: path.clone(),
            kind,
            package: package.number,
            home,
            bases,
            role,
            said: Said::default(),
            problem: None,
        }
    }

    /// Adds the folders that it names as the start of its paths.
    pub fn add_own_bases(&mut self, listing: &Listing) {
        let named = self.said.bases.iter().take(MAX_BASES).flat_map(|base| self.places(base));
        for base in named.filter(|base| listing.has_folder(base)).map(FilePath::from).collect::<Vec<_>>() {
            if self.bases.len() < MAX_BASES && !self.bases.contains(&base) {
                self.bases.push(base);
            }
        }
    }

    fn take_manifest(&mut self, json: &Value) {
        for (key, value) in json.as_object().into_iter().flatten() {
            let is_among = |fields: &[&str]| fields.contains(&key.as_str());
            self.said.names_modules = key != "scripts";
            if key == "scripts" {
                let scripts = value.as_object().into_iter().flatten();
                scripts.for_each(|(name, text)| self.said.take_script(name, text.as_str().unwrap_or_default()));
            } else if ![ENTRY_FIELDS, INERT_FIELDS, &DEPENDENCY_FIELDS].into_iter().any(is_among) {
                self.said.take_pair(key, &value.into(), Stance::of_tool(key, Role::Product));
            }
        }
    }

    /// Takes in a text of its kind. If that is broken, its words may still keep files alive.
    pub fn take(&mut self, text: &str, script: impl FnOnce() -> Outline) {
        let json = || parse_json::<Value>(&self.path, text).map(|json| Shape::from(&json));
        // What a baseline lists is not in use: that is why it is there.
        let is_baseline = || json().is_ok_and(|it| matches!(it.get("findings"), Some(Shape::List(_))));
        let shape = match self.kind {
            Kind::Json if text.contains("\"findings\"") && is_baseline() => return,
            Kind::Script => {
                let Outline { all, problem, .. } = script();
                self.problem = problem;
                Ok(all)
            }
            Kind::Json | Kind::Manifest => json(),
            // The walk reads it.
            Kind::Commands if is_command(text) => return,
            Kind::Commands if script::skip_header(text, |_, _| {}).starts_with('{') && json().is_ok() => json(),
            Kind::Commands if paths::file_name(&self.path).starts_with('.') => {
                Ok(Shape::of_yaml(&self.path, text).unwrap_or_else(|_| Shape::Text(text.into())))
            }
            Kind::Yaml => Shape::of_yaml(&self.path, text),
            Kind::Commands => return self.said.take_commands(text, Stance::new(self.role), 0),
            Kind::Guide => return self.said.take_guide(text),
            Kind::Template => return self.said.take_markup(text, names_source),
        };
        match shape {
            Ok(shape) => self.said.take_shape(&shape, Stance::of_tool(paths::file_name(&self.path), self.role)),
            Err(problem) => {
                // Until it is filled in, a template need not be sound.
                self.problem =
                    Some(Diagnostic { severity: Severity::Warning, ..problem }).filter(|_| !text.contains("{{"));
                self.said.take_markup(text, names_source);
            }
        }
    }
}

impl Reader<'_> {
    pub fn read(self, path: &FilePath, kind: Kind, package: &Package) -> Setting {
        let mut setting = Setting::new(path, kind, package);
        if kind == Kind::Manifest && package.manifest.as_ref() == Some(path) {
            setting.take_manifest(&package.json);
        } else {
            match self.disk.read_setting(path) {
                Ok(text) if text.len() <= MAX_BYTES || kind == Kind::Template => {
                    setting.take(&text, || self.outline(path, &text, &package.folder, MAX_IMPORT_DEPTH));
                }
                Err(problem) if problem.code == "unreadable" && kind != Kind::Script => {
                    setting.problem = Some(Diagnostic { severity: Severity::Warning, ..problem });
                }
                _ => {}
            }
        }
        setting.add_own_bases(self.listing);
        setting
    }

    fn outline(self, path: &FilePath, text: &str, cwd: &str, depth_left: u8) -> Outline {
        let import = |specifier: &str| {
            let is_open = depth_left > 0 && paths::is_relative(specifier);
            let Some(Target::File(file)) =
                is_open.then(|| self.node.importer_at(path).resolve(specifier, Mode::Import))
            else {
                return Shape::Unknown;
            };
            let is_code = is_script(&file) && !paths::in_node_modules(&file);
            match is_code.then(|| self.disk.read_setting(&file)) {
                Some(Ok(text)) if text.len() <= MAX_BYTES / 8 => {
                    Shape::Map(self.outline(&file, &text, cwd, depth_left - 1).exports)
                }
                _ => Shape::Unknown,
            }
        };
        let source = Source::with_text(path.clone(), text.to_owned(), false);
        with_enough_stack(|| outline_of(&source, cwd, &import))
    }
}

/// What a script says by itself. `cwd` is the folder in which it would be run.
pub fn outline_alone(source: &Source, cwd: &str) -> Outline {
    with_enough_stack(|| outline_of(source, cwd, &|_| Shape::Unknown))
}

fn outline_of(source: &Source, cwd: &str, import: &dyn Fn(&str) -> Shape) -> Outline {
    let compiled = coffee::compiled(source);
    let source = compiled.as_ref().unwrap_or(source);
    let language = match source.extension() {
        "ts" | "mts" | "cts" => Language::TypeScript,
        "tsx" => Language::Tsx,
        _ => Language::JavaScript,
    };
    let script = script::parse(source, Snippet::whole(source.text().unwrap_or_default(), language));
    Outline { problem: script.problems.into_iter().next(), ..outline(&script.items, &source.path, cwd, import) }
}

/// Whether a text begins by naming an interpreter of JavaScript.
pub fn is_command(text: &str) -> bool {
    let line = text.strip_prefix("#!").and_then(|rest| rest.split(['\n', '\r']).next());
    line.is_some_and(|line| line.split([' ', '/']).any(|word| INTERPRETERS.contains(&word)))
}

/// Whether a word in markup ends as the name of a script, a stylesheet or a component does.
pub fn names_source(word: &str) -> bool {
    is_script(word) || PAGE_EXTENSIONS.contains(&paths::split_extension(word).1)
}

/// The paths and alias targets that a survey would take from a text under this name; nothing if it is no setting.
/// It looks at no disk, so it can be fuzzed.
pub fn texts_in(source: &Source) -> Option<Vec<String>> {
    let package = Package::new(paths::parent(&source.path).into(), None);
    let mut setting = Setting::new(&source.path, Kind::of(package.inside(&source.path))?, &package);
    setting.take(source.text().ok()?, || outline_alone(source, &package.folder));
    let aliases = setting.scope(&Listing::default()).into_iter().flat_map(|scope| scope.aliases);
    let places = setting.said.sayings.iter().flat_map(|saying| setting.places(&saying.text));
    Some(places.chain(aliases.flat_map(|alias| alias.targets)).collect())
}
