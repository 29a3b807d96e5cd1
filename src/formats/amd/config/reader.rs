//! Reads what scripts tell their loader, without running them.

use std::cell::Cell;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use crate::formats::amd::constant::{self, hole};
use crate::formats::amd::sighting::CONFIG_VARIABLES;
use crate::script::literal::{self, member, unwrapped};
use crate::script::{self, start_of};

/// The variables that Dojo's builder takes a profile from, the last being that of Dojo 1.6.
const PROFILE_VARIABLES: [&str; 2] = ["profile", "dependencies"];
/// How many bytes of variables may be copied into others, which could otherwise double with each line.
const MAX_COPIED: usize = 1 << 20;
/// How far into a variable an assignment is followed.
const MAX_KEYS: usize = 4;
/// A value that is put into itself again and again nests ever deeper, and is dropped by recursion.
const MAX_DEPTH: usize = 32;

/// Something that a script does to its loader.
pub struct Step {
    pub action: Action,
    pub offset: usize,
    /// How many of the loader's callbacks it stands in.
    pub wait: usize,
}

pub enum Action {
    /// Hands over a config, which may be a [`hole`] or have some.
    Configure(Value),
    /// Sets a variable that a loader looks at when it starts.
    Preset(Value),
    /// Asks for a module. It is not eager if it stands in a function.
    Load { id: CompactString, is_eager: bool },
}

/// Goes through scripts that share their variables. It knows no scopes.
#[derive(Default)]
pub struct Reader {
    /// Whether the file is known to be a config, so that `profile` can be nothing else.
    takes_profile: bool,
    /// The value of each, and a bound on its size.
    variables: FxHashMap<CompactString, (Value, usize)>,
    copied: Cell<usize>,
    steps: Vec<Step>,
    /// The config variables that this script has set, and where.
    presets: Vec<(CompactString, usize)>,
    place: Place,
}

#[derive(Clone, Copy, Default)]
struct Place {
    wait: usize,
    is_deferred: bool,
    is_conditional: bool,
}

impl Reader {
    /// A reader for the scripts of the page at `pathname`, on a site with no host.
    pub fn new(pathname: &str, takes_profile: bool) -> Self {
        let paths = ["location", "location.pathname", "location.href", "URL", "baseURI"].map(|name| (name, pathname));
        let host = ["location.origin", "location.protocol", "location.host"].map(|name| (name, ""));
        let variables = paths.into_iter().chain(host).map(|(name, text)| (name.into(), (text.into(), text.len())));
        Self { takes_profile, variables: variables.collect(), ..Self::default() }
    }

    /// The steps of one script, in the order that they are taken.
    pub fn read(&mut self, items: &[ModuleItem]) -> Vec<Step> {
        items.visit_with(self);
        let preset = |(name, offset): (CompactString, usize)| {
            let config = self.variables.get(&name).map(|(value, _)| value.clone()).filter(Value::is_object);
            // `require` is set to many things that are no config.
            let config = config.or_else(|| name.ends_with("Config").then(hole))?;
            Some(Step { action: Action::Preset(config), offset, wait: 0 })
        };
        let mut steps: Vec<_> = std::mem::take(&mut self.presets).into_iter().filter_map(preset).collect();
        steps.append(&mut self.steps);
        steps.sort_by_key(|step| step.wait);
        steps
    }

    /// The value of `expr`, and a bound on its size.
    pub fn evaluate(&self, expr: &Expr) -> Option<(Value, usize)> {
        let before = self.copied.get();
        let names = |name: &str| {
            let (value, size) = self.variables.get(name)?;
            self.copied.update(|bytes| bytes + size);
            (self.copied.get() < MAX_COPIED).then_some(value).filter(|value| nests_within(value, MAX_DEPTH))
        };
        let value = constant::evaluate(expr, &names)?.into_owned();
        Some((value, script::range_of(expr).len() + self.copied.get() - before))
    }

    fn note(&mut self, action: Action, node: &Expr) {
        self.steps.push(Step { action, offset: start_of(node), wait: self.place.wait });
    }

