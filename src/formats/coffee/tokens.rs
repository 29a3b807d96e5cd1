//! CoffeeScript's tokens, with their brackets paired and their indentation noted.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A variable or a property.
    Name,
    /// A keyword or an operator.
    Mark,
    /// A number or a regular expression.
    Value,
    /// A string with its quotes.
    Quoted,
    /// The text between the insertions of a string.
    Text,
    /// JavaScript, with its backticks.
    Embedded,
    /// A bracket, or the start of what holds insertions: a string, a block regular expression or a JSX element.
    Open,
    Close,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    /// That of its line; after a closing bracket, that of the line with the opening one.
    pub indent: u32,
    /// Whether it is the first on a line that does not continue the one before.
    pub starts_line: bool,
    pub is_spaced: bool,
    /// For [`Kind::Open`], the index of the token that closes it.
    pub partner: usize,
}

impl Token<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether it is one of these keywords, operators or opening brackets.
    pub fn is(&self, marks: &[&str]) -> bool {
        matches!(self.kind, Kind::Mark | Kind::Open) && marks.contains(&self.text)
    }

    /// Whether JavaScript takes it for a variable.
    pub fn is_variable(&self) -> bool {
        let is_reserved = [&KEYWORDS[..], &FOREIGN_WORDS, &RESERVED_WORDS].iter().any(|list| list.contains(&self.text));
        self.kind == Kind::Name && self.text.is_ascii() && !is_reserved
    }

    /// The JavaScript operator that stands in for it, if it joins two operands. Only some can bear on a file's name.
    pub fn operator(&self) -> Option<&'static str> {
        Some(match self.text {
            _ if self.kind != Kind::Mark => return None,
            "+" => "+",
            "or" | "||" => "||",
            "?" if self.is_spaced => "||",
            "and" | "&&" => "&&",
            "is" | "==" => "===",
            "isnt" | "!=" => "!==",
            "<" | ">" | "<=" | ">=" | "in" | "of" | "instanceof" | "&" | "|" | "^" | "<<" | ">>" | ">>>" => "==",
            "-" | "*" | "/" | "%" | "**" | "//" | "%%" | "extends" | "by" => "*",
            _ => return None,
        })
    }
}

#[rustfmt::skip]
pub(super) const KEYWORDS: [&str; 48] = [
    "true", "false", "yes", "no", "on", "off", "null", "undefined", "this", "super", "new", "delete", "typeof", "not", "do",
    "in", "of", "instanceof", "and", "or", "is", "isnt", "by", "extends", "return", "throw", "yield", "await", "break",
    "continue", "debugger", "if", "unless", "then", "else", "switch", "when", "for", "while", "until", "loop", "try", "catch",
    "finally", "class", "import", "export", "default",
];

/// Words of JavaScript that show a text to be no CoffeeScript.
pub(super) const FOREIGN_WORDS: [&str; 4] = ["function", "var", "const", "let"];

#[rustfmt::skip]
const RESERVED_WORDS: [&str; 13] = [
    "case", "void", "with", "enum", "implements", "interface", "package", "private", "protected", "public", "static",
    "arguments", "eval",
];

/// Longer ones come before those that they begin with.
#[rustfmt::skip]
pub(super) const OPERATORS: [&str; 38] = [
    ">>>=", ">>>", "<<=", ">>=", "**=", "//=", "%%=", "&&=", "||=", "?::", "...", "->", "=>", "==", "!=", "<=", ">=", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "?=", "++", "--", "::", "&&", "||", "<<", ">>", "**", "//", "%%", "?.", "..",
];

/// For each token, whether a `then` or an indented block follows on its line. An `if` with neither is a postfix one.
pub(super) fn find_bodies(tokens: &[Token]) -> Vec<bool> {
    let mut has_body = vec![false; tokens.len()];
    for (at, token) in tokens.iter().enumerate().rev().skip(1) {
        let last = if token.kind == Kind::Open { token.partner } else { at };
        has_body[at] = tokens.get(last + 1).is_some_and(|next| match next.kind {
            Kind::Close | Kind::End => false,
            _ if next.is(&["->", "=>", ";", "if", "unless", "else"]) && !next.starts_line => false,
            _ if next.is(&["then"]) => true,
            _ if next.starts_line => next.indent > token.indent && !next.is(&[".", "?.", ","]),
            _ => has_body[last + 1],
        });
    }
    has_body
}

/// What a string's text means, in which a line break with the space around it is one space.
pub(super) fn unescape(text: &str) -> String {
    let (mut meaning, mut rest) = (String::new(), text);
    while let Some(at) = rest.find(['\\', '\n', '\r']) {
        let (plain, after) = (&rest[..at], &rest[at + 1..]);
        let Some(escaped) = after.chars().next().filter(|_| rest[at..].starts_with('\\')) else {
            meaning.extend([plain.trim_end(), " "]);
            rest = after.trim_start();
            continue;
        };
        meaning.push_str(plain);
        rest = &after[escaped.len_utf8()..];
        let digits = if escaped == 'x' { 2 } else { 4 };
        let coded = rest.get(..digits).and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?));
        match escaped {
            'x' | 'u' if let Some(letter) = coded => {
                meaning.push(letter);
                rest = &rest[digits..];
            }
            '\n' | '\r' => rest = rest.trim_start(),
            'n' => meaning.push('\n'),
            't' => meaning.push('\t'),
            other => meaning.push(other),
        }
    }
    meaning + rest
}
