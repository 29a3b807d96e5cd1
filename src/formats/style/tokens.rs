//! A flat stream of tokens: CSS's own, and the comments and interpolation that preprocessors add.

use compact_str::CompactString;
use cssparser::{CowRcStr, Parser, ParserInput, Token as Css};
use memchr::{memchr2, memmem};

use super::Dialect;

const UNCLOSED_COMMENT: &str = "This comment is never closed";
const UNCLOSED_STRING: &str = "This string is never closed";
const BAD_URL: &str = "This url() is never closed, or needs quotes around its address";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// `@name`.
    Rule(CowRcStr<'a>),
    Word(CowRcStr<'a>),
    /// `name(`.
    Function(CowRcStr<'a>),
    Quoted(Value),
    /// All of a `url()` with no quotes.
    Url(Value),
    Mark(u8),
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Value {
    pub text: CompactString,
    /// Whether a preprocessor fills part of it in.
    pub computed: bool,
}

pub(super) struct Tokens<'a> {
    text: &'a str,
    dialect: Dialect,
    /// Where the last token began.
    pub start: usize,
    /// Where it ended.
    pub end: usize,
    /// What was malformed, and where.
    pub flaws: Vec<(usize, &'static str)>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self { text, dialect, start: 0, end: 0, flaws: Vec::new() }
    }

    /// The next token. In indented Sass, the end of a line reads as a semicolon.
    pub fn next(&mut self) -> Option<Token<'a>> {
        let is_preprocessed = self.dialect != Dialect::Css;
        loop {
            self.start = self.end;
            match self.rest().as_bytes() {
                [] => return None,
                [b'\n' | b'\r', ..] if self.dialect == Dialect::Sass => return Some(self.take(1, Token::Mark(b';'))),
                [space, ..] if space.is_ascii_whitespace() => self.end += 1,
                [b'/', b'*', ..] => self.skip_comment(),
                // Less can be told to read a CSS file as its own. To a browser, such a line is nothing either.
                [b'/', b'/', ..] if is_preprocessed || self.indentation().is_some() => self.skip_comment(),
                &[mark @ (b'(' | b')' | b'{' | b'}' | b':' | b';' | b','), ..] => {
                    return Some(self.take(1, Token::Mark(mark)));
                }
                [b'"' | b'\'', ..] if is_preprocessed => return Some(self.preprocessed_string()),
                [b'u' | b'U', b'r' | b'R', b'l' | b'L', b'(', inside @ ..]
                    if is_preprocessed && !matches!(inside.trim_ascii_start(), [b'"' | b'\'', ..]) =>
                {
                    return Some(self.preprocessed_url());
                }
                _ => return Some(self.css_token()),
            }
        }
    }

    /// Gives the last token back, to be read again.
    pub fn unread(&mut self) {
        self.end = self.start;
        self.flaws.pop_if(|&mut (at, _)| at == self.start);
    }

    /// Takes the text up to the next comma or the end of the statement: a name that indented Sass leaves unquoted.
    pub fn unquoted_name(&mut self) -> &'a str {
        let rest = self.rest();
        let name = &rest[..rest.find([',', ';', '\n', '\r', ' ', '\t']).unwrap_or(rest.len())];
        self.end = self.end.max(self.start + name.len());
        name
    }

    fn rest(&self) -> &'a str {
        &self.text[self.start..]
    }

    fn take(&mut self, length: usize, token: Token<'a>) -> Token<'a> {
        self.end = self.start + length;
        token
    }

    fn flawed(&mut self, length: usize, flaw: &'static str) -> Token<'a> {
        self.flaws.push((self.start, flaw));
        self.take(length, Token::Other)
    }

    /// cssparser nests by recursion, so it is given one token at a time.
    fn css_token(&mut self) -> Token<'a> {
        let mut input = ParserInput::new(self.rest());
        let mut parser = Parser::new(&mut input);
        let token = parser.next_including_whitespace_and_comments().ok().cloned();
        let length = parser.position().byte_index();
        let plain = |text: CowRcStr| Value { text: text.as_ref().into(), computed: false };
        let token = match token {
            Some(Css::AtKeyword(name)) => Token::Rule(name),
            Some(Css::Ident(name)) => Token::Word(name),
            Some(Css::Function(name)) => Token::Function(name),
            Some(Css::QuotedString(text)) => Token::Quoted(plain(text)),
            Some(Css::UnquotedUrl(text)) => Token::Url(plain(text)),
            Some(Css::BadString(_)) => return self.flawed(length, UNCLOSED_STRING),
            Some(Css::BadUrl(text)) if !super::is_inline_url(&text) => return self.flawed(length, BAD_URL),
            _ => Token::Other,
        };
        self.take(length, token)
    }

    fn skip_comment(&mut self) {
        let rest = self.rest().as_bytes();
        let closed = |within: usize| memmem::find(&rest[2..within], b"*/").map(|at| at + 4);
        let length = match (rest[1], self.indentation().filter(|_| self.dialect == Dialect::Sass)) {
            (b'/', Some(depth)) => indented_block(rest, depth),
            (_, Some(depth)) => closed(line_length(rest)).unwrap_or_else(|| indented_block(rest, depth)),
            (b'/', None) => line_length(rest),
            (_, None) => closed(rest.len()).unwrap_or_else(|| {
                self.flaws.push((self.start, UNCLOSED_COMMENT));
                rest.len()
            }),
        };
        self.end += length;
    }

    /// How far in the token stands, if it is the first on its line.
    fn indentation(&self) -> Option<usize> {
        let before = self.text[..self.start].trim_end_matches([' ', '\t']);
        let opens_line = before.is_empty() || before.ends_with(['\n', '\r']);
        opens_line.then_some(self.start - before.len())
    }

    fn preprocessed_string(&mut self) -> Token<'a> {
        let length = match string_length(self.rest().as_bytes(), self.dialect) {
            Ok(length) => length,
            Err(length) => return self.flawed(length, UNCLOSED_STRING),
        };
        let text = &self.rest()[1..length - 1];
        let computed = self.interpolates(text);
        if computed || text.contains(['\n', '\r', '\x0C']) {
            return self.take(length, Token::Quoted(Value { text: text.into(), computed }));
        }
        self.css_token()
    }

    fn preprocessed_url(&mut self) -> Token<'a> {
        let rest = self.rest();
        let Some(length) = call_length(rest.as_bytes()) else { return self.flawed(rest.len(), BAD_URL) };
        let text = rest["url(".len()..length - 1].trim();
        let has_variable = match self.dialect {
            Dialect::Less => {
                text.starts_with('@') && !text.contains('/') || text.starts_with("~\"") || text.starts_with("~'")
            }
            _ => text.contains('$') && !text.starts_with("$lib/"),
        };
        let computed = has_variable || self.interpolates(text) || text.contains('(') && !text.contains("\\(");
        if !computed && text.contains('\\') {
            return self.css_token();
        }
        self.take(length, Token::Url(Value { text: text.into(), computed }))
    }

    fn interpolates(&self, text: &str) -> bool {
        text.contains(if self.dialect == Dialect::Less { "@{" } else { "#{" })
    }
}

