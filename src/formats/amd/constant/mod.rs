//! The value of an expression that is made of literals and known names. JSON's `null` also stands for `undefined`.

mod methods;

use std::borrow::Cow;

use compact_str::CompactString;
use serde_json::{Value, json};
use swc_ecma_ast::*;

use crate::script::literal::is_truthy;
use crate::script::literal::{self, unwrapped};

/// How deep a value may nest. It outlives the parser's large stack, and is dropped by recursion.
const MAX_DEPTH: usize = 16;

/// Gives the values of the names that it knows.
pub(super) type Names<'a> = &'a dyn Fn(&str) -> Option<&'a Value>;

const HOLE: &str = "\0";

/// What stands for an unknown value inside a known one.
pub(super) fn hole() -> Value {
    HOLE.into()
}

pub(super) fn is_hole(value: &Value) -> bool {
    value.as_str() == Some(HOLE)
}

/// Whether `expr` is the global object, or the document, which has the page's address too.
pub(super) fn is_global_object(expr: &Expr) -> bool {
    match unwrapped(expr) {
        Expr::Ident(name) => matches!(&*name.sym, "window" | "globalThis" | "global" | "self" | "document"),
        other => other.is_this(),
    }
}

/// The name in `name` or `window.name`.
pub(super) fn variable(expr: &Expr) -> Option<&str> {
    match literal::member(expr) {
        Some((owner, name)) => is_global_object(owner).then_some(name),
        None => unwrapped(expr).as_ident().map(|name| &*name.sym),
    }
}

/// The key in `owner.key` or `owner["key"]`.
pub(super) fn key_of(member: &MemberExpr) -> Option<CompactString> {
    match &member.prop {
        MemberProp::Computed(key) => literal::string(&key.expr),
        name => Some(name.as_ident()?.sym.as_str().into()),
    }
}

/// The value of `expr`. An item or property whose value is unknown is a [`hole`], and so is a spread, as key `...`.
pub(super) fn evaluate<'a>(expr: &Expr, names: Names<'a>) -> Option<Cow<'a, Value>> {
    evaluate_nested(expr, names, 0)
}

fn evaluate_nested<'a>(expr: &Expr, names: Names<'a>, depth: usize) -> Option<Cow<'a, Value>> {
    let value = |expr: &Expr| evaluate_nested(expr, names, depth);
    let known = |value: &'a Value| (!is_hole(value)).then_some(Cow::Borrowed(value));
    let part = |expr: &Expr| {
        (depth < MAX_DEPTH)
            .then(|| evaluate_nested(expr, names, depth + 1))
            .flatten()
            .map_or_else(hole, Cow::into_owned)
    };
    Some(Cow::Owned(match unwrapped(expr) {
        Expr::Ident(name) if name.sym == "undefined" => Value::Null,
        other if let Some(name) = variable(other) => return known(names(name)?),
        Expr::Lit(Lit::Null(_)) => Value::Null,
        Expr::Lit(Lit::Bool(flag)) => flag.value.into(),
        Expr::Lit(Lit::Num(number)) => number.value.into(),
        Expr::Lit(Lit::Regex(regex)) => json!({ "source": &*regex.exp, "flags": &*regex.flags }),
        text @ Expr::Lit(_) => literal::string(text)?.as_str().into(),
        Expr::Tpl(template) => {
            let mut text = String::new();
            for (at, quasi) in template.quasis.iter().enumerate() {
                text.push_str(&quasi.cooked.as_ref()?.to_string_lossy());
                if let Some(inserted) = template.exprs.get(at) {
                    text.push_str(value(inserted)?.as_str()?);
                }
            }
            text.into()
        }
        Expr::Array(array) => {
            let items = array.elems.iter().flatten().flat_map(|item| match (part(&item.expr), item.spread) {
                (Value::Array(items), Some(_)) => items,
                (item, _) => vec![item],
            });
            items.collect()
        }
        Expr::Object(object) => object.props.iter().flat_map(|prop| pairs_of(prop, &part)).collect(),
        Expr::Member(member) => {
            let key = key_of(member)?;
            return match &value(&member.obj)? {
                _ if variable(&member.obj) == Some("location") => known(names(&format!("location.{key}"))?),
                Cow::Borrowed(Value::Object(object)) => known(object.get(&*key).unwrap_or(&Value::Null)),
                other if key == "length" => {
                    Some(Cow::Owned(other.as_str().map(str::len).or(other.as_array().map(Vec::len))?.into()))
                }
                _ => None,
            };
        }
        Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => match literal::member(callee) {
            Some((owner, method)) => {
                let owner = value(owner)?;
                let args = args.iter().map(|argument| value(&argument.expr).map(Cow::into_owned));
                methods::call(&owner, method, &args.collect::<Option<Vec<_>>>()?)?
            }
            // A profile is often what a function returns at once.
            None => {
                let last = unwrapped(callee).as_fn_expr()?.function.body.as_ref()?.stmts.last()?;
                return value(last.as_return_stmt()?.arg.as_ref()?);
            }
        },
        Expr::Assign(chained) if chained.op == AssignOp::Assign => return value(&chained.right),
        Expr::Cond(choice) => return value(if is_truthy(&*value(&choice.test)?) { &choice.cons } else { &choice.alt }),
        Expr::Unary(unary) => apply_unary(unary.op, &*value(&unary.arg)?)?,
        Expr::Bin(BinExpr { op: op @ (BinaryOp::LogicalAnd | BinaryOp::LogicalOr), left, right, .. }) => {
            let left = value(left)?;
            return if is_truthy(&left) == (*op == BinaryOp::LogicalOr) { Some(left) } else { value(right) };
        }
        Expr::Bin(binary) => apply_binary(binary.op, value(&binary.left)?, &*value(&binary.right)?)?,
        _ => return None,
    }))
}

