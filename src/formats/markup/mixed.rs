//! Steps through code and tags that nest in one another, as they do in Astro and MDX, to find the calls that name files.

use std::ops::Range;

use super::reader::{Attribute, Reader, Tag, VOID_ELEMENTS};
use super::{Outline, Part, Turn};
use crate::script::skim::is_word_byte;
use crate::script::skip_header;

const MAX_NESTING: usize = 2_000;
const BEFORE_OPERAND: [&str; 13] =
    ["return", "typeof", "case", "in", "of", "do", "else", "void", "throw", "new", "await", "yield", "default"];
const NAMING_CALLS: [&str; 4] = ["import", "require", "Astro.glob", "URL"];

/// Which tags the code may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tags {
    None,
    Jsx,
    /// With comments, void elements and raw text.
    Html,
}

enum Open {
    Brace,
    /// A parenthesis or a square bracket, and where its call begins if that can name a file.
    Bracket(Option<usize>),
    Template,
    Tag(Box<Tag>),
    /// So many elements, one inside the other.
    Elements(usize),
}

/// Where a walk has come to.
pub(super) enum Reached {
    /// The end of a start tag. The reader is past it.
    Tag(Tag),
    /// A place outside all brackets and literals.
    Top,
    End,
}

pub(super) struct Walk {
    tags: Tags,
    open: Vec<Open>,
    /// Where the outermost of those begins.
    opened_at: usize,
    pub expects_operand: bool,
    /// A quote or slash before this has been found to close nothing on its line.
    plain_until: usize,
    /// The outermost calls that can name a file.
    pub calls: Vec<Range<usize>>,
}

impl Walk {
    pub fn new(tags: Tags) -> Self {
        Self { tags, open: Vec::new(), opened_at: 0, expects_operand: true, plain_until: 0, calls: Vec::new() }
    }

    /// Whether the walk is inside an expression.
    pub fn is_nested(&self) -> bool {
        !self.open.is_empty()
    }

    /// Reads a token of code; and if that opens something, on to its end or to the next start tag in it.
    pub fn advance(&mut self, reader: &mut Reader) -> Reached {
        loop {
            if reader.rest().is_empty() {
                if let Some(outermost) = self.open.drain(..).next() {
                    reader.give_up(self.opened_at, outermost.name());
                }
                return Reached::End;
            }
            match self.open.last() {
                Some(Open::Template) => self.template(reader),
                Some(Open::Elements(_)) => self.children(reader),
                Some(Open::Tag(_)) => {
                    if let Some(tag) = self.attribute(reader) {
                        return Reached::Tag(tag);
                    }
                }
                _ => self.code(reader),
            }
            if self.open.is_empty() {
                return Reached::Top;
            }
        }
    }

    /// Reads the expression or the start tag that the reader is at, in text that no code surrounds.
    pub fn enter(&mut self, reader: &mut Reader) -> Reached {
        self.expects_operand = true;
        self.advance(reader)
    }

    /// Hands the calls over as parts of a document.
    pub fn add_calls(&mut self, text: &str, start: usize, outline: &mut Outline) {
        for call in self.calls.drain(..) {
            outline.add(Part::Call(text[call.clone()].into(), start + call.start), Turn::Second);
        }
    }

    fn push(&mut self, open: Open, start: usize, reader: &mut Reader) {
        if self.open.is_empty() {
            self.opened_at = start;
        }
        self.expects_operand = true;
        self.open.push(open);
        if self.open.len() > MAX_NESTING {
            self.open.clear();
            reader.refuse(start, format!("More than {MAX_NESTING} brackets are open at once"));
        }
    }

