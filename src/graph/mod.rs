//! The one graph: files as numbers, the links between them, and every algorithm on those. Nothing here recurses.

mod cut;
mod cycles;
mod linking;
mod order;
mod reach;

use std::sync::OnceLock;

pub use petgraph::Direction;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

pub use cycles::Cycle;
pub use linking::Wire;

use crate::model::{FileId, When};

/// Towards what a file needs.
pub const DOWN: Direction = Direction::Outgoing;
/// Towards what needs a file.
pub const UP: Direction = Direction::Incoming;

/// Why one file depends on another. A link with no reason left has been cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The strongest need that the parent's source states.
    pub traced: Option<When>,
    /// Whether a caller added the link.
    pub by_hand: bool,
    /// Its place among the parent's links when that loads.
    pub rank: u32,
}

impl Link {
    const CUT: Self = Self { traced: None, by_hand: false, rank: u32::MAX };

    /// When the parent needs the child, unless the link is cut.
    pub fn when(self) -> Option<When> {
        if self.by_hand { Some(When::Load) } else { self.traced }
    }

    /// Whether the parent needs the child before it finishes loading.
    pub fn is_load(self) -> bool {
        self.when() == Some(When::Load)
    }
}

/// Files and links, each in the order made.
///
/// Removal in petgraph renumbers things and costs the degree of both ends. So a removed file or link is
/// only marked, and marked links are swept out once they outnumber the rest.
#[derive(Default)]
pub struct Graph {
    /// A node's weight says whether the file is still present.
    inner: DiGraph<bool, Link>,
    cut_links: usize,
    /// Built on first use: a trace that is only queried never needs it.
    by_ends: OnceLock<FxHashMap<(FileId, FileId), EdgeIndex>>,
}

impl Clone for Graph {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone(), cut_links: self.cut_links, by_ends: OnceLock::new() }
    }
}

fn id_of(node: NodeIndex) -> FileId {
    node.index() as FileId
}

impl Graph {
    /// Adds files until `count` numbers have been given out.
    pub fn grow(&mut self, count: usize) {
        for _ in self.inner.node_count()..count {
            self.inner.add_node(true);
        }
    }

    /// Makes room for `count` more links.
    pub fn reserve(&mut self, count: usize) {
        self.inner.reserve_edges(count);
    }

    /// How many numbers have been given out.
    pub fn id_count(&self) -> usize {
        self.inner.node_count()
    }

    /// Roughly how many bytes the graph holds.
    pub fn footprint(&self) -> usize {
        let (nodes, edges) = self.inner.capacity();
        nodes * 12 + edges * 24 + self.by_ends.get().map_or(0, |index| index.capacity() * 16)
    }

