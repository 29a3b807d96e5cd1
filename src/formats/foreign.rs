//! Languages whose files can need others, but which no format reads.

use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Module};
use crate::source::Source;

/// Each language's extensions and name, and the words without which a file of it needs nothing; none where any may.
const LANGUAGES: &[(&[&str], &str, &[&str])] = &[
    (&["ls"], "LiveScript", &[]),
    (&["co"], "Coco", &[]),
    (&["civet"], "Civet", &[]),
    (&["imba"], "Imba", &[]),
    (&["elm"], "Elm", &[]),
    (&["purs"], "PureScript", &[]),
    (&["res", "resi"], "ReScript", &[]),
    (&["re", "rei"], "Reason", &[]),
    (&["cljs", "cljc"], "ClojureScript", &[]),
    (&["wisp"], "Wisp", &[]),
    (&["gleam"], "Gleam", &[]),
    (&["gjs", "gts"], "Glimmer", &[]),
    (&["marko"], "Marko", &[]),
    (&["riot"], "Riot", &["import", "require"]),
    (&["wat", "wast"], "WebAssembly's text format", &["(import"]),
    (&["styl", "stylus"], "Stylus", &["@import", "@require", "url("]),
    (&["sss"], "SugarSS", &["@import", "url("]),
    (&["pug", "jade"], "Pug", &["include ", "include:", "extends ", "require("]),
    (&["graphql", "gql"], "GraphQL", &["#import ", "# import "]),
];

/// A leaf that says why it is one.
pub struct Foreign;

impl Format for Foreign {
    fn analyse(&self, source: &Source, _: &Context) -> Result<Option<Module>, Diagnostic> {
        let language = LANGUAGES.iter().find(|(extensions, ..)| extensions.contains(&source.extension()));
        let Some((_, name, clues)) = language else { return Ok(None) };
        let mut module = Module::leaf(&source.path);
        if clues.is_empty() || source.text().is_ok_and(|text| clues.iter().any(|clue| text.contains(clue))) {
            let message = format!("Cannot read {name}, so what this file needs is left out");
            module.diagnostics.push(Diagnostic::warning("unsupported", &source.path, message));
        }
        Ok(Some(module))
    }
}
