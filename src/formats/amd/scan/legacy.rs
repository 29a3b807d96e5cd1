//! The calls of Dojo's legacy loader.

use std::ops::Range;

use compact_str::{CompactString, format_compact};
use swc_ecma_ast::*;
use swc_ecma_visit::VisitWith;

use super::{Need, Place, Scanner};
use crate::formats::amd::constant;
use crate::model::When;
use crate::script::literal::{self, member, unwrapped};
use crate::script::range_of;

/// What converting a legacy module takes.
#[derive(Default)]
pub struct Legacy {
    /// Whether the script makes any legacy call.
    pub is_used: bool,
    pub provided: Vec<CompactString>,
    /// The modules that it asks for whatever happens.
    pub required: Vec<CompactString>,
    /// Its bundles, as `dojo/i18n!` ids.
    pub bundles: Vec<CompactString>,
    /// The calls of `dojo.loadInit`.
    pub load_inits: Vec<Range<usize>>,
    /// The calls that must run to tell what they ask for.
    pub undecided: Vec<Undecided>,
}

pub struct Undecided {
    pub call: Range<usize>,
    /// The module that it asks for if its condition holds.
    pub module: Option<CompactString>,
}

impl Scanner<'_> {
    /// Notes and visits a call, if it is the legacy loader's. `dojo["require"]` is how authors hide one, so it is not.
    pub(super) fn legacy_call(&mut self, call: &CallExpr, callee: &Expr) -> bool {
        let Some((_, method)) = member(callee).filter(|(owner, _)| owner.is_ident_ref_to("dojo")) else { return false };
        let args: Vec<_> = call.args.iter().map(|argument| unwrapped(&argument.expr)).collect();
        match (method, &args[..]) {
            ("provide", [name, ..]) => self.scan.legacy.provided.extend(literal::string(name).as_deref().map(slashed)),
            ("require", [name, ..]) => self.require_if(Some(true), name, call, "dojo.require"),
            ("requireIf" | "requireAfterIf", [condition, name, ..]) => {
                self.require_if(constant::holds(condition, &|_| None), name, call, "dojo.requireIf");
            }
            ("platformRequire", [table, ..]) => self.platform_require(table, call),
            ("requireLocalization", [module, bundle, rest @ ..]) => {
                self.localization(module, bundle, rest.first().copied(), call)
            }
            ("loadInit", [function, ..]) => {
                self.scan.legacy.is_used = true;
                if !self.place.in_load_init {
                    self.scan.legacy.load_inits.push(range_of(call));
                }
                self.within(Place { in_load_init: true, ..self.place }, |this| this.now(function));
                return true;
            }
            ("cache", _) => {
                self.cache_call(&call.args);
                return false;
            }
            _ => return false,
        }
        self.scan.legacy.is_used = true;
        call.args.visit_with(self);
        true
    }

    /// Notes a module by its dotted name, and gives its id unless that is computed.
    fn need(&mut self, name: &Expr, kind: &'static str) -> Option<CompactString> {
        let mut need = Need { kind, when: self.place.when(), ..Need::of(name, self.setting.source) };
        let id = (!need.is_computed).then(|| slashed(&need.id));
        need.id = id.clone().unwrap_or(need.id);
        self.scan.needs.push(need);
        id
    }

    fn require_if(&mut self, condition: Option<bool>, name: &Expr, call: &CallExpr, kind: &'static str) {
        if condition == Some(false) {
            return;
        }
        match (self.need(name, kind), condition) {
            (Some(id), Some(_)) => self.scan.legacy.required.push(id),
            (module, _) => self.undecided(call, module),
        }
    }

    /// A computed name in a function depends on that function's variables, so it cannot be worked out beforehand.
    fn undecided(&mut self, call: &CallExpr, module: Option<CompactString>) {
        if !self.place.in_load_init && (module.is_some() || self.place.when() == When::Load) {
            self.scan.legacy.undecided.push(Undecided { call: range_of(call), module });
        }
    }

    fn platform_require(&mut self, table: &Expr, call: &CallExpr) {
        const KIND: &str = "dojo.platformRequire";
        self.undecided(call, None);
        let Expr::Object(table) = table else { return drop(self.need(table, KIND)) };
        let own = |platform| literal::property(table, platform).or_else(|| literal::property(table, "default"));
        for list in [literal::property(table, "common"), self.setting.platform.and_then(own)].into_iter().flatten() {
            let Expr::Array(list) = unwrapped(list) else {
                self.need(list, KIND);
                continue;
            };
            for item in list.elems.iter().flatten() {
                // An item may be the list of `dojo.require`'s arguments.
                let first = item.expr.as_array().and_then(|args| args.elems.first()?.as_ref()).unwrap_or(item);
                let id = self.need(&first.expr, KIND);
                self.scan.legacy.required.extend(id);
            }
        }
    }

    fn localization(&mut self, module: &Expr, bundle: &Expr, locale: Option<&Expr>, call: &CallExpr) {
        const KIND: &str = "dojo.requireLocalization";
        let (Some(folder), Some(name)) = (literal::string(module), literal::string(bundle)) else {
            self.need(if literal::string(module).is_none() { module } else { bundle }, KIND);
            return self.undecided(call, None);
        };
        // Whatever a computed locale is, the root is needed, and it leads to every translation.
        let locale = locale.and_then(literal::string).map(|locale| locale.to_lowercase());
        let locale = locale.filter(|it| !it.is_empty() && !it.contains("root")).map(|it| it + "/").unwrap_or_default();
        let id = format_compact!("dojo/i18n!{}/nls/{locale}{}", slashed(&folder), slashed(&name));
        self.scan.legacy.bundles.push(id.clone());
        self.scan.needs.push(Need { id, kind: KIND, when: self.place.when(), ..Need::of(module, self.setting.source) });
    }
}

pub(super) fn slashed(dotted: &str) -> CompactString {
    dotted.replace('.', "/").into()
}
