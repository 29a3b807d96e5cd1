//! Tells CoffeeScript's code from its comments, strings, regular expressions and JSX.

use super::Flaw;
use super::tokens::{FOREIGN_WORDS, KEYWORDS, Kind, OPERATORS, Token};
use crate::script::skim::is_word_byte;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// What the text inside something open is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    /// Code, up to this closing bracket.
    Code(u8),
    /// A string or a block regular expression, up to this delimiter.
    Literal(&'static str),
    Tag,
    Children,
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    may_be_jsx: bool,
    tokens: Vec<Token<'a>>,
    /// Each with the index of its token.
    open: Vec<(Inside, usize)>,
    indent: u32,
    /// The indentation of a line that has had no token yet.
    fresh_line: Option<u32>,
    /// No regular expression ends before this.
    divisions_until: usize,
    flaw: Option<Flaw>,
}

/// The tokens of a text, in which every bracket is paired, and its first flaw.
pub(super) fn tokenize(text: &str) -> (Vec<Token<'_>>, Option<Flaw>) {
    let read = |may_be_jsx| {
        let (tokens, open) = Default::default();
        let fresh_line = Some(indentation(text));
        Lexer { text, at: 0, may_be_jsx, tokens, open, indent: 0, fresh_line, divisions_until: 0, flaw: None }.run()
    };
    let modern = read(true);
    // Before version 2, `a <b` was a comparison.
    modern.1.as_ref().map(|_| read(false)).filter(|(_, flaw)| flaw.is_none()).unwrap_or(modern)
}

