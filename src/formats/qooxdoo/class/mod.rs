//! Makes a module of one class file.

mod common_js;
mod definition;
pub(super) mod fold;
pub mod hints;
mod recorder;
mod remarks;
pub(super) mod syntax;
mod visit;

use std::sync::Arc;

use swc_ecma_visit::VisitWith;

use self::hints::Hints;
use self::recorder::Recorder;
use super::Facts;
use super::record::{Dependency, Name, Record};
use super::setup::{Class, Setup};
use crate::analysis::Context;
use crate::model::{Diagnostic, Edge, Module, Reference, Severity, Target, When};
use crate::script::{self, Language, Script, Snippet};
use crate::source::Source;

/// Reads a class. Even one that cannot be read has a record, so that it keeps its place in the order.
/// Without a `context`, what it requires as CommonJS is left out.
pub(super) fn analyse(source: &Source, class: &Class, setup: &Arc<Setup>, context: Option<&Context>) -> Module {
    let (record, diagnostics, script) = match source.text() {
        Ok(text) => read(source, text, class, setup),
        Err(problem) => (Record::default(), vec![problem], Script::default()),
    };
    let mut edges = edges_of(&record, source, class, setup);
    if let Some(context) = context {
        common_js::add(source, &script, class, setup, context, &mut edges);
    }
    let text = source.text().ok().filter(|_| !setup.applications.is_empty()).map(str::to_owned);
    let facts = Arc::new(Facts { record, text, setup: setup.clone() });
    Module {
        name: Some(class.name.clone()),
        edges,
        diagnostics,
        facts: Some(facts),
        ..Module::new(&source.path, "qooxdoo")
    }
}

/// A whole class file, to parse.
pub(super) fn snippet<'a>(source: &Source, text: &'a str) -> Snippet<'a> {
    Snippet::whole(text, if source.extension() == "ts" { Language::TypeScript } else { Language::JavaScript })
}

fn read(source: &Source, text: &str, class: &Class, setup: &Setup) -> (Record, Vec<Diagnostic>, Script) {
    let mut script = script::parse(source, Snippet { comments: hints::may_be_in(text), ..snippet(source, text) });
    let folded = fold::fold(&mut script.items, setup);
    let hints = Hints::new(text, script.comments.take(), &folded.edits);
    let mut recorder = Recorder::new(source, class, setup, hints, folded.live_check);
    script.items.visit_with(&mut recorder);
    let (record, remarks) = recorder.finish();
    // With part of the file unread, any other remark could be wrong.
    (record, if script.problems.is_empty() { remarks } else { std::mem::take(&mut script.problems) }, script)
}

fn edges_of(record: &Record, source: &Source, class: &Class, setup: &Setup) -> Vec<Edge> {
    let mut in_source_order: Vec<_> = (0..).zip(&record.depends_on).collect();
    in_source_order.sort_by_key(|(_, (_, dependency))| dependency.site.offset);
    let edge = |(rank, (name, dependency)): (u32, (&Name, &Dependency))| {
        let when = if dependency.comes_first() { When::Load } else { When::Lazy };
        let reference =
            Reference::new(name.clone(), dependency.site.kind, when, source.position(dependency.site.offset));
        let no_provider = || Target::Missing(Some("a Manifest.json names it in environmentChecks".into()));
        Edge {
            reference: Reference { rank, if_missing: class.own.then_some(Severity::Error), ..reference },
            target: setup.libraries.file_of(name).cloned().map_or_else(no_provider, Target::File),
        }
    };
    in_source_order.into_iter().map(edge).collect()
}
