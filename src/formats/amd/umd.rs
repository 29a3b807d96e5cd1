//! Files that work under more than one loader.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::Resolver;
use crate::formats::ecmascript;
use crate::model::{Edge, Module, Severity, Target, paths};
use crate::script::Script;

/// The CommonJS and ES module edges of a script, but for those that `module` has at the same place.
fn other_edges(script: &Script, resolver: &Resolver, module: &Module) -> Vec<Edge> {
    let mut other = Module::new(&module.path, module.format);
    ecmascript::analyse_parsed(resolver.source, script, resolver.context, &mut other);
    let taken: FxHashSet<_> = module.edges.iter().map(|edge| edge.reference.position).collect();
    other.edges.retain(|edge| !taken.contains(&edge.reference.position));
    other.edges
}

/// Adds what an AMD module loads by other means.
pub(super) fn add_other_edges(script: &Script, resolver: &Resolver, module: &mut Module) {
    let mut edges = other_edges(script, resolver, module);
    // A script under a shim has the loader's own `require`.
    let is_shimmed = resolver.loader.shims.contains_key(&module.path);
    for edge in edges.iter_mut().filter(|edge| is_shimmed && matches!(edge.target, Target::Missing(_))) {
        match resolver.module(&edge.reference.specifier).0 {
            Target::Missing(_) => edge.reference.if_missing = edge.reference.if_missing.and(Some(Severity::Warning)),
            found => edge.target = found,
        }
    }
    module.edges.extend(edges);
}

/// Settles the edges of a UMD file, given those of its AMD branch.
///
/// A config in the options says that the AMD branch runs. Without one, either may, so the file has the edges of both;
/// and an id that only a config could place is no error.
pub(super) fn reconcile(script: &Script, resolver: &Resolver, module: &mut Module) {
    if resolver.loader.config.is_given() {
        return;
    }
    let mut edges = other_edges(script, resolver, module);
    let has_common_js = !edges.is_empty();
    let has_stand_ins = edges.iter().any(|edge| paths::is_relative(&edge.reference.specifier));
    let twins: FxHashMap<_, _> =
        edges.iter().zip(0..).map(|(edge, at)| (edge.reference.specifier.clone(), at)).collect();
    let reached: FxHashSet<_> = edges.iter().filter_map(Edge::path).cloned().collect();
    for mut edge in std::mem::take(&mut module.edges) {
        let is_own = paths::is_relative(&edge.reference.specifier) && !paths::in_node_modules(&module.path);
        match (twins.get(&edge.reference.specifier).map(|&at: &usize| &mut edges[at]), &edge.target) {
            (Some(twin), Target::File(_)) if matches!(twin.target, Target::Missing(_)) => *twin = edge,
            (Some(twin), _) if twin.reference.bindings.is_empty() => twin.reference.bindings = edge.reference.bindings,
            (Some(_), _) => {}
            (None, Target::File(file)) if reached.contains(file) => {}
            (None, Target::Missing(_) | Target::Computed) if has_stand_ins || has_common_js && !is_own => {}
            (None, _) => {
                edge.reference.if_missing = edge.reference.if_missing.filter(|_| is_own);
                edges.push(edge);
            }
        }
    }
    module.edges = edges;
}
