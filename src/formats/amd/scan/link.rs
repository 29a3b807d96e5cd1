//! Tells which of the noted calls are the loader's, and when each needs its ids.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_common::BytePos;
use swc_ecma_ast::{Ident, ModuleItem};

use super::calls::{Call, Form};
use super::values::{Argument, Factory, Item, Values};
use super::{Need, Scan, Setting};
use crate::model::When;
use crate::script::{Scopes, start_of};

/// What the loader does with the `require("id")` calls of a factory.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Require {
    /// It loads them all first, since the factory has no vector: the CommonJS wrapper.
    Scanned,
    Plain,
}

struct Linker<'a> {
    scan: Scan,
    scopes: &'a Scopes,
    values: Values<'a>,
    setting: Setting<'a>,
    /// The parameters that get `require`, by their place.
    requires: FxHashMap<BytePos, Require>,
    /// Where the factories of `define` begin.
    factories: FxHashSet<usize>,
}

pub(super) fn link(scan: Scan, calls: Vec<Call>, items: &[ModuleItem], setting: Setting) -> Scan {
    if calls.is_empty() {
        return scan;
    }
    let variables: Vec<_> = calls
        .iter()
        .flat_map(|call| [call.vector.as_ref().and_then(name_in), call.factory.as_ref().and_then(name_in)])
        .flatten()
        .cloned()
        .collect();
    let callees = calls.iter().filter_map(|call| call.callee.as_ref());
    let names: FxHashSet<_> = variables.iter().chain(callees).map(|name| &name.sym).collect();
    let scopes = Scopes::of(items, &|name| names.contains(name));
    let values = Values::of(variables.iter(), items, &scopes, setting.source);
    let (requires, factories) = Default::default();
    let scan = Scan { has_variables: !variables.is_empty(), ..scan };
    let mut linker = Linker { scan, scopes: &scopes, values, setting, requires, factories };
    // A UMD wrapper's factory may stand before its `define`.
    let (defines, others): (Vec<_>, Vec<_>) =
        calls.into_iter().partition(|call| matches!(call.form, Form::Define { .. }));
    defines.into_iter().for_each(|call| linker.define(call));
    others.into_iter().for_each(|call| linker.require(call));
    linker.scan
}

fn name_in<T>(argument: &Argument<T>) -> Option<&Ident> {
    match argument {
        Argument::Variable(name) => Some(name),
        Argument::Written(_) => None,
    }
}

