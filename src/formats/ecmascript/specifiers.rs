//! Resolves specifiers as code writes them, with what bundlers add around the name.

use std::borrow::Cow;
use std::path::Path;

use crate::frameworks::calls::STAND_IN_FOLDER;
use crate::model::{FilePath, Module, Reference, Target, When, paths};
use crate::resolve::{Importer, Mode, is_url};
use crate::script::Language;

/// Resolves a module's name. A bundler's suffix or loader may change how the target is used.
pub(super) fn resolve(reference: &mut Reference, mode: Mode, importer: &Importer) -> Target {
    let specifier = reference.specifier.as_str();
    let mode = match (reference.when, mode) {
        (When::Type, Mode::Require) => return importer.resolve_types(specifier, mode),
        (When::Type, _) => Mode::Types,
        (_, Mode::Import) if !paths::is_relative(specifier) && is_emitted_as_require(reference, importer) => {
            match importer.resolve(specifier, Mode::Require) {
                // A bundler may read the file in place of the compiler.
                Target::Missing(_) => mode,
                target if !specifier.contains(['?', '!']) => return target,
                _ => mode,
            }
        }
        _ => mode,
    };
    if memchr::memchr2(b'?', b'!', specifier.as_bytes()).is_none() {
        return importer.resolve(specifier, mode);
    }
    let (loaders, request) = specifier.rsplit_once('!').filter(|(_, last)| !last.is_empty()).unwrap_or(("", specifier));
    let flags = request.split_once('?').map_or("", |(_, query)| query).split(['&', '=']);
    let has_flag = |names: &[&str]| flags.clone().any(|flag| names.contains(&flag));
    let is_worker = has_flag(&["worker", "sharedworker"]) || has_loader(loaders, &["worker"]);
    // These forms leave it to the caller to supply what a WebAssembly module imports.
    reference.opaque |= request.contains(".wasm?") && has_flag(&["init", "module"]);
    reference.opaque |= !is_worker && (has_flag(&["raw", "url"]) || loads_as_data(loaders));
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

fn is_emitted_as_require(reference: &Reference, importer: &Importer) -> bool {
    match reference.when {
        When::Load => importer.compiles_to_require(),
        _ => reference.kind == "dynamic-import" && importer.compiles_calls_to_require(),
    }
}

/// Whether any of these webpack loaders makes text or a URL of a file.
pub(super) fn loads_as_data(loaders: &str) -> bool {
    has_loader(loaders, &["raw", "text", "file", "url"])
}

fn has_loader(loaders: &str, names: &[&str]) -> bool {
    loaders.split('!').any(|loader| names.contains(&loader.split(['-', '?']).next().unwrap_or_default()))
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

/// Adds a module that was not found, or in its place the file for each platform. A declaration may vouch for it.
pub(super) fn add_missing(reference: Reference, missing: Target, importer: &Importer, module: &mut Module) {
    let variants = importer.variants(&reference.specifier, Mode::Import);
    if variants.is_empty() {
        let is_declared = super::ambient::is_declared(&reference.specifier, importer);
        return module.add(reference, if is_declared { Target::External } else { missing });
    }
    variants.into_iter().for_each(|file| module.add(reference.clone(), Target::File(file)));
}

/// Resolves the name of a component's template or stylesheet.
pub(super) fn resolve_resource(name: &str, importer: &Importer) -> Target {
    if is_url(name) || name.starts_with("//") {
        return Target::External;
    }
    match importer.resolve_exact(&explicitly_relative(name), Mode::Import) {
        missing @ Target::Missing(_) => {
            file_at(name, Mode::Style, importer).or_else(|| from_root(name, importer)).map_or(missing, Target::File)
        }
        target => target,
    }
}

/// The file at a path that starts from the working directory or from a page: most likely, the root of the package.
pub(super) fn from_root(path: &str, importer: &Importer) -> Option<FilePath> {
    file_at(&format!("/{}", path.trim_start_matches("./").trim_start_matches('/')), Mode::Require, importer)
}

/// What a test runner loads in place of a module: the file of its name in the folder for stand-ins.
pub(super) fn stand_in(specifier: &str, real: &Target, importer: &Importer) -> Option<FilePath> {
    let in_folder = |folder: &str, name: &str| {
        let stand_ins = importer.disk().folder(&paths::join(folder, STAND_IN_FOLDER))?;
        let named = |name: &str| file_at(&paths::join(&*stand_ins, name), Mode::Require, importer);
        named(name).or_else(|| named(paths::split_extension(name).0))
    };
    if let Target::File(file) = real
        && let Some(beside) = in_folder(paths::parent(file), paths::file_name(file))
    {
        return Some(beside);
    }
    let name = specifier.strip_prefix("node:").unwrap_or(specifier);
    let mut folders = Path::new(importer.folder()).ancestors().filter_map(Path::to_str);
    folders.find_map(|folder| in_folder(folder, Some(name).filter(|name| !paths::is_relative(name))?))
}

/// The declarations that TypeScript reads for a file that is no script: a.css.d.ts or a.d.css.ts.
pub(super) fn declarations_of_asset(file: &str, importer: &Importer) -> Option<FilePath> {
    let (stem, extension) = paths::split_extension(file);
    if extension.is_empty() || super::EXTENSIONS.contains(&&extension[1..]) {
        return None;
    }
    importer.disk().file(&format!("{stem}.d{extension}.ts")).or_else(|| importer.disk().file(&format!("{file}.d.ts")))
}

fn file_at(specifier: &str, mode: Mode, importer: &Importer) -> Option<FilePath> {
    match importer.resolve(specifier, mode) {
        Target::File(file) => Some(file),
        _ => None,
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
