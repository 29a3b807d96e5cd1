//! Finds the files that a pattern names.

use std::path::Path;

use regress::Regex;

use super::{Matcher, Pattern};
use crate::model::{FilePath, Glob, Module, Reference, Target, When, paths};
use crate::resolve::Importer;
use crate::script::Language;

/// The extensions that a request may leave to the resolver.
const COMPLETED: [&str; 11] = ["js", "json", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", "vue", "wasm"];
/// How many folders one glob may start in.
const MAX_EXPANSIONS: usize = 64;

/// Which names a glob's wildcards match.
#[derive(Clone, Copy, Default)]
struct Reach {
    /// Dot names and installed packages too.
    exhaustive: bool,
    ignores_case: bool,
}

impl Pattern {
    /// Adds an edge to each file that matches, in the order of their paths.
    pub fn add_matches(self, reference: Reference, importer: &Importer, language: Language, module: &mut Module) {
        let mut files = match self.matcher {
            Matcher::Globs { ref globs, exhaustive, ignores_case } => {
                matches_of_globs(globs, Reach { exhaustive, ignores_case }, importer)
            }
            Matcher::Template { ref glob, is_vague } => matches_of_template(glob, is_vague, language, importer),
            Matcher::Context { ref folder, recursive, ref filter } => match importer.resolve_folder(folder) {
                Some(folder) => matches_of_context(&folder, recursive, filter.as_ref(), importer),
                None => return module.add(reference, Target::Missing(None)),
            },
        };
        files.retain(|file| *file != module.path && self.admits(file, importer));
        files.sort_unstable();
        files.dedup();
        let mut each = Reference { kind: "glob", bindings: Vec::new(), ..reference.clone() };
        if let Matcher::Template { is_vague, .. } = self.matcher
            && (is_vague || files.is_empty())
        {
            // These are only the likeliest files, and must not make a cycle.
            each.when = each.when.max(When::Lazy);
            module.add(reference, Target::Computed);
        }
        for file in files {
            // A match with no extension is more likely a licence than a script.
            let opaque = self.opaque || paths::extension(&file).is_empty();
            module.add(Reference { opaque, ..each.clone() }, Target::File(file));
        }
    }

    fn admits(&self, file: &str, importer: &Importer) -> bool {
        let on_the_way =
            Path::new(file).ancestors().take_while(|above| !Path::new(importer.folder()).starts_with(above));
        let mut on_the_way = on_the_way.filter_map(Path::to_str);
        self.include.as_ref().is_none_or(|include| include.find(file).is_some())
            && self.exclude.as_ref().is_none_or(|exclude| on_the_way.all(|path| exclude.find(path).is_none()))
    }
}

fn matches_of_globs(globs: &[String], reach: Reach, importer: &Importer) -> Vec<FilePath> {
    let included = globs.iter().filter(|glob| !glob.starts_with('!'));
    let mut files: Vec<_> = included.clone().flat_map(|glob| glob_matches(glob, reach, importer)).collect();
    // Installed packages count only if every glob starts inside them.
    let is_installed =
        |glob: &String| importer.resolve_folder(&Glob::split(glob).0).map(|it| paths::in_node_modules(&it));
    if !reach.exhaustive && included.filter_map(is_installed).any(|is_installed| !is_installed) {
        files.retain(|file| !paths::in_node_modules(file));
    }
    for excluded in globs.iter().filter_map(|glob| glob.strip_prefix('!')) {
        let (start, pattern) = Glob::split(excluded);
        let Some(folder) = importer.resolve_folder(if start.is_empty() { "." } else { &start }) else { continue };
        // What excludes a folder excludes all that is in it.
        let pattern = pattern.trim_end_matches('/');
        let glob = compiled(&if pattern.is_empty() { "**".into() } else { format!("{pattern}{{,/**}}") }, reach);
        let glob = glob.with_dots(true);
        files.retain(|file| {
            let name = paths::relative(&*folder, &**file);
            !start.is_empty() && name.starts_with("../") || !is_match(&glob, &name, reach)
        });
    }
    files
}

fn matches_of_template(glob: &str, is_vague: bool, language: Language, importer: &Importer) -> Vec<FilePath> {
    let (start, _) = Glob::split(glob);
    let Some(folder) = importer.resolve_folder(&start) else { return Vec::new() };
    let manifest = importer.disk().nearest(Path::new(importer.folder()), "package.json");
    let is_above =
        manifest.is_some_and(|it| paths::below(&folder, paths::parent(&it)).is_some_and(|it| !it.is_empty()));
    // Installed packages are too large a place to guess in, and so is all that lies around one's own.
    let is_too_wide = is_vague || !paths::is_relative(&start) || paths::file_name(&folder) == "node_modules";
    if paths::in_node_modules(&folder) && is_too_wide {
        return Vec::new();
    }
    let glob = if is_above { glob.replace("**/*", "*") } else { glob.to_owned() };
    let completed = format!("{{,/index}}.{{{}}}", COMPLETED.join(","));
    let glob = match glob.rsplit_once('.') {
        _ if is_vague => format!("{glob}{completed}"),
        Some((stem, "js" | "jsx")) if language.is_typescript() => format!("{stem}.{{js,jsx,ts,tsx}}"),
        Some((stem, kind @ ("mjs" | "cjs"))) if language.is_typescript() => format!("{stem}.{}[jt]s", &kind[..1]),
        _ => format!("{glob}{{,{completed}}}"),
    };
    let mut files = glob_matches(&glob, Reach::default(), importer);
    files.retain(|file| !paths::is_declaration_file(file));
    files
}

/// webpack tries the expression on each request that would find a file.
fn matches_of_context(folder: &str, recursive: bool, filter: Option<&Regex>, importer: &Importer) -> Vec<FilePath> {
    let accepts = |request: &str| filter.map_or(request.starts_with("./"), |filter| filter.find(request).is_some());
    let names = importer.disk().files_under(folder, (!recursive).then_some(1), false, |name| !name.starts_with('.'));
    let is_requested = |name: &&String| {
        let request = name.strip_prefix("node_modules/").map_or_else(|| format!("./{name}"), Into::into);
        let stem =
            request.rsplit_once('.').filter(|(_, extension)| COMPLETED.contains(extension)).map(|(stem, _)| stem);
        let folder = stem.and_then(|stem| stem.strip_suffix("/index"));
        let with_slash = folder.map(|folder| &request[..=folder.len()]);
        [Some(&*request), stem, folder, with_slash].into_iter().flatten().any(accepts)
    };
    names.iter().filter(is_requested).filter_map(|name| importer.disk().file(&paths::join(folder, name))).collect()
}

fn glob_matches(glob: &str, reach: Reach, importer: &Importer) -> Vec<FilePath> {
    let (disk, mut files) = (importer.disk(), Vec::new());
    for glob in without_ways_up(glob) {
        let (start, pattern) = Glob::split(&glob);
        let Some(folder) = importer.resolve_folder(if start.is_empty() { "/" } else { &start }) else { continue };
        let depth = (!pattern.contains("**")).then(|| pattern.split('/').count());
        let is_spelt = |(at, _)| at == 0 || pattern[..at].ends_with(['/', '{', '(', ',', '|', '[', '\\']);
        let dots = reach.exhaustive || pattern.contains("!(") || pattern.match_indices('.').any(is_spelt);
        let enter = move |name: &str| (dots || !name.starts_with('.')) && (reach.exhaustive || name != "node_modules");
        let (names, glob) = (disk.files_under(&folder, depth, false, enter), compiled(pattern, reach));
        let matches = names.iter().filter(|name| is_match(&glob, name, reach));
        files.extend(matches.filter_map(|name| disk.file(&paths::join(&*folder, name))));
    }
    files
}

/// Spells out `./{a,../b}/*`, since a match must lie below the folder that its glob starts in.
fn without_ways_up(glob: &str) -> Vec<String> {
    let choices = glob.split_once('{').and_then(|(start, rest)| Some((start, rest.split_once('}')?)));
    match choices.filter(|(_, (list, _))| list.contains("../") && !list.contains('{')) {
        Some((start, (list, end))) => {
            list.split(',').take(MAX_EXPANSIONS).map(|it| format!("{start}{it}{end}")).collect()
        }
        None => vec![glob.to_owned()],
    }
}

fn compiled(pattern: &str, reach: Reach) -> Glob {
    if reach.ignores_case { Glob::new(&pattern.to_lowercase()) } else { Glob::new(pattern) }.with_dots(reach.exhaustive)
}

fn is_match(glob: &Glob, name: &str, reach: Reach) -> bool {
    if reach.ignores_case { glob.matches(&name.to_lowercase()) } else { glob.matches(name) }
}
