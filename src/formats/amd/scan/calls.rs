//! Notes the calls of `define` and `require`. Whether they are the loader's is known only once all is seen.

use compact_str::CompactString;
use swc_ecma_ast::*;
use swc_ecma_visit::VisitWith;

use super::values::{Argument, Factory, Item, push_vector};
use super::{Place, Scanner};
use crate::formats::amd::constant;
use crate::formats::amd::sighting::GLOBAL_OBJECTS;
use crate::script::literal::{self, member, unwrapped};
use crate::script::start_of;

pub(super) enum Form {
    /// `define(id?, vector?, factory)`.
    Define { id: Option<CompactString> },
    /// `require(config?, vector, callback?)`, or the `deps` of a config.
    Fetch,
    /// A config in a variable, which stands as the vector.
    Config,
    /// `require(id)`.
    Get,
}

pub(super) struct Call {
    pub form: Form,
    /// `None` for a property of the global object.
    pub callee: Option<Ident>,
    pub offset: usize,
    pub place: Place,
    pub vector: Option<Argument<Vec<Item>>>,
    pub factory: Option<Argument<Factory>>,
}

impl Scanner<'_> {
    /// Notes and visits a call, if it may be AMD's.
    pub(super) fn amd_call(&mut self, callee: &Expr, args: &[ExprOrSpread]) -> bool {
        let Some((name, ident)) = self.loader_in(callee).filter(|_| !args.is_empty()) else { return false };
        let values: Vec<_> = args.iter().map(|argument| unwrapped(&argument.expr)).collect();
        let (written, callee, offset) = (callee, ident.cloned(), start_of(callee));
        let (form, vector, factory) = match (name, &values[..]) {
            ("define", [.., last]) => {
                let id = literal::string(values[0]).filter(|_| values.len() > 1);
                let (vector, factory) = match values[usize::from(id.is_some())..] {
                    [only @ Expr::Array(_)] => (Some(only), None),
                    [_] => (None, Some(*last)),
                    [vector, _] | [_, vector, _] => (Some(vector), Some(*last)),
                    _ => return false,
                };
                (Form::Define { id }, vector, factory)
            }
            ("config", [config, ..]) => {
                self.note_config(config, callee.clone(), offset);
                (Form::Fetch, None, None)
            }
            (_, [config, rest @ ..])
                if config.is_object() || !config.is_array() && rest.first().is_some_and(|next| next.is_array()) =>
            {
                self.note_config(config, callee.clone(), offset);
                (Form::Fetch, rest.first().copied(), rest.get(1).copied())
            }
            (_, [vector @ Expr::Array(_), ..] | [vector, _, ..]) => {
                (Form::Fetch, Some(*vector), values.get(1).copied())
            }
            // `window.require(id)` is Electron's.
            _ if callee.is_none() => return false,
            _ => (Form::Get, Some(values[0]), None),
        };
        let call = Call {
            vector: vector.map(|vector| self.vector(vector)),
            factory: factory.and_then(|it| Factory::of(it).map(Argument::Written).or_else(|| variable(it))),
            place: self.place,
            form,
            callee,
            offset,
        };
        self.note_alias(&call);
        if unwrapped(written).is_call() {
            written.visit_with(self);
        }
        let runs_now = factory.filter(|_| matches!(call.form, Form::Define { .. }));
        self.calls.push(call);
        for value in values {
            if runs_now.is_some_and(|factory| std::ptr::eq(value, factory)) {
                self.within(Place { in_factory: true, ..self.place }, |this| this.now(value))
            } else if name == "define" || !self.visit_layer(value) {
                value.visit_with(self)
            }
        }
        runs_now.and_then(bundle_in).inspect(|bundle| self.note_locales(bundle));
        true
    }

    /// Which of `define`, `require` and `config` a callee may be, and the variable that it comes from.
    fn loader_in<'e>(&self, callee: &'e Expr) -> Option<(&'static str, Option<&'e Ident>)> {
        let is_require =
            |name: &Ident| name.sym == "require" || name.sym == "requirejs" || self.aliases.contains(&name.sym);
        match unwrapped(callee) {
            Expr::Ident(name) if name.sym == "define" => Some(("define", Some(name))),
            Expr::Ident(name) => is_require(name).then_some(("require", Some(name))),
            Expr::Cond(choice) => {
                let mut arms = [&choice.cons, &choice.alt].into_iter().filter_map(|arm| arm.as_ident());
                arms.find(|name| name.sym == "define").map(|name| ("define", Some(name)))
            }
            // `require.config(…)` gives the `require` of its context.
            Expr::Call(_) => self.context_of(callee).map(|owner| ("require", Some(owner))),
            other => match member(other)? {
                (Expr::Ident(owner), "config") if is_require(owner) => Some(("config", Some(owner))),
                (Expr::Ident(owner), "define") if GLOBAL_OBJECTS.contains(&&*owner.sym) => Some(("define", None)),
                (Expr::Ident(owner), "require" | "requirejs") if GLOBAL_OBJECTS.contains(&&*owner.sym) => {
                    Some(("require", None))
                }
                (owner, "config") if matches!(constant::variable(owner), Some("require" | "requirejs")) => {
                    Some(("config", None))
                }
                _ => None,
            },
        }
    }

    /// The `require` in `require.config(…)`.
    fn context_of<'e>(&self, expr: &'e Expr) -> Option<&'e Ident> {
        let callee = unwrapped(expr).as_call()?.callee.as_expr()?;
        member(callee).and_then(|_| self.loader_in(callee)).filter(|(name, _)| *name == "config")?.1
    }

    pub(super) fn vector(&self, expr: &Expr) -> Argument<Vec<Item>> {
        variable(expr).unwrap_or_else(|| {
            let mut items = Vec::new();
            push_vector(expr, true, self.setting.source, &mut items);
            Argument::Written(items)
        })
    }

    /// Visits `value`, and if it is a plain call of `require`, notes that `name` is bound to the module.
    pub(super) fn bound(&mut self, name: Option<&Ident>, value: &Expr) {
        if let Some(name) = name.filter(|_| self.context_of(value).is_some()) {
            self.aliases.insert(name.sym.clone());
            self.scan.contexts.push(name.sym.clone());
        }
        let already = self.calls.len();
        value.visit_with(self);
        let callee = unwrapped(value).as_call().and_then(|call| call.callee.as_expr()?.as_ident());
        if let Some((name, callee)) = name.zip(callee)
            && let Some(Call { form: Form::Get, vector: Some(Argument::Written(items)), offset, .. }) =
                self.calls.get_mut(already)
            && *offset == start_of(callee)
        {
            items.iter_mut().for_each(|item| item.need.binding = Some(name.sym.as_str().into()));
        }
    }

    fn note_alias(&mut self, call: &Call) {
        let Some(Argument::Written(factory)) = &call.factory else { return };
        let vector = match &call.vector {
            Some(Argument::Written(items)) => Some(&items[..]),
            Some(Argument::Variable(_)) => return,
            None => None,
        };
        if let Some(name) = factory.require_parameter(vector).filter(|name| name.sym != "require") {
            self.scan.renames_require = true;
            self.aliases.insert(name.sym.clone());
        }
    }

    fn note_locales(&mut self, bundle: &ObjectLit) {
        if literal::property(bundle, "root").is_none() {
            return;
        }
        for pair in bundle.props.iter().filter_map(|prop| prop.as_prop()?.as_key_value()) {
            if matches!(*pair.value, Expr::Lit(Lit::Bool(_) | Lit::Num(_)) | Expr::Unary(_))
                && constant::holds(&pair.value, &|_| None) == Some(true)
            {
                let locale = literal::key(&pair.key).filter(|key| key != "root" && !key.starts_with(['_', '$']));
                self.scan.locales.extend(locale.map(|locale| (locale, start_of(&pair.key))));
            }
        }
    }
}

impl Factory {
    /// The parameter that gets `require`, given the vector if there is one.
    pub(super) fn require_parameter(&self, vector: Option<&[Item]>) -> Option<&Ident> {
        let slot = vector.map_or(Some(0), |items| items.iter().find(|item| item.need.id == "require")?.slot)?;
        self.parameters.get(slot)?.as_ref()
    }
}

fn variable<T>(expr: &Expr) -> Option<Argument<T>> {
    unwrapped(expr).as_ident().cloned().map(Argument::Variable)
}

/// The object that a factory is, or that it ends by returning.
fn bundle_in(factory: &Expr) -> Option<&ObjectLit> {
    let Expr::Fn(expr) = factory else { return factory.as_object() };
    unwrapped(expr.function.body.as_ref()?.stmts.last()?.as_return_stmt()?.arg.as_ref()?).as_object()
}
