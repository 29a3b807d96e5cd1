//! The references that tools' own functions and decorators make. `frameworks::calls` lists them.

use swc_ecma_ast::*;

use super::Collector;
use super::arguments::callee_name;
use crate::formats::ecmascript::loaders::{Base, Loaders};
use crate::formats::ecmascript::{Lookup, sightings};
use crate::frameworks::calls::{CALLS, Call, Effect, RESOURCE_KEYS};
use crate::model::{Severity, Target, When, paths};
use crate::resolve::{Mode, is_url};
use crate::script::literal::{self, member, unwrapped};

/// How many calls may be chained on one owner, as in `jest.mock("a").mock("b")`.
const MAX_CHAINED: usize = 200;

impl Collector<'_> {
    /// Records what a tool's function names. Gives whether nothing is left to find in its first argument.
    pub(super) fn tool_call(&mut self, callee: &Expr, args: &[ExprOrSpread]) -> bool {
        let (Some(call), Some(ExprOrSpread { spread: None, expr: first })) =
            (call_of(callee, self.loaders.as_ref()), args.first())
        else {
            return false;
        };
        let mode = if call.requires { Mode::Require } else { Mode::Import };
        match call.effect {
            Effect::Loads if call.requires => self.named_by(first, "require", self.place.when, (mode, Base::ThisFile)),
            Effect::Loads => self.named_by(first, "dynamic-import", When::Lazy, (mode, Base::ThisFile)),
            Effect::Mocks | Effect::Mentions => return self.mocked(args, mode, call.effect == Effect::Mocks),
            Effect::Starts => return self.worker(first) || self.started(first),
            Effect::Registers => return self.worker(first) || self.registered(first, args.get(1)),
            Effect::GetsBuiltin if let Some(name) = literal::string(first) => {
                self.record(name, first, "builtin", self.place.when, Lookup::Known(Target::Builtin))
            }
            Effect::GetsBuiltin => {}
        }
        false
    }

    fn mocked(&mut self, args: &[ExprOrSpread], mode: Mode, takes_stand_in: bool) -> bool {
        // Vitest takes `import("x")` for its name, and does not run it.
        let import = unwrapped(&args[0].expr).as_call().filter(|call| call.callee.is_import());
        let name = import.and_then(|call| call.args.first()).unwrap_or(&args[0]);
        let has_factory = args.get(1).is_some_and(|second| !second.expr.is_ident_ref_to("undefined"));
        let options = args.get(2).and_then(|third| unwrapped(&third.expr).as_object());
        let is_virtual = options.and_then(|it| literal::boolean(literal::property(it, "virtual")?)) == Some(true);
        let already = self.found.len();
        self.named_by(&name.expr, "mock", When::Lazy, (mode, Base::ThisFile));
        for found in &mut self.found[already..] {
            // Not every runner needs the module to be there.
            found.reference.if_missing = (!is_virtual).then_some(Severity::Warning);
            if takes_stand_in && !has_factory && matches!(found.lookup, Lookup::Module(_)) {
                found.lookup = Lookup::Mock(mode);
            }
        }
        import.is_some()
    }

    /// A path that no place anchors starts from the working directory, or from a page.
    fn started(&mut self, path: &Expr) -> bool {
        if let Expr::Cond(choice) = unwrapped(path) {
            self.started(&choice.cons);
            return self.started(&choice.alt);
        }
        let (value, already) = (self.constants.values_of(path).swap_remove(0), self.found.len());
        match value.known() {
            _ if value.is_own_place() => {}
            _ if value.is_anchored => self.named_by(path, "worker", When::Lazy, (Mode::Require, Base::ThisFile)),
            Some(name) if is_script_path(name) => {
                self.record(name.into(), path, "worker", When::Lazy, Lookup::FromRoot)
            }
            _ => {}
        }
        // The path may be that of the built file, which lies elsewhere.
        self.tolerate_missing(already);
        false
    }

    fn registered(&mut self, name: &Expr, parent: Option<&ExprOrSpread>) -> bool {
        let Some(parent) = parent.map(|parent| unwrapped(&parent.expr)) else { return false };
        let Some(parent) = parent.as_object().map_or(Some(parent), |it| literal::property(it, "parentURL")) else {
            return false;
        };
        if !*self.names_node_module.get_or_init(|| sightings::names_node_module(self.source.text().unwrap_or_default()))
        {
            return false;
        }
        let converted = unwrapped(parent).as_call().and_then(|call| callee_name(call.callee.as_expr()?));
        if self.constants.value_of(parent).is_own_place() {
            self.named_by(name, "worker", When::Lazy, (Mode::Import, Base::ThisFile));
        } else if let (Some("pathToFileURL"), Some(specifier)) = (converted, literal::string(name)) {
            let lookup = if paths::is_relative(&specifier) { Lookup::FromRoot } else { Lookup::Module(Mode::Import) };
            self.record(specifier, name, "worker", When::Lazy, lookup);
        }
        false
    }

    /// Records the template and the stylesheets that a decorator names.
    pub(super) fn resources(&mut self, decorator: &Expr) {
        let settings = decorator.as_call().and_then(|call| unwrapped(&call.args.first()?.expr).as_object());
        for &(key, is_data) in RESOURCE_KEYS {
            let already = self.found.len();
            settings.and_then(|settings| literal::property(settings, key)).inspect(|names| self.resource(names));
            self.found[already..].iter_mut().for_each(|found| found.reference.opaque = is_data);
        }
    }

    fn resource(&mut self, names: &Expr) {
        match unwrapped(names) {
            Expr::Array(list) => list.elems.iter().flatten().for_each(|item| self.resource(&item.expr)),
            Expr::Object(modes) => {
                let pairs = modes.props.iter().filter_map(|prop| prop.as_prop()?.as_key_value());
                pairs.for_each(|pair| self.resource(&pair.value));
            }
            single => match self.constants.value_of(single).known() {
                Some(name) => self.record(name.into(), single, "resource", When::Load, Lookup::Resource),
                None => {
                    let text = crate::script::excerpt(self.source, single);
                    self.record(text, single, "resource", When::Load, Lookup::Computed)
                }
            },
        }
    }
}

/// The listed function that `callee` is. It must stand right before its arguments, as `sightings` expects.
fn call_of(callee: &Expr, loaders: Option<&Loaders>) -> Option<&'static Call> {
    let (owner, name) = match callee {
        Expr::Ident(name) => (None, loaders.and_then(|loaders| loaders.original(&name.sym)).unwrap_or(&name.sym)),
        Expr::Member(_) | Expr::OptChain(_) => member(callee).map(|(owner, name)| (Some(owner), name))?,
        _ => return None,
    };
    let is_owned = |call: &Call| owner.and_then(owner_name).is_some_and(|name| call.owners.contains(&name));
    CALLS.iter().find(|call| call.names.contains(&name) && (call.owners.is_empty() || is_owned(call)))
}

/// The last name in `t.mock`, or the first in `jest.resetModules()`.
fn owner_name(mut owner: &Expr) -> Option<&str> {
    for _ in 0..MAX_CHAINED {
        let Expr::Call(call) = owner else { return callee_name(owner) };
        owner = member(call.callee.as_expr()?)?.0;
    }
    None
}

fn is_script_path(name: &str) -> bool {
    let has_extension = crate::formats::ecmascript::EXTENSIONS.contains(&paths::extension(name).as_str());
    !is_url(name) && !name.starts_with("../") && (has_extension || name.starts_with("./"))
}
