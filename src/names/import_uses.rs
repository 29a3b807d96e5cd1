//! What makes an import easy to remove.

use rayon::prelude::*;
use swc_atoms::Atom;

use super::linker::{End, Linker};
use super::summary::Depth;
use crate::model::FileId;
use crate::walk::Snapshot;

/// How a file uses what one edge brings. The default says that nothing is known.
#[derive(Clone, Default)]
pub struct ImportUse {
    /// Whether its names are all used only as types.
    pub only_types: bool,
    /// Whether they are used only inside functions.
    pub only_in_functions: bool,
    /// The files that declare them, if the target only passes them all on.
    pub behind: Vec<FileId>,
}

/// For each of `files`, the use of each of its edges. It must run on the pool.
pub fn import_uses(snapshot: &Snapshot, files: &[FileId]) -> Vec<Vec<ImportUse>> {
    let linker = Linker::new(snapshot);
    // Whoever asks this of a cycle asks for its early reads too, and one parse serves both.
    linker.prepare(files, Depth::Code);
    files.par_iter().map(|&file| linker.import_uses(file)).collect()
}

impl Linker<'_> {
    fn import_uses(&self, id: FileId) -> Vec<ImportUse> {
        let file = self.file(id, Depth::Usage);
        let mut found: Vec<Option<(ImportUse, bool)>> = vec![None; self.module(id).edges.len()];
        let mut note = |edge: usize, target, name: Option<&Atom>, is_value: bool, on_load: bool| {
            let (known, is_barrel) = found[edge]
                .get_or_insert((ImportUse { only_types: true, only_in_functions: true, behind: Vec::new() }, true));
            let end = name.map_or(End::Unknown, |name| self.route(target, name).end);
            let is_value = is_value && !matches!(end, End::Local { is_type: true, .. });
            known.only_types &= !is_value;
            known.only_in_functions &= !(is_value && on_load);
            match end {
                End::Local { file, .. } if file != target => known.behind.push(file),
                _ => *is_barrel = false,
            }
        };
        for (import, uses, joint) in file.imports() {
            note(joint.edge, joint.target, import.from.name.as_ref(), uses.as_value && !import.is_type, uses.on_load);
        }
        file.reexports().for_each(|(name, joint)| note(joint.edge, joint.target, name, true, true));
        let finish = |(mut known, is_barrel): (ImportUse, bool)| {
            known.behind.retain(|_| is_barrel);
            known.behind.sort_unstable();
            known.behind.dedup();
            known
        };
        found.into_iter().map(|known| known.map(finish).unwrap_or_default()).collect()
    }
}
