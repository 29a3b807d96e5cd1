//! Joins summaries to the graph, and follows a name to where it is declared.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::store::Store;
use super::summary::{Depth, Import, Link, Origin, Summary, Uses};
use crate::model::{FileId, Module};
use crate::walk::Snapshot;

/// One query's view of the names in a snapshot. Each file is summarised when it is first asked about.
pub(super) struct Linker<'a> {
    pub snapshot: &'a Snapshot,
    store: &'a Store,
    files: Vec<Slot>,
}

#[derive(Default)]
struct Slot {
    by_depth: [OnceLock<Box<File>>; 3],
    stars: OnceLock<Box<Stars>>,
}

/// A summary whose links have found their edges.
pub(super) struct File {
    pub summary: Arc<Summary>,
    /// For each of the surface's links.
    pub links: Vec<Option<Joint>>,
}

/// An edge that leads to a file in the graph.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub edge: usize,
    pub target: FileId,
}

/// All that a file's `export *` declarations lead to.
#[derive(Default)]
pub(super) struct Stars {
    /// Breadth first.
    pub reached: Vec<Reached>,
    /// Which of those export each name themselves.
    pub providers: FxHashMap<Atom, Vec<usize>>,
    /// Whether any leads out of the graph.
    pub lead_out: bool,
}

pub(super) struct Reached {
    pub file: FileId,
    hop: Hop,
    /// The index of the file that the hop is from, unless that is the barrel itself.
    parent: Option<usize>,
}

/// A re-export.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    pub file: FileId,
    pub edge: usize,
    pub is_star: bool,
}

/// The way from an export to what it stands for.
pub(super) struct Route {
    pub hops: Vec<Hop>,
    pub end: End,
}

pub(super) enum End {
    /// A declaration, by its local name.
    Local {
        file: FileId,
        name: Atom,
        is_type: bool,
    },
    Namespace(FileId),
    /// Something in a file whose exports are not listed.
    Open(FileId, Atom),
    Unknown,
}

impl Stars {
    /// The hops from the barrel to one of the files reached.
    pub fn way(&self, index: usize) -> Vec<Hop> {
        let upwards = std::iter::successors(Some(index), |&index| self.reached[index].parent);
        let mut hops: Vec<_> = upwards.map(|index| self.reached[index].hop).collect();
        hops.reverse();
        hops
    }
}

impl File {
    /// Each import that leads to a file, with its uses. The summary must be deep enough to have them.
    pub fn imports(&self) -> impl Iterator<Item = (&Import, &Uses, Joint)> {
        let imports = self.summary.surface.imports.iter().zip(&self.summary.uses);
        imports.filter_map(|(import, uses)| Some((import, uses, self.links[import.from.link]?)))
    }

    /// The name that each `export … from` takes, and where from. An import that is exported again is among them.
    pub fn reexports(&self) -> impl Iterator<Item = (Option<&Atom>, Joint)> {
        self.summary.surface.exports.values().filter_map(|export| match &export.origin {
            Origin::Imported(from) => Some((from.name.as_ref(), self.links[from.link]?)),
            Origin::Local(_) => None,
        })
    }

    pub fn joints<'f>(&'f self, links: &'f [usize]) -> impl Iterator<Item = Joint> + 'f {
        links.iter().filter_map(|&link| self.links[link])
    }
}

