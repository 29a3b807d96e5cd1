//! Spells out in plain JavaScript what the compiler adds to the language: `super`, `this.base`, `this.self` and `objects`.

use std::ops::Range;

use rustc_hash::FxHashSet;
use serde_json::json;
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use crate::formats::qooxdoo::class::fold::Edit;
use crate::formats::qooxdoo::class::syntax::{self, Chain, Definition, Kind, OBJECT_FACTORY, key_and_value, key_of};
use crate::formats::qooxdoo::record::Name;
use crate::model::Diagnostic;
use crate::script::{literal, range_of, start_of};
use crate::source::Source;

/// The edits that make the file of `class` run as it stands.
pub fn edits(items: &[ModuleItem], source: &Source, class: &str) -> Result<Vec<Edit>, Diagnostic> {
    let (owner, member, aliases, edits, jsx) = Default::default();
    let mut rewriter = Rewriter { class, owner, member, in_es_class: false, aliases, edits, jsx };
    items.visit_with(&mut rewriter);
    match rewriter.jsx {
        Some(offset) => {
            Err(source.error("needs-compiler", offset, "Only the qooxdoo compiler can turn JSX into a script"))
        }
        None => Ok(rewriter.edits),
    }
}

/// Code for the class being defined and for its superclass.
struct Owner {
    kind: Kind,
    class: String,
    superclass: String,
}

struct Rewriter<'a> {
    class: &'a str,
    owner: Option<Owner>,
    /// The member, or the `construct`, that the walk is in.
    member: Option<Name>,
    in_es_class: bool,
    /// The variables that hold `this`.
    aliases: FxHashSet<Atom>,
    edits: Vec<Edit>,
    jsx: Option<usize>,
}

impl Rewriter<'_> {
    fn edit(&mut self, range: Range<usize>, text: String) {
        self.edits.push(Edit { range, text });
    }

    /// Adds code just inside an opening brace.
    fn open_with(&mut self, block: &impl swc_common::Spanned, text: String) {
        self.edit(start_of(block) + 1..start_of(block) + 1, text);
    }

    fn definition(&mut self, definition: &Definition, body: &ObjectLit) {
        let extended = || literal::property(body, "extend").and_then(Chain::spelt_by).map(|chain| chain.name.into());
        let (class, superclass) = match &definition.name {
            Some(name) => (global(name), global(name) + ".superclass"),
            None => ("this.constructor".into(), extended().unwrap_or_else(|| "Object".into())),
        };
        let outer = (self.owner.replace(Owner { kind: definition.kind, class, superclass }), self.member.take());
        if definition.kind == Kind::Class && syntax::lacks_object_factory(body) {
            let inherited = self.overridden(OBJECT_FACTORY).unwrap_or_default();
            let factory =
                format!("{OBJECT_FACTORY}() {{{} return {inherited}.apply(this, arguments); }},", self.object_lookup());
            match literal::property(body, "members") {
                Some(members) => self.open_with(members, factory),
                None => self.open_with(body, format!("members: {{{factory}}},")),
            }
        }
        for entry in &body.props {
            let key = key_of(entry).unwrap_or_default();
            match (&*key, key_and_value(entry)) {
                ("members" | "statics", Some((_, Expr::Object(section)))) => {
                    section.props.iter().for_each(|item| self.member(key_of(item), item));
                }
                ("objects", _) => self.member(Some(OBJECT_FACTORY.into()), entry),
                _ => self.member(Some(key).filter(|key| key == "construct"), entry),
            }
        }
        (self.owner, self.member) = outer;
    }

    fn member(&mut self, name: Option<Name>, item: &PropOrSpread) {
        // The mixin that the lookup belongs to has the method that all others override.
        if name.as_deref() == Some(OBJECT_FACTORY) && self.class != "qx.core.MObjectId" {
            let method = item.as_prop().and_then(|prop| prop.as_method()).map(|method| &method.function);
            let function = method.or_else(|| Some(&key_and_value(item)?.1.as_fn_expr()?.function));
            let is_interface = self.owner.as_ref().is_some_and(|owner| owner.kind == Kind::Interface);
            if let Some(body) = function.and_then(|function| function.body.as_ref()).filter(|_| !is_interface) {
                self.open_with(body, self.object_lookup());
            }
        }
        self.member = name;
        item.visit_with(self);
    }

    fn object_lookup(&self) -> String {
        let class = self.owner.as_ref().map_or("this.constructor", |owner| &owner.class);
        format!(
            "{{ const found = qx.core.MObjectId.handleObjects({class}, this, ...arguments); if (found !== undefined) return found; }}"
        )
    }

    /// Code for the function that a member overrides.
    fn overridden(&self, member: &str) -> Option<String> {
        let Owner { kind, class, superclass } = self.owner.as_ref()?;
        Some(match kind {
            Kind::Mixin => format!("qx.Mixin.baseClassMethod(this.constructor, {class}, {})", json!(member)),
            _ if member == "construct" => superclass.clone(),
            _ => format!("{superclass}.prototype{}", access(member)),
        })
    }

    /// As in the compiler, `super.a()` calls what the enclosing member overrides, whether or not that is `a`.
    fn super_call(&mut self, call: &CallExpr, named: Option<&str>) {
        let Some(function) = self.member.as_deref().or(named).and_then(|member| self.overridden(member)) else {
            return;
        };
        match call.args.first() {
            Some(first) => self.edit(start_of(call)..start_of(first), format!("{function}.call(this, ")),
            None => self.edit(range_of(call), format!("{function}.call(this)")),
        }
    }

    /// The framework's own `base` and `self` need `arguments.callee`, which a function with a default parameter lacks.
    fn call_on_this(&mut self, call: &CallExpr, this: &str, method: &str) {
        match (method, &self.owner, call.args.first()) {
            ("base", _, Some(first)) if first.spread.is_none() => {
                if let Some(function) = self.member.as_ref().and_then(|member| self.overridden(member)) {
                    self.edit(start_of(call)..range_of(first).end, format!("{function}.call({this}"));
                }
            }
            ("self", Some(owner), Some(_)) => self.edit(range_of(call), owner.class.clone()),
            _ => {}
        }
    }
}

