//! The walk over ordinary code, in the compiler's order: a call before its parts, a chain from its start.

use swc_common::Spanned;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use super::recorder::{Recorder, Use};
use super::syntax::{self, Chain, Definition, ENVIRONMENT, Kind, OBJECT_FACTORY};
use crate::formats::qooxdoo::record::{Name, Parents};
use crate::script::{bindings_of, start_of};

/// The compiler collects the texts that these are called with, and does not mark their class as called.
const TRANSLATORS: [&str; 5] = ["tr", "trn", "trc", "trnc", "marktr"];

impl Recorder<'_> {
    /// Visits an expression in a place where the compiler overlooks a bare name.
    pub(super) fn value(&mut self, expr: &Expr) {
        if !expr.unwrap_parens().is_ident() {
            expr.visit_with(self);
        }
    }

    /// Records that the class which `name` stands for is constructed or called.
    pub(super) fn run(&mut self, name: &str, kind: &'static str, node: &impl Spanned) {
        self.depend(name, Use { dynamic: true, ..self.used(kind, start_of(node)) });
    }

    /// Enters a function. `anchor` is where its doc comment ends.
    fn in_function<'p>(&mut self, anchor: usize, params: impl Iterator<Item = &'p Pat>, walk: impl FnOnce(&mut Self)) {
        self.scoped(|this| {
            params.for_each(|param| this.declare_all(param));
            this.take_hints(anchor);
            walk(this);
        });
    }

    fn function(&mut self, anchor: usize, function: &Function) {
        self.in_function(anchor, function.params.iter().map(|param| &param.pat), |this| {
            function.visit_children_with(this)
        });
    }

    fn declare_all(&mut self, pattern: &Pat) {
        bindings_of(pattern, &mut |name| self.declare(&name.sym));
    }

    /// Visits each link of a member chain. Gives its name and whether that is a class's, unless it starts at no namespace.
    fn chain(&mut self, member: &MemberExpr) -> Option<(Chain, bool)> {
        let start = match member.obj.unwrap_parens() {
            Expr::Member(inner) => self.chain(inner).map(|(chain, _)| chain),
            Expr::Ident(root) => self.is_free(&root.sym).then(|| Chain::new(&root.sym)),
            other => {
                other.visit_with(self);
                None
            }
        };
        if let MemberProp::Computed(key) = &member.prop {
            self.value(&key.expr);
        }
        let chain = start?.followed_by(&member.prop);
        let resolved = self.depend(&chain.name, self.used("symbol", start_of(member)));
        Some((chain, resolved))
    }

    /// Records what a method call means besides the names in it.
    fn method_call(&mut self, call: &CallExpr, callee: &Name) {
        let Some((owner, method)) = callee.rsplit_once('.') else { return };
        let root = swc_atoms::Atom::from(owner.split('.').next().unwrap_or(owner));
        if root == "this" || self.is_declared(&root) && self.aliases.contains(&root) {
            if matches!(&callee[root.len()..], ".base" | ".base.apply" | ".base.call") {
                self.base_call(call);
            }
        } else if owner == ENVIRONMENT && matches!(method, "get" | "select" | "add") {
            self.environment_call(call, method);
        } else if !(self.is_declared(&root) || owner == "qx.locale.Manager" && TRANSLATORS.contains(&method)) {
            self.run(owner, "symbol", call);
        }
    }

    pub(super) fn environment_call(&mut self, call: &CallExpr, method: &str) {
        match syntax::string_argument(call) {
            Some(key) if method == "add" => self.record.environment.get_or_insert_default().provided.extend([key]),
            Some(key) => self.check(key, start_of(&call.args[0])),
            None => {}
        }
        self.run(ENVIRONMENT, "symbol", call);
    }

    /// The compiler spells out a call of the overridden method, and then finds a class named in what it wrote.
    fn base_call(&mut self, call: &CallExpr) {
        let Some(defining) = &self.defining else { return };
        let class = match (&defining.name, &defining.extends) {
            _ if defining.kind == Kind::Mixin => "qx.Mixin".into(),
            (Some(name), _) if !defining.in_construct => name.clone(),
            (_, Some(Parents::One(superclass))) => superclass.clone(),
            _ => return,
        };
        self.run(&compact_str::format_compact!("{class}.prototype"), "symbol", call);
    }
}

