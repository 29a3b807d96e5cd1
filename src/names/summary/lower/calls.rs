//! Calls, and those among them that the language or a loader gives a meaning.

use swc_atoms::atom;
use swc_common::Spanned;
use swc_ecma_ast::*;

use super::super::Link;
use super::super::code::{Call, Callbacks, Condition, Constant, Op, Require};
use super::super::usage::member_in;
use super::Lowerer;
use crate::frameworks::loading;
use crate::script::literal;

impl Lowerer<'_> {
    pub(super) fn call_expression(&mut self, call: &CallExpr) {
        match &call.callee {
            Callee::Expr(callee) => {
                let callee = literal::unwrapped(callee);
                if !self.known_call(callee, &call.args) {
                    self.call(callee, &call.args);
                }
            }
            Callee::Super(keyword) => {
                self.emit(Op::This);
                self.superclass();
                let call = self.arguments(keyword, &call.args, Callbacks::Perhaps);
                self.emit(Op::Call(call));
                self.initialise_fields();
            }
            Callee::Import(_) => {
                call.args.iter().for_each(|argument| self.item(argument));
                self.push(Constant::Truthy);
            }
        }
    }

    fn call(&mut self, callee: &Expr, arguments: &[ExprOrSpread]) {
        let callbacks = match (literal::member(callee), callee) {
            _ if self.place.in_decorator => Callbacks::Never,
            (Some((Expr::Array(list), name)), _)
                if loading::iterates(name) && name != "sort" && !name.starts_with("reduce") =>
            {
                let has_items = list.elems.iter().flatten().any(|item| item.spread.is_none());
                if has_items { Callbacks::Surely } else { Callbacks::ForEach }
            }
            (Some((_, name)), _) => callbacks_of(name),
            (None, Expr::Ident(name)) => callbacks_of(&name.sym),
            _ => Callbacks::Perhaps,
        };
        self.callee(callee);
        let call = match member_in(callee) {
            Some(member) => self.arguments(&member.prop, arguments, callbacks),
            None => self.arguments(callee, arguments, callbacks),
        };
        self.emit(Op::Call(call));
    }

    /// Pushes `this` and the function.
    pub(super) fn callee(&mut self, callee: &Expr) {
        match (member_in(callee), callee) {
            (Some(member), _) => {
                self.expr(&member.obj);
                self.emit(Op::Dup);
                self.get(&member.prop);
            }
            (None, Expr::SuperProp(property)) => {
                self.emit(Op::This);
                self.super_property(property);
            }
            (None, _) => {
                self.push(Constant::Unknown);
                self.expr(callee);
            }
        }
    }

    fn arguments(&mut self, at: &impl Spanned, arguments: &[ExprOrSpread], callbacks: Callbacks) -> Call {
        let at = Some(self.at(at));
        let plain = arguments.iter().take(u16::MAX.into()).take_while(|argument| argument.spread.is_none()).count();
        arguments[..plain].iter().for_each(|argument| self.expr(&argument.expr));
        arguments[plain..].iter().for_each(|argument| self.item(argument));
        Call { at, arguments: plain as u16, has_more: plain < arguments.len(), callbacks }
    }

    /// `a?.b(c)`, where not even `c` is read if `a` is missing.
    pub(super) fn optional_call(&mut self, call: &OptCall) {
        if call.args.is_empty() {
            return self.call(literal::unwrapped(&call.callee), &[]);
        }
        let mut root = &*call.callee;
        while let Some(member) = member_in(root) {
            root = &member.obj;
        }
        root.as_ident().into_iter().for_each(|_| self.effect(root));
        self.push(Constant::Unknown);
        self.replace_when(Condition::Truthy, |this| this.call(literal::unwrapped(&call.callee), &call.args));
    }

    pub(super) fn construction(&mut self, new: &NewExpr) {
        let callbacks = match &*new.callee {
            callee if self.is_global(callee, "Promise") => Callbacks::Surely,
            _ if self.place.in_decorator => Callbacks::Never,
            Expr::Ident(name) => callbacks_of(&name.sym),
            _ => Callbacks::Perhaps,
        };
        self.push(Constant::Undefined);
        self.expr(&new.callee);
        let call = self.arguments(new, new.args.as_deref().unwrap_or_default(), callbacks);
        self.emit(Op::New(call));
    }

    pub(super) fn tagged_template(&mut self, template: &TaggedTpl) {
        self.callee(literal::unwrapped(&template.tag));
        let at = Some(self.at(template));
        template.tpl.exprs.iter().filter(|inserted| !inserted.is_arrow()).for_each(|inserted| self.effect(inserted));
        self.emit(Op::Call(Call { at, arguments: 0, has_more: true, callbacks: Callbacks::Never }));
    }

    fn is_global(&self, expr: &Expr, name: &str) -> bool {
        expr.as_ident().is_some_and(|ident| ident.sym == name && !self.visible.contains_key(&ident.sym))
    }

    /// Lowers a call that has a meaning of its own, and says whether it is one.
    fn known_call(&mut self, callee: &Expr, arguments: &[ExprOrSpread]) -> bool {
        if arguments.iter().any(|argument| argument.spread.is_some()) {
            return false;
        }
        let first = arguments.first().map(|first| &*first.expr);
        match (callee, literal::member(callee), first) {
            // Whether it is the loader shows in whether the file has an edge there.
            (_, _, Some(Expr::Lit(Lit::Str(specifier))))
                if callee.is_ident_ref_to("require") || literal::is_named(callee, "module.require") =>
            {
                self.require(specifier);
            }
            (Expr::Ident(name), _, _) if self.is_amd && name.sym == "define" => {
                return self.definition(callee, arguments);
            }
            (Expr::Ident(name), _, Some(exports)) if loading::is_interop_helper(&name.sym) => {
                self.expr(exports);
                self.emit(Op::Interop);
            }
            (_, Some((owner, name)), Some(first)) if self.is_global(owner, "Object") => {
                return self.object_call(name, first, &arguments[1..]);
            }
            (_, Some((function, name @ ("call" | "apply"))), Some(this)) if !self.is_global(function, "Reflect") => {
                self.expr(this);
                self.expr(function);
                let call =
                    self.arguments(callee, if name == "call" { &arguments[1..] } else { &[] }, Callbacks::Perhaps);
                arguments[1..].iter().filter(|_| name == "apply").for_each(|list| self.item(list));
                self.emit(Op::Call(Call { has_more: name == "apply" && arguments.len() > 1, ..call }));
            }
            (_, Some((function, "bind")), Some(_)) => {
                self.expr(function);
                arguments.iter().for_each(|argument| self.item(argument));
                self.emit(Op::Bind);
            }
            (_, Some((generator, "next")), None) => {
                self.expr(generator);
                self.emit(Op::Iterate);
                self.push(Constant::Unknown);
            }
            _ => return false,
        }
        true
    }

    /// The same for a static method of `Object`.
    fn object_call(&mut self, name: &str, object: &Expr, rest: &[ExprOrSpread]) -> bool {
        match (name, rest) {
            ("freeze" | "seal", []) => self.expr(object),
            ("assign", _) => {
                self.expr(object);
                rest.iter().for_each(|source| self.spread(&source.expr));
            }
            ("keys" | "values" | "entries", []) => {
                self.emit(Op::Object);
                self.spread(object);
                self.forget();
            }
            ("defineProperty", [key, descriptor]) if let Some(key) = literal::string(&key.expr) => {
                self.expr(object);
                self.expr(&descriptor.expr);
                self.emit(Op::DefineProperty(key.as_str().into()));
            }
            _ => return false,
        }
        true
    }

    pub(super) fn require(&mut self, specifier: &Str) {
        let is_sure = !self.place.is_conditional && !self.place.may_have_ended;
        self.code.requires.push(Require { link: Link::new(specifier, self.source), is_sure, holder: None });
        self.emit(Op::Require(self.code.requires.len() as u32 - 1));
    }

    /// AMD's `define`.
    fn definition(&mut self, callee: &Expr, arguments: &[ExprOrSpread]) -> bool {
        let Some((factory, rest)) = arguments.split_last() else { return false };
        let needs = rest.last().and_then(|list| list.expr.as_array());
        self.push(Constant::Unknown);
        self.expr(&factory.expr);
        let count = match (needs, literal::unwrapped(&factory.expr)) {
            (Some(needs), _) => {
                let needs = &needs.elems[..needs.elems.len().min(u16::MAX.into())];
                needs.iter().for_each(|need| self.need(need.as_ref().and_then(|need| need.expr.as_lit()?.as_str())));
                needs.len()
            }
            (None, factory) => {
                let count = match factory {
                    Expr::Fn(factory) => factory.function.params.len(),
                    Expr::Arrow(factory) => factory.params.len(),
                    _ => 0,
                };
                ["require", "exports", "module"].iter().take(count).for_each(|&name| self.need(Some(&name.into())));
                count.min(3)
            }
        };
        let at = Some(self.at(callee));
        self.emit(Op::Call(Call { at, arguments: count as u16, has_more: false, callbacks: Callbacks::Never }));
        self.emit(Op::Provide);
        self.push(Constant::Undefined);
        true
    }

    fn need(&mut self, id: Option<&Str>) {
        match id {
            Some(id) if id.value == "exports" || id.value == "module" => {
                self.code.takes_exports = true;
                self.emit(Op::Module);
                if id.value == "exports" {
                    self.emit(Op::Get(atom!("exports"), crate::model::Position { line: 1, column: 1 }));
                }
            }
            // What a plugin makes of its resource is not known.
            Some(id) if id.value != "require" && !literal::text(id).contains('!') => self.require(id),
            _ => self.push(Constant::Unknown),
        }
    }
}

fn callbacks_of(name: &str) -> Callbacks {
    match name {
        _ if loading::iterates(name) => Callbacks::ForEach,
        _ if loading::defers(name) => Callbacks::Never,
        _ => Callbacks::Perhaps,
    }
}
