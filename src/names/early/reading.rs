//! Reading and writing variables and properties, which is where an early read shows.

use swc_atoms::Atom;

use super::Effect;
use super::heap::{Closure, Found, Property, ScopeId, Value};
use super::loading::Stage;
use super::machine::Machine;
use super::reports::{Proof, Subject};
use super::units::Unit;
use crate::model::{FileId, Position};
use crate::names::linker::{End, Route};
use crate::names::summary::Depth;
use crate::names::summary::code::{Kind, TOP, Var, Variable};

/// A read by another file, through an export.
#[derive(Clone, Copy)]
struct Access<'a> {
    name: &'a Atom,
    at: Position,
    /// Whether it is made only of a class.
    is_description: bool,
}

impl<'a> Machine<'a> {
    /// A variable of the running code, its scope and the index of its slot.
    fn locate(&mut self, var: Var) -> Option<(&'a Variable, ScopeId, usize)> {
        let variable = &self.unit().code?.variables[var as usize];
        let own = self.frame().scope;
        let scope = self.heap.enclosing(own, variable.function)?;
        Some((variable, scope, self.heap.scopes[scope as usize].base + variable.slot as usize))
    }

    /// What a variable holds. A hoisted function is made when it is first asked for.
    fn value_of(&mut self, file: FileId, variable: &Variable, scope: ScopeId) -> Value {
        let slot = self.heap.scopes[scope as usize].base + variable.slot as usize;
        if let (Value::Unset, Kind::Function(function)) = (self.heap.slots[slot], variable.kind) {
            self.heap.slots[slot] = self.closure(Closure { file, function, scope });
        }
        self.heap.slots[slot]
    }

    pub fn read(&mut self, var: Var, at: Position) -> Value {
        let Some((variable, scope, _)) = self.locate(var) else { return Value::Unknown };
        let unit = self.unit();
        if let Kind::Import(index) = variable.kind {
            return self.read_import(index as usize, at, false);
        }
        match self.value_of(unit.id, variable, scope) {
            // A file that reads its own variable too soon does so with no help from a cycle.
            unset @ (Value::Unset | Value::Blank)
                if variable.function == TOP && self.loading.last() != Some(&unit.id) =>
            {
                self.report_variable(unit, var, &variable.name, at, unset == Value::Blank);
                Value::Unknown
            }
            Value::Unset | Value::Blank => Value::Unknown,
            Value::Hole(file) => self.report_hole(file, &variable.name, at, true),
            value => value,
        }
    }

    pub fn describe(&mut self, var: Var, member: Option<&'a Atom>, at: Position) {
        let Some((&Variable { kind: Kind::Import(index), .. }, ..)) = self.locate(var) else { return };
        if let (Value::Namespace(file), Some(name)) = (self.read_import(index as usize, at, true), member) {
            self.read_export(file, Access { name, at, is_description: true });
        }
    }

    pub fn store(&mut self, var: Var, value: Value, is_declaration: bool) {
        let Some((variable, _, slot)) = self.locate(var) else { return };
        let old = self.heap.slots[slot];
        let value = match value {
            Value::Undefined if is_declaration && variable.function == TOP && variable.is_reassigned => Value::Blank,
            _ if variable.is_reassigned => value.stored(),
            _ => value,
        };
        self.heap.slots[slot] =
            if is_declaration || self.is_sure() { value } else { self.heap.either(value, old).stored() };
        if variable.function == TOP && matches!(old, Value::Unset | Value::Blank) && value != Value::Blank {
            self.settle_variable(self.unit().id, var);
        }
    }

    fn read_import(&mut self, index: usize, at: Position, is_description: bool) -> Value {
        let unit = self.unit();
        let import = &unit.file.summary.surface.imports[index];
        let Some(joint) = unit.file.links[import.from.link].filter(|joint| unit.is_kept[joint.edge]) else {
            return Value::Unknown;
        };
        if !self.is_member(unit.id) && self.stage(unit.id) != Stage::Unloaded {
            self.load(joint.target);
        }
        // The import is a `const` that holds what `require` has yet to return.
        if unit.is_transpiled()
            && self.stage(unit.id) == Stage::Loading
            && !self.instance(unit.id).required_at.contains_key(&joint.edge)
        {
            if !is_description && self.loading.last() != Some(&unit.id) {
                let effect =
                    if unit.code.is_some_and(|code| code.emit.only_var) { Effect::Undefined } else { Effect::Throws };
                let declared_at = Some(unit.file.summary.surface.links[import.from.link].position);
                self.report(
                    at,
                    Subject { name: &import.local, declared_in: unit.id, declared_at, effect },
                    true,
                    Proof::None,
                );
            }
            return Value::Unknown;
        }
        match &import.from.name {
            Some(name) if self.is_settled_outside(joint.target) => {
                self.heap.foreign(Value::Namespace(joint.target), name)
            }
            Some(name) => {
                let route = self.units.route(joint.target, name);
                self.follow(route, Access { name: &import.local, at, is_description })
            }
            None if self.is_member(joint.target) && !self.units.of(joint.target).is_es_module() => {
                self.open_exports(joint.target)
            }
            None => Value::Namespace(joint.target),
        }
    }

