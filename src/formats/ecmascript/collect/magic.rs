//! The comments by which a call tells a bundler what to do with it.

use swc_common::Spanned;
use swc_ecma_ast::Expr;

use super::arguments::inside_own_url;
use crate::formats::ecmascript::{Found, Lookup};
use crate::model::{Severity, Target};
use crate::script::range_of;
use crate::source::Source;

/// No such comment is further from the argument that it is about.
const MAX_DISTANCE_BYTES: usize = 2048;

/// The text of a call before and after its first argument.
pub(super) struct Magic<'a>([&'a str; 2]);

impl<'a> Magic<'a> {
    pub fn around(source: &'a Source, call: &impl Spanned, argument: &Expr) -> Self {
        let (text, call) = (source.text().unwrap_or_default(), range_of(call));
        let argument = range_of(inside_own_url(argument).unwrap_or(argument));
        let sides = [call.start..argument.start, argument.end..call.end];
        Self(sides.map(|side| text.get(side).filter(|side| side.len() <= MAX_DISTANCE_BYTES).unwrap_or_default()))
    }

    /// Revises what the call was found to name.
    pub fn apply(&self, found: &mut [Found]) {
        if !self.0.iter().any(|side| side.contains('/')) {
            return;
        }
        for Found { reference, lookup } in found {
            if self.option("webpackIgnore").is_some_and(|value| value.starts_with("true")) {
                *lookup = Lookup::Known(Target::External);
            } else if self.0.iter().any(|side| side.contains("@vite-ignore")) {
                reference.if_missing = Some(Severity::Warning);
            }
            if let Lookup::Pattern(pattern) = lookup {
                [pattern.include, pattern.exclude] =
                    ["webpackInclude", "webpackExclude"].map(|name| self.option(name).and_then(regular_expression));
            }
        }
    }

    /// The text after `name:`.
    fn option(&self, name: &str) -> Option<&'a str> {
        let (_, rest) = self.0.iter().find_map(|side| side.split_once(name))?;
        Some(rest.trim_start_matches(['"', '\'']).trim_start().strip_prefix(':')?.trim_start())
    }
}

/// The literal that `text` opens with.
fn regular_expression(text: &str) -> Option<regress::Regex> {
    let body = text.strip_prefix('/')?;
    let (mut is_escaped, mut in_class) = (false, false);
    let end = body.bytes().position(|byte| {
        let is_plain = !std::mem::take(&mut is_escaped);
        match byte {
            b'\\' if is_plain => is_escaped = true,
            b'[' | b']' if is_plain => in_class = byte == b'[',
            _ => {}
        }
        is_plain && !in_class && byte == b'/'
    })?;
    let flags = body[end + 1..].split(|letter: char| !letter.is_ascii_lowercase()).next().unwrap_or_default();
    regress::Regex::with_flags(&body[..end], flags).ok()
}
