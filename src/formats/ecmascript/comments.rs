//! The references in comments: triple-slash directives and JSDoc imports.

use std::ops::Range;

use super::{Found, Lookup};
use crate::model::{Reference, Severity, Spelling, When, paths};
use crate::resolve::Mode;
use crate::script::{Script, Snippet, range_of, skip_header};
use crate::source::Source;

/// `/// <reference path>` and `/// <reference types>`, which count only above the first statement.
pub(super) fn directives(source: &Source, snippet: Snippet) -> Vec<Found> {
    let mut found = Vec::new();
    skip_header(snippet.text, |comment, offset| {
        if !comment.strip_prefix("///").is_some_and(|tag| tag.trim_start().starts_with("<reference")) {
            return;
        }
        let types = ("types", Spelling::TypesDirective, Lookup::TypesPackage);
        for (attribute, spelling, lookup) in [("path", Spelling::Plain, Lookup::Path), types] {
            let value = |(at, _)| comment[at + attribute.len()..].trim_start().strip_prefix('=').map(str::trim_start);
            if let Some(rest) = comment.match_indices(attribute).find_map(value) {
                let at = snippet.start + offset + comment.len() - rest.len();
                let reference = quoted(source, rest, at, "reference").map(|plain| Reference { spelling, ..plain });
                found.extend(reference.map(|reference| Found { reference, lookup }));
            }
        }
    });
    found
}

/// Where the comments lie that the parser kept.
pub(super) fn kept_by_parser(script: &Script) -> Vec<Range<usize>> {
    let Some((leading, trailing)) = script.comments.as_ref().map(|comments| comments.borrow_all()) else {
        return Vec::new();
    };
    let mut ranges: Vec<_> = leading.values().chain(trailing.values()).flatten().map(range_of).collect();
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup();
    ranges
}

/// `@import … from "x"`, and `import("x")` inside the braces of a type, in the comments at these places in the source.
pub(super) fn jsdoc_imports(source: &Source, comments: impl IntoIterator<Item = Range<usize>>) -> Vec<Found> {
    let mut found = Vec::new();
    for range in comments {
        let comment = source.text().unwrap_or_default().get(range.clone()).filter(|text| text.starts_with("/**"));
        let text = comment.unwrap_or_default();
        for at in specifier_offsets(text) {
            let Some(reference) = quoted(source, &text[at..], range.start + at, "import") else { continue };
            // The code runs whether or not its comments are right, and packages often ship without the types they name.
            let if_missing = (!paths::in_node_modules(&source.path)).then_some(Severity::Warning);
            let spelling = if text[..at].trim_end().ends_with('(') { Spelling::DocType } else { Spelling::DocTag };
            found.push(Found {
                reference: Reference { if_missing, spelling, ..reference },
                lookup: Lookup::Module(Mode::Types),
            });
        }
    }
    found
}

/// Where the specifiers in a JSDoc comment begin.
fn specifier_offsets(comment: &str) -> Vec<usize> {
    let mut offsets = Vec::new();
    let tags = comment.match_indices('@').filter(|&(at, _)| comment[..at].ends_with([' ', '\t', '*', '\n', '\r']));
    let starts: Vec<_> = tags.map(|(at, _)| at).chain([comment.len()]).collect();
    for bounds in starts.windows(2) {
        let tag = &comment[bounds[0] + 1..bounds[1]];
        let (name, body) = tag.split_at(tag.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(tag.len()));
        let body = body.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '*');
        let start = bounds[1] - body.len();
        match name {
            "import" => {
                offsets.extend(body.find(['"', '\'']).filter(|&at| body[..at].contains("from")).map(|at| start + at))
            }
            "example" | "see" | "link" => {}
            _ => {
                let types = braced(body);
                let arguments = types.match_indices("import").filter_map(|(at, word)| {
                    Some(types[at + word.len()..].trim_start().strip_prefix('(')?.trim_start())
                });
                offsets.extend(arguments.map(|rest| start + types.len() - rest.len()));
            }
        }
    }
    offsets
}

/// The balanced braces that `text` opens with.
fn braced(text: &str) -> &str {
    let mut depth = 0;
    let closed = text.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth <= 0
    });
    &text[..closed.unwrap_or(text.len())]
}

/// A type reference to the quoted specifier that `text` opens with.
fn quoted(source: &Source, text: &str, offset: usize, kind: &'static str) -> Option<Reference> {
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    let (specifier, _) = text[1..].split_once(quote)?;
    Some(Reference::new(specifier, kind, When::Type, source.position(offset)))
}