fn pairs_of(prop: &PropOrSpread, part: &dyn Fn(&Expr) -> Value) -> Vec<(String, Value)> {
    let pair = match prop {
        PropOrSpread::Spread(more) => match part(&more.expr) {
            Value::Object(more) => return more.into_iter().collect(),
            _ => None,
        },
        PropOrSpread::Prop(prop) => match &**prop {
            Prop::KeyValue(pair) => literal::key(&pair.key).map(|key| (key.into(), part(&pair.value))),
            Prop::Shorthand(name) => Some((name.sym.to_string(), part(&Expr::Ident(name.clone())))),
            _ => return Vec::new(),
        },
    };
    vec![pair.unwrap_or_else(|| ("...".into(), hole()))]
}

/// Whether `expr` holds, if that is known.
pub(super) fn holds<'a>(expr: &Expr, names: Names<'a>) -> Option<bool> {
    evaluate(expr, names).map(|value| is_truthy(&value))
}

fn apply_unary(op: UnaryOp, operand: &Value) -> Option<Value> {
    Some(match op {
        UnaryOp::Bang => (!is_truthy(operand)).into(),
        UnaryOp::Minus => (-number(operand)?).into(),
        UnaryOp::TypeOf => type_of(operand).into(),
        _ => return None,
    })
}

fn apply_binary(op: BinaryOp, left: Cow<Value>, right: &Value) -> Option<Value> {
    use BinaryOp::*;
    let order = || match (&*left, right) {
        (Value::Null, Value::Null) => Some(std::cmp::Ordering::Equal),
        (Value::String(left), Value::String(right)) => Some(left.cmp(right)),
        _ => number(&left)?.partial_cmp(&number(right)?),
    };
    let is_equal =
        |strictly: bool| order().is_some_and(|order| order.is_eq()) && (!strictly || type_of(&left) == type_of(right));
    Some(match op {
        EqEq | EqEqEq => is_equal(op == EqEqEq).into(),
        NotEq | NotEqEq => (!is_equal(op == NotEqEq)).into(),
        Lt | Gt => order().is_some_and(|order| if op == Lt { order.is_lt() } else { order.is_gt() }).into(),
        LtEq | GtEq => order().is_some_and(|order| if op == LtEq { order.is_le() } else { order.is_ge() }).into(),
        Add => match (left.into_owned(), right) {
            (Value::String(left), Value::String(right)) => (left + right).into(),
            (left, right) => (left.as_f64()? + right.as_f64()?).into(),
        },
        Sub => (left.as_f64()? - right.as_f64()?).into(),
        _ => return None,
    })
}

fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Bool(flag) => Some(f64::from(*flag)),
        Value::String(text) if text.trim().is_empty() => Some(0.0),
        Value::String(text) => text.trim().parse().ok(),
        other => other.as_f64(),
    }
}

fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "undefined",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) | Value::Object(_) => "object",
    }
}
