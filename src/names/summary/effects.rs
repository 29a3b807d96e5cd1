//! Tells whether a file does anything on loading but define things. In doubt, it does.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::Spanned;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use super::Surface;
use super::surface::{Import, declaration_in, names_of};
use crate::frameworks::loading;
use crate::script::{literal, start_of};

/// Whether running `items` could be noticed by code that uses none of their exports.
pub fn any_in(items: &[ModuleItem], surface: &Surface, text: &str) -> bool {
    let imports = surface.imports.iter().map(|import| (&import.local, import)).collect();
    let (declared, made) = Default::default();
    let mut finder = Finder { text, surface, imports, declared, made, has_effects: false };
    for declaration in items.iter().filter_map(declaration_in) {
        names_of(declaration, &mut |name| _ = finder.declared.insert(name.sym.clone()));
    }
    items.iter().any(|item| {
        item.visit_with(&mut finder);
        finder.has_effects
    })
}

struct Finder<'a> {
    text: &'a str,
    surface: &'a Surface,
    imports: FxHashMap<&'a Atom, &'a Import>,
    /// The top-level names, which hide globals.
    declared: FxHashSet<Atom>,
    /// The names of objects that this file made, which it may add to unnoticed.
    made: FxHashSet<Atom>,
    has_effects: bool,
}

impl Finder<'_> {
    fn is_global(&self, name: &Ident) -> bool {
        !self.declared.contains(&name.sym) && !self.imports.contains_key(&name.sym)
    }

    /// Whether calling `callee` only makes a value.
    fn only_makes(&self, mut callee: &Expr) -> bool {
        // The member nearest to the root, and whether anything is called on the way from there.
        let (mut member, mut is_chained) = (None, false);
        let root = loop {
            callee = match literal::unwrapped(callee) {
                Expr::Ident(root) => break root,
                Expr::Call(CallExpr { callee: Callee::Expr(inner), .. }) => {
                    is_chained = true;
                    inner
                }
                other => match literal::member(other) {
                    Some((object, name)) => {
                        member = Some(name);
                        object
                    }
                    None => return false,
                },
            };
        };
        match self.imports.get(&root.sym) {
            Some(Import { from, .. }) => {
                let name = from.name.as_deref().filter(|&name| name != "default").or(member);
                loading::only_makes(&self.surface.links[from.link].specifier, name)
            }
            // What a global returns may do anything, as in `require("x").install()`.
            None => !is_chained && self.is_global(root) && loading::global_only_makes(&root.sym, member),
        }
    }

    fn call(&mut self, call: &impl Spanned, callee: &Expr, arguments: &[ExprOrSpread]) {
        let comment = self.text.get(..start_of(call)).and_then(|before| before.trim_ascii_end().strip_suffix("*/"));
        let is_marked = comment.is_some_and(|comment| comment.trim_ascii_end().ends_with("__PURE__"));
        // `Object.freeze` changes its argument, which is harmless only if that is new.
        let is_own = |argument: &ExprOrSpread| self.is_made(&argument.expr);
        let changes_own = ["Object.freeze", "Object.assign", "Object.defineProperty"]
            .iter()
            .any(|name| literal::is_named(callee, name))
            && arguments.first().is_some_and(is_own);
        self.has_effects |= !(is_marked || changes_own || self.only_makes(callee));
    }

    /// Whether an expression is an object that this file made, or its own exports.
    fn is_made(&self, expr: &Expr) -> bool {
        match literal::unwrapped(expr) {
            Expr::Object(_) | Expr::Array(_) | Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_) => true,
            Expr::Ident(name) if self.is_global(name) => name.sym == "exports" || name.sym == "module",
            Expr::Ident(name) => self.made.contains(&name.sym),
            Expr::Call(CallExpr { callee: Callee::Expr(callee), .. }) => {
                !callee.is_ident_ref_to("require") && self.only_makes(callee)
            }
            other => literal::member(other).is_some_and(|(object, name)| match name {
                "prototype" => self.is_made(object),
                _ => name == "exports" && object.is_ident_ref_to("module"),
            }),
        }
    }
}

impl Visit for Finder<'_> {
    noop_visit_type!();

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            _ if self.has_effects => return,
            Expr::Arrow(_) => return,
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => self.call(expr, callee, args),
            Expr::New(new) => self.call(expr, &new.callee, new.args.as_deref().unwrap_or_default()),
            Expr::TaggedTpl(template) => self.call(expr, &template.tag, &[]),
            Expr::OptChain(chain) => self.has_effects |= chain.base.is_call(),
            Expr::Unary(unary) => self.has_effects |= unary.op == UnaryOp::Delete,
            Expr::Call(_) | Expr::Await(_) | Expr::Update(_) => self.has_effects = true,
            Expr::Assign(assignment) => {
                self.has_effects |= match assignment.left.as_simple() {
                    Some(SimpleAssignTarget::Member(member)) => !self.is_made(&member.obj),
                    Some(SimpleAssignTarget::Ident(name)) => {
                        self.made.remove(&name.sym);
                        self.is_global(name) && name.sym != "exports"
                    }
                    _ => true,
                };
            }
            _ => {}
        }
        expr.visit_children_with(self);
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Decl(_) | Stmt::Expr(_) | Stmt::Empty(_) | Stmt::Block(_) | Stmt::If(_) => {
                statement.visit_children_with(self)
            }
            _ => self.has_effects = true,
        }
    }

    fn visit_decl(&mut self, declaration: &Decl) {
        match declaration {
            Decl::Fn(FnDecl { ident, .. }) | Decl::Class(ClassDecl { ident, .. }) => {
                self.made.insert(ident.sym.clone());
            }
            Decl::Using(_) => self.has_effects = true,
            _ => {}
        }
        declaration.visit_children_with(self);
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        declarator.visit_children_with(self);
        if let (Pat::Ident(name), Some(value)) = (&declarator.name, &declarator.init)
            && self.is_made(value)
        {
            self.made.insert(name.sym.clone());
        }
    }

    fn visit_decorator(&mut self, _: &Decorator) {
        self.has_effects = true;
    }

    fn visit_function_body(&mut self, _: &FunctionBody) {}

    fn visit_param(&mut self, param: &Param) {
        param.decorators.visit_with(self);
    }

    fn visit_class_prop(&mut self, prop: &ClassProp) {
        prop.key.visit_with(self);
        prop.decorators.visit_with(self);
        prop.value.iter().filter(|_| prop.is_static).for_each(|value| value.visit_with(self));
    }

    fn visit_private_prop(&mut self, prop: &PrivateProp) {
        prop.decorators.visit_with(self);
        prop.value.iter().filter(|_| prop.is_static).for_each(|value| value.visit_with(self));
    }
}
