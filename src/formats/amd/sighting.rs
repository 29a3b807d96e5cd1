//! Finds, without parsing, what a script may ask of an AMD or Dojo loader. The search errs only towards saying yes.

use std::cell::LazyCell;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::script::{self, skim};

/// What a script may hold.
#[derive(Default)]
pub struct Sighting {
    /// The offset of the first call of `define`.
    pub first_define: Option<usize>,
    /// Whether a `define` may name a dependency.
    pub define_names: bool,
    /// Whether it asks if there is an AMD loader, as a UMD wrapper does.
    pub tests_define: bool,
    /// Whether it calls `require` as only AMD does, or configures the loader.
    pub boots: bool,
    /// Whether it may configure the loader, by a call or through a variable.
    pub configures: bool,
    /// Whether it may define a module by name.
    pub names_itself: bool,
    /// Whether it calls Dojo's legacy loader, or names a template.
    pub legacy: bool,
    /// The offsets of the calls of a loader of any kind, ascending.
    pub calls: Vec<usize>,
}

/// The names under which a script may reach the global object.
pub(super) const GLOBAL_OBJECTS: [&str; 4] = ["window", "globalThis", "global", "root"];
/// The variables that a loader takes its config from when it starts.
pub(super) const CONFIG_VARIABLES: [&str; 4] = ["require", "requirejs", "dojoConfig", "djConfig"];
const LEGACY_CALLS: [&str; 7] = ["provide", "require", "platformRequire", "loadInit", "cache", "moduleUrl", "/"];
/// How far back to look for the start of a comment.
const LONGEST_LINE: usize = 200;

/// In a bundle this large, a word in a string is likely, and a needless parse is costly.
const SKIM_FROM_BYTES: usize = 64 << 10;

static FINDERS: LazyLock<[Finder; 4]> = LazyLock::new(|| ["define", "require", "dojo", "import"].map(Finder::new));

impl Sighting {
    /// Whether the script is worth parsing as AMD.
    pub fn is_promising(&self) -> bool {
        self.first_define.is_some() || self.boots || self.legacy
    }
}

/// Whether a script opens as an ES module, or ends as a bundle of one does: a quick way to rule the older formats out.
pub fn is_es_module(text: &str) -> bool {
    let last_line = || {
        let code = text.trim_ascii_end();
        &code[memchr::memrchr(b'\n', code.as_bytes()).map_or(0, |at| at + 1)..]
    };
    let exports = |line: &str| line.starts_with("export {") && line.ends_with("};") && !line.contains(['`', '/']);
    script::opens_as_es_module(text) || text.len() >= SKIM_FROM_BYTES && exports(last_line())
}

/// Searches a script.
pub fn look(text: &str) -> Sighting {
    search(text, Vec::new())
}

/// Searches a script that is known to run beside a loader, and so is worth one more pass, for Dojo's older variable.
pub(super) fn look_closely(text: &str) -> Sighting {
    let name = Finder::new("djConfig");
    search(text, words(text, &name).filter(|(_, after)| may_be_set(after)).map(|(before, _)| before.len()).collect())
}

