//! Replaces checks of the compile-time environment by their answers, and drops the branches that they rule out.
//!
//! It folds no more than the compiler does: code that the compiler keeps counts, however dead.

use std::ops::Range;

use serde_json::Value;
use swc_common::util::take::Take;
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use super::syntax::{argument, environment_method, string_argument};
use crate::formats::qooxdoo::setup::{Environment, Setup};
use crate::script::literal::is_truthy;
use crate::script::{literal, range_of, start_of};

/// Some source text, and what takes its place.
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// What folding did to a file.
#[derive(Default)]
pub struct Folded {
    /// The changes to the tree, as changes to the text. One may lie within another.
    pub edits: Vec<Edit>,
    /// The offset of the first check that is left for run time, even if its branch was then dropped.
    pub live_check: Option<usize>,
}

/// Folds a file in place.
pub fn fold(items: &mut Vec<ModuleItem>, setup: &Setup) -> Folded {
    let mut folder =
        Folder { environment: setup.folds().then_some(&setup.folded), statement: 0, done: Folded::default() };
    items.visit_mut_with(&mut folder);
    folder.done
}

struct Folder<'a> {
    environment: Option<&'a Environment>,
    /// Where the latest expression statement began.
    statement: usize,
    done: Folded,
}

impl Folder<'_> {
    /// The expression that a check comes to.
    fn answer(&mut self, call: &mut CallExpr) -> Option<Expr> {
        let environment = self.environment?;
        let method = environment_method(call).filter(|method| matches!(*method, "get" | "select"))?;
        argument(call, 0).filter(|key| key.is_lit() || key.is_tpl())?;
        let whole = range_of(call);
        // After a line with no semicolon, a bracket would make a call of that line.
        let opening = if whole.start == self.statement { "0, (" } else { "(" };
        let value = string_argument(call).and_then(|key| environment.get(&key));
        if let Some(value) = value.filter(|_| method == "get") {
            // Escaped so that the value cannot close a script element.
            let code = value.to_string().replace('<', "\\u003c");
            self.done.edits.push(Edit { range: whole, text: format!("{opening}{code})") });
            return Some(expression_of(value));
        }
        let Some(chosen) = value.and_then(|value| take_branch(call, value)) else {
            self.done.live_check.get_or_insert(whole.start);
            return None;
        };
        self.keep_only(range_of(&chosen), whole, [opening, ")"]);
        Some(chosen)
    }

    fn keep_only(&mut self, kept: Range<usize>, whole: Range<usize>, [before, after]: [&str; 2]) {
        self.done.edits.push(Edit { range: whole.start..kept.start, text: before.into() });
        self.done.edits.push(Edit { range: kept.end..whole.end, text: after.into() });
    }
}

impl VisitMut for Folder<'_> {
    noop_visit_mut_type!();

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        if let Expr::Call(call) = expr
            && let Some(answer) = self.answer(call)
        {
            *expr = ParenExpr { span: call.span, expr: Box::new(answer) }.into();
        }
        expr.visit_mut_children_with(self);
    }

    fn visit_mut_stmt(&mut self, stmt: &mut Stmt) {
        if let Stmt::Expr(expression) = stmt {
            self.statement = start_of(expression);
        }
        stmt.visit_mut_children_with(self);
        let Stmt::If(branching) = stmt else { return };
        let Some(test) = constant(&branching.test) else { return };
        let (span, whole) = (branching.span, range_of(branching));
        let kept = if is_truthy(&test) { Some(branching.cons.take()) } else { branching.alt.take() };
        match &kept {
            Some(kept) => self.keep_only(range_of(kept), whole, ["{", "}"]),
            None => self.done.edits.push(Edit { range: whole, text: "{}".into() }),
        }
        *stmt = BlockStmt { span, stmts: kept.map(|kept| *kept).into_iter().collect(), ..BlockStmt::default() }.into();
    }
}

/// The branch of a `select` for `value`. The compiler sees only keys that are quoted.
fn take_branch(call: &mut CallExpr, value: &Value) -> Option<Expr> {
    let branches = &mut call.args.get_mut(1)?.expr.unwrap_parens_mut().as_mut_object()?.props;
    let position = |wanted: &str| {
        let is_wanted = |key: &PropName| key.as_str().is_some_and(|key| literal::text(key) == wanted);
        branches.iter().position(|prop| super::syntax::key_and_value(prop).is_some_and(|(key, _)| is_wanted(key)))
    };
    let index = position(&text_of(value)).or_else(|| position("default"))?;
    Some(*branches[index].as_mut_prop()?.as_mut_key_value()?.value.take())
}

/// Only a value that is written as a literal folds any further.
fn expression_of(value: &Value) -> Expr {
    match (value, value.as_f64()) {
        (Value::Null, _) => Lit::Null(Null::dummy()).into(),
        (Value::Bool(value), _) => (*value).into(),
        (Value::String(value), _) => value.as_str().into(),
        (_, Some(number)) if number >= 0.0 => number.into(),
        _ => Expr::Array(ArrayLit::dummy()),
    }
}

/// The value of a literal, or of the few operations on literals that the compiler works out.
fn constant(expr: &Expr) -> Option<Value> {
    Some(match expr.unwrap_parens() {
        Expr::Lit(Lit::Null(_)) => Value::Null,
        Expr::Lit(Lit::Bool(literal)) => literal.value.into(),
        Expr::Lit(Lit::Num(literal)) => literal.value.into(),
        Expr::Lit(Lit::Str(text)) => literal::text(text).as_str().into(),
        Expr::Unary(not) if not.op == UnaryOp::Bang => (!is_truthy(&constant(&not.arg)?)).into(),
        Expr::Bin(binary) => operate(binary.op, constant(&binary.left)?, constant(&binary.right)?)?,
        _ => return None,
    })
}

fn operate(op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    let arithmetic = |operation: fn(f64, f64) -> f64| {
        Some(operation(number_of(&left), number_of(&right))).filter(|it| it.is_finite() && *it >= 0.0).map(Value::from)
    };
    let loosely_equal =
        || if left.is_string() && right.is_string() { left == right } else { number_of(&left) == number_of(&right) };
    match op {
        BinaryOp::LogicalAnd => Some(if is_truthy(&left) && is_truthy(&right) { right } else { false.into() }),
        BinaryOp::LogicalOr => Some(if is_truthy(&left) { left } else { right }),
        _ if left.is_null() || right.is_null() => None,
        BinaryOp::Add if left.is_string() || right.is_string() => {
            let start = if let Value::String(text) = left { text } else { text_of(&left) };
            Some((start + &text_of(&right)).into())
        }
        BinaryOp::Add => arithmetic(|a, b| a + b),
        BinaryOp::Sub => arithmetic(|a, b| a - b),
        BinaryOp::Mul => arithmetic(|a, b| a * b),
        BinaryOp::Div => arithmetic(|a, b| a / b),
        BinaryOp::EqEq => Some(loosely_equal().into()),
        BinaryOp::NotEq => Some((!loosely_equal()).into()),
        BinaryOp::EqEqEq => Some((left == right).into()),
        BinaryOp::NotEqEq => Some((left != right).into()),
        _ => None,
    }
}

fn number_of(value: &Value) -> f64 {
    match value {
        Value::String(text) if !text.trim().is_empty() => text.trim().parse().unwrap_or(f64::NAN),
        Value::Bool(value) => f64::from(*value),
        _ => value.as_f64().unwrap_or_default(),
    }
}

fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(_) => number_of(value).to_string(),
        _ => value.to_string(),
    }
}
