//! JavaScript and TypeScript syntax, for every format that is written in them.

mod abridge;
mod guard;
mod limits;
pub mod literal;
mod parse;
mod pool;
pub mod room;
mod scope;
pub mod skim;

use swc_common::{BytePos, Spanned};

pub use abridge::parse_without;
pub use parse::{Language, Script, Snippet, parse};
pub use pool::{on_pool, start_early};
pub use scope::{Scopes, bindings_of};

/// The byte offset in the source at which a node begins.
pub fn start_of(node: &impl Spanned) -> usize {
    offset_of(node.span_lo())
}

/// The bytes of the source that a node covers.
pub fn range_of(node: &impl Spanned) -> std::ops::Range<usize> {
    let span = node.span();
    offset_of(span.lo)..offset_of(span.hi)
}

/// swc keeps position 0 for nodes with no source, so its positions are offsets plus one.
pub fn offset_of(position: BytePos) -> usize {
    position.0.saturating_sub(1) as usize
}

fn position_of(offset: usize) -> BytePos {
    BytePos(offset as u32 + 1)
}

/// The text after any shebang, white space and comments at its start. `on_comment` sees each comment and its offset.
pub fn skip_header<'a>(text: &'a str, mut on_comment: impl FnMut(&'a str, usize)) -> &'a str {
    let mut rest = text;
    loop {
        rest = rest.trim_ascii_start();
        let length = match rest.as_bytes() {
            [b'/', b'/', ..] | [b'#', b'!', ..] => line_length(rest),
            [b'/', b'*', body @ ..] => {
                let closes = |&at: &usize| at > 0 && body[at - 1] == b'*';
                memchr::memchr_iter(b'/', body).find(closes).map_or(rest.len(), |at| at + 3)
            }
            _ => return rest,
        };
        on_comment(&rest[..length], text.len() - rest.len());
        rest = &rest[length..];
    }
}

/// The length of the first line, as JavaScript counts lines.
fn line_length(text: &str) -> usize {
    // U+2028 and U+2029 begin with this byte.
    let mut candidates = memchr::memchr3_iter(b'\n', b'\r', 0xE2, text.as_bytes());
    candidates.find(|&at| text[at..].starts_with(['\n', '\r', '\u{2028}', '\u{2029}'])).unwrap_or(text.len())
}

/// Whether the code opens with an `import` or `export` declaration: a quick way to rule out the older formats.
pub fn opens_as_es_module(text: &str) -> bool {
    let code = skip_header(text, |_, _| {});
    let after = code.strip_prefix("import").or_else(|| code.strip_prefix("export"));
    after.is_some_and(|after| {
        after.starts_with([' ', '{', '*', '"', '\'']) && !after.trim_start().starts_with(['(', '.'])
    })
}

/// A node's source text on one line, cut short if it is long: the specifier of a computed reference.
pub fn excerpt(source: &crate::source::Source, node: &impl Spanned) -> compact_str::CompactString {
    excerpt_at(source, range_of(node))
}

/// Like [`excerpt`], for a range of bytes.
pub fn excerpt_at(source: &crate::source::Source, range: std::ops::Range<usize>) -> compact_str::CompactString {
    const MAX_CHARS: usize = 120;
    let text = source.text().unwrap_or_default().get(range).unwrap_or_default();
    let kept = text.char_indices().nth(MAX_CHARS).map_or(text, |(end, _)| &text[..end]);
    let ellipsis = if kept.len() < text.len() { "…" } else { "" };
    (kept.split_whitespace().collect::<Vec<_>>().join(" ") + ellipsis).into()
}