    fn code(&mut self, reader: &mut Reader) {
        let (start, rest) = (reader.at, reader.rest());
        reader.at += 1;
        match *rest.as_bytes() {
            [b'{', ..] => self.push(Open::Brace, start, reader),
            [b'(' | b'[', ..] => self.push(Open::Bracket(None), start, reader),
            [b'`', ..] => self.push(Open::Template, start, reader),
            [b'}', ..] => self.close_brace(),
            [b')' | b']', ..] => {
                if let Some(Open::Bracket(Some(call))) = self.open.pop_if(|open| matches!(open, Open::Bracket(_))) {
                    self.calls.truncate(self.calls.partition_point(|inner| inner.start < call));
                    self.calls.push(call..reader.at);
                }
                self.expects_operand = false;
            }
            [b'/', b'/', ..] => reader.at = start + rest.find(['\n', '\r']).unwrap_or(rest.len()),
            [b'/', b'*', ..] => {
                reader.at += 1;
                reader.skip_past("*/", start, "This comment");
            }
            [b'"' | b'\'', ..] => self.literal(start, reader),
            [b'/', ..] if self.expects_operand => self.literal(start, reader),
            [b'<', ..] if self.expects_operand && self.tags != Tags::None => self.angle(start, reader),
            // After an operand, these leave it one.
            [b'+', b'+', ..] | [b'-', b'-', ..] => reader.at += 1,
            [b'!' | b' ' | b'\t' | b'\n' | b'\r', ..] => {}
            [first, ..] if is_in_name(first) => self.name(start, reader),
            _ => self.expects_operand = true,
        }
    }

    fn name(&mut self, start: usize, reader: &mut Reader) {
        let rest = &reader.text[start..];
        let (written, after) = rest.split_at(rest.bytes().take_while(|&byte| is_in_name(byte)).count());
        reader.at = start + written.len();
        let name = written.trim_start_matches("...");
        self.expects_operand = name.is_empty() || BEFORE_OPERAND.contains(&name);
        let is_named = |call: &&str| name.strip_prefix(call).is_some_and(|it| it.is_empty() || it.starts_with('.'));
        if NAMING_CALLS.iter().any(is_named) && skip_header(after, |_, _| {}).starts_with('(') {
            let from = reader.at - name.len();
            let from = reader.text[..from].trim_ascii_end().strip_suffix("new").map_or(from, str::len);
            reader.at = reader.text.len() - skip_header(after, |_, _| {}).len() + 1;
            self.push(Open::Bracket(Some(from)), start, reader);
        }
    }

    /// A string or a regular expression. If it does not end on its line, it was neither.
    fn literal(&mut self, start: usize, reader: &mut Reader) {
        let bytes = reader.text.as_bytes();
        let (quote, mut at, mut in_class) = (bytes[start], start + 1, false);
        self.expects_operand = false;
        while start >= self.plain_until {
            match *bytes.get(at..).unwrap_or_default() {
                [] | [b'\n' | b'\r', ..] => self.plain_until = at,
                [b'\\', b'\r', b'\n', ..] => at += 2,
                [b'\\', ..] => at += 1,
                [bracket @ (b'[' | b']'), ..] => in_class = quote == b'/' && bracket == b'[',
                [byte, ..] if byte == quote && !in_class => return reader.at = at + 1,
                _ => {}
            }
            at += 1;
        }
    }

    fn template(&mut self, reader: &mut Reader) {
        let found = reader.pass_one_of(&['`', '$', '\\']);
        match *found.as_bytes() {
            [b'`', ..] => {
                self.open.pop();
                self.expects_operand = false;
            }
            [b'$', b'{', ..] => {
                reader.at += 1;
                self.push(Open::Brace, reader.at - 1, reader);
            }
            [b'\\', b'`' | b'$' | b'\\', ..] => reader.at += 1,
            _ => {}
        }
    }

    /// A brace also closes whatever was left open inside it.
    fn close_brace(&mut self) {
        while self.open.pop().is_some_and(|open| !matches!(open, Open::Brace)) {}
        self.expects_operand = false;
    }

    fn children(&mut self, reader: &mut Reader) {
        match reader.pass_one_of(&['<', '{', '}']).as_bytes() {
            [b'<', b'/', ..] => {
                reader.pass_one_of(&['>']);
                if let Some(Open::Elements(count @ 2..)) = self.open.pop() {
                    self.open.push(Open::Elements(count - 1));
                }
                // Astro lets one element follow another.
                self.expects_operand = self.tags == Tags::Html;
            }
            [b'<', ..] => self.angle(reader.at - 1, reader),
            [b'{', ..] => self.push(Open::Brace, reader.at - 1, reader),
            [b'}', ..] => self.close_brace(),
            _ => {}
        }
    }

