//! Rules about single imports.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::circles::{self, Circle};
use super::collation;
use super::pattern::{Groups, Paths, Patterns};
use super::rule::{Rule, Selector, To};
use super::types::Types;
use super::view::{Need, View, Violation};
use crate::model::paths;

/// Finding a cycle for each import of a larger group would take seconds, so there each import is reported, without one.
const LARGEST_SEARCHED: usize = 1500;

/// A rule, as it applies to the imports of one file.
struct Test<'a> {
    view: &'a View,
    patterns: &'a Patterns,
    from: usize,
    to: &'a To,
    groups: Groups,
    targets: Paths,
}

/// The imports that match `rule`.
pub fn forbidden(view: &View, rule: &Rule, patterns: &Patterns) -> Vec<Violation> {
    let sources = patterns.paths(&rule.from, &[]);
    let mut found = Vec::new();
    for test in view.ids().filter_map(|from| Test::of(view, from, rule, &sources, patterns)) {
        found.extend(distinct(view, test.from, |need| test.matches(need)).map(|need| (test.from, need)));
    }
    if rule.to.circular == Some(true) && !rule.is_about_folders() {
        return blame_cycles(view, rule, found);
    }
    found.into_iter().map(|(from, need)| view.blame_import(from, need)).collect()
}

/// The imports that match none of `rules`.
pub fn not_allowed(view: &View, rules: &[&Rule], patterns: &Patterns) -> Vec<Violation> {
    let sources: Vec<_> = rules.iter().map(|rule| patterns.paths(&rule.from, &[])).collect();
    let mut found = Vec::new();
    for from in view.ids() {
        let tests =
            rules.iter().zip(&sources).filter_map(|(rule, sources)| Test::of(view, from, rule, sources, patterns));
        let tests: Vec<_> = tests.collect();
        let refused = distinct(view, from, |need| !tests.iter().any(|test| test.matches(need)));
        found.extend(refused.map(|need| view.blame_import(from, need)));
    }
    found
}

/// The imports of a file that are at fault: of several with one target, the first in its text.
fn distinct(view: &View, from: usize, is_at_fault: impl Fn(&Need) -> bool) -> impl Iterator<Item = &Need> {
    let mut needs: Vec<_> = view.nodes[from].needs.iter().filter(|need| is_at_fault(need)).collect();
    needs.sort_by_key(|need| (need.to, need.position.map(|position| (position.line, position.column))));
    needs.dedup_by_key(|need| need.to);
    needs.into_iter()
}

/// One import stands for each cycle. The others are kept as its repeats, for a baseline to know them by.
fn blame_cycles(view: &View, rule: &Rule, mut found: Vec<(usize, &Need)>) -> Vec<Violation> {
    found.sort_by_cached_key(|&(from, need)| [view.name(from), view.name(need.to)].map(collation::key));
    let (mut first_on_cycle, mut first_in_group) = (FxHashMap::default(), FxHashMap::default());
    let mut violations: Vec<_> = found.iter().map(|&(from, need)| view.blame_import(from, need)).collect();
    let mut missed = Vec::new();
    for (at, &(from, need)) in found.iter().enumerate() {
        let Some(group) = view.group(from).filter(|group| group.size <= LARGEST_SEARCHED) else { continue };
        let Some(circle) = circles::first_found(view, from, need) else {
            missed.push((at, group));
            continue;
        };
        let mut members: Vec<_> = circle.iter().map(|step| step.to as u32).collect();
        members.sort_unstable();
        first_in_group.entry(group).or_insert(at);
        violations[at].repeats = Some(*first_on_cycle.entry(members).or_insert(at)).filter(|&first| first != at);
        if rule.to.via.is_some() || rule.to.via_only.is_some() {
            violations[at].chain = view.names(circle.iter().map(|step| step.to));
        }
    }
    for (at, group) in missed {
        violations[at].repeats = Some(*first_in_group.entry(group).or_insert(at)).filter(|&first| first != at);
    }
    for (violation, &(from, need)) in violations.iter_mut().zip(&found) {
        let is_searched = view.group(from).is_some_and(|group| group.size <= LARGEST_SEARCHED);
        if is_searched && violation.repeats.is_none() && violation.chain.is_empty() {
            violation.chain = view.names(circles::shortest(view, from, need).iter().map(|step| step.to));
        }
    }
    violations
}

