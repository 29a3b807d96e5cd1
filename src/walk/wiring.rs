//! Numbers the files that some entries lead to, and links them.
//!
//! Each module's targets are looked up by path once. After an update, all but the changed modules are only numbers.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::graph::{Graph, Wire};
use crate::model::{FilePath, Module, Modules, When};

/// A file's number in a [`Wiring`], which lasts longer than its number in a snapshot.
type Place = u32;

#[derive(Default)]
pub(super) struct Wiring {
    paths: IndexSet<FilePath, FxBuildHasher>,
    /// By place.
    wired: Vec<Option<Wired>>,
}

struct Wired {
    module: Arc<Module>,
    wires: Vec<Wire>,
}

#[derive(Clone, Copy, PartialEq)]
enum Met {
    Never,
    AsLeaf,
    AsCode,
}

impl Wiring {
    /// Collects what `entries` lead to over the edges that `follow` accepts. A file needed only as data is a leaf.
    pub fn gather(
        &mut self,
        entries: &[FilePath],
        module_at: impl Fn(&FilePath) -> Option<Arc<Module>>,
        follow: impl Fn(When, &FilePath) -> bool,
    ) -> Modules {
        let entries: Vec<_> = entries.iter().map(|entry| self.place_of(entry)).collect();
        let mut search = Search { met: vec![Met::Never; self.paths.len()], ..Search::default() };
        for entry in entries {
            if search.met[entry as usize] == Met::Never {
                search.meet(entry, module_at(self.path_at(entry)));
            }
        }
        let entry_count = search.order.len();
        while let Some((place, module)) = search.waiting.pop_front() {
            self.wire(place, &module);
            search.met.resize(self.paths.len(), Met::Never);
            for &Wire { child, when, opaque, .. } in self.wires_at(place) {
                if search.met[child as usize] != Met::AsCode && follow(when, self.path_at(child)) {
                    search.meet(child, if opaque { None } else { module_at(self.path_at(child)) });
                }
            }
        }
        self.wired.iter_mut().zip(search.met).filter(|(_, met)| *met != Met::AsCode).for_each(|(it, _)| *it = None);
        let module = |place: Place| match &self.wired[place as usize] {
            Some(wired) => wired.module.clone(),
            None => Arc::new(Module::leaf(self.path_at(place))),
        };
        let mut modules = Modules::of(search.order.into_iter().map(module));
        modules.set_entry_count(entry_count);
        modules
    }

    /// The graph of what was gathered, which formats may have revised since.
    pub fn link(&mut self, modules: &Modules) -> Graph {
        let places: Vec<_> = modules.iter().map(|module| self.place_of(&module.path)).collect();
        modules.iter().zip(&places).for_each(|(module, &place)| self.wire(place, module));
        let mut ids = vec![None; self.paths.len()];
        (0..).zip(&places).for_each(|(id, &place)| ids[place as usize] = Some(id));
        let numbered = |wire: &Wire| Some(wire.to(ids[wire.child as usize]?));
        let graph = Graph::wired(modules, places.iter().map(|&place| self.wires_at(place).iter().filter_map(numbered)));
        // A watcher may see any number of files come and go.
        if self.paths.len() > 2 * (places.len() + modules.iter().map(|it| it.edges.len()).sum::<usize>()) {
            *self = Self::default();
        }
        graph
    }

    fn place_of(&mut self, path: &FilePath) -> Place {
        self.paths.get_index_of(path).unwrap_or_else(|| {
            self.wired.push(None);
            self.paths.insert_full(path.clone()).0
        }) as Place
    }

    fn path_at(&self, place: Place) -> &FilePath {
        &self.paths[place as usize]
    }

    fn wires_at(&self, place: Place) -> &[Wire] {
        self.wired[place as usize].as_ref().map_or(&[], |wired| &wired.wires)
    }

    fn wire(&mut self, place: Place, module: &Arc<Module>) {
        if self.wired[place as usize].as_ref().is_none_or(|wired| !Arc::ptr_eq(&wired.module, module)) {
            let mut wires = Vec::with_capacity(module.edges.len());
            wires.extend(Wire::all(module, |path| Some(self.place_of(path))));
            self.wired[place as usize] = Some(Wired { module: module.clone(), wires });
        }
    }
}

/// A walk, breadth first.
#[derive(Default)]
struct Search {
    /// By place.
    met: Vec<Met>,
    order: Vec<Place>,
    waiting: VecDeque<(Place, Arc<Module>)>,
}

impl Search {
    fn meet(&mut self, place: Place, module: Option<Arc<Module>>) {
        let met = if module.is_some() { Met::AsCode } else { Met::AsLeaf };
        if std::mem::replace(&mut self.met[place as usize], met) == Met::Never {
            self.order.push(place);
        }
        self.waiting.extend(module.map(|module| (place, module)));
    }
}
