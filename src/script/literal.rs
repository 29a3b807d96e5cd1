//! What an expression means when that is plain without running it.

use compact_str::CompactString;
use serde_json::Value;
use swc_ecma_ast::{BinaryOp, Expr, Lit, MemberProp, ObjectLit, OptChainBase, Prop, PropName, Str};

/// The expression inside any parentheses and type assertions, and at the end of `(0, f)`.
pub fn unwrapped(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Paren(inner) => &inner.expr,
            Expr::TsAs(inner) => &inner.expr,
            Expr::TsNonNull(inner) => &inner.expr,
            Expr::TsSatisfies(inner) => &inner.expr,
            Expr::TsTypeAssertion(inner) => &inner.expr,
            Expr::TsConstAssertion(inner) => &inner.expr,
            Expr::Seq(sequence) if sequence.exprs.len() == 2 && sequence.exprs[0].is_lit() => &sequence.exprs[1],
            _ => return expr,
        }
    }
}

/// The value of a string literal.
pub fn text(literal: &Str) -> CompactString {
    literal.value.to_string_lossy().into()
}

/// The pieces of a template or a concatenation, in order; `None` stands for one that is not a constant string.
pub fn pieces(expr: &Expr) -> Vec<Option<CompactString>> {
    let mut pieces = Vec::new();
    push_pieces(expr, &mut pieces);
    pieces
}

fn push_pieces(expr: &Expr, pieces: &mut Vec<Option<CompactString>>) {
    match unwrapped(expr) {
        Expr::Lit(Lit::Str(literal)) => pieces.push(Some(text(literal))),
        Expr::Bin(sum) if sum.op == BinaryOp::Add => {
            push_pieces(&sum.left, pieces);
            push_pieces(&sum.right, pieces);
        }
        Expr::Tpl(template) => {
            for (index, quasi) in template.quasis.iter().enumerate() {
                pieces.push(quasi.cooked.as_ref().map(|cooked| cooked.to_string_lossy().into()));
                if let Some(inserted) = template.exprs.get(index) {
                    push_pieces(inserted, pieces);
                }
            }
        }
        _ => pieces.push(None),
    }
}

/// The value of a constant string: a literal, or a template or concatenation of them.
pub fn string(expr: &Expr) -> Option<CompactString> {
    match expr {
        Expr::Lit(Lit::Str(literal)) => Some(text(literal)),
        _ => pieces(expr).into_iter().collect(),
    }
}

/// The value of `true` or `false`.
pub fn boolean(expr: &Expr) -> Option<bool> {
    match unwrapped(expr) {
        Expr::Lit(Lit::Bool(literal)) => Some(literal.value),
        _ => None,
    }
}

/// The object and property name of `object.name` or `object?.name`.
pub fn member(expr: &Expr) -> Option<(&Expr, &str)> {
    let member = match unwrapped(expr) {
        Expr::Member(member) => member,
        Expr::OptChain(chain) => match &*chain.base {
            OptChainBase::Member(member) => member,
            OptChainBase::Call(_) => return None,
        },
        _ => return None,
    };
    match &member.prop {
        MemberProp::Ident(name) => Some((unwrapped(&member.obj), &name.sym)),
        _ => None,
    }
}

/// Whether the expression is spelt as the dotted name, such as `qx.Class.define`.
pub fn is_named(expr: &Expr, dotted: &str) -> bool {
    match dotted.rsplit_once('.') {
        Some((owner, last)) => member(expr).is_some_and(|(object, name)| name == last && is_named(object, owner)),
        None => unwrapped(expr).is_ident_ref_to(dotted),
    }
}

/// A property's name, unless it is computed.
pub fn key(name: &PropName) -> Option<CompactString> {
    match name {
        PropName::Ident(name) => Some(name.sym.as_str().into()),
        PropName::Str(name) => Some(text(name)),
        PropName::Num(number) => Some(compact_str::format_compact!("{}", number.value)),
        PropName::Computed(computed) => string(&computed.expr),
        PropName::BigInt(_) => None,
    }
}

/// The value written for a property of an object literal.
pub fn property<'a>(object: &'a ObjectLit, name: &str) -> Option<&'a Expr> {
    object.props.iter().rev().find_map(|prop| match &**prop.as_prop()? {
        Prop::KeyValue(pair) if key(&pair.key)? == name => Some(&*pair.value),
        _ => None,
    })
}

/// Whether JavaScript takes a value for true.
pub fn is_truthy(value: &Value) -> bool {
    match value {
        Value::Null => false,
        Value::Bool(flag) => *flag,
        Value::Number(number) => number.as_f64() != Some(0.0),
        Value::String(text) => !text.is_empty(),
        Value::Array(_) | Value::Object(_) => true,
    }
}