    /// What follows a `<` that may open a tag.
    fn angle(&mut self, start: usize, reader: &mut Reader) {
        let rest = reader.rest();
        if rest.starts_with("!--") {
            reader.skip_past("-->", start, "This comment");
        } else if rest.starts_with(|first: char| first.is_alphabetic() || "_$>".contains(first)) {
            let name = &rest[..rest.find(ends_attribute).unwrap_or(rest.len())];
            reader.at += name.len();
            self.push(Open::Tag(Box::new(Tag::new(name, start))), start, reader);
        }
    }

    /// Reads on in a start tag, and gives the tag if it ends.
    fn attribute(&mut self, reader: &mut Reader) -> Option<Tag> {
        let rest = reader.rest().trim_start();
        let start = reader.text.len() - rest.len();
        reader.at = start + rest.ceil_char_boundary(1);
        match *rest.as_bytes() {
            [b'>', ..] => return self.end_tag(reader),
            [b'{', ..] => self.push(Open::Brace, start, reader),
            [b'`', ..] => self.push(Open::Template, start, reader),
            [] | [b'/' | b'=', ..] => {}
            _ => {
                let name = &rest[..rest.find(ends_attribute).unwrap_or(rest.len())];
                reader.at = start + name.len();
                let value = value(reader);
                if let Some(Open::Tag(tag)) = self.open.last_mut() {
                    tag.attributes.push(Attribute::new(name, &reader.text[value.clone()], value.start));
                }
            }
        }
        None
    }

    fn end_tag(&mut self, reader: &Reader) -> Option<Tag> {
        let Some(Open::Tag(mut tag)) = self.open.pop() else { return None };
        let is_void = self.tags == Tags::Html && VOID_ELEMENTS.contains(&tag.name.as_str());
        tag.self_closing = is_void || reader.text[..reader.at].ends_with("/>");
        self.expects_operand = self.tags == Tags::Html;
        Some(*tag)
    }

    /// Goes on into the children of an element that stands in code.
    pub fn descend(&mut self, tag: &Tag) {
        match self.open.last_mut() {
            _ if tag.self_closing => {}
            Some(Open::Elements(count)) => *count += 1,
            Some(_) => self.open.push(Open::Elements(1)),
            None => (self.open, self.opened_at) = (vec![Open::Elements(1)], tag.start),
        }
    }

    /// Like [`Self::advance`], where the tags are of no interest. Says whether there is more text.
    pub fn skip_token(&mut self, reader: &mut Reader) -> bool {
        loop {
            match self.advance(reader) {
                Reached::Tag(tag) => self.descend(&tag),
                Reached::Top => {}
                Reached::End => return false,
            }
            if !self.is_nested() {
                return true;
            }
        }
    }
}

impl Open {
    fn name(&self) -> &'static str {
        match self {
            Self::Brace => "This expression",
            Self::Bracket(_) => "This bracket",
            Self::Template => "This template",
            Self::Tag(_) | Self::Elements(_) => "This tag",
        }
    }
}

/// Adds the calls in `code`, a template's expression that begins at `start`.
pub(super) fn add_calls_in(code: &str, start: usize, outline: &mut Outline) {
    if code.contains('(') && NAMING_CALLS.iter().any(|name| code.contains(name)) {
        let (mut walk, mut reader) = (Walk::new(Tags::None), Reader::new(code));
        while walk.skip_token(&mut reader) {}
        walk.add_calls(code, start, outline);
    }
}

/// Reads the value after an attribute's name. One that is code is left for the walk, and counts as empty.
fn value(reader: &mut Reader) -> Range<usize> {
    let Some(rest) = reader.rest().trim_start().strip_prefix('=').map(str::trim_start) else {
        return reader.at..reader.at;
    };
    let start = reader.text.len() - rest.len();
    match rest.chars().next() {
        Some(quote @ ('"' | '\'')) => {
            reader.at = start + 1;
            let closed = reader.pass_one_of(&[quote]);
            return start + 1..reader.text.len() - closed.len();
        }
        Some('{' | '`') => reader.at = start,
        _ => reader.at = start + rest.find(|it: char| it.is_whitespace() || it == '>').unwrap_or(rest.len()),
    }
    start..reader.at
}

/// Dots count, so that no property passes for a keyword.
fn is_in_name(byte: u8) -> bool {
    is_word_byte(byte) || byte == b'.' || !byte.is_ascii()
}

fn ends_attribute(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '>' | '/' | '=' | '{')
}
