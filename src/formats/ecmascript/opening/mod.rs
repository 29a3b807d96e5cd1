//! Reads the plain declarations that most files open with, which is all that the parser would be started for.
//!
//! It stops before the first statement of any other shape. If what is left can name a dependency, the parser reads
//! the file from its start, and what was found here is dropped.

mod tokens;

use std::ops::Range;

use self::tokens::Tokens;
use super::loaders::Loading;
use super::{Found, HOISTED, IN_TURN, Lookup};
use crate::frameworks::calls::RENAMED;
use crate::model::{Reference, Spelling, When};
use crate::resolve::Mode;
use crate::script::Snippet;
use crate::source::Source;

/// The plain statements at the top of a script.
#[derive(Default)]
pub(super) struct Opening {
    pub found: Vec<Found>,
    pub length: usize,
    pub loading: Loading,
    /// The comments among them that may import types.
    pub typed_comments: Vec<Range<usize>>,
    pub forms: Forms,
}

/// What some declarations do, as far as it bears on how they are compiled.
#[derive(Clone, Copy, Default)]
pub(super) struct Forms {
    /// Whether there are any, which makes the script a module.
    pub any: bool,
    /// `export * from`.
    pub exports_all: bool,
    /// Whether one takes a default export or a namespace.
    pub takes_whole_module: bool,
}

impl Opening {
    pub fn of(source: &Source, snippet: Snippet) -> Self {
        let is_typescript = snippet.language.is_typescript();
        let tokens = Tokens::new(snippet.text, !is_typescript);
        let mut scanner = Scanner {
            source,
            start: snippet.start,
            is_typescript,
            tokens,
            forms: Forms::default(),
            opening: Self::default(),
        };
        let mut count = 0;
        while scanner.statement().and_then(|()| scanner.tokens.statement_end()).is_some() {
            (count, scanner.opening.length) = (scanner.opening.found.len(), scanner.tokens.end);
            scanner.opening.forms = scanner.forms;
        }
        let mut opening = scanner.opening;
        opening.found.truncate(count);
        opening.typed_comments = scanner.tokens.typed_comments.unwrap_or_default();
        opening.typed_comments.retain(|comment| comment.start < opening.length);
        opening
    }
}

struct Scanner<'a> {
    source: &'a Source,
    start: usize,
    is_typescript: bool,
    tokens: Tokens<'a>,
    /// With the statement that is being read.
    forms: Forms,
    opening: Opening,
}

impl<'a> Scanner<'a> {
    fn statement(&mut self) -> Option<()> {
        if matches!(self.tokens.peek()?, b'"' | b'\'') {
            return self.tokens.string().map(drop);
        }
        if self.tokens.peek()? == b';' {
            return Some(());
        }
        let word = self.tokens.word()?;
        self.forms.any |= matches!(word, "import" | "export");
        match word {
            "import" => self.import(),
            "export" => self.export(),
            "var" | "let" | "const" => self.variables(),
            "require" => self.required(None),
            "module" | "exports" => {
                self.members()?;
                self.tokens.mark(b'=')?;
                self.value(None)
            }
            _ => None,
        }
    }

    fn import(&mut self) -> Option<()> {
        if let Some(specifier) = self.tokens.string() {
            self.add(specifier, "import", Lookup::Module(Mode::Import));
            return Some(());
        }
        let for_types = self.type_mark();
        let default = if self.tokens.next_word().is_empty() { None } else { Some(self.name()?) };
        if let Some(name) = default.filter(|_| self.is_typescript && self.tokens.mark(b'=').is_some()) {
            return self.import_equals(name, for_types);
        }
        let (mut namespace, mut lookup) = (None, Lookup::Names(Mode::Import));
        if default.is_none() || !for_types && self.tokens.mark(b',').is_some() {
            if self.tokens.mark(b'*').is_some() {
                self.tokens.keyword("as")?;
                namespace = Some(self.name()?);
            } else {
                match self.list(true, for_types)? {
                    _ if default.is_some() => {}
                    (0, _) => lookup = Lookup::Module(Mode::Import),
                    (count, marked) if count == marked => lookup = Lookup::MarkedNames,
                    _ => {}
                }
            }
        }
        self.forms.takes_whole_module |= !for_types && default.or(namespace).is_some();
        let reference = self.origin("import", for_types, lookup)?;
        reference.bindings.extend(default.into_iter().chain(namespace).map(Into::into));
        Some(())
    }

    fn import_equals(&mut self, name: &str, for_types: bool) -> Option<()> {
        self.tokens.keyword("require")?;
        let specifier = self.argument()?;
        let reference = self.add(specifier, "require", Lookup::Names(Mode::Require));
        reference.when = if for_types { When::Type } else { When::Load };
        reference.spelling = Spelling::ImportEquals;
        reference.bindings.push(name.into());
        Some(())
    }

    fn argument(&mut self) -> Option<(&'a str, usize)> {
        self.tokens.mark(b'(')?;
        let specifier = self.tokens.string()?;
        self.tokens.mark(b')').map(|()| specifier)
    }

