//! Finds the places where a stylesheet names another file.

use compact_str::CompactString;
use memchr::{memchr2_iter, memmem};
use rustc_hash::FxHashMap;

use super::tokens::{Token, Tokens, Value};
use super::{Dialect, is_inline_url};
use crate::resolve::is_url;

/// The beginnings of the at-rules, and the endings of the functions, that can name a file.
const RULES: [&str; 7] = ["import", "use", "forward", "plugin", "config", "reference", "value"];
const FUNCTIONS: [&str; 8] =
    ["url", "image-set", "import", "load-css", "data-uri", "image-size", "image-width", "image-height"];

/// What a named file is to the stylesheet, which decides how it is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A stylesheet, by its URL.
    Css,
    /// A stylesheet that Sass's `@use`, `@forward` or `load-css` loads.
    SassModule,
    /// A stylesheet that Sass's `@import` loads.
    SassImport,
    /// A stylesheet that Less loads.
    Less,
    /// JavaScript that the compiler runs.
    Script,
    /// A file that the compiler reads as data.
    Data,
    /// A file that the browser fetches if a rule applies.
    Asset,
}

/// A file as a stylesheet names it.
#[derive(Debug)]
pub struct Mention {
    /// Its name, or the text that computes it.
    pub name: CompactString,
    /// Whether only the preprocessor can tell the name.
    pub computed: bool,
    /// Where the name, or the `url(` around it, begins.
    pub offset: usize,
    /// The construct that names it.
    pub kind: &'static str,
    /// What it is for.
    pub role: Role,
    /// Whether it may be missing.
    pub optional: bool,
}

/// What a stylesheet holds.
pub struct Scan {
    /// The files that it names, in order.
    pub mentions: Vec<Mention>,
    /// The offset and cause of each syntax error that could hide one.
    pub flaws: Vec<(usize, &'static str)>,
}

/// Scans a stylesheet: to its end if `thorough`, and otherwise as far as it can name a file.
pub fn scan(text: &str, dialect: Dialect, thorough: bool) -> Scan {
    let horizon = if thorough { Some(text.len()) } else { horizon(text.as_bytes()) };
    let tokens = Tokens::new(text, dialect);
    let mut scanner = Scanner { text, dialect, tokens, mentions: Vec::new(), values: FxHashMap::default() };
    while Some(scanner.tokens.end) <= horizon
        && let Some(token) = scanner.tokens.next()
    {
        scanner.visit(token);
    }
    Scan { mentions: scanner.mentions, flaws: scanner.tokens.flaws }
}

/// The offset of the last thing that looks as if it could name a file.
fn horizon(text: &[u8]) -> Option<usize> {
    /// How far from its `@` or `(` a name can have its nearest escape.
    const REACH: usize = 16;
    let is = |part: Option<&[u8]>, name: &str| part.is_some_and(|part| part.eq_ignore_ascii_case(name.as_bytes()));
    let is_clue = |&at: &usize| {
        if text[at] == b'@' {
            let after = &text[at + 1..text.len().min(at + REACH)];
            after.contains(&b'\\') || RULES.iter().any(|name| is(after.get(..name.len()), name))
        } else {
            let before = &text[at.saturating_sub(REACH)..at];
            let ending = |name: &str| before.get(before.len().saturating_sub(name.len())..);
            before.contains(&b'\\') || FUNCTIONS.iter().any(|name| is(ending(name), name))
        }
    };
    memchr2_iter(b'@', b'(', text).rev().find(is_clue).max(memmem::find_iter(text, "compose").last())
}

/// A name and its offset.
type Name = (Value, usize);

struct Scanner<'a> {
    text: &'a str,
    dialect: Dialect,
    tokens: Tokens<'a>,
    mentions: Vec<Mention>,
    /// The strings that `@value` has named, which `from` accepts in place of a path.
    values: FxHashMap<CompactString, Value>,
}

impl<'a> Scanner<'a> {
    fn visit(&mut self, token: Token<'a>) {
        match &token {
            Token::Rule(name) => self.rule(&CompactString::from_str_to_lowercase(name)),
            Token::Word(word) if matches!(&**word, "composes" | "compose-with") && self.eat(b':') => self.composition(),
            Token::Function(name) if !name.eq_ignore_ascii_case("url") => {
                self.function(&CompactString::from_str_to_lowercase(name));
            }
            Token::Function(_) | Token::Url(_) => self.asset(token),
            _ => {}
        }
    }

