//! Tells whether a script has any JSX.

use memchr::memchr_iter;

use super::{Skimmer, is_word_byte};
use crate::script::Language;

/// Whether there is JSX in `text`; or nothing, if only a parser can tell.
pub fn has_jsx(text: &str, language: Language) -> Option<bool> {
    let bytes = text.as_bytes();
    // Every element ends in `</…>` or `/>`, with any white space or comment between the two marks.
    let closes = |at: usize| {
        matches!(bytes[..at].trim_ascii_end(), [.., b'<' | 0x0B | 0x80..])
            || matches!(bytes[at + 1..].trim_ascii_start(), [b'>' | 0x0B | 0x80.., ..])
    };
    if !memchr_iter(b'/', bytes).any(closes) {
        return Some(false);
    }
    let mut skimmer = Skimmer::of(text, language);
    while !skimmer.has_guessed && skimmer.next().is_some() {}
    match skimmer.first_tag {
        Some(at) => is_tag(&bytes[at + 1..]).then_some(true),
        None => skimmer.is_certain().then_some(false),
    }
}

/// Whether what follows a `<` cannot be type parameters, which may stand in the same places.
fn is_tag(text: &[u8]) -> bool {
    let length = text.iter().position(|&byte| !is_word_byte(byte) && byte != b'.' && byte != b'-');
    let (name, rest) = text.split_at(length.unwrap_or(text.len()));
    match rest.trim_ascii_start() {
        [b'>', after @ ..] => !matches!(after.trim_ascii_start(), [b'(' | b'/' | 0x0B | 0x80.., ..]),
        [b'/', b'>', ..] | [b'{', ..] => !name.is_empty(),
        attribute @ [first, ..] if is_word_byte(*first) => {
            !attribute.starts_with(b"extends") && !matches!(name, b"" | b"const" | b"in" | b"out" | b"-")
        }
        _ => false,
    }
}

/// Whether what follows a `<` in TSX can only be type parameters: `<T,` or `<T extends U`.
pub(super) fn is_generic(text: &[u8]) -> bool {
    let text = text.trim_ascii_start();
    let (name, rest) = text.split_at(text.iter().take_while(|&&byte| is_word_byte(byte)).count());
    let rest = rest.trim_ascii_start();
    let is_bound = |bound: &[u8]| bound.first().is_some_and(|&first| is_word_byte(first) || first == b'{');
    !name.is_empty() && (rest.starts_with(b",") || rest.strip_prefix(b"extends ").is_some_and(is_bound))
}
