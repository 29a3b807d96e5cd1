//! The cycle that an import lies on.
//!
//! An import may lie on countless cycles. dependency-cruiser judges `via` by the first that a depth-first search comes on, and
//! reports imports with the same one just once. So that the same imports are reported, the search here takes the same turns.

use rustc_hash::FxHashSet;

use super::view::{Need, View};

/// The imports of a cycle, in order.
pub type Circle<'a> = Vec<&'a Need>;

/// The cycle that dependency-cruiser gives for `need`, which must lie on one. Its search can miss all of them.
pub fn first_found<'a>(view: &'a View, from: usize, need: &'a Need) -> Option<Circle<'a>> {
    if need.to == from {
        return Some(vec![need]);
    }
    let group = view.group(from);
    let mut visited = FxHashSet::default();
    // Each step taken, with how many imports were waiting before it.
    let mut open: Vec<(&Need, usize)> = Vec::new();
    let mut waiting = vec![need];
    while let Some(step) = waiting.pop() {
        while open.pop_if(|(_, earlier)| *earlier > waiting.len()).is_some() {}
        if !open.is_empty() {
            visited.insert(step.to);
        }
        open.push((step, waiting.len()));
        let onward = &view.nodes[step.to].needs;
        let Some(last) = onward.iter().find(|next| next.to == from) else {
            let is_new = |next: &&Need| view.group(next.to) == group && !visited.contains(&next.to);
            waiting.extend(onward.iter().rev().filter(is_new));
            continue;
        };
        // A way that passes a file twice is given up where it first came there, though its files stay visited.
        let mut passed = FxHashSet::default();
        match open.iter().rposition(|(step, _)| !passed.insert(step.to)) {
            None => return Some(open.iter().map(|&(step, _)| step).chain([last]).collect()),
            Some(twice) => {
                waiting.truncate(open[twice + 1].1);
                open.truncate(twice + 1);
            }
        }
    }
    None
}

/// A shortest cycle through `need`, which must lie on one.
pub fn shortest<'a>(view: &'a View, from: usize, need: &'a Need) -> Circle<'a> {
    let mut circle = vec![need];
    if need.to != from {
        let ways = view.search(&[need.to], |node| view.group(node) == view.group(from));
        for next in View::way(&ways, need.to, from) {
            circle.extend(view.nodes[circle[circle.len() - 1].to].needs.iter().find(|need| need.to == next));
        }
    }
    circle
}