    fn rule(&mut self, name: &str) {
        let (kind, role) = match (name, self.dialect) {
            ("import", Dialect::Less) => return self.less_import(),
            ("import", Dialect::Css) if self.is_at(b'(') => return self.less_import(),
            ("import", _) => return self.imports(),
            ("use", Dialect::Scss | Dialect::Sass) => ("use", Role::SassModule),
            ("forward", Dialect::Scss | Dialect::Sass) => ("forward", Role::SassModule),
            ("plugin", _) | ("config", Dialect::Css) => ("plugin", Role::Script),
            ("reference", Dialect::Css) => ("import", Role::Css),
            // In Less, a colon makes any of these a variable.
            (_, Dialect::Less) if self.eat(b':') => return,
            ("value", Dialect::Css | Dialect::Scss | Dialect::Sass) => return self.value(),
            // The URLs in these are never fetched.
            ("namespace" | "supports" | "document" | "-moz-document", _) => {
                while self.in_statement().is_some() {}
                return;
            }
            _ => return,
        };
        if self.dialect == Dialect::Less {
            self.less_options();
        }
        if let Some(name) = self.quoted() {
            self.mention(name, kind, role);
        }
    }

    fn function(&mut self, name: &str) {
        let (kind, role) = match (name, self.dialect) {
            ("image-set" | "-webkit-image-set", _) => return self.image_set(),
            ("import", Dialect::Css) => ("composes", Role::Css),
            ("load-css", Dialect::Scss | Dialect::Sass) => ("use", Role::SassModule),
            ("data-uri" | "image-size" | "image-width" | "image-height", Dialect::Less) => ("url", Role::Data),
            _ => return,
        };
        let mut argument = self.argument();
        // The path comes after an optional media type.
        if role == Role::Data && self.eat(b',') {
            argument = self.argument();
        }
        if let Some(name) = argument {
            self.mention(name, kind, role);
        }
    }

    fn imports(&mut self) {
        while let Some(token) = self.in_statement() {
            let is_address = is_address(&token);
            let name = match token {
                Token::Word(_) | Token::Other if self.dialect == Dialect::Sass => {
                    Some((Value { text: self.tokens.unquoted_name().into(), computed: false }, self.tokens.start))
                }
                _ => self.name(token),
            };
            let Some(name) = name else { return };
            let has_more = self.dialect.is_sass() && self.eat(b',');
            let has_conditions = !has_more && self.skip_conditions();
            let path = &name.0.text;
            let stays_css =
                is_address || has_conditions || path.ends_with(".css") || is_url(path) && !path.starts_with("pkg:");
            self.mention(
                name,
                "import",
                if self.dialect.is_sass() && !stays_css { Role::SassImport } else { Role::Css },
            );
            if !has_more {
                return;
            }
        }
    }

    fn less_import(&mut self) {
        let options = self.less_options();
        let has = |option: &str| options.iter().any(|given| given == option);
        let Some(name) = self.in_statement().and_then(|token| self.name(token)) else { return };
        let path = name.0.text.split(['?', ';']).next().unwrap_or_default();
        let role = match options.iter().rfind(|option| matches!(option.as_str(), "css" | "less")) {
            _ if has("inline") => Role::Data,
            Some(last) if last == "less" => Role::Less,
            None if !path.ends_with(".css") => Role::Less,
            _ => Role::Css,
        };
        // Less neither reads such a file, nor leaves its import in the output.
        let is_dropped = role == Role::Css && has("reference");
        if !is_dropped && let Some(mention) = self.mention(name, "import", role) {
            mention.optional = has("optional");
        }
        self.skip_conditions();
    }

    /// The words of `(reference, optional)`.
    fn less_options(&mut self) -> Vec<CompactString> {
        let mut options = Vec::new();
        if self.eat(b'(') {
            while let Some(token) = self.in_statement().filter(|token| *token != Token::Mark(b')')) {
                if let Token::Word(option) = token {
                    options.push(option.as_ref().into());
                }
            }
        }
        options
    }

    /// Skips the rest of an import, and says whether there was any.
    fn skip_conditions(&mut self) -> bool {
        let mut any = false;
        while let Some(token) = self.in_statement() {
            // A missing semicolon must not hide the next import.
            if matches!(&token, Token::Rule(name) if RULES.contains(&&**name)) {
                self.tokens.unread();
                break;
            }
            any = true;
        }
        any
    }