    fn export(&mut self) -> Option<()> {
        let for_types = self.type_mark();
        let mut lookup = Lookup::Names(Mode::Import);
        if self.tokens.mark(b'*').is_some() {
            if self.tokens.keyword("as").is_some() {
                self.tokens.word()?;
                self.forms.takes_whole_module |= !for_types;
            } else {
                self.forms.exports_all |= !for_types;
            }
        } else {
            let (count, marked) = self.list(false, for_types)?;
            if self.tokens.next_word() != "from" {
                return Some(());
            }
            if count > 0 && count == marked {
                lookup = Lookup::MarkedNames;
            }
        }
        self.origin("export", for_types, lookup).map(drop)
    }

    fn type_mark(&mut self) -> bool {
        self.is_typescript && self.tokens.keyword("type").is_some()
    }

    /// Takes `{ a, type b as c }`, and gives the number of names, and of those marked `type`.
    fn list(&mut self, binds: bool, for_types: bool) -> Option<(usize, usize)> {
        self.tokens.mark(b'{')?;
        let (mut count, mut marked) = (0, 0);
        while self.tokens.mark(b'}').is_none() {
            let is_marked = !for_types && self.type_mark();
            let mut name = self.tokens.word().filter(|&name| !matches!(name, "as" | "type" | "createRequire"))?;
            let is_watched = RENAMED.contains(&name);
            self.forms.takes_whole_module |= name == "default" && !for_types && !is_marked;
            if self.tokens.keyword("as").is_some() {
                name = self.tokens.word().filter(|_| !is_watched)?;
            }
            let is_last = self.tokens.peek()? == b'}';
            if binds && !is_ordinary(name) || !is_last && self.tokens.mark(b',').is_none() {
                return None;
            }
            (count, marked) = (count + 1, marked + usize::from(is_marked));
        }
        Some((count, marked))
    }

    fn origin(&mut self, kind: &'static str, for_types: bool, lookup: Lookup) -> Option<&mut Reference> {
        self.tokens.keyword("from")?;
        let (specifier, is_marked) = (self.tokens.string()?, matches!(lookup, Lookup::MarkedNames));
        let reference = self.add(specifier, kind, lookup);
        if for_types {
            reference.when = When::Type;
        }
        if for_types || is_marked {
            reference.spelling = Spelling::TypeOnly;
        }
        Some(reference)
    }

    fn variables(&mut self) -> Option<()> {
        loop {
            let name = if self.tokens.mark(b'{').is_some() {
                self.destructured().map(|()| None)
            } else {
                self.name().map(Some)
            }?;
            self.tokens.mark(b'=')?;
            self.value(name)?;
            if self.tokens.mark(b',').is_none() {
                return Some(());
            }
        }
    }

    /// Takes the rest of `{ a, b: c }`.
    fn destructured(&mut self) -> Option<()> {
        while self.tokens.mark(b'}').is_none() {
            let key = self.name()?;
            if self.tokens.mark(b':').is_some() {
                self.name().filter(|_| !RENAMED.contains(&key))?;
            }
            if self.tokens.peek()? != b'}' {
                self.tokens.mark(b',')?;
            }
        }
        Some(())
    }

    /// Takes a call of the loader, a dotted name, or a word such as `null`.
    fn value(&mut self, bound_to: Option<&str>) -> Option<()> {
        if self.tokens.keyword("require").is_some() {
            return self.required(bound_to);
        }
        self.tokens.word().filter(|&word| is_ordinary(word) || matches!(word, "null" | "true" | "false"))?;
        self.members()
    }

    /// Takes what follows `require`.
    fn required(&mut self, bound_to: Option<&str>) -> Option<()> {
        let specifier = self.argument()?;
        let bound_to = bound_to.filter(|_| self.tokens.peek() != Some(b'.'));
        let reference = self.add(specifier, "require", Lookup::Module(Mode::Require));
        reference.rank = IN_TURN;
        reference.bindings.extend(bound_to.map(Into::into));
        self.opening.loading = Loading::Require;
        self.members()
    }

    fn members(&mut self) -> Option<()> {
        while self.tokens.mark(b'.').is_some() {
            self.tokens.word()?;
        }
        Some(())
    }

    fn name(&mut self) -> Option<&'a str> {
        self.tokens.word().filter(|name| is_ordinary(name))
    }

    fn add(&mut self, (specifier, at): (&str, usize), kind: &'static str, lookup: Lookup) -> &mut Reference {
        let reference = Reference::new(specifier, kind, When::Load, self.source.position(self.start + at));
        &mut self
            .opening
            .found
            .push_mut(Found { reference: Reference { rank: HOISTED, ..reference }, lookup })
            .reference
    }
}

/// Whether a word is no keyword, and no name that bears on loaders or paths.
#[rustfmt::skip]
fn is_ordinary(word: &str) -> bool {
    !matches!(
        word,
        "require" | "createRequire" | "await" | "break" | "case" | "catch" | "class" | "const" | "continue"
            | "debugger" | "default" | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally"
            | "for" | "function" | "if" | "import" | "in" | "instanceof" | "let" | "new" | "null" | "return" | "super"
            | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while" | "with" | "yield"
            | "__dirname" | "__filename"
    )
}
