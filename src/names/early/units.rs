//! What every run needs to know of a file, worked out once.

use std::sync::OnceLock;

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use swc_atoms::Atom;

use crate::model::{FileId, Position, When};
use crate::names::linker::{File, Joint, Linker, Route};
use crate::names::summary::Depth;
use crate::names::summary::code::Code;

pub(super) struct Units<'a> {
    pub linker: &'a Linker<'a>,
    units: Vec<OnceLock<Box<Unit<'a>>>>,
    routes: boxcar::Vec<Route>,
    route_numbers: DashMap<(FileId, Atom), usize, FxBuildHasher>,
}

pub(super) struct Unit<'a> {
    pub id: FileId,
    pub file: &'a File,
    pub code: Option<&'a Code>,
    /// What loads before the first statement runs.
    pub preloads: Vec<Joint>,
    /// For each of the code's requires.
    pub requires: Vec<Option<Joint>>,
    /// For each edge, whether it is there at run time.
    pub is_kept: Vec<bool>,
    pub is_amd: bool,
    /// Whether its loader fails on any cycle, whatever is read.
    pub has_no_order: bool,
}

impl Unit<'_> {
    /// Whether its exports are declared, rather than put on an object.
    pub fn is_es_module(&self) -> bool {
        self.file.summary.surface.is_closed
    }

    /// Where a top-level name is declared.
    pub fn declared_at(&self, local: &Atom) -> Option<Position> {
        let surface = &self.file.summary.surface;
        let default = || surface.exports.get(&Atom::from("default")).map(|export| export.position);
        surface.declared.get(local).map(|declared| declared.position).or_else(default)
    }

    /// Whether it is an ES module that is compiled to CommonJS.
    pub fn is_transpiled(&self) -> bool {
        self.code.is_some_and(|code| code.emit.common_js)
    }
}

impl<'a> Units<'a> {
    pub fn new(linker: &'a Linker<'a>) -> Self {
        Self {
            linker,
            units: (0..linker.len()).map(|_| OnceLock::new()).collect(),
            routes: boxcar::Vec::new(),
            route_numbers: DashMap::default(),
        }
    }

    pub fn of(&self, id: FileId) -> &Unit<'a> {
        self.units[id as usize].get_or_init(|| Box::new(self.make(id)))
    }

    fn make(&self, id: FileId) -> Unit<'a> {
        let (module, file) = (self.linker.module(id), self.linker.file(id, Depth::Code));
        let code = file.summary.code.as_ref();
        let erased = self.linker.erased(id).into_iter().zip(&module.edges);
        let is_kept: Vec<_> = erased.map(|(is_erased, edge)| !is_erased && edge.reference.when != When::Type).collect();
        let requires = self.linker.join(id, code.iter().flat_map(|code| &code.requires).map(|require| &require.link));
        let is_amd = matches!(module.format, "amd" | "umd" | "nls");
        let in_place = file.links.iter().filter(|_| code.is_some_and(|code| code.emit.common_js));
        let in_place: FxHashSet<_> =
            in_place.chain(&requires).flatten().filter(|_| !is_amd).map(|joint| joint.edge).collect();
        let reference = |joint: &Joint| &module.edges[joint.edge].reference;
        let comes_first = |joint: &Joint| {
            is_kept[joint.edge]
                && reference(joint).when == When::Load
                && !reference(joint).opaque
                && !in_place.contains(&joint.edge)
        };
        let mut preloads: Vec<_> = self.linker.joints(id).filter(comes_first).collect();
        preloads.sort_by_key(|joint| reference(joint).rank);
        Unit {
            id,
            file,
            code,
            preloads,
            requires,
            is_kept,
            is_amd,
            has_no_order: matches!(module.format, "qooxdoo" | "uize"),
        }
    }

    pub fn route(&self, file: FileId, name: &Atom) -> &Route {
        let key = (file, name.clone());
        let known = self.route_numbers.get(&key).map(|number| *number);
        let number = known.unwrap_or_else(|| {
            let number = self.routes.push(self.linker.route(file, name));
            self.route_numbers.insert(key, number);
            number
        });
        &self.routes[number]
    }

    /// Whether a file takes a load edge whenever it loads itself.
    pub fn surely_loads(&self, id: FileId, edge: usize) -> bool {
        let module = self.linker.module(id);
        if module.edges[edge].reference.kind != "require" || !matches!(module.format, "javascript" | "typescript") {
            return true;
        }
        let unit = self.of(id);
        let mut requires = unit.code.iter().flat_map(|code| &code.requires).zip(&unit.requires);
        requires.any(|(require, joint)| require.is_sure && joint.is_some_and(|joint| joint.edge == edge))
    }
}
