//! Reads a module's surface without parsing it: skips all that is in brackets, and reads the declarations between.
//!
//! It gives up at any form that is rare, and whenever it may have lost its place; the parser then takes over.

use swc_atoms::{Atom, atom};

use super::surface::{Import, Imported, Link, Origin, Reader, Surface};
use crate::script::skim::{first_of, is_word_byte};
use crate::script::skip_header;
use crate::source::Source;

/// The surface of an ES module, unless it takes a parser to tell.
pub fn surface(source: &Source) -> Option<Surface> {
    let text = source.text().ok()?;
    let mut glance = Glance { text, at: 0, reader: Reader::new(source), source, export_lines: 0 };
    glance.top_level()?;
    // An `export` that was skipped may be in a comment or a namespace, but may as well show a wrong guess.
    let is_whole = memchr::memmem::find_iter(text.as_bytes(), "\nexport ").count() == glance.export_lines;
    Some(glance.reader.finish()).filter(|surface| is_whole && surface.is_closed)
}

struct Glance<'a> {
    text: &'a str,
    at: usize,
    source: &'a Source,
    reader: Reader<'a>,
    /// How many of the exports that were read begin a line.
    export_lines: usize,
}

impl<'a> Glance<'a> {
    /// The next byte of code.
    fn peek(&mut self) -> Option<u8> {
        self.at = self.text.len() - skip_header(self.text.get(self.at..)?, |_, _| {}).len();
        self.text.as_bytes().get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn word(&mut self) -> Option<&'a str> {
        self.peek()?;
        let rest = &self.text[self.at..];
        let word = rest.get(..rest.bytes().take_while(|&byte| is_word_byte(byte)).count())?;
        self.at += word.len();
        Some(word).filter(|word| !word.is_empty())
    }

    fn eat_word(&mut self, expected: &str) -> bool {
        let start = self.at;
        self.word() == Some(expected) || {
            self.at = start;
            false
        }
    }

    /// A name, and where it begins.
    fn name(&mut self) -> Option<(Atom, usize)> {
        let word = self.word().filter(|word| word.is_ascii() && !word.contains('\\'))?;
        Some((word.into(), self.at - word.len()))
    }

    fn top_level(&mut self) -> Option<()> {
        // While in a variable's declaration: how many of a type's angle brackets are open.
        let (mut angles, mut may_begin) = (None::<i32>, true);
        loop {
            let end = self.at;
            let Some(byte) = self.peek() else { return Some(()) };
            let start = self.at;
            if is_word_byte(byte) {
                let word = self.word()?;
                if may_begin || self.text[end..start].contains(['\n', '\r']) {
                    angles = self.statement(word, start)?.map_or(angles, |is_variable| is_variable.then_some(0));
                } else if word == "export" && !self.text[..start].ends_with('.') {
                    return None;
                }
            } else {
                self.at += 1;
                match byte {
                    b'(' | b'[' | b'{' => self.skip_brackets(byte)?,
                    b'\'' | b'"' | b'`' | b'/' => self.skip_literal(byte)?,
                    b')' | b']' | b'}' => return None,
                    b'<' => angles = angles.map(|open| open + 1),
                    b'>' if !self.text[..start].ends_with('=') => angles = angles.map(|open| open - 1),
                    // An open angle bracket may have been a comparison.
                    b',' if angles.is_some_and(|open| open <= 0 || self.is_at_declarator()) => return None,
                    b';' => angles = None,
                    _ => {}
                }
            }
            may_begin = matches!(byte, b';' | b'{');
        }
    }

    fn is_at_declarator(&mut self) -> bool {
        let resume = self.at;
        let is_declarator = self.word().is_some() && matches!(self.peek(), None | Some(b'=' | b':' | b';'));
        self.at = resume;
        is_declarator
    }

    /// Reads the head of a statement. If it is a declaration, says whether it is of a variable.
    fn statement(&mut self, word: &'a str, start: usize) -> Option<Option<bool>> {
        match word {
            "import" if !matches!(self.peek()?, b'(' | b'.') => self.import().map(|()| Some(false)),
            "export" => {
                self.export_lines +=
                    usize::from(self.text[..start].ends_with('\n') && self.text[self.at..].starts_with(' '));
                self.reader.begin_statement(start);
                self.export(start).map(Some)
            }
            "declare" | "namespace" | "module" | "opaque" | "using" if self.peek().is_some_and(is_word_byte) => None,
            "abstract" | "async" | "class" | "const" | "enum" | "function" | "interface" | "let" | "type" | "var" => {
                self.reader.begin_statement(start);
                let resume = self.at;
                let kind = self.declaration(word, false);
                self.at = if kind.is_some() { self.at } else { resume };
                // A pattern's names are not needed unless a list exports them, and then they count as values.
                Some(kind.map(|_| false))
            }
            _ => Some(None),
        }
    }

