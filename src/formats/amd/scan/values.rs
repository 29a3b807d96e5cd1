//! The arguments of a loader's call, and what the variables among them hold.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_common::BytePos;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::{Need, invoked};
use crate::model::When;
use crate::script::literal::{self, member, unwrapped};
use crate::script::{Scopes, excerpt, start_of};
use crate::source::Source;

/// An id in a vector. `slot` is the parameter that it is passed to, where that is known.
pub(super) struct Item {
    pub need: Need,
    pub slot: Option<usize>,
}

/// A function that a loader calls.
#[derive(Clone)]
pub(super) struct Factory {
    pub start: usize,
    pub parameters: Vec<Option<Ident>>,
}

/// An argument as it is written, or the variable that holds it.
pub(super) enum Argument<T> {
    Written(T),
    Variable(Ident),
}

impl Need {
    /// The id that `expr` spells or computes.
    pub(super) fn of(expr: &Expr, source: &Source) -> Self {
        match literal::string(expr) {
            Some(id) => Self { is_computed: false, ..Self::computed(id, start_of(expr)) },
            None => Self::computed(excerpt(source, expr), start_of(expr)),
        }
    }

    pub(super) fn computed(id: compact_str::CompactString, offset: usize) -> Self {
        Self {
            id,
            is_computed: true,
            offset,
            kind: "define",
            when: When::Load,
            binding: None,
            is_optional: false,
            is_global: false,
        }
    }
}

impl Factory {
    pub fn of(expr: &Expr) -> Option<Self> {
        match unwrapped(expr) {
            Expr::Fn(expr) => Some(Self::of_function(&expr.function)),
            Expr::Arrow(arrow) => {
                Some(Self { start: start_of(arrow), parameters: arrow.params.iter().map(name_of).collect() })
            }
            _ => None,
        }
    }

    fn of_function(function: &Function) -> Self {
        Self {
            start: start_of(function),
            parameters: function.params.iter().map(|param| name_of(&param.pat)).collect(),
        }
    }
}

fn name_of(parameter: &Pat) -> Option<Ident> {
    parameter.as_ident().map(|name| name.id.clone())
}

/// Adds each id that `expr` may be.
pub(super) fn push_ids(expr: &Expr, slot: Option<usize>, source: &Source, items: &mut Vec<Item>) {
    match unwrapped(expr) {
        Expr::Cond(choice) => [&choice.cons, &choice.alt].iter().for_each(|arm| push_ids(arm, slot, source, items)),
        single => items.push(Item { need: Need::of(single, source), slot }),
    }
}

/// Adds each id that the vector `expr` may hold. `is_first` is false where ids of unknown number come before it.
pub(super) fn push_vector(expr: &Expr, is_first: bool, source: &Source, items: &mut Vec<Item>) {
    match unwrapped(expr) {
        Expr::Array(array) => {
            let mut is_counted = is_first;
            for (slot, item) in array.elems.iter().enumerate() {
                match item {
                    Some(ExprOrSpread { spread: Some(_), expr }) => {
                        is_counted = false;
                        push_vector(expr, false, source, items);
                    }
                    Some(item) => push_ids(&item.expr, is_counted.then_some(slot), source, items),
                    None => {}
                }
            }
        }
        Expr::Cond(choice) => {
            [&choice.cons, &choice.alt].iter().for_each(|arm| push_vector(arm, is_first, source, items))
        }
        Expr::Call(call) if let Some((first, "concat")) = call.callee.as_expr().and_then(|callee| member(callee)) => {
            push_vector(first, is_first, source, items);
            call.args.iter().for_each(|more| push_vector(&more.expr, false, source, items));
        }
        Expr::Lit(Lit::Null(_)) => {}
        single => push_ids(single, None, source, items),
    }
}

/// A name and its declaration.
pub(super) type Variable = (Atom, Option<BytePos>);

/// All that is put into some chosen variables.
pub(super) struct Values<'a> {
    source: &'a Source,
    scopes: &'a Scopes,
    /// The chosen variables are the keys.
    pub held: FxHashMap<Variable, Held>,
}

#[derive(Default)]
pub(super) struct Held {
    /// `None` unless it is given an array.
    pub vector: Option<Vec<Item>>,
    pub factory: Option<Factory>,
    /// If it is given an object, the `deps` that it has as a config.
    pub deps: Option<Vec<Item>>,
    /// Whether it is also given something else.
    pub is_uncertain: bool,
}

impl<'a> Values<'a> {
    pub fn of(
        chosen: impl Iterator<Item = &'a Ident>,
        items: &[ModuleItem],
        scopes: &'a Scopes,
        source: &'a Source,
    ) -> Self {
        let held = chosen.map(|name| ((name.sym.clone(), scopes.declaration(name)), Held::default())).collect();
        let mut values = Self { source, scopes, held };
        if !values.held.is_empty() {
            items.visit_with(&mut values);
        }
        values
    }

    pub fn get(&mut self, name: &Ident) -> Option<&mut Held> {
        self.held.get_mut(&(name.sym.clone(), self.scopes.declaration(name)))
    }

    fn assign(&mut self, name: &Ident, value: &Expr) {
        let source = self.source;
        let Some(held) = self.get(name) else { return };
        if let Some(factory) = Factory::of(value) {
            held.factory = Some(factory);
        } else if matches!(unwrapped(value), Expr::Array(_)) {
            push_vector(value, true, source, held.vector.get_or_insert_default());
        } else {
            if let Expr::Object(config) = unwrapped(value) {
                let deps = held.deps.get_or_insert_default();
                literal::property(config, "deps").into_iter().for_each(|it| push_vector(it, true, source, deps));
            }
            held.is_uncertain = true;
        }
    }
}

impl Visit for Values<'_> {
    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        if let (Pat::Ident(name), Some(value)) = (&declarator.name, &declarator.init) {
            self.assign(name, value);
        }
        declarator.visit_children_with(self);
    }

    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        if let Some(name) = assignment.left.as_ident() {
            self.assign(name, &assignment.right);
        }
        assignment.visit_children_with(self);
    }

    fn visit_fn_decl(&mut self, declaration: &FnDecl) {
        if let Some(held) = self.get(&declaration.ident) {
            held.factory = Some(Factory::of_function(&declaration.function));
        }
        declaration.visit_children_with(self);
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        if let Callee::Expr(callee) = &call.callee {
            let (function, args) = invoked(callee, &call.args);
            let parameters = Factory::of(function).map(|wrapper| wrapper.parameters).unwrap_or_default();
            for (name, argument) in parameters.iter().zip(args) {
                name.iter().for_each(|name| self.assign(name, &argument.expr));
            }
            let source = self.source;
            if let Some((Expr::Ident(list), "push" | "unshift")) = member(callee)
                && let Some(held) = self.get(list)
            {
                args.iter()
                    .for_each(|more| push_vector(&more.expr, false, source, held.vector.get_or_insert_default()));
            }
        }
        call.visit_children_with(self);
    }
}
