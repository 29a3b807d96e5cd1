//! Which imports TypeScript erases, as far as summaries tell. The walk knows exactly, at the cost of many more parses.

use swc_atoms::Atom;

use super::linker::{End, Linker};
use super::summary::Depth;
use crate::model::{FileId, When};
use crate::script::skim::is_word_byte;
use crate::source::Source;

impl Linker<'_> {
    /// For each of a file's edges, whether TypeScript erases it though the walk has not said so.
    pub fn erased(&self, id: FileId) -> Vec<bool> {
        let mut erased = vec![false; self.module(id).edges.len()];
        if !self.module(id).provisional {
            return erased;
        }
        let file = self.file(id, Depth::Usage);
        let is_type = |target, name: Option<&Atom>| {
            name.is_some_and(|name| matches!(self.route(target, name).end, End::Local { is_type: true, .. }))
        };
        let imports = file.imports().map(|(import, uses, joint)| (joint.edge, uses.as_value && !import.is_type));
        let needs: Vec<_> =
            imports.chain(file.reexports().map(|(name, joint)| (joint.edge, !is_type(joint.target, name)))).collect();
        needs.iter().for_each(|&(edge, _)| erased[edge] = true);
        needs.iter().for_each(|&(edge, is_needed)| erased[edge] &= !is_needed);
        erased
    }

    /// The same, but a file is not parsed if each of its imports seems to be used as a value.
    pub fn seemingly_erased(&self, id: FileId) -> Vec<bool> {
        let module = self.module(id);
        let mut is_doubtful = vec![false; module.edges.len()];
        if module.provisional {
            let (file, source) = (self.file(id, Depth::Surface), Source::new(module.path.clone(), false));
            let imports =
                || file.summary.surface.imports.iter().filter_map(|it| Some((it, file.links[it.from.link]?.edge)));
            for edge in imports().map(|(_, edge)| edge).chain(file.reexports().map(|(_, joint)| joint.edge)) {
                is_doubtful[edge] = module.edges[edge].reference.when == When::Load;
            }
            for (import, edge) in imports().filter(|(import, _)| !import.is_type) {
                is_doubtful[edge] =
                    is_doubtful[edge] && !seems_a_value(&import.local, source.text().unwrap_or_default());
            }
        }
        if is_doubtful.contains(&true) { self.erased(id) } else { is_doubtful }
    }
}

/// Whether a name is anywhere called, rendered, or asked for a member that no type would be called.
fn seems_a_value(name: &str, text: &str) -> bool {
    let text = text.as_bytes();
    memchr::memmem::find_iter(text, name).any(|at| match (&text[..at], &text[at + name.len()..]) {
        ([.., last], _) if is_word_byte(*last) || *last == b'.' => false,
        (before, _) if before.ends_with(b"typeof ") => false,
        ([.., b' ' | b'(' | b'>' | b'\n', b'<'], [b' ' | b'\n' | b'/', ..]) | ([.., b'<', b'/'], [b'>', ..]) => true,
        (_, [b'(', ..] | [b'.', b'a'..=b'z', ..]) => true,
        _ => false,
    })
}
