//! The walk over the object that a class is defined by. Each of its keys has rules of its own.

use swc_common::Spanned;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use super::recorder::{Defining, Recorder, Use};
use super::syntax::{self, Chain, Definition, ENVIRONMENT, Kind, key_and_value};
use crate::formats::qooxdoo::record::{Name, Parents};
use crate::formats::qooxdoo::setup::{Symbol, owners};
use crate::script::{literal, start_of};

impl Recorder<'_> {
    pub(super) fn definition(&mut self, call: &CallExpr, definer: &str, definition: Definition) {
        let Definition { kind, name, bodies, selection } = definition;
        self.defined.insert(name.clone().unwrap_or_default());
        let (extends, include, implement, in_construct) = Default::default();
        let outer = self.defining.replace(Defining { kind, name, extends, include, implement, in_construct });
        if let Some(offset) = self.live_check {
            self.depend(ENVIRONMENT, Use { defer: true, ..self.used("environment", offset) });
        }
        self.run(definer, "define", call);
        if let Some(select) = selection {
            self.environment_call(select, "select");
        }
        for body in bodies {
            body.props.iter().for_each(|entry| self.entry(entry, body));
            if literal::property(body, "members").is_none() {
                self.implied_object_factory(body);
            }
        }
        let own = std::mem::replace(&mut self.defining, outer).filter(|it| it.name.as_ref() == Some(&self.class.name));
        if let Some(Defining { extends, include, implement, .. }) = own {
            (self.record.extends, self.record.include, self.record.implement) = (extends, include, implement);
        }
    }

    /// The compiler makes the method look in `objects` first.
    pub(super) fn object_factory(&mut self, node: &impl Spanned) {
        self.scoped(|this| this.run("qx.core.MObjectId", "objects", node));
    }

    fn implied_object_factory(&mut self, body: &ObjectLit) {
        if self.defining.as_ref().is_some_and(|it| it.kind == Kind::Class) && syntax::lacks_object_factory(body) {
            let objects = body.props.iter().filter(|entry| syntax::key_of(entry).is_some_and(|key| key == "objects"));
            objects.for_each(|objects| self.object_factory(objects));
        }
    }

    fn note(&mut self, change: impl FnOnce(&mut Defining)) {
        self.defining.as_mut().map(change);
    }

    fn entry(&mut self, entry: &PropOrSpread, body: &ObjectLit) {
        let key = syntax::key_of(entry).unwrap_or_default();
        if matches!(&*key, "construct" | "destruct" | "defer") {
            return self.special_function(&key, entry);
        }
        let Some((_, value)) = key_and_value(entry) else { return entry.visit_with(self) };
        let items = value.as_object().map_or(&[][..], |section| &section.props);
        match &*key {
            "extend" => self.extend(value),
            "implement" => {
                let classes = self.classes_in(value, "implement");
                self.note(|it| it.implement.extend(classes));
            }
            "include" | "patch" => {
                let classes = self.classes_in(value, "include");
                self.note(|it| it.include.extend(classes));
            }
            "members" | "statics" | "objects" | "@" if value.is_object() => {
                for item in items {
                    self.take_hints(start_of(item));
                    item.visit_with(self);
                }
                if key == "members" {
                    self.implied_object_factory(body);
                }
            }
            "members" | "statics" | "objects" | "@" => self.value(value),
            "properties" | "events" => {
                for item in items {
                    self.take_hints(start_of(item));
                    key_and_value(item)
                        .into_iter()
                        .filter(|_| key == "properties")
                        .for_each(|(_, it)| self.property(it));
                }
                self.value(value);
            }
            "aliases" => self.take_hints(start_of(entry)),
            "meta" => {
                self.take_hints(start_of(entry));
                self.value(value);
            }
            _ => value.visit_with(&mut PropertiesOnly(self)),
        }
    }

    fn special_function(&mut self, key: &str, entry: &PropOrSpread) {
        self.record.has_defer |= key == "defer";
        self.note(|it| it.in_construct = key == "construct");
        self.take_hints(start_of(entry));
        if let Some((_, function)) = key_and_value(entry) {
            self.take_hints(start_of(function));
        }
        self.scoped(|this| entry.visit_with(this));
        self.note(|it| it.in_construct = false);
    }

    fn extend(&mut self, value: &Expr) {
        if let Expr::Lit(Lit::Null(_)) = value {
            return;
        }
        let mut parents = Vec::new();
        for parent in one_or_many(value) {
            let Some(Chain { name, .. }) = Chain::spelt_by(parent) else {
                let message = "The compiler needs `extend` to name a class outright";
                self.remarks.push(self.source.error("invalid-extend", start_of(parent), message));
                return value.visit_with(self);
            };
            // The compiler does not report these, though the class cannot load without them.
            if !self.depend(&name, self.used("extend", start_of(parent))) {
                self.stray(name.clone(), start_of(parent));
            }
            parents.push(name);
        }
        let parents = if value.is_array() { Some(Parents::Several(parents)) } else { parents.pop().map(Parents::One) };
        self.note(|it| it.extends = parents);
    }

    /// Every class that an expression names, whichever of them it would come to.
    fn classes_in(&mut self, value: &Expr, kind: &'static str) -> Vec<Name> {
        let mut collector = NamedClasses { recorder: self, kind, classes: Vec::new() };
        value.visit_with(&mut collector);
        collector.classes
    }

    /// A property's `check` is the one place where a string names a class.
    fn property(&mut self, description: &Expr) {
        let entries = description.as_object().into_iter().flat_map(|it| &it.props).filter_map(key_and_value);
        let checks = entries.filter(|(key, _)| key.as_ident().is_some_and(|key| key.sym == "check"));
        for check in checks.flat_map(|(_, value)| one_or_many(value)) {
            let text = check.as_lit().and_then(Lit::as_str).map(literal::text);
            let name = text.or_else(|| Some(Chain::spelt_by(check)?.name)).unwrap_or_default();
            if let Some(Symbol::Class(class)) = self.setup.libraries.symbol(&name) {
                self.depend(class, Use { load: false, ..self.used("check", start_of(check)) });
            }
        }
    }
}

