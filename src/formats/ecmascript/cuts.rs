//! Chooses the parts of a large script that the parser need not see. Each leaves a pair of braces in its place.

use std::cell::OnceCell;
use std::ops::Range;

use crate::script::skim::{Piece, is_word_byte};
use crate::script::skip_header;

/// A shorter object is cheap to parse, and may be where a wrapper calls its factory.
const LARGE_OBJECT_BYTES: usize = 1024;
/// Room for `["apply"]` or a short cast between a function and its arguments.
const LONGEST_INVOCATION_BYTES: usize = 16;

struct Cut {
    range: Range<usize>,
    /// For a function's body: where the next code begins, past any closing parentheses, `.call` and `.apply`.
    next_code: Option<usize>,
    is_declaration: bool,
}

/// The cuts in what has been skimmed so far.
pub(super) struct Cuts<'a> {
    text: &'a str,
    cuts: Vec<Cut>,
    /// The offsets of the word `await`, which changes when the code after it runs.
    awaits: OnceCell<Vec<usize>>,
    /// Where the code goes on after each comment that ends as a statement does.
    code_like_comments: Vec<usize>,
}

impl<'a> Cuts<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, cuts: Vec::new(), awaits: OnceCell::new(), code_like_comments: Vec::new() }
    }

    /// Takes the next piece. `last_needed` is the offset of the last thing so far that the parser must see.
    #[inline]
    pub fn consider(&mut self, piece: &Piece, last_needed: Option<usize>) {
        let is_idle = |from: usize| last_needed.is_none_or(|needed| needed < from);
        match *piece {
            Piece::Parentheses(ref pair, _) if !is_idle(pair.start) => self.restore_callee(pair.start),
            Piece::FunctionBody(ref body, head) if is_idle(body.start) => {
                match head.and_then(|head| self.declaration_start(head)).filter(|&start| is_idle(start)) {
                    Some(start) => self.cut_declaration(start, body),
                    None => self.cut(body.start + 1..body.end - 1, Some(self.past_callee(body.end)), false),
                }
            }
            Piece::Braces(ref object) if is_idle(object.start) && self.is_large_data(object) => {
                self.cut(object.start + 1..object.end - 1, None, false);
            }
            Piece::Comments(ref comments) if ends_statement(&self.text[comments.clone()]) => {
                self.code_like_comments.push(comments.end);
            }
            _ => {}
        }
    }

    pub fn into_ranges(self) -> Vec<Range<usize>> {
        self.cuts.into_iter().map(|cut| cut.range).collect()
    }

    fn forget_from(&mut self, start: usize) {
        while self.cuts.pop_if(|inner| inner.range.start >= start).is_some() {}
    }

    fn cut(&mut self, range: Range<usize>, next_code: Option<usize>, is_declaration: bool) {
        self.forget_from(range.start);
        self.cuts.push(Cut { range, next_code, is_declaration });
    }

    fn is_large_data(&self, braces: &Range<usize>) -> bool {
        braces.len() >= LARGE_OBJECT_BYTES && self.text[..braces.start].trim_ascii_end().ends_with(['=', '(', ',']) && {
            let awaits = self.awaits.get_or_init(|| memchr::memmem::find_iter(self.text.as_bytes(), "await").collect());
            awaits.get(awaits.partition_point(|&at| at < braces.start)).is_none_or(|&at| at >= braces.end)
        }
    }

    /// A function that is handed something that matters tells whether it runs that at once, so it must be seen.
    fn restore_callee(&mut self, arguments: usize) {
        let before = self.cuts.partition_point(|cut| cut.range.start < arguments).wrapping_sub(1);
        if let Some(Cut { range, next_code: Some(next), is_declaration: false }) = self.cuts.get_mut(before)
            && arguments.abs_diff(*next) <= LONGEST_INVOCATION_BYTES
        {
            range.end = range.start;
        }
    }

    /// Where a function begins, if the code before its parameters is that of a plain declaration.
    fn declaration_start(&self, head: usize) -> Option<usize> {
        let head = self.text[..head].trim_ascii_end();
        let name_bytes = head.bytes().rev().take_while(|&byte| is_word_byte(byte)).count();
        let before = head[..head.len() - name_bytes].strip_suffix("function ")?;
        let follows_comment = self.code_like_comments.binary_search(&before.len()).is_ok();
        (ends_statement(before) && !follows_comment).then_some(before.len())
    }

    /// A run of declarations leaves one pair of braces between them all.
    fn cut_declaration(&mut self, start: usize, body: &Range<usize>) {
        let next_code = Some(self.text.len() - skip_header(&self.text[body.end..], |_, _| {}).len());
        self.forget_from(start);
        let from = match self.cuts.pop_if(|last| last.is_declaration && last.next_code == Some(start)) {
            Some(run) => run.range.start,
            None => {
                self.cut(start..body.start, None, false);
                body.start + 1
            }
        };
        self.cut(from..body.end - 1, next_code, true);
    }

    fn past_callee(&self, from: usize) -> usize {
        let mut rest = skip_header(&self.text[from..], |_, _| {});
        while let Some(after) = [")", ".", "call", "apply"].iter().find_map(|part| rest.strip_prefix(part)) {
            rest = skip_header(after, |_, _| {});
        }
        self.text.len() - rest.len()
    }
}

fn ends_statement(text: &str) -> bool {
    text.trim_ascii_end().ends_with([';', '{', '}'])
}
