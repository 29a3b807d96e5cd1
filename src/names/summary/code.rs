//! What a file would do if it ran, cut down to what bears on early reads: a program for a small stack machine.
//!
//! It is flat, so neither running it nor dropping it recurses. It never jumps backwards: a loop's body runs once.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::Link;
use crate::model::Position;

/// An index into [`Code::variables`].
pub type Var = u32;
/// An index into [`Code::functions`].
pub type FunctionId = u32;
/// The function that is the file's top level.
pub const TOP: FunctionId = 0;

#[derive(Default)]
pub struct Code {
    pub functions: Vec<Function>,
    pub variables: Vec<Variable>,
    /// The top-level variables.
    pub top: FxHashMap<Atom, Var>,
    pub requires: Vec<Require>,
    /// Whether an AMD factory takes `exports`, which a cycle then hands out before it is filled.
    pub takes_exports: bool,
    pub emit: Emit,
}

/// What the compiler makes of a TypeScript file.
#[derive(Clone, Copy, Default)]
pub struct Emit {
    /// Imports become calls of `require`, where they stand.
    pub common_js: bool,
    /// `let`, `const` and classes become `var`.
    pub only_var: bool,
    /// The types in decorated signatures become values.
    pub metadata: bool,
    /// The members of a `const enum` are written where they are used.
    pub inlined_enums: bool,
    /// `A | null` is described as an object, and not as `A`.
    pub checks_null: bool,
}

pub struct Require {
    pub link: Link,
    /// Whether it is made whenever the file loads.
    pub is_sure: bool,
    /// The variable that keeps the result.
    pub holder: Option<Var>,
}

#[derive(Default)]
pub struct Function {
    pub ops: Vec<Op>,
    /// How many variables it has, in all its blocks.
    pub slots: u32,
    pub kind: FunctionKind,
    /// Whether it has JSX, and so is most likely called only to render.
    pub renders: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum FunctionKind {
    #[default]
    Plain,
    Arrow,
    Class,
    Generator,
}

pub struct Variable {
    pub name: Atom,
    pub kind: Kind,
    pub function: FunctionId,
    pub slot: u32,
    pub is_reassigned: bool,
    pub first_read: Option<Position>,
}

/// What a variable is before its declaration has run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Undefined.
    Var,
    /// An error to read.
    Lexical,
    /// The same; and decorator metadata refers to it.
    Class,
    /// Ready.
    Function(FunctionId),
    /// Whatever the import with this index is.
    Import(u32),
}

/// What little is known of a value that is no object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constant {
    Unknown,
    Undefined,
    Truthy,
    Falsy,
}

#[derive(Clone, Copy)]
pub enum Condition {
    Truthy,
    Falsy,
    Undefined,
}

/// Whether a callee that we cannot see into calls the functions that it is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callbacks {
    Never,
    /// Perhaps, unless they render.
    Perhaps,
    /// If it has any items.
    ForEach,
    Surely,
}

#[derive(Clone, Copy)]
pub struct Call {
    /// Where it is written, if it is.
    pub at: Option<Position>,
    pub arguments: u16,
    /// Whether unknown arguments may follow.
    pub has_more: bool,
    pub callbacks: Callbacks,
}

/// Each comment shows the top of the stack before and after.
pub enum Op {
    /// → value
    Push(Constant),
    /// value →
    Pop,
    /// value → value value
    Dup,
    /// value → its negation
    Not,
    /// → value
    This,
    /// → value
    Argument(u16),
    /// → value
    Read(Var, Position),
    /// A read by decorator metadata, which is made only of a class; with a member, if the variable is a namespace.
    Describe(Var, Option<Atom>, Position),
    /// value →
    Declare(Var),
    /// value → value
    Assign(Var),
    /// → object
    Object,
    /// → function
    Function(FunctionId),
    /// class superclass → class
    Inherit,
    /// object → value
    Get(Atom, Position),
    /// object value → value. With no name, the key is computed.
    Set(Option<Atom>, Position),
    /// object value → object
    Define(Atom),
    /// object function → object
    DefineGetter(Atom),
    /// object descriptor → object
    DefineProperty(Atom),
    /// object source → object
    Spread(Position),
    /// this function arguments → result
    Call(Call),
    /// undefined class arguments → instance
    New(Call),
    /// this superclass → result, with the arguments of the running constructor.
    Forward,
    /// function → one that may be the same
    Bind,
    /// iterable →, running a generator's body.
    Iterate,
    /// test →. The ops up to the given index run only if the condition holds.
    When(Condition, u32),
    /// value →
    Return,
    /// value → value
    Await,
    /// → exports, by an index into the requires.
    Require(u32),
    /// exports → the same, if they are of a transpiled ES module.
    Interop,
    /// An import or re-export that is emitted as `require`, by an index into the surface's links.
    Load(u32),
    /// → the `module` object
    Module,
    /// value →. It is what an AMD factory returned.
    Provide,
}