fn line_length(text: &[u8]) -> usize {
    memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// The length of the first line and of those after it that are indented further than `depth`.
fn indented_block(text: &[u8], depth: usize) -> usize {
    let mut end = line_length(text);
    while let Some(line) = text.get(end + 1..).map(|rest| &rest[..line_length(rest)]) {
        if line.iter().position(|byte| !byte.is_ascii_whitespace()).is_some_and(|indent| indent <= depth) {
            break;
        }
        end += 1 + line.len();
    }
    end
}

/// The length of a string with its quotes, or how far an unclosed one goes. In Sass, strings nest through `#{}`.
fn string_length(text: &[u8], dialect: Dialect) -> Result<usize, usize> {
    let mut closers = vec![text[0]];
    let mut at = 1;
    while let Some(&closer) = closers.last() {
        let in_string = closer != b'}';
        match text.get(at..).unwrap_or_default() {
            [] => return Err(text.len()),
            [b'\\', b'\r', b'\n', ..] => at += 2,
            [b'\\', ..] => at += 1,
            [byte, ..] if *byte == closer => drop(closers.pop()),
            [b'#', b'{', ..] if dialect.is_sass() => closers.push(b'}'),
            [b'\n' | b'\r', ..] if in_string && dialect.is_sass() => return Err(at),
            [quote @ (b'"' | b'\''), ..] if !in_string => closers.push(*quote),
            _ => {}
        }
        at += 1;
    }
    Ok(at)
}

/// The length of `name(…)`, up to the bracket that closes its first.
fn call_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let mut brackets = memchr::memchr2_iter(b'(', b')', text).filter(|&at| !text[..at].ends_with(b"\\"));
    let last = brackets.find(|&at| {
        depth = if text[at] == b'(' { depth + 1 } else { depth - 1 };
        depth == 0
    });
    last.map(|at| at + 1)
}
