//! Reads what is passed to `Uize.module` and to a template's `required`.

use serde_json::{Map, Value};
use swc_common::Spanned;
use swc_ecma_ast::{Expr, ExprOrSpread, Lit, ObjectLit, Prop, PropOrSpread, UnaryOp};

use super::definition::{Definition, Need, split_required};
use crate::script::literal::{self, unwrapped};
use crate::script::{excerpt, range_of, start_of};
use crate::source::Source;

/// The definition that an argument of `Uize.module` makes.
pub(super) fn definition(source: &Source, argument: Option<&ExprOrSpread>, with_properties: bool) -> Definition {
    let mut reader = Reader { source, definition: Definition::default() };
    match argument.map(|argument| (argument, unwrapped(&argument.expr))) {
        Some((_, Expr::Object(object))) => {
            reader.object(object);
            if with_properties {
                reader.definition.properties = properties(source, object);
            }
        }
        Some((spread, _)) if spread.spread.is_some() => reader.computed(spread, "required"),
        Some((_, name)) => reader.name(name),
        None => {}
    }
    reader.definition
}

/// Fills in a [`Definition`].
pub(super) struct Reader<'a> {
    pub source: &'a Source,
    pub definition: Definition,
}

impl Reader<'_> {
    fn object(&mut self, object: &ObjectLit) {
        for property in &object.props {
            match entry(property) {
                (Some(key), _) if !matches!(key.as_str(), "name" | "superclass" | "required") => {}
                (Some(_), Some(_)) => {}
                _ => self.computed(property, "required"),
            }
        }
        let given = |key| literal::property(object, key).filter(|value| !is_absent(value));
        if let Some(name) = given("name") {
            self.name(name);
        }
        if let Some(superclass) = given("superclass") {
            self.definition.superclass = self.need(superclass, "superclass").filter(|need| !need.name.is_empty());
        }
        if let Some(required) = given("required") {
            self.required(required);
        }
    }

    fn name(&mut self, expr: &Expr) {
        if let Some(Need { name, offset, .. }) = self.need(expr, "host") {
            (self.definition.name, self.definition.name_offset) = (name, offset);
        }
    }

    /// A list of names, or a string of them.
    pub fn required(&mut self, expr: &Expr) {
        match (unwrapped(expr), literal::string(expr)) {
            (Expr::Array(list), _) => list.elems.iter().flatten().for_each(|item| self.required_name(item)),
            (_, Some(names)) => self.definition.required.extend(split_required(&names, start_of(expr))),
            _ => self.computed(expr, "required"),
        }
    }

    /// One name, which is never split.
    pub fn required_name(&mut self, item: &ExprOrSpread) {
        if item.spread.is_some() {
            return self.computed(item, "required");
        }
        let need = self.need(&item.expr, "required");
        self.definition.required.extend(need);
    }

    fn need(&mut self, expr: &Expr, kind: &'static str) -> Option<Need> {
        let need = literal::string(expr).map(|name| Need::new(&name, kind, start_of(expr)));
        if need.is_none() {
            self.computed(expr, kind);
        }
        need
    }

    fn computed(&mut self, node: &impl Spanned, kind: &'static str) {
        self.definition.computed.push(Need::new(&excerpt(self.source, node), kind, start_of(node)));
    }
}

fn is_absent(expr: &Expr) -> bool {
    let expr = unwrapped(expr);
    expr.is_null() || expr.is_ident_ref_to("undefined") || literal::boolean(expr) == Some(false)
}

/// A property's name and its value, as far as each is written out.
fn entry(property: &PropOrSpread) -> (Option<compact_str::CompactString>, Option<&Expr>) {
    match property.as_prop().map(|property| &**property) {
        Some(Prop::KeyValue(pair)) => (literal::key(&pair.key), Some(&pair.value)),
        Some(Prop::Shorthand(name)) => (Some(name.sym.as_str().into()), None),
        Some(Prop::Method(method)) => (literal::key(&method.key), None),
        Some(Prop::Getter(getter)) => (literal::key(&getter.key), None),
        Some(Prop::Setter(setter)) => (literal::key(&setter.key), None),
        _ => (None, None),
    }
}

/// The properties whose values are plain to see.
pub(super) fn properties(source: &Source, object: &ObjectLit) -> Map<String, Value> {
    let known = object.props.iter().filter_map(|property| {
        let (key, expr) = entry(property);
        let value = if property.as_prop()?.is_method() { source_text(source, property) } else { value(source, expr?) };
        Some((key?.into(), value?))
    });
    known.collect()
}

/// A literal's value. A function or a regular expression is given as its source text.
fn value(source: &Source, expr: &Expr) -> Option<Value> {
    match unwrapped(expr) {
        Expr::Lit(Lit::Null(_)) => Some(Value::Null),
        Expr::Lit(Lit::Bool(flag)) => Some(flag.value.into()),
        Expr::Lit(Lit::Num(number)) => Some(number.value.into()),
        Expr::Unary(signed) if signed.op == UnaryOp::Minus => Some((-value(source, &signed.arg)?.as_f64()?).into()),
        Expr::Array(list) => list
            .elems
            .iter()
            .map(|item| value(source, &item.as_ref().filter(|item| item.spread.is_none())?.expr))
            .collect(),
        Expr::Object(object) => Some(properties(source, object).into()),
        code @ (Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_) | Expr::Lit(Lit::Regex(_))) => source_text(source, code),
        other => Some(literal::string(other)?.as_str().into()),
    }
}

fn source_text(source: &Source, node: &impl Spanned) -> Option<Value> {
    Some(source.text().ok()?.get(range_of(node))?.into())
}
