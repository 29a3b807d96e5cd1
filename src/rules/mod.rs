//! Judges a trace by rules in dependency-cruiser's form.
//!
//! The rules speak of that tool's graph, so a [`view`] of the trace is made first, with its names and kinds of dependency.

mod circles;
mod collation;
mod files;
mod folders;
mod gather;
mod imports;
mod origins;
mod pattern;
mod rule;
mod syntax;
mod types;
mod view;

pub use pattern::compile_pattern;
pub use rule::RuleSet;
pub use view::Violation;

use self::pattern::Patterns;
use self::rule::Rule;
use self::view::View;
use crate::model::{Error, FileId};
use crate::walk::Snapshot;

/// What breaks each rule, among `starts` and all that they lead to: a list for each of `forbidden`, then for each of
/// `required`, then one for `allowed`.
pub fn judge(snapshot: &Snapshot, starts: &[FileId], rules: &RuleSet) -> Result<Vec<Vec<Violation>>, Error> {
    let patterns = Patterns::default();
    let view = gather::view(snapshot, starts, rules, &patterns);
    patterns.check("options")?;
    let folders = rules.forbidden.iter().any(Rule::is_about_folders).then(|| folders::view(&view));

    let mut lists = Vec::new();
    for rule in &rules.forbidden {
        lists.push(match &folders {
            _ if rule.is_about_files() => files::forbidden(&view, rule, &patterns),
            Some(folders) if rule.is_about_folders() => imports::forbidden(folders, rule, &patterns),
            _ => imports::forbidden(&view, rule, &patterns),
        });
        patterns.check(&rule.label)?;
    }
    for rule in &rules.required {
        lists.push(files::lacking(&view, rule, &patterns));
        patterns.check(&rule.label)?;
    }
    lists.push(not_allowed(&view, &rules.allowed, &patterns));
    patterns.check("allowed")?;
    Ok(lists)
}

/// Rules about imports and rules about files each forbid all that none of their own sort allows.
fn not_allowed(view: &View, rules: &[Rule], patterns: &Patterns) -> Vec<Violation> {
    let (of_files, of_imports): (Vec<_>, Vec<_>) = rules.iter().partition(|rule| rule.is_about_files());
    let mut found = Vec::new();
    if !of_imports.is_empty() {
        found.extend(imports::not_allowed(view, &of_imports, patterns));
    }
    if !of_files.is_empty() {
        found.extend(files::not_allowed(view, &of_files, patterns));
    }
    found
}
