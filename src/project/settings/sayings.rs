//! Takes from a config's shape, or from commands, all that the rest of the survey needs.

use compact_str::CompactString;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::command::{commands, loose_paths};
use super::shape::{HOLE, Shape};
use super::stance::Stance;
use crate::frameworks::Role;
use crate::frameworks::settings::{
    ALIAS_KEYS, BASE_KEYS, EXTENSION_KEYS, INTERPRETERS, LAUNCHERS, MODULE_ROOT_KEYS, TEST_PATTERN_KEYS,
};
use crate::model::paths;

/// Commands may be quoted inside commands.
const MAX_QUOTINGS: u8 = 3;

/// A text that may name files.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Saying {
    pub text: String,
    pub stance: Stance,
    /// The manifest's script that it is part of.
    pub script: Option<CompactString>,
}

/// What one file says.
#[derive(Default)]
pub struct Said {
    pub sayings: IndexSet<Saying, FxBuildHasher>,
    /// The folders that its paths may start from, as they are written.
    pub bases: IndexSet<String, FxBuildHasher>,
    /// Each key and short text, since any may name a package.
    pub words: FxHashSet<CompactString>,
    /// The programs that its commands run.
    pub programs: FxHashSet<CompactString>,
    /// Each key that holds aliases, and its value.
    pub aliases: Vec<(String, Shape)>,
    pub module_roots: Vec<String>,
    pub extensions: Vec<String>,
    /// The regular expressions by which it picks tests.
    pub test_patterns: Vec<String>,
    /// Whether a plain word may be a module, as in the fields that tools add to a manifest.
    pub names_modules: bool,
    script: Option<CompactString>,
}

impl Said {
    pub fn take_shape(&mut self, shape: &Shape, stance: Stance) {
        match shape {
            Shape::Text(text) => self.take_text(text, stance, 0),
            Shape::List(items) => items.iter().for_each(|item| self.take_shape(item, stance)),
            Shape::Map(pairs) => pairs.iter().for_each(|(key, value)| self.take_pair(key, value, stance)),
            Shape::Regex { .. } | Shape::False | Shape::Unknown => {}
        }
    }

