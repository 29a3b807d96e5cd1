//! Functions that run where they stand.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::{Collector, Place};
use crate::script::literal::{member, unwrapped};

impl Collector<'_> {
    /// Visits the parts of a call. A function that is invoked where it stands runs now, as does a factory handed to it.
    pub(super) fn invocation(&mut self, callee: &Expr, args: &[ExprOrSpread]) {
        let invoked = invoked_by(callee);
        if !is_plain_function(invoked) {
            callee.visit_with(self);
            return args.visit_with(self);
        }
        let factories = called_parameters(invoked);
        let skipped = usize::from(!std::ptr::eq(invoked, unwrapped(callee)));
        for (index, argument) in args.iter().enumerate() {
            match unwrapped(&argument.expr) {
                factory if is_plain_function(factory) && factories.contains(&index.wrapping_sub(skipped)) => {
                    self.run_now(factory)
                }
                _ => argument.visit_with(self),
            }
        }
        self.run_now(invoked);
    }

    fn run_now(&mut self, function: &Expr) {
        self.within(Place { in_function: true, ..self.place }, |this| match function {
            Expr::Fn(expr) => expr.function.as_ref().visit_children_with(this),
            Expr::Arrow(arrow) => arrow.visit_children_with(this),
            _ => {}
        });
    }
}

/// Whether calling the expression runs its body, which for a generator it does not.
fn is_plain_function(expr: &Expr) -> bool {
    expr.is_arrow() || expr.as_fn_expr().is_some_and(|expr| !expr.function.is_generator)
}

/// The indexes of the parameters that a function's own body calls, as a UMD wrapper calls its factory.
fn called_parameters(function: &Expr) -> FxHashSet<usize> {
    let mut calls = ParameterCalls::default();
    match function {
        Expr::Fn(expr) if !expr.function.params.is_empty() => {
            calls.watch(expr.function.params.iter().map(|param| &param.pat));
            expr.function.body.visit_with(&mut calls);
        }
        Expr::Arrow(arrow) if !arrow.params.is_empty() => {
            calls.watch(arrow.params.iter());
            arrow.body.visit_with(&mut calls);
        }
        _ => {}
    }
    calls.called
}

#[derive(Default)]
struct ParameterCalls<'a> {
    indexes: FxHashMap<&'a Atom, usize>,
    called: FxHashSet<usize>,
}

impl<'a> ParameterCalls<'a> {
    fn watch(&mut self, parameters: impl Iterator<Item = &'a Pat>) {
        self.indexes.extend(parameters.enumerate().filter_map(|(index, param)| Some((&param.as_ident()?.sym, index))));
    }
}

impl Visit for ParameterCalls<'_> {
    fn visit_function(&mut self, _: &Function) {}

    fn visit_arrow_expr(&mut self, _: &ArrowExpr) {}

    fn visit_callee(&mut self, callee: &Callee) {
        if let Callee::Expr(callee) = callee {
            self.called.extend(invoked_by(callee).as_ident().and_then(|name| self.indexes.get(&name.sym)));
        }
        callee.visit_children_with(self);
    }
}

/// The function that a callee invokes: itself, or `f` in `f.call` and `f.apply`.
fn invoked_by(callee: &Expr) -> &Expr {
    match member(callee) {
        Some((function, "call" | "apply")) => function,
        _ => unwrapped(callee),
    }
}