impl<'a> Linker<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self { snapshot, store: Store::of(snapshot), files: snapshot.modules.iter().map(|_| Slot::default()).collect() }
    }

    pub fn len(&self) -> usize {
        self.files.len()
    }

    pub fn module(&self, file: FileId) -> &'a Arc<Module> {
        self.snapshot.modules.numbered(file).expect("a file of this snapshot")
    }

    /// The edges of a file that lead to files in the graph.
    pub fn joints(&self, file: FileId) -> impl Iterator<Item = Joint> + 'a {
        let (modules, edges) = (&self.snapshot.modules, self.module(file).edges.iter().enumerate());
        edges.filter_map(|(edge, it)| Some(Joint { edge, target: modules.id(it.path()?)? }))
    }

    /// A file's summary, to at least the given depth.
    pub fn file(&self, file: FileId, depth: Depth) -> &File {
        let slots = &self.files[file as usize].by_depth[depth as usize..];
        slots.iter().rev().find_map(OnceLock::get).unwrap_or_else(|| {
            slots[0].get_or_init(|| {
                let summary = self.store.summary(self.module(file), depth, &self.snapshot.analyser.context);
                Box::new(File { links: self.join(file, summary.surface.links.iter()), summary })
            })
        })
    }

    /// Summarises files in parallel, and as far as their re-exports, the files that they export from.
    pub fn prepare(&self, files: &[FileId], depth: Depth) {
        let mut seen: FxHashSet<_> = files.iter().copied().collect();
        let mut all = files.to_vec();
        let mut taken = 0;
        while let Some(&file) = all.get(taken) {
            taken += 1;
            let exports =
                self.joints(file).filter(|joint| self.module(file).edges[joint.edge].reference.kind == "export");
            all.extend(exports.map(|joint| joint.target).filter(|&target| seen.insert(target)));
        }
        all.par_iter().enumerate().with_max_len(16).for_each(|(index, &file)| {
            self.file(file, if index < files.len() { depth } else { Depth::Surface });
        });
    }

    /// Finds each link's edge: by its place, or if the file has been edited since the trace, by its specifier.
    pub fn join<'l>(&self, file: FileId, links: impl Iterator<Item = &'l Link>) -> Vec<Option<Joint>> {
        let edges = &self.module(file).edges;
        let mut by_specifier = None;
        let mut find = |link: &Link| {
            let first = edges.partition_point(|edge| edge.reference.position < Some(link.position));
            let is_it = |reference: &crate::model::Reference| {
                reference.position == Some(link.position) && reference.specifier == link.specifier
            };
            if edges.get(first).is_some_and(|edge| is_it(&edge.reference)) {
                return Some(first);
            }
            let all = || edges.iter().enumerate().rev().map(|(index, edge)| (&edge.reference.specifier, index));
            by_specifier.get_or_insert_with(|| all().collect::<FxHashMap<_, _>>()).get(&link.specifier).copied()
        };
        let joint = |edge: usize| {
            let path = edges[edge].path().filter(|_| !edges[edge].reference.opaque)?;
            Some(Joint { edge, target: self.snapshot.modules.id(path)? })
        };
        links.map(|link| joint(find(link)?)).collect()
    }

    pub fn stars(&self, barrel: FileId) -> &Stars {
        self.files[barrel as usize].stars.get_or_init(|| {
            let mut stars = Box::<Stars>::default();
            let mut seen = FxHashSet::from_iter([barrel]);
            let (mut from, mut parent) = (barrel, None);
            loop {
                let file = self.file(from, Depth::Surface);
                for name in file.summary.surface.exports.keys().filter(|&name| name != "default") {
                    parent.into_iter().for_each(|index| stars.providers.entry(name.clone()).or_default().push(index));
                }
                for &link in &file.summary.surface.stars {
                    match file.links[link] {
                        Some(Joint { edge, target }) if seen.insert(target) => {
                            stars.reached.push(Reached {
                                file: target,
                                hop: Hop { file: from, edge, is_star: true },
                                parent,
                            });
                        }
                        known => stars.lead_out |= known.is_none(),
                    }
                }
                let next = parent.map_or(0, |index| index + 1);
                let Some(reached) = stars.reached.get(next) else { return stars };
                (from, parent) = (reached.file, Some(next));
            }
        })
    }

    /// Follows a file's export.
    pub fn route(&self, mut from: FileId, name: &Atom) -> Route {
        let (mut name, mut hops) = (name.clone(), Vec::new());
        let mut seen = FxHashSet::default();
        // Re-exports may go round in a circle.
        while hops.len() < 16 || seen.insert((from, name.clone())) {
            let file = self.file(from, Depth::Surface);
            let surface = &file.summary.surface;
            let Some(export) = surface.exports.get(&name) else {
                if !surface.is_closed {
                    return Route { hops, end: End::Open(from, name) };
                }
                let stars = self.stars(from);
                let is_open = |reached: &Reached| !self.file(reached.file, Depth::Surface).summary.surface.is_closed;
                let provider = stars.providers.get(&name).map(|all| all[0]);
                let Some(index) = provider.or_else(|| stars.reached.iter().position(is_open)) else { break };
                hops.extend(stars.way(index));
                from = stars.reached[index].file;
                continue;
            };
            let imported = match &export.origin {
                Origin::Local(local) => {
                    return Route {
                        hops,
                        end: End::Local { file: from, name: local.clone(), is_type: export.is_type },
                    };
                }
                Origin::Imported(imported) => imported,
            };
            let Some(Joint { edge, target }) = file.links[imported.link] else { break };
            hops.push(Hop { file: from, edge, is_star: false });
            match &imported.name {
                Some(next) => (from, name) = (target, next.clone()),
                None => return Route { hops, end: End::Namespace(target) },
            }
        }
        Route { hops, end: End::Unknown }
    }
}
