//! Imports that name many files at once: `import.meta.glob`, `require.context` and templates.

use compact_str::CompactString;
use rustc_hash::FxHashSet;
use swc_ecma_ast::{Expr, ExprOrSpread, Lit};

use crate::model::{FilePath, Module, Reference, Target, paths};
use crate::resolve::Importer;
use crate::script::literal::{self, unwrapped};

/// How a template must begin to name the project's own files.
const OWN_FOLDERS: [&str; 5] = ["./", "../", "@/", "~/", "$lib/"];

pub(super) struct Pattern {
    matcher: Matcher,
    /// Whether the matches load where the call stands, rather than on demand.
    pub eager: bool,
    /// Whether they are used as text or as URLs.
    opaque: bool,
}

enum Matcher {
    /// Globs, of which those that begin with `!` exclude.
    Globs(Vec<CompactString>),
    /// The glob that a template amounts to.
    Template(CompactString),
    /// webpack's context: a folder, and an expression for the `./paths` in it.
    Context { folder: CompactString, recursive: bool, filter: Option<regress::Regex> },
}

impl Pattern {
    /// `import.meta.glob(globs, { eager, query, base })`.
    pub fn of_glob(args: &[ExprOrSpread], eager: bool) -> Option<Self> {
        let globs: Vec<_> = match unwrapped(&args.first()?.expr) {
            Expr::Array(list) => {
                list.elems.iter().map(|item| literal::string(&item.as_ref()?.expr)).collect::<Option<_>>()?
            }
            single => vec![literal::string(single)?],
        };
        let base = option(args, "base").map_or(Some(".".into()), literal::string)?;
        let query = option(args, "query").or_else(|| option(args, "as")).map(unwrapped);
        let opaque = match query {
            Some(Expr::Object(flags)) => ["raw", "url"].iter().any(|flag| literal::property(flags, flag).is_some()),
            _ => query.and_then(literal::string).is_some_and(|query| asks_for_data(&query)),
        };
        Some(Self {
            matcher: Matcher::Globs(globs.iter().map(|glob| in_own_syntax(glob, &base)).collect()),
            eager: eager || option(args, "eager").and_then(literal::boolean) == Some(true),
            opaque,
        })
    }

    /// `require.context(folder, recursive, filter, mode)`.
    pub fn of_context(args: &[ExprOrSpread]) -> Option<Self> {
        Self::context(&args.first()?.expr, [1, 2, 3].map(|index| args.get(index).map(|argument| &*argument.expr)))
    }

    /// `import.meta.webpackContext(folder, { recursive, regExp, mode })`.
    pub fn of_webpack_context(args: &[ExprOrSpread]) -> Option<Self> {
        Self::context(&args.first()?.expr, ["recursive", "regExp", "mode"].map(|name| option(args, name)))
    }

    fn context(folder: &Expr, [recursive, filter, mode]: [Option<&Expr>; 3]) -> Option<Self> {
        let filter = match filter.map(unwrapped) {
            Some(Expr::Lit(Lit::Regex(regex))) => Some(regress::Regex::with_flags(&regex.exp, &*regex.flags).ok()?),
            Some(_) => return None,
            None => None,
        };
        let recursive = recursive.map_or(Some(true), literal::boolean)?;
        let eager = mode.and_then(literal::string).is_none_or(|mode| mode == "sync");
        Some(Self {
            matcher: Matcher::Context { folder: literal::string(folder)?, recursive, filter },
            eager,
            opaque: false,
        })
    }

    /// A template or concatenation that begins with a folder of the project. As in esbuild and webpack, an unknown
    /// piece that begins a segment may also span folders.
    pub fn of_template(expr: &Expr) -> Option<Self> {
        let mut glob = CompactString::default();
        let mut after_unknown = false;
        for piece in literal::pieces(expr).into_iter().filter(|piece| piece.as_deref() != Some("")) {
            match &piece {
                Some(text) => text.chars().for_each(|letter| {
                    if "*[]{}!".contains(letter) {
                        glob.push('\\');
                    }
                    glob.push(letter);
                }),
                None if after_unknown => {}
                None => glob.push_str(if glob.ends_with('/') { "**/*" } else { "*" }),
            }
            after_unknown = piece.is_none();
        }
        let (glob, query) = glob.split_once('?').unwrap_or((&glob, ""));
        // With nothing fixed but `./` or `../`, it could name any file of the project.
        let below = OWN_FOLDERS.iter().find_map(|folder| glob.strip_prefix(folder))?;
        let says_something = below.contains(|letter| !matches!(letter, '.' | '/' | '*'));
        says_something.then(|| Self {
            matcher: Matcher::Template(glob.into()),
            eager: false,
            opaque: asks_for_data(query),
        })
    }

