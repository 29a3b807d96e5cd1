//! Imports that name many files at once: `import.meta.glob`, `require.context` and templates.

mod matching;

use compact_str::CompactString;
use regress::Regex;
use swc_ecma_ast::{Expr, ExprOrSpread, Lit};

use super::Lookup;
use crate::model::{Glob, When, paths};
use crate::resolve::is_url;
use crate::script::literal::{self, unwrapped};

/// Stands in a template for a part that only running the code could tell. No path has it.
pub(super) const UNKNOWN: char = '\0';

pub(super) struct Pattern {
    matcher: Matcher,
    /// Whether the matches load at once, rather than on demand.
    eager: bool,
    /// Whether they are used as text or as URLs.
    opaque: bool,
    /// What webpack requires of the absolute path of a match.
    pub include: Option<Regex>,
    /// What it forbids there, and in the path of each folder on the way.
    pub exclude: Option<Regex>,
}

enum Matcher {
    /// Vite's globs, of which those that begin with `!` exclude.
    Globs { globs: Vec<String>, exhaustive: bool, ignores_case: bool },
    /// The glob that a template amounts to. It is vague if it fixes nothing but the folder to start from.
    Template { glob: String, is_vague: bool },
    /// webpack's context: a folder, and an expression for the requests that lead into it.
    Context { folder: CompactString, recursive: bool, filter: Option<Regex> },
}

impl From<Pattern> for Lookup {
    fn from(pattern: Pattern) -> Self {
        Self::Pattern(Box::new(pattern))
    }
}

impl Pattern {
    fn new(matcher: Matcher, eager: bool, opaque: bool) -> Self {
        Self { matcher, eager, opaque, include: None, exclude: None }
    }

    /// `import.meta.glob(globs, { eager, query, base, exhaustive, caseSensitive })`.
    pub fn of_glob(args: &[ExprOrSpread], eager: bool) -> Option<Self> {
        let globs: Vec<_> = match unwrapped(&args.first()?.expr) {
            Expr::Array(list) => {
                list.elems.iter().flatten().map(|item| literal::string(&item.expr)).collect::<Option<_>>()?
            }
            single => vec![literal::string(single)?],
        };
        let base = option(args, "base").map_or(Some(".".into()), literal::string)?;
        let query = option(args, "query").or_else(|| option(args, "as")).map(unwrapped);
        let asks_for = |flags: [&str; 2]| match query {
            Some(Expr::Object(query)) => flags.iter().any(|flag| literal::property(query, flag).is_some()),
            _ => query.and_then(literal::string).is_some_and(|query| has_flag(&query, flags)),
        };
        let is = |name, value| option(args, name).and_then(literal::boolean) == Some(value);
        let matcher = Matcher::Globs {
            globs: globs.iter().map(|glob| with_base(glob, &base)).collect(),
            exhaustive: is("exhaustive", true),
            ignores_case: is("caseSensitive", false),
        };
        let is_worker = asks_for(["worker", "sharedworker"]);
        Some(Self::new(matcher, (eager || is("eager", true)) && !is_worker, asks_for(DATA_FLAGS) && !is_worker))
    }

    /// `require.context(folder, recursive, filter, mode)`.
    pub fn of_context(folder: &str, args: &[ExprOrSpread]) -> Option<Self> {
        Self::context(folder, [1, 2, 3].map(|index| args.get(index).map(|argument| &*argument.expr)))
    }

    /// `import.meta.webpackContext(folder, { recursive, regExp, mode, include, exclude })`.
    pub fn of_webpack_context(folder: &str, args: &[ExprOrSpread]) -> Option<Self> {
        let [include, exclude] = ["include", "exclude"].map(|name| option(args, name).and_then(regular_expression));
        let context = Self::context(folder, ["recursive", "regExp", "mode"].map(|name| option(args, name)))?;
        Some(Self { include, exclude, ..context })
    }

