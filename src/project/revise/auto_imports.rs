//! The components and functions that some frameworks import unasked, wherever their names are used.

use compact_str::CompactString;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{FilePath, Module, Reference, Target, When, paths};
use crate::project::applied::Applied;
use crate::project::checkout::{Sources, is_script, segments, standalone, stem};
use crate::source::{Source, read_text};

/// The names that need no import below one folder.
pub struct AutoImports {
    pub folder: FilePath,
    /// The folders that they come from.
    homes: Vec<String>,
    /// By their names in lower case, with no dashes.
    components: FxHashMap<CompactString, Vec<FilePath>>,
    exports: FxHashMap<CompactString, Vec<FilePath>>,
    /// What each of those files exported when it was read.
    exported: FxHashMap<FilePath, Vec<CompactString>>,
}

impl AutoImports {
    pub fn of(applied: &Applied, sources: &Sources) -> Option<Self> {
        let folders = |names: &[&str]| -> Vec<_> {
            applied.bases.iter().flat_map(|base| names.iter().map(move |name| paths::join(&**base, name))).collect()
        };
        let (of_components, of_exports) =
            (folders(applied.convention.components), folders(applied.convention.auto_imports));
        if of_components.is_empty() && of_exports.is_empty() {
            return None;
        }
        let offered =
            |folder: &str| sources.under(folder).iter().filter(|it| standalone(paths::file_name(it)).is_none());
        let mut components = FxHashMap::<_, Vec<_>>::default();
        for (folder, file) in of_components.iter().flat_map(|folder| offered(folder).map(move |file| (folder, file))) {
            for name in component_names(paths::below(folder, file).unwrap_or_default()) {
                components.entry(name).or_default().push(file.clone());
            }
        }
        let scripts: Vec<_> = of_exports.iter().flat_map(|folder| offered(folder)).filter(|it| is_script(it)).collect();
        let exported: Vec<_> = scripts.into_par_iter().map(|file| (file.clone(), exported_by(file))).collect();
        let mut exports = FxHashMap::<_, Vec<_>>::default();
        for (file, name) in exported.iter().flat_map(|(file, names)| names.iter().map(move |name| (file, name))) {
            exports.entry(name.clone()).or_default().push(file.clone());
        }
        let (folder, exported) = (applied.folder.clone(), exported.into_iter().collect());
        Some(Self { folder, homes: [of_components, of_exports].concat(), components, exports, exported })
    }

    /// The files that pass on another's exports unnamed, any of which may be in use.
    pub fn open_ended(&self) -> impl Iterator<Item = &FilePath> {
        self.exports.get("*").into_iter().flatten()
    }

    /// Whether a file at this path would be imported unasked.
    pub fn could_offer(&self, path: &str) -> bool {
        self.homes.iter().any(|home| paths::below(home, path).is_some())
    }

    pub fn is_outdated_by(&self, edited: &FilePath) -> bool {
        self.exported.get(edited).is_some_and(|names| *names != exported_by(edited))
    }

    pub(super) fn add_uses(&self, source: &Source, module: &mut Module) {
        let Some(text) = paths::below(&self.folder, &source.path).and_then(|_| source.text().ok()) else { return };
        for (offset, name, file) in self.uses(text).into_iter().filter(|(.., file)| **file != source.path) {
            module.add(
                Reference::new(name, "auto-import", When::Lazy, source.position(offset)),
                Target::File(file.clone()),
            );
        }
    }

    /// The first use of each name in a text. A word in a comment or a string counts too, since that errs safely.
    pub fn uses<'a>(&'a self, text: &'a str) -> Vec<(usize, &'a str, &'a FilePath)> {
        let (mut uses, mut seen) = (Vec::new(), FxHashSet::default());
        for (offset, word) in words(text, |byte| is_name_byte(byte) || byte == b'-') {
            let before = offset.checked_sub(1).map(|at| text.as_bytes()[at]);
            let is_tag = before == Some(b'<');
            let may_be_component = is_tag || word.starts_with(char::is_uppercase) || word.contains('-');
            let components = may_be_component.then(|| self.components_called(word, is_tag)).flatten();
            uses.extend(
                components
                    .into_iter()
                    .flatten()
                    .filter(|file| seen.insert(("", *file)))
                    .map(|file| (offset, word, file)),
            );
            for (at, name) in words(word, is_name_byte) {
                let files = self.exports.get(name).into_iter().flatten();
                uses.extend(files.filter(|file| seen.insert((name, *file))).map(|file| (offset + at, name, file)));
            }
        }
        uses
    }

    fn components_called(&self, word: &str, is_tag: bool) -> Option<&Vec<FilePath>> {
        let whole = folded(word);
        let known = self.components.get(&whole).or_else(|| self.components.get(whole.strip_prefix("lazy")?));
        // A config may give the components of a folder a prefix.
        let starts = word.char_indices().skip(1).take(32).filter(|(_, letter)| letter.is_uppercase() || *letter == '-');
        known.or_else(|| starts.filter(|_| is_tag).find_map(|(at, _)| self.components.get(&folded(&word[at..]))))
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$') || !byte.is_ascii()
}

