//! Finds, without parsing, the places in a script where a dependency could be named.
//!
//! Nothing here knows whether it is looking at code, a string or a comment. A word is passed over only when the
//! characters beside it could not be a reference in any of them, so the search errs only towards parsing more.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::script::skim::is_word_byte;

/// What was seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    /// `import` or `export`, where it may begin a declaration.
    Declaration,
    /// `import(`, or JSDoc's `@import`.
    ImportCall,
    /// `import.meta` and its kin.
    ImportMember,
    Require,
    /// `module`, in a script that may call `module.require`: wherever it is declared, that call is no loader's.
    Module,
    /// `createRequire` or an escaped name, after which a loader can go by any name, anywhere.
    Renamed,
}

/// A word that may name a dependency.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub at: usize,
    pub word: Word,
}

static FINDERS: LazyLock<[Finder; 4]> = LazyLock::new(|| ["port", "equire", "\\u", "module"].map(Finder::new));

/// Every sighting, in order.
pub(super) fn in_text(text: &str) -> Vec<Sighting> {
    let text = text.as_bytes();
    let [port, equire, escape, module] = &*FINDERS;
    let declarations = port.find_iter(text).filter(|&at| at >= 2).filter_map(|at| {
        let (before, after) = (&text[..at - 2], &text[at + 4..]);
        let word = match &text[at - 2..at] {
            _ if !is_whole_word(before, after) => return None,
            b"im" if before.ends_with(b"@") || may_be_call(after) => Word::ImportCall,
            b"im" if may_be_member(after) => Word::ImportMember,
            b"im" if may_begin_statement(before) => Word::Declaration,
            b"ex" if may_reexport(after) && may_begin_statement(before) => Word::Declaration,
            _ => return None,
        };
        Some(Sighting { at, word })
    });
    let loaders = equire.find_iter(text).filter_map(|at| {
        let after = &text[at + 6..];
        let follows = |start: &[u8]| text[..at].strip_suffix(start).is_some_and(|before| is_whole_word(before, after));
        let is_require = || follows(b"r") && !is_prose(after);
        let word = if follows(b"createR") { Word::Renamed } else { is_require().then_some(Word::Require)? };
        Some(Sighting { at, word })
    });
    let escapes = escape.find_iter(text).filter(|&at| may_spell_name(&text[at + 2..]));
    let escapes = escapes.map(|at| Sighting { at, word: Word::Renamed });
    let mut sightings: Vec<_> = declarations.chain(loaders).chain(escapes).collect();
    if sightings.iter().any(|seen| seen.word == Word::Require && may_be_of_module(&text[..seen.at - 1])) {
        let is_name = |&at: &usize| is_whole_word(&text[..at], &text[at + 6..]) && text.get(at + 6) != Some(&b'.');
        sightings.extend(module.find_iter(text).filter(is_name).map(|at| Sighting { at, word: Word::Module }));
    }
    sightings.sort_by_key(|sighting| sighting.at);
    sightings
}

/// Whether the name that follows `before` may be a member of `module`.
fn may_be_of_module(before: &[u8]) -> bool {
    let is_glue = |byte: &u8| b".?![(\"'`".contains(byte) || byte.is_ascii_whitespace();
    let (owner, glue) = before.split_at(before.iter().rposition(|byte| !is_glue(byte)).map_or(0, |at| at + 1));
    glue.iter().any(|byte| matches!(byte, b'.' | b'['))
        && (owner.ends_with(b"module") || owner.last().is_some_and(|&last| last == b')' || is_unclear(last)))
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

fn may_be_call(after: &[u8]) -> bool {
    after.trim_ascii_start().first().is_some_and(|&next| next == b'(' || is_unclear(next))
}

/// A sentence that ends in the word is no member access.
fn may_be_member(after: &[u8]) -> bool {
    after.trim_ascii_start().strip_prefix(b".").is_some_and(|rest| match split_word(rest.trim_ascii_start()) {
        (b"meta" | b"defer" | b"source", _) => true,
        (_, rest) => rest.first().is_some_and(|&byte| is_unclear(byte)),
    })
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
