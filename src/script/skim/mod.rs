//! Tells code from comments and literals, and pairs its brackets, many times faster than parsing it.
//!
//! Only a parser can always tell a division from a regular expression, or a comparison from JSX. Where the skimmer
//! must guess, it says so.

mod context;
mod jsx;
mod questions;
mod search;

use std::ops::Range;

pub use context::is_word_byte;
use context::takes_operand;
pub use jsx::has_jsx;
pub use questions::*;
pub use search::first_of;

use super::{Language, line_length, skip_header};

/// The bytes at which anything can happen.
const STOPS: &[u8; 9] = b"{}()'\"`/<";

/// What the skimmer meets, in the order that they end.
pub enum Piece {
    /// One comment or several, with the white space after them.
    Comments(Range<usize>),
    /// A string, a regular expression, or the text between the insertions of a template.
    Literal(Range<usize>),
    /// A pair of parentheses, and where the code before them ends.
    Parentheses(Range<usize>, usize),
    /// The braces of what is surely a function, and where the code before its parameters ends, unless it is an arrow.
    FunctionBody(Range<usize>, Option<usize>),
    /// Any other pair of braces.
    Braces(Range<usize>),
    /// A closing brace that nothing opened.
    Unopened(usize),
}

impl Piece {
    /// The text that it covers, unless it is a stray brace.
    #[inline]
    pub fn range(&self) -> Option<&Range<usize>> {
        match self {
            Self::Unopened(_) => None,
            Self::Comments(range) | Self::Literal(range) | Self::Braces(range) => Some(range),
            Self::Parentheses(range, _) | Self::FunctionBody(range, _) => Some(range),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Parenthesis,
    Brace,
    FunctionBody,
    ArrowBody,
    /// The `${` of a template.
    Insertion,
}

struct Open {
    bracket: Bracket,
    at: usize,
    /// Where the code before it, or before its function's parameters, ends, but for white space.
    head: usize,
}

/// Goes through a text piece by piece.
pub struct Skimmer<'a> {
    text: &'a str,
    at: usize,
    may_be_jsx: bool,
    is_tsx: bool,
    open: Vec<Open>,
    last_comments: Range<usize>,
    /// The last comments or literal that [`Self::is_code`] passed.
    last_text: Range<usize>,
    /// The head of the parentheses that closed last.
    last_head: usize,
    /// The first `<` at which an operand must begin, if nothing was guessed before it.
    first_tag: Option<usize>,
    /// Whether it has had to guess.
    pub has_guessed: bool,
}

impl<'a> Skimmer<'a> {
    /// A skimmer at the start of `text`.
    pub fn new(text: &'a str, may_be_jsx: bool) -> Self {
        let at = if text.starts_with("#!") { line_length(text) } else { 0 };
        Self {
            text,
            at,
            may_be_jsx,
            is_tsx: false,
            open: Vec::new(),
            last_comments: 0..0,
            last_text: 0..0,
            last_head: 0,
            first_tag: None,
            has_guessed: false,
        }
    }

    /// A skimmer at the start of a script in a known language.
    pub fn of(text: &'a str, language: Language) -> Self {
        let may_be_jsx = !matches!(language, Language::TypeScript | Language::Declarations);
        Self { is_tsx: language == Language::Tsx, ..Self::new(text, may_be_jsx) }
    }

    /// Whether a parser must agree with the pieces so far.
    pub fn is_certain(&self) -> bool {
        !self.has_guessed && !context::has_html_comment(&self.text.as_bytes()[..self.at.min(self.text.len())])
    }

    /// Whether an offset lies outside comments and literals; or nothing, if it had to guess. Offsets must ascend.
    pub fn is_code(&mut self, offset: usize) -> Option<bool> {
        while self.at <= offset && !self.has_guessed {
            match self.next() {
                Some(Piece::Comments(text) | Piece::Literal(text)) => self.last_text = text,
                Some(_) => {}
                None => self.at = self.text.len().max(offset + 1),
            }
        }
        // Code that was skimmed without a guess is code, whatever came after it.
        let is_sure = !self.has_guessed || self.first_tag.is_some_and(|tag| offset < tag);
        is_sure.then(|| !self.last_text.contains(&offset))
    }

    /// How many brackets are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    fn head_of(&self, at: usize) -> usize {
        if at == self.last_comments.end { self.last_comments.start } else { at }
    }

