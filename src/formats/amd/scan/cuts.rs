//! Chooses the parts of a module that call no loader, and that the parser need not see.

use std::ops::Range;

use crate::script::skim::{Piece, Skimmer};

/// The insides of the functions and nested objects that hold none of `calls`, which are ascending offsets.
/// A root bundle keeps its functions, since one may return the object that flags its locales.
pub(super) fn find(code: &str, calls: &[usize], is_root_bundle: bool) -> Vec<Range<usize>> {
    let is_idle = |range: &Range<usize>| {
        calls.get(calls.partition_point(|&at| at < range.start)).is_none_or(|&at| at >= range.end)
    };
    let is_value = |range: &Range<usize>| {
        code[..range.start].trim_ascii_end().trim_end_matches('(').trim_ascii_end().ends_with(':')
    };
    let mut skimmer = Skimmer::new(code, true);
    let mut cuts = Vec::<Range<usize>>::new();
    while !skimmer.has_guessed
        && let Some(piece) = skimmer.next()
    {
        let braces = match piece {
            Piece::Unopened(_) => return Vec::new(),
            Piece::FunctionBody(body, _) if !is_root_bundle => body,
            Piece::Braces(object) if is_value(&object) => object,
            _ => continue,
        };
        if is_idle(&braces) {
            while cuts.pop_if(|inner| inner.start > braces.start).is_some() {}
            cuts.push(braces.start + 1..braces.end - 1);
        }
    }
    if skimmer.is_certain() && skimmer.depth() == 0 { cuts } else { Vec::new() }
}
