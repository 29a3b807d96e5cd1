//! Which file a stylesheet or a page means by a name.

use std::path::Path;

use super::{Dialect, Mention, Role};
use crate::analysis::Context;
use crate::model::{Target, paths};
use crate::resolve::{Importer, Mode, is_url};

/// Whether a URL names nothing outside its document: it is empty, a fragment, or the data itself.
pub fn is_inline_url(url: &str) -> bool {
    let is_fragment = url.starts_with('#') && !url.starts_with("#{") || url.starts_with("%23");
    url.is_empty() || is_fragment || url.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

pub(super) fn locate(mention: &Mention, importer: &Importer, context: &Context) -> Target {
    let name = mention.name.as_str();
    let by_url = |resolve: &dyn Fn(&str) -> Target| locate_url(name, importer, context, resolve);
    // Compilers are usually run with the working directory among their load paths.
    let by_load_path = |resolve: &dyn Fn(&str) -> Target| match by_url(resolve) {
        Target::Missing(_)
            if !paths::is_relative(name)
                && let found @ Target::File(_) = resolve(&paths::join(&*context.cwd, name)) =>
        {
            found
        }
        target => target,
    };
    let in_less = || by_load_path(&|name| less_file(name, importer));
    match mention.role {
        Role::SassModule if name.starts_with("sass:") => Target::Builtin,
        Role::SassModule | Role::SassImport => {
            let resolve = |name: &str| sass_file(name, mention.role == Role::SassImport, importer);
            name.strip_prefix("pkg:").map_or_else(|| by_load_path(&resolve), resolve)
        }
        Role::Css => match by_url(&|name| stylesheet(name, Mode::Style, importer)) {
            // It may be in a file that Less is told to read as its own.
            Target::Missing(_)
                if mention.kind == "import"
                    && let found @ Target::File(_) = in_less() =>
            {
                found
            }
            target => target,
        },
        Role::Less => in_less(),
        Role::Script => by_url(&|name| importer.resolve(name, Mode::Require)),
        Role::Data | Role::Asset => by_url(&|name| importer.resolve_exact(name, Mode::Style)),
    }
}

/// Reads `url` as a browser does, and failing that as bundlers do: as a package or an alias, perhaps after a `~`.
pub fn locate_url(url: &str, importer: &Importer, context: &Context, resolve: &dyn Fn(&str) -> Target) -> Target {
    if is_url(url) || url.starts_with("//") {
        return Target::External;
    }
    let is_bare = !paths::is_relative(url) && !url.starts_with('/');
    let target = if is_bare { resolve(&format!("./{url}")) } else { resolve(url) };
    if !matches!(target, Target::Missing(_)) {
        return target;
    }
    let others = match url.strip_prefix('~') {
        Some(rest) if !rest.starts_with('/') => vec![rest.to_owned(), url.to_owned()],
        _ if is_bare => vec![url.to_owned()],
        _ if url.starts_with('/') => {
            site_roots(importer, context).map(|root| paths::join(root, &format!(".{url}"))).collect()
        }
        _ => Vec::new(),
    };
    let found =
        others.iter().map(|other| resolve(other)).find(|other| matches!(other, Target::File(_) | Target::External));
    found.unwrap_or(target)
}

/// The folders that a server could have as its root: those from the file's own up to the working directory.
fn site_roots<'a>(importer: &Importer<'a>, context: &'a Context) -> impl Iterator<Item = &'a Path> {
    Path::new(importer.folder()).ancestors().take_while(|folder| folder.starts_with(&*context.cwd))
}

/// A package's main file may be a script, which no stylesheet can mean.
fn stylesheet(name: &str, mode: Mode, importer: &Importer) -> Target {
    match importer.resolve(name, mode) {
        Target::File(file)
            if Dialect::named(&paths::extension(&file)).is_none() && !name.ends_with(paths::file_name(&file)) =>
        {
            Target::Missing(Some(format!("it leads to {file}, which is not a stylesheet").into()))
        }
        target => target,
    }
}

/// Less adds its extension before it looks, so a file without one comes second.
fn less_file(name: &str, importer: &Importer) -> Target {
    let is_bare_path = paths::is_relative(name) && paths::split_extension(name).1.is_empty();
    match is_bare_path.then(|| importer.resolve_exact(&format!("{name}.less"), Mode::Less)) {
        Some(found @ Target::File(_)) => found,
        _ => stylesheet(name, Mode::Less, importer),
    }
}

/// Sass's own search: partials, extensions, then index files. `@import` prefers a file made for it alone.
fn sass_file(name: &str, is_import: bool, importer: &Importer) -> Target {
    let is_path = paths::is_relative(name) || Path::new(name).has_root();
    if !is_path && let found @ (Target::File(_) | Target::External) = stylesheet(name, Mode::Sass, importer) {
        return found;
    }
    let (stem, extension) = paths::split_extension(name);
    let (stems, extensions) = match extension {
        ".scss" | ".sass" | ".css" => (vec![stem.to_owned()], vec![extension]),
        _ => (vec![name.to_owned(), format!("{}/index", name.trim_end_matches('/'))], vec![".scss", ".sass", ".css"]),
    };
    let variants: &[&str] = if is_import { &[".import", ""] } else { &[""] };
    for stem in &stems {
        let (folder, base) = stem.split_at(stem.len() - paths::file_name(stem).len());
        for variant in variants {
            let mut candidates = extensions.iter().flat_map(|extension| {
                ["_", ""].map(|partial| {
                    importer.resolve_exact(&[folder, partial, base, variant, extension].concat(), Mode::Sass)
                })
            });
            if let Some(found) = candidates.find(|target| matches!(target, Target::File(_))) {
                return found;
            }
        }
    }
    Target::Missing(None)
}