fn one_or_many(value: &Expr) -> Vec<&Expr> {
    value.as_array().map_or_else(|| vec![value], |array| array.elems.iter().flatten().map(|item| &*item.expr).collect())
}

/// Under a key that it has no rule for, the compiler looks only inside object literals.
struct PropertiesOnly<'r, 'a>(&'r mut Recorder<'a>);

impl Visit for PropertiesOnly<'_, '_> {
    noop_visit_type!();

    fn visit_prop(&mut self, prop: &Prop) {
        prop.visit_with(self.0);
    }
}

struct NamedClasses<'r, 'a> {
    recorder: &'r mut Recorder<'a>,
    kind: &'static str,
    classes: Vec<Name>,
}

impl NamedClasses<'_, '_> {
    /// Takes a name and then each shorter one that it begins with.
    fn take(&mut self, name: Name, offset: usize) {
        let recorder = &mut *self.recorder;
        let mut resolved = false;
        for name in [name.as_str()].into_iter().chain(owners(&name).filter(|owner| owner.contains('.'))) {
            resolved |= recorder.depend(name, recorder.used(self.kind, offset));
            if let Some(Symbol::Class(class)) = recorder.setup.libraries.symbol(name) {
                self.classes.push(class.into());
            }
        }
        if !resolved {
            recorder.stray(name, offset);
        }
    }
}

impl Visit for NamedClasses<'_, '_> {
    noop_visit_type!();

    fn visit_expr(&mut self, expr: &Expr) {
        let Expr::Member(member) = expr else { return expr.visit_children_with(self) };
        let mut links = vec![member];
        while let Some(inner) = links.last().and_then(|link| link.obj.unwrap_parens().as_member()) {
            links.push(inner);
        }
        if let Some(chain) = Chain::spelt_by(expr) {
            self.take(chain.name, start_of(expr));
        }
        links.last().iter().for_each(|first| first.obj.visit_with(self));
        links.iter().rev().for_each(|link| link.prop.visit_with(self));
    }
}
