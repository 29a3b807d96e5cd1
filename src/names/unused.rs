//! The exports that nothing uses.

use compact_str::CompactString;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::flow::{Node, Piece};
use super::linker::Linker;
use super::summary::{Depth, Origin};
use crate::model::{FileId, Position, paths};
use crate::walk::Snapshot;

/// An export that no live file uses.
pub struct UnusedExport {
    /// The file that exports it.
    pub file: FileId,
    /// The name that it is exported under.
    pub name: CompactString,
    /// Where that name is written.
    pub position: Position,
    /// Whether it is only a type.
    pub is_type: bool,
}

/// The unused exports of the live files, in order. It must run on the pool.
///
/// `is_kept` tells whether something outside the graph uses a file's export; or for `*`, every export.
pub fn unused_exports(
    snapshot: &Snapshot,
    is_live: &(dyn Fn(FileId) -> bool + Sync),
    is_kept: &(dyn Fn(FileId, &str) -> bool + Sync),
) -> Vec<UnusedExport> {
    let linker = Linker::new(snapshot);
    let is_own = |file| !paths::in_node_modules(&linker.module(file).path);
    let judged: Vec<_> = (0..linker.len() as FileId).filter(|&file| is_live(file) && is_own(file)).collect();
    linker.prepare(&judged, Depth::Surface);
    let mut waiting: Vec<_> = judged.par_iter().flat_map_iter(|&file| used_by(&linker, file, is_kept)).collect();
    let mut used = FxHashSet::default();
    while let Some(node) = waiting.pop() {
        if matches!(node.1, Piece::Text | Piece::Code) || !used.insert(node.clone()) || !is_own(node.0) {
            continue;
        }
        match node {
            (file, Piece::Name(name, members)) => linker.behind_name(file, &name, &members, &mut waiting),
            (file, piece) => linker.behind_all(file, piece == Piece::All, &mut waiting),
        }
    }
    let named = |(file, piece)| if let Piece::Name(name, _) = piece { Some((file, name)) } else { None };
    let used: FxHashSet<_> = used.into_iter().filter_map(named).collect();
    let unused_in = |&file: &FileId| {
        let surface = &linker.file(file, Depth::Surface).summary.surface;
        let is_used = |name: &Atom| used.contains(&(file, name.clone()));
        // A declaration that is used under another name, as by `export default a`, is still needed.
        let mut aliased: FxHashSet<_> = surface.default_alias.iter().filter(|_| is_used(&"default".into())).collect();
        for (_, export) in surface.exports.iter().filter(|(name, _)| is_used(name)) {
            if let Origin::Local(local) = &export.origin {
                aliased.insert(local);
            }
        }
        let exports = surface.exports.iter();
        let mut unused: Vec<_> = (exports.filter(|&(name, _)| !is_used(name) && !aliased.contains(name)))
            .map(|(name, export)| UnusedExport {
                file,
                name: name.as_str().into(),
                position: export.position,
                is_type: export.is_type,
            })
            .collect();
        unused.sort_unstable_by_key(|export| export.position);
        unused
    };
    judged.par_iter().flat_map_iter(unused_in).collect()
}

/// What a file takes from others, and those of its own exports that are used from outside.
fn used_by(linker: &Linker, id: FileId, is_kept: &dyn Fn(FileId, &str) -> bool) -> Vec<Node> {
    let file = linker.file(id, Depth::Surface);
    let surface = &file.summary.surface;
    let mut found: Vec<_> = linker.taken_otherwise(id).collect();
    for import in &surface.imports {
        let target = file.links[import.from.link].map(|joint| joint.target);
        target.into_iter().for_each(|target| linker.taken_by(id, import, target, &mut found));
    }
    if is_kept(id, "*") {
        found.push((id, Piece::All));
        return found;
    }
    let own =
        surface.exports.iter().filter(|(name, export)| export.is_public || is_kept(id, name)).map(|(name, _)| name);
    let starred = (!surface.stars.is_empty()).then(|| linker.stars(id).providers.keys()).into_iter().flatten();
    found.extend(
        own.chain(starred.filter(|name| is_kept(id, name))).map(|name| (id, Piece::Name(name.clone(), Vec::new()))),
    );
    found
}
