//! What can be said only once every class is known: the constructor pass, the load order, and load cycles.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::order::{Need, Needs, Order};
use super::record::{Dependency, Name, Record};
use super::record_in;
use super::setup::Setup;
use crate::graph::{Graph, Link};
use crate::model::{Diagnostic, Edge, FileId, FilePath, Module, Modules, Reference, Target, When};

/// The class that the compiler places first, with all that it needs.
const FIRST_CLASS: &str = "qx.core.Object";
/// The kind of edge that the constructor pass adds.
const CONSTRUCTOR: &str = "constructor";

/// Relates the classes among `modules` to one another, and drops those that the application excludes, unless it
/// `keeps_all`.
pub fn finish(modules: &mut Modules, setup: &Setup, keeps_all: bool) {
    let linker = Linker { modules, setup };
    let (needs, mut indirect): (Vec<_>, Vec<_>) = modules.iter().map(|module| linker.needs_of(module)).unzip();
    let order = linker.order(&needs, &mut indirect);
    let paths: Vec<_> = modules.iter().map(|module| module.path.clone()).collect();
    for (path, edges) in paths.iter().zip(indirect).filter(|(_, edges)| !edges.is_empty()) {
        if let Some(module) = modules.edit(path) {
            module.edges.extend(edges);
            module.edges.sort_by_key(|edge| edge.reference.position);
        }
    }
    if !keeps_all {
        drop_excluded(modules, |module| record_in(module).is_some() && !order.contains(&module.path));
    }
    modules.dictated_order.extend(order);

    for warning in load_cycles(modules) {
        report(modules, &warning.path.clone(), [warning]);
    }
    // A fault in a Manifest.json or a compile.json has no module of its own.
    let first = modules.iter().next().map(|module| module.path.clone());
    if let Some(first) = first.filter(|_| !setup.problems.is_empty()) {
        report(modules, &first, setup.problems.iter().cloned());
    }
}

/// Drops some classes, and the CommonJS modules that only they require.
fn drop_excluded(modules: &mut Modules, is_excluded: impl Fn(&Module) -> bool) {
    let required_by = |starts: Vec<&Arc<Module>>| {
        let mut waiting: Vec<_> = starts.into_iter().filter_map(|start| modules.get(&start.path)).collect();
        let mut found = FxHashSet::default();
        while let Some(module) = waiting.pop() {
            let targets = module.edges.iter().filter_map(|edge| modules.get(edge.path()?));
            waiting.extend(targets.filter(|target| record_in(target).is_none() && found.insert(target.path.clone())));
        }
        found
    };
    let mut idle = required_by(modules.iter().filter(|module| is_excluded(module)).collect());
    if !idle.is_empty() {
        modules.entries().for_each(|entry| _ = idle.remove(&entry.path));
        let kept = modules.iter().filter(|module| !is_excluded(module) && !idle.contains(&module.path));
        idle = &idle - &required_by(kept.collect());
    }
    modules.retain(|module| !is_excluded(module) && !idle.contains(&module.path));
}

fn report(modules: &mut Modules, path: &str, diagnostics: impl IntoIterator<Item = Diagnostic>) {
    if let Some(module) = modules.edit(path) {
        module.diagnostics.extend(diagnostics);
    }
}

struct Linker<'a> {
    modules: &'a Modules,
    setup: &'a Setup,
}

