//! The `resolve.alias` option, with webpack's meaning.

use std::path::Path;

use indexmap::IndexMap;

use crate::model::paths;

/// Each alias and its targets. The first that matches decides.
pub(super) struct Aliases(Vec<(String, Vec<String>)>);

impl Aliases {
    pub fn new(given: &IndexMap<String, Vec<String>>, cwd: &Path) -> Self {
        let anchored =
            |target: &String| if paths::is_relative(target) { paths::join(cwd, target) } else { target.clone() };
        Self(given.iter().map(|(name, targets)| (name.clone(), targets.iter().map(anchored).collect())).collect())
    }

    /// What to resolve in place of `specifier`, best first. An empty list means that it is to be ignored.
    pub fn replace(&self, specifier: &str) -> Option<Vec<String>> {
        self.0.iter().find_map(|(name, targets)| {
            if let Some(middle) = wildcard_match(name, specifier) {
                return Some(targets.iter().map(|target| target.replacen('*', middle, 1)).collect());
            }
            let rest = match name.strip_suffix('$').filter(|exact| !exact.is_empty()) {
                Some(exact) => (exact == specifier).then_some("")?,
                None => below(name, specifier)?,
            };
            // `vue: 'vue/dist/vue.js'` must not apply to its own result.
            let is_result = targets.iter().any(|target| below(target, specifier).is_some());
            (!is_result).then(|| targets.iter().map(|target| format!("{target}{rest}")).collect())
        })
    }
}

/// What the `*` in `pattern` stands for in `text`.
pub(super) fn wildcard_match<'a>(pattern: &str, text: &'a str) -> Option<&'a str> {
    let (prefix, suffix) = pattern.split_once('*')?;
    text.strip_prefix(prefix)?.strip_suffix(suffix)
}

/// The rest of `specifier`, if its first segments are `name`.
fn below<'a>(name: &str, specifier: &'a str) -> Option<&'a str> {
    let rest = specifier.strip_prefix(name.trim_end_matches('/'))?;
    (rest.is_empty() || rest.starts_with(std::path::is_separator)).then_some(rest)
}
