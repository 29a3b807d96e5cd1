//! The graph, as lib/tree/store.js drives it.

use napi::Env;
use napi::bindgen_prelude::ClassInstance;
use napi_derive::napi;
use rustc_hash::FxHashMap;

use super::held::{Footprint, Held};
use super::ids::Ids;
use super::{Result, guarded, to_json};
use crate::graph::{self, DOWN, Direction, Link, UP};
use crate::model::{Error, FileId, When};

/// Each timing, at the number that stands for it in JS. The next number means that no source states the link.
const WHENS: [When; 3] = [When::Load, When::Lazy, When::Type];

/// What it takes to remove an import of which nothing easier is known.
const COMMON_EFFORT: u8 = 4;

/// Files as numbers, and their links.
#[napi]
pub struct Graph {
    held: Held<graph::Graph>,
}

impl Footprint for graph::Graph {
    fn footprint(&self) -> usize {
        self.footprint()
    }
}

fn direction(down: bool) -> Direction {
    if down { DOWN } else { UP }
}

fn timed(whens: u32) -> impl Fn(Link) -> bool {
    move |link| link.when().is_some_and(|when| whens & (1 << when as u32) != 0)
}

/// An empty graph.
#[napi]
pub fn create_graph(env: &Env) -> Result<ClassInstance<'_, Graph>> {
    guarded(|| Graph::instance(env, graph::Graph::default()))
}

impl Graph {
    pub(super) fn instance(env: &Env, graph: graph::Graph) -> std::result::Result<ClassInstance<'_, Self>, Error> {
        Held::instance(env, graph, |held| Self { held })
    }

    pub(super) fn with<T>(&self, work: impl FnOnce(&mut graph::Graph) -> T) -> Result<T> {
        guarded(|| Ok(work(&mut self.held.get())))
    }
}