    pub fn take_pair(&mut self, key: &str, value: &Shape, stance: Stance) {
        self.take_word(key);
        let texts = || value.texts().into_iter().map(str::to_owned);
        let stance = stance.under(key);
        if ALIAS_KEYS.contains(&key) {
            self.aliases.push((key.to_owned(), value.clone()));
        } else if EXTENSION_KEYS.contains(&key) && stance.takes_files() {
            self.extensions.extend(texts());
        } else if TEST_PATTERN_KEYS.contains(&key) {
            self.test_patterns.extend(texts().filter(|_| key.ends_with("Regex")));
            let items = if let Shape::List(items) = value { items } else { std::slice::from_ref(value) };
            let source =
                |item: &Shape| if let Shape::Regex { source, .. } = item { Some(source.clone()) } else { None };
            self.test_patterns.extend(items.iter().filter_map(source));
        } else if MODULE_ROOT_KEYS.contains(&key) && (key != "root" || matches!(value, Shape::List(_))) {
            self.module_roots.extend(texts());
        } else if BASE_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key)) {
            self.bases.extend(texts());
        }
        self.take_shape(value.as_listing(key).as_ref().unwrap_or(value), stance);
    }

    /// One of a manifest's scripts.
    pub fn take_script(&mut self, name: &str, text: &str) {
        self.script = Some(name.into());
        self.take_commands(text, Stance::new(if name.contains("test") { Role::Test } else { Role::Product }), 0);
        self.script = None;
    }

    /// Markup, in which a script or a stylesheet is known by its extension, and an import by its first dot.
    pub fn take_markup(&mut self, text: &str, is_source: impl Fn(&str) -> bool) {
        for word in loose_paths(text).filter(|word| is_source(word) || word.starts_with(['.', '@', '~'])) {
            self.take_word(word);
            self.say(word, Stance::new(Role::Product));
        }
    }

    /// The commands in prose that run a script.
    pub fn take_guide(&mut self, text: &str) {
        let runs_script = |line: &&str| line.split([' ', '`']).any(|word| INTERPRETERS.contains(&word));
        let mut own = Self::default();
        for line in text.split(['\n', '\r']).filter(runs_script) {
            own.take_commands(line, Stance::new(Role::Tool), 0);
        }
        // Prose has words enough to name any package, and any folder.
        self.sayings.extend(own.sayings.into_iter().filter(|it| it.stance.is_path && it.text.contains(['.', '/'])));
    }

    fn take_text(&mut self, text: &str, stance: Stance, quotings: u8) {
        self.take_word(text);
        if !text.contains(char::is_whitespace) && !text.contains("('") {
            return self.say(text, stance);
        }
        if !paths::split_extension(text).1.is_empty() {
            self.say(text, stance);
        }
        if quotings < MAX_QUOTINGS {
            self.take_commands(text, stance, quotings + 1);
        }
    }

    pub fn take_commands(&mut self, text: &str, outer: Stance, quotings: u8) {
        for words in commands(text) {
            // `dotenv -- tsx a.ts` runs two programs, and `npm test -- a.js` only one.
            for (at, words) in words.split(|word| word == "--").enumerate() {
                self.take_command(words, outer, quotings, at == 0);
            }
        }
    }

    fn take_command(&mut self, words: &[String], outer: Stance, quotings: u8, is_first: bool) {
        let is_lead_in = |word: &str| LAUNCHERS.contains(&word) || word.starts_with('-') || word.contains('=');
        let program = words.iter().position(|word| !is_lead_in(word)).unwrap_or(words.len());
        let name = words.get(program).map_or("", |word| paths::file_name(word.trim_start_matches('@')));
        if quotings == 0 && is_first && !name.is_empty() && !words[program].contains(['.', HOLE]) {
            self.programs.insert(name.into());
        }
        if name == "cd" {
            return self.bases.extend(words.get(program + 1).cloned());
        }
        let tool = Stance::of_tool(name, outer.role).inside(outer);
        let operand = if tool.takes_files() { tool.under(name) } else { tool };
        let (mut flag, mut is_interpreted) = (None, false);
        for (at, word) in words.iter().enumerate() {
            let (key, value) = match word.split_once('=') {
                Some((key, value)) if !key.contains(' ') => (Some(key), value),
                _ if word.starts_with('-') => {
                    flag = Some(&**word);
                    self.take_word(word);
                    continue;
                }
                _ => (flag.take(), &**word),
            };
            if key.is_some_and(|key| BASE_KEYS.contains(&&*key.trim_start_matches('-').to_ascii_lowercase())) {
                self.bases.insert(value.to_owned());
            }
            let stance = match key {
                _ if at <= program => Stance::new(outer.role).inside(outer).exact(),
                // A flag may take no value, so the word may be an operand all the same.
                Some(key) => tool.under(key).or_folders_of(operand),
                None => operand,
            };
            // `node --watch a.js` runs it too.
            self.take_text(value, if is_interpreted { stance.running() } else { stance }, quotings);
            is_interpreted |= INTERPRETERS.contains(&paths::file_name(word));
        }
    }

    fn take_word(&mut self, word: &str) {
        const MAX_BYTES: usize = 256;
        if !word.is_empty() && word.len() <= MAX_BYTES {
            self.words.insert(word.into());
        }
    }

    fn say(&mut self, text: &str, stance: Stance) {
        let could_be_path =
            self.names_modules || stance.is_path || stance.takes_folders || text.contains(['.', '/', '\\']);
        if could_be_path && stance.takes(text) && text.len() <= paths::MAX_BYTES && !text.starts_with('!') {
            self.sayings.insert(Saying { text: text.to_owned(), stance, script: self.script.clone() });
        }
    }
}
