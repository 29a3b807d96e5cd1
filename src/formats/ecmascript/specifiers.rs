//! Resolves specifiers as code writes them, with what bundlers add around the name.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::model::{Module, Reference, Target, When, paths};
use crate::resolve::{Importer, Mode, is_url};
use crate::script::Language;

const QUOTES: [char; 2] = ['"', '\''];

/// Resolves a module's name. A bundler's suffix or loader may change how the target is used.
pub(super) fn resolve(reference: &mut Reference, mode: Mode, importer: &Importer) -> Target {
    let specifier = reference.specifier.as_str();
    let mode = match (reference.when, mode) {
        (When::Type, Mode::Require) => return importer.resolve_types(specifier, mode),
        (When::Type, _) => Mode::Types,
        (When::Load, Mode::Import) if !paths::is_relative(specifier) && importer.compiles_to_require() => {
            match importer.resolve(specifier, Mode::Require) {
                // A bundler may read the file in place of the compiler.
                Target::Missing(_) => mode,
                target if !specifier.contains(['?', '!']) => return target,
                _ => mode,
            }
        }
        _ => mode,
    };
    if !specifier.contains(['?', '!']) {
        return importer.resolve(specifier, mode);
    }
    let (loaders, request) = specifier.rsplit_once('!').filter(|(_, last)| !last.is_empty()).unwrap_or(("", specifier));
    let flags = request.split_once('?').map_or("", |(_, query)| query).split(['&', '=']);
    let has_flag = |names: &[&str]| flags.clone().any(|flag| names.contains(&flag));
    let has_loader = |names: &[&str]| {
        loaders.split('!').any(|loader| names.contains(&loader.split(['-', '?']).next().unwrap_or_default()))
    };
    let is_worker = has_flag(&["worker", "sharedworker"]) || has_loader(&["worker"]);
    reference.opaque |= !is_worker && (has_flag(&["raw", "url"]) || has_loader(&["raw", "text", "file", "url"]));
    if is_worker {
        reference.when = reference.when.max(When::Lazy);
    }
    // A file's name may hold a `!`. Cut at a loader's options, though, the specifier would name that loader.
    let may_be_one_name = request != specifier && !loaders.contains('?');
    match may_be_one_name.then(|| importer.resolve(specifier, mode)) {
        None | Some(Target::Missing(_)) => importer.resolve(request, mode),
        Some(target) => target,
    }
}

/// Resolves an import of names. If only declarations answer to it, TypeScript can only have meant types.
pub(super) fn resolve_names(reference: &mut Reference, mode: Mode, importer: &Importer, language: Language) -> Target {
    let target = resolve(reference, mode, importer);
    if matches!(&target, Target::File(file) if paths::is_declaration_file(file)) && !reference.opaque {
        reference.when = When::Type;
    } else if language.is_typescript()
        && matches!(target, Target::Missing(_))
        && let Target::File(declarations) = importer.resolve(&reference.specifier, Mode::Types)
        && paths::is_declaration_file(&declarations)
    {
        reference.when = When::Type;
        return Target::File(declarations);
    }
    target
}

/// Adds a module that was not found, or in its place the file for each platform.
pub(super) fn add_missing(reference: Reference, missing: Target, importer: &Importer, module: &mut Module) {
    let variants = importer.variants(&reference.specifier, Mode::Import);
    if variants.is_empty() {
        return module.add(reference, missing);
    }
    variants.into_iter().for_each(|file| module.add(reference.clone(), Target::File(file)));
}

/// The blocks of a declaration file may import one another by the names that `declare module` gives them.
pub(super) fn excuse_ambient(text: &str, module: &mut Module) {
    let declared = OnceCell::<FxHashSet<_>>::new();
    let names =
        || text.split("declare module ").skip(1).filter_map(|rest| rest.strip_prefix(QUOTES)?.split(QUOTES).next());
    for edge in module.edges.iter_mut().filter(|edge| matches!(edge.target, Target::Missing(_))) {
        let name = edge.reference.specifier.as_str();
        if !paths::is_relative(name) && declared.get_or_init(|| names().collect()).contains(name) {
            edge.target = Target::External;
        }
    }
}

/// Resolves the first argument of `new URL(…, import.meta.url)`.
pub(super) fn resolve_url(reference: &mut Reference, importer: &Importer) -> Target {
    let url = reference.specifier.as_str();
    let is_folder = url.ends_with('/') || importer.disk().folder(&paths::join(importer.folder(), url)).is_some();
    if is_url(url) || url.starts_with("//") || is_folder {
        return Target::External;
    }
    // A URL with no extension more likely names data than a script.
    reference.opaque = reference.kind == "url" && !super::EXTENSIONS.contains(&paths::extension(url).as_str());
    match importer.resolve(&explicitly_relative(url), Mode::Import) {
        // Bundlers also accept a package or an alias here.
        missing @ Target::Missing(_) => match importer.resolve(url, Mode::Import) {
            file @ Target::File(_) => file,
            _ => missing,
        },
        target => target,
    }
}

pub(super) fn explicitly_relative(path: &str) -> Cow<'_, str> {
    if paths::is_relative(path) || path.starts_with('/') { path.into() } else { format!("./{path}").into() }
}
