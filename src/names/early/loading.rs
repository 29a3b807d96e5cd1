//! Loading files: the members of the group in their loader's order, and the others only if they matter.

use rustc_hash::FxHashMap;

use super::Effect;
use super::heap::{Object, ObjectId, Property, ScopeId, Value};
use super::machine::{Frame, Machine, Role};
use super::reports::{Proof, Subject};
use super::units::Unit;
use crate::model::{FileId, Position, paths};
use crate::names::linker::{End, Joint};
use crate::names::summary::code::TOP;

/// How many steps are taken to find what something from outside the group is.
const MAX_LOOKS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Unloaded,
    Loading,
    /// It lies outside the group and has loaded, but we have not had to run it.
    Assumed,
    Loaded,
}

/// A file in one run.
pub(super) struct Instance {
    pub stage: Stage,
    /// It has none until its variables are needed.
    scope: Option<ScopeId>,
    /// Its `module` object.
    pub module: ObjectId,
    /// When each import that is compiled to `require` returned, by its edge.
    pub required_at: FxHashMap<usize, usize>,
    /// The number of scopes that there were when its first statement ran.
    pub first_call: usize,
    /// Whether it awaits at its top level, or loads a file that does.
    pub waits: bool,
}

impl<'a> Machine<'a> {
    pub fn instance(&mut self, file: FileId) -> &mut Instance {
        self.instances.entry(file).or_insert_with(|| {
            let (exports, module) = (self.heap.add(Object::default()), self.heap.add(Object::default()));
            self.heap.define(module, "exports", Value::Object(exports).into());
            Instance {
                stage: Stage::Unloaded,
                scope: None,
                module,
                required_at: FxHashMap::default(),
                first_call: 0,
                waits: false,
            }
        })
    }

    pub fn stage(&self, file: FileId) -> Stage {
        self.instances.get(&file).map_or(Stage::Unloaded, |instance| instance.stage)
    }

    /// What `module.exports` is now.
    pub fn exports(&mut self, file: FileId) -> Property {
        let module = self.instance(file).module;
        self.heap[module].properties["exports"]
    }

    /// The scope of a file's top level.
    pub fn scope_of(&mut self, unit: &Unit) -> ScopeId {
        self.instance(unit.id).scope.unwrap_or_else(|| {
            let this = if unit.is_es_module() || unit.is_amd { Value::Unknown } else { self.exports(unit.id).value };
            let slots = unit.code.map_or(0, |code| code.functions[TOP as usize].slots);
            let scope = self.heap.open_scope((unit.id, TOP), slots, None, this);
            *self.instance(unit.id).scope.insert(scope)
        })
    }

    /// Begins to load a file, and says whether that made a frame.
    pub fn load(&mut self, file: FileId) -> bool {
        if self.stage(file) != Stage::Unloaded {
            return false;
        }
        if !self.is_member(file) {
            self.instance(file).stage = Stage::Assumed;
            return false;
        }
        self.instance(file).stage = Stage::Loading;
        self.loading.push(file);
        self.begin(self.units.of(file), 0);
        true
    }

    fn begin(&mut self, unit: &'a Unit<'a>, preloaded: usize) {
        let ops = unit.code.map_or(&[][..], |code| &code.functions[TOP as usize].ops);
        let scope = self.scope_of(unit);
        self.frames.push(self.new_frame(unit, Role::Module(preloaded), ops, scope));
    }

    /// Takes the running file's next preload, if it has any left.
    pub fn preload(&mut self) -> bool {
        let Frame { role: Role::Module(done), unit, .. } = *self.frame() else { return false };
        let Some(&Joint { edge, target }) = unit.preloads.get(done) else { return false };
        if self.load(target) {
            return true;
        }
        self.frame().role = Role::Module(done + 1);
        let (waits, scopes) = (self.instance(target).waits, self.heap.scopes.len());
        let own = self.instance(unit.id);
        (own.waits, own.first_call) = (own.waits || waits, scopes);
        self.has_crossed |= unit.code.is_none();
        // What a file without a summary reads is not known, so any import of an unfinished one may be early.
        if unit.code.is_none() && self.stage(target) == Stage::Loading {
            let reference = &self.units.linker.module(unit.id).edges[edge].reference;
            let name = if unit.has_no_order { &reference.specifier } else { "*" };
            let subject = Subject { name, declared_in: target, declared_at: None, effect: Effect::Undefined };
            self.report(
                reference.position.unwrap_or(Position { line: 1, column: 1 }),
                subject,
                unit.has_no_order,
                Proof::None,
            );
        }
        true
    }

    pub fn finish(&mut self, unit: &Unit) {
        self.instance(unit.id).stage = Stage::Loaded;
        if self.is_member(unit.id) {
            self.loading.pop();
            self.settle_exports(unit.id);
        }
    }

    /// Loads a file for the op at hand, which runs again afterwards. Says whether it has to wait.
    fn waits_for(&mut self, file: FileId) -> bool {
        let caller = self.frames.len() - 1;
        let has_begun = self.load(file);
        self.frames[caller].next -= usize::from(has_begun);
        has_begun
    }

