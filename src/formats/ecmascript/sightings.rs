//! Finds, without parsing, the places in a script where a dependency could be named.
//!
//! Nothing here knows whether it is looking at code, a string or a comment. A word is passed over only when the
//! characters beside it could not be a reference in any of them, so the search errs only towards parsing more.

use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, packed};
use memchr::memmem;

use crate::frameworks::calls::{CALLS, REGISTER, RESOURCE_KEYS, STEMS};
use crate::script::skim::is_word_byte;

/// What was seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    /// `import`, `export` or `declare module`, where it may begin a declaration.
    Declaration,
    /// `import(`, or JSDoc's `@import`.
    ImportCall,
    /// `import.meta` and its kin.
    ImportMember,
    Require,
    /// A tool's function, where it may be called.
    Call,
    /// The key of a component's template or styles.
    Resource,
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

/// How the words of the language itself are found. The escapes are those that can spell a letter.
const OWN_STEMS: [&str; 8] = ["port", "equire", "\\u00", "\\u{0", "\\u{4", "\\u{5", "\\u{6", "\\u{7"];

/// Finds every stem in one pass.
enum Search {
    Vectorised(packed::Searcher),
    /// For a processor without the instructions.
    Plain(AhoCorasick),
}

static SEARCH: LazyLock<Search> = LazyLock::new(|| {
    let stems = || OWN_STEMS.iter().chain(STEMS);
    let plain = || Search::Plain(AhoCorasick::new(stems()).expect("the stems are few and short"));
    packed::Searcher::new(stems()).map_or_else(plain, Search::Vectorised)
});

impl Search {
    fn next(&self, text: &[u8], from: usize) -> Option<usize> {
        let found = match self {
            Self::Vectorised(searcher) => searcher.find_in(text, (from..text.len()).into()),
            Self::Plain(automaton) => automaton.find(aho_corasick::Input::new(text).range(from..)),
        };
        found.map(|found| found.start())
    }
}

/// Every sighting, in order.
pub(super) fn in_text(text: &str) -> Vec<Sighting> {
    let (search, text) = (&*SEARCH, text.as_bytes());
    let (mut sightings, mut from, mut may_register) = (Vec::new(), 0, false);
    while let Some(hit) = search.next(text, from) {
        if text[hit] == b'\\' {
            sightings.extend(may_spell_name(&text[hit + 2..]).then_some(Sighting { at: hit, word: Word::Renamed }));
            from = hit + 2;
            continue;
        }
        let at = text[..hit].iter().rposition(|&byte| !is_word_byte(byte)).map_or(0, |last| last + 1);
        from = hit + split_word(&text[hit..]).0.len();
        let (before, name, after) = (&text[..at], &text[at..from], &text[from..]);
        may_register |= name == b"module" && is_quoted(before, after);
        sightings.extend(classify(before, name, after).map(|word| Sighting { at, word }));
    }
    let may_load_by_module =
        sightings.iter().any(|seen| seen.word == Word::Require && may_be_of_module(&text[..seen.at]));
    if may_load_by_module {
        sightings.extend(each_word(text, "module", Word::Module, |after| !after.starts_with(b".")));
    }
    if may_register {
        sightings.extend(each_word(text, REGISTER, Word::Call, may_be_called));
    }
    if may_load_by_module || may_register {
        sightings.sort_by_key(|sighting| sighting.at);
    }
    sightings
}

/// Whether a script has the name of `node:module` in it, with or without the prefix.
pub(super) fn names_node_module(text: &str) -> bool {
    let text = text.as_bytes();
    memmem::find_iter(text, "module").any(|at| is_quoted(&text[..at], &text[at + "module".len()..]))
}

fn is_quoted(before: &[u8], after: &[u8]) -> bool {
    matches!((before.strip_suffix(b"node:").unwrap_or(before), after), ([.., b'"' | b'\''], [b'"' | b'\'', ..]))
}

fn classify(before: &[u8], name: &[u8], after: &[u8]) -> Option<Word> {
    let is_called = || CALLS.iter().any(|call| call.names.iter().any(|known| known.as_bytes() == name));
    Some(match name {
        b"export" => (may_reexport(after) && may_begin_statement(before)).then_some(Word::Declaration)?,
        b"import" if before.ends_with(b"@") || may_be_call(after) => Word::ImportCall,
        b"import" if may_be_member(after) => Word::ImportMember,
        b"import" => may_begin_statement(before).then_some(Word::Declaration)?,
        b"require" => (!is_prose(after)).then_some(Word::Require)?,
        b"createRequire" => Word::Renamed,
        b"module" if may_declare_module(before, after) => Word::Declaration,
        _ if may_be_called(after) && is_called() => Word::Call,
        _ => RESOURCE_KEYS.iter().any(|(key, _)| key.as_bytes() == name).then_some(Word::Resource)?,
    })
}

fn each_word(text: &[u8], name: &'static str, word: Word, fits: fn(&[u8]) -> bool) -> impl Iterator<Item = Sighting> {
    let is_one =
        move |&at: &usize| is_whole_word(&text[..at], &text[at + name.len()..]) && fits(&text[at + name.len()..]);
    memmem::find_iter(text, name).filter(is_one).map(move |at| Sighting { at, word })
}

fn may_declare_module(before: &[u8], after: &[u8]) -> bool {
    let before = before.trim_ascii_end();
    after.trim_ascii_start().first().is_some_and(|&next| matches!(next, b'"' | b'\'') || is_unclear(next))
        && (before.ends_with(b"declare") || before.ends_with(b"*/") || matches!(before, [.., 0x0B | 0x80..]))
}

fn may_be_called(after: &[u8]) -> bool {
    may_be_call(after) || after.trim_ascii_start().starts_with(b"?.")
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
