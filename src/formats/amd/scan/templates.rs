//! The strings that legacy code fetches, and where their text can stand instead.

use std::ops::Range;

use compact_str::format_compact;
use swc_ecma_ast::*;

use super::legacy::slashed;
use super::{Need, Scanner};
use crate::formats::amd::resolve::fold;
use crate::script::literal::{self, unwrapped};
use crate::script::{range_of, start_of};

/// Where a template's text goes.
pub enum Slot {
    /// In place of `value`, under `templateString` in place of `key`.
    Path { key: Range<usize>, value: Range<usize> },
    /// After the second argument of `dojo.cache`.
    Argument(usize),
    /// First in the options of `dojo.cache`.
    Option(usize),
}

pub struct Template {
    pub need: Need,
    pub slot: Option<Slot>,
}

impl Scanner<'_> {
    /// `templatePath: dojo.moduleUrl(module, path)`.
    pub(super) fn template_property(&mut self, object: &ObjectLit) {
        let mut is_overridden = false;
        for pair in object.props.iter().rev().filter_map(|prop| prop.as_prop()?.as_key_value()) {
            match literal::key(&pair.key).as_deref() {
                Some("templateString") => is_overridden = true,
                Some("templatePath") => {
                    let key = pair.key.as_computed().map_or_else(|| range_of(&pair.key), |key| range_of(&key.expr));
                    self.template_path((!is_overridden).then_some(key), &pair.value);
                }
                _ => {}
            }
        }
    }

    /// `owner.templatePath = dojo.moduleUrl(module, path)`.
    pub(super) fn template_assignment(&mut self, assignment: &AssignExpr) {
        let AssignTarget::Simple(SimpleAssignTarget::Member(target)) = &assignment.left else { return };
        let key = match &target.prop {
            MemberProp::Ident(name) if name.sym == "templatePath" => range_of(name),
            MemberProp::Computed(key) if literal::string(&key.expr).is_some_and(|key| key == "templatePath") => {
                range_of(&key.expr)
            }
            _ => return,
        };
        self.template_path((assignment.op == AssignOp::Assign).then_some(key), &assignment.right);
    }

    fn template_path(&mut self, key: Option<Range<usize>>, value: &Expr) {
        if let Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) = unwrapped(value)
            && literal::is_named(callee, "dojo.moduleUrl")
            && let [module, path] = &args[..]
        {
            self.template(&module.expr, &path.expr, key.map(|key| Slot::Path { key, value: range_of(value) }));
        }
    }

    /// `dojo.cache(module, path, options?)`. A call that is given its value fetches nothing.
    pub(super) fn cache_call(&mut self, args: &[ExprOrSpread]) {
        let [module, path, rest @ ..] = args else { return };
        let slot = match rest.first().map(|value| unwrapped(&value.expr)) {
            // The first argument is a whole URL.
            None if path.expr.is_object() => return,
            None => Slot::Argument(range_of(&path.expr).end),
            Some(Expr::Object(options)) if literal::property(options, "value").is_none() => {
                Slot::Option(start_of(options) + 1)
            }
            Some(_) => return,
        };
        self.template(&module.expr, &path.expr, Some(slot));
    }

    fn template(&mut self, module: &Expr, path: &Expr, slot: Option<Slot>) {
        let [module, mut need] = [module, path].map(|part| Need::of(part, self.setting.source));
        if module.is_computed {
            need = module;
        } else if !need.is_computed {
            let id = format_compact!("{}/{}", slashed(&module.id), need.id);
            need.id = fold(&id).unwrap_or(id);
        }
        self.scan.templates.push(Template { need: Need { kind: "template", when: self.place.when(), ..need }, slot });
    }
}
