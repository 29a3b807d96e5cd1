//! Decides how little of a script can be parsed without missing a dependency.

use std::cell::LazyCell;
use std::ops::Range;

use super::cuts::Cuts;
use super::loaders::Loading;
use super::sightings::{self, Sighting, Word};
use crate::script::skim::{Piece, Skimmer};
use crate::script::{Language, skip_header};

/// A shorter file is parsed without gaps, so that a file that people edit has its syntax errors reported.
const ABRIDGE_FROM_BYTES: usize = if cfg!(fuzzing) { 0 } else { 64 << 10 };
/// A longer string cannot spell the name of a loader, even in escapes.
const LONGEST_NAME_BYTES: usize = 80;

/// How much of a script to parse.
pub(super) struct Horizon {
    /// The offset of the last thing that may bear on a reference.
    pub last: Option<usize>,
    /// Which loaders the code may use.
    pub loading: Loading,
    /// Whether a comment may import a type.
    pub jsdoc: bool,
    /// The parts that can be left out.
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
        loading: match (renamed, has(Word::Require)) {
            (true, _) => Loading::AnyName,
            (false, true) => Loading::Require,
            (false, false) => Loading::None,
        },
        jsdoc: jsdoc && cuts.is_empty(),
        cuts: if renamed { Vec::new() } else { cuts },
    }
}

/// The sightings that are not mere text, and the parts that hold none; or nothing if the skimmer had to guess.
fn sift(text: &str, language: Language, sightings: &[Sighting]) -> Option<(Vec<Sighting>, Vec<Range<usize>>)> {
    let may_be_jsx = !matches!(language, Language::TypeScript | Language::Declarations);
    let mut skimmer = Skimmer::new(text, may_be_jsx);
    let (mut waiting, mut kept) = (sightings, Vec::<Sighting>::new());
    let mut cuts = (text.len() >= ABRIDGE_FROM_BYTES).then(|| Cuts::new(text));
    while !skimmer.has_guessed && (!waiting.is_empty() || !skimmer.is_at_top_level()) {
        let Some(piece) = skimmer.next() else { break };
        let range = match &piece {
            Piece::Unopened(_) => return None,
            Piece::Comments(range) | Piece::Literal(range) | Piece::Braces(range) => range,
            Piece::Parentheses(range, _) | Piece::FunctionBody(range, _) => range,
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
                    cuts.take_if(|_| may_be_type);
                    may_be_type
                }
                Piece::Literal(_) => may_be_key(text, range, sighting.word),
                _ => true,
            };
            kept.extend(counts.then_some(*sighting));
            waiting = rest;
        }
        if let Piece::Braces(list) = &piece {
            kept.pop_if(|last| is_local_export(text, last.at, list));
        }
        if let Some(cuts) = &mut cuts {
            cuts.consider(&piece, kept.last().map(|sighting| sighting.at));
        }
    }
    kept.extend_from_slice(waiting);
    skimmer.is_certain().then(|| (kept, cuts.map(Cuts::into_ranges).unwrap_or_default()))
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
