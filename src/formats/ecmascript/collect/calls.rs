//! The references that calls and `new` expressions make.

use compact_str::CompactString;
use swc_ecma_ast::*;
use swc_ecma_visit::VisitWith;

use super::arguments::{inside_own_url, is_import_meta, own_url};
use super::magic::Magic;
use super::{Collector, Place};
use crate::formats::ecmascript::loaders::Base;
use crate::formats::ecmascript::patterns::Pattern;
use crate::formats::ecmascript::{Found, IN_TURN, Lookup};
use crate::model::{Reference, Severity, When};
use crate::resolve::Mode;
use crate::script::literal::{self, member, unwrapped};
use crate::script::{excerpt, start_of};

impl Collector<'_> {
    pub(super) fn loader(&self, expr: &Expr) -> Option<Base> {
        let is_given = self.place.is_given_require && expr.is_ident_ref_to("require");
        self.loaders.as_ref()?.base(expr).or(is_given.then_some(Base::ThisFile))
    }

    pub(super) fn call(&mut self, callee: &Expr, args: &[ExprOrSpread]) {
        let Some(first) = args.first().map(|first| &*first.expr) else { return self.invocation(callee, args) };
        if let Some(base) = self.loader(callee) {
            // An array or a configuration object makes it AMD's `require`.
            if !matches!(unwrapped(first), Expr::Array(_) | Expr::Object(_)) {
                self.named_by(first, "require", self.place.when, (Mode::Require, base));
            }
        } else if self.tool_call(callee, args) {
            callee.visit_with(self);
            return args[1..].visit_with(self);
        } else if let Some((owner, method)) = member(callee) {
            match (method, self.loader(owner)) {
                ("resolve" | "resolveWeak" | "include", Some(base)) => {
                    let base = if args.len() > 1 { Base::Elsewhere } else { base };
                    self.named_by(first, "resolve", When::Lazy, (Mode::Require, base));
                }
                ("resolve", None) if is_import_meta(owner) => {
                    self.named_by(first, "resolve", When::Lazy, (Mode::Import, Base::ThisFile));
                }
                ("ensure", Some(base)) if let Expr::Array(list) = first => {
                    for item in list.elems.iter().flatten() {
                        self.named_by(&item.expr, "require", When::Lazy, (Mode::Require, base));
                    }
                    let place = Place { is_given_require: true, ..self.place };
                    return self.within(place, |this| args[1..].visit_with(this));
                }
                ("context", Some(_)) => {
                    let folder = self.constants.value_of(first);
                    self.pattern(first, folder.known().and_then(|folder| Pattern::of_context(folder, args)))
                }
                ("webpackContext", None) if is_import_meta(owner) => {
                    let folder = self.constants.value_of(first);
                    self.pattern(first, folder.known().and_then(|folder| Pattern::of_webpack_context(folder, args)))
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

    pub(super) fn dynamic_import(&mut self, call: &CallExpr) {
        if let Some(first) = call.args.first() {
            let already = self.found.len();
            self.named_by(&first.expr, "dynamic-import", When::Lazy, (Mode::Import, Base::ThisFile));
            Magic::around(self.source, call, &first.expr).apply(&mut self.found[already..]);
        }
        call.args.visit_with(self);
    }

    pub(super) fn construction(&mut self, new: &NewExpr) {
        let (callee, args) = (&*new.callee, new.args.as_deref().unwrap_or_default());
        let already = self.found.len();
        let is_done = self.tool_call(callee, args);
        if let Some(url) = own_url(callee, args) {
            self.named_by_url(url, "url", When::Lazy);
        }
        if self.found.len() > already {
            Magic::around(self.source, new, &args[0].expr).apply(&mut self.found[already..]);
        }
        if is_done { args[1..].visit_with(self) } else { self.invocation(callee, args) }
    }

    /// Records each module that `argument` may name.
    pub(super) fn named_by(&mut self, argument: &Expr, kind: &'static str, when: When, loader: (Mode, Base)) {
        let arms = match unwrapped(argument) {
            Expr::Cond(choice) => [&choice.cons, &choice.alt],
            Expr::Bin(fallback) if matches!(fallback.op, BinaryOp::LogicalOr | BinaryOp::NullishCoalescing) => {
                [&fallback.left, &fallback.right]
            }
            Expr::Call(call) if let Some((name, resolver)) = self.resolved_by(call) => {
                return self.named_by(name, kind, when, resolver);
            }
            url if let Some(name) = inside_own_url(url) => return self.named_by_url(name, kind, when),
            single => {
                let (values, already) = (self.constants.values_of(single), self.found.len());
                for value in &values {
                    let (specifier, lookup) = match (value.known(), loader) {
                        (_, (_, Base::Elsewhere)) if !value.is_anchored => {
                            (excerpt(self.source, single), Lookup::Computed)
                        }
                        (Some(specifier), (mode, _)) => (specifier.into(), Lookup::Module(mode)),
                        (None, _) => {
                            let pattern = Pattern::of_template(&value.text);
                            (excerpt(self.source, single), pattern.map_or(Lookup::Computed, Pattern::into))
                        }
                    };
                    self.record(specifier, single, kind, when, lookup);
                }
                // Choices may hang together, so that some of their combinations never happen.
                if values.len() > 1 {
                    self.tolerate_missing(already);
                }
                return;
            }
        };
        for arm in arms {
            self.named_by(arm, kind, when, loader);
        }
    }

    /// The name in `require.resolve(name)` or `import.meta.resolve(name)`, and how it is looked up.
    fn resolved_by<'e>(&self, call: &'e CallExpr) -> Option<(&'e Expr, (Mode, Base))> {
        let ((owner, "resolve"), [name]) = (member(call.callee.as_expr()?)?, &call.args[..]) else { return None };
        let loader = self.loader(owner).map(|base| (Mode::Require, base));
        Some((&name.expr, loader.or(is_import_meta(owner).then_some((Mode::Import, Base::ThisFile)))?))
    }

    fn pattern(&mut self, argument: &Expr, pattern: Option<Pattern>) {
        let when = pattern.as_ref().map_or(When::Lazy, |pattern| pattern.when(self.place.when));
        let specifier = literal::string(argument).unwrap_or_else(|| excerpt(self.source, argument));
        self.record(specifier, argument, "glob", when, pattern.map_or(Lookup::Computed, Pattern::into));
    }

    /// Records `argument` as a worker's script, if it is a URL made from this file's own.
    pub(super) fn worker(&mut self, argument: &Expr) -> bool {
        inside_own_url(argument).inspect(|url| self.named_by_url(url, "worker", When::Lazy)).is_some()
    }

    fn named_by_url(&mut self, argument: &Expr, kind: &'static str, when: When) {
        let (already, value) = (self.found.len(), self.constants.value_of(argument));
        match value.known() {
            Some(specifier) => self.record(specifier.into(), argument, kind, when, Lookup::Url),
            None => {
                let lookup = Pattern::of_url(&value.text).map_or(Lookup::Computed, Pattern::into);
                self.record(excerpt(self.source, argument), argument, kind, when, lookup)
            }
        }
        if kind == "url" {
            // A URL may as well name a file that the code is about to write.
            self.tolerate_missing(already);
        }
    }

    /// Makes it only a warning if what was recorded from `first` on is missing.
    pub(super) fn tolerate_missing(&mut self, first: usize) {
        self.found[first..].iter_mut().for_each(|found| found.reference.if_missing = Some(Severity::Warning));
    }

    pub(super) fn record(
        &mut self,
        specifier: CompactString,
        at: &Expr,
        kind: &'static str,
        when: When,
        lookup: Lookup,
    ) {
        let reference = Reference {
            if_missing: Some(if self.place.guarded { Severity::Warning } else { Severity::Error }),
            rank: IN_TURN,
            ..Reference::new(specifier, kind, when, self.source.position(start_of(at)))
        };
        // In `require(require.resolve(name))`, the outer call has recorded the name already.
        let mut here = self.found.iter().rev().take_while(|last| last.reference.position == reference.position);
        if here.all(|last| last.reference.kind == kind && last.reference.specifier != reference.specifier) {
            self.found.push(Found { reference, lookup });
        }
    }
}
