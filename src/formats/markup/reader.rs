//! Steps through a document's tags. What lies between them is for the caller to read, since the formats differ there.

use std::ops::Range;

use compact_str::CompactString;
use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};
use memchr::{memchr2, memmem};

use crate::formats::Flaw;

/// The elements that have no end tag.
#[rustfmt::skip]
pub(super) const VOID_ELEMENTS: [&str; 16] = [
    "area", "base", "br", "col", "command", "embed", "hr", "img", "input", "keygen", "link", "meta", "param", "source",
    "track", "wbr",
];

pub(super) struct Tag {
    /// In lower case, unless the format tells components by their case.
    pub name: CompactString,
    pub start: usize,
    pub self_closing: bool,
    pub attributes: Vec<Attribute>,
}

#[derive(Clone)]
pub(super) struct Attribute {
    pub name: CompactString,
    /// With its character references decoded.
    pub value: CompactString,
    /// Where the value begins.
    pub offset: usize,
}

impl Tag {
    pub fn new(name: &str, start: usize) -> Self {
        Self { name: name.into(), start, self_closing: false, attributes: Vec::new() }
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.attribute(name).is_some()
    }

    /// A value whose letter case means nothing.
    pub fn keyword(&self, name: &str) -> Option<CompactString> {
        self.attribute(name).map(|attribute| CompactString::from_str_to_lowercase(attribute.value.trim()))
    }
}

impl Attribute {
    pub fn new(name: &str, value: &str, offset: usize) -> Self {
        Self { name: name.into(), value: value.into(), offset }
    }

    /// The value as it stands in `text`, where its offsets are true; but decoded if a quote is among its references.
    pub fn code<'a>(&'a self, text: &'a str) -> &'a str {
        let (before, rest) = text.split_at_checked(self.offset).unwrap_or_default();
        let quote = before.chars().next_back().filter(|quote| matches!(quote, '"' | '\'') && !self.value.is_empty());
        let written = quote.and_then(|quote| rest.split(quote).next());
        written.filter(|code| !["&quot", "&apos", "&#"].iter().any(|it| code.contains(it))).unwrap_or(&self.value)
    }

    /// The bytes of the value at `range`, as an attribute of their own.
    pub fn slice(&self, range: Range<usize>) -> Self {
        Self { name: self.name.clone(), offset: self.offset + range.start, value: self.value[range].into() }
    }
}

/// What the reader has stopped at.
pub(super) enum Stop<'a> {
    /// A start tag, by its name as written. The reader is at its `<`.
    Start(&'a str),
    /// An end tag. The reader is past its name.
    End(&'a str),
    /// A `{`. The reader is past it.
    Brace,
}

pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub at: usize,
    /// What was left open at the end of the text.
    pub flaw: Option<Flaw>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, flaw: None }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves to the next tag or brace outside comments. After a [`Stop::Start`], the caller must move on.
    pub fn next(&mut self) -> Option<Stop<'a>> {
        loop {
            self.at += memchr2(b'<', b'{', self.rest().as_bytes())?;
            match self.rest().as_bytes() {
                [b'{', ..] => {
                    self.at += 1;
                    return Some(Stop::Brace);
                }
                // The dashes that open a comment may also close it.
                [_, b'!', b'-', b'-', ..] => self.skip_past("-->", self.at, "This comment"),
                [_, b'/', letter, ..] if letter.is_ascii_alphabetic() => {
                    let name = name_in(&self.rest()[2..]);
                    self.at += 2 + name.len();
                    return Some(Stop::End(name));
                }
                [_, letter, ..] if letter.is_ascii_alphabetic() => {
                    return Some(Stop::Start(name_in(&self.rest()[1..])));
                }
                _ => self.at += 1,
            }
        }
    }

    /// Reads the start tag that the reader is at.
    pub fn tag(&mut self) -> Option<Tag> {
        let (text, start) = (self.text, self.at);
        let mut tag = Tag::new("", start);
        let emitter = CallbackEmitter::new(|event: CallbackEvent, span: Span<usize>| {
            match event {
                CallbackEvent::OpenStartTag { name } => tag.name = CompactString::from_utf8_lossy(name),
                CallbackEvent::AttributeName { name } => tag.attributes.push(Attribute {
                    name: CompactString::from_utf8_lossy(name),
                    value: CompactString::default(),
                    offset: value_offset(text, start + span.end),
                }),
                CallbackEvent::AttributeValue { value } => {
                    tag.attributes.last_mut()?.value = CompactString::from_utf8_lossy(value);
                }
                CallbackEvent::CloseStartTag { self_closing } => {
                    tag.self_closing = self_closing;
                    return Some(span.end);
                }
                _ => {}
            }
            None
        });
        let Some(Ok(length)) = Tokenizer::new_with_emitter(self.rest(), emitter).next() else {
            self.give_up(start, "This tag");
            return None;
        };
        self.at = self.text.ceil_char_boundary(start + length.max(1));
        Some(tag)
    }

    /// Takes the text up to the end tag of `tag`, in which no other tag counts.
    pub fn raw_text(&mut self, tag: &Tag) -> Range<usize> {
        let (start, rest) = (self.at, self.rest().as_bytes());
        let closes = |&at: &usize| {
            rest[at + 2..].split_at_checked(tag.name.len()).is_some_and(|(name, after)| {
                name.eq_ignore_ascii_case(tag.name.as_bytes()) && after.first().is_none_or(|&byte| ends_name(byte))
            })
        };
        match memmem::find_iter(rest, "</").find(closes) {
            Some(length) => self.at += length,
            None => self.give_up(tag.start, &format!("This <{}>", tag.name)),
        }
        start..self.at
    }

    /// Moves past `closer`, which ends `what` that opened at `start`.
    pub fn skip_past(&mut self, closer: &str, start: usize, what: &str) {
        match memmem::find(self.rest().as_bytes(), closer.as_bytes()) {
            Some(distance) => self.at += distance + closer.len(),
            None => self.give_up(start, what),
        }
    }

    /// Notes that `what`, at `start`, runs to the end of the text, and goes there.
    pub fn give_up(&mut self, start: usize, what: &str) {
        self.flaw.get_or_insert_with(|| Flaw {
            code: "syntax",
            offset: start,
            cause: format!("{what} is never closed"),
        });
        self.at = self.text.len();
    }

    /// Notes that the text is past a limit at `offset`, and goes to its end.
    pub fn refuse(&mut self, offset: usize, cause: String) {
        self.flaw.get_or_insert(Flaw { code: "too-deep", offset, cause });
        self.at = self.text.len();
    }

    /// Moves past the next of these ASCII marks, and gives the text from it on; or else moves to the end.
    pub fn pass_one_of(&mut self, marks: &[char]) -> &'a str {
        let found = self.rest().find(marks).map_or("", |distance| &self.rest()[distance..]);
        self.at = self.text.len() - found.len().saturating_sub(1);
        found
    }
}

/// Where the value begins, after a name that ends at `name_end`. html5gum's own answer is one late if it has no quotes.
fn value_offset(text: &str, name_end: usize) -> usize {
    let after = text.get(name_end..).unwrap_or_default().trim_ascii_start();
    let value = after.strip_prefix('=').unwrap_or(after).trim_ascii_start();
    text.len() - value.strip_prefix(['"', '\'']).unwrap_or(value).len()
}

fn ends_name(byte: u8) -> bool {
    byte == b'>' || byte == b'/' || byte.is_ascii_whitespace()
}

fn name_in(text: &str) -> &str {
    &text[..text.bytes().position(ends_name).unwrap_or(text.len())]
}
