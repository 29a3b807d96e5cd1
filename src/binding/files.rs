//! Single files and their names, outside any trace.

use napi::bindgen_prelude::Either;
use napi_derive::napi;
use serde_json::json;

use super::snapshot::PublicEdge;
use super::{Result, from_json, guarded, parsing, to_json};
use crate::{analysis, formats, source, walk};

/// The format, edges and diagnostics of one source, as JSON.
#[napi]
pub fn analyze(source: Either<String, &[u8]>, path: Option<String>, options: String) -> Result<String> {
    let text = match source {
        Either::A(text) => text.strip_prefix('\u{feff}').map(Into::into).unwrap_or(text),
        Either::B(bytes) => source::decode(bytes.to_vec()),
    };
    parsing(|| {
        let (module, questions) = walk::analyse_text(text, path.as_deref(), from_json(&options)?, &formats::All)?;
        let edges = PublicEdge::all(&module, |_| true);
        to_json(
            &json!({ "format": module.format, "edges": edges, "diagnostics": module.diagnostics, "questions": questions }),
        )
    })
}

/// The files that `patterns` name.
#[napi]
pub fn find_files(patterns: Vec<String>, cwd: String) -> Result<Vec<String>> {
    guarded(|| Ok(walk::find_files(&patterns, &cwd, &formats::All).iter().map(ToString::to_string).collect()))
}

/// A file's text, however it was saved.
#[napi]
pub fn read_text(path: String) -> Result<String> {
    guarded(|| Ok(source::read_text(&path.into())?))
}

/// The value in a JSON file that may hold comments and trailing commas, as plain JSON.
#[napi]
pub fn read_json(path: String) -> Result<String> {
    let path = path.into();
    guarded(|| to_json(&source::parse_json::<serde_json::Value>(&path, &source::read_text(&path)?)?))
}

/// Bytes as text, however they were saved.
#[napi]
pub fn decode(bytes: &[u8]) -> Result<String> {
    guarded(|| Ok(source::decode(bytes.to_vec())))
}

/// A rule for choosing names.
#[napi]
pub struct Filespecs {
    rule: analysis::Filespecs,
}

#[napi]
impl Filespecs {
    /// Takes the rule as JSON.
    #[napi(constructor)]
    pub fn new(rule: String) -> Result<Self> {
        guarded(|| Ok(Self { rule: from_json(&rule)? }))
    }

    /// Whether `name` is chosen, given what each callback says of it.
    #[napi]
    pub fn matches(&self, name: String, answers: Vec<bool>) -> Result<bool> {
        guarded(|| Ok(self.rule.matches(&name, &answers)))
    }
}