/// `presets` are the offsets at which a variable may be given a config.
fn search(text: &str, mut presets: Vec<usize>) -> Sighting {
    let [define, require, dojo, import] = &*FINDERS;
    let mut seen = Sighting::default();
    let (mut plain_calls, mut promises) = (Vec::new(), Vec::new());
    for (before, after) in words(text, require) {
        let after = after.strip_prefix("js").unwrap_or(after).trim_ascii_start();
        let argument = after.strip_prefix('(').map(str::trim_ascii_start);
        let is_unclear = after.starts_with("/*") || after.starts_with("//");
        let configures = after.strip_prefix('.').is_some_and(|method| method.trim_ascii_start().starts_with("config"));
        if argument.is_some() || is_unclear || configures {
            let boots = argument.is_none_or(is_amd_argument) && !is_method(before);
            // Most calls are CommonJS's, and matter only if something else is AMD's.
            if !boots {
                plain_calls.push(before);
            } else if !is_commented(before) {
                seen.boots = true;
                seen.configures |= argument.is_none_or(|first| !first.starts_with('['));
                seen.names_itself |= argument.is_some_and(|first| first.starts_with('{'));
                promises.push(before.len());
                seen.calls.push(before.len());
            }
        } else if after.strip_prefix('=').is_some_and(|value| value.trim_ascii_start().starts_with('{')) {
            presets.push(before.len());
        }
    }
    let boots = seen.boots;
    let requires = LazyCell::new(|| boots || plain_calls.iter().any(|before| !is_commented(before)));
    for (before, after) in words(text, define) {
        let (lead, after) = (before.trim_ascii_end(), after.trim_ascii_start());
        seen.tests_define |= after.starts_with(".amd") || lead.ends_with("typeof") && !after.starts_with(is_word);
        let is_chosen = lead.ends_with('?') && after.starts_with(':') || lead.ends_with(':') && after.starts_with(')');
        let is_call = after.starts_with('(') || after.starts_with("/*");
        if (is_call && !is_method(before) || is_chosen) && !is_commented(before) {
            seen.first_define.get_or_insert(before.len());
            promises.push(before.len());
            seen.names_itself |=
                after.strip_prefix('(').is_some_and(|it| it.trim_ascii_start().starts_with(['"', '\'']));
            seen.define_names |= after.strip_prefix('(').is_none_or(|arguments| may_name(arguments, *requires));
            seen.calls.push(before.len());
        }
    }
    for (before, after) in words(text, dojo) {
        let method = after.trim_ascii_start().strip_prefix('.').map_or("", str::trim_ascii_start);
        if after.strip_prefix("Config").is_some_and(may_be_set) || method.starts_with("registerModulePath") {
            presets.push(before.len());
        }
        if LEGACY_CALLS.iter().any(|call| method.starts_with(call)) && !is_commented(before) {
            seen.legacy = true;
            promises.push(before.len());
            seen.calls.push(before.len());
        }
    }
    seen.configures |= !presets.is_empty();
    if !presets.is_empty() && text.contains("deps") {
        seen.boots = true;
        seen.calls.extend(&presets);
    }
    promises.extend(presets);
    promises.sort_unstable();
    if text.len() >= SKIM_FROM_BYTES && !skim::may_be_code(text, &promises) {
        return Sighting { tests_define: seen.tests_define, ..Sighting::default() };
    }
    if seen.is_promising() {
        let imports = words(text, import).filter(|(_, after)| !after.starts_with(is_word)).map(|(before, _)| before);
        let others = imports.chain(plain_calls.iter().copied());
        seen.calls.extend(others.filter(|before| !is_commented(before)).map(str::len));
    }
    seen.calls.sort_unstable();
    seen
}

/// The text before and after each place where the word begins.
fn words<'a>(text: &'a str, word: &'a Finder) -> impl Iterator<Item = (&'a str, &'a str)> {
    let around = |at| (&text[..at], &text[at + word.needle().len()..]);
    word.find_iter(text.as_bytes()).map(around).filter(|(before, _)| !before.ends_with(is_word))
}

/// Whether the arguments of `require` may open as only AMD's do: with a list, a config, or one of several.
fn is_amd_argument(first: &str) -> bool {
    let after_name = first.trim_start_matches(|it| is_word(it) || it == '.');
    first.starts_with(['[', '{', '/']) || after_name.starts_with(',') || first.starts_with("config)")
}

/// Whether the name after `before` is a property of something but the global object.
fn is_method(before: &str) -> bool {
    before.strip_suffix('.').is_some_and(|owner| !GLOBAL_OBJECTS.iter().any(|global| owner.ends_with(global)))
}

/// Whether what follows a variable may change it or a key of it.
fn may_be_set(after: &str) -> bool {
    let rest = after.trim_start_matches(|it| is_word(it) || it == '.');
    let rest = rest.trim_ascii_start();
    !after.starts_with(is_word) && (rest.starts_with(['(', '[']) || rest.starts_with('=') && !rest.starts_with("=="))
}

fn is_word(letter: char) -> bool {
    u8::try_from(letter).is_ok_and(skim::is_word_byte)
}

/// Rules out the two commonest UMD calls: `define([], …)`, and a lone factory that has no `require` to call.
fn may_name(arguments: &str, requires: bool) -> bool {
    let arguments = arguments.trim_ascii_start();
    let after_word = arguments.trim_start_matches(is_word).trim_ascii_start();
    let is_lone_factory = after_word.starts_with(')') || arguments.starts_with("function");
    !(arguments.starts_with("[]") || after_word.starts_with("()") || is_lone_factory && !requires)
}

/// Whether `before` ends on a line that begins with `//` and has nothing that could close a comment or a string.
fn is_commented(before: &str) -> bool {
    let near = &before.as_bytes()[before.len().saturating_sub(LONGEST_LINE)..];
    let start = memchr::memrchr2(b'\n', b'\r', near).map_or(0, |at| at + 1);
    let (above, line) = near.split_at(start);
    (start > 0 || near.len() == before.len())
        && line.trim_ascii_start().starts_with(b"//")
        && line.is_ascii()
        && !line.contains(&b'`')
        && !line.windows(2).any(|pair| pair == b"*/" || pair == b"${")
        && !above.trim_ascii_end().ends_with(b"\\")
}
