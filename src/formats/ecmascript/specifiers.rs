//! Resolves specifiers as code writes them, with what bundlers add around the name.

use std::borrow::Cow;

use crate::module::{Reference, Target, When};
use crate::resolve::{Importer, Mode, is_url};
use crate::script::Language;
use crate::source::paths;

/// Resolves a module's name. A bundler's suffix or loader may change how the target is used.
pub(super) fn resolve(reference: &mut Reference, mode: Mode, importer: &Importer) -> Target {
    let mode = if reference.when == When::Type { Mode::Types } else { mode };
    let specifier = reference.specifier.as_str();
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
    if language.is_typescript()
        && matches!(target, Target::Missing(_))
        && let Target::File(declarations) = importer.resolve(&reference.specifier, Mode::Types)
        && paths::is_declaration_file(&declarations)
    {
        reference.when = When::Type;
        return Target::File(declarations);
    }
    target
}

/// Resolves the first argument of `new URL(…, import.meta.url)`.
pub(super) fn resolve_url(reference: &mut Reference, importer: &Importer) -> Target {
    let url = reference.specifier.as_str();
    if is_url(url) || url.starts_with("//") || importer.disk().folder(&paths::join(importer.folder(), url)).is_some() {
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
