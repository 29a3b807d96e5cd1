//! `@require`, `@use` and their kin in doc comments.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use swc_common::comments::SingleThreadedComments;

use super::fold::Edit;
use crate::script::range_of;

/// The tags, in the order that the compiler acts on those in front of one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tag {
    /// Include a class.
    Use,
    /// Load a class first.
    Require,
    /// Neither depend on some names nor report them.
    Ignore,
    /// Ship some resources.
    Asset,
    /// Set up a font.
    Font,
}

const TAGS: [(&str, Tag); 7] = [
    ("@use", Tag::Use),
    ("@require", Tag::Require),
    ("@ignore", Tag::Ignore),
    ("@optional", Tag::Ignore),
    ("@asset", Tag::Asset),
    ("@external", Tag::Asset),
    ("@usefont", Tag::Font),
];

/// One tag and its text.
#[derive(Debug)]
pub struct Hint {
    /// What it asks for.
    pub tag: Tag,
    /// What the compiler takes for its argument.
    pub body: String,
    /// The line that it stands on, from the tag.
    pub written: Range<usize>,
}

/// The tag at the start of `text`, and what follows it.
fn tag_of(text: &str) -> Option<(Option<Tag>, &str)> {
    let word = text.strip_prefix('@')?;
    let length = word.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_').unwrap_or(word.len());
    let (name, rest) = text.split_at(length + 1);
    (length > 0).then(|| (TAGS.iter().find(|(known, _)| *known == name).map(|&(_, tag)| tag), rest))
}

/// Whether a file could hold a hint. Most do not, and are parsed quicker without their comments.
pub fn may_be_in(text: &str) -> bool {
    memchr::memchr_iter(b'@', text.as_bytes()).any(|at| tag_of(&text[at..]).is_some_and(|(tag, _)| tag.is_some()))
}

/// The hints in the text between a comment's delimiters, which begins at `offset`.
pub fn parse(comment: &str, offset: usize) -> Vec<Hint> {
    let mut hints: Vec<Hint> = Vec::new();
    let mut in_hint = false;
    for line in comment.split(['\n', '\r']) {
        let line = without_remark(line.trim_start().trim_start_matches('*').trim());
        if let Some((tag, rest)) = tag_of(line) {
            let start = offset + line.as_ptr().addr() - comment.as_ptr().addr();
            hints.extend(tag.map(|tag| Hint { tag, body: rest.to_owned(), written: start..start + line.len() }));
            in_hint = tag.is_some();
        } else if let Some(hint) = hints.last_mut().filter(|_| in_hint) {
            hint.body.extend(["\n", line]);
        }
    }
    for hint in &mut hints {
        hint.body = bracketed(&hint.body).unwrap_or(&hint.body).trim().to_owned();
    }
    hints
}

/// A line without its last `//` remark, which takes the character before it along.
fn without_remark(line: &str) -> &str {
    let before = line.rmatch_indices("//").map(|(at, _)| &line[..at]).find(|before| !before.ends_with(':'));
    before.map_or(line, |before| before.strip_suffix(|_| true).unwrap_or(before).trim_end())
}

/// From the first bracket that opens a line to the last that ends one, whatever prose lies between.
fn bracketed(body: &str) -> Option<&str> {
    let opened = body.trim_start().strip_prefix('(').or_else(|| Some(body.split_once("\n(")?.1))?;
    opened.strip_suffix(')').or_else(|| Some(opened.rsplit_once(")\n")?.0))
}

/// A file's hints.
#[derive(Default)]
pub(super) struct Hints {
    /// By the offset of the code that they stand in front of, with whether the compiler has come to them.
    by_anchor: BTreeMap<usize, (Rc<[Hint]>, bool)>,
    /// Those in comments that are not doc comments.
    pub misplaced: Vec<Hint>,
}

impl Hints {
    /// Sorts out the hints in `comments`. Those in code that `edits` removed are left out.
    pub fn new(text: &str, comments: Option<SingleThreadedComments>, edits: &[Edit]) -> Self {
        let mut hints = Self::default();
        let mut by_anchor = BTreeMap::<_, Vec<_>>::new();
        let mut following = (usize::MAX, 0);
        for range in ranges_of(comments).into_iter().rev() {
            let next = text.len() - text[range.end..].trim_start().len();
            let anchor = if next == following.0 { following.1 } else { next };
            following = (range.start, anchor);
            let whole = &text[range.clone()];
            let Some(comment) = whole.get(2..).filter(|comment| may_be_in(comment)) else { continue };
            let comment = if whole.starts_with("/*") { comment.strip_suffix("*/").unwrap_or(comment) } else { comment };
            let found = parse(comment, range.start + 2);
            if comment.trim_start().strip_prefix('*').is_some_and(|rest| rest.starts_with([' ', '\n', '\r'])) {
                by_anchor.entry(anchor).or_default().extend(found);
            } else {
                hints.misplaced.extend(found);
            }
        }
        for edit in edits {
            by_anchor
                .extract_if(edit.range.start + 1..=edit.range.end, |&anchor, _| anchor < edit.range.end)
                .for_each(drop);
        }
        for (anchor, mut found) in by_anchor {
            found.sort_by_key(|hint| (hint.tag, hint.written.start));
            hints.by_anchor.insert(anchor, (found.into(), false));
        }
        hints
    }

    /// The hints in front of the code at an offset.
    pub fn read(&mut self, anchor: usize) -> Option<Rc<[Hint]>> {
        let (hints, was_read) = self.by_anchor.get_mut(&anchor)?;
        *was_read = true;
        Some(hints.clone())
    }

    /// Those that stand where the compiler does not look.
    pub fn unread(&self) -> impl Iterator<Item = &Hint> {
        self.by_anchor.values().filter(|(_, was_read)| !was_read).flat_map(|(hints, _)| &**hints)
    }
}

fn ranges_of(comments: Option<SingleThreadedComments>) -> Vec<Range<usize>> {
    let Some(comments) = comments else { return Vec::new() };
    let (leading, trailing) = comments.borrow_all();
    let mut ranges: Vec<_> = leading.values().chain(trailing.values()).flatten().map(range_of).collect();
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup();
    ranges
}
