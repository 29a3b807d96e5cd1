//! The classes of an application as runnable JavaScript, and what a loader must know to boot them.

mod privates;
mod rewrite;

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::class::fold::{Edit, fold};
use super::record::{Name, Record};
use super::setup::{Application, Environment, Setup};
use super::{Facts, class, record_in, setup_of};
use crate::model::{Diagnostic, Error, Module, Modules};
use crate::script;
use crate::source::Source;

/// All that lib/systems/qooxdoo/script.js puts into a script.
#[derive(Serialize)]
pub struct Boot<'a> {
    settings: Settings<'a>,
    classes: Vec<BootClass<'a>>,
}

#[derive(Serialize)]
struct Settings<'a> {
    environment: &'a Environment,
    libraries: Vec<&'a str>,
    fonts: IndexMap<&'a str, Value>,
    parts: &'a [Name],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct BootClass<'a> {
    name: &'a str,
    /// Its `$$dbClassInfo`.
    info: Value,
    /// Whether the defers of what it needs must run before it loads.
    needs_defers: bool,
    code: String,
}

/// Prepares the first application among `modules`. It must run on the pool.
pub fn prepare(modules: &Modules) -> Result<Boot<'_>, Error> {
    let no_application = || Error::new("invalid-argument", "The trace holds no qooxdoo application");
    let setup = setup_of(modules).ok_or_else(no_application)?;
    let application = setup.applications.first().ok_or_else(no_application)?;
    let ordered: Vec<_> = modules.dictated_order.iter().filter_map(|path| modules.get(path)).collect();
    let prepared = ordered
        .par_iter()
        .enumerate()
        .filter_map(|(index, module)| Some(prepare_class(module, module.facts::<Facts>()?, index, application)));
    // Collected first, so that the error is always that of the first class to have one.
    let classes = prepared.collect::<Vec<_>>().into_iter().collect::<Result<_, _>>()?;
    let fonts = ordered.iter().filter_map(|module| record_in(module)).flat_map(|record| &record.fonts);
    let settings = Settings {
        environment: &application.environment,
        libraries: setup.libraries.iter().map(|library| library.namespace.as_str()).collect(),
        fonts: fonts.filter_map(|name| Some((name.as_str(), font(name, setup)?))).collect(),
        parts: &application.parts,
    };
    Ok(Boot { settings, classes })
}

fn prepare_class<'a>(
    module: &'a Module,
    facts: &Facts,
    index: usize,
    application: &Application,
) -> Result<BootClass<'a>, Diagnostic> {
    let Facts { record, text, setup } = facts;
    let name = module.name.as_deref().unwrap_or_default();
    let source = Source::with_text(module.path.clone(), text.clone().unwrap_or_default(), false);
    if source.extension() == "ts" {
        return Err(Diagnostic::error(
            "needs-compiler",
            &source.path,
            "Only the qooxdoo compiler can turn TypeScript into a script",
        ));
    }
    let text = source.text()?;
    let mut items = script::parse(&source, class::snippet(&source, text)).items;
    let mut edits = fold(&mut items, setup).edits;
    edits.extend(rewrite::edits(&items, &source, name)?);
    if application.renames_privates {
        edits.extend(privates::edits(&items, text, index));
    }
    let checks = record.environment.iter().flat_map(|checks| checks.required.values());
    let needs_defers = record.depends_on.values().any(|it| it.load) || checks.into_iter().any(|check| check.load);
    Ok(BootClass { name, info: class_info(record), needs_defers, code: apply(edits, text) })
}

/// Makes the edits, but for those that lie within an earlier one.
fn apply(mut edits: Vec<Edit>, text: &str) -> String {
    edits.sort_by_key(|Edit { range, .. }| (range.start, !range.is_empty(), std::cmp::Reverse(range.end)));
    // A shebang is allowed only at the very start of a script.
    let mut code = String::from(if text.starts_with("#!") { "//" } else { "" });
    let mut done = 0;
    for Edit { range, text: replacement } in edits {
        if range.start >= done {
            code.extend([&text[done..range.start], &replacement]);
            done = range.end;
        }
    }
    code + &text[done..]
}

/// The framework looks for `require` where the record says `load`.
fn class_info(record: &Record) -> Value {
    let mut depends_on = record.depends_on.clone();
    for dependency in depends_on.values_mut() {
        dependency.require |= std::mem::take(&mut dependency.load);
    }
    let parts = [
        (!depends_on.is_empty()).then(|| ("dependsOn", json!(depends_on))),
        record.environment.as_ref().map(|checks| ("environment", json!(checks))),
        (!record.unresolved.is_empty()).then(|| ("unresolved", json!(record.unresolved))),
    ];
    parts.into_iter().flatten().collect()
}

/// A font as a Manifest.json describes it, less its files.
fn font(name: &str, setup: &Setup) -> Option<Value> {
    let described = setup.libraries.iter().find_map(|library| library.fonts.get(name))?;
    let kept = ["family", "defaultSize"].into_iter().filter_map(|key| Some((key, described.get(key)?.clone())));
    Some([("family", json!([name]))].into_iter().chain(kept).collect())
}
