//! The value of an expression that is made of literals and known names. JSON's `null` also stands for `undefined`.

use std::borrow::Cow;

use serde_json::{Value, json};
use swc_ecma_ast::*;

use crate::script::literal::is_truthy;
use crate::script::literal::{self, unwrapped};

/// How deep a value may nest. It outlives the parser's large stack, and is dropped by recursion.
const MAX_DEPTH: usize = 16;

/// Gives the values of the names that it knows.
pub(super) type Names<'a> = &'a dyn Fn(&str) -> Option<&'a Value>;

/// The value of `expr`. An item or property whose value is unknown is left out of its array or object.
pub(super) fn evaluate<'a>(expr: &Expr, names: Names<'a>) -> Option<Cow<'a, Value>> {
    evaluate_nested(expr, names, 0)
}

fn evaluate_nested<'a>(expr: &Expr, names: Names<'a>, depth: usize) -> Option<Cow<'a, Value>> {
    let value = |expr: &Expr| evaluate_nested(expr, names, depth);
    let part = |expr: &Expr| (depth < MAX_DEPTH).then(|| evaluate_nested(expr, names, depth + 1))?.map(Cow::into_owned);
    Some(Cow::Owned(match unwrapped(expr) {
        Expr::Ident(name) if name.sym == "undefined" => Value::Null,
        Expr::Ident(name) => return names(&name.sym).map(Cow::Borrowed),
        Expr::Lit(Lit::Null(_)) => Value::Null,
        Expr::Lit(Lit::Bool(flag)) => flag.value.into(),
        Expr::Lit(Lit::Num(number)) => number.value.into(),
        Expr::Lit(Lit::Regex(regex)) => json!({ "source": &*regex.exp, "flags": &*regex.flags }),
        text @ (Expr::Lit(_) | Expr::Tpl(_)) => literal::string(text)?.as_str().into(),
        Expr::Array(array) => array.elems.iter().flatten().filter_map(|item| part(&item.expr)).collect(),
        Expr::Object(object) => {
            let pairs = object.props.iter().filter_map(|prop| prop.as_prop()?.as_key_value());
            let known = |pair: &KeyValueProp| Some((literal::key(&pair.key)?, part(&pair.value)?));
            pairs.filter_map(known).collect()
        }
        Expr::Member(member) => {
            let key = match &member.prop {
                MemberProp::Computed(key) => literal::string(&key.expr)?,
                name => name.as_ident()?.sym.as_str().into(),
            };
            return match value(&member.obj)? {
                Cow::Borrowed(Value::Object(object)) => Some(Cow::Borrowed(object.get(&*key).unwrap_or(&Value::Null))),
                _ => None,
            };
        }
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
            _ => return None,
        },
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
