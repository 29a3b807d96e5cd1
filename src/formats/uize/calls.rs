//! Finds the calls of `Uize.module` that run when a script loads.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::arguments;
use super::definition::{Definition, Need};
use crate::script::literal::{self, member, unwrapped};
use crate::script::{Script, start_of};
use crate::source::Source;

/// The definitions that a script makes, in order. Where that takes running it, the last one says so.
pub(super) fn definitions(source: &Source, script: &Script, with_properties: bool) -> Vec<Definition> {
    let mut finder =
        Finder { source, with_properties, place: Place::default(), calls: Vec::new(), used: FxHashSet::default() };
    script.items.visit_with(&mut finder);
    let Finder { mut calls, used, .. } = finder;
    calls.retain(|call| call.place.function.as_ref().is_none_or(|name| used.contains(name)));
    // Beside a call that runs at once, one in a function is taken for a helper's.
    if calls.iter().any(|call| call.place.chance != Chance::IfCalled) {
        calls.retain(|call| call.place.chance != Chance::IfCalled);
    }
    let has_rival = calls.len() > 1;
    if let Some(last) = calls.last_mut()
        && (last.place.chance == Chance::IfCalled || last.place.chance == Chance::OnCondition && has_rival)
    {
        last.definition.computed.push(Need::new("Uize.module (…)", "required", last.offset));
    }
    calls.into_iter().map(|call| call.definition).collect()
}

/// What it takes for some code to run.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Chance {
    #[default]
    Always,
    OnCondition,
    IfCalled,
}

#[derive(Clone, Default)]
struct Place {
    chance: Chance,
    /// The nearest declared function around it.
    function: Option<Atom>,
}

struct Call {
    definition: Definition,
    place: Place,
    offset: usize,
}

struct Finder<'a> {
    source: &'a Source,
    with_properties: bool,
    place: Place,
    calls: Vec<Call>,
    /// The names that some expression reads.
    used: FxHashSet<Atom>,
}

impl Finder<'_> {
    fn within(&mut self, chance: Chance, node: &impl VisitWith<Self>) {
        let outer = self.place.chance;
        self.place.chance = outer.max(chance);
        node.visit_children_with(self);
        self.place.chance = outer;
    }
}

impl Visit for Finder<'_> {
    fn visit_call_expr(&mut self, call: &CallExpr) {
        let Some(callee) = call.callee.as_expr() else { return call.args.visit_with(self) };
        if is_module_method(callee) {
            // What the builder calls does not count.
            let definition = arguments::definition(self.source, call.args.first(), self.with_properties);
            return self.calls.push(Call { definition, place: self.place.clone(), offset: start_of(call) });
        }
        call.args.visit_with(self);
        let invoked = match member(callee) {
            Some((function, "call" | "apply")) => function,
            _ => unwrapped(callee),
        };
        match invoked {
            Expr::Fn(invoked) => invoked.function.visit_children_with(self),
            Expr::Arrow(invoked) => invoked.visit_children_with(self),
            _ => callee.visit_with(self),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            // Under another name, the method can be called with anything.
            _ if is_module_method(expr) => {
                let place = Place { chance: Chance::IfCalled, ..self.place.clone() };
                self.calls.push(Call { definition: Definition::default(), place, offset: start_of(expr) });
            }
            Expr::Ident(name) => drop(self.used.insert(name.sym.clone())),
            Expr::Cond(_) | Expr::Bin(_) => self.within(Chance::OnCondition, expr),
            Expr::Arrow(_) | Expr::Class(_) => self.within(Chance::IfCalled, expr),
            _ => expr.visit_children_with(self),
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Decl(Decl::Fn(declared)) => {
                let outer = self.place.function.replace(declared.ident.sym.clone());
                declared.function.visit_with(self);
                self.place.function = outer;
            }
            Stmt::Decl(Decl::Class(_)) => self.within(Chance::IfCalled, statement),
            Stmt::Expr(_) | Stmt::Block(_) | Stmt::Decl(_) | Stmt::Return(_) => statement.visit_children_with(self),
            _ => self.within(Chance::OnCondition, statement),
        }
    }

    fn visit_function(&mut self, function: &Function) {
        self.within(Chance::IfCalled, function);
    }
}

fn is_module_method(expr: &Expr) -> bool {
    let Some(access) = unwrapped(expr).as_member().filter(|access| literal::is_named(&access.obj, "Uize")) else {
        return false;
    };
    match &access.prop {
        MemberProp::Computed(key) => literal::string(&key.expr).is_some_and(|key| key == "module"),
        other => other.is_ident_with("module"),
    }
}

/// Whether a statement is nothing but a call of `Uize.module`.
pub(super) fn is_definition(item: &ModuleItem) -> bool {
    let callee = || item.as_stmt()?.as_expr()?.expr.as_call()?.callee.as_expr();
    callee().is_some_and(|callee| is_module_method(callee))
}
