//! Decides how little of a script can be parsed without missing a dependency.

use std::cell::LazyCell;
use std::ops::Range;

use super::sightings::{self, Sighting, Word};
use crate::script::skim::{Piece, Skimmer, is_word_byte};
use crate::script::{Language, skip_header};

/// A shorter file is parsed without gaps, so that a file that people edit has its syntax errors reported.
const ABRIDGE_FROM_BYTES: usize = if cfg!(fuzzing) { 0 } else { 64 << 10 };
/// A longer string cannot spell the name of a loader, even in escapes.
const LONGEST_NAME_BYTES: usize = 80;

/// How much of a script to parse.
#[derive(Default)]
pub(super) struct Horizon {
    /// The offset of the last thing that may bear on a reference.
    pub last: Option<usize>,
    /// Whether the code may use or declare `require`.
    pub loader: bool,
    /// Whether a comment may import a type.
    pub jsdoc: bool,
    /// The insides of functions that can be left out.
    pub cuts: Vec<Range<usize>>,
}

/// With `thorough`, nothing is taken on the skimmer's word.
pub(super) fn find(text: &str, language: Language, thorough: bool) -> Horizon {
    let sightings = sightings::in_text(text);
    let skimmed = if thorough || sightings.is_empty() { None } else { sift(text, language, &sightings) };
    let (sightings, cuts) = skimmed.unwrap_or((sightings, Vec::new()));
    let has = |word| sightings.iter().any(|sighting| sighting.word == word);
    let (renamed, jsdoc) = (has(Word::Renamed), has(Word::ImportCall) && !language.is_typescript());
    Horizon {
        last: sightings.last().map(|last| if renamed { text.len() } else { last.at }),
        loader: renamed || has(Word::Require),
        jsdoc: jsdoc && cuts.is_empty(),
        cuts: if renamed { Vec::new() } else { cuts },
    }
}

/// The sightings that are not mere text, and the functions that hold none; or nothing if the skimmer had to guess.
fn sift(text: &str, language: Language, sightings: &[Sighting]) -> Option<(Vec<Sighting>, Vec<Range<usize>>)> {
    let may_be_jsx = !matches!(language, Language::TypeScript | Language::Declarations);
    let mut skimmer = Skimmer::new(text, may_be_jsx);
    let (mut waiting, mut kept, mut cuts) = (sightings, Vec::<Sighting>::new(), Vec::<Range<usize>>::new());
    let mut may_abridge = text.len() >= ABRIDGE_FROM_BYTES;
    while !skimmer.has_guessed && (!waiting.is_empty() || !skimmer.is_at_top_level()) {
        let Some(piece) = skimmer.next() else { break };
        let (Piece::Comments(range) | Piece::Literal(range) | Piece::Parentheses(range, _) | Piece::Braces(range, _)) =
            &piece
        else {
            return None;
        };
        let may_hold_types = LazyCell::new(|| !language.is_typescript() && text[range.clone()].contains("/**"));
        while let [sighting, rest @ ..] = waiting
            && sighting.at < range.end
        {
            let counts = match piece {
                _ if sighting.at < range.start => true,
                Piece::Comments(_) => {
                    let may_be_type = sighting.word == Word::ImportCall && *may_hold_types;
                    // Comments keep their positions only in an unabridged text.
                    may_abridge &= !may_be_type;
                    may_be_type
                }
                Piece::Literal(_) => may_be_key(text, range, sighting.word),
                _ => true,
            };
            kept.extend(counts.then_some(*sighting));
            waiting = rest;
        }
        if let Piece::Braces(list, false) = &piece {
            kept.pop_if(|last| is_local_export(text, last.at, list));
        }
        if let Piece::Braces(body, true) = &piece
            && may_abridge
            && kept.last().is_none_or(|sighting| sighting.at < body.start)
            && !may_be_invoked(&text[body.end..])
        {
            cuts.truncate(cuts.partition_point(|inner| inner.start < body.start));
            cuts.push(body.start + 1..body.end - 1);
        }
    }
    kept.extend_from_slice(waiting);
    cuts.retain(|_| may_abridge);
    skimmer.is_certain().then_some((kept, cuts))
}

/// Whether the word seen at `at` is the `export` of these braces, with no `from` after them.
fn is_local_export(text: &str, at: usize, list: &Range<usize>) -> bool {
    let before = text[..list.start].trim_ascii_end();
    before.len() == at + "port".len()
        && before.ends_with("export")
        && !matches!(
            skip_header(&text[list.end..], |_, _| {}).as_bytes(),
            [b'f', b'r', b'o', b'm', ..] | [0x0B | 0x80.., ..]
        )
}

/// Whether a string may be the name in `module["require"]` or in `{ "createRequire": make }`.
fn may_be_key(text: &str, literal: &Range<usize>, word: Word) -> bool {
    matches!(word, Word::Require | Word::Renamed)
        && literal.len() <= LONGEST_NAME_BYTES
        && !text[literal.end..].starts_with([')', ',', ';'])
}

/// Whether the function before `rest` may run where it stands. Its body then tells if a factory handed to it does.
fn may_be_invoked(mut rest: &str) -> bool {
    loop {
        rest = skip_header(rest, |_, _| {});
        match rest.as_bytes() {
            [b')', ..] => rest = &rest[1..],
            [] | [b',' | b';' | b'}' | b']', ..] => return false,
            [b'a', b's', next, ..] if !is_word_byte(*next) => return true,
            [next, ..] => return !is_word_byte(*next) || rest.starts_with("satisfies"),
        }
    }
}