    /// Reads a declaration up to its name, and says whether it is of a variable.
    fn declaration(&mut self, mut keyword: &'a str, is_exported: bool) -> Option<bool> {
        if matches!(keyword, "abstract" | "async") {
            keyword = self.word()?;
        }
        match keyword {
            "function" => _ = self.eat(b'*'),
            "const" if self.eat_word("enum") => keyword = "enum",
            "class" | "const" | "enum" | "interface" | "let" | "type" | "var" => {}
            _ => return None,
        }
        let (name, at) = self.name()?;
        self.reader.declare(name, at, matches!(keyword, "interface" | "type"), is_exported);
        Some(matches!(keyword, "const" | "let" | "var"))
    }

    fn specifier(&mut self) -> Option<usize> {
        let quote = self.peek().filter(|quote| matches!(quote, b'\'' | b'"'))?;
        let start = self.at;
        let end = first_of(&[quote, b'\\', b'\n'], self.text.as_bytes(), start + 1)
            .filter(|&end| self.text.as_bytes()[end] == quote)?;
        self.at = end + 1;
        Some(
            self.reader
                .link(Link { specifier: self.text[start + 1..end].into(), position: self.source.position(start) }),
        )
    }

    /// Whether `type` marks what follows, rather than being a name.
    fn eat_type_mark(&mut self) -> bool {
        let start = self.at;
        let is_mark = self.eat_word("type") && !matches!(self.peek(), Some(b',' | b'}')) && {
            let after = self.at;
            let is_name = matches!(self.word(), Some("as" | "from"));
            self.at = after;
            !is_name
        };
        self.at = if is_mark { self.at } else { start };
        is_mark
    }

    /// The rest of `{ a, type b as c }`: each name, its new name, where it begins, and whether it is marked.
    fn list(&mut self) -> Option<Vec<(Atom, Atom, usize, bool)>> {
        let mut names = Vec::new();
        while !self.eat(b'}') {
            let (start, is_type) = (self.at, self.eat_type_mark());
            let (name, _) = self.name()?;
            let renamed = if self.eat_word("as") { self.name()?.0 } else { name.clone() };
            names.push((name, renamed, start, is_type));
            if !self.eat(b',') && self.peek()? != b'}' {
                return None;
            }
        }
        Some(names)
    }

    fn import(&mut self) -> Option<()> {
        let mut names = Vec::new();
        if !matches!(self.peek()?, b'\'' | b'"') {
            let is_type = self.eat_type_mark();
            let has_default = is_word_byte(self.peek()?);
            if has_default {
                names.push((Some(atom!("default")), self.name()?.0, is_type));
            }
            if !has_default || self.eat(b',') {
                if self.eat(b'{') {
                    names.extend(
                        self.list()?
                            .into_iter()
                            .map(|(name, local, _, is_marked)| (Some(name), local, is_type || is_marked)),
                    );
                } else {
                    (self.eat(b'*') && self.eat_word("as")).then_some(())?;
                    names.push((None, self.name()?.0, is_type));
                }
            }
            self.eat_word("from").then_some(())?;
        }
        let link = self.specifier()?;
        let import =
            |(name, local, is_type)| Import { local, from: Imported { link, name }, is_type, is_passed_on: false };
        self.reader.import(link, names.into_iter().map(import));
        Some(())
    }

    /// Says whether the export is of a variable.
    fn export(&mut self, start: usize) -> Option<bool> {
        let resume = self.at;
        let is_type = self.eat_word("type") && matches!(self.peek()?, b'{' | b'*');
        self.at = if is_type { self.at } else { resume };
        if self.eat(b'*') {
            let star = self.at - 1;
            let name = if self.eat_word("as") { Some(self.name()?.0) } else { None };
            let link = self.eat_word("from").then(|| self.specifier())??;
            match name {
                Some(name) => self.reader.export(name, Origin::Imported(Imported { link, name: None }), star, is_type),
                None => self.reader.star(link),
            }
        } else if self.eat(b'{') {
            let names = self.list()?;
            let link = if self.eat_word("from") { Some(self.specifier()?) } else { None };
            self.reader.close();
            for (name, exported, at, is_marked) in names {
                self.reader.list(exported, link, Some(name), at, is_type || is_marked);
            }
        } else {
            return match self.word()? {
                "default" => self.default_export(start).map(|()| false),
                keyword => self.declaration(keyword, true),
            };
        }
        Some(false)
    }

