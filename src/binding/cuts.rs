//! Which imports on a cycle are easy to remove.

use napi_derive::napi;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::snapshot::Snapshot;
use super::{Result, parsing, to_json};
use crate::model::{FileId, Module, Modules, Position, When};
use crate::names::{ImportUse, import_uses};

#[derive(Serialize)]
struct EasyImport<'a> {
    from: &'a str,
    to: &'a str,
    #[serde(flatten)]
    position: Option<Position>,
    ease: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    instead: Vec<&'a str>,
}

/// The easy load imports within `files`, as JSON. `groups` gives the number of each file's group.
#[napi]
pub fn easy_imports(snapshot: &Snapshot, files: &[u32], groups: &[u32]) -> Result<String> {
    let found = &*snapshot.get();
    parsing(|| {
        let mut group_of = vec![None; found.modules.iter().len()];
        files.iter().zip(groups).for_each(|(&file, &group)| group_of[file as usize] = Some(group));
        let easy = files.iter().zip(import_uses(found, files)).filter_map(|(&file, uses)| {
            let is_inside = |other: FileId| group_of[other as usize] == group_of[file as usize];
            Some(easy_in(found.modules.numbered(file)?, &uses, &found.modules, is_inside))
        });
        to_json(&easy.flatten().collect::<Vec<_>>())
    })
}

fn easy_in<'a>(
    module: &'a Module,
    uses: &[ImportUse],
    modules: &'a Modules,
    is_inside: impl Fn(FileId) -> bool,
) -> Vec<EasyImport<'a>> {
    let (mut easy, mut hard) = (Vec::new(), FxHashSet::default());
    for (edge, used) in module.edges.iter().zip(uses).filter(|(edge, _)| edge.reference.when == When::Load) {
        let Some(to) = edge.path().filter(|path| modules.id(path).is_some_and(&is_inside)) else { continue };
        let (ease, behind) = match used {
            ImportUse { only_types: true, .. } => ("type", &[][..]),
            ImportUse { behind, .. } if !behind.is_empty() => ("barrel", &**behind),
            ImportUse { only_in_functions: true, .. } => ("deferrable", &[][..]),
            _ => {
                hard.insert(&**to);
                continue;
            }
        };
        let instead = behind.iter().filter_map(|&file| Some(&*modules.numbered(file)?.path)).collect();
        easy.push(EasyImport { from: &module.path, to, position: edge.reference.position, ease, instead });
    }
    // A link goes only with the last of its imports.
    easy.retain(|import| !hard.contains(import.to));
    easy
}
