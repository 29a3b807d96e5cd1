//! ES modules, CommonJS and TypeScript, mixed freely in one file.

mod ambient;
mod collect;
mod comments;
mod cuts;
mod erasure;
mod helpers;
mod horizon;
mod jsx;
mod loaders;
mod opening;
mod patterns;
mod reading;
mod reexports;
mod sightings;
mod specifiers;

use std::sync::Arc;

use horizon::Horizon;
use reading::Reading;

use crate::analysis::{Context, Format, OnTree};
use crate::model::{Diagnostic, Module, Modules, Reference, Severity, Spelling, Target, When, paths};
use crate::resolve::{Importer, Mode};
use crate::script::{self, Language, Script, Snippet};
use crate::source::Source;

/// The extensions of this format's files. A file with none is also taken for JavaScript.
pub const EXTENSIONS: &[&str] = &["js", "mjs", "cjs", "jsx", "es6", "jsm", "flow", "ts", "mts", "cts", "tsx"];

/// The components whose compiler lets TypeScript erase unmarked imports. The others keep every one.
const ERASING_COMPONENTS: &[&str] = &["vue"];

/// The rank of declarations, which load before any statement runs, wherever they stand.
const HOISTED: u32 = 0;
const IN_TURN: u32 = 1;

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
    /// The name in `/// <reference types>`.
    TypesPackage,
    /// A URL relative to the file.
    Url,
    /// A path relative to the file, as in `/// <reference path>`.
    Path,
    /// A path from the working directory or from a page, which counts only if a file is there.
    FromRoot,
    /// A component's template or stylesheet.
    Resource,
    /// A module that a test runner replaces by its stand-in.
    Mock(Mode),
    /// The module that a `declare module` block adds to.
    Augmented,
    Pattern(Box<patterns::Pattern>),
    /// There is nothing to look up.
    Known(Target),
    Computed,
}

impl Found {
    /// An import that the compiler adds.
    fn implied(specifier: &str, when: When, lookup: Lookup) -> Self {
        let (if_missing, spelling) = (Some(Severity::Warning), Spelling::Implied);
        Self {
            reference: Reference { if_missing, spelling, ..Reference::new(specifier, "runtime", when, None) },
            lookup,
        }
    }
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
        let mut reading = Reading::of(source, Snippet::whole(text, language));
        let is_compiled = matches!(language, Language::TypeScript | Language::Tsx);
        let helpers = if is_compiled { helpers::import(&mut reading, &importer) } else { None };
        // With another importer, since JavaScript reports a config's faults only if its specifiers need that config.
        let runtime = jsx::runtime(&mut reading, &context.node.importer(source, language.is_typescript()));
        let (script, mut found) = reading.into_parts();
        found.splice(..0, helpers.into_iter().chain(runtime));
        if is_compiled && importer.compiler().erases_unused_imports() {
            if !source.thorough {
                module.provisional = true;
            } else if script.problems.is_empty() {
                let references = found.iter_mut().map(|found| &mut found.reference);
                let exports = erasure::erase(&script.items, references, (source, &[]), importer.compiler());
                module.facts = Some(Arc::new(exports));
            }
        }
        module.diagnostics = script.problems;
        resolve(found, &importer, language, &mut module);
        if language == Language::Declarations {
            ambient::excuse_own(text, &mut module);
        }
        Ok(Some(module))
    }

    fn look_closer(&self, module: &Arc<Module>, source: &Source, context: &Context, on_tree: OnTree) -> Option<Module> {
        let language = language_of(source).filter(|_| module.format == "typescript")?;
        let script = script::parse(source, Snippet::whole(source.text().ok()?, language));
        let mut closer = Module { edges: module.edges.clone(), ..Module::new(&module.path, module.format) };
        if script.problems.is_empty() {
            let importer = context.node.importer(source, true);
            let references = closer.edges.iter_mut().map(|edge| &mut edge.reference);
            let exports = erasure::erase(&script.items, references, (source, &[]), importer.compiler());
            closer.facts = Some(Arc::new(exports));
            on_tree(module, source, &script.items);
        }
        Some(closer)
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
    let (script, mut found) = Reading::of(source, snippet).into_parts();
    let importer = context.node.importer(source, snippet.language.is_typescript());
    let is_compiled = snippet.language.is_typescript() && ERASING_COMPONENTS.contains(&source.extension());
    if is_compiled && importer.compiler().erases_unused_imports() {
        module.provisional |= !source.thorough;
        if source.thorough && script.is_module() && script.problems.is_empty() {
            let text = source.text().unwrap_or_default();
            let around = [text.get(..snippet.start), text.get(snippet.start + snippet.text.len()..)];
            erasure::erase(
                &script.items,
                found.iter_mut().map(|found| &mut found.reference),
                (source, &around.map(Option::unwrap_or_default)),
                importer.compiler(),
            );
        }
    }
    module.diagnostics.extend(script.problems);
    resolve(found, &importer, snippet.language, module);
}

