//! Reads the shape that nearly every module has, without building a syntax tree for its builder.
//!
//! That shape is a file of one call, whose argument holds only strings, lists of strings and functions. On anything
//! else this reader gives up, and the parser takes over.

use super::definition::{Definition, Need, split_required};
use crate::script::{skim, skip_header};

/// The definition in `text`, if the file is plain.
pub fn read(text: &str) -> Option<Definition> {
    let mut cursor = Cursor::after_opening(text)?;
    let mut definition = Definition::default();
    if cursor.eat("{").is_some() {
        cursor.list("}", |cursor| cursor.property(&mut definition))?;
    } else {
        cursor.name(&mut definition)?;
    }
    cursor.eat(")")?;
    cursor.eat(";");
    cursor.rest.is_empty().then_some(definition)
}

/// Whether the first statement is a call of `Uize.module`.
pub(super) fn opens_as_module(text: &str) -> bool {
    Cursor::after_opening(text).is_some()
}

/// A place in the text, always past any white space and comments.
struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn after_opening(text: &'a str) -> Option<Self> {
        let mut cursor = Self { text, rest: text };
        cursor.advance(0);
        ["Uize", ".", "module", "("].into_iter().try_for_each(|word| cursor.eat(word))?;
        Some(cursor)
    }

    fn property(&mut self, definition: &mut Definition) -> Option<()> {
        let key = self.string().map_or_else(|| self.word(), |(key, _)| key);
        self.eat(":")?;
        match key {
            "name" => self.name(definition)?,
            "superclass" => {
                let (name, offset) = self.string()?;
                definition.superclass = (!name.is_empty()).then(|| Need::new(name, "superclass", offset));
            }
            "required" if self.eat("[").is_some() => {
                definition.required.clear();
                self.list("]", |cursor| {
                    cursor.string().map(|(name, offset)| definition.required.push(Need::new(name, "required", offset)))
                })?;
            }
            "required" => definition.required = self.string().map(|(names, at)| split_required(names, at).collect())?,
            _ => self.function()?,
        }
        Some(())
    }

    fn name(&mut self, definition: &mut Definition) -> Option<()> {
        let (name, offset) = self.string()?;
        (definition.name, definition.name_offset) = (name.into(), Some(offset));
        Some(())
    }

    fn function(&mut self) -> Option<()> {
        (self.word() == "function").then_some(())?;
        self.eat("(")?;
        self.list(")", |cursor| (!cursor.word().is_empty()).then_some(()))?;
        let body = skim::block(self.rest.strip_prefix('{')?).filter(|body| body.is_certain)?;
        self.advance(1 + body.length);
        Some(())
    }

    /// Items with commas between them, up to `closer`.
    fn list(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        while self.eat(closer).is_none() {
            item(self)?;
            if !self.rest.starts_with(closer) {
                self.eat(",")?;
            }
        }
        Some(())
    }

    /// A string with no escapes, and its offset.
    fn string(&mut self) -> Option<(&'a str, usize)> {
        let quote = self.rest.chars().next().filter(|letter| matches!(letter, '"' | '\''))?;
        let (value, _) = self.rest[1..].split_once(quote).filter(|(value, _)| !value.contains(['\\', '\n', '\r']))?;
        let offset = self.text.len() - self.rest.len();
        self.advance(value.len() + 2);
        Some((value, offset))
    }

    fn word(&mut self) -> &'a str {
        let length = self.rest.bytes().take_while(|&byte| skim::is_word_byte(byte)).count();
        let word = &self.rest[..length];
        self.advance(length);
        word
    }

    fn eat(&mut self, expected: &str) -> Option<()> {
        self.rest.starts_with(expected).then(|| self.advance(expected.len()))
    }

    fn advance(&mut self, length: usize) {
        self.rest = skip_header(&self.rest[length..], |_, _| {});
    }
}
