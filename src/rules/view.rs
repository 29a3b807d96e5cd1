//! The graph that rules speak of. Built-ins, packages that are not followed and names that lead nowhere are in it too.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::types::Types;
use crate::graph::Graph;
use crate::model::{FileId, FilePath, Position};

/// A file, a folder, or a name that is neither.
#[derive(Default)]
pub struct Node {
    /// What patterns are matched against: for a file, its path from the base.
    pub name: String,
    pub path: Option<FilePath>,
    pub needs: Vec<Need>,
    /// The nodes that need it, each once.
    pub dependants: Vec<usize>,
    /// Whether something that is no import leads to it, such as a page or a worker's URL.
    pub is_mentioned: bool,
    /// Its share of outgoing links among all of its links; none if it is not followed.
    pub instability: Option<f64>,
}

/// An import.
#[derive(Default)]
pub struct Need {
    pub to: usize,
    pub specifier: CompactString,
    pub position: Option<Position>,
    pub types: Types,
    pub is_dynamic: bool,
    /// Whether the compiler drops it; known only if the options ask.
    pub is_erased: Option<bool>,
    pub license: Option<Rc<str>>,
}

/// Nodes that all lead to one another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Group {
    first: FileId,
    pub size: usize,
}

pub struct View {
    pub nodes: Vec<Node>,
    groups: OnceCell<Vec<Option<Group>>>,
}

/// A file, or an import, that breaks a rule.
#[derive(Default, Serialize)]
pub struct Violation {
    /// The file's path, or else its name.
    pub(super) path: String,
    #[serde(flatten)]
    pub(super) position: Option<Position>,
    /// What it leads to, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) to: Option<String>,
    /// The names on the way round a cycle, or to what must not be reached.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) chain: Vec<String>,
    /// The place in its list of the violation that already tells of the same cycle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) repeats: Option<usize>,
    /// How many files need it, where that is the fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) dependants: Option<usize>,
}

/// For each node that a search has reached, the one before it.
pub type Ways = FxHashMap<usize, usize>;

/// The share of `outgoing` among all links.
pub fn instability(outgoing: usize, incoming: usize) -> f64 {
    outgoing as f64 / (outgoing + incoming).max(1) as f64
}

impl View {
    /// Takes nodes whose `dependants` are still to be filled in.
    pub fn new(mut nodes: Vec<Node>) -> Self {
        for from in 0..nodes.len() {
            for at in 0..nodes[from].needs.len() {
                let to = nodes[from].needs[at].to;
                if nodes[to].dependants.last() != Some(&from) {
                    nodes[to].dependants.push(from);
                }
            }
        }
        Self { nodes, groups: OnceCell::new() }
    }

    pub fn name(&self, node: usize) -> &str {
        &self.nodes[node].name
    }

    pub fn ids(&self) -> std::ops::Range<usize> {
        0..self.nodes.len()
    }

    /// The group of a node that lies on a cycle.
    pub fn group(&self, node: usize) -> Option<Group> {
        self.groups.get_or_init(|| {
            let (mut graph, mut groups) = (Graph::default(), vec![None; self.nodes.len()]);
            graph.grow(self.nodes.len());
            for (from, node) in (0..).zip(&self.nodes) {
                node.needs.iter().for_each(|need| graph.link_by_hand(from, need.to as FileId));
            }
            for cycle in graph.cycles(|_| true) {
                let group = Group { first: cycle.files[0], size: cycle.files.len() };
                cycle.files.iter().for_each(|&file| groups[file as usize] = Some(group));
            }
            groups
        })[node]
    }

    /// All that lies at least one step beyond `starts`, by shortest ways through the nodes that `enter` accepts.
    pub fn search(&self, starts: &[usize], enter: impl Fn(usize) -> bool) -> Ways {
        let mut ways = Ways::default();
        let mut queue: VecDeque<_> = starts.iter().copied().collect();
        while let Some(from) = queue.pop_front() {
            for &Need { to, .. } in &self.nodes[from].needs {
                if !ways.contains_key(&to) && enter(to) {
                    ways.insert(to, from);
                    queue.push_back(to);
                }
            }
        }
        ways
    }

    /// The nodes after `start` on the way to `goal`, which a search from `start` has reached.
    pub fn way(ways: &Ways, start: usize, goal: usize) -> Vec<usize> {
        let before = |node: &usize| ways.get(node).copied().filter(|&before| before != start);
        let mut way: Vec<_> = std::iter::successors(Some(goal), before).collect();
        way.reverse();
        way
    }

    pub fn names(&self, nodes: impl IntoIterator<Item = usize>) -> Vec<String> {
        nodes.into_iter().map(|node| self.name(node).into()).collect()
    }

    /// A violation by a whole file.
    pub fn blame(&self, node: usize) -> Violation {
        Violation { path: self.spell(node), ..Violation::default() }
    }

    /// A violation by the way from one node to another, at the first import of `next`.
    pub fn blame_way(&self, from: usize, next: usize, to: usize) -> Violation {
        let positions = self.nodes[from].needs.iter().filter(|need| need.to == next).filter_map(|need| need.position);
        let position = positions.min_by_key(|position| (position.line, position.column));
        Violation { position, to: Some(self.spell(to)), ..self.blame(from) }
    }

    /// A violation by one import.
    pub fn blame_import(&self, from: usize, need: &Need) -> Violation {
        Violation { position: need.position, to: Some(self.spell(need.to)), ..self.blame(from) }
    }

    fn spell(&self, node: usize) -> String {
        self.nodes[node].path.as_deref().unwrap_or(self.name(node)).into()
    }
}
