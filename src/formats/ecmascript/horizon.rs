//! Decides how little of a script can be parsed without missing a dependency.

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
    /// The comments that may import a type; `None` if only the parser can find them.
    pub typed_comments: Option<Vec<Range<usize>>>,
    /// The parts that can be left out.
    pub cuts: Vec<Range<usize>>,
}

/// With `thorough`, nothing is taken on the skimmer's word.
pub(super) fn find(text: &str, language: Language, thorough: bool) -> Horizon {
    let sightings = sightings::in_text(text);
    let sifted = if thorough || sightings.is_empty() { None } else { sift(text, language, &sightings) };
    sifted.unwrap_or_else(|| {
        let may_have_types = !language.is_typescript() && sightings.iter().any(|seen| seen.word == Word::ImportCall);
        Horizon { typed_comments: (!may_have_types).then(Vec::new), ..Horizon::of(text, &sightings, None) }
    })
}

impl Horizon {
    /// The horizon of a whole script, from that of what follows its first `length` bytes.
    pub fn after(mut self, length: usize) -> Self {
        self.last = self.last.map(|last| last + length);
        for range in self.cuts.iter_mut().chain(self.typed_comments.iter_mut().flatten()) {
            *range = range.start + length..range.end + length;
        }
        self
    }

    fn of(text: &str, sightings: &[Sighting], cuts: Option<Cuts>) -> Self {
        let has = |word| sightings.iter().any(|sighting| sighting.word == word);
        if has(Word::Renamed) {
            return Self { last: Some(text.len()), loading: Loading::AnyName, typed_comments: None, cuts: Vec::new() };
        }
        Self {
            last: sightings.last().map(|last| last.at),
            loading: if has(Word::Require) { Loading::Require } else { Loading::None },
            typed_comments: None,
            cuts: cuts.map(Cuts::into_ranges).unwrap_or_default(),
        }
    }
}

/// Goes by the sightings that are not mere text; or gives nothing if the skimmer had to guess.
fn sift(text: &str, language: Language, sightings: &[Sighting]) -> Option<Horizon> {
    let mut skimmer = Skimmer::of(text, language);
    let (mut waiting, mut kept, mut typed_comments) = (sightings, Vec::<Sighting>::new(), Vec::new());
    let mut cuts = (text.len() >= ABRIDGE_FROM_BYTES).then(|| Cuts::new(text));
    while !skimmer.has_guessed && (!waiting.is_empty() || skimmer.depth() > 0 && !kept.is_empty()) {
        let Some(piece) = skimmer.next() else { break };
        let range = piece.range()?;
        let mut may_import_types = false;
        while let [sighting, rest @ ..] = waiting
            && sighting.at < range.end
        {
            match piece {
                Piece::Comments(_) if sighting.at >= range.start => {
                    may_import_types |= sighting.word == Word::ImportCall
                }
                Piece::Literal(_) if sighting.at >= range.start && !may_be_key(text, range, sighting.word) => {}
                _ => kept.push(*sighting),
            }
            waiting = rest;
        }
        if may_import_types && !language.is_typescript() {
            let note = |comment: &str, at| typed_comments.push(range.start + at..range.start + at + comment.len());
            skip_header(&text[range.clone()], note);
        }
        if let Piece::Braces(list) = &piece {
            kept.pop_if(|last| is_local_export(text, last.at, list));
        }
        if let Some(cuts) = &mut cuts {
            cuts.consider(&piece, kept.last().map(|sighting| sighting.at));
        }
    }
    kept.extend_from_slice(waiting);
    skimmer.is_certain().then(|| Horizon { typed_comments: Some(typed_comments), ..Horizon::of(text, &kept, cuts) })
}

/// Whether the word seen at `at` is the `export` of these braces, with no `from` after them.
fn is_local_export(text: &str, at: usize, list: &Range<usize>) -> bool {
    let before = text[..list.start].trim_ascii_end();
    before.len() == at + "export".len()
        && before.ends_with("export")
        && !matches!(
            skip_header(&text[list.end..], |_, _| {}).as_bytes(),
            [b'f', b'r', b'o', b'm', ..] | [0x0B | 0x80.., ..]
        )
}

/// Whether a string may be the key in `{ "createRequire": make }` or `{ "templateUrl": name }`.
fn may_be_key(text: &str, literal: &Range<usize>, word: Word) -> bool {
    matches!(word, Word::Renamed | Word::Resource)
        && literal.len() <= LONGEST_NAME_BYTES
        && !text[literal.end..].starts_with([')', ',', ';'])
}