    fn default_export(&mut self, start: usize) -> Option<()> {
        let resume = self.at;
        // A decorator may come before `export`, and a class then begins there.
        (self.peek()? != b'@').then_some(())?;
        let _ = self.eat_word("async") || self.eat_word("abstract");
        let keyword = self.word().filter(|word| matches!(*word, "class" | "function" | "interface"));
        self.eat(b'*');
        let name = keyword
            .and_then(|_| self.name())
            .map(|(name, _)| name)
            .filter(|name| name != "extends" && name != "implements");
        self.at = resume;
        let alias = self
            .name()
            .filter(|_| keyword.is_none() && self.peek().is_none_or(|next| next == b';' || is_word_byte(next)));
        self.reader.alias_default(alias.map(|(name, _)| name));
        self.at = resume;
        let local = Origin::Local(name.unwrap_or_else(|| atom!("default")));
        self.reader.export(atom!("default"), local, start, keyword == Some("interface"));
        Some(())
    }

    /// Goes to the end of the brackets, or of the template, whose first byte has just been passed.
    fn skip_brackets(&mut self, first: u8) -> Option<()> {
        let bytes = self.text.as_bytes();
        // Inside braces, other brackets need no count.
        let mut open = vec![first];
        while let Some(&innermost) = open.last() {
            let found = match innermost {
                b'`' => first_of(b"`$\\", bytes, self.at),
                b'{' => first_of(b"{}'\"`/", bytes, self.at),
                _ => first_of(b"{}()[]'\"`/", bytes, self.at),
            }?;
            self.at = found + 1;
            match (innermost, bytes[found]) {
                (b'`', b'`') | (b'{', b'}') | (b'(', b')') | (b'[', b']') => _ = open.pop(),
                (b'`', b'\\') => self.at += 1,
                (b'`', _) if bytes.get(self.at) == Some(&b'{') => {
                    open.push(b'{');
                    self.at += 1;
                }
                (b'`', _) => {}
                (_, b'}' | b')' | b']') => return None,
                (_, byte @ (b'\'' | b'"' | b'/')) => self.skip_literal(byte)?,
                (_, byte) => open.push(byte),
            }
        }
        Some(())
    }

    /// Goes to the end of the string, comment or regular expression whose first byte has just been passed, if it is one.
    fn skip_literal(&mut self, first: u8) -> Option<()> {
        let (bytes, start) = (self.text.as_bytes(), self.at - 1);
        let before = bytes[..start].trim_ascii_end();
        match (first, bytes.get(self.at)) {
            (b'`', _) => return self.skip_brackets(first),
            (b'/', Some(b'/' | b'*')) => {
                self.at = start;
                return self.peek().map(drop);
            }
            // A division, or the end of a JSX tag.
            (b'/', next)
                if !begins_operand(before)
                    || next == Some(&b'>') && !matches!(before.last(), Some(b'(' | b',' | b'=')) =>
            {
                return Some(());
            }
            _ => {}
        }
        let (mut at, mut in_class) = (self.at, false);
        while let Some(found) = first_of(&[first, b'\\', b'[', b']', b'\n'], bytes, at) {
            at = found + 1;
            match bytes[found] {
                // It was an apostrophe or a slash in the text of an element.
                b'\n' => break,
                b'\\' => at += 1 + usize::from(bytes[at..].starts_with(b"\r\n")),
                bracket @ (b'[' | b']') => in_class = first == b'/' && bracket == b'[',
                _ if in_class => {}
                _ => {
                    self.at = at;
                    return Some(());
                }
            }
        }
        // A line with many such would be read again for each.
        (at - start < 1_000 && at > self.at).then_some(())
    }
}

/// Whether an operand comes after this code.
fn begins_operand(before: &[u8]) -> bool {
    before.ends_with(b"return")
        || before.ends_with(b"=>")
        || before.last().is_none_or(|last| b"(,=:[!&|?{;".contains(last))
}