fn words(text: &str, is_inside: impl Fn(u8) -> bool) -> impl Iterator<Item = (usize, &str)> {
    let (bytes, mut end) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(|&byte| is_inside(byte))?;
        end = start + bytes[start..].iter().take_while(|&&byte| is_inside(byte)).count();
        Some((start, &text[start..end]))
    })
}

fn folded(name: &str) -> CompactString {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let mut letters: CompactString =
        if is_plain { name.into() } else { name.split(|letter: char| !letter.is_alphanumeric()).collect() };
    letters.make_ascii_lowercase();
    letters
}

/// Its own name, and that with each run of the folders above it in front, since a name does not repeat its folders.
fn component_names(inside: &str) -> FxHashSet<CompactString> {
    let mut parts: Vec<_> = segments(stem(inside)).filter(|part| !part.starts_with('(')).collect();
    let own = parts.pop().unwrap_or_default();
    let own = own
        .rsplit_once('.')
        .filter(|(_, mode)| matches!(*mode, "client" | "server" | "global" | "island"))
        .map_or(own, |it| it.0);
    let own = if own.eq_ignore_ascii_case("index") { parts.pop().unwrap_or(own) } else { own };
    let (own, parts): (_, Vec<_>) = (folded(own), parts.into_iter().map(folded).collect());
    let mut names: FxHashSet<_> =
        (0..=parts.len()).map(|end| CompactString::from(parts[..end].concat()) + &*own).collect();
    // `main-nav/NavItem` is `MainNavItem`.
    let prefix = parts.concat();
    let overlaps = (1..own.len()).filter(|&length| own.is_char_boundary(length) && prefix.ends_with(&own[..length]));
    names.extend(overlaps.map(|length| CompactString::from(&prefix) + &own[length..]));
    names
}

/// The names after each `export`, by words alone: there may be too many, but none is missed. `*` stands for unknown ones.
fn exported_by(file: &FilePath) -> Vec<CompactString> {
    const MODIFIERS: &[&str] =
        &["async", "function", "const", "let", "var", "class", "abstract", "enum", "type", "interface", "declare"];
    let text = read_text(file).unwrap_or_default();
    let mut names = Vec::new();
    for (offset, _) in words(&text, is_name_byte).filter(|(_, word)| *word == "export") {
        let mut rest = text[offset + "export".len()..].trim_start();
        let first_word = |rest: &str| rest.bytes().take_while(|&byte| is_name_byte(byte)).count();
        while MODIFIERS.contains(&&rest[..first_word(rest)]) {
            rest = rest[first_word(rest)..].trim_start().trim_start_matches("* ");
        }
        match &rest[..first_word(rest)] {
            "default" => names.push(default_name(file)),
            "" if rest.starts_with(['{', '[']) => {
                let list = rest.split(['}', ']', ';']).next().unwrap_or_default();
                let named = |(_, word): (usize, &str)| if word == "default" { default_name(file) } else { word.into() };
                names.extend(words(list, is_name_byte).filter(|(_, word)| !matches!(*word, "as" | "type")).map(named));
            }
            "" if rest.starts_with('*') => names.push("*".into()),
            "" => {}
            name => names.push(name.into()),
        }
    }
    names
}

/// `use-thing.ts` gives `useThing`.
fn default_name(file: &str) -> CompactString {
    let own = paths::file_name(stem(file));
    let own = if own == "index" { paths::file_name(paths::parent(file)) } else { own };
    let parts = own.split(['-', '_', '.']).enumerate();
    let letters = parts.flat_map(|(at, part)| part.chars().enumerate().map(move |(own, it)| (at > 0 && own == 0, it)));
    letters.map(|(opens_part, letter)| if opens_part { letter.to_ascii_uppercase() } else { letter }).collect()
}
