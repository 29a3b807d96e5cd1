//! The graph of names: what each piece of a file depends on. It is never built whole, only walked.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::linker::{End, Joint, Linker};
use super::summary::{Depth, Import, Origin};
use crate::model::FileId;

/// A piece of a file.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Piece {
    /// What is written in it.
    Text,
    /// What its own declarations do.
    Code,
    /// What loading it does.
    Loading,
    /// An export; and if that is a namespace, the members that are taken from it.
    Name(Atom, Vec<Atom>),
    /// Every export.
    All,
    /// Every export that `export *` passes on.
    Starred,
}

pub(super) type Node = (FileId, Piece);

fn member_of(file: FileId, members: &[Atom]) -> Node {
    match members {
        [] => (file, Piece::All),
        [name, rest @ ..] => (file, Piece::Name(name.clone(), rest.to_vec())),
    }
}

impl Linker<'_> {
    /// What a file's import stands for, to the code that uses it.
    pub fn taken_by(&self, file: FileId, import: &Import, target: FileId, found: &mut Vec<Node>) {
        if let Some(name) = &import.from.name
            && !matches!(self.route(target, name).end, End::Namespace(_))
        {
            return found.push((target, Piece::Name(name.clone(), Vec::new())));
        }
        let deep = self.file(file, Depth::Usage);
        let uses = deep.imports().find(|(it, ..)| it.local == import.local).map(|(_, uses, _)| &uses.members);
        let whole = [Vec::new()];
        let members: Vec<_> =
            uses.filter(|members| !members.is_empty()).map_or(whole.iter().collect(), |all| all.iter().collect());
        for members in members {
            found.push(member_of(target, &import.from.name.iter().chain(members).cloned().collect::<Vec<_>>()));
        }
    }

    /// What is taken by the edges that no declaration accounts for. An auto-import names its export; the others, such as
    /// `require` and `import()`, may use any.
    pub fn taken_otherwise(&self, file: FileId) -> impl Iterator<Item = Node> {
        let claimed: FxHashSet<_> =
            self.file(file, Depth::Surface).links.iter().flatten().map(|joint| joint.edge).collect();
        self.joints(file).filter(move |joint| !claimed.contains(&joint.edge)).map(move |Joint { edge, target }| {
            let reference = &self.module(file).edges[edge].reference;
            let is_exported = |name: &Atom| {
                self.file(target, Depth::Surface).summary.surface.exports.contains_key(name)
                    || self.stars(target).providers.contains_key(name)
            };
            let names =
                [reference.specifier.as_str(), "default"].into_iter().filter(|_| reference.kind == "auto-import");
            member_of(target, names.map(Atom::from).find(is_exported).as_slice())
        })
    }

    /// What an export depends on.
    pub fn behind_name(&self, from: FileId, name: &Atom, members: &[Atom], found: &mut Vec<Node>) {
        let file = self.file(from, Depth::Surface);
        found.push((from, Piece::Text));
        match file.summary.surface.exports.get(name).map(|export| &export.origin) {
            Some(Origin::Local(_)) => found.push((from, Piece::Code)),
            Some(Origin::Imported(imported)) => match (file.links[imported.link], &imported.name) {
                (Some(joint), Some(name)) => found.push((joint.target, Piece::Name(name.clone(), members.to_vec()))),
                (Some(joint), None) => found.push(member_of(joint.target, members)),
                (None, _) => found.push((from, Piece::Code)),
            },
            None => {
                let stars = self.stars(from);
                let Some(providers) = stars.providers.get(name) else {
                    // It may be in a file whose exports are not listed, or have been taken out of any.
                    let piece = |file| {
                        if self.file(file, Depth::Surface).summary.surface.is_closed {
                            Piece::Text
                        } else {
                            Piece::Code
                        }
                    };
                    found.extend(stars.reached.iter().map(|reached| (reached.file, piece(reached.file))));
                    return found.push((from, Piece::Code));
                };
                for &index in providers {
                    found.extend(stars.way(index).iter().skip(1).map(|hop| (hop.file, Piece::Text)));
                    found.push((stars.reached[index].file, Piece::Name(name.clone(), members.to_vec())));
                }
            }
        }
    }

    /// What all of a file's exports depend on; or all but the default.
    pub fn behind_all(&self, from: FileId, with_default: bool, found: &mut Vec<Node>) {
        let file = self.file(from, Depth::Surface);
        let surface = &file.summary.surface;
        if with_default {
            found.push((from, Piece::Starred));
            found.extend(
                surface
                    .exports
                    .get_key_value(&Atom::from("default"))
                    .map(|(name, _)| (from, Piece::Name(name.clone(), Vec::new()))),
            );
            return;
        }
        found.push((from, Piece::Code));
        let names = surface.exports.keys().filter(|&name| name != "default");
        found.extend(names.map(|name| (from, Piece::Name(name.clone(), Vec::new()))));
        found.extend(file.joints(&surface.stars).map(|joint| (joint.target, Piece::Starred)));
    }
}
