//! What the text beside a mark says of the syntax that it may belong to, supposing that it is code.

use crate::script::skim::is_word_byte;

/// Rules out the commonest tags of doc comments, which saves skimming up to them.
pub(super) fn may_decorate(before: &[u8]) -> bool {
    let indent = before.iter().rev().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
    match &before[..before.len() - indent] {
        [.., b'*'] | [.., b'/', b'/'] => false,
        [.., b'"' | b'\''] => indent > 0,
        _ => true,
    }
}

/// Whether `using` may be followed by a name and its value or type.
pub(super) fn may_bind(after: &[u8]) -> bool {
    let (name, rest) = next_word(after);
    after.starts_with(b"/")
        || rest.starts_with(b"/")
        || !name.is_empty() && matches!(rest, [b'=' | b':', ..] | [b'o', b'f', ..])
}

/// Whether `#` is a use of a private name; no, if it may be one; nothing, if it is not.
pub(super) fn private_name(before: &[u8], after: &[u8]) -> Option<bool> {
    let is_member = before.trim_ascii_end().ends_with(b".");
    (is_member || next_word(after).1.starts_with(b"in")).then_some(is_member)
}

/// Whether `...` may begin the last part of an object pattern.
pub(super) fn may_end_pattern(after: &[u8]) -> bool {
    let name = after.iter().take_while(|&&byte| is_word_byte(byte) || byte == b'.' || byte >= 0x80).count();
    let rest = after[name..].trim_ascii_start();
    name == 0 && after.starts_with(b" ") || matches!(rest, [b'}' | b'/', ..])
}

/// Whether `async` surely begins a function.
pub(super) fn begins_function(before: &[u8], after: &[u8]) -> bool {
    let (name, rest) = next_word(after);
    let stands_alone =
        !before.last().is_some_and(|&last| is_word_byte(last) || last == b'.') && after.starts_with(b" ");
    stands_alone
        && (name == b"function"
            || rest.starts_with(b"()")
            || !name.is_empty() && name != b"in" && rest.starts_with(b"("))
}

/// Whether `async` may begin a generator.
pub(super) fn may_begin_generator(after: &[u8]) -> bool {
    matches!(next_word(after), (b"" | b"function", [b'*' | b'/', ..]))
}

fn next_word(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    let (word, rest) = text.split_at(text.iter().take_while(|&&byte| is_word_byte(byte) || byte >= 0x80).count());
    (word, rest.trim_ascii_start())
}
