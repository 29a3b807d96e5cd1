//! The references that calls and `new` expressions make.

use compact_str::CompactString;
use swc_ecma_ast::*;
use swc_ecma_visit::VisitWith;

use super::{Collector, IN_TURN, Place};
use crate::diagnostic::Severity;
use crate::formats::ecmascript::loaders::Base;
use crate::formats::ecmascript::patterns::Pattern;
use crate::formats::ecmascript::{Found, Lookup};
use crate::module::{Reference, When};
use crate::resolve::Mode;
use crate::script::literal::{self, member, unwrapped};
use crate::script::{excerpt, start_of};

impl Collector<'_> {
    pub(super) fn loader(&self, expr: &Expr) -> Option<Base> {
        self.loaders.as_ref()?.base(expr)
    }

    pub(super) fn call(&mut self, callee: &Expr, args: &[ExprOrSpread]) {
        let Some(first) = args.first().map(|first| &*first.expr) else { return self.invocation(callee, args) };
        if let Some(base) = self.loader(callee) {
            // An array or a configuration object makes it AMD's `require`.
            if !matches!(unwrapped(first), Expr::Array(_) | Expr::Object(_)) {
                self.named_by(first, "require", self.place.when, (Mode::Require, base));
            }
        } else if let Some((owner, method)) = member(callee) {
            match (method, self.loader(owner)) {
                ("resolve", Some(base)) => {
                    let base = if args.len() > 1 { Base::Elsewhere } else { base };
                    self.named_by(first, "resolve", When::Lazy, (Mode::Require, base));
                }
                ("resolve", None) if is_import_meta(owner) => {
                    self.named_by(first, "resolve", When::Lazy, (Mode::Import, Base::ThisFile));
                }
                ("context", Some(_)) => self.pattern(first, Pattern::of_context(args)),
                ("webpackContext", None) if is_import_meta(owner) => {
                    self.pattern(first, Pattern::of_webpack_context(args))
                }
                ("glob" | "globEager", None) if is_import_meta(owner) => {
                    self.pattern(first, Pattern::of_glob(args, method == "globEager"));
                }
                ("register" | "addModule", None) if self.worker(first) => return args[1..].visit_with(self),
                // `import("x").catch(…)` is as ready for failure as a `try`.
                ("catch", None) => {
                    self.within(Place { guarded: true, ..self.place }, |this| callee.visit_with(this));
                    return args.visit_with(self);
                }
                _ => {}
            }
        }
        self.invocation(callee, args);
    }

    pub(super) fn dynamic_import(&mut self, args: &[ExprOrSpread]) {
        if let Some(first) = args.first() {
            self.named_by(&first.expr, "dynamic-import", When::Lazy, (Mode::Import, Base::ThisFile));
        }
        args.visit_with(self);
    }

    pub(super) fn construction(&mut self, callee: &Expr, args: &[ExprOrSpread]) {
        match (constructor_name(callee), args) {
            (Some("Worker" | "SharedWorker"), [first, rest @ ..]) if self.worker(&first.expr) => rest.visit_with(self),
            _ => {
                if let Some(url) = own_url(callee, args) {
                    self.url(url, "url");
                }
                self.invocation(callee, args);
            }
        }
    }

    /// Records each module that `argument` may name.
    fn named_by(&mut self, argument: &Expr, kind: &'static str, when: When, loader: (Mode, Base)) {
        let arms = match unwrapped(argument) {
            Expr::Cond(choice) => [&choice.cons, &choice.alt],
            Expr::Bin(fallback) if matches!(fallback.op, BinaryOp::LogicalOr | BinaryOp::NullishCoalescing) => {
                [&fallback.left, &fallback.right]
            }
            single => {
                let (specifier, kind, lookup) = match (literal::string(single), loader) {
                    (Some(specifier), (mode, Base::ThisFile)) => (specifier, kind, Lookup::Module(mode)),
                    (None, (_, Base::ThisFile)) if let Some(pattern) = Pattern::of_template(single) => {
                        (excerpt(self.source, single), "glob", Lookup::Pattern(pattern))
                    }
                    _ => (excerpt(self.source, single), kind, Lookup::Computed),
                };
                self.record(specifier, single, kind, when, lookup);
                return;
            }
        };
        for arm in arms {
            self.named_by(arm, kind, when, loader);
        }
    }

    fn pattern(&mut self, argument: &Expr, pattern: Option<Pattern>) {
        let when = if pattern.as_ref().is_some_and(|pattern| pattern.eager) { self.place.when } else { When::Lazy };
        let specifier = literal::string(argument).unwrap_or_else(|| excerpt(self.source, argument));
        self.record(specifier, argument, "glob", when, pattern.map_or(Lookup::Computed, Lookup::Pattern));
    }

    /// Records `argument` as a worker's script, if it is a URL made from this file's own.
    fn worker(&mut self, argument: &Expr) -> bool {
        let url = match member(argument) {
            Some((url, "href")) => url,
            _ => unwrapped(argument),
        };
        let url = url.as_new().and_then(|new| own_url(&new.callee, new.args.as_deref()?));
        url.inspect(|url| self.url(url, "worker")).is_some()
    }

    fn url(&mut self, argument: &Expr, kind: &'static str) {
        let reference = match (literal::string(argument), Pattern::of_template(argument)) {
            (Some(specifier), _) => self.record(specifier, argument, kind, When::Lazy, Lookup::Url),
            (None, Some(pattern)) => {
                self.record(excerpt(self.source, argument), argument, "glob", When::Lazy, Lookup::Pattern(pattern))
            }
            (None, None) => self.record(excerpt(self.source, argument), argument, kind, When::Lazy, Lookup::Computed),
        };
        if kind == "url" {
            // A URL may as well name a file that the code is about to write.
            reference.if_missing = Some(Severity::Warning);
        }
    }

    fn record(
        &mut self,
        specifier: CompactString,
        at: &Expr,
        kind: &'static str,
        when: When,
        lookup: Lookup,
    ) -> &mut Reference {
        let reference = Reference {
            if_missing: Some(if self.place.guarded { Severity::Warning } else { Severity::Error }),
            rank: IN_TURN,
            ..Reference::new(specifier, kind, when, self.source.position(start_of(at)))
        };
        &mut self.found.push_mut(Found { reference, lookup }).reference
    }
}

fn is_import_meta(expr: &Expr) -> bool {
    matches!(expr, Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::ImportMeta, .. }))
}

fn constructor_name(callee: &Expr) -> Option<&str> {
    unwrapped(callee).as_ident().map(|name| name.sym.as_str()).or_else(|| Some(member(callee)?.1))
}

/// The first argument of `new URL(…, import.meta.url)`.
fn own_url<'a>(callee: &Expr, args: &'a [ExprOrSpread]) -> Option<&'a Expr> {
    let ([url, base], Some("URL")) = (args, constructor_name(callee)) else { return None };
    member(&base.expr).is_some_and(|(owner, name)| name == "url" && is_import_meta(owner)).then_some(&url.expr)
}