    /// Whether a file lies outside the group and has loaded, so that nothing in it can be read early.
    fn is_settled_outside(&self, file: FileId) -> bool {
        !self.is_member(file) && (self.is_aside || self.stage(file) != Stage::Unloaded)
    }

    fn open_exports(&mut self, file: FileId) -> Value {
        self.has_crossed = true;
        match self.exports(file).value {
            _ if self.units.of(file).code.is_none() => Value::Namespace(file),
            Value::Object(id) if self.stage(file) == Stage::Loading => Value::Partial(id, file),
            exports => exports,
        }
    }

    fn read_export(&mut self, file: FileId, access: Access<'a>) -> Value {
        if self.is_settled_outside(file) {
            return self.heap.foreign(Value::Namespace(file), access.name);
        }
        let route = self.units.route(file, access.name);
        self.follow(route, access)
    }

    /// Reads what an export leads to.
    fn follow(&mut self, route: &'a Route, access: Access<'a>) -> Value {
        self.has_crossed = true;
        let gap = self.gap_in(route);
        let has_left = route.hops.iter().any(|hop| self.is_settled_outside(hop.file));
        match &route.end {
            End::Local { is_type: true, .. } | End::Unknown => Value::Unknown,
            End::Local { file, name, .. } if gap.is_none() && (has_left || self.is_settled_outside(*file)) => {
                self.instance(*file).stage = self.stage(*file).max(Stage::Assumed);
                self.heap.foreign(Value::Variables(*file), name)
            }
            End::Local { file, name, .. } => self.read_declared(self.units.of(*file), name, gap, access),
            End::Namespace(file) | End::Open(file, _) if gap.is_some() => {
                let subject =
                    Subject { name: access.name, declared_in: *file, declared_at: None, effect: Effect::Undefined };
                self.report(access.at, subject, !access.is_description, Proof::None);
                Value::Unknown
            }
            End::Namespace(file) => Value::Namespace(*file),
            End::Open(file, name) if !self.is_member(*file) => self.heap.foreign(Value::Namespace(*file), name),
            End::Open(file, _) if self.units.of(*file).code.is_none() || self.stage(*file) == Stage::Unloaded => {
                if self.stage(*file) != Stage::Loaded {
                    let subject =
                        Subject { name: access.name, declared_in: *file, declared_at: None, effect: Effect::Undefined };
                    self.report(access.at, subject, false, Proof::None);
                }
                Value::Unknown
            }
            End::Open(file, name) => {
                let exports = self.open_exports(*file);
                let is_transpiled =
                    exports.object().is_some_and(|id| self.heap[id].properties.contains_key("__esModule"));
                if name == "default" && !is_transpiled {
                    return exports;
                }
                self.watch_for_property(exports, name, access.at);
                self.peek_at(exports, name)
            }
        }
    }

    /// The file on a route, compiled to CommonJS, that has not passed the name on: its re-export has not run, or was an
    /// `export *` that copied the names of a file that did not have this one yet.
    fn gap_in(&mut self, route: &Route) -> Option<FileId> {
        let mut copied_at = None;
        for hop in &route.hops {
            if !self.is_member(hop.file) || !self.units.of(hop.file).is_transpiled() {
                return None;
            }
            let ran_at = self.instance(hop.file).required_at.get(&hop.edge).copied();
            if ran_at.is_none() || hop.is_star && copied_at.is_some() && copied_at < ran_at {
                return Some(hop.file);
            }
            copied_at = ran_at.filter(|_| hop.is_star);
        }
        None
    }

