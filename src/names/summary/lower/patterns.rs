//! Patterns, assignments, and functions with their parameters.

use swc_atoms::Atom;
use swc_ecma_ast::*;

use super::super::code::{Condition, Constant, FunctionId, FunctionKind, Kind, Op};
use super::{Lowerer, deeper};
use crate::script::literal;

/// What a pattern does with its names.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    Declare,
    Assign,
}

impl Lowerer<'_> {
    /// Takes the value on the stack apart.
    pub(super) fn bind(&mut self, pattern: &Pat, binding: Binding) {
        deeper(|| match pattern {
            Pat::Ident(name) => self.bind_name(&name.sym, binding),
            Pat::Assign(defaulted) => {
                self.replace_when(Condition::Undefined, |this| this.expr(&defaulted.right));
                self.bind(&defaulted.left, binding);
            }
            Pat::Object(object) => self.bind_object(object, binding),
            Pat::Array(array) => self.bind_array(array, binding),
            Pat::Rest(rest) => {
                self.forget();
                self.bind(&rest.arg, binding);
            }
            Pat::Expr(target) => {
                self.emit(Op::Pop);
                self.assign_to(target, |this| this.push(Constant::Unknown));
                self.emit(Op::Pop);
            }
            Pat::Invalid(_) => self.emit(Op::Pop),
        });
    }

    fn bind_name(&mut self, name: &Atom, binding: Binding) {
        match binding {
            Binding::Declare => self.initialise(name),
            Binding::Assign => {
                self.assign(name);
                self.emit(Op::Pop);
            }
        }
    }

    fn bind_object(&mut self, object: &ObjectPat, binding: Binding) {
        for prop in &object.props {
            self.emit(Op::Dup);
            match prop {
                ObjectPatProp::Assign(short) => {
                    self.emit(Op::Get(short.key.sym.clone(), self.at(&short.key)));
                    if let Some(default) = &short.value {
                        self.replace_when(Condition::Undefined, |this| this.expr(default));
                    }
                    self.bind_name(&short.key.sym, binding);
                }
                ObjectPatProp::KeyValue(pair) => {
                    match self.key(&pair.key) {
                        Some(key) => self.emit(Op::Get(key, self.at(&pair.key))),
                        None => self.forget(),
                    }
                    self.bind(&pair.value, binding);
                }
                ObjectPatProp::Rest(rest) => {
                    self.forget();
                    self.bind(&rest.arg, binding);
                }
            }
        }
        self.emit(Op::Pop);
    }

    fn bind_array(&mut self, array: &ArrayPat, binding: Binding) {
        self.emit(Op::Iterate);
        for item in array.elems.iter().flatten() {
            self.push(Constant::Unknown);
            self.bind(item, binding);
        }
    }

    pub(super) fn assignment(&mut self, assignment: &AssignExpr) {
        let is_plain = assignment.op == AssignOp::Assign;
        let value = |this: &mut Self| match assignment.op {
            AssignOp::Assign => this.expr(&assignment.right),
            operator if operator.may_short_circuit() => {
                this.push(Constant::Unknown);
                this.replace_when(Condition::Truthy, |this| this.expr(&assignment.right));
            }
            _ => {
                this.effect(&assignment.right);
                this.push(Constant::Unknown);
            }
        };
        match &assignment.left {
            AssignTarget::Simple(SimpleAssignTarget::Ident(name)) => self.assign_name(name, is_plain, value),
            AssignTarget::Simple(SimpleAssignTarget::Member(member)) => self.assign_member(member, value),
            AssignTarget::Simple(
                SimpleAssignTarget::Paren(ParenExpr { expr, .. })
                | SimpleAssignTarget::TsAs(TsAsExpr { expr, .. })
                | SimpleAssignTarget::TsNonNull(TsNonNullExpr { expr, .. })
                | SimpleAssignTarget::TsSatisfies(TsSatisfiesExpr { expr, .. })
                | SimpleAssignTarget::TsTypeAssertion(TsTypeAssertion { expr, .. }),
            ) => self.assign_to(expr, value),
            AssignTarget::Pat(AssignTargetPat::Object(object)) => {
                value(self);
                self.emit(Op::Dup);
                self.bind_object(object, Binding::Assign);
            }
            AssignTarget::Pat(AssignTargetPat::Array(array)) => {
                value(self);
                self.emit(Op::Dup);
                self.bind_array(array, Binding::Assign);
            }
            _ => value(self),
        }
    }

    pub(super) fn assign_to(&mut self, target: &Expr, value: impl FnOnce(&mut Self)) {
        match literal::unwrapped(target) {
            Expr::Ident(name) => self.assign_name(name, false, value),
            Expr::Member(member) => self.assign_member(member, value),
            _ => value(self),
        }
    }

    fn assign_name(&mut self, name: &Ident, is_plain: bool, value: impl FnOnce(&mut Self)) {
        // To set a `let` too early throws just as reading it does.
        let is_lexical = |&var: &u32| self.code.variables[var as usize].kind == Kind::Lexical;
        let is_checked = !is_plain || self.visible.get(&name.sym).is_some_and(is_lexical);
        value(self);
        if let Some(&Op::Require(index)) = self.ops().last() {
            self.code.requires[index as usize].holder = self.visible.get(&name.sym).copied();
        }
        if is_checked {
            self.read(name);
            self.emit(Op::Pop);
        }
        self.assign(&name.sym);
    }

    fn assign_member(&mut self, member: &MemberExpr, value: impl FnOnce(&mut Self)) {
        self.expr(&member.obj);
        let (key, at) = (self.member_key(&member.prop), self.at(member));
        value(self);
        self.emit(Op::Set(key, at));
    }

    pub(super) fn parameters<'p>(&mut self, patterns: impl Iterator<Item = &'p Pat> + Clone) {
        patterns.clone().for_each(|pattern| self.declare_pattern(pattern));
        for (index, pattern) in (0..=u16::MAX).zip(patterns) {
            self.emit(Op::Argument(index));
            self.bind(pattern, Binding::Declare);
        }
    }

    pub(super) fn plain_function(&mut self, function: &Function) -> FunctionId {
        self.function(if function.is_generator { FunctionKind::Generator } else { FunctionKind::Plain }, |this| {
            this.parameters(function.params.iter().map(|param| &param.pat));
            function.body.iter().for_each(|body| this.body(&body.stmts));
        })
    }

    pub(super) fn function_expression(&mut self, expr: &FnExpr) {
        self.scope(|this| {
            let own_name = expr.ident.as_ref().map(|name| this.declare(&name.sym, Kind::Var));
            let function = this.plain_function(&expr.function);
            own_name.into_iter().for_each(|var| this.variable(var).kind = Kind::Function(function));
            this.emit(Op::Function(function));
        });
    }

    pub(super) fn arrow(&mut self, arrow: &ArrowExpr) {
        let function = self.function(FunctionKind::Arrow, |this| {
            this.parameters(arrow.params.iter());
            match &*arrow.body {
                ArrowFunctionBody::FunctionBody(body) => this.body(&body.stmts),
                ArrowFunctionBody::Expr(result) => {
                    this.expr(result);
                    this.emit(Op::Return);
                }
            }
        });
        self.emit(Op::Function(function));
    }
}
