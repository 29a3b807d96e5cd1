//! The rules of .gitignore files. Compiling them to automata, as libraries do, takes longer than listing a checkout.

use std::sync::Arc;

use crate::model::{FilePath, paths};

/// The rules of one file, and of those above it.
pub struct Ignores {
    folder: FilePath,
    rules: Vec<Rule>,
    above: Option<Arc<Ignores>>,
}

struct Rule {
    glob: String,
    /// The lengths of the plain text at its two ends, by which most names are told apart.
    ends: (usize, usize),
    is_anchored: bool,
    is_exception: bool,
    is_for_folders: bool,
}

impl Ignores {
    pub fn new(folder: &FilePath, text: &str, above: Option<Arc<Self>>) -> Arc<Self> {
        Arc::new(Self {
            folder: folder.clone(),
            rules: text.split(['\n', '\r']).filter_map(Rule::new).collect(),
            above,
        })
    }

    /// Whether the last rule that matches this very path hides it.
    pub fn hides(&self, path: &str, is_folder: bool) -> bool {
        let name = paths::file_name(path);
        let verdict =
            std::iter::successors(Some(self), |it| it.above.as_deref()).find_map(|Self { folder, rules, .. }| {
                let inside = paths::below(folder, path)?;
                let inside =
                    if cfg!(windows) { inside.replace('\\', "/").into() } else { std::borrow::Cow::from(inside) };
                let mut open = rules.iter().rev().filter(|rule| is_folder || !rule.is_for_folders);
                open.find(|rule| rule.matches(if rule.is_anchored { &inside } else { name }))
            });
        verdict.is_some_and(|rule| !rule.is_exception)
    }
}

impl Rule {
    fn new(line: &str) -> Option<Self> {
        let line = if line.ends_with("\\ ") { line } else { line.trim_end() };
        let pattern = line.strip_prefix('!').unwrap_or(line).trim_end_matches('/');
        if line.starts_with('#') || pattern.is_empty() {
            return None;
        }
        let anywhere = pattern.strip_prefix("**/").filter(|name| !name.contains('/'));
        // To git, braces are plain text.
        let glob = anywhere.unwrap_or(pattern).trim_start_matches('/').replace('{', "\\{").replace('}', "\\}");
        let is_special = |letter| matches!(letter, '*' | '?' | '[' | ']' | '\\');
        let tail = glob.rsplit(|letter| is_special(letter) || letter == '/').next().unwrap_or_default();
        Some(Self {
            ends: (glob.find(is_special).unwrap_or(glob.len()), tail.len()),
            is_anchored: anywhere.is_none() && pattern.contains('/'),
            is_exception: line.starts_with('!'),
            is_for_folders: line.ends_with('/'),
            glob,
        })
    }

    fn matches(&self, text: &str) -> bool {
        let Self { glob, ends: (head, tail), .. } = self;
        if *head == glob.len() {
            return text == glob;
        }
        text.starts_with(&glob[..*head])
            && text.ends_with(&glob[glob.len() - tail..])
            && fast_glob::glob_match(glob, text)
    }
}