#[napi]
impl Graph {
    /// An independent copy.
    #[napi]
    pub fn copy<'env>(&self, env: &'env Env) -> Result<ClassInstance<'env, Graph>> {
        let copy = self.with(|graph| graph.clone())?;
        guarded(|| Self::instance(env, copy))
    }

    /// Adds files up to `count`, then links each pair of parent and child by hand.
    #[napi]
    pub fn extend(&self, count: u32, pairs: &[u32]) -> Result<()> {
        self.with(|graph| {
            graph.grow(count as usize);
            graph.reserve(pairs.len() / 2);
            for &[parent, child] in pairs.as_chunks().0 {
                graph.link_by_hand(parent, child);
            }
        })
    }

    /// Five numbers for each link, in the order made: parent, child, traced timing, whether by hand, and rank.
    #[napi]
    pub fn links(&self) -> Result<Ids> {
        let row = |(parent, child, link): (FileId, FileId, Link)| {
            [parent, child, link.traced.map_or(WHENS.len() as u32, |when| when as u32), link.by_hand.into(), link.rank]
        };
        self.with(|graph| graph.links().flat_map(row).collect())
    }

    /// Adds what `links` gave.
    #[napi]
    pub fn restore(&self, rows: &[u32]) -> Result<()> {
        self.with(|graph| {
            for &[parent, child, when, by_hand, rank] in rows.as_chunks().0 {
                let traced = WHENS.get(when as usize).copied();
                if !graph.has_link(parent, child) {
                    graph.add_link(parent, child, Link { traced, by_hand: by_hand > 0 || traced.is_none(), rank });
                }
            }
        })
    }

    /// Whether `parent` depends directly on `child`.
    #[napi]
    pub fn has_link(&self, parent: u32, child: u32) -> Result<bool> {
        self.with(|graph| graph.has_link(parent, child))
    }

    /// Removes a link, if there is one.
    #[napi]
    pub fn unlink(&self, parent: u32, child: u32) -> Result<()> {
        self.with(|graph| graph.unlink(parent, child))
    }

    /// Removes a file's links in one direction.
    #[napi]
    pub fn unlink_all(&self, file: u32, down: bool) -> Result<()> {
        self.with(|graph| graph.unlink_all(file, direction(down)))
    }

    /// Removes a file and its links.
    #[napi]
    pub fn remove_file(&self, file: u32) -> Result<()> {
        self.with(|graph| graph.remove_file(file))
    }

    /// The files linked to `file`.
    #[napi]
    pub fn neighbours(&self, file: u32, down: bool) -> Result<Ids> {
        self.with(|graph| graph.neighbours(file, direction(down)).into_iter().map(|(other, _)| other).collect())
    }

    /// The files that a caller made `file` depend on.
    #[napi]
    pub fn linked_by_hand(&self, file: u32) -> Result<Ids> {
        let by_hand = |(child, link): (FileId, Link)| link.by_hand.then_some(child);
        self.with(|graph| graph.neighbours(file, DOWN).into_iter().filter_map(by_hand).collect())
    }

    /// Every file's neighbours: those of file `n` lie between the places that numbers `n` and `n + 1` give.
    #[napi]
    pub fn adjacency(&self, down: bool) -> Result<Ids> {
        self.with(|graph| Ids(graph.adjacency(direction(down))))
    }

    /// All that lies beyond `file`.
    #[napi]
    pub fn descendants(&self, file: u32, down: bool) -> Result<Ids> {
        self.with(|graph| Ids(graph.descendants(file, direction(down))))
    }

    /// `files` and all that depend on them.
    #[napi]
    pub fn affected(&self, files: &[u32]) -> Result<Ids> {
        self.with(|graph| {
            let reached = graph.reached(files, UP, |_| true);
            graph.files().filter(|&file| reached[file as usize]).collect()
        })
    }

    /// Whether nothing depends on `file`.
    #[napi]
    pub fn is_source(&self, file: u32) -> Result<bool> {
        self.with(|graph| graph.is_source(file))
    }

    /// The files that nothing depends on.
    #[napi]
    pub fn sources(&self) -> Result<Ids> {
        self.with(|graph| graph.files().filter(|&file| graph.is_source(file)).collect())
    }

    /// Dependencies first; short of some files if there is a cycle.
    #[napi]
    pub fn topological(&self) -> Result<Ids> {
        self.with(|graph| Ids(graph.topological()))
    }

    /// The order in which `entries` load their files.
    #[napi]
    pub fn load_order(&self, entries: &[u32], dictated: &[u32], lazy: bool) -> Result<Ids> {
        self.with(|graph| Ids(graph.load_order(entries, dictated, lazy)))
    }

    /// The cycles over links of the timings whose bits are set in `whens`, as JSON.
    #[napi]
    pub fn cycles(&self, whens: u32) -> Result<String> {
        guarded(|| to_json(&self.held.get().cycles(timed(whens))))
    }

    /// Pairs of parent and child that end the cycles among `files`. `efforts` holds a parent, a child and what it takes to
    /// remove, for each link that is easier than most.
    #[napi]
    pub fn cut(&self, files: &[u32], whens: u32, efforts: &[u32]) -> Result<Ids> {
        let efforts: FxHashMap<_, _> =
            efforts.as_chunks().0.iter().map(|&[parent, child, effort]| ((parent, child), effort as u8)).collect();
        let effort = |parent, child| efforts.get(&(parent, child)).copied().unwrap_or(COMMON_EFFORT);
        self.with(|graph| graph.cut(files, timed(whens), effort).into_iter().flat_map(<[_; 2]>::from).collect())
    }

    /// A shortest chain from one of `roots` to `goal`; empty if there is none.
    #[napi]
    pub fn shortest_chain(&self, roots: &[u32], goal: u32) -> Result<Ids> {
        self.with(|graph| Ids(graph.shortest_chain(roots, goal, |_, _| true)))
    }

    /// Removes and lists the files that `roots` do not need.
    #[napi]
    pub fn prune(&self, roots: &[u32]) -> Result<Ids> {
        self.with(|graph| Ids(graph.prune(roots)))
    }

    /// Cuts the links that close a load cycle.
    #[napi]
    pub fn remove_cycles(&self, entries: &[u32]) -> Result<()> {
        self.with(|graph| graph.remove_cycles(entries))
    }
}
