//! Makes the graph of some modules.

use super::{Graph, Link};
use crate::model::{FileId, Modules, When};

impl Graph {
    /// Links the modules: one link for each pair of files, as strong as the strongest edge between them.
    pub fn of(modules: &Modules) -> Self {
        let mut graph = Self::default();
        graph.grow(modules.iter().len());
        graph.reserve(modules.iter().map(|module| module.edges.len()).sum());
        // For each child: the last parent to need it, and its place in `needs`.
        let mut last_needed = vec![(FileId::MAX, 0); modules.iter().len()];
        let (mut needs, mut turns) = (Vec::<(FileId, (When, u32, usize))>::new(), Vec::new());
        for (parent, module) in (0..).zip(modules.iter()) {
            for (index, edge) in module.edges.iter().enumerate() {
                let Some(child) = edge.path().and_then(|path| modules.id(path)) else { continue };
                // Code that is taken as data does not run, so what it needs in turn is not needed now.
                let is_inert =
                    edge.reference.opaque && modules.numbered(child).is_some_and(|code| !code.edges.is_empty());
                let when = if is_inert { edge.reference.when.max(When::Lazy) } else { edge.reference.when };
                let need = (when, edge.reference.rank, index);
                match last_needed[child as usize] {
                    (by, place) if by == parent => needs[place].1 = need.min(needs[place].1),
                    _ => {
                        last_needed[child as usize] = (parent, needs.len());
                        needs.push((child, need));
                    }
                }
            }
            turns.clear();
            turns.extend(needs.iter().map(|&(_, need)| need));
            turns.sort_unstable();
            for (child, need) in needs.drain(..) {
                let rank = turns.partition_point(|&turn| turn < need) as u32;
                graph.add_link(parent, child, Link { traced: Some(need.0), by_hand: false, rank });
            }
        }
        graph
    }
}