impl Linker<'_> {
    fn define(&mut self, mut call: Call) {
        let is_global = call.callee.as_ref().is_some_and(|name| self.scopes.declaration(name).is_none());
        let is_array =
            matches!(&call.vector, Some(Argument::Written(items)) if items.iter().any(|item| item.slot.is_some()));
        if !is_global && !self.setting.trusts_define && (call.callee.is_some() || !is_array) {
            return;
        }
        self.scan.defines.push(call.offset);
        if let Form::Define { id: Some(id) } = &call.form {
            self.scan.defined.push((id.clone(), call.offset));
        }
        let (vector, factory) = self.arguments(&mut call);
        self.factories.extend(factory.as_ref().map(|factory| factory.start));
        self.add(vector, factory, ("define", When::Load), is_global);
    }

    fn require(&mut self, mut call: Call) {
        let declaration = call.callee.as_ref().and_then(|name| self.scopes.declaration(name));
        let given = declaration.and_then(|at| self.requires.get(&at)).copied();
        let is_context = call.callee.as_ref().is_some_and(|name| self.scan.contexts.contains(&name.sym));
        let is_global = declaration.is_none() || is_context;
        let is_loader = is_global || given.is_some();
        let deps = call.vector.as_ref().and_then(name_in).and_then(|name| self.values.get(name)?.deps.as_mut());
        if let Some(mut deps) = deps.map(std::mem::take).filter(|_| is_loader) {
            deps.iter_mut().for_each(|item| item.need.is_global = true);
            self.add(Some(deps), None, ("require", When::Lazy), true);
            // The first argument was the config, so the second is the vector.
            let vector = call.factory.take().as_ref().and_then(name_in).cloned().map(Argument::Variable);
            call = Call { form: Form::Fetch, vector, ..call };
        } else if matches!(call.form, Form::Config) {
            return;
        }
        let is_listed =
            call.vector.as_ref().and_then(name_in).and_then(|name| self.values.get(name)?.vector.as_ref()).is_some();
        if matches!(call.form, Form::Fetch) || is_listed {
            // A plugin gets a `require` from its caller, whose constant ids are needed all the same.
            let is_borrowed =
                !self.scan.defines.is_empty() && call.callee.as_ref().is_some_and(|name| name.sym == "require");
            if is_loader || is_borrowed {
                let (mut vector, factory) = self.arguments(&mut call);
                vector.iter_mut().flatten().for_each(|item| item.need.is_global = is_global);
                self.scan.boots |= is_loader
                    && vector.as_ref().is_none_or(|items| items.iter().all(|item| item.slot.is_some()) || is_listed);
                self.add(vector, factory, ("require", When::Lazy), is_loader);
            }
        } else if given.is_none() && !self.is_in_factory(&call) {
            self.scan.has_other_loader |= is_loader;
        } else if is_loader {
            let is_deferred = call.place.deferred_by.is_some_and(|start| !self.factories.contains(&start));
            let when = if is_deferred && given != Some(Require::Scanned) { When::Lazy } else { When::Load };
            let is_optional = call.place.is_guarded && given != Some(Require::Scanned);
            let items = self.arguments(&mut call).0.into_iter().flatten();
            self.scan.needs.extend(items.map(|item| Need { kind: "require", when, is_optional, ..item.need }));
        }
    }

    fn is_in_factory(&self, call: &Call) -> bool {
        call.place.in_factory && !self.scan.defines.is_empty()
    }

    fn arguments(&mut self, call: &mut Call) -> (Option<Vec<Item>>, Option<Factory>) {
        let vector = call.vector.take().map(|vector| match vector {
            Argument::Written(items) => items,
            Argument::Variable(name) => self.vector_in(&name),
        });
        let factory = call.factory.take().and_then(|factory| match factory {
            Argument::Written(factory) => Some(factory),
            Argument::Variable(name) => self.values.get(&name)?.factory.take(),
        });
        (vector, factory)
    }

    /// The ids in a variable. They are given once, however many calls use it.
    fn vector_in(&mut self, name: &Ident) -> Vec<Item> {
        let held = self.values.get(name);
        let is_known = held.as_ref().is_some_and(|held| held.vector.is_some() && !held.is_uncertain);
        let mut items = held.and_then(|held| held.vector.as_mut()).map(std::mem::take).unwrap_or_default();
        if !is_known {
            items.push(Item { need: Need::computed(name.sym.as_str().into(), start_of(name)), slot: None });
        }
        items
    }

    /// Adds the ids of a vector. Where it is not sure to be the loader's, only those that are written out count.
    fn add(
        &mut self,
        vector: Option<Vec<Item>>,
        factory: Option<Factory>,
        (kind, when): (&'static str, When),
        is_sure: bool,
    ) {
        if let Some(parameter) = factory.as_ref().and_then(|factory| factory.require_parameter(vector.as_deref())) {
            self.requires.insert(parameter.span.lo, if vector.is_none() { Require::Scanned } else { Require::Plain });
        }
        let parameters = factory.map(|factory| factory.parameters).unwrap_or_default();
        for Item { need, slot } in vector.into_iter().flatten() {
            if is_sure || !need.is_computed && slot.is_some() {
                let binding = slot.and_then(|slot| Some(parameters.get(slot)?.as_ref()?.sym.as_str().into()));
                self.scan.needs.push(Need { kind, when, binding, ..need });
            }
        }
    }
}
