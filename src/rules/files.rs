//! Rules about whole files: orphans, what they reach, how many need them, and what they must import.

use indexmap::IndexMap;

use super::pattern::{Paths, Patterns};
use super::rule::{Rule, Selector};
use super::view::{View, Violation, Ways};

/// The files that match `rule`.
pub fn forbidden(view: &View, rule: &Rule, patterns: &Patterns) -> Vec<Violation> {
    let Some(reachable) = rule.to.reachable else {
        let blame = |(node, dependants)| Violation { dependants, ..view.blame(node) };
        return standing_so(view, rule, patterns).into_iter().map(blame).collect();
    };
    let mut found = Vec::new();
    if reachable {
        each_reach(view, rule, patterns, |from, goals, ways| {
            for &goal in goals {
                let way = View::way(ways, from, goal);
                found.push(Violation { chain: view.names(way.iter().copied()), ..view.blame_way(from, way[0], goal) });
            }
        });
    } else {
        let reached = reachedness(view, rule, patterns);
        found.extend(view.ids().filter(|&node| reached[node] == Some(false)).map(|node| view.blame(node)));
    }
    found
}

/// The files that match none of `rules`.
pub fn not_allowed(view: &View, rules: &[&Rule], patterns: &Patterns) -> Vec<Violation> {
    let mut allowed = vec![false; view.nodes.len()];
    for rule in rules {
        if rule.to.reachable.is_none() {
            standing_so(view, rule, patterns).into_iter().for_each(|(node, _)| allowed[node] = true);
            continue;
        }
        each_reach(view, rule, patterns, |from, goals, _| allowed[from] |= !goals.is_empty());
        for (node, reached) in reachedness(view, rule, patterns).into_iter().enumerate() {
            allowed[node] |= reached == rule.to.reachable;
        }
    }
    view.ids().filter(|&node| !allowed[node]).map(|node| view.blame(node)).collect()
}

/// The files that do not import, or reach, what `rule` requires of them.
pub fn lacking(view: &View, rule: &Rule, patterns: &Patterns) -> Vec<Violation> {
    let mut found = Vec::new();
    for (sources, targets) in sources_by_target(view, rule, patterns) {
        let is_target = |node| targets.holds(view.name(node));
        let leads = (rule.to.reachable == Some(true)).then(|| leading_to(view, &targets));
        let has_it = |node: usize| match &leads {
            Some(leads) => leads[node],
            None => is_target(node) || view.nodes[node].needs.iter().any(|need| is_target(need.to)),
        };
        found.extend(sources.into_iter().filter(|&node| !has_it(node)).map(|node| view.blame(node)));
    }
    found
}

/// The files that match a rule on orphans, or on the number of dependants; with that number, for the latter.
fn standing_so(view: &View, rule: &Rule, patterns: &Patterns) -> Vec<(usize, Option<usize>)> {
    let sources = patterns.paths(&rule.from, &[]);
    let Some(module) = &rule.module else {
        let is_as_wanted = |&id: &usize| {
            let node = &view.nodes[id];
            let is_orphan = node.needs.is_empty() && node.dependants.is_empty() && !node.is_mentioned;
            rule.from.orphan == Some(is_orphan) && sources.holds(&node.name)
        };
        return view.ids().filter(is_as_wanted).map(|node| (node, None)).collect();
    };
    let Selector { number_of_dependents_less_than: under, number_of_dependents_more_than: over, .. } = *module;
    let subjects = patterns.paths(module, &[]);
    let counted = view.ids().filter(|&node| subjects.holds(view.name(node))).filter_map(|node| {
        let count = view.nodes[node].dependants.iter().filter(|&&other| sources.holds(view.name(other))).count();
        let is_within = under.is_none_or(|under| count < under) && over.is_none_or(|over| count > over);
        is_within.then_some((node, Some(count)))
    });
    counted.collect()
}

/// The files that a rule starts from, gathered by what `$1` and its kin make of the rule's `to`.
fn sources_by_target(view: &View, rule: &Rule, patterns: &Patterns) -> impl Iterator<Item = (Vec<usize>, Paths)> {
    let sources = patterns.paths(rule.module.as_ref().unwrap_or(&rule.from), &[]);
    let Selector { path, path_not, .. } = &rule.to.target;
    let is_used = |group: usize| path.iter().chain(path_not).any(|source| source.contains(&format!("${group}")));
    let mut by_groups = IndexMap::<_, Vec<_>>::new();
    for node in view.ids() {
        if let Some(mut groups) = sources.capture(view.name(node)) {
            groups.iter_mut().enumerate().filter(|&(at, _)| !is_used(at)).for_each(|(_, text)| text.clear());
            by_groups.entry(groups).or_default().push(node);
        }
    }
    by_groups.into_iter().map(|(groups, nodes)| (nodes, patterns.paths(&rule.to.target, &groups)))
}

/// For each node, whether it is among `targets` or leads to one.
fn leading_to(view: &View, targets: &Paths) -> Vec<bool> {
    let mut leads: Vec<_> = view.ids().map(|node| targets.holds(view.name(node))).collect();
    let mut waiting: Vec<_> = view.ids().filter(|&node| leads[node]).collect();
    while let Some(node) = waiting.pop() {
        waiting
            .extend(view.nodes[node].dependants.iter().filter(|&&other| !std::mem::replace(&mut leads[other], true)));
    }
    leads
}

/// Tells of each file that the rule starts from, the targets that it reaches, and the ways there.
fn each_reach(view: &View, rule: &Rule, patterns: &Patterns, mut tell: impl FnMut(usize, &[usize], &Ways)) {
    for (sources, targets) in sources_by_target(view, rule, patterns) {
        let leads = leading_to(view, &targets);
        for from in sources {
            let ways = view.search(&[from], |node| leads[node]);
            let is_goal = |&node: &usize| node != from && targets.holds(view.name(node));
            let mut goals: Vec<_> = ways.keys().copied().filter(is_goal).collect();
            goals.sort_unstable();
            tell(from, &goals, &ways);
        }
    }
}

/// For each node that is a target of the rule, whether any file that the rule starts from reaches it.
fn reachedness(view: &View, rule: &Rule, patterns: &Patterns) -> Vec<Option<bool>> {
    let mut reached = vec![None; view.nodes.len()];
    for (sources, targets) in sources_by_target(view, rule, patterns) {
        let ways = view.search(&sources, |_| true);
        for node in view.ids().filter(|&node| sources != [node] && targets.holds(view.name(node))) {
            *reached[node].get_or_insert(false) |= ways.contains_key(&node);
        }
    }
    reached
}
