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
use crate::frameworks::settings::{PATH_SIGNS, PROGRAM_SIGNS};
use crate::frameworks::{PLATFORM_SUFFIXES, layout};
use crate::model::{FilePath, Module, Position, Reference, Severity, Target, When, paths};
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
        let words = PATH_SIGNS.iter().chain(PROGRAM_SIGNS).chain(&Self::AMBIENT);
        let mut builder = AhoCorasick::builder();
        builder
            .kind(Some(aho_corasick::AhoCorasickKind::NoncontiguousNFA))
            .match_kind(aho_corasick::MatchKind::LeftmostFirst);
        Self(builder.build(words).expect("a few short words always fit"))
    }

    /// Whether a text may build a path, and what it says of itself.
    fn of(&self, text: &str) -> (bool, Option<Calling>) {
        let (mut builds_path, mut calling) = (false, is_command(text).then_some(Calling::Command));
        for found in self.0.find_iter(text) {
            match found.pattern().as_usize().checked_sub(PATH_SIGNS.len()) {
                None => builds_path = true,
                Some(at) if at < PROGRAM_SIGNS.len() => calling = Some(Calling::Command),
                Some(_) => calling = calling.or(Some(Calling::Ambient)),
            }
        }
        (builds_path, calling)
    }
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
            let (builds_path, calling) = if is_code { self.signs.of(text) } else { (false, None) };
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
