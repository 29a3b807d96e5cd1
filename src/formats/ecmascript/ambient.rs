//! Modules that exist only by `declare module "name"`.

use std::cell::OnceCell;
use std::path::Path;

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::specifiers::explicitly_relative;
use super::{Lookup, comments};
use crate::model::{FilePath, Module, Target, paths};
use crate::resolve::{Importer, Mode};
use crate::script::skim::{Piece, Skimmer, is_word_byte};
use crate::script::{Language, Snippet};
use crate::source::Source;

/// Whether a declaration file that the importer's config brings in declares this name.
///
/// A pattern such as `*.svg` gives files their types. It does not make up for a file that is not there.
pub(super) fn is_declared(specifier: &str, importer: &Importer) -> bool {
    let is_path = paths::is_relative(specifier) || specifier.starts_with('/');
    if is_path || paths::in_node_modules(importer.folder()) || importer.config_path().is_none() {
        return false;
    }
    importer.ambient_modules(|| declared_for(importer)).iter().any(|name| match name.split_once('*') {
        None => name == specifier,
        Some((start, end)) => {
            specifier.strip_prefix(start).is_some_and(|rest| rest.ends_with(end))
                && (!start.is_empty() || !end.is_empty() && importer.places(specifier).is_empty())
        }
    })
}

/// The blocks of a declaration file may import one another by the names that `declare module` gives them.
pub(super) fn excuse_own(text: &str, module: &mut Module) {
    let declared = OnceCell::<FxHashSet<_>>::new();
    for edge in module.edges.iter_mut().filter(|edge| matches!(edge.target, Target::Missing(_))) {
        let name = edge.reference.specifier.as_str();
        if !paths::is_relative(name) && declared.get_or_init(|| top_level(text).0.into_iter().collect()).contains(name)
        {
            edge.target = Target::External;
        }
    }
}

/// The names that the config's own declaration files declare, with those of all that they refer to.
fn declared_for(importer: &Importer) -> Vec<CompactString> {
    let Some(config) = importer.config_path() else { return Vec::new() };
    let declarations = |target: Target| match target {
        Target::File(file) if paths::is_declaration_file(&file) => Some(file),
        _ => None,
    };
    let of_package = |from: &FilePath, name: &str| declarations(importer.at(from).resolve_type_reference(name));
    let packages = importer.compiler().types.clone().unwrap_or_else(|| installed_types(config, importer));
    let own = importer.included_files().iter().filter(|file| paths::is_declaration_file(file)).cloned();
    // Node's own modules are never missing, and their declarations are long.
    let packages = packages.iter().filter(|name| *name != "node").filter_map(|name| of_package(config, name));
    let (mut waiting, mut seen, mut names): (Vec<_>, _, _) =
        (own.chain(packages).collect(), FxHashSet::default(), Vec::new());
    while let Some(file) = waiting.pop() {
        let Some(Ok(text)) = seen.insert(file.clone()).then(|| importer.disk().read_setting(&file)) else { continue };
        let source = Source::with_text(file.clone(), text, false);
        let text = source.text().unwrap_or_default();
        // In a module, such a block only adds to what exists.
        if text.contains("declare module")
            && let (declared, false) = top_level(text)
        {
            names.extend(declared.into_iter().map(Into::into));
        }
        for found in comments::directives(&source, Snippet::whole(text, Language::Declarations)) {
            waiting.extend(match (found.lookup, found.reference.specifier.as_str()) {
                (Lookup::Path, path) => {
                    declarations(importer.at(&file).resolve(&explicitly_relative(path), Mode::Types))
                }
                (_, "node") => None,
                (_, package) => of_package(&file, package),
            });
        }
    }
    names
}

/// The packages whose types every file sees, unless its config lists some.
fn installed_types(config: &str, importer: &Importer) -> Vec<String> {
    let folders = Path::new(paths::parent(config)).ancestors().map(|above| paths::join(above, "node_modules/@types"));
    let installed = folders.filter_map(|folder| importer.disk().folder(&folder));
    installed.flat_map(|folder| importer.disk().list(&folder)).collect()
}

/// The names of the `declare module` blocks, and whether anything outside them imports or exports.
fn top_level(text: &str) -> (Vec<&str>, bool) {
    let (mut skimmer, mut names, mut from) = (Skimmer::new(text, false), Vec::new(), 0);
    let has_declaration = |code: &str| {
        let mut words = code.as_bytes().split(|&byte| !is_word_byte(byte) && byte != b'.');
        words.any(|word| word == b"export" || word == b"import")
    };
    let mut is_module = false;
    while let Some(piece) = skimmer.next() {
        let Some(range) = piece.range().filter(|range| skimmer.depth() == 0 && range.start >= from) else { continue };
        let code = text[from..range.start].trim_ascii_end();
        // `import("x")` is a type.
        let is_call = matches!(piece, Piece::Parentheses(..));
        is_module |= has_declaration(code.strip_suffix("import").filter(|_| is_call).unwrap_or(code));
        let is_block = code.strip_suffix("module").is_some_and(|before| before.trim_ascii_end().ends_with("declare"));
        if is_block && matches!(piece, Piece::Literal(_)) {
            names.extend(text.get(range.start + 1..range.end - 1));
        }
        from = range.end;
    }
    (names, is_module || text.get(from..).is_some_and(has_declaration))
}
