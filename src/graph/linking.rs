//! Makes the graph of some modules.

use super::{Graph, Link};
use crate::model::{FileId, FilePath, Module, Modules, When};

/// As much of an edge as linking needs.
#[derive(Clone, Copy)]
pub struct Wire {
    /// The number of its target.
    pub child: FileId,
    /// When that is needed.
    pub when: When,
    /// Whether it is needed only as data.
    pub opaque: bool,
    rank: u32,
}

impl Wire {
    /// The edges of a module whose targets have a number.
    pub fn all(module: &Module, mut number: impl FnMut(&FilePath) -> Option<FileId>) -> impl Iterator<Item = Self> {
        module.edges.iter().filter_map(move |edge| {
            let reference = &edge.reference;
            Some(Self {
                child: number(edge.path()?)?,
                when: reference.when,
                opaque: reference.opaque,
                rank: reference.rank,
            })
        })
    }

    /// The same edge, where its target has another number.
    pub fn to(self, child: FileId) -> Self {
        Self { child, ..self }
    }
}

impl Graph {
    /// Links the modules: one link for each pair of files, as strong as the strongest edge between them.
    pub fn of(modules: &Modules) -> Self {
        Self::wired(modules, modules.iter().map(|module| Wire::all(module, |path| modules.id(path))))
    }

    /// The same, given the wires of each module in turn.
    pub fn wired(modules: &Modules, wires: impl Iterator<Item = impl Iterator<Item = Wire>>) -> Self {
        let mut graph = Self::default();
        graph.grow(modules.iter().len());
        graph.reserve(modules.iter().map(|module| module.edges.len()).sum());
        // For each child: the last parent to need it, and its place in `needs`.
        let mut last_needed = vec![(FileId::MAX, 0); modules.iter().len()];
        let (mut needs, mut turns) = (Vec::<(FileId, (When, u32, u32))>::new(), Vec::new());
        for (parent, wires) in (0..).zip(wires) {
            for (index, Wire { child, when, opaque, rank }) in (0..).zip(wires) {
                // Code that is taken as data does not run, so what it needs in turn is not needed now.
                let is_inert = opaque && modules.numbered(child).is_some_and(|code| !code.edges.is_empty());
                let need = (if is_inert { when.max(When::Lazy) } else { when }, rank, index);
                match last_needed[child as usize] {
                    (by, place) if by == parent => needs[place].1 = need.min(needs[place].1),
                    _ => {
                        last_needed[child as usize] = (parent, needs.len());
                        needs.push((child, need));
                    }
                }
            }
            turns.clear();
            if !needs.is_sorted_by_key(|&(_, need)| need) {
                turns.extend(needs.iter().map(|&(_, need)| need));
                turns.sort_unstable();
            }
            for (place, (child, need)) in needs.drain(..).enumerate() {
                let rank = if turns.is_empty() { place } else { turns.partition_point(|&turn| turn < need) };
                graph.add_link(parent, child, Link { traced: Some(need.0), by_hand: false, rank: rank as u32 });
            }
        }
        graph
    }
}
