//! Finds, without parsing, the last place in a script where a dependency could be named.
//!
//! Nothing here knows whether it is looking at code, a string or a comment. A word is passed over only when the
//! characters beside it could not be a reference in any of them, so the search errs only towards parsing more.

use std::sync::LazyLock;

use memchr::memmem::Finder;

/// What a script may hold.
#[derive(Default)]
pub(super) struct Sighting {
    /// The offset of the last thing that may bear on a reference.
    pub last: Option<usize>,
    /// Whether it may use or declare `require`.
    pub loader: bool,
    /// Whether a comment may import a type.
    pub jsdoc: bool,
}

static FINDERS: LazyLock<[Finder; 3]> = LazyLock::new(|| ["port", "equire", "\\u"].map(Finder::new));

pub(super) fn look(text: &str) -> Sighting {
    let text = text.as_bytes();
    let [port, equire, escape] = &*FINDERS;
    let mut sighting = Sighting::default();
    for at in port.find_iter(text).filter(|&at| at >= 2) {
        let (before, after) = (&text[..at - 2], &text[at + 4..]);
        let counts = match &text[at - 2..at] {
            _ if !is_whole_word(before, after) => false,
            b"im" if may_be_call(before, after) => {
                sighting.jsdoc = true;
                true
            }
            b"im" => may_begin_statement(before),
            b"ex" => may_reexport(after) && may_begin_statement(before),
            _ => false,
        };
        if counts {
            sighting.last = Some(at);
        }
    }
    let mut last_loader = None;
    for at in equire.find_iter(text) {
        // The loader that `createRequire` makes can go by any name, anywhere.
        if text[..at].ends_with(b"createR") {
            last_loader = Some(text.len());
            break;
        }
        let after = &text[at + 6..];
        if text[..at].strip_suffix(b"r").is_some_and(|before| is_whole_word(before, after)) && !is_prose(after) {
            last_loader = Some(at);
        }
    }
    if escape.find_iter(text).any(|at| may_spell_name(&text[at + 2..])) {
        last_loader = Some(text.len());
    }
    Sighting { last: sighting.last.max(last_loader), loader: last_loader.is_some(), ..sighting }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

fn is_whole_word(before: &[u8], after: &[u8]) -> bool {
    !before.last().is_some_and(|&byte| is_word_byte(byte)) && !after.first().is_some_and(|&byte| is_word_byte(byte))
}

/// Whether a comment or exotic white space may begin here, behind which anything could follow.
fn is_unclear(byte: u8) -> bool {
    matches!(byte, b'/' | b'<' | b'-' | b'\\' | 0x0B | 0x80..)
}

fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (word, rest) = text.split_at(text.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(text.len()));
    (word, rest.trim_ascii_start())
}

/// `import(`, `import.meta`, or JSDoc's `@import`.
fn may_be_call(before: &[u8], after: &[u8]) -> bool {
    before.ends_with(b"@")
        || match after.trim_ascii_start() {
            // A sentence that ends in the word is no member access.
            [b'.', rest @ ..] => match split_word(rest.trim_ascii_start()) {
                (b"meta" | b"defer" | b"source", _) => true,
                (_, rest) => rest.first().is_some_and(|&byte| is_unclear(byte)),
            },
            [next, ..] => *next == b'(' || is_unclear(*next),
            [] => false,
        }
}

/// A declaration cannot follow an operator or a word on its line, which rules out the examples in doc comments.
fn may_begin_statement(before: &[u8]) -> bool {
    match before.iter().rposition(|&byte| byte != b' ' && byte != b'\t').map(|at| &before[..=at]) {
        Some([.., b'/', b'/']) => false,
        Some([.., last]) => matches!(last, b';' | b'{' | b'}' | b')' | b'/' | ..b' ' | 0x80..),
        _ => true,
    }
}

/// Whether what follows `export` can go on to `from`.
fn may_reexport(after: &[u8]) -> bool {
    let goes_on = |rest: &[u8]| rest.starts_with(b"from") || rest.first().is_some_and(|&byte| is_unclear(byte));
    let (word, rest) = split_word(after.trim_ascii_start());
    match rest {
        [b'*', ..] => matches!(word, b"" | b"type" | b"typeof"),
        [b'{', list @ ..] if matches!(word, b"" | b"type" | b"typeof") => {
            let is_plain = |byte: u8| is_word_byte(byte) || byte == b',' || byte.is_ascii_whitespace();
            match list.iter().position(|&byte| !is_plain(byte)) {
                Some(end) if list[end] == b'}' => goes_on(list[end + 1..].trim_ascii_start()),
                _ => true,
            }
        }
        _ if matches!(word, b"const" | b"let" | b"var" | b"function" | b"class") => false,
        _ => rest.starts_with(b",") || goes_on(rest),
    }
}

/// Whether `require` is followed on its line by a word that is no operator, as only happens in a sentence.
fn is_prose(after: &[u8]) -> bool {
    let word = after.strip_prefix(b" ").map_or(&[][..], |rest| split_word(rest).0);
    !matches!(word, b"" | b"as" | b"satisfies" | b"in" | b"of" | b"from" | b"extends" | b"implements")
}

/// Whether what follows `\u` may stand for an ASCII letter, as in `requ\u0069re`.
fn may_spell_name(digits: &[u8]) -> bool {
    let code = match digits {
        [b'{', rest @ ..] => split_word(rest).0,
        _ => &digits[..digits.len().min(4)],
    };
    let code = str::from_utf8(code).ok().and_then(|code| u8::from_str_radix(code, 16).ok());
    code.is_some_and(|code| code.is_ascii_alphabetic())
}
