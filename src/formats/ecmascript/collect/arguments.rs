//! The ways in which an argument names a file from the place of its own.

use compact_str::{CompactString, format_compact};
use swc_ecma_ast::*;

use crate::script::literal::{self, member, unwrapped};

pub(super) fn is_import_meta(expr: &Expr) -> bool {
    matches!(expr, Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::ImportMeta, .. }))
}

pub(super) fn callee_name(callee: &Expr) -> Option<&str> {
    unwrapped(callee).as_ident().map(|name| name.sym.as_str()).or_else(|| Some(member(callee)?.1))
}

/// The first argument of `new URL(…, import.meta.url)`.
pub(super) fn own_url<'a>(callee: &Expr, args: &'a [ExprOrSpread]) -> Option<&'a Expr> {
    let ([url, base], Some("URL")) = (args, callee_name(callee)) else { return None };
    member(&base.expr).is_some_and(|(owner, name)| name == "url" && is_import_meta(owner)).then_some(&url.expr)
}

/// The first argument of such a URL, also where it is turned into a string or a path.
pub(super) fn inside_own_url(expr: &Expr) -> Option<&Expr> {
    match (unwrapped(expr), member(expr)) {
        (_, Some((url, "href" | "pathname"))) => inside_own_url(url),
        (Expr::New(new), _) => own_url(&new.callee, new.args.as_deref()?),
        (Expr::Call(call), _) => match (call.callee.as_expr()?, &call.args[..]) {
            (callee, [url]) if callee_name(callee) == Some("fileURLToPath") => inside_own_url(&url.expr),
            (callee, []) => inside_own_url(member(callee).filter(|(_, method)| *method == "toString")?.0),
            _ => None,
        },
        _ => None,
    }
}

/// The relative name that constants make of `__dirname`, by `path.join`, `path.resolve`, `+` or a template.
pub(super) fn from_own_folder(expr: &Expr) -> Option<CompactString> {
    let rest = match unwrapped(expr) {
        Expr::Call(call) => {
            let method = callee_name(call.callee.as_expr()?).filter(|name| matches!(*name, "join" | "resolve"))?;
            let (_, rest) = call.args.split_first().filter(|(first, _)| is_own_folder(&first.expr))?;
            let segment = |argument: &ExprOrSpread| {
                let name = literal::string(&argument.expr).filter(|name| method == "join" || !name.starts_with('/'))?;
                Some(format_compact!("/{}", name.trim_start_matches('/')))
            };
            rest.iter().map(segment).collect::<Option<CompactString>>()?
        }
        sum if is_own_folder(first_piece(sum)) => {
            let pieces = literal::pieces(sum).into_iter().skip_while(Option::is_some).skip(1);
            pieces.collect::<Option<CompactString>>()?
        }
        _ => return None,
    };
    let rest = rest.strip_prefix('/')?;
    Some(if crate::model::paths::is_relative(rest) { rest.into() } else { format_compact!("./{rest}") })
}

fn is_own_folder(expr: &Expr) -> bool {
    unwrapped(expr).is_ident_ref_to("__dirname")
        || member(expr).is_some_and(|(owner, name)| name == "dirname" && is_import_meta(owner))
}

/// What a concatenation or a template begins with.
fn first_piece(expr: &Expr) -> &Expr {
    match unwrapped(expr) {
        Expr::Bin(sum) if sum.op == BinaryOp::Add => first_piece(&sum.left),
        Expr::Tpl(template) if template.quasis[0].raw.is_empty() => template.exprs.first().map_or(expr, |it| it),
        other => other,
    }
}