    fn within(&mut self, place: Place, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.place, place);
        visit(self);
        self.place = outer;
    }

    /// Visits an expression that, if it is a function, is not deferred.
    fn enter(&mut self, expr: &Expr) {
        match unwrapped(expr) {
            Expr::Fn(expr) => expr.function.as_ref().visit_children_with(self),
            Expr::Arrow(arrow) => arrow.visit_children_with(self),
            other => other.visit_with(self),
        }
    }

    /// The slot at a variable and the keys below it, whose value is about to grow by `size`.
    fn slot(&mut self, path: &[CompactString], size: usize, offset: usize) -> Option<&mut Value> {
        let (name, keys) = path.split_first()?;
        let is_config =
            CONFIG_VARIABLES.contains(&&**name) || self.takes_profile && PROFILE_VARIABLES.contains(&&**name);
        if is_config && !self.presets.iter().any(|(known, _)| known == name) {
            self.presets.push((name.clone(), offset));
        }
        let (value, bound) = self.variables.entry(name.clone()).or_default();
        *bound = if keys.is_empty() && !value.is_array() { size } else { *bound + size };
        keys.iter().try_fold(value, |value, key| Some(value.as_object_mut()?.entry(&**key).or_insert(Value::Null)))
    }

    fn assign(&mut self, path: &[CompactString], expr: &Expr) {
        let (value, size) = match unwrapped(expr) {
            // `config = config || {…}`.
            Expr::Bin(either) if either.op == BinaryOp::LogicalOr && unwrapped(&either.right).is_object() => {
                self.evaluate(expr).or_else(|| self.evaluate(&either.right))
            }
            _ => self.evaluate(expr),
        }
        .unwrap_or((hole(), 0));
        let is_conditional = self.place.is_conditional;
        if let Some(slot) = self.slot(path, size, start_of(expr)) {
            let is_in_doubt = is_conditional && slot.is_string() && *slot != value;
            *slot = if is_in_doubt { hole() } else { value };
        }
    }

    fn change_list(&mut self, list: &Expr, method: &str, args: &[ExprOrSpread]) {
        let Some(path) = path_of(list).filter(|path| self.variables.contains_key(&path[0])) else { return };
        let (items, sizes): (Vec<_>, Vec<_>) =
            args.iter().map(|it| self.evaluate(&it.expr).unwrap_or((hole(), 0))).unzip();
        match (self.slot(&path, sizes.iter().sum(), start_of(list)), method) {
            (Some(Value::Array(list)), "pop") => drop(list.pop()),
            (Some(Value::Array(list)), "push") => list.extend(items),
            (Some(list @ Value::Array(_)), _) => *list = hole(),
            _ => {}
        }
    }

    /// Notes and visits a call of `require`, `require.config` or `define`.
    fn loader_call(&mut self, name: &str, args: &[ExprOrSpread]) {
        let before_list = args.get(1).is_some_and(|second| unwrapped(&second.expr).is_array());
        for (at, argument) in args.iter().map(|argument| &*argument.expr).enumerate() {
            match self.evaluate(argument).map(|(value, _)| value) {
                Some(Value::Array(ids)) => {
                    for id in ids.iter().filter(|id| !constant::is_hole(id)).filter_map(Value::as_str) {
                        self.note(Action::Load { id: id.into(), is_eager: !self.place.is_deferred }, argument);
                    }
                }
                _ if at > 0 || name == "define" => {}
                Some(config @ Value::Object(_)) => self.note(Action::Configure(config), argument),
                None if name == "config" || before_list => self.note(Action::Configure(hole()), argument),
                _ => {}
            }
        }
        // A layer's cache holds whole modules, which do not run yet.
        let callbacks = args.iter().filter(|argument| !unwrapped(&argument.expr).is_object());
        let place = Place { wait: self.place.wait + 1, ..self.place };
        self.within(place, |this| callbacks.for_each(|callback| callback.visit_with(this)));
    }
}

fn nests_within(value: &Value, depth: usize) -> bool {
    match value {
        Value::Array(items) => depth > 0 && items.iter().all(|item| nests_within(item, depth - 1)),
        Value::Object(table) => depth > 0 && table.values().all(|item| nests_within(item, depth - 1)),
        _ => true,
    }
}

/// A variable and the keys below it, as in `window.config.paths["a"]`.
fn path_of(expr: &Expr) -> Option<Vec<CompactString>> {
    let (mut path, mut expr) = (Vec::new(), unwrapped(expr));
    while path.len() <= MAX_KEYS {
        if let Some(name) = constant::variable(expr) {
            path.push(name.into());
            path.reverse();
            return Some(path);
        }
        path.push(constant::key_of(expr.as_member()?)?);
        expr = unwrapped(&expr.as_member()?.obj);
    }
    None
}

impl Visit for Reader {
    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        declarator.visit_children_with(self);
        if let (Pat::Ident(name), Some(value)) = (&declarator.name, &declarator.init) {
            self.assign(&[name.sym.as_str().into()], value);
        }
    }

    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        assignment.visit_children_with(self);
        let path = match assignment.left.as_simple() {
            Some(SimpleAssignTarget::Ident(name)) => Some(vec![name.sym.as_str().into()]),
            Some(SimpleAssignTarget::Member(target)) => match constant::is_global_object(&target.obj) {
                true => Some(Vec::new()),
                false => path_of(&target.obj).filter(|path| self.variables.contains_key(&path[0])),
            }
            .and_then(|above| Some([above, vec![constant::key_of(target)?]].concat())),
            _ => None,
        };
        match (path, assignment.op) {
            (Some(path), AssignOp::Assign) => self.assign(&path, &assignment.right),
            (Some(path), _) => self.slot(&path, 0, start_of(assignment)).into_iter().for_each(|slot| *slot = hole()),
            (None, _) => {}
        }
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        let Callee::Expr(callee) = &call.callee else { return call.visit_children_with(self) };
        let is_require = |expr| matches!(constant::variable(expr), Some("require" | "requirejs"));
        match (member(callee), &call.args[..]) {
            _ if is_require(callee) => return self.loader_call("require", &call.args),
            _ if callee.is_ident_ref_to("define") => return self.loader_call("define", &call.args),
            (Some((owner, "config")), _) if is_require(owner) => return self.loader_call("config", &call.args),
            (Some((owner, "registerModulePath")), [name, place]) if owner.is_ident_ref_to("dojo") => {
                let place = self.evaluate(&place.expr).map_or_else(hole, |(place, _)| place);
                let config = literal::string(&name.expr).map(|name| json!({ "modulePaths": { name: place } }));
                self.note(Action::Configure(config.unwrap_or_else(hole)), callee);
            }
            (Some((list, method @ ("push" | "pop" | "shift" | "unshift" | "splice"))), args) => {
                self.change_list(list, method, args);
            }
            (Some((function, "call" | "apply")), _) => self.enter(function),
            _ => self.enter(callee),
        }
        call.args.visit_with(self);
    }

    fn visit_if_stmt(&mut self, statement: &IfStmt) {
        statement.test.visit_with(self);
        self.within(Place { is_conditional: true, ..self.place }, |this| {
            statement.cons.visit_with(this);
            statement.alt.visit_with(this);
        });
    }

    fn visit_function(&mut self, function: &Function) {
        self.within(Place { is_deferred: true, ..self.place }, |this| function.visit_children_with(this));
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        self.within(Place { is_deferred: true, ..self.place }, |this| arrow.visit_children_with(this));
    }
}
