//! What a change affects, name by name.

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::Serialize;
use swc_atoms::Atom;

use super::flow::{Node, Piece};
use super::linker::{Joint, Linker};
use super::side_effects::SideEffects;
use super::summary::Depth;
use crate::graph::UP;
use crate::model::{FileId, Severity, Target, When};
use crate::walk::Snapshot;

/// One import on the way from a file to a change that affects it.
#[derive(Serialize)]
pub struct Step {
    /// The file that is imported.
    pub file: FileId,
    /// What is taken from it: a name, `*` for every name, or nothing but what it does on loading.
    pub name: Option<String>,
}

/// How far a change spreads.
pub struct Spread<'a> {
    linker: Linker<'a>,
    changed: FxHashSet<FileId>,
    /// The files that the change would affect if names were not followed. No other can be affected.
    suspects: Vec<bool>,
    side_effects: SideEffects<'a>,
    nodes: IndexMap<Node, Taint, FxBuildHasher>,
}

#[derive(Default)]
struct Taint {
    dependants: Vec<usize>,
    /// The node through which the change arrives first, and after how many steps.
    cause: Option<(usize, usize)>,
}

impl<'a> Spread<'a> {
    /// Follows a change to some files. It must run on the pool.
    pub fn of(snapshot: &'a Snapshot, changed: &[FileId]) -> Self {
        let suspects = snapshot.graph().reached(changed, UP, |_| true);
        let files: Vec<_> = (0..suspects.len() as FileId).filter(|&file| suspects[file as usize]).collect();
        let linker = Linker::new(snapshot);
        linker.prepare(&files, Depth::Usage);
        let nodes = files.iter().map(|&file| ((file, Piece::All), Taint::default())).collect();
        let side_effects = SideEffects::new(&snapshot.analyser.context.disk);
        let mut spread = Self { linker, changed: changed.iter().copied().collect(), suspects, side_effects, nodes };
        spread.link();
        spread.taint();
        spread
    }

    /// The affected files, in ascending order. A barrel is among them if it passes on an affected name.
    pub fn files(&self) -> Vec<FileId> {
        let tainted = self.nodes.iter().filter(|((_, piece), taint)| *piece == Piece::All && taint.cause.is_some());
        tainted.map(|((file, _), _)| *file).collect()
    }

    /// The nearest of `roots` that is affected, and the way from there to the change.
    pub fn chain(&self, roots: &[FileId]) -> Option<(FileId, Vec<Step>)> {
        let start = |&root: &FileId| {
            self.nodes.get_full(&(root, Piece::All)).and_then(|(at, _, it)| Some((it.cause?.1, at, root)))
        };
        let (_, start, root) = roots.iter().filter_map(start).min()?;
        let next = |&at: &usize| self.nodes[at].cause.map(|(cause, _)| cause).filter(|&cause| cause != at);
        let way: Vec<_> = std::iter::successors(Some(start), next)
            .filter_map(|at| self.nodes.get_index(at))
            .map(|(node, _)| node)
            .collect();
        let mut steps = Vec::new();
        for pair in way.windows(2).filter(|pair| pair[0].0 != pair[1].0) {
            let ((from, asked), (file, piece)) = (pair[0], pair[1]);
            let name = match if matches!(piece, Piece::Text | Piece::Code) { asked } else { piece } {
                Piece::Name(name, members) => {
                    Some([name].into_iter().chain(members).map(Atom::as_str).collect::<Vec<_>>().join("."))
                }
                Piece::All | Piece::Starred => Some("*".into()),
                _ => None,
            };
            // A name that `export *` passes on is found in one leap.
            let stars = self.linker.stars(*from);
            let is_direct = self.linker.joints(*from).any(|joint| joint.target == *file);
            let leap = stars.reached.iter().position(|reached| !is_direct && reached.file == *file);
            let between = leap.into_iter().flat_map(|index| stars.way(index)).skip(1).map(|hop| hop.file);
            steps.extend(between.chain([*file]).map(|file| Step { file, name: name.clone() }));
        }
        Some((root, steps))
    }

    fn link(&mut self) {
        let mut taken = 0;
        while taken < self.nodes.len() {
            let level = self.nodes[taken..].keys().collect::<Vec<_>>();
            let needs: Vec<_> = level.into_par_iter().with_min_len(64).map(|node| self.needs(node)).collect();
            for needs in needs {
                for node in needs.into_iter().filter(|(file, _)| self.suspects[*file as usize]) {
                    self.nodes.entry(node).or_default().dependants.push(taken);
                }
                taken += 1;
            }
        }
    }

    fn taint(&mut self) {
        let is_change = |(file, piece): &Node| *piece == Piece::Text && self.changed.contains(file);
        let mut queue: Vec<_> =
            self.nodes.keys().enumerate().filter(|(_, node)| is_change(node)).map(|(at, _)| (at, 0)).collect();
        queue.iter().for_each(|&(at, _)| self.nodes[at].cause = Some((at, 0)));
        let mut taken = 0;
        while let Some(&(at, distance)) = queue.get(taken) {
            taken += 1;
            for dependant in std::mem::take(&mut self.nodes[at].dependants) {
                if self.nodes[dependant].cause.is_none() {
                    self.nodes[dependant].cause = Some((at, distance + 1));
                    queue.push((dependant, distance + 1));
                }
            }
        }
    }

