//! Build pragmas: `//>>includeStart("name", condition);` to `//>>includeEnd("name");`, and the same with `exclude`.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr2, memmem};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::constant;
use crate::model::Diagnostic;
use crate::script::{self, Language, Snippet};
use crate::source::Source;

const MARK: &str = "//>>";

/// A line that opens or closes a block.
pub struct Marker<'a> {
    /// Whether the block is kept when its condition holds, rather than when it does not.
    includes: bool,
    opens: bool,
    name: &'a str,
    /// From `includeStart` to the end of the line, which reads as a call.
    call: Range<usize>,
    /// The line, with its end.
    line: Range<usize>,
}

/// Whether the script says that it is AMD.
pub fn says_pure_amd(text: &str) -> bool {
    let says = |at: usize| text[at + MARK.len()..].trim_start_matches([' ', '\t']).starts_with("pure-amd");
    memmem::find_iter(text.as_bytes(), MARK).any(says)
}

/// The markers, each alone on its line.
pub fn markers(text: &str) -> impl Iterator<Item = Marker<'_>> {
    memmem::find_iter(text.as_bytes(), MARK).filter_map(|at| {
        let above = text[..at].trim_end_matches([' ', '\t']);
        if !above.is_empty() && !above.ends_with(['\n', '\r']) {
            return None;
        }
        let end = memchr2(b'\n', b'\r', &text.as_bytes()[at..]).map_or(text.len(), |length| at + length);
        let call = text[at + MARK.len()..end].trim_ascii_start();
        let (word, arguments) = call.split_once('(')?;
        let includes = word.starts_with("include");
        let side = word.trim_ascii_end().strip_prefix(if includes { "include" } else { "exclude" })?;
        let name = arguments.split(['"', '\'']).nth(1).filter(|_| matches!(side, "Start" | "End"))?;
        let next_line = text.len().min(end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
        Some(Marker {
            includes,
            opens: side == "Start",
            name,
            call: end - call.len()..end,
            line: above.len()..next_line,
        })
    })
}

/// The parts of a file that its pragmas remove under `profile`, in order and apart.
pub(super) fn removed(
    source: &Source,
    text: &str,
    profile: &Value,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Range<usize>> {
    let mut open = FxHashMap::<_, Vec<(Marker, Option<bool>)>>::default();
    let mut ranges = Vec::new();
    for marker in markers(text) {
        let alike = open.entry((marker.includes, marker.name)).or_default();
        if marker.opens {
            let verdict = condition(source, text, &marker, profile);
            if verdict.is_none() {
                let message = format!("Cannot tell whether pragma '{}' holds, so its code is kept", marker.name);
                problems.push(source.warning("pragma", marker.call.start, message));
            }
            alike.push((marker, verdict));
        } else if let Some((start, Some(holds))) = alike.pop() {
            if holds == start.includes {
                ranges.extend([start.line, marker.line]);
            } else {
                ranges.push(start.line.start..marker.line.end);
            }
        }
    }
    if let Some((unclosed, _)) = open.into_values().flatten().min_by_key(|(marker, _)| marker.line.start) {
        let message = format!("Pragma '{}' has no end marker, so no pragma of this file is applied", unclosed.name);
        problems.push(source.error("pragma", unclosed.call.start, message));
        return Vec::new();
    }
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    ranges
}

fn condition(source: &Source, text: &str, marker: &Marker, profile: &Value) -> Option<bool> {
    let snippet =
        Snippet { start: marker.call.start, ..Snippet::whole(&text[marker.call.clone()], Language::JavaScript) };
    let script = script::parse(source, snippet);
    let call = script.items.first()?.as_stmt()?.as_expr()?.expr.as_call()?;
    let nothing = Value::Object(serde_json::Map::new());
    let names = |name: &str| match name {
        "kwArgs" => Some(profile),
        // RequireJS's optimiser has these in scope.
        "pragmas" => Some(profile.get(name).unwrap_or(&nothing)),
        _ => None,
    };
    constant::holds(&call.args.get(1)?.expr, &names)
}

/// The text with spaces in place of what is removed, so that every offset stays true.
pub(super) fn blanked<'a>(text: &'a str, removed: &[Range<usize>]) -> Cow<'a, str> {
    let mut blanked = Cow::Borrowed(text);
    for range in removed {
        blanked.to_mut().replace_range(range.clone(), &" ".repeat(range.len()));
    }
    blanked
}
