//! Runs the summaries of one group as its loader would run the files. Calls and loads are frames in a list, so no
//! depth of either uses the stack.

use rustc_hash::FxHashMap;

use super::calling::Allowance;
use super::groups::Groups;
use super::heap::{Closure, Heap, Object, ObjectId, Property, ScopeId, Value};
use super::loading::Instance;
use super::reports::{Report, Reports};
use super::units::{Unit, Units};
use crate::model::{FileId, Position};
use crate::names::summary::code::{Condition, FunctionId, Op};

pub(super) struct Machine<'a> {
    pub units: &'a Units<'a>,
    groups: &'a Groups,
    group: usize,
    pub heap: Heap<'a>,
    pub stack: Vec<Value>,
    pub frames: Vec<Frame<'a>>,
    /// The end of each branch that has been entered, and the height of the stack there.
    branches: Vec<(usize, usize)>,
    pub instances: FxHashMap<FileId, Instance>,
    /// The files whose top levels are running, from the door down.
    pub loading: Vec<FileId>,
    pub allowances: FxHashMap<(FileId, FunctionId), Allowance>,
    /// The number of ops run so far, which also serves as a clock.
    pub steps: usize,
    /// Whether a file outside the group is being run, only to learn what it exports.
    pub is_aside: bool,
    /// Whether any file has taken something from another that could, in some order, be unfinished.
    pub has_crossed: bool,
    pub reports: Reports<'a>,
}

/// What a run found.
pub(super) struct Outcome {
    pub reports: Vec<Report>,
    pub has_crossed: bool,
}

pub(super) struct Frame<'a> {
    pub unit: &'a Unit<'a>,
    pub role: Role,
    pub ops: &'a [Op],
    pub next: usize,
    pub scope: ScopeId,
    /// The height of the stack below its arguments.
    pub base: usize,
    pub arguments: usize,
    pub has_more: bool,
    /// Where it was called.
    pub site: Option<(FileId, Position)>,
    /// The ops before this index may not run at all.
    pub doubt_until: usize,
    /// Whether it may not have been called at all.
    pub is_doubted: bool,
    /// Whether a module's top level waits for it.
    pub is_awaited: bool,
    /// What a `return` that may not have run would have given.
    pub result: Option<Value>,
    pub first_branch: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A file's top level, with the number of its preloads that are done.
    Module(usize),
    Call,
    Constructor(ObjectId),
    /// A call by code that we cannot see, whose result goes nowhere.
    Callback,
}

impl<'a> Machine<'a> {
    pub fn new(units: &'a Units<'a>, groups: &'a Groups, group: usize) -> Self {
        let (heap, stack, frames, branches, instances, loading, allowances, reports) = Default::default();
        Self {
            units,
            groups,
            group,
            heap,
            stack,
            frames,
            branches,
            instances,
            loading,
            allowances,
            steps: 0,
            is_aside: false,
            has_crossed: false,
            reports,
        }
    }

    /// Loads each of `doors` in turn.
    pub fn enter(mut self, doors: &[FileId]) -> Outcome {
        for (index, &door) in doors.iter().enumerate() {
            self.reports.door = index;
            self.load(door);
            self.run(0);
        }
        Outcome { reports: self.reports.finish(), has_crossed: self.has_crossed }
    }

    pub fn is_member(&self, file: FileId) -> bool {
        self.groups.group_of(file) == Some(self.group)
    }

