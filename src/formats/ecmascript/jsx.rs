//! The runtime that a compiler imports for a file's JSX.

use swc_ecma_ast::{JSXElement, JSXFragment};
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use super::{Found, Lookup, Reading};
use crate::model::{When, paths};
use crate::resolve::{Importer, Mode};
use crate::script::skim::has_jsx;
use crate::script::{Language, skip_header};

/// The import of the automatic runtime, if the file has JSX and its config or its pragmas ask for that.
pub(super) fn runtime(reading: &mut Reading, importer: &Importer) -> Option<Found> {
    let is_installed = || paths::in_node_modules(&reading.source.path);
    if matches!(reading.snippet.language, Language::TypeScript | Language::Declarations) || is_installed() {
        return None;
    }
    let (mut named_source, mut named_runtime) = (None, None);
    skip_header(reading.snippet.text, |comment, _| {
        if memchr::memchr(b'@', comment.as_bytes()).is_some() {
            named_source = pragma(comment, "@jsxImportSource").or(named_source);
            named_runtime = pragma(comment, "@jsxRuntime").or(named_runtime);
        }
    });
    let compiler = importer.compiler();
    let is = |choice: &str| compiler.jsx.as_deref().is_some_and(|jsx| jsx.eq_ignore_ascii_case(choice));
    let package = named_source.or(compiler.jsx_import_source.as_deref());
    let is_automatic = is("react-jsx") || is("react-jsxdev") || named_runtime == Some("automatic");
    if named_runtime == Some("classic") || !is_automatic && package.is_none() || !uses_jsx(reading) {
        return None;
    }
    let name = if is("react-jsxdev") { "jsx-dev-runtime" } else { "jsx-runtime" };
    // Where JSX is left to another tool, the compiler takes only its types from there.
    let when = if is("preserve") || is("react-native") { When::Type } else { When::Load };
    Some(Found::implied(&format!("{}/{name}", package.unwrap_or("react")), when, Lookup::Module(Mode::Import)))
}

fn pragma<'a>(comment: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = comment.strip_suffix("*/").unwrap_or(comment).split_once(name)?;
    rest.strip_prefix([' ', '\t'])?.split_whitespace().next()
}

fn uses_jsx(reading: &mut Reading) -> bool {
    let skimmed =
        if reading.source.thorough { None } else { has_jsx(reading.after_opening(), reading.snippet.language) };
    skimmed.unwrap_or_else(|| {
        let mut finder = Finder(false);
        reading.whole().items.visit_with(&mut finder);
        finder.0
    })
}

struct Finder(bool);

impl Visit for Finder {
    noop_visit_type!();

    fn visit_jsx_element(&mut self, _: &JSXElement) {
        self.0 = true;
    }

    fn visit_jsx_fragment(&mut self, _: &JSXFragment) {
        self.0 = true;
    }
}