impl Visit for Recorder<'_> {
    noop_visit_type!();

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Ident(name) if self.is_free(&name.sym) => self.stray(name.sym.as_str().into(), start_of(name)),
            _ => expr.visit_children_with(self),
        }
    }

    fn visit_simple_assign_target(&mut self, target: &SimpleAssignTarget) {
        match target {
            SimpleAssignTarget::Ident(name) if self.is_free(&name.sym) => {
                self.stray(name.sym.as_str().into(), start_of(name))
            }
            _ => target.visit_children_with(self),
        }
    }

    fn visit_member_expr(&mut self, member: &MemberExpr) {
        if let Some((chain, false)) = self.chain(member) {
            self.stray(chain.name, start_of(member));
        }
    }

    /// The compiler does not read an optional access as part of a name.
    fn visit_opt_chain_base(&mut self, base: &OptChainBase) {
        let OptChainBase::Member(member) = base else { return base.visit_children_with(self) };
        self.value(&member.obj);
        member.prop.as_computed().into_iter().for_each(|key| self.value(&key.expr));
    }

    /// Unlike any other use, this one counts even where a variable hides the namespace.
    fn visit_new_expr(&mut self, new: &NewExpr) {
        if let Some(class) = Chain::spelt_by(&new.callee) {
            self.run(&class.name, "symbol", &new.callee);
        }
        new.visit_children_with(self);
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        match call.callee.as_expr().map(|callee| callee.unwrap_parens()) {
            None | Some(Expr::SuperProp(_)) if !self.in_es_class && !call.callee.is_import() => self.base_call(call),
            Some(Expr::Ident(name)) if name.sym == "require" && syntax::string_argument(call).is_some() => {
                // The compiler bundles such modules for a browser, so `require` is known there too.
                self.ignore("require");
            }
            Some(callee @ Expr::Member(_)) => {
                if let Some(Chain { name, .. }) = Chain::spelt_by(callee) {
                    match Definition::of(call, &name, &self.class.name) {
                        Some(definition) => return self.definition(call, &name, definition),
                        None => self.method_call(call, &name),
                    }
                }
            }
            _ => {}
        }
        call.visit_children_with(self);
    }

    /// The compiler reads the hints again on its way out, when `defer` may have been met.
    fn visit_expr_stmt(&mut self, stmt: &ExprStmt) {
        self.take_hints(start_of(stmt));
        stmt.visit_children_with(self);
        self.take_hints(start_of(stmt));
    }

    fn visit_empty_stmt(&mut self, stmt: &EmptyStmt) {
        self.take_hints(start_of(stmt));
    }

    fn visit_var_decl(&mut self, decl: &VarDecl) {
        for declarator in &decl.decls {
            declarator.name.visit_with(self);
            declarator.init.iter().for_each(|init| self.value(init));
            self.aliases.extend(syntax::alias_of_this(declarator).map(|alias| alias.sym.clone()));
        }
        self.take_hints(start_of(decl));
        decl.decls.iter().for_each(|declarator| self.declare_all(&declarator.name));
    }

    fn visit_key_value_prop(&mut self, pair: &KeyValueProp) {
        pair.key.visit_with(self);
        self.value(&pair.value);
    }

    fn visit_method_prop(&mut self, method: &MethodProp) {
        let is_factory = method.key.as_ident().is_some_and(|key| key.sym == OBJECT_FACTORY);
        if is_factory && self.defining.as_ref().is_some_and(|defining| defining.kind != Kind::Interface) {
            self.object_factory(method);
        }
        self.scoped(|this| method.key.visit_with(this));
        self.function(start_of(method), &method.function);
    }

    fn visit_function(&mut self, function: &Function) {
        self.function(start_of(function), function);
    }

    fn visit_fn_decl(&mut self, decl: &FnDecl) {
        self.declare(&decl.ident.sym);
        decl.function.visit_with(self);
    }

    /// To the compiler, the name of a function expression belongs to the scope around it.
    fn visit_fn_expr(&mut self, expr: &FnExpr) {
        expr.ident.iter().for_each(|name| self.declare(&name.sym));
        expr.function.visit_with(self);
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        self.in_function(start_of(arrow), arrow.params.iter(), |this| arrow.visit_children_with(this));
    }

    fn visit_constructor(&mut self, constructor: &Constructor) {
        let params = constructor.params.iter().filter_map(|param| Some(&param.as_param()?.pat));
        self.in_function(start_of(constructor), params, |this| constructor.visit_children_with(this));
    }

    fn visit_catch_clause(&mut self, clause: &CatchClause) {
        self.scoped(|this| {
            clause.param.iter().for_each(|param| this.declare_all(param));
            clause.visit_children_with(this);
        });
    }

    fn visit_class_decl(&mut self, decl: &ClassDecl) {
        self.declare(&decl.ident.sym);
        decl.class.visit_with(self);
    }

    fn visit_class(&mut self, class: &Class) {
        class.super_class.iter().for_each(|superclass| self.value(superclass));
        let outer = std::mem::replace(&mut self.in_es_class, true);
        class.body.visit_with(self);
        self.in_es_class = outer;
    }

    fn visit_jsx_element(&mut self, element: &JSXElement) {
        self.jsx.get_or_insert(start_of(element));
        element.visit_children_with(self);
    }
}