    fn context(request: &str, [recursive, filter, mode]: [Option<&Expr>; 3]) -> Option<Self> {
        let filter = filter.map_or(Some(None), |filter| regular_expression(filter).map(Some))?;
        let recursive = recursive.map_or(Some(true), literal::boolean)?;
        let eager = mode.and_then(literal::string).is_none_or(|mode| mode == "sync");
        let (folder, opaque) = without_extras(request);
        Some(Self::new(Matcher::Context { folder: folder.into(), recursive, filter }, eager, opaque))
    }

    /// A specifier with unknown parts, if it begins with a folder. As in esbuild and webpack, an unknown part that
    /// begins a segment may also span folders.
    pub fn of_template(template: &str) -> Option<Self> {
        let (template, opaque) = without_extras(template);
        let (head, tail) = template.split_at(template.find(UNKNOWN)?);
        let (first, below) = head.split_once('/').filter(|_| !is_url(head) && !head.starts_with("//"))?;
        let is_named = |letter| !matches!(letter, '.' | '/' | UNKNOWN);
        // A word before the slash is an alias for some part of the project; a mark, for all of it.
        let is_vague = !below.contains(is_named) && !tail.contains(is_named) && !first.contains(char::is_alphanumeric);
        let mut glob = Glob::escape(head);
        for (index, text) in tail.split(UNKNOWN).enumerate().skip(1) {
            if index == 1 || !glob.ends_with('*') || glob.ends_with("\\*") {
                glob.push_str(if glob.ends_with('/') && !is_vague { "**/*" } else { "*" });
            }
            glob.push_str(&Glob::escape(text));
        }
        (!is_vague || !first.is_empty()).then(|| Self::new(Matcher::Template { glob, is_vague }, false, opaque))
    }

    /// The same for a URL, in which a plain name is relative.
    pub fn of_url(template: &str) -> Option<Self> {
        let is_plain = template.starts_with(|first: char| first.is_alphanumeric()) && !is_url(template);
        Self::of_template(&format!("{}{template}", if is_plain { "./" } else { "" }))
    }

    /// When the matches of a glob or a context are needed, given when the call runs.
    pub fn when(&self, call: When) -> When {
        match self.eager {
            _ if self.is_hoisted() => When::Load,
            true => call,
            false => When::Lazy,
        }
    }

    /// Whether the matches become import declarations, wherever the call stands.
    pub fn is_hoisted(&self) -> bool {
        self.eager && matches!(self.matcher, Matcher::Globs { .. })
    }
}

const DATA_FLAGS: [&str; 2] = ["raw", "url"];

fn option<'a>(args: &'a [ExprOrSpread], name: &str) -> Option<&'a Expr> {
    literal::property(unwrapped(&args.get(1)?.expr).as_object()?, name)
}

fn regular_expression(expr: &Expr) -> Option<Regex> {
    let Expr::Lit(Lit::Regex(regex)) = unwrapped(expr) else { return None };
    Regex::with_flags(&regex.exp, &*regex.flags).ok()
}

fn has_flag(query: &str, flags: [&str; 2]) -> bool {
    query.split(['?', '&', '=']).any(|flag| flags.contains(&flag))
}

/// A request without its loaders and its query, and whether those make data of what it names.
fn without_extras(request: &str) -> (&str, bool) {
    let with_loaders = request.rsplit_once('!').filter(|_| !paths::is_relative(request));
    let (loaders, request) = with_loaders.unwrap_or(("", request));
    let (path, query) = request.split_once('?').unwrap_or((request, ""));
    (path, has_flag(query, DATA_FLAGS) || super::specifiers::loads_as_data(loaders))
}

/// One of Vite's globs, with `base` put before it if it is relative.
fn with_base(glob: &str, base: &str) -> String {
    let (negation, glob) = glob.split_at(glob.starts_with('!').into());
    match paths::is_relative(glob) && base != "." {
        true => format!("{negation}{}/{glob}", Glob::escape(base.trim_end_matches('/'))),
        false => format!("{negation}{glob}"),
    }
}
