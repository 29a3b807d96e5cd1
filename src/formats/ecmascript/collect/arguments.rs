//! URLs that name a file from the place of the one that holds them.

use swc_ecma_ast::*;

use crate::script::literal::{member, unwrapped};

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
