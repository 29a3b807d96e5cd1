//! What a config names itself: its `deps`, and the modules in a built layer's `cache`.

use swc_ecma_ast::*;
use swc_ecma_visit::VisitWith;

use super::Scanner;
use super::calls::{Call, Form};
use super::values::Argument;
use crate::formats::amd::constant;
use crate::formats::amd::sighting::CONFIG_VARIABLES;
use crate::script::literal::{self, unwrapped};
use crate::script::{range_of, start_of};

impl Scanner<'_> {
    /// Notes the `deps` of a config that is handed to `callee`.
    pub(super) fn note_config(&mut self, config: &Expr, callee: Option<Ident>, offset: usize) {
        let (form, vector) = match unwrapped(config) {
            Expr::Object(config) => {
                let deps = literal::property(config, "deps").map(|deps| self.vector(deps));
                (Form::Fetch, deps.unwrap_or(Argument::Written(Vec::new())))
            }
            Expr::Ident(name) => (Form::Config, Argument::Variable(name.clone())),
            _ => return,
        };
        self.calls.push(Call { form, callee, offset, place: self.place, vector: Some(vector), factory: None });
    }

    /// `var require = { deps }` and its kin.
    pub(super) fn preset(&mut self, name: &str, value: &Expr) {
        if CONFIG_VARIABLES.contains(&name)
            && unwrapped(value).as_object().is_some_and(|it| literal::property(it, "deps").is_some())
        {
            self.note_config(value, None, start_of(value));
        }
    }

    /// `window.dojoConfig = { deps }`, or `dojoConfig.deps = […]`.
    pub(super) fn preset_assignment(&mut self, AssignExpr { left, right, .. }: &AssignExpr) {
        match left.as_simple() {
            Some(SimpleAssignTarget::Ident(name)) => self.preset(&name.sym, right),
            Some(SimpleAssignTarget::Member(MemberExpr { obj, prop: MemberProp::Ident(key), .. })) => {
                if constant::is_global_object(obj) {
                    self.preset(&key.sym, right);
                } else if key.sym == "deps" && constant::variable(obj).is_some_and(|it| CONFIG_VARIABLES.contains(&it))
                {
                    let (vector, place, offset) = (Some(self.vector(right)), self.place, start_of(key));
                    self.calls.push(Call { form: Form::Fetch, callee: None, offset, place, vector, factory: None });
                }
            }
            _ => {}
        }
    }

    /// Visits `{ cache: { id: function () {…} } }`, and tells whether `config` is that.
    pub(super) fn visit_layer(&mut self, config: &Expr) -> bool {
        let only = config.as_object().filter(|config| config.props.len() == 1);
        let Some(Expr::Object(cache)) = only.and_then(|config| literal::property(config, "cache")) else {
            return false;
        };
        for pair in cache.props.iter().filter_map(|prop| prop.as_prop()?.as_key_value()) {
            match literal::key(&pair.key).filter(|id| !id.starts_with('*')) {
                Some(id) => {
                    self.scan.cached.push((id, range_of(&*pair.value)));
                    self.now(&pair.value);
                }
                None => pair.value.visit_with(self),
            }
        }
        true
    }
}
