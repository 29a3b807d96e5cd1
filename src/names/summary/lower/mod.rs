//! Turns a syntax tree into [`Code`].

mod calls;
mod classes;
mod declarations;
mod expressions;
mod patterns;
mod statements;

use rustc_hash::FxHashMap;
use swc_atoms::{Atom, atom};
use swc_common::Spanned;
use swc_ecma_ast::{Ident, ModuleItem};

use super::code::{self, Callbacks, Code, Condition, Constant, FunctionId, FunctionKind, Kind, Op, Var, Variable};
use super::{Setting, Surface};
use crate::model::Position;
use crate::script::start_of;
use crate::source::Source;

/// Lowers a file's top-level `items`. `ends_with_default` says that a compiler adds a default export after them.
pub fn lower(
    items: &[ModuleItem],
    surface: &Surface,
    source: &Source,
    setting: Setting,
    ends_with_default: bool,
) -> Code {
    let Setting { emit, is_amd } = setting;
    let code = Code { emit, ..Code::default() };
    let (visible, hidden, place) = Default::default();
    let mut lowerer = Lowerer { source, surface, is_amd, code, visible, hidden, place };
    lowerer.function(FunctionKind::Plain, |this| {
        for (index, import) in (0..).zip(&surface.imports).filter(|(_, import)| !import.is_type) {
            this.declare(&import.local, Kind::Import(index));
        }
        if !surface.is_closed {
            this.emit(Op::Module);
            this.hold(atom!("module"));
            this.emit(Op::Module);
            this.emit(Op::Get(atom!("exports"), Position { line: 1, column: 1 }));
            this.hold(atom!("exports"));
        }
        this.items(items, None);
        if ends_with_default && !this.visible.contains_key(&atom!("default")) {
            let component = this.declare(&atom!("default"), Kind::Lexical);
            this.push(Constant::Unknown);
            this.emit(Op::Declare(component));
        }
        this.code.top = this.visible.clone();
    });
    lowerer.code
}

struct Lowerer<'a> {
    source: &'a Source,
    surface: &'a Surface,
    is_amd: bool,
    code: Code,
    visible: FxHashMap<Atom, Var>,
    /// The names that the open scopes declare, each with the variable that it hides.
    hidden: Vec<(Atom, Option<Var>)>,
    place: Place,
}

/// What is known of the code being lowered.
#[derive(Clone, Copy, Default)]
struct Place {
    function: FunctionId,
    /// The index in `hidden` at which the innermost scope begins.
    scope: usize,
    is_conditional: bool,
    /// Whether a `return` or a `throw` has been passed.
    may_have_ended: bool,
    is_static: bool,
    /// The initialisers of the fields of the class whose constructor this is.
    fields: Option<FunctionId>,
    in_decorator: bool,
}

impl Lowerer<'_> {
    fn ops(&mut self) -> &mut Vec<Op> {
        &mut self.code.functions[self.place.function as usize].ops
    }

    fn emit(&mut self, op: Op) {
        self.ops().push(op);
    }

    fn push(&mut self, constant: Constant) {
        self.emit(Op::Push(constant));
    }

    fn at(&self, node: &impl Spanned) -> Position {
        self.source.position(start_of(node))
    }

    fn variable(&mut self, var: Var) -> &mut Variable {
        &mut self.code.variables[var as usize]
    }

    /// A variable that no name leads to.
    fn allocate(&mut self, name: Atom, kind: Kind) -> Var {
        let function = self.place.function;
        let slots = &mut self.code.functions[function as usize].slots;
        let slot = std::mem::replace(slots, *slots + 1);
        self.code.variables.push(Variable { name, kind, function, slot, is_reassigned: false, first_read: None });
        self.code.variables.len() as Var - 1
    }

    fn declare(&mut self, name: &Atom, kind: Kind) -> Var {
        let var = self.allocate(name.clone(), kind);
        self.hidden.push((name.clone(), self.visible.insert(name.clone(), var)));
        var
    }

    /// Declares a name for the value on the stack.
    fn hold(&mut self, name: Atom) -> Var {
        let var = self.declare(&name, Kind::Var);
        self.emit(Op::Declare(var));
        var
    }

    /// Reads a variable that the source does not spell.
    fn recall(&mut self, var: Var) {
        self.emit(Op::Read(var, Position { line: 1, column: 1 }));
    }

    fn read(&mut self, name: &Ident) {
        match self.visible.get(&name.sym) {
            Some(&var) => {
                let at = self.at(name);
                self.variable(var).first_read.get_or_insert(at);
                self.emit(Op::Read(var, at));
            }
            None => self.push(if name.sym == "undefined" { Constant::Undefined } else { Constant::Unknown }),
        }
    }

    fn assign(&mut self, name: &Atom) {
        if let Some(&var) = self.visible.get(name) {
            self.variable(var).is_reassigned = true;
            self.emit(Op::Assign(var));
        }
    }

    fn scope(&mut self, lower: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.place.scope, self.hidden.len());
        lower(self);
        for (name, hidden) in self.hidden.drain(self.place.scope..).rev() {
            match hidden {
                Some(var) => self.visible.insert(name, var),
                None => self.visible.remove(&name),
            };
        }
        self.place.scope = outer;
    }

    fn function(&mut self, kind: FunctionKind, lower: impl FnOnce(&mut Self)) -> FunctionId {
        let function = self.code.functions.len() as FunctionId;
        self.code.functions.push(code::Function { kind, ..Default::default() });
        let outer = self.place;
        self.place = Place { function, is_conditional: function != code::TOP, in_decorator: false, ..outer };
        self.scope(lower);
        self.ops().shrink_to_fit();
        self.place = outer;
        function
    }

    /// Lowers code that runs only if the value on the stack meets a condition. It must leave the stack as it was.
    fn when(&mut self, condition: Condition, lower: impl FnOnce(&mut Self)) {
        let start = self.ops().len();
        self.emit(Op::When(condition, 0));
        let outer = std::mem::replace(&mut self.place.is_conditional, true);
        lower(self);
        self.place.is_conditional = outer;
        let end = self.ops().len() as u32;
        self.ops()[start] = Op::When(condition, end);
    }

    /// Lowers code that may or may not run.
    fn perhaps(&mut self, lower: impl FnOnce(&mut Self)) {
        self.push(Constant::Unknown);
        self.when(Condition::Truthy, lower);
    }

    /// Replaces the value on the stack with another, if it meets a condition.
    fn replace_when(&mut self, condition: Condition, other: impl FnOnce(&mut Self)) {
        let result = self.allocate(Atom::default(), Kind::Var);
        self.emit(Op::Dup);
        self.emit(Op::Declare(result));
        self.when(condition, |this| {
            other(this);
            this.emit(Op::Assign(result));
            this.emit(Op::Pop);
        });
        self.recall(result);
    }

    /// Calls a function that the source does not spell, on the `this` that is on the stack, and drops the result.
    fn run(&mut self, function: FunctionId) {
        self.emit(Op::Function(function));
        self.emit(Op::Call(code::Call { at: None, arguments: 0, has_more: false, callbacks: Callbacks::Never }));
        self.emit(Op::Pop);
    }
}

/// Runs `lower` with stack to spare, however deep the tree.
fn deeper(lower: impl FnOnce()) {
    stacker::maybe_grow(64 << 10, 1 << 20, lower);
}