/// Adds the ES module and CommonJS dependencies of JavaScript that another format has parsed.
pub fn analyse_parsed(source: &Source, script: &Script, context: &Context, module: &mut Module) {
    let importer = context.node.importer(source, false);
    let Horizon { loading, typed_comments, .. } =
        horizon::find(source.text().unwrap_or_default(), Language::JavaScript, false);
    let (mut found, _) = collect::references(source, script, loading);
    found.extend(comments::jsdoc_imports(source, typed_comments.unwrap_or_default()));
    resolve(found, &importer, Language::JavaScript, module);
}

fn resolve(found: Vec<Found>, importer: &Importer, language: Language, module: &mut Module) {
    module.edges.reserve(found.len());
    // Vite puts the imports of an eager glob above all others.
    let is_first = |lookup: &Lookup| matches!(lookup, Lookup::Pattern(pattern) if pattern.is_hoisted());
    let delay = u32::from(found.iter().any(|found| is_first(&found.lookup)));
    for Found { mut reference, lookup } in found {
        reference.rank = if is_first(&lookup) { HOISTED } else { reference.rank + delay };
        let dropped = matches!(lookup, Lookup::MarkedNames) && !importer.compiler().keeps_imports_verbatim();
        if dropped || language == Language::Declarations {
            reference.when = When::Type;
        }
        add_edges(reference, lookup, importer, language, module);
    }
    module.diagnostics.extend_from_slice(importer.problems());
}

fn add_edges(mut reference: Reference, lookup: Lookup, importer: &Importer, language: Language, module: &mut Module) {
    let is_module = matches!(lookup, Lookup::Module(_) | Lookup::Names(_) | Lookup::MarkedNames | Lookup::Mock(_));
    let is_mock = matches!(lookup, Lookup::Mock(_));
    let target = match lookup {
        Lookup::Module(mode) | Lookup::Mock(mode) => specifiers::resolve(&mut reference, mode, importer),
        Lookup::Names(mode) => specifiers::resolve_names(&mut reference, mode, importer, language),
        Lookup::MarkedNames => specifiers::resolve_names(&mut reference, Mode::Import, importer, language),
        Lookup::Types(loader) => importer.resolve_types(&reference.specifier, loader),
        Lookup::TypesPackage => importer.resolve_type_reference(&reference.specifier),
        Lookup::Url => specifiers::resolve_url(&mut reference, importer),
        Lookup::Path => importer.resolve(&specifiers::explicitly_relative(&reference.specifier), Mode::Types),
        Lookup::Resource => specifiers::resolve_resource(&reference.specifier, importer),
        Lookup::FromRoot => match specifiers::from_root(&reference.specifier, importer) {
            Some(file) => Target::File(file),
            None => return,
        },
        Lookup::Augmented => match importer.resolve(&reference.specifier, Mode::Types) {
            // The block may add to another block, and declaration files may add to what is not installed.
            Target::Missing(_) if !paths::is_relative(&reference.specifier) || language == Language::Declarations => {
                return;
            }
            target => target,
        },
        Lookup::Pattern(pattern) => return pattern.add_matches(reference, importer, language, module),
        Lookup::Known(target) => target,
        Lookup::Computed => Target::Computed,
    };
    let companion = match &target {
        _ if is_mock => {
            specifiers::stand_in(&reference.specifier, &target, importer).map(|file| (reference.clone(), file))
        }
        Target::File(file) if is_module && language.is_typescript() && reference.kind != "resolve" => {
            let declared =
                || Reference::new(reference.specifier.clone(), "declaration", When::Type, reference.position);
            specifiers::declarations_of_asset(file, importer).map(|file| (declared(), file))
        }
        _ => None,
    };
    match target {
        Target::Missing(_) if is_mock && companion.is_some() => {}
        Target::Missing(_) if is_module => specifiers::add_missing(reference, target, importer, module),
        _ => module.add(reference, target),
    }
    if let Some((reference, file)) = companion {
        module.add(reference, Target::File(file));
    }
}

/// Whether a file with no extension is a binary, or a script for some other interpreter.
fn is_foreign_program(text: &str) -> bool {
    let interpreter = text.strip_prefix("#!").and_then(|rest| rest.lines().next());
    let runs_js = |line: &str| ["node", "bun", "deno", "tsx", "zx"].iter().any(|name| line.contains(name));
    interpreter.is_some_and(|line| !runs_js(line)) || text.bytes().take(512).any(|byte| byte == 0)
}