    pub fn load_link(&mut self, link: usize) {
        let unit = self.unit();
        let Some(Joint { edge, target }) = unit.file.links[link].filter(|joint| unit.is_kept[joint.edge]) else {
            return;
        };
        if self.waits_for(target) {
            return;
        }
        self.has_crossed |= self.is_member(target) && !self.units.of(target).is_es_module();
        let now = self.steps;
        self.instance(unit.id).required_at.insert(edge, now);
        let surface = &unit.file.summary.surface;
        if self.stage(target) == Stage::Loading
            && let Some(import) = surface.imports.iter().find(|import| import.from.link == link)
        {
            self.watch_for_replacement(target, &import.local, surface.links[link].position);
        }
    }

    pub fn require(&mut self, index: usize) {
        let unit = self.unit();
        let Some(Joint { target, .. }) = unit.requires[index].filter(|joint| unit.is_kept[joint.edge]) else {
            return self.stack.push(Value::Unknown);
        };
        if self.waits_for(target) {
            return;
        }
        let exports = self.exports_for_require(target);
        self.stack.push(exports);
        let Some(code) = unit.code.filter(|_| self.stage(target) == Stage::Loading) else { return };
        let require = &code.requires[index];
        let holder = require.holder.map(|var| &code.variables[var as usize]);
        if let Some(holder) =
            holder.filter(|holder| holder.first_read.is_some() && matches!(exports, Value::Partial(..)))
        {
            self.watch_for_replacement(target, &holder.name, require.link.position);
        }
    }

    fn exports_for_require(&mut self, file: FileId) -> Value {
        if !self.is_member(file) {
            return Value::Namespace(file);
        }
        self.has_crossed = true;
        let (unit, exports) = (self.units.of(file), self.exports(file).value);
        match (unit.code, exports) {
            (None, _) => Value::Namespace(file),
            _ if unit.is_es_module() => Value::Namespace(file),
            _ if self.stage(file) == Stage::Loaded => exports,
            (Some(code), _) if unit.is_amd && self.unit().is_amd && !code.takes_exports => Value::Hole(file),
            (_, Value::Object(id)) => Value::Partial(id, file),
            _ => exports,
        }
    }

    /// Takes what an AMD factory returned.
    pub fn provide(&mut self) {
        let (value, unit) = (self.pop(), self.unit());
        if value != Value::Undefined {
            let module = Value::Object(self.instance(unit.id).module);
            self.set(module, Some("exports"), value, None);
        }
        self.report_kept_holes();
    }

    /// Runs a file outside the group, without following anything further out.
    fn run_aside(&mut self, file: FileId) -> bool {
        if self.is_member(file) || self.stage(file) == Stage::Loaded {
            return true;
        }
        if self.is_skipped(file) {
            return false;
        }
        let floor = self.frames.len();
        self.instance(file).stage = Stage::Loaded;
        self.begin(self.units.of(file), usize::MAX);
        self.frame().is_doubted = false;
        self.is_aside = true;
        self.run(floor);
        self.is_aside = false;
        true
    }

    /// What a value from outside the group really is.
    pub fn look_into(&mut self, mut value: Value) -> Value {
        let mut names = Vec::new();
        for _ in 0..if self.is_aside { 0 } else { MAX_LOOKS } {
            value = match (value, names.last()) {
                (Value::Foreign(index), _) => {
                    let (owner, name) = self.heap.foreigners[index as usize];
                    names.push(name);
                    owner
                }
                (Value::Namespace(file), name) if self.is_member(file) || self.is_skipped(file) => {
                    return if name.is_none() { value } else { Value::Unknown };
                }
                (Value::Namespace(file), None) if !self.units.of(file).is_es_module() && self.run_aside(file) => {
                    self.exports(file).value
                }
                (_, None) => return value,
                (Value::Variables(file), Some(_)) => match names.pop() {
                    Some(name) if self.run_aside(file) => self.exported_variable(file, name),
                    _ => Value::Unknown,
                },
                (Value::Namespace(file), Some(_)) => match names.pop().map(|name| &self.units.route(file, name).end) {
                    Some(End::Local { file, name, .. }) => self.heap.foreign(Value::Variables(*file), name),
                    Some(End::Namespace(file)) => Value::Namespace(*file),
                    Some(End::Open(file, name)) if self.run_aside(*file) => {
                        let exports = self.exports(*file).value;
                        match self.peek_at(exports, name) {
                            Value::Unknown if name == "default" => exports,
                            property => property,
                        }
                    }
                    _ => Value::Unknown,
                },
                (owner, Some(_)) => names.pop().map_or(owner, |name| self.peek_at(owner, name)),
            };
        }
        if names.is_empty() { value } else { Value::Unknown }
    }

    /// Packages are not looked into, unless the group lies in one.
    fn is_skipped(&self, file: FileId) -> bool {
        let is_installed = |file| paths::in_node_modules(&self.units.linker.module(file).path);
        is_installed(file) && !self.loading.first().copied().is_some_and(is_installed)
    }
}