    /// Adds an edge to each file that matches, in the order of their paths.
    pub fn add_matches(self, reference: Reference, importer: &Importer, module: &mut Module) {
        let mut files = match &self.matcher {
            Matcher::Globs(globs) => matches_of_globs(globs, importer),
            Matcher::Template(glob) => {
                // The name may leave its extension to the resolver.
                let completed = format!("{glob}{{,/index}}.{{js,json,jsx,mjs,cjs,ts,tsx}}");
                [glob_matches(glob, importer), glob_matches(&completed, importer)].concat()
            }
            Matcher::Context { folder, recursive, filter } => {
                let Some(folder) = importer.resolve_folder(folder) else {
                    return module.add(reference, Target::Missing(None));
                };
                let accepts = |request: &str| filter.as_ref().is_none_or(|filter| filter.find(request).is_some());
                files_in(&folder, (!recursive).then_some(1), importer, |name| {
                    let request = format!("./{name}");
                    accepts(&request) || request.strip_suffix(".js").is_some_and(accepts)
                })
            }
        };
        files.retain(|file| *file != module.path);
        files.sort_unstable();
        files.dedup();
        if files.is_empty() && matches!(self.matcher, Matcher::Template(_)) {
            return module.add(reference, Target::Computed);
        }
        for file in files {
            // A match with no extension is more likely a licence than a script.
            let opaque = self.opaque || paths::extension(&file).is_empty();
            module.add(Reference { opaque, ..reference.clone() }, Target::File(file));
        }
    }
}

fn option<'a>(args: &'a [ExprOrSpread], name: &str) -> Option<&'a Expr> {
    literal::property(unwrapped(&args.get(1)?.expr).as_object()?, name)
}

fn asks_for_data(query: &str) -> bool {
    query.split(['?', '&', '=']).any(|flag| matches!(flag, "raw" | "url"))
}

/// One of Vite's globs, with `base` put before it if it is relative, and `(a|b)` spelt `{a,b}`.
fn in_own_syntax(glob: &str, base: &str) -> CompactString {
    let (negation, glob) = glob.split_at(glob.starts_with('!').into());
    let base = if paths::is_relative(glob) && base != "." {
        format!("{}/", base.trim_end_matches('/'))
    } else {
        String::new()
    };
    let pieces =
        glob.split_inclusive(')').map(|piece| match piece.strip_suffix(')').and_then(|open| open.rsplit_once('(')) {
            Some((before, choices)) if choices.contains('|') => {
                format!("{}{{{}}}", before.strip_suffix('@').unwrap_or(before), choices.replace('|', ","))
            }
            _ => piece.to_owned(),
        });
    [negation.to_owned(), base].into_iter().chain(pieces).collect()
}

fn matches_of_globs(globs: &[CompactString], importer: &Importer) -> Vec<FilePath> {
    let included = globs.iter().filter(|glob| !glob.starts_with('!'));
    let mut files: Vec<_> = included.flat_map(|glob| glob_matches(glob, importer)).collect();
    for excluded in globs.iter().filter_map(|glob| glob.strip_prefix('!')) {
        if excluded.starts_with("**") {
            files.retain(|file| !fast_glob::glob_match(excluded, paths::relative(importer.folder(), &**file)));
        } else {
            let excluded = FxHashSet::from_iter(glob_matches(excluded, importer));
            files.retain(|file| !excluded.contains(file));
        }
    }
    files
}

fn glob_matches(glob: &str, importer: &Importer) -> Vec<FilePath> {
    // An escape is part of the pattern, though Windows would take it for a separator.
    let (start, _) = paths::split_glob(glob.split('\\').next().unwrap_or(glob));
    let pattern = &glob[start.len()..];
    let Some(folder) = importer.resolve_folder(if start.is_empty() { "/" } else { start }) else { return Vec::new() };
    let depth = (!pattern.contains("**")).then(|| pattern.split('/').count());
    files_in(&folder, depth, importer, |name| fast_glob::glob_match(pattern, name))
}

fn files_in(folder: &str, depth: Option<usize>, importer: &Importer, accepts: impl Fn(&str) -> bool) -> Vec<FilePath> {
    let disk = importer.disk();
    let names = disk.files_under(folder, depth, false, |name| !name.starts_with('.') && name != "node_modules");
    names.iter().filter(|name| accepts(name)).filter_map(|name| disk.file(&paths::join(folder, name))).collect()
}
