//! What a JavaScript template (`.js.jst`) requires.

use swc_ecma_ast::CallExpr;
use swc_ecma_visit::{Visit, VisitWith};

use super::arguments::Reader;
use super::definition::{Definition, Need};
use crate::model::Diagnostic;
use crate::script::{self, Language, Snippet, literal};
use crate::source::Source;

/// The definition that Uize's build would generate for a template. It must run on the walk's threads.
pub fn read(source: &Source, text: &str, name: &str, problems: &mut Vec<Diagnostic>) -> Definition {
    let mut reader = Reader { source, definition: Definition::named(name) };
    let mut at = 0;
    while let Some(opening) = text[at..].find("<%").map(|distance| at + distance) {
        let Some((chunk, _)) = text[opening + 2..].split_once("%>") else {
            problems.push(source.error("syntax", opening, "This <% is never closed"));
            break;
        };
        let end = opening + 2 + chunk.len();
        match chunk.trim_start().split_at_checked(1) {
            Some(("@", code)) if code.contains("required") => {
                let snippet = Snippet { start: end - code.len(), ..Snippet::whole(code, Language::JavaScript) };
                let script = script::parse(source, snippet);
                script.items.visit_with(&mut reader);
                problems.extend(script.problems);
            }
            Some(("=" | ".", code)) => reader.definition.required.extend(encoders(code, end - code.len())),
            _ => {}
        }
        at = end + 2;
    }
    reader.definition
}

/// The modules that implement the encodings in `value -> encoding{options} -> !encoding`.
fn encoders(code: &str, start: usize) -> impl Iterator<Item = Need> {
    code.match_indices("->").filter_map(move |(at, arrow)| {
        let rest = code[at + arrow.len()..].trim_start_matches(|letter: char| letter == '!' || letter.is_whitespace());
        let module = match rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next()? {
            "json" | "miniJson" => "Uize.Json",
            "indent" => "Uize.Str.Indented",
            "iso8601" => "Uize.Date",
            "tagAttributes" | "tagAttributeValue" => "Uize.Xml",
            "url" | "urlParams" | "urlPiece" => "Uize.Url",
            _ => return None,
        };
        Some(Need::new(module, "required", start + code.len() - rest.len()))
    })
}

impl Visit for Reader<'_> {
    fn visit_call_expr(&mut self, call: &CallExpr) {
        match &call.args[..] {
            _ if !call.callee.as_expr().is_some_and(|callee| literal::is_named(callee, "required")) => {
                call.visit_children_with(self);
            }
            [only] if only.spread.is_none() => self.required(&only.expr),
            several => several.iter().for_each(|name| self.required_name(name)),
        }
    }
}