    fn needs(&self, &(file, ref piece): &Node) -> Vec<Node> {
        let (linker, mut found) = (&self.linker, Vec::new());
        match piece {
            Piece::Text => {}
            Piece::Code => self.code_needs(file, &mut found),
            Piece::Loading => self.loading_needs(file, &mut found),
            Piece::Name(name, members) => linker.behind_name(file, name, members, &mut found),
            Piece::All | Piece::Starred => linker.behind_all(file, *piece == Piece::All, &mut found),
        }
        found
    }

    fn code_needs(&self, id: FileId, found: &mut Vec<Node>) {
        let linker = &self.linker;
        let file = linker.file(id, Depth::Usage);
        found.extend([(id, Piece::Text), (id, Piece::Loading)]);
        let is_suspect = |joint: &Joint| self.suspects[joint.target as usize];
        found.extend(linker.taken_otherwise(id));
        found.extend(file.joints(&file.summary.surface.bare).map(|joint| (joint.target, Piece::All)));
        for (import, uses, joint) in file.imports().filter(|(.., joint)| is_suspect(joint)) {
            if !import.is_passed_on || !uses.members.is_empty() {
                linker.taken_by(id, import, joint.target, found);
            }
        }
        // `import defer` loads its target when a name is used.
        let is_lazy = |joint: &Joint| linker.module(id).edges[joint.edge].reference.when == When::Lazy;
        found.extend(linker.joints(id).filter(is_lazy).map(|joint| (joint.target, Piece::Loading)));
    }

    fn loading_needs(&self, id: FileId, found: &mut Vec<Node>) {
        let linker = &self.linker;
        let (module, file) = (linker.module(id), linker.file(id, Depth::Usage));
        let loads = |joint: &Joint| {
            let reference = &module.edges[joint.edge].reference;
            reference.when == When::Load || reference.kind == "auto-import"
        };
        found.extend(linker.joints(id).filter(loads).map(|joint| (joint.target, Piece::Loading)));
        let is_data = matches!(module.format, "json" | "asset");
        if file.summary.is_loud && !is_data && !self.side_effects.denies(&module.path) {
            found.push((id, Piece::Code));
        }
        // To take a member of an import, or to extend it, throws if the change has left nothing there.
        for (import, uses, joint) in file.imports().filter(|(.., joint)| self.suspects[joint.target as usize]) {
            if uses.reach_on_load > usize::from(import.from.name.is_none()) && !self.side_effects.denies(&module.path) {
                linker.taken_by(id, import, joint.target, found);
            }
        }
        if self.changed.contains(&id) && self.may_fail_or_set_up(id) {
            found.push((id, Piece::Text));
        }
        // To import a name that is gone fails at once, whether or not it is used.
        let imported = file
            .imports()
            .filter(|(import, ..)| !import.is_type)
            .map(|(import, _, joint)| (import.from.name.as_ref(), joint));
        for (name, joint) in imported.chain(file.reexports()).filter(|(_, joint)| loads(joint)) {
            if let Some(name) = name.filter(|name| {
                (self.suspects[joint.target as usize] || self.changed.contains(&id)) && self.lacks(joint.target, name)
            }) {
                found.extend([(joint.target, Piece::Name(name.clone(), Vec::new())), (id, Piece::Text)]);
            }
        }
    }

    /// Whether a changed file cannot load, or imports a script only for what that does.
    fn may_fail_or_set_up(&self, id: FileId) -> bool {
        let (module, file) = (self.linker.module(id), self.linker.file(id, Depth::Usage));
        let is_script = |joint: Joint| matches!(self.linker.module(joint.target).format, "javascript" | "typescript");
        let is_package =
            |link: &usize| file.links[*link].is_none() && !file.summary.surface.links[*link].specifier.ends_with("css");
        let bare = &file.summary.surface.bare;
        file.summary.is_broken
            || module.format == "json" && !self.is_json(id)
            || module.diagnostics.iter().any(|problem| problem.severity == Severity::Error && problem.code != "missing")
            || module.edges.iter().any(|edge| {
                matches!(edge.target, Target::Missing(_))
                    && edge.reference.when == When::Load
                    && edge.reference.if_missing.is_some()
            })
            || (bare.iter().any(is_package) || file.joints(bare).any(is_script))
                && !self.side_effects.denies(&module.path)
    }

    fn is_json(&self, id: FileId) -> bool {
        let text = crate::source::read_text(&self.linker.module(id).path);
        text.is_ok_and(|text| serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok())
    }

    /// Whether a file surely has no export of this name, or has two by `export *`.
    fn lacks(&self, id: FileId, name: &Atom) -> bool {
        let is_closed = |file| self.linker.file(file, Depth::Surface).summary.surface.is_closed;
        if self.linker.file(id, Depth::Surface).summary.surface.exports.contains_key(name) {
            return false;
        }
        let stars = self.linker.stars(id);
        match stars.providers.get(name) {
            Some(providers) => providers.len() > 1,
            // A changed file with nothing left in it is no longer seen to be a module.
            None => {
                let files = || stars.reached.iter().map(|reached| reached.file).chain([id]);
                let is_emptied = |file| {
                    self.changed.contains(&file)
                        && matches!(self.linker.module(file).format, "javascript" | "typescript")
                };
                files().all(is_closed) && !stars.lead_out || files().any(is_emptied)
            }
        }
    }
}