    /// `@value name: "text"`, or `@value names from "file"`.
    fn value(&mut self) {
        match self.in_statement() {
            Some(Token::Word(name)) if self.eat(b':') => {
                let text = self.quoted();
                self.values.extend(text.map(|(text, _)| (name.as_ref().into(), text)));
            }
            Some(_) => self.composition(),
            None => {}
        }
    }

    /// The rest of `composes: a from "file", b from global`.
    fn composition(&mut self) {
        while let Some(token) = self.in_statement() {
            let name = match token {
                Token::Word(word) if word == "from" => match self.in_statement() {
                    Some(Token::Quoted(path)) => Some(path),
                    Some(Token::Word(name)) => self.values.get(&*name).cloned(),
                    _ => None,
                },
                _ => None,
            };
            if let Some(name) = name {
                self.mention((name, self.tokens.start), "composes", Role::Css);
            }
        }
    }

    /// Each choice begins with an image, for which a bare string will do.
    fn image_set(&mut self) {
        let (mut depth, mut opens_choice) = (1, true);
        while depth > 0
            && let Some(token) = self.in_statement()
        {
            let is_comma = depth == 1 && token == Token::Mark(b',');
            match token {
                Token::Quoted(_) if opens_choice => self.asset(token),
                _ if is_address(&token) => self.asset(token),
                Token::Function(_) | Token::Mark(b'(') => depth += 1,
                Token::Mark(b')') => depth -= 1,
                _ => {}
            }
            opens_choice = is_comma;
        }
    }

    fn asset(&mut self, token: Token<'a>) {
        if let Some(name) = self.name(token) {
            self.mention(name, "url", Role::Asset);
        }
    }

    /// The name in the string or `url()` that `token` begins.
    fn name(&mut self, token: Token<'a>) -> Option<Name> {
        let offset = self.tokens.start;
        match token {
            Token::Quoted(name) | Token::Url(name) => Some((name, offset)),
            _ if is_address(&token) => {
                let (name, _) = if self.dialect == Dialect::Css { self.quoted() } else { self.argument() }?;
                self.eat(b')');
                Some((name, offset))
            }
            _ => None,
        }
    }

    /// A function's next argument. Anything but a lone string is computed.
    fn argument(&mut self) -> Option<Name> {
        let mut first = None;
        let (mut depth, mut count, mut end) = (0, 0, 0);
        while let Some(token) = self.in_statement() {
            match token {
                Token::Mark(b')' | b',') if depth == 0 => {
                    self.tokens.unread();
                    break;
                }
                Token::Function(_) | Token::Mark(b'(') => depth += 1,
                Token::Mark(b')') => depth -= 1,
                _ => {}
            }
            first.get_or_insert((token, self.tokens.start));
            (count, end) = (count + 1, self.tokens.end);
        }
        match first? {
            (Token::Quoted(name), start) if count == 1 || is_inline_url(&name.text) => Some((name, start)),
            (_, start) => Some((Value { text: self.text[start..end].into(), computed: true }, start)),
        }
    }

    fn quoted(&mut self) -> Option<Name> {
        if let Token::Quoted(name) = self.tokens.next()? {
            return Some((name, self.tokens.start));
        }
        self.tokens.unread();
        None
    }

    fn is_at(&mut self, mark: u8) -> bool {
        let found = self.tokens.next() == Some(Token::Mark(mark));
        self.tokens.unread();
        found
    }

    fn eat(&mut self, mark: u8) -> bool {
        let found = self.tokens.next() == Some(Token::Mark(mark));
        if !found {
            self.tokens.unread();
        }
        found
    }

    /// The next token, unless it ends the statement.
    fn in_statement(&mut self) -> Option<Token<'a>> {
        let token = self.tokens.next()?;
        if matches!(token, Token::Mark(b';' | b'{' | b'}')) {
            self.tokens.unread();
            return None;
        }
        Some(token)
    }

    fn mention(&mut self, (value, offset): Name, kind: &'static str, role: Role) -> Option<&mut Mention> {
        let name = value.text.trim();
        let is_subpath_import = role != Role::Asset && name.starts_with('#');
        if is_inline_url(name) && !is_subpath_import {
            return None;
        }
        // Whatever is filled in after a scheme, the file is not on disk.
        let computed = (value.computed || name.contains("@{")) && !is_url(name) && !name.starts_with("//");
        Some(self.mentions.push_mut(Mention { name: name.into(), computed, offset, kind, role, optional: false }))
    }
}

fn is_address(token: &Token) -> bool {
    matches!(token, Token::Url(_)) || matches!(token, Token::Function(name) if name.eq_ignore_ascii_case("url"))
}
