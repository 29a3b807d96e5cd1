//! Matches names against the rules' patterns, in bounded time.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use fancy_regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use super::rule::Selector;
use super::syntax::{escape, translate};
use crate::model::Error;

/// For one name. Only a pattern with look-around or a back-reference ever backtracks.
const MOST_BACKTRACKS: usize = 250_000;
/// With `$1`, every file may have a pattern of its own.
const MOST_KEPT: usize = 1000;

/// Compiles the source of a JavaScript RegExp, or says why it cannot be.
pub fn compile_pattern(source: &str) -> Result<Regex, String> {
    RegexBuilder::new(&translate(source)).backtrack_limit(MOST_BACKTRACKS).build().map_err(|error| error.to_string())
}

/// The first thing to go wrong. From then on nothing matches, so the rule ends quickly.
type Failure = Rc<OnceCell<String>>;

/// The patterns of one run.
#[derive(Default)]
pub struct Patterns {
    compiled: RefCell<FxHashMap<String, Rc<Pattern>>>,
    failure: Failure,
}

pub struct Pattern {
    source: String,
    regex: Option<Regex>,
    verdicts: RefCell<FxHashMap<Box<str>, bool>>,
    failure: Failure,
}

/// A `path` and a `pathNot`.
pub struct Paths {
    wanted: Option<Rc<Pattern>>,
    unwanted: Option<Rc<Pattern>>,
}

/// What a `path` captured: its whole match, then each group that took part.
pub type Groups = Vec<String>;

impl Patterns {
    /// `source`, with the text of `groups` in the place of `$0` to `$9`.
    pub fn get(&self, source: &str, groups: &[String]) -> Rc<Pattern> {
        let source = filled(source, groups);
        let mut compiled = self.compiled.borrow_mut();
        if compiled.len() > MOST_KEPT {
            compiled.clear();
        }
        let compile = |source: &String| {
            let refuse = |cause| self.failure.set(format!("the pattern /{source}/ is not supported: {cause}"));
            let regex = self.failure.get().is_none().then(|| compile_pattern(source).map_err(refuse).ok()).flatten();
            Rc::new(Pattern {
                source: source.clone(),
                regex,
                verdicts: RefCell::default(),
                failure: self.failure.clone(),
            })
        };
        compiled.entry(source).or_insert_with_key(compile).clone()
    }

    pub fn paths(&self, Selector { path, path_not, .. }: &Selector, groups: &[String]) -> Paths {
        let get = |source: &Option<String>| source.as_ref().map(|source| self.get(source, groups));
        Paths { wanted: get(path), unwanted: get(path_not) }
    }

    /// Fails, and blames `place`, if any pattern could not be compiled or took too long.
    pub fn check(&self, place: &str) -> Result<(), Error> {
        self.failure.get().map_or(Ok(()), |cause| Err(Error::new("bad-rules", format!("{place}: {cause}"))))
    }
}

fn filled(source: &str, groups: &[String]) -> String {
    let mut parts = source.split('$');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.chars().next().and_then(|digit| groups.get(digit.to_digit(10)? as usize)) {
            Some(group) => text.extend([&escape(group), &part[1..]]),
            None => text.extend(["$", part]),
        }
    }
    text
}

impl Pattern {
    fn run<T>(&self, name: &str, search: impl FnOnce(&Regex) -> fancy_regex::Result<T>) -> Option<T> {
        let regex = self.regex.as_ref().filter(|_| self.failure.get().is_none())?;
        let give_up = |_| self.failure.set(format!("the pattern /{}/ takes too long to match {name}", self.source));
        search(regex).map_err(give_up).ok()
    }

    pub fn matches(&self, name: &str) -> bool {
        if let Some(&verdict) = self.verdicts.borrow().get(name) {
            return verdict;
        }
        let verdict = self.run(name, |regex| regex.is_match(name)).unwrap_or(false);
        self.verdicts.borrow_mut().insert(name.into(), verdict);
        verdict
    }
}

impl Paths {
    pub fn holds(&self, name: &str) -> bool {
        self.wanted.as_ref().is_none_or(|pattern| pattern.matches(name))
            && self.unwanted.as_ref().is_none_or(|pattern| !pattern.matches(name))
    }

    /// What `path` captures, if the name is among these paths.
    pub fn capture(&self, name: &str) -> Option<Groups> {
        let capture = |regex: &Regex| {
            let found = if regex.captures_len() > 1 { regex.captures(name)? } else { None };
            Ok(found.iter().flat_map(|groups| groups.iter().flatten()).map(|group| group.as_str().into()).collect())
        };
        self.holds(name)
            .then(|| self.wanted.as_ref().and_then(|pattern| pattern.run(name, capture)).unwrap_or_default())
    }
}
