//! From names to edges between files.

use rustc_hash::FxHashSet;

use super::config::Config;
use super::definition::{BASE, Definition, Need, compare, host_of};
use super::layout::{Home, Layout};
use crate::model::{Module, Reference, Target, When};
use crate::source::{Disk, Source};

/// Turns one file's definitions into edges.
pub(super) struct Linker<'a> {
    pub source: &'a Source,
    pub disk: &'a Disk,
    pub layout: Layout,
    pub config: &'a Config,
}

impl Linker<'_> {
    pub fn link(&self, definitions: &[Definition], module: &mut Module) {
        let mut seen: FxHashSet<_> = definitions.iter().map(|definition| definition.name.clone()).collect();
        if let [only] = definitions {
            // A module that needs itself is a cycle; one that needs another in its file is not.
            seen.remove(&only.name);
        }
        let mut needs: Vec<_> = definitions.iter().flat_map(Definition::needs).collect();
        needs.retain(|need| seen.insert(need.name.clone()));
        // Uize's tracer takes each list in this order.
        needs.sort_by(|a, b| compare(&a.name, &b.name));
        let mut has_host_file = false;
        let mut linked = FxHashSet::default();
        for (rank, need) in (1..).zip(&needs) {
            let mut target = self.target(&need.name);
            module.add(self.reference(need, rank), target.clone());
            // A namespace with no file still needs its host, so the edge to that starts here.
            let mut name = need.name.as_str();
            while target == Target::External
                && let Some(host) = host_of(name)
            {
                (name, target) = (host, self.target(host));
                if target != Target::External && linked.insert(host) {
                    module.add(self.reference(&Need::new(host, "host", None), rank), target.clone());
                }
            }
            has_host_file |= matches!(target, Target::File(_)) && (need.kind == "host" || name == BASE);
        }
        // Every module calls the framework. One with a host has it through the host.
        if !has_host_file && let base @ Target::File(_) = self.target(BASE) {
            module.add(self.reference(&Need::new(BASE, "loader", None), 0), base);
        }
        for need in definitions.iter().flat_map(|definition| &definition.computed) {
            module.add(self.reference(need, 0), Target::Computed);
        }
        module.edges.sort_by_key(|edge| (edge.reference.position.is_none(), edge.reference.position));
    }

    fn reference(&self, need: &Need, rank: u32) -> Reference {
        let position = need.offset.map(|offset| self.source.position(offset));
        Reference { rank, ..Reference::new(need.name.clone(), need.kind, When::Load, position) }
    }

    fn target(&self, name: &str) -> Target {
        match self.layout.find(name, self.disk) {
            Some(Home::File(path, _)) => Target::File(path),
            _ if name == BASE => Target::Builtin,
            Some(Home::Folder) => Target::External,
            None if self.config.stubs.as_ref().is_some_and(|stubs| stubs.find(name).is_some()) => Target::External,
            None if name.trim() != name => {
                Target::Missing(Some("Uize takes the white space for part of the name".into()))
            }
            None => Target::Missing(None),
        }
    }
}