/// Whether a fact is as a condition wants it, if there is such a condition.
fn is(wanted: Option<bool>, fact: impl FnOnce() -> bool) -> bool {
    wanted.is_none_or(|wanted| wanted == fact())
}

impl<'a> Test<'a> {
    fn of(view: &'a View, from: usize, rule: &'a Rule, sources: &Paths, patterns: &'a Patterns) -> Option<Self> {
        if view.nodes[from].needs.is_empty() {
            return None;
        }
        let groups = sources.capture(view.name(from))?;
        Some(Self { view, patterns, from, to: &rule.to, targets: patterns.paths(&rule.to.target, &groups), groups })
    }

    fn matches(&self, need: &Need) -> bool {
        let (Self { view, from, to, .. }, types) = (self, need.types);
        let is_circular = LazyCell::new(|| view.group(*from).is_some_and(|group| view.group(need.to) == Some(group)));
        let is_licensed =
            |source: &String| need.license.as_ref().map(|name| self.patterns.get(source, &[]).matches(name));
        let instability = |node: usize| view.nodes[node].instability.unwrap_or(0.0);
        to.target.dependency_types.is_none_or(|wanted| types.meets(wanted))
            && to.target.dependency_types_not.is_none_or(|unwanted| !types.meets(unwanted))
            && is(to.target.dynamic, || need.is_dynamic)
            && is(to.could_not_resolve, || types.meets(Types::UNKNOWN))
            && is(to.more_than_one_dependency_type, || types.has_several_origins())
            && is(to.more_unstable, || instability(*from) < instability(need.to))
            && is(to.circular, || *is_circular)
            && to.pre_compilation_only.is_none_or(|wanted| need.is_erased == Some(wanted))
            && to.ancestor.is_none_or(|wanted| self.leads_up(need) == Some(wanted))
            && to.license.as_ref().is_none_or(|source| is_licensed(source) == Some(true))
            && to.license_not.as_ref().is_none_or(|source| is_licensed(source) == Some(false))
            && self.targets.holds(view.name(need.to))
            && (to.via.is_none() && to.via_only.is_none() || !*is_circular || self.goes_the_way(need))
    }

    /// Whether the target lies in a folder above the file's own; unknown unless it is a file.
    fn leads_up(&self, need: &Need) -> Option<bool> {
        let folder = |node: usize| self.view.nodes[node].path.as_deref().map(paths::parent);
        Some(paths::below(folder(need.to)?, folder(self.from)?).is_some_and(|rest| !rest.is_empty()))
    }

    /// Whether the import's cycle is as `via` and `viaOnly` want it.
    fn goes_the_way(&self, need: &Need) -> bool {
        let circle = circles::first_found(self.view, self.from, need)
            .unwrap_or_else(|| circles::shortest(self.view, self.from, need));
        self.to.via.as_ref().is_none_or(|via| self.shares(&circle, via).all(|count| count > 0))
            && self.to.via_only.as_ref().is_none_or(|via| self.shares(&circle, via).all(|count| count == circle.len()))
    }

    /// For each condition of `via`, how many steps of the cycle meet it.
    fn shares(&self, circle: &Circle, via: &Selector) -> impl Iterator<Item = usize> + use<> {
        let by_path = |source: &Option<String>, wanted| {
            let pattern = self.patterns.get(source.as_ref()?, &self.groups);
            Some(circle.iter().filter(|step| pattern.matches(self.view.name(step.to)) == wanted).count())
        };
        let by_types = |types: Option<Types>, wanted| {
            types.map(|types| circle.iter().filter(|step| step.types.meets(types) == wanted).count())
        };
        [
            by_path(&via.path, true),
            by_path(&via.path_not, false),
            by_types(via.dependency_types, true),
            by_types(via.dependency_types_not, false),
        ]
        .into_iter()
        .flatten()
    }
}
