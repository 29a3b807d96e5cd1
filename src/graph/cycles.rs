//! Finding cycles, and removing them as mako-tree does.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::EdgeReference;
use petgraph::visit::EdgeFiltered;
use serde::Serialize;

use super::order::{DepthFirst, Step};
use super::{DOWN, FileId, Graph, Link, id_of};

/// Files that all lead to one another.
#[derive(Serialize)]
pub struct Cycle {
    /// The files, in ascending order.
    pub files: Vec<FileId>,
    /// A shortest chain from the first file back to itself, with that file at both ends.
    pub example: Vec<FileId>,
}

impl Graph {
    /// The strongly connected groups over the links that `follow` accepts, by their first file.
    pub fn cycles(&self, follow: impl Fn(Link) -> bool) -> Vec<Cycle> {
        let accepted = |edge: EdgeReference<Link>| edge.weight().when().is_some() && follow(*edge.weight());
        // petgraph's Tarjan recurses; its Kosaraju does not.
        let groups = kosaraju_scc(&EdgeFiltered::from_fn(&self.inner, accepted));
        let mut cycles: Vec<_> = groups
            .into_iter()
            .filter_map(|group| {
                let mut files: Vec<_> = group.into_iter().map(id_of).collect();
                files.sort_unstable();
                let inside = |file, link| follow(link) && files.binary_search(&file).is_ok();
                let onward = self.neighbours(files[0], DOWN).into_iter().filter(|&(file, link)| inside(file, link));
                let onward: Vec<_> = onward.map(|(file, _)| file).collect();
                let example = [vec![files[0]], self.shortest_chain(&onward, files[0], inside)].concat();
                (example.len() > 1).then_some(Cycle { files, example })
            })
            .collect();
        cycles.sort_unstable_by_key(|cycle| cycle.files[0]);
        cycles
    }

    /// Cuts each load link that closes a cycle when walking from `entries`, then from the sources, then from the rest.
    pub fn remove_cycles(&mut self, entries: &[FileId]) {
        let mut search = DepthFirst::new(self);
        let mut closing = Vec::new();
        let mut roots = entries.to_vec();
        // A cycle behind a lazy link must be entered where that link enters it, or a cut could strand a file.
        if self.links().any(|(.., link)| !link.is_load()) {
            roots.extend(self.breadth_first(entries));
        }
        roots.extend(self.files().filter(|&file| self.is_source(file)).chain(self.files()));
        for root in roots {
            search.walk(
                self,
                root,
                |_, _, link| link.is_load(),
                |step| {
                    if let Step::Back(parent, child) = step {
                        closing.push((parent, child));
                    }
                },
            );
        }
        for (parent, child) in closing {
            self.unlink(parent, child);
        }
    }

    fn breadth_first(&self, roots: &[FileId]) -> Vec<FileId> {
        let mut order: indexmap::IndexSet<_, rustc_hash::FxBuildHasher> = roots.iter().copied().collect();
        let mut taken = 0;
        while let Some(&file) = order.get_index(taken) {
            taken += 1;
            order.extend(self.neighbours(file, DOWN).into_iter().map(|(child, _)| child));
        }
        order.into_iter().collect()
    }
}
