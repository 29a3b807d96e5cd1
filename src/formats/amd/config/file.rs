//! Reads a config out of a script without running it.

use rustc_hash::FxHashMap;
use serde_json::{Map, Value};
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::{Origin, Written};
use crate::analysis::Context;
use crate::formats::amd::{constant, sighting};
use crate::model::{Diagnostic, Error, FilePath, paths};
use crate::script::literal::{self, unwrapped};
use crate::script::{self, Language, Snippet};
use crate::source::{Source, read_text};

/// The variables that a loader or a builder takes its config from.
const VARIABLES: [&str; 5] = ["require", "requirejs", "dojoConfig", "djConfig", "profile"];
/// How many values of variables may be copied into others, which could otherwise double with each line.
const MAX_COPIED: usize = 100_000;

/// Reads the file that the `amd` option names.
pub(super) fn read_named(path: &str, context: &Context) -> Result<Written, Error> {
    let absent = || Error::new("missing-config", format!("Option amd: there is no file {path}"));
    let file = context.disk.file(path).ok_or_else(absent)?;
    let keys = if paths::extension(&file) == "json" {
        context.disk.read_json(&file).map(Value::Object)
    } else {
        read(&file, true, context).and_then(|finder| {
            let cause = "No require.config({…}), dojoConfig or profile is written out in this file";
            finder.config.map(Value::Object).ok_or_else(|| Diagnostic::error("bad-config", &file, cause))
        })
    };
    let keys = keys.map_err(|problem| Error { code: "bad-config", ..problem.into() })?;
    Ok(Written { keys, origin: Origin::Named(file) })
}

/// Whether a file may set the loader up, or begin by loading one that does.
pub fn may_configure(file: &FilePath) -> bool {
    read_text(file).is_ok_and(|text| {
        !script::opens_as_es_module(&text) && (sighting::look(&text).boots || text.contains("dojoConfig"))
    })
}

/// The config in the first of `entries` that has one, or in the first module that the entry requires.
pub fn discover(entries: &[FilePath], context: &Context) -> Option<Written> {
    let read_if_promising = |file: &FilePath| may_configure(file).then(|| read(file, false, context).ok())?;
    entries.iter().find_map(|entry| {
        let finder = read_if_promising(entry)?;
        let (config, file) = finder.config.zip(Some(entry.clone())).or_else(|| {
            let id = finder.first_required?;
            let file = context.disk.file(&paths::join(paths::parent(entry), &format!("{id}.js")))?;
            read(&file, false, context).ok()?.config.zip(Some(file))
        })?;
        Some(Written { keys: Value::Object(config), origin: Origin::Found(file) })
    })
}

fn read(file: &FilePath, is_named: bool, context: &Context) -> Result<Finder, Diagnostic> {
    let source = Source::with_text(file.clone(), context.disk.read_setting(file)?, false);
    let script = script::parse(&source, Snippet::whole(source.text()?, Language::JavaScript));
    let mut finder = Finder { is_named, ..Finder::default() };
    script.items.visit_with(&mut finder);
    // A build file of RequireJS's optimiser is one object in parentheses.
    if let (true, [ModuleItem::Stmt(Stmt::Expr(only))]) = (is_named, &script.items[..]) {
        finder.merge(&only.expr);
    }
    script.problems.into_iter().next().map_or(Ok(finder), Err)
}

#[derive(Default)]
struct Finder {
    /// Whether the file is known to be a config, so that `profile` can be nothing else.
    is_named: bool,
    variables: FxHashMap<Atom, (Value, usize)>,
    copied: std::cell::Cell<usize>,
    config: Option<Map<String, Value>>,
    first_required: Option<compact_str::CompactString>,
}

impl Finder {
    /// The value of `expr`, and a bound on its size.
    fn evaluate(&self, expr: &Expr) -> Option<(Value, usize)> {
        let before = self.copied.get();
        let names = |name: &str| {
            let (value, size) = self.variables.get(&Atom::from(name)).filter(|_| self.copied.get() < MAX_COPIED)?;
            self.copied.set(self.copied.get() + size);
            Some(value)
        };
        let value = constant::evaluate(expr, &names)?.into_owned();
        Some((value, script::range_of(expr).len() + self.copied.get() - before))
    }

    /// Adds to the config as a loader does: tables and lists grow, and anything else is replaced.
    fn merge(&mut self, expr: &Expr) {
        let Some((Value::Object(more), _)) = self.evaluate(expr) else { return };
        let config = self.config.get_or_insert_default();
        for (key, value) in more {
            match (config.entry(key).or_insert(Value::Null), value) {
                (Value::Object(table), Value::Object(more)) => table.extend(more),
                (Value::Array(list), Value::Array(more)) => list.extend(more),
                (slot, value) => *slot = value,
            }
        }
    }

    fn assign(&mut self, name: &Atom, value: &Expr) {
        if VARIABLES.contains(&name.as_str()) && (self.is_named || name != "profile") {
            self.merge(value);
        } else if let Some(known) = self.evaluate(value) {
            self.variables.insert(name.clone(), known);
        }
    }
}

impl Visit for Finder {
    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        if let (Pat::Ident(name), Some(value)) = (&declarator.name, &declarator.init) {
            self.assign(&name.sym, value);
        }
        declarator.visit_children_with(self);
    }

    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        let name = match assignment.left.as_simple() {
            Some(SimpleAssignTarget::Ident(name)) => Some(&name.sym),
            Some(SimpleAssignTarget::Member(member)) => member.prop.as_ident().map(|name| &name.sym),
            _ => None,
        };
        if let Some(name) = name.filter(|name| VARIABLES.contains(&name.as_str())) {
            self.assign(name, &assignment.right);
        }
        assignment.visit_children_with(self);
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        const LOADERS: [&str; 4] = ["require", "requirejs", "require.config", "requirejs.config"];
        if let (Callee::Expr(callee), Some(first)) = (&call.callee, call.args.first())
            && LOADERS.iter().any(|loader| literal::is_named(callee, loader))
        {
            match unwrapped(&first.expr) {
                Expr::Array(ids) if self.first_required.is_none() => {
                    self.first_required = ids.elems.iter().flatten().next().and_then(|id| literal::string(&id.expr));
                }
                config => self.merge(config),
            }
        }
        call.visit_children_with(self);
    }
}