    fn read_declared(&mut self, unit: &'a Unit<'a>, local: &Atom, gap: Option<FileId>, access: Access<'a>) -> Value {
        let Some((code, &var)) = unit.code.and_then(|code| Some((code, code.top.get(local)?))) else {
            return Value::Unknown;
        };
        let variable = &code.variables[var as usize];
        if access.is_description && variable.kind != Kind::Class {
            return Value::Unknown;
        }
        let scope = self.scope_of(unit);
        let value = self.value_of(unit.id, variable, scope);
        let is_unset = matches!(value, Value::Unset | Value::Blank);
        if gap.is_some() {
            let declared_at = unit.declared_at(local);
            let subject = Subject { name: access.name, declared_in: unit.id, declared_at, effect: Effect::Undefined };
            self.report(access.at, subject, true, Proof::None);
        } else if is_unset {
            self.report_variable(unit, var, access.name, access.at, value == Value::Blank);
        }
        if is_unset || gap.is_some() { Value::Unknown } else { value }
    }

    /// What a top-level variable of a file that has run holds.
    pub fn exported_variable(&mut self, file: FileId, local: &Atom) -> Value {
        let unit = self.units.of(file);
        let variable = unit.code.and_then(|code| Some(&code.variables[*code.top.get(local)? as usize]));
        let scope = self.scope_of(unit);
        let value = variable.map(|variable| self.value_of(file, variable, scope));
        value.filter(|value| !matches!(value, Value::Unset | Value::Blank)).unwrap_or(Value::Unknown)
    }

    /// Pushes a property's value, or calls its getter.
    pub fn get(&mut self, owner: Value, name: &'a Atom, at: Position) {
        let value = match owner {
            Value::Namespace(file) => self.read_export(file, Access { name, at, is_description: false }),
            Value::Foreign(_) => self.heap.foreign(owner, name),
            Value::Hole(file) => self.report_hole(file, name, at, true),
            _ => {
                let is_sure = !matches!(owner, Value::Perhaps(_));
                let as_sure = |value: Value| if is_sure { value } else { value.doubted() };
                if let Some(Found::Property(getter @ Property { is_getter: true, .. })) =
                    owner.object().map(|id| self.heap.find(id, name))
                {
                    return self.call_getter(owner, as_sure(getter.value), at);
                }
                self.watch_for_property(owner, name, at);
                as_sure(self.peek_at(owner, name))
            }
        };
        self.stack.push(value);
    }

    pub fn set(&mut self, owner: Value, name: Option<&'a str>, value: Value, set_at: Option<Position>) {
        let Some(id) = owner.object() else { return };
        let Some(name) = name else { return self.heap[id].openings += 1 };
        let old = self.heap[id].properties.get(name).map(|old| old.value);
        // Compilers announce each export with `exports.a = void 0`.
        if value == Value::Undefined && old.is_none() {
            return;
        }
        let is_sure = self.is_sure() && !matches!(owner, Value::Perhaps(_));
        let value = if is_sure { value } else { self.heap.either(value, old.unwrap_or(Value::Unknown)) };
        self.heap.define(id, name, Property { set_at, ..value.into() });
    }

    pub fn define_property(&mut self, name: &'a Atom) {
        let descriptor = self.pop().object();
        let part = |key| self.heap[descriptor?].properties.get(key).map(|part| part.value);
        let property = match part("get") {
            Some(getter) => Property { is_getter: true, ..getter.into() },
            None => part("value").unwrap_or(Value::Unknown).into(),
        };
        self.peek().object().into_iter().for_each(|id| self.heap.define(id, name, property));
    }

    /// Copies every property of the value on the stack to the object below it.
    pub fn spread(&mut self, at: Position) {
        let (source, target) = (self.pop(), self.peek());
        let mut copies = Vec::new();
        match source {
            Value::Namespace(file) if self.is_member(file) && self.units.of(file).is_es_module() => {
                let linker = self.units.linker;
                let own = linker.file(file, Depth::Surface).summary.surface.exports.keys();
                let mut names: Vec<_> = own.chain(linker.stars(file).providers.keys()).collect();
                names.sort_unstable();
                for name in names {
                    copies.push((name.as_str(), self.read_export(file, Access { name, at, is_description: false })));
                }
            }
            Value::Object(id) | Value::Partial(id, _) => {
                self.watch_for_additions(source, at);
                let properties = self.heap[id].properties.iter();
                copies
                    .extend(properties.map(|(&name, it)| (name, if it.is_getter { Value::Unknown } else { it.value })));
                if self.heap[id].openings > 0 {
                    self.set(target, None, Value::Unknown, None);
                }
            }
            _ => self.set(target, None, Value::Unknown, None),
        }
        // A chain of ever larger copies would take quadratic time.
        self.steps += copies.len();
        if self.is_weary() {
            return self.set(target, None, Value::Unknown, None);
        }
        copies.into_iter().for_each(|(name, value)| self.set(target, Some(name), value, Some(at)));
    }
}