    /// The files that are present.
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.inner.node_indices().filter(|&node| self.inner[node]).map(id_of)
    }

    /// Every link as parent, child and reason, in the order made.
    pub fn links(&self) -> impl Iterator<Item = (FileId, FileId, Link)> {
        let links = self.inner.raw_edges().iter().filter(|edge| edge.weight.when().is_some());
        links.map(|edge| (id_of(edge.source()), id_of(edge.target()), edge.weight))
    }

    /// The files linked to `file`, newest link first: pushed on a stack, they come off in the order made.
    fn newest_first(&self, file: FileId, direction: Direction) -> impl Iterator<Item = (FileId, Link)> {
        let links = self.inner.edges_directed(file.into(), direction).filter(|edge| edge.weight().when().is_some());
        links.map(move |edge| (id_of(if direction == DOWN { edge.target() } else { edge.source() }), *edge.weight()))
    }

    /// The files linked to `file`, in the order linked.
    pub fn neighbours(&self, file: FileId, direction: Direction) -> Vec<(FileId, Link)> {
        let mut neighbours: Vec<_> = self.newest_first(file, direction).collect();
        neighbours.reverse();
        neighbours
    }

    /// Every file's neighbours in one list. Those of file `n` lie between the places that items `n` and `n + 1` give.
    pub fn adjacency(&self, direction: Direction) -> Vec<u32> {
        let ends =
            || self.links().map(|(parent, child, _)| if direction == DOWN { (parent, child) } else { (child, parent) });
        let mut table = vec![0; self.id_count() + 1];
        table[0] = table.len() as u32;
        for (file, _) in ends() {
            table[file as usize + 1] += 1;
        }
        for file in 0..self.id_count() {
            table[file + 1] += table[file];
        }
        let mut next = table.clone();
        table.resize(next[self.id_count()] as usize, 0);
        for (file, other) in ends() {
            table[next[file as usize] as usize] = other;
            next[file as usize] += 1;
        }
        table
    }

    /// Whether nothing depends on `file`.
    pub fn is_source(&self, file: FileId) -> bool {
        self.newest_first(file, UP).next().is_none()
    }

    fn by_ends(&self) -> &FxHashMap<(FileId, FileId), EdgeIndex> {
        self.by_ends.get_or_init(|| {
            let mut index = FxHashMap::with_capacity_and_hasher(self.inner.capacity().1, Default::default());
            let links = self.inner.edge_references().filter(|edge| edge.weight().when().is_some());
            index.extend(links.map(|edge| ((id_of(edge.source()), id_of(edge.target())), edge.id())));
            index
        })
    }

    /// Whether `parent` depends directly on `child`.
    pub fn has_link(&self, parent: FileId, child: FileId) -> bool {
        self.by_ends().contains_key(&(parent, child))
    }

    /// Adds a link between two files that have none.
    pub fn add_link(&mut self, parent: FileId, child: FileId, link: Link) {
        let edge = self.inner.add_edge(parent.into(), child.into(), link);
        if let Some(index) = self.by_ends.get_mut() {
            index.insert((parent, child), edge);
        }
    }

    /// Links two files on a caller's word. An existing link keeps its place.
    pub fn link_by_hand(&mut self, parent: FileId, child: FileId) {
        match self.by_ends().get(&(parent, child)) {
            Some(&edge) => self.inner[edge].by_hand = true,
            None => self.add_link(parent, child, Link { by_hand: true, ..Link::CUT }),
        }
    }

    /// Takes the timing of traced links from a more exact graph of the same files.
    pub fn retime(&mut self, exact: &Self) {
        for (parent, child, link) in exact.links() {
            if let Some(&edge) = self.by_ends().get(&(parent, child))
                && self.inner[edge].traced.is_some()
            {
                self.inner[edge] = Link { by_hand: self.inner[edge].by_hand, ..link };
            }
        }
    }

    /// Removes a link, if there is one.
    pub fn unlink(&mut self, parent: FileId, child: FileId) {
        self.by_ends();
        if let Some(edge) = self.by_ends.get_mut().and_then(|index| index.remove(&(parent, child))) {
            self.inner[edge] = Link::CUT;
            self.cut_links += 1;
            if self.cut_links * 2 > self.inner.edge_count() + self.inner.node_count() / 2 {
                self.sweep();
            }
        }
    }

    /// Removes a file's links in one direction.
    pub fn unlink_all(&mut self, file: FileId, direction: Direction) {
        for (other, _) in self.neighbours(file, direction) {
            let (parent, child) = if direction == DOWN { (file, other) } else { (other, file) };
            self.unlink(parent, child);
        }
    }

    /// Removes a file and its links.
    pub fn remove_file(&mut self, file: FileId) {
        self.unlink_all(file, UP);
        self.unlink_all(file, DOWN);
        self.inner[NodeIndex::from(file)] = false;
    }

    /// Removes every file that `roots` do not need, and lists them.
    pub fn prune(&mut self, roots: &[FileId]) -> Vec<FileId> {
        let needed = self.reached(roots, DOWN, |_| true);
        let dropped: Vec<_> = self.files().filter(|&file| !needed[file as usize]).collect();
        for &file in &dropped {
            self.inner[NodeIndex::from(file)] = false;
        }
        if !dropped.is_empty() {
            self.sweep();
        }
        dropped
    }

    /// Rebuilds the links without those that are cut or whose parent is gone.
    fn sweep(&mut self) {
        let kept: Vec<_> = self.links().filter(|&(parent, ..)| self.inner[NodeIndex::from(parent)]).collect();
        self.inner.clear_edges();
        self.cut_links = 0;
        self.by_ends.take();
        for (parent, child, link) in kept {
            self.add_link(parent, child, link);
        }
    }
}