impl<'a> Lexer<'a> {
    fn run(mut self) -> (Vec<Token<'a>>, Option<Flaw>) {
        while self.at < self.text.len() {
            match self.open.last() {
                Some(&(Inside::Literal(delimiter), _)) => self.literal(delimiter),
                Some((Inside::Tag, _)) => self.tag(),
                Some((Inside::Children, _)) => self.children(),
                _ => self.code(),
            }
        }
        while let Some(&(_, opener)) = self.open.last() {
            self.complain(self.tokens[opener].start, || "This is never closed".into());
            self.close(0);
        }
        self.add(Kind::End, 0);
        (self.tokens, self.flaw)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn complain(&mut self, offset: usize, cause: impl FnOnce() -> String) {
        self.flaw.get_or_insert_with(|| Flaw { code: "syntax", offset, cause: cause() });
    }

    fn add(&mut self, kind: Kind, length: usize) {
        let last = self.tokens.last();
        let is_unfinished = |last: &Token| last.operator().is_some() || last.is(&[".", "?.", "not", "new", "do"]);
        let line = self.fresh_line.take().filter(|_| !last.is_some_and(is_unfinished));
        self.indent = line.unwrap_or(self.indent);
        let is_spaced = last.is_none_or(|last| last.range().end < self.at);
        let (text, start, indent) = (&self.rest()[..length], self.at, self.indent);
        self.tokens.push(Token { kind, text, start, indent, starts_line: line.is_some(), is_spaced, partner: 0 });
        self.at += length;
    }

    fn open(&mut self, inside: Inside, length: usize) {
        self.open.push((inside, self.tokens.len()));
        self.add(Kind::Open, length);
    }

    fn close(&mut self, length: usize) {
        if let Some((_, opener)) = self.open.pop() {
            self.tokens[opener].partner = self.tokens.len();
            self.add(Kind::Close, length);
            self.indent = self.tokens[opener].indent;
        }
    }

    fn code(&mut self) {
        let rest = self.rest();
        match *rest.as_bytes() {
            [b'\n' | b'\r', ..] => {
                self.at += 1;
                self.fresh_line = Some(indentation(self.rest()));
            }
            [b'\\', ..] => self.at = self.text.len() - rest[1..].trim_start().len(),
            [b'#', b'#', b'#', next, ..] if next != b'#' => {
                self.at += rest[3..].find("###").map_or_else(|| self.unclosed("comment"), |length| length + 6);
            }
            [b'#', ..] => self.at += line_length(rest),
            [b'"', b'"', b'"', ..] => self.open(Inside::Literal("\"\"\""), 3),
            [b'"', ..] => self.open(Inside::Literal("\""), 1),
            [b'/', b'/', b'/', ..] => self.open(Inside::Literal("///"), 3),
            [b'\'', b'\'', b'\'', ..] => self.delimited(Kind::Quoted, "'''"),
            [b'\'', ..] => self.delimited(Kind::Quoted, "'"),
            [b'`', b'`', b'`', ..] => self.delimited(Kind::Embedded, "```"),
            [b'`', ..] => self.delimited(Kind::Embedded, "`"),
            [b'(', ..] => self.open(Inside::Code(b')'), 1),
            [b'[', ..] => self.open(Inside::Code(b']'), 1),
            [b'{', ..] => self.open(Inside::Code(b'}'), 1),
            [closer, ..] if self.open.last().is_some_and(|open| open.0 == Inside::Code(closer)) => self.close(1),
            [b')' | b']' | b'}', ..] => {
                self.complain(self.at, || "This bracket closes nothing".into());
                self.at += 1;
            }
            [b'/', next, ..]
                if next != b'/'
                    && let Some(length) = self.regex_length() =>
            {
                self.add(Kind::Value, length)
            }
            [b'<', next, ..] if self.opens_tag(next) => self.open(Inside::Tag, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.add(Kind::Value, 1 + word_length(&rest[1..])),
            _ if let Some(after) = rest.strip_prefix(char::is_whitespace) => self.at = self.text.len() - after.len(),
            _ if word_length(rest) > 0 => self.word(&rest[..word_length(rest)]),
            _ => self.add(Kind::Mark, OPERATORS.iter().find(|it| rest.starts_with(*it)).map_or(1, |it| it.len())),
        }
    }

    /// Notes that something runs to the end of the text, and gives its length.
    fn unclosed(&mut self, what: &str) -> usize {
        self.complain(self.at, || format!("This {what} is never closed"));
        self.rest().len()
    }

    fn word(&mut self, word: &str) {
        let after = self.rest()[word.len()..].trim_start_matches([' ', '\t']);
        let follows =
            |last: &Token| last.is(&[".", "?."]) || last.is(&["@", "::", "?::"]) && last.range().end == self.at;
        let is_property = self.tokens.last().is_some_and(follows) || after.starts_with(':') && !after.starts_with("::");
        if !is_property && FOREIGN_WORDS.contains(&word) {
            self.complain(self.at, || format!("CoffeeScript reserves the word '{word}'"));
        }
        let is_keyword = !is_property && KEYWORDS.contains(&word);
        self.add(if is_keyword { Kind::Mark } else { Kind::Name }, word.len());
    }

    /// A token in which only a backslash is special.
    fn delimited(&mut self, kind: Kind, delimiter: &str) {
        let (bytes, mut at) = (self.rest().as_bytes(), delimiter.len());
        while let Some(rest @ [first, ..]) = bytes.get(at..) {
            if rest.starts_with(delimiter.as_bytes()) {
                return self.add(kind, at + delimiter.len());
            }
            at += if *first == b'\\' { 2 } else { 1 };
        }
        self.at += self.unclosed(if kind == Kind::Quoted { "string" } else { "JavaScript" });
    }

    /// Reads a literal's text, up to its end or its next insertion.
    fn literal(&mut self, delimiter: &str) {
        let (rest, mut at) = (self.rest(), 0);
        let bytes = rest.as_bytes();
        while at < bytes.len() && !bytes[at..].starts_with(b"#{") && !bytes[at..].starts_with(delimiter.as_bytes()) {
            at += match bytes[at] {
                b'\\' => 2,
                b'#' if delimiter == "///" && at > 0 && bytes[at - 1].is_ascii_whitespace() => line_length(&rest[at..]),
                _ => 1,
            };
        }
        self.add(Kind::Text, at.min(rest.len()));
        match self.rest() {
            "" => {}
            rest if rest.starts_with('#') => self.open(Inside::Code(b'}'), 2),
            rest if delimiter == "///" => self.close(3 + word_length(&rest[3..])),
            _ => self.close(delimiter.len()),
        }
    }

    /// The last token, if it ends an operand on this line.
    fn operand_before(&self) -> Option<&Token<'a>> {
        let values = ["?", "@", "this", "super", "::", "++", "--", "true", "false", "null", "undefined"];
        let ends_operand = |last: &&Token| !matches!(last.kind, Kind::Mark | Kind::Open) || last.is(&values);
        self.tokens.last().filter(|_| self.fresh_line.is_none()).filter(ends_operand)
    }

    /// The length of the regular expression at a slash, unless that divides. In `a /b/`, it is an argument.
    fn regex_length(&mut self) -> Option<usize> {
        let rest = self.rest();
        let looks_like_division = rest[1..].strip_prefix('=').unwrap_or(&rest[1..]).starts_with(char::is_whitespace);
        let divides = |last: &Token| {
            let is_callable = last.kind == Kind::Name || matches!(last.text, ")" | "]" | "?" | "@" | "this" | "super");
            !is_callable || last.range().end == self.at || looks_like_division
        };
        if self.at < self.divisions_until || self.operand_before().is_some_and(divides) {
            return None;
        }
        let (mut at, mut in_class) = (1, false);
        loop {
            match rest.as_bytes().get(at) {
                None | Some(b'\n' | b'\r') => break,
                Some(b'/') if !in_class => return Some(at + 1 + word_length(&rest[at + 1..])),
                Some(b'\\') => at += 1,
                Some(bracket @ (b'[' | b']')) => in_class = *bracket == b'[',
                Some(_) => {}
            }
            at += 1;
        }
        self.divisions_until = self.at + at;
        None
    }

    fn opens_tag(&self, next: u8) -> bool {
        let is_compared = self.operand_before().is_some_and(|last| last.range().end == self.at);
        self.may_be_jsx && !is_compared && (next == b'>' || is_word_byte(next) && !next.is_ascii_digit())
    }

    fn tag(&mut self) {
        let rest = self.rest();
        match *rest.as_bytes() {
            [b'/', b'>', ..] => self.close(2),
            [b'{', ..] => self.open(Inside::Code(b'}'), 1),
            [b'>', ..] => {
                self.open.last_mut().into_iter().for_each(|open| open.0 = Inside::Children);
                self.at += 1;
            }
            [quote @ (b'"' | b'\''), ..] => self.at += rest[1..].find(quote as char).map_or(rest.len(), |at| at + 2),
            [b'#', ..] => self.at += line_length(rest),
            _ => self.at += rest.ceil_char_boundary(1),
        }
    }

    fn children(&mut self) {
        self.at += self.rest().find(['<', '{']).unwrap_or(self.rest().len());
        match self.rest().as_bytes() {
            [] => {}
            [b'{', ..] => self.open(Inside::Code(b'}'), 1),
            [_, b'/', ..] => self.close(self.rest().find('>').map_or(self.rest().len(), |at| at + 1)),
            _ => self.open(Inside::Tag, 1),
        }
    }
}

fn indentation(line: &str) -> u32 {
    (line.len() - line.trim_start_matches([' ', '\t']).len()) as u32
}

fn line_length(text: &str) -> usize {
    text.find(LINE_ENDS).unwrap_or(text.len())
}

fn word_length(text: &str) -> usize {
    let is_in_word =
        |letter: char| if letter.is_ascii() { is_word_byte(letter as u8) } else { !letter.is_whitespace() };
    text.len() - text.trim_start_matches(is_in_word).len()
}
