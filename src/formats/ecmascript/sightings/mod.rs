//! Finds, without parsing, the places in a script where a dependency could be named.
//!
//! Nothing here knows whether it is looking at code, a string or a comment. A word is passed over only when the
//! characters beside it could not be a reference in any of them, so the search errs only towards parsing more.

mod beside;

use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, packed};
use memchr::memmem;

use self::beside::*;
use crate::frameworks::calls::{CALLS, Call, Effect, REGISTER, RENAMED, RESOURCE_KEYS, STEMS};
use crate::script::skim::is_word_byte;
use crate::script::skip_header;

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
    /// One that is handed a variable, and names nothing unless that holds a path.
    CallWithName,
    /// The key of a component's template or styles.
    Resource,
    /// `module`, in a script that may call `module.require`: wherever it is declared, that call is no loader's.
    Module,
    /// `createRequire`, `fork as` or an escaped name, after which a loader can go by any name, anywhere.
    Renamed,
}

/// A word that may name a dependency.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub at: usize,
    pub word: Word,
}

/// How the words of the language itself are found. The escapes are those that can spell a letter.
const OWN_STEMS: [&str; 9] = ["import", "export", "equire", "\\u00", "\\u{0", "\\u{4", "\\u{5", "\\u{6", "\\u{7"];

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
    let has_own_require = opens_with_own_require(text);
    let (search, script, mut patience, text) = (&*SEARCH, text, 2 * text.len(), text.as_bytes());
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
        let word = match name {
            b"export" => (may_reexport(&script[from..], &mut patience) && may_begin_statement(before))
                .then_some(Word::Declaration),
            _ => classify(before, name, after),
        };
        sightings.extend(word.map(|word| Sighting { at, word }));
    }
    if sightings.iter().any(|seen| seen.word == Word::CallWithName) && !may_build_path(text) {
        sightings.retain(|seen| seen.word != Word::CallWithName);
    }
    let may_load_by_module =
        sightings.iter().any(|seen| seen.word == Word::Require && may_be_of_module(&text[..seen.at]));
    if may_load_by_module {
        sightings.extend(each_word(text, "module", Word::Module, |after| !after.starts_with(b".")));
    }
    if has_own_require && !may_load_by_module {
        sightings.retain(|seen| seen.word != Word::Require);
    }
    if may_register {
        sightings.extend(each_word(text, REGISTER, Word::Call, may_be_called));
        sightings.extend(each_word(text, REGISTER, Word::Renamed, |after| may_be_renamed(b"{", after)));
    }
    if may_load_by_module || may_register {
        sightings.sort_by_key(|sighting| sighting.at);
    }
    sightings
}

/// Whether a variable could hold a path: one made from the file's own place, or a string that begins with a dot.
fn may_build_path(text: &[u8]) -> bool {
    let marks = ["__dirname", "__filename", "meta", "./", "'.'", "\".\"", "`.", "..'", "..\""];
    marks.iter().any(|mark| memmem::find(text, mark.as_bytes()).is_some())
}

/// A bundle may begin by declaring a `require` of its own, so that none in it is the loader.
pub(super) fn opens_with_own_require(text: &str) -> bool {
    let code = skip_header(text, |_, _| {});
    let declared = ["var ", "let ", "const ", "function "].iter().find_map(|keyword| code.strip_prefix(keyword));
    let after = declared.and_then(|name| name.strip_prefix("require"));
    after.is_some_and(|after| after.trim_ascii_start().starts_with(['=', ';', '(']))
}

/// Whether a script has the name of `node:module` in it, with or without the prefix.
pub(super) fn names_node_module(text: &str) -> bool {
    let text = text.as_bytes();
    memmem::find_iter(text, "module").any(|at| is_quoted(&text[..at], &text[at + "module".len()..]))
}

/// Whether the word between these is all of a specifier, but for `node:`.
fn is_quoted(before: &[u8], after: &[u8]) -> bool {
    let ([lead @ .., b'"' | b'\''], [b'"' | b'\'', ..]) = (before.strip_suffix(b"node:").unwrap_or(before), after)
    else {
        return false;
    };
    ["from", "(", "/"].iter().any(|end| lead.trim_ascii_end().ends_with(end.as_bytes()))
}

fn classify(before: &[u8], name: &[u8], after: &[u8]) -> Option<Word> {
    let fits = |call: &Call| call.names.iter().any(|it| it.as_bytes() == name) && may_own(before, call.owners);
    Some(match name {
        b"createRequire" => (!matches!(after, [b'"' | b'\'', b')' | b',' | b';', ..])).then_some(Word::Renamed)?,
        _ if RENAMED.iter().any(|it| it.as_bytes() == name) && may_be_renamed(before, after) => Word::Renamed,
        b"module" if may_declare_module(before, after) => Word::Declaration,
        _ if RESOURCE_KEYS.iter().any(|(key, _)| key.as_bytes() == name) => Word::Resource,
        b"import" if before.ends_with(b"@") => Word::ImportCall,
        b"import" if may_be_call(after) => (!rules_out_code(before)).then_some(Word::ImportCall)?,
        b"import" if may_be_member(after) => (!rules_out_code(before)).then_some(Word::ImportMember)?,
        b"import" => (may_declare(after) && may_begin_statement(before)).then_some(Word::Declaration)?,
        b"require" => (may_be_loader(after) && !rules_out_code(before)).then_some(Word::Require)?,
        _ => match CALLS.iter().find(|call| may_be_called(after) && fits(call) && !rules_out_code(before))?.effect {
            Effect::Starts | Effect::GetsBuiltin if takes_name(after) => Word::CallWithName,
            _ => Word::Call,
        },
    })
}

fn each_word(text: &[u8], name: &'static str, word: Word, fits: fn(&[u8]) -> bool) -> impl Iterator<Item = Sighting> {
    let is_one =
        move |&at: &usize| is_whole_word(&text[..at], &text[at + name.len()..]) && fits(&text[at + name.len()..]);
    memmem::find_iter(text, name).filter(is_one).map(move |at| Sighting { at, word })
}
