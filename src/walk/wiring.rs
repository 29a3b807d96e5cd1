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
    /// By place: the modules that were last gathered as code, before any format revised them.
    analysed: Vec<Option<Arc<Module>>>,
    /// The places that were last gathered, in order.
    order: Vec<Place>,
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
    /// `module_at` is not asked again about a file until that is [forgotten](Self::forget).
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
                search.meet(entry, self.analysis(entry, &module_at));
            }
        }
        let entry_count = search.order.len();
        while let Some((place, module)) = search.waiting.pop_front() {
            self.wire(place, &module);
            search.met.resize(self.paths.len(), Met::Never);
            for index in 0..self.wires_at(place).len() {
                let Wire { child, when, opaque, .. } = self.wires_at(place)[index];
                if search.met[child as usize] != Met::AsCode && follow(when, self.path_at(child)) {
                    search.meet(child, if opaque { None } else { self.analysis(child, &module_at) });
                }
            }
        }
        for (place, _) in search.met.iter().enumerate().filter(|(_, met)| **met != Met::AsCode) {
            (self.wired[place], self.analysed[place]) = (None, None);
        }
        self.order = search.order;
        let module = |place: Place| match &self.wired[place as usize] {
            Some(wired) => wired.module.clone(),
            None => Arc::new(Module::leaf(self.path_at(place))),
        };
        let mut modules = Modules::of(self.order.iter().copied().map(module));
        modules.set_entry_count(entry_count);
        modules
    }

    /// How many files were last gathered as code.
    pub fn code_count(&self) -> usize {
        self.analysed.iter().flatten().count()
    }

    /// Notes that a file has another module now, or none.
    pub fn forget(&mut self, path: &FilePath) {
        if let Some(place) = self.paths.get_index_of(path) {
            self.analysed[place] = None;
        }
    }

    /// The graph of what was gathered, which formats may have revised since.
    pub fn link(&mut self, modules: &Modules) -> Graph {
        let place_of = |(at, module): (usize, &Arc<Module>)| match self.order.get(at) {
            Some(&place) if self.is_wired(place, module) => place,
            _ => self.place_of(&module.path),
        };
        let places: Vec<_> = modules.iter().enumerate().map(place_of).collect();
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
            self.analysed.push(None);
            self.paths.insert_full(path.clone()).0
        }) as Place
    }

    fn path_at(&self, place: Place) -> &FilePath {
        &self.paths[place as usize]
    }

    fn wires_at(&self, place: Place) -> &[Wire] {
        self.wired[place as usize].as_ref().map_or(&[], |wired| &wired.wires)
    }

    fn analysis(&mut self, place: Place, module_at: impl Fn(&FilePath) -> Option<Arc<Module>>) -> Option<Arc<Module>> {
        let known = &mut self.analysed[place as usize];
        *known = known.take().or_else(|| module_at(&self.paths[place as usize]));
        known.clone()
    }

    fn is_wired(&self, place: Place, module: &Arc<Module>) -> bool {
        self.wired[place as usize].as_ref().is_some_and(|wired| Arc::ptr_eq(&wired.module, module))
    }

    fn wire(&mut self, place: Place, module: &Arc<Module>) {
        if !self.is_wired(place, module) {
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
