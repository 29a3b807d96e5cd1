//! The CommonJS modules that a class requires. The compiler bundles them for a browser, and leaves them to Node otherwise.

use crate::analysis::Context;
use crate::formats::ecmascript;
use crate::formats::qooxdoo::setup::{Class, Setup};
use crate::model::{Edge, Module, Target, When, paths};
use crate::resolve::Mode;
use crate::script::Script;
use crate::source::Source;

/// Adds them to the `edges` of a class. `script` has been folded, so code that the environment rules out needs nothing.
pub fn add(source: &Source, script: &Script, class: &Class, setup: &Setup, context: &Context, edges: &mut Vec<Edge>) {
    let text = source.text().unwrap_or_default();
    let is_called = |word: &str| {
        let is_call =
            |at: usize| !text[..at].ends_with('@') && text[at + word.len()..].trim_ascii_start().starts_with('(');
        memchr::memmem::find_iter(text.as_bytes(), word).any(is_call)
    };
    if !is_called("require") && !is_called("import") {
        return;
    }
    let mut found = Module::new(&source.path, "qooxdoo");
    ecmascript::analyse_parsed(source, script, context, &mut found);
    // What a library needs only on some platform is not for its user to mend.
    found.edges.retain(|edge| edge.reference.when != When::Type && (class.own || edge.target != Target::Computed));
    for (mut edge, rank) in found.edges.into_iter().zip(edges.len() as u32..) {
        let id = &edge.reference.specifier;
        // The bundler starts from the project's folder, wherever the class is.
        let from_project =
            setup.folders.iter().filter(|_| paths::is_relative(id) || matches!(edge.target, Target::Missing(_)));
        let mut from_project = from_project.map(|folder| context.node.resolve_from(folder, id, Mode::Require));
        let local =
            setup.local_modules.get(id).map(|(folder, path)| context.node.resolve_from(folder, path, Mode::Require));
        edge.target = local.or_else(|| from_project.find(|it| matches!(it, Target::File(_)))).unwrap_or(edge.target);
        edge.reference.if_missing = edge.reference.if_missing.filter(|_| class.own);
        edge.reference.rank = rank;
        edges.push(edge);
    }
    edges.sort_by_key(|edge| edge.reference.position);
}