    pub fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("an op runs in a frame")
    }

    /// The file whose code is running.
    pub fn unit(&self) -> &'a Unit<'a> {
        self.frames.last().expect("an op runs in a frame").unit
    }

    /// Whether the op at hand is sure to run.
    pub fn is_sure(&self) -> bool {
        self.frames.last().is_none_or(|frame| !frame.is_doubted && (frame.next > frame.doubt_until || frame.next == 0))
    }

    pub fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or(Value::Unknown)
    }

    pub fn peek(&self) -> Value {
        self.stack.last().copied().unwrap_or(Value::Unknown)
    }

    /// A frame that is yet to be told of its arguments.
    pub fn new_frame(&self, unit: &'a Unit<'a>, role: Role, ops: &'a [Op], scope: ScopeId) -> Frame<'a> {
        Frame {
            unit,
            role,
            ops,
            next: 0,
            scope,
            base: self.stack.len(),
            arguments: 0,
            has_more: true,
            site: None,
            doubt_until: 0,
            is_doubted: !self.is_sure(),
            is_awaited: false,
            result: None,
            first_branch: self.branches.len(),
        }
    }

    /// Runs until only `floor` frames are left.
    pub fn run(&mut self, floor: usize) {
        while self.frames.len() > floor {
            if self.preload() {
                continue;
            }
            let frame = self.frame();
            match frame.ops.get(frame.next) {
                Some(op) => {
                    frame.next += 1;
                    self.steps += 1;
                    self.step(op);
                }
                None => self.leave(Value::Undefined),
            }
        }
    }

    fn step(&mut self, op: &'a Op) {
        let value = match op {
            Op::Push(constant) => (*constant).into(),
            Op::Pop => return self.stack.truncate(self.stack.len().saturating_sub(1)),
            Op::Dup => self.peek(),
            Op::Not => match self.pop() {
                Value::Truthy => Value::Falsy,
                Value::Falsy | Value::Undefined => Value::Truthy,
                _ => Value::Unknown,
            },
            Op::This => {
                let scope = self.frame().scope;
                self.heap.scopes[scope as usize].this
            }
            Op::Argument(index) => match *self.frame() {
                Frame { base, arguments, .. } if usize::from(*index) < arguments => {
                    self.stack[base + usize::from(*index)]
                }
                Frame { has_more: true, .. } => Value::Unknown,
                _ => Value::Undefined,
            },
            Op::Read(var, at) => self.read(*var, *at),
            Op::Describe(var, member, at) => return self.describe(*var, member.as_ref(), *at),
            Op::Declare(var) => {
                let value = self.pop();
                return self.store(*var, value, true);
            }
            Op::Assign(var) => return self.store(*var, self.peek(), false),
            Op::Object => Value::Object(self.heap.add(Object::default())),
            Op::Function(function) => {
                let Frame { unit, scope, .. } = *self.frame();
                self.closure(Closure { file: unit.id, function: *function, scope })
            }
            Op::Inherit => return self.inherit(),
            Op::Get(name, at) => {
                let owner = self.pop();
                return self.get(owner, name, *at);
            }
            Op::Set(name, at) => {
                let (value, owner) = (self.pop(), self.pop());
                self.set(owner, name.as_deref(), value, Some(*at));
                value
            }
            Op::Define(name) | Op::DefineGetter(name) => {
                let property = Property { is_getter: matches!(op, Op::DefineGetter(_)), ..self.pop().into() };
                return self.peek().object().into_iter().for_each(|id| self.heap.define(id, name, property));
            }
            Op::DefineProperty(name) => return self.define_property(name),
            Op::Spread(at) => return self.spread(*at),
            Op::Call(call) => return self.call(*call, false),
            Op::New(call) => return self.call(*call, true),
            Op::Forward => return self.forward(),
            Op::Bind => self.pop().doubted(),
            Op::Iterate => return self.iterate(),
            Op::When(condition, end) => return self.branch(*condition, *end as usize),
            Op::Return => {
                let value = self.pop();
                return self.end(value);
            }
            Op::Await => return self.wait(),
            Op::Require(index) => return self.require(*index as usize),
            Op::Interop => match self.pop() {
                exports @ Value::Partial(id, _) if self.heap[id].properties.contains_key("__esModule") => exports,
                namespace @ Value::Namespace(_) => namespace,
                _ => Value::Unknown,
            },
            Op::Load(link) => return self.load_link(*link as usize),
            Op::Module => Value::Object(self.instance(self.unit().id).module),
            Op::Provide => return self.provide(),
        };
        self.stack.push(value);
    }

    fn branch(&mut self, condition: Condition, end: usize) {
        let holds = match (self.pop(), condition) {
            (Value::Undefined, Condition::Undefined | Condition::Falsy) | (Value::Falsy, Condition::Falsy) => {
                Some(true)
            }
            (Value::Truthy, Condition::Truthy) => Some(true),
            (Value::Undefined | Value::Falsy | Value::Truthy, _) | (Value::Object(_), Condition::Undefined) => {
                Some(false)
            }
            _ => None,
        };
        if holds == Some(false) {
            return self.frame().next = end;
        }
        self.forget_branches();
        self.branches.push((end, self.stack.len()));
        if holds.is_none() {
            let frame = self.frame();
            frame.doubt_until = frame.doubt_until.max(end);
        }
    }

    /// Drops the running frame's branches that have ended.
    fn forget_branches(&mut self) {
        let Frame { next, first_branch, .. } = *self.frame();
        while self.branches.len() > first_branch && self.branches.pop_if(|(end, _)| *end < next).is_some() {}
    }

    /// Ends the function; or if that may not happen, the branch, and then all that follows may not run.
    fn end(&mut self, value: Value) {
        self.forget_branches();
        let (innermost, open) = (self.branches.last().copied(), self.branches.len());
        let frame = self.frame();
        match innermost.filter(|_| open > frame.first_branch && frame.next <= frame.doubt_until) {
            Some((end, height)) => {
                (frame.next, frame.doubt_until) = (end, usize::MAX);
                let result = frame.result.map_or(value, |earlier| self.heap.either(earlier, value));
                self.frame().result = Some(result);
                self.stack.truncate(height);
            }
            None => self.leave(value),
        }
    }

    fn wait(&mut self) {
        match *self.frame() {
            Frame { role: Role::Module(_), unit, .. } => self.instance(unit.id).waits = true,
            Frame { is_awaited: true, .. } => {}
            _ => self.end(Value::Unknown),
        }
    }

    fn leave(&mut self, value: Value) {
        let Some(frame) = self.frames.pop() else { return };
        self.stack.truncate(frame.base);
        self.branches.truncate(frame.first_branch);
        let value = frame.result.map_or(value, |earlier| self.heap.either(earlier, value));
        match frame.role {
            Role::Module(_) => self.finish(frame.unit),
            Role::Call => self.stack.push(if frame.is_doubted { value.stored() } else { value }),
            Role::Constructor(instance) if value == Value::Undefined => self.stack.push(Value::Object(instance)),
            Role::Constructor(instance) => self.stack.push(self.heap.either(value, Value::Object(instance))),
            Role::Callback => {}
        }
    }
}