impl Linker<'_> {
    fn id_of(&self, class: &str) -> Option<FileId> {
        self.modules.id(self.setup.libraries.file_of(class)?)
    }

    fn record_of(&self, class: &str) -> Option<&Record> {
        record_in(self.modules.get(self.setup.libraries.file_of(class)?)?)
    }

    /// A class's needs after the constructor pass, and the edges that the pass adds.
    fn needs_of(&self, module: &Module) -> (Vec<(FileId, Need)>, Vec<Edge>) {
        let Some(record) = record_in(module) else { return Default::default() };
        let mut needs: IndexMap<Name, Need, FxBuildHasher> =
            record.depends_on.iter().map(|(class, dependency)| (class.clone(), need_of(dependency))).collect();
        let positions: FxHashMap<_, _> = (module.edges.iter())
            .filter_map(|edge| {
                Some((record.depends_on.get(&edge.reference.specifier)?.site.offset, edge.reference.position))
            })
            .collect();
        let mut edges = Vec::new();
        for (class, site) in record.constructed_on_load(|class| self.record_of(class)) {
            let (rank, before) = needs.insert_full(class.clone(), Need::Load);
            let file = self.setup.libraries.file_of(&class).filter(|&file| *file != module.path);
            if let Some(file) = file.filter(|_| before != Some(Need::Load)) {
                let position = positions.get(&site.offset).copied().flatten();
                let reference =
                    Reference { rank: rank as u32, ..Reference::new(class, CONSTRUCTOR, When::Load, position) };
                edges.push(Edge { reference, target: Target::File(file.clone()) });
            }
        }
        (needs.iter().filter_map(|(class, &need)| Some((self.id_of(class)?, need))).collect(), edges)
    }

    /// The classes of each application in turn, and then those that the trace came to some other way.
    /// A class that only an excluded one leads to gets an edge in `indirect`, so that the graph tells why it is there.
    fn order(&self, needs: &Needs, indirect: &mut [Vec<Edge>]) -> IndexSet<FilePath, FxBuildHasher> {
        let ids = |paths: &[FilePath]| paths.iter().filter_map(|path| self.modules.id(path)).collect::<Vec<_>>();
        let mut starts: Vec<_> =
            self.setup.applications.iter().map(|app| (ids(&app.roots), ids(&app.excluded))).collect();
        starts.push((self.loose_roots(), Vec::new()));
        let mut files = IndexSet::default();
        for (roots, excluded) in starts.into_iter().filter(|(roots, _)| !roots.is_empty()) {
            let mut order = Order::new(needs, excluded.into_iter().collect());
            self.id_of(FIRST_CLASS).into_iter().chain(roots).for_each(|root| order.add(root));
            files.extend(order.classes.iter().filter_map(|&id| Some(self.modules.numbered(id)?.path.clone())));
            for (user, used) in order.bypasses.into_iter().collect::<IndexSet<_>>() {
                indirect[user as usize].extend(self.modules.numbered(used).and_then(|used| {
                    let reference = Reference::new(used.name.clone()?, "defer", When::Lazy, None);
                    Some(Edge { reference, target: Target::File(used.path.clone()) })
                }));
            }
        }
        files
    }

    /// The classes that were given as entries, or that a file of another format names.
    fn loose_roots(&self) -> Vec<FileId> {
        let foreign = self.modules.iter().filter(|module| record_in(module).is_none());
        let named = foreign.flat_map(|module| &module.edges).filter_map(Edge::path);
        let is_class = |path: &&FilePath| self.modules.get(path).is_some_and(|module| record_in(module).is_some());
        self.setup.given.iter().chain(named).filter(is_class).filter_map(|path| self.modules.id(path)).collect()
    }
}

fn need_of(dependency: &Dependency) -> Need {
    match dependency {
        _ if dependency.comes_first() => Need::Load,
        Dependency { defer: Some(_), .. } => Need::Defer,
        Dependency { construct: true, .. } => Need::Construct,
        _ => Need::Runtime,
    }
}

/// A warning for each group of classes that must each load before the other.
fn load_cycles(modules: &Modules) -> Vec<Diagnostic> {
    let describe = |pair: &[FileId]| {
        let (from, to) = (modules.numbered(pair[0])?, modules.numbered(pair[1])?);
        record_in(from)?;
        let edge = from.edges.iter().find(|edge| edge.reference.when == When::Load && edge.path() == Some(&to.path))?;
        let Reference { specifier, kind, position, .. } = &edge.reference;
        let how = if *kind == CONSTRUCTOR { ", through the constructor of the class named there" } else { "" };
        let step = format!("{} needs {specifier} (line {}{how})", from.name.as_ref()?, position.as_ref()?.line);
        Some((step, &from.path, *position))
    };
    let warn = |chain: &[FileId]| {
        let steps = chain.windows(2).map(describe).collect::<Option<Vec<_>>>()?;
        let (_, path, position) = steps.first()?;
        let chain = steps.iter().map(|(step, ..)| step.as_str()).collect::<Vec<_>>().join("; ");
        Some(Diagnostic::warning("load-cycle", path, format!("No order can load these classes: {chain}")).at(*position))
    };
    Graph::of(modules).cycles(Link::is_load).iter().filter_map(|cycle| warn(&cycle.example)).collect()
}
