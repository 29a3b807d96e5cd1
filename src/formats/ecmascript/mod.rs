//! ES modules, CommonJS and TypeScript, mixed freely in one file.

mod collect;
mod comments;
mod cuts;
mod erasure;
mod horizon;
mod loaders;
mod patterns;
mod reexports;
mod sightings;
mod specifiers;

use std::sync::Arc;

use horizon::Horizon;

use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Module, Modules, Reference, Target, When, paths};
use crate::resolve::{Importer, Mode};
use crate::script::{self, Language, Script, Snippet};
use crate::source::Source;

/// The extensions of this format's files. A file with none is also taken for JavaScript.
pub const EXTENSIONS: &[&str] = &["js", "mjs", "cjs", "jsx", "es6", "jsm", "flow", "ts", "mts", "cts", "tsx"];

/// Today's JavaScript and TypeScript.
pub struct EcmaScript;

/// A reference, and the rules by which it resolves.
struct Found {
    reference: Reference,
    lookup: Lookup,
}

enum Lookup {
    Module(Mode),
    /// A name from `import { a } from`, which in TypeScript may have nothing behind it but declarations.
    Names(Mode),
    /// Names that are each marked `type`. The import goes with them, unless the compiler keeps it verbatim.
    MarkedNames,
    /// Types with a `resolution-mode`, which names their loader.
    Types(Mode),
    /// A URL relative to the file.
    Url,
    /// A path relative to the file, as in `/// <reference path>`.
    Path,
    Pattern(patterns::Pattern),
    Computed,
}

impl Format for EcmaScript {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let Some(language) = language_of(source) else { return Ok(None) };
        let text = source.text()?;
        if source.extension().is_empty() && is_foreign_program(text) {
            return Ok(None);
        }
        let mut module = Module::new(&source.path, if language.is_typescript() { "typescript" } else { "javascript" });
        let importer = context.node.importer(source, language.is_typescript());
        let snippet = Snippet::whole(text, language);
        let (script, mut found) = read(source, snippet);
        if matches!(language, Language::TypeScript | Language::Tsx) && importer.compiler().erases_unused_imports() {
            if !source.thorough {
                module.provisional = true;
            } else if script.problems.is_empty() {
                let exports = erasure::erase(&script.items, &mut found, source, importer.compiler());
                module.facts = Some(Arc::new(exports));
            }
        }
        module.diagnostics = script.problems;
        resolve(found, &importer, language, &mut module);
        if language == Language::Declarations {
            specifiers::excuse_ambient(text, &mut module);
        }
        Ok(Some(module))
    }

    fn finish(&self, modules: &mut Modules, _: &Context) {
        reexports::erase_type_reexports(modules);
    }
}

/// The language of a file of this format.
pub fn language_of(source: &Source) -> Option<Language> {
    Some(match source.extension() {
        "ts" | "mts" | "cts" if paths::is_declaration_file(&source.path) => Language::Declarations,
        "ts" | "mts" | "cts" => Language::TypeScript,
        "tsx" => Language::Tsx,
        "" if source.path.ends_with(Source::UNNAMED) => Language::Unknown,
        extension if extension.is_empty() || EXTENSIONS.contains(&extension) => Language::JavaScript,
        _ => return None,
    })
}

/// Adds the dependencies of code that is embedded in another format's file.
pub fn analyse_embedded(source: &Source, snippet: Snippet, context: &Context, module: &mut Module) {
    let (script, found) = read(source, snippet);
    module.diagnostics.extend(script.problems);
    resolve(found, &context.node.importer(source, snippet.language.is_typescript()), snippet.language, module);
}

/// Adds the ES module and CommonJS dependencies of JavaScript that another format has parsed.
pub fn analyse_parsed(source: &Source, script: &Script, context: &Context, module: &mut Module) {
    let importer = context.node.importer(source, false);
    let Horizon { loading, typed_comments, .. } =
        horizon::find(source.text().unwrap_or_default(), Language::JavaScript, false);
    let mut found = collect::references(source, script, loading);
    found.extend(comments::jsdoc_imports(source, typed_comments.unwrap_or_default()));
    resolve(found, &importer, Language::JavaScript, module);
}

/// Parses a snippet as far as it can name a dependency, and finds its references.
fn read(source: &Source, snippet: Snippet) -> (Script, Vec<Found>) {
    let Horizon { last, loading, typed_comments, cuts } =
        horizon::find(snippet.text, snippet.language, source.thorough);
    let script = if source.thorough || last.is_some() {
        let horizon = last.filter(|_| !source.thorough);
        script::parse_without(source, Snippet { horizon, comments: typed_comments.is_none(), ..snippet }, &cuts)
    } else {
        Script::default()
    };
    let mut found = comments::directives(source, snippet);
    found.extend(collect::references(source, &script, loading));
    found.extend(match typed_comments {
        Some(ranges) => {
            comments::jsdoc_imports(source, ranges.iter().map(|it| snippet.start + it.start..snippet.start + it.end))
        }
        None => comments::jsdoc_imports(source, comments::kept_by_parser(&script)),
    });
    found.sort_by_key(|found| found.reference.position);
    (script, found)
}

fn resolve(found: Vec<Found>, importer: &Importer, language: Language, module: &mut Module) {
    module.edges.reserve(found.len());
    for Found { mut reference, lookup } in found {
        let dropped = matches!(lookup, Lookup::MarkedNames) && !importer.compiler().keeps_imports_verbatim();
        if dropped || language == Language::Declarations {
            reference.when = When::Type;
        }
        let is_module = matches!(lookup, Lookup::Module(_) | Lookup::Names(_) | Lookup::MarkedNames);
        let target = match lookup {
            Lookup::Module(mode) => specifiers::resolve(&mut reference, mode, importer),
            Lookup::Names(mode) => specifiers::resolve_names(&mut reference, mode, importer, language),
            Lookup::MarkedNames => specifiers::resolve_names(&mut reference, Mode::Import, importer, language),
            Lookup::Types(loader) => importer.resolve_types(&reference.specifier, loader),
            Lookup::Url => specifiers::resolve_url(&mut reference, importer),
            Lookup::Path => importer.resolve(&specifiers::explicitly_relative(&reference.specifier), Mode::Types),
            Lookup::Computed => Target::Computed,
            Lookup::Pattern(pattern) => {
                pattern.add_matches(reference, importer, module);
                continue;
            }
        };
        match target {
            Target::Missing(_) if is_module => specifiers::add_missing(reference, target, importer, module),
            _ => module.add(reference, target),
        }
    }
    module.diagnostics.extend_from_slice(importer.problems());
}

/// Whether a file with no extension is a binary, or a script for some other interpreter.
fn is_foreign_program(text: &str) -> bool {
    let interpreter = text.strip_prefix("#!").and_then(|rest| rest.lines().next());
    let runs_js = |line: &str| ["node", "bun", "deno", "tsx", "zx"].iter().any(|name| line.contains(name));
    interpreter.is_some_and(|line| !runs_js(line)) || text.bytes().take(512).any(|byte| byte == 0)
}
