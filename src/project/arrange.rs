//! Settles a project's entries, once every source has been analysed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::revise::Calling;
use super::roots::Roots;
use super::{Root, Surveyed};
use crate::frameworks::Role;
use crate::model::{FilePath, Module, paths};
use crate::walk::{Arrangement, Walked};

/// What a snapshot of a project keeps beside its graph.
pub(super) struct Arranged {
    /// The entries.
    pub roots: Roots,
    /// The sources that declare things for all others, and so are used even if only unused files import them.
    pub ambient: Vec<FilePath>,
    /// The sources that were analysed, but lie outside the focus or are left out by the options.
    pub outsiders: Vec<Arc<Module>>,
}

impl Surveyed {
    pub(super) fn arranged(&self, walked: &Walked) -> Arrangement {
        let is_inside = |file: &FilePath| self.is_in_focus(file) && (walked.belongs)(file);
        let (others, outside): (Vec<_>, Vec<_>) = self.wanted.iter().cloned().partition(is_inside);
        let outsiders: Vec<_> = outside.iter().filter_map(walked.module_at).collect();

        let mut roots = Roots::default();
        for entry in walked.entries {
            let root = self.roots.0.get(entry).cloned();
            let root = root.unwrap_or_else(|| Root::new("project file's class", None, Role::Product));
            if is_inside(entry) || root.reason == "given entry" && (walked.belongs)(entry) {
                roots.add(entry, root);
            }
        }
        let mut callings: Vec<_> = self.callings.iter().map(|it| (it.key().clone(), *it.value())).collect();
        callings.retain(|(file, _)| others.binary_search(file).is_ok());
        callings.sort_by(|one, other| one.0.cmp(&other.0));
        let (ambient, commands): (Vec<_>, Vec<_>) = callings.into_iter().partition(|(_, it)| *it == Calling::Ambient);
        let ambient: Vec<_> = ambient.into_iter().map(|(file, _)| file).collect();
        for (file, _) in &commands {
            roots.add(file, Root::new("convention: command", None, self.role_of(file)));
        }
        for file in self.unimported(&ambient, walked) {
            roots.add(file, Root::new("convention: ambient declarations", None, self.role_of(file)));
        }
        for module in &outsiders {
            for file in module.edges.iter().filter_map(|edge| edge.path()).filter(|it| others.binary_search(it).is_ok())
            {
                roots.add(file, Root::new("imported from outside", Some(&module.path), self.role_of(&module.path)));
            }
        }
        roots.0.sort_by_key(|_, root| root.role);
        let entries = roots.0.keys().cloned().collect();
        Arrangement { entries, others, facts: Some(Arc::new(Arranged { roots, ambient, outsiders })) }
    }

    /// Code that declares globals is no entry if it is imported: it would be taken to load first.
    fn unimported<'a>(&self, files: &'a [FilePath], walked: &Walked) -> impl Iterator<Item = &'a FilePath> {
        let mut unseen: FxHashSet<_> = files.iter().filter(|file| !paths::is_declaration_file(file)).collect();
        for module in self.wanted.iter().filter_map(walked.module_at) {
            if unseen.is_empty() {
                break;
            }
            module.edges.iter().filter_map(|edge| edge.path()).for_each(|target| _ = unseen.remove(target));
        }
        files.iter().filter(move |file| paths::is_declaration_file(file) || unseen.contains(file))
    }
}
