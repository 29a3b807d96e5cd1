//! Aliases, as bundlers and test runners mean them.

use std::path::Path;

use indexmap::IndexMap;
use regress::{Match, Regex};

use crate::model::paths;

/// An expression from a config may backtrack, so it is not tried on text that no one would write as a specifier.
const MAX_MATCHED_BYTES: usize = 512;

/// An alias that a tool's config spells out.
#[derive(Clone, Debug)]
pub struct Alias {
    /// The specifiers that it applies to.
    pub pattern: AliasPattern,
    /// Absolute paths or names of packages, best first. With none, the module is left out.
    pub targets: Vec<String>,
    /// Whether it applies only where nothing else is found.
    pub is_fallback: bool,
}

/// How an alias matches. In the targets of an expression, `$1` stands for its first group, and `$&` for the match.
#[derive(Clone, Debug)]
pub enum AliasPattern {
    /// The first segments of a specifier, as in webpack: a last `$` asks for all of it, and a `*` stands for any text.
    Name(String),
    /// A regular expression whose match is replaced, as in Vite.
    Regex {
        /// Its text, without the slashes.
        source: String,
        /// Its flags.
        flags: String,
    },
    /// A regular expression on whose match the whole specifier is replaced, as in Jest and Babel's module-resolver.
    Mapper {
        /// Its text, without the slashes.
        source: String,
        /// Its flags.
        flags: String,
    },
}

/// An alias, ready for look-ups.
pub(super) struct Rule {
    test: Test,
    targets: Vec<String>,
}

enum Test {
    Name(String),
    Regex { regex: Box<Regex>, keeps_rest: bool },
}

impl Rule {
    /// Nothing, if its expression is not valid.
    pub fn new(alias: &Alias) -> Option<Self> {
        let test = match &alias.pattern {
            AliasPattern::Name(name) => Test::Name(name.clone()),
            AliasPattern::Regex { source, flags } | AliasPattern::Mapper { source, flags } => Test::Regex {
                regex: Regex::with_flags(source, flags.as_str()).ok()?.into(),
                keeps_rest: matches!(alias.pattern, AliasPattern::Regex { .. }),
            },
        };
        Some(Self { test, targets: alias.targets.clone() })
    }

    /// Those of the `resolve.alias` option.
    pub fn given(aliases: &IndexMap<String, Vec<String>>, cwd: &Path) -> Vec<Self> {
        let anchored =
            |target: &String| if paths::is_relative(target) { paths::join(cwd, target) } else { target.clone() };
        let rule = |(name, targets): (&String, &Vec<String>)| Self {
            test: Test::Name(name.clone()),
            targets: targets.iter().map(anchored).collect(),
        };
        aliases.iter().map(rule).collect()
    }

    /// What to resolve in place of `specifier`, best first. An empty list means that it is to be ignored.
    pub fn replace(&self, specifier: &str) -> Option<Vec<String>> {
        let targets = self.targets.iter();
        let name = match &self.test {
            Test::Name(name) => name,
            Test::Regex { .. } if specifier.len() > MAX_MATCHED_BYTES => return None,
            Test::Regex { regex, keeps_rest } => {
                let found = regex.find(specifier)?;
                let (before, after) =
                    if *keeps_rest { (&specifier[..found.start()], &specifier[found.end()..]) } else { ("", "") };
                return Some(targets.map(|it| [before, &with_groups(it, &found, specifier), after].concat()).collect());
            }
        };
        if let Some(middle) = wildcard_match(name, specifier) {
            return Some(targets.map(|target| target.replacen('*', middle, 1)).collect());
        }
        let rest = match name.strip_suffix('$').filter(|exact| !exact.is_empty()) {
            Some(exact) => (exact == specifier).then_some("")?,
            None => below(name, specifier)?,
        };
        // `vue: 'vue/dist/vue.js'` must not apply to its own result.
        let is_result = targets.clone().any(|target| below(target, specifier).is_some());
        (!is_result).then(|| targets.map(|target| format!("{target}{rest}")).collect())
    }
}

fn with_groups(target: &str, found: &Match, text: &str) -> String {
    let mut parts = target.split('$');
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.bytes().next() {
            Some(b'&') => result.extend([&text[found.range()], &part[1..]]),
            Some(digit @ b'0'..=b'9') => {
                result.extend([found.group((digit - b'0').into()).map_or("", |range| &text[range]), &part[1..]])
            }
            _ => result.extend(["$", part]),
        }
    }
    result
}

/// What the `*` in `pattern` stands for in `text`.
pub(super) fn wildcard_match<'a>(pattern: &str, text: &'a str) -> Option<&'a str> {
    if !pattern.starts_with('*') && pattern.as_bytes().first() != text.as_bytes().first() {
        return None;
    }
    let (prefix, suffix) = pattern.split_once('*')?;
    text.strip_prefix(prefix)?.strip_suffix(suffix)
}

/// The value of the pattern that TypeScript would choose for `text`, after what its `*` stands for: an exact one, or
/// else the first with the longest prefix.
pub(super) fn best_match<'a, 'b, T>(
    patterns: impl DoubleEndedIterator<Item = (&'a String, T)>,
    text: &'b str,
) -> Option<(&'b str, T)> {
    let matches = patterns.rev().filter_map(|(pattern, value)| match wildcard_match(pattern, text) {
        Some(middle) => Some((pattern.find('*'), middle, value)),
        None => (pattern == text).then_some((Some(usize::MAX), "", value)),
    });
    matches.max_by_key(|(prefix_length, ..)| *prefix_length).map(|(_, middle, value)| (middle, value))
}

/// The rest of `specifier`, if its first segments are `name`.
fn below<'a>(name: &str, specifier: &'a str) -> Option<&'a str> {
    let rest = specifier.strip_prefix(name.trim_end_matches('/'))?;
    (rest.is_empty() || rest.starts_with(std::path::is_separator)).then_some(rest)
}
