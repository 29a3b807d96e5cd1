//! The few tokens that plain declarations are made of. Each reader gives nothing where a parser could disagree.

use std::ops::Range;

use crate::script::skim::{first_of, is_word_byte};
use crate::script::skip_header;

pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Where the next token begins.
    pub at: usize,
    /// Where the last one ended.
    pub end: usize,
    /// The doc comments so far that may import types, if those are wanted.
    pub typed_comments: Option<Vec<Range<usize>>>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, wants_typed_comments: bool) -> Self {
        let mut tokens = Self { text, at: 0, end: 0, typed_comments: wants_typed_comments.then(Vec::new) };
        tokens.skip_comments();
        tokens
    }

    /// The first byte of the next token.
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    fn advance(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                Some(b'/') => return self.skip_comments(),
                _ => return,
            }
        }
    }

    fn skip_comments(&mut self) {
        let (start, mut is_sound) = (self.at, true);
        let rest = skip_header(&self.text[start..], |comment, offset| {
            is_sound &= match comment.as_bytes() {
                [b'#', ..] => start + offset == 0,
                [b'/', b'/', ..] => true,
                _ => comment.len() > 3 && comment.ends_with("*/"),
            };
            if let Some(typed) = self.typed_comments.as_mut().filter(|_| comment.starts_with("/**"))
                && comment.contains("import")
            {
                typed.push(start + offset..start + offset + comment.len());
            }
        });
        if is_sound {
            self.at = self.text.len() - rest.len();
        }
    }

    /// Takes a mark, if it is next.
    #[inline]
    pub fn mark(&mut self, mark: u8) -> Option<()> {
        (self.peek()? == mark).then(|| self.advance(1))
    }

    /// The next word, which stays untaken; empty if there is none, or if it may go on in a way that we do not read.
    #[inline]
    pub fn next_word(&self) -> &'a str {
        let rest = &self.text.as_bytes()[self.at..];
        let length = rest.iter().position(|&byte| !is_word_byte(byte)).unwrap_or(rest.len());
        let is_plain = !matches!(rest.get(length), Some(b'\\' | 0x80..)) && !matches!(rest, [b'0'..=b'9', ..]);
        if is_plain { &self.text[self.at..self.at + length] } else { "" }
    }

    /// Takes any word.
    #[inline]
    pub fn word(&mut self) -> Option<&'a str> {
        let word = Some(self.next_word()).filter(|word| !word.is_empty())?;
        self.advance(word.len());
        Some(word)
    }

    /// Takes this word, if it is next.
    #[inline]
    pub fn keyword(&mut self, keyword: &str) -> Option<()> {
        let rest = self.text.as_bytes()[self.at..].strip_prefix(keyword.as_bytes())?;
        let goes_on = rest.first().is_some_and(|&byte| is_word_byte(byte) || byte == b'\\' || byte >= 0x80);
        (!goes_on).then(|| self.advance(keyword.len()))
    }

    /// Takes a string with no escape or NUL, and gives its text and its offset.
    #[inline]
    pub fn string(&mut self) -> Option<(&'a str, usize)> {
        let (start, quote) = (self.at, self.peek().filter(|quote| matches!(quote, b'"' | b'\''))?);
        let bytes = self.text.as_bytes();
        let end = first_of(&[quote, b'\\', b'\n', b'\r', 0], bytes, start + 1).filter(|&end| bytes[end] == quote)?;
        // What follows an import of this module must be searched for more words.
        let text = Some(&self.text[start + 1..end]).filter(|&text| text != "module" && text != "node:module")?;
        self.advance(end + 1 - start);
        Some((text, start))
    }

    /// Takes the end of a statement: a semicolon, or a line break before a word that cannot carry it on.
    #[inline]
    pub fn statement_end(&mut self) -> Option<()> {
        if self.mark(b';').is_some() || self.peek().is_none() {
            return Some(());
        }
        let is_on_new_line = self.text[self.end..self.at].contains('\n');
        let may_go_on =
            matches!(self.next_word(), "" | "in" | "instanceof" | "as" | "satisfies" | "with" | "assert" | "from");
        (is_on_new_line && !may_go_on).then_some(())
    }
}
