//! What knowing the whole checkout adds to the analysis of one file.

mod auto_imports;
mod excuses;
mod named_paths;

use aho_corasick::AhoCorasick;

pub use auto_imports::AutoImports;
pub use excuses::installed;

use super::Surveyed;
use super::checkout::{is_fixture, is_script, stem};
use super::settings::is_command;
use crate::analysis::Context;
use crate::frameworks::settings::{PATH_SIGNS, PROGRAM_SIGNS, QUOTED_LOADS};
use crate::frameworks::{PLATFORM_SUFFIXES, layout};
use crate::model::{FilePath, Module, Position, Reference, Severity, Target, When, paths};
use crate::resolve::{Mode, split_package};
use crate::source::Source;

/// The kind of edge to a file that is named, or that could be meant, outside an import.
pub const MENTION: &str = "mention";

/// What a file's own text says of why it is there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calling {
    /// It is run by hand.
    Command,
    /// It declares things for the whole program.
    Ambient,
}

/// Finds the words that call for a closer look at a script.
pub struct Signs(AhoCorasick);

impl Signs {
    const AMBIENT: [&str; 2] = ["declare global", "declare module"];

    pub fn new() -> Self {
        let words = PATH_SIGNS.iter().chain(PROGRAM_SIGNS).chain(QUOTED_LOADS).chain(&Self::AMBIENT);
        let mut builder = AhoCorasick::builder();
        builder
            .kind(Some(aho_corasick::AhoCorasickKind::NoncontiguousNFA))
            .match_kind(aho_corasick::MatchKind::LeftmostFirst);
        Self(builder.build(words).expect("a few short words always fit"))
    }

    fn of<'t>(&self, text: &'t str) -> Seen<'t> {
        let mut seen = Seen { calling: is_command(text).then_some(Calling::Command), ..Seen::default() };
        for found in self.0.find_iter(text) {
            match &text[found.range()] {
                sign if PATH_SIGNS.contains(&sign) => seen.builds_path = true,
                sign if PROGRAM_SIGNS.contains(&sign) => seen.calling = Some(Calling::Command),
                sign if Self::AMBIENT.contains(&sign) => seen.calling = seen.calling.or(Some(Calling::Ambient)),
                sign => {
                    let start = found.start() + sign.find(['\'', '"']).map_or(0, |at| at + 1);
                    seen.quoted.extend(text[start..].split(['\'', '"', '\n']).next().map(|name| (start, name)));
                }
            }
        }
        seen
    }
}

/// What the signs in one script show.
#[derive(Default)]
struct Seen<'t> {
    builds_path: bool,
    calling: Option<Calling>,
    /// The names that it seems to load, each with its offset, whether in code or in a string.
    quoted: Vec<(usize, &'t str)>,
}

impl Surveyed {
    pub(super) fn revise_module(&self, source: &Source, context: &Context, module: &mut Module) {
        if paths::below(&self.place.top, &source.path).is_none_or(paths::in_node_modules) {
            return;
        }
        let package = self.packages.of_file(&source.path);
        self.excuse_missing(module, package, context);
        if let Ok(text) = source.text() {
            let is_code = is_script(&source.path) || source.extension().is_empty();
            let Seen { builds_path, calling, quoted } = if is_code { self.signs.of(text) } else { Seen::default() };
            self.add_quoted_loads(&quoted, source, context, module);
            self.add_named_paths(source, builds_path, package, context, module);
            self.auto_imports.iter().for_each(|known| known.add_uses(source, module));
            match calling.or_else(|| declares_globals(&source.path, text).then_some(Calling::Ambient)) {
                Some(calling) => _ = self.callings.insert(source.path.clone(), calling),
                None => _ = self.callings.remove(&source.path),
            }
        }
        self.add_twins(module);
        if is_fixture(package.inside(&source.path)) {
            module.edges.iter_mut().for_each(|edge| edge.reference.if_missing = None);
            module.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.severity = Severity::Warning);
        }
    }

    /// A generator names the members' modules that its output will load, and no import shows those.
    fn add_quoted_loads(&self, quoted: &[(usize, &str)], source: &Source, context: &Context, module: &mut Module) {
        for &(offset, name) in quoted.iter().filter(|(_, name)| self.packages.named(split_package(name).0).is_some()) {
            let is_edge = module.edges.iter().any(|edge| edge.reference.specifier == name && edge.path().is_some());
            if !is_edge && let Target::File(file) = context.node.importer_at(&source.path).resolve(name, Mode::Require)
            {
                add_once(module, name, MENTION, When::Lazy, Some(source.position(offset)), &file);
            }
        }
    }

    /// Links a module to its versions for other platforms, and to the declarations that describe it.
    fn add_twins(&self, module: &mut Module) {
        let path = module.path.clone();
        let own = stem(&path);
        for twin in self.sources.named_after(own).filter(|twin| **twin != path) {
            let is_variant =
                || PLATFORM_SUFFIXES.iter().chain(layout::HOST_SUFFIXES).any(|it| stem(twin)[own.len()..] == **it);
            let describes = || {
                [own, &path]
                    .iter()
                    .any(|it| stem(twin).strip_suffix(".d") == Some(it) || twin.strip_suffix(".flow") == Some(it))
            };
            let specifier = ["./", paths::file_name(twin)].concat();
            if describes() {
                add_once(module, &specifier, "declaration", When::Type, None, twin);
            } else if is_script(&path) && is_script(twin) && is_variant() {
                add_once(module, &specifier, "variant", When::Lazy, None, twin);
            }
        }
    }
}

/// Adds an edge that no import spells out, unless there is one to that file already.
fn add_once(module: &mut Module, specifier: &str, kind: &'static str, when: When, at: Option<Position>, to: &FilePath) {
    if *to != module.path && !module.edges.iter().any(|edge| edge.path() == Some(to)) {
        module.add(Reference::new(specifier, kind, when, at), Target::File(to.clone()));
    }
}

/// Declarations that export nothing are there for what they add to every file.
fn declares_globals(path: &str, text: &str) -> bool {
    let exports = || text.split(['\n', '\r']).any(|line| line.starts_with("export ") && !line.starts_with("export {}"));
    paths::is_declaration_file(path) && (!exports() || text.contains("export as namespace"))
}
