//! Calls: into the functions that we can see, and by code that we cannot.

use std::sync::LazyLock;

use swc_atoms::Atom;

use super::heap::{Closure, Found, Object, ObjectId, Value};
use super::machine::{Frame, Machine, Role};
use crate::model::Position;
use crate::names::summary::code::{Call, Callbacks, Function, FunctionKind, Op};

/// How often a function is always followed: for sure, and in doubt. Bindings only get readier, so the first call
/// finds the most. This is what ends recursion, and keeps a run linear in the size of its code.
const FREE_CALLS: [usize; 2] = [4, 2];
/// Beyond that, how many ops one function may spend on calls that hand it code.
const OPS_PER_FUNCTION: usize = 20_000;
/// After this many ops in all, only the free calls are left.
const OPS_PER_RUN: usize = 2_000_000;

static PROTOTYPE: LazyLock<Atom> = LazyLock::new(|| "prototype".into());

/// How often a function has been followed.
#[derive(Default)]
pub(super) struct Allowance([usize; 2]);

impl<'a> Machine<'a> {
    fn function_of(&self, closure: Closure) -> Option<&'a Function> {
        Some(&self.units.of(closure.file).code?.functions[closure.function as usize])
    }

    pub fn closure(&mut self, closure: Closure) -> Value {
        let is_lively = self.function_of(closure).is_some_and(|function| !function.renders);
        Value::Object(self.heap.add(Object { closure: Some(closure), is_lively, ..Object::default() }))
    }

    /// A function's `prototype`, which is made when it is first needed.
    pub fn prototype_of(&mut self, function: ObjectId) -> Value {
        if let Some(known) = self.heap[function].properties.get("prototype") {
            return known.value;
        }
        let prototype = Value::Object(self.heap.add(Object { is_lively: true, ..Object::default() }));
        self.heap.define(function, "prototype", prototype.into());
        prototype
    }

    pub fn inherit(&mut self) {
        let superclass = self.pop();
        let Some(class) = self.peek().object() else { return };
        let inherited = match superclass {
            Value::Object(id) | Value::Partial(id, _) => self.prototype_of(id),
            Value::Perhaps(id) => self.prototype_of(id).doubted(),
            Value::Foreign(_) | Value::Namespace(_) => self.heap.foreign(superclass, &PROTOTYPE),
            _ => Value::Unknown,
        };
        self.heap[class].prototype = Some(superclass);
        if let Some(own) = self.prototype_of(class).object() {
            self.heap[own].prototype = Some(inherited);
        }
    }

    /// Whether the run has gone on for so long that it does only what takes linear time.
    pub fn is_weary(&self) -> bool {
        self.steps >= OPS_PER_RUN
    }

    /// Whether a function may be followed once more.
    fn allows(&mut self, closure: Closure, function: &Function, is_sure: bool, is_handed_code: bool) -> bool {
        let (kind, is_weary) = (usize::from(!is_sure), self.is_weary());
        let count = &mut self.allowances.entry((closure.file, closure.function)).or_default().0[kind];
        *count += 1;
        *count <= FREE_CALLS[kind]
            || is_handed_code && !is_weary && *count * (function.ops.len() + 8) <= OPS_PER_FUNCTION
    }

    /// A frame for a function, whose arguments are yet to be told.
    fn frame_for(&mut self, closure: Closure, function: &'a Function, role: Role, this: Value) -> Frame<'a> {
        let this =
            if function.kind == FunctionKind::Arrow { self.heap.scopes[closure.scope as usize].this } else { this };
        let scope = self.heap.open_scope((closure.file, closure.function), function.slots, Some(closure.scope), this);
        self.new_frame(self.units.of(closure.file), role, &function.ops, scope)
    }

    pub fn forward(&mut self) {
        let Frame { base, arguments, has_more, .. } = *self.frame();
        self.stack.extend_from_within(base..base + arguments);
        self.call(Call { at: None, arguments: arguments as u16, has_more, callbacks: Callbacks::Perhaps }, false);
    }

    /// Calls a getter, whose result ends up on the stack.
    pub fn call_getter(&mut self, owner: Value, getter: Value, at: Position) {
        self.stack.extend([owner, getter]);
        self.call(Call { at: Some(at), arguments: 0, has_more: false, callbacks: Callbacks::Never }, false);
    }

    pub fn call(&mut self, call: Call, constructs: bool) {
        let Some(base) = self.stack.len().checked_sub(usize::from(call.arguments) + 2) else { return };
        let (mut this, mut callee) = (self.stack[base], self.stack[base + 1]);
        let is_handed_code = self.stack[base + 2..].iter().chain([&this]).any(|&value| self.heap.is_lively(value));
        if is_handed_code {
            callee = self.look_into(callee);
        }
        let is_sure = self.is_sure() && !matches!(callee, Value::Perhaps(_));
        let rival = if let Value::Perhaps(id) = callee { self.heap[id].rival } else { None };
        let known = callee.object().and_then(|id| {
            let closure = self.heap[id].closure?;
            Some((id, closure, self.function_of(closure)?))
        });
        let is_instance = constructs && known.is_some();
        let Some((id, closure, function)) = known
            .filter(|&(_, closure, function)| self.allows(closure, function, is_sure, is_handed_code || is_instance))
        else {
            return self.call_unknown(call, base, known.is_some());
        };
        if function.kind == FunctionKind::Generator {
            self.stack.truncate(base);
            let generator = self.heap.add(Object { suspended: Some(closure), ..Object::default() });
            return self.stack.push(Value::Object(generator));
        }
        let mut role = Role::Call;
        if constructs {
            let prototype = Some(self.prototype_of(id));
            let instance = self.heap.add(Object { prototype, is_lively: true, ..Object::default() });
            (this, role) = (Value::Object(instance), Role::Constructor(instance));
        }
        self.stack.drain(base..base + 2);
        let caller = self.frame();
        let site = call.at.map(|at| (caller.unit.id, at));
        let is_awaited = matches!(caller.ops.get(caller.next), Some(Op::Await))
            && (caller.is_awaited || matches!(caller.role, Role::Module(_)));
        let frame = self.frame_for(closure, function, role, this);
        let (arguments, has_more) = (call.arguments.into(), call.has_more);
        self.frames.push(Frame { base, arguments, has_more, site, is_doubted: !is_sure, is_awaited, ..frame });
        if let Some((rival, function)) = rival.and_then(|rival| Some((rival, self.function_of(rival)?)))
            && function.kind != FunctionKind::Generator
            && self.allows(rival, function, false, false)
        {
            let frame = self.frame_for(rival, function, Role::Callback, this);
            self.frames.push(Frame { site, ..frame });
        }
    }

    /// A call that is not followed may call the functions that it is given, and add to the exports that it is given.
    fn call_unknown(&mut self, call: Call, base: usize, is_ours: bool) {
        let arguments = self.stack.split_off(base + 2);
        self.stack.truncate(base);
        self.stack.push(Value::Unknown);
        let (site, is_sure) = (call.at.map(|at| (self.unit().id, at)), self.is_sure() && !is_ours);
        for argument in arguments.into_iter().rev() {
            let Some(id) = argument.object() else { continue };
            self.heap[id].openings += u32::from(!matches!(argument, Value::Partial(..)));
            let Some(closure) = self.heap[id].closure.or(self.heap[id].suspended) else { continue };
            let Some(function) = self.function_of(closure) else { continue };
            let is_called = match (call.callbacks, function.kind) {
                (Callbacks::Never, _) | (_, FunctionKind::Class) => false,
                (_, FunctionKind::Generator) => self.heap[id].suspended.is_some(),
                (Callbacks::Perhaps, _) => !function.renders,
                _ => true,
            };
            let is_sure = is_sure && call.callbacks == Callbacks::Surely && !matches!(argument, Value::Perhaps(_));
            if is_called && self.allows(closure, function, is_sure, false) {
                let frame = self.frame_for(closure, function, Role::Callback, Value::Unknown);
                self.frames.push(Frame { site, is_doubted: !is_sure, ..frame });
            }
        }
    }

    /// How far a generator is driven is not known, so its body only may run.
    pub fn iterate(&mut self) {
        let Some(closure) = self.pop().object().and_then(|id| self.heap[id].suspended.take()) else { return };
        if let Some(function) = self.function_of(closure) {
            let frame = self.frame_for(closure, function, Role::Callback, Value::Unknown);
            self.frames.push(Frame { is_doubted: true, ..frame });
        }
    }

    /// A property's value, without running a getter or reporting anything.
    pub fn peek_at(&mut self, owner: Value, name: &'a Atom) -> Value {
        let Some(id) = owner.object() else { return Value::Unknown };
        if name == "prototype" && self.heap[id].closure.is_some() {
            return self.prototype_of(id);
        }
        match self.heap.find(id, name) {
            Found::Property(property) if !property.is_getter => property.value,
            Found::Beyond(foreign @ (Value::Foreign(_) | Value::Namespace(_))) => self.heap.foreign(foreign, name),
            _ => Value::Unknown,
        }
    }
}