/// Code for the object with a dotted name, which no local variable can hide.
fn global(name: &str) -> String {
    name.split('.').fold("globalThis".to_owned(), |owner, key| owner + &access(key))
}

fn access(key: &str) -> String {
    let is_plain = key.starts_with(Ident::is_valid_start) && key.chars().all(Ident::is_valid_continue);
    if is_plain { format!(".{key}") } else { format!("[{}]", json!(key)) }
}

impl Visit for Rewriter<'_> {
    fn visit_call_expr(&mut self, call: &CallExpr) {
        match call.callee.as_expr().map(|callee| &**callee) {
            None if call.callee.is_super_() && !self.in_es_class => self.super_call(call, None),
            Some(Expr::SuperProp(callee)) if !self.in_es_class => {
                self.super_call(call, callee.prop.as_ident().map(|name| name.sym.as_str()));
            }
            Some(callee @ Expr::Member(_)) => {
                let name = Chain::spelt_by(callee).map(|chain| chain.name).unwrap_or_default();
                if let Some(definition) = Definition::of(call, &name, self.class) {
                    return definition.bodies.iter().for_each(|body| self.definition(&definition, body));
                }
                if let Some((this, method)) = name.split_once('.')
                    && (this == "this" || self.aliases.contains(&Atom::from(this)))
                {
                    self.call_on_this(call, this, method);
                }
            }
            _ => {}
        }
        call.visit_children_with(self);
    }

    /// Any use of `super` but a call, as in `super.a.apply(this, arguments)`.
    fn visit_super_prop_expr(&mut self, expr: &SuperPropExpr) {
        if let Some(owner) = self.owner.as_ref().filter(|_| !self.in_es_class) {
            let superclass = if owner.kind == Kind::Mixin { "this.constructor.superclass" } else { &owner.superclass };
            self.edit(range_of(&expr.obj), format!("{superclass}.prototype"));
        }
        expr.visit_children_with(self);
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        self.aliases.extend(syntax::alias_of_this(declarator).map(|alias| alias.sym.clone()));
        declarator.visit_children_with(self);
    }

    fn visit_class(&mut self, class: &Class) {
        let outer = std::mem::replace(&mut self.in_es_class, true);
        class.visit_children_with(self);
        self.in_es_class = outer;
    }

    fn visit_expr(&mut self, expr: &Expr) {
        if expr.is_jsx_element() || expr.is_jsx_fragment() {
            self.jsx.get_or_insert(start_of(expr));
        }
        expr.visit_children_with(self);
    }
}