    fn code_before(&self, head: usize) -> &'a str {
        self.text[..head].trim_ascii_end()
    }

    fn is_on_new_line(&self, at: usize) -> bool {
        let gap = &self.text.as_bytes()[self.code_before(self.head_of(at)).len()..at];
        gap.iter().any(|byte| matches!(byte, b'\n' | b'\r' | 0x80..))
    }

    /// Whether an operand begins at `at`, if that can be told.
    fn expects_operand(&self, at: usize) -> Option<bool> {
        let expects = takes_operand(self.code_before(self.head_of(at)), || self.code_before(self.last_head))?;
        // A declaration may end with its line, whatever follows.
        (expects || !self.is_on_new_line(at)).then_some(expects)
    }

    fn brace_at(&self, at: usize) -> Bracket {
        let ends_header = || context::heads_function(self.code_before(self.last_head)) && !self.is_on_new_line(at);
        match self.code_before(self.head_of(at)).as_bytes() {
            [.., b'=', b'>'] => Bracket::ArrowBody,
            [.., b')'] if ends_header() => Bracket::FunctionBody,
            _ => Bracket::Brace,
        }
    }

    fn comments(&mut self, start: usize) -> Piece {
        let mut is_closed = true;
        let rest = skip_header(&self.text[start..], |comment, _| {
            is_closed &= comment.starts_with("//") || comment.len() > 3 && comment.ends_with("*/");
        });
        self.has_guessed |= !is_closed;
        self.at = self.text.len() - rest.len();
        self.last_comments = start..self.at;
        Piece::Comments(start..self.at)
    }

    /// A string or a regular expression. One that is not closed ends with its line.
    fn literal(&mut self, start: usize) -> Piece {
        let bytes = self.text.as_bytes();
        let (quote, mut in_class) = (bytes[start], false);
        loop {
            let found = first_of(&[quote, b'\\', b'[', b']', b'\n', b'\r'], bytes, self.at).unwrap_or(bytes.len());
            self.at = found + 1;
            match bytes[found..] {
                [] | [b'\n' | b'\r', ..] => {
                    (self.at, self.has_guessed) = (found, true);
                    break;
                }
                [b'\\', b'\r', b'\n', ..] => self.at += 2,
                [b'\\', ..] => self.at += 1,
                [bracket @ (b'[' | b']'), ..] => in_class = quote == b'/' && bracket == b'[',
                _ if in_class => {}
                _ => break,
            }
        }
        Piece::Literal(start..self.at)
    }

    /// The text of a template, up to its end or its next insertion.
    fn template(&mut self, start: usize) -> Option<Piece> {
        let bytes = self.text.as_bytes();
        loop {
            let Some(found) = first_of(b"`$\\", bytes, self.at) else {
                (self.at, self.has_guessed) = (bytes.len(), true);
                return None;
            };
            self.at = found + 1;
            match bytes[found..] {
                [b'`', ..] => break,
                [b'$', b'{', ..] => {
                    self.open.push(Open { bracket: Bracket::Insertion, at: self.at, head: self.at });
                    self.at += 1;
                    break;
                }
                [b'\\', ..] => self.at += 1,
                _ => {}
            }
        }
        Some(Piece::Literal(start..self.at))
    }

    fn slash(&mut self, at: usize) -> Option<Piece> {
        match self.expects_operand(at) {
            Some(true) => return Some(self.literal(at)),
            Some(false) => {}
            // A regular expression would have to end on this line.
            None => {
                let rest = &self.text.as_bytes()[self.at..];
                self.has_guessed |= memchr::memchr3(b'/', b'\n', b'\r', rest).is_some_and(|end| rest[end] == b'/');
            }
        }
        None
    }

    fn angle(&mut self, at: usize) {
        let expects = self.expects_operand(at);
        if expects != Some(false) && self.is_tsx && jsx::is_generic(&self.text.as_bytes()[at + 1..]) {
            return;
        }
        if expects == Some(true) && !self.has_guessed {
            self.first_tag = Some(at);
        }
        self.has_guessed |= expects != Some(false);
    }

    fn close(&mut self, at: usize, is_parenthesis: bool) -> Option<Piece> {
        let Some(open) = self.open.pop_if(|open| (open.bracket == Bracket::Parenthesis) == is_parenthesis) else {
            let is_unopened = !is_parenthesis && self.open.is_empty();
            self.has_guessed |= !is_unopened;
            // Or each stray parenthesis would have the same old head read again.
            self.last_head = at;
            return is_unopened.then_some(Piece::Unopened(at));
        };
        match open.bracket {
            Bracket::Insertion => self.template(at),
            Bracket::Parenthesis => {
                self.last_head = open.head;
                Some(Piece::Parentheses(open.at..self.at, open.head))
            }
            Bracket::FunctionBody => Some(Piece::FunctionBody(open.at..self.at, Some(open.head))),
            Bracket::ArrowBody => Some(Piece::FunctionBody(open.at..self.at, None)),
            Bracket::Brace => Some(Piece::Braces(open.at..self.at)),
        }
    }
}

impl Iterator for Skimmer<'_> {
    type Item = Piece;

    #[inline(always)]
    fn next(&mut self) -> Option<Piece> {
        let bytes = self.text.as_bytes();
        loop {
            let at = first_of(STOPS, bytes, self.at)?;
            self.at = at + 1;
            let mut piece = None;
            match bytes[at..] {
                [b'(', ..] => self.open.push(Open { bracket: Bracket::Parenthesis, at, head: self.head_of(at) }),
                [b'{', ..] => self.open.push(Open { bracket: self.brace_at(at), at, head: self.last_head }),
                [closer @ (b')' | b'}'), ..] => piece = self.close(at, closer == b')'),
                [b'`', ..] => piece = self.template(at),
                [b'/', b'/' | b'*', ..] => piece = Some(self.comments(at)),
                [b'/', ..] => piece = self.slash(at),
                // An old script's HTML comment.
                [b'<', b'!', b'-', b'-', ..] => self.has_guessed = true,
                [b'<', b'<' | b'=', ..] => self.at += 1,
                [b'<', ..] if self.may_be_jsx => self.angle(at),
                [b'<', ..] => {}
                _ => piece = Some(self.literal(at)),
            }
            if piece.is_some() {
                return piece;
            }
        }
    }
}
