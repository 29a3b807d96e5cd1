//! Finds what a script asks of an AMD or Dojo loader.

mod calls;
mod configs;
mod cuts;
mod head;
mod legacy;
mod link;
mod templates;
mod values;

use std::ops::Range;

use compact_str::CompactString;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

pub(super) use legacy::Legacy;
pub(super) use templates::Slot;

use super::sighting::Sighting;
use crate::model::When;
use crate::script::skim::Skimmer;
use crate::script::{self, Language, Script, Snippet, literal, range_of};
use crate::source::Source;

/// A shorter module that calls a loader in its factory is parsed without gaps.
const ABRIDGE_FROM_BYTES: usize = 2 << 10;

/// An id in the code.
#[derive(Clone)]
pub(super) struct Need {
    /// The id, or the source text of what computes it.
    pub id: CompactString,
    pub is_computed: bool,
    pub offset: usize,
    pub kind: &'static str,
    pub when: When,
    pub binding: Option<CompactString>,
    /// Whether a `catch` would handle its absence.
    pub is_optional: bool,
    /// Whether the global `require` takes it, which knows no module to be relative to.
    pub is_global: bool,
}

/// What a script asks of its loader.
#[derive(Default)]
pub(super) struct Scan {
    pub needs: Vec<Need>,
    /// Where each call of `define` is.
    pub defines: Vec<usize>,
    /// The ids that those calls give, and where, in source order.
    pub defined: Vec<(CompactString, usize)>,
    /// The modules in a layer's cache, and where each is. The id of a text begins with `url:`.
    pub cached: Vec<(CompactString, Range<usize>)>,
    /// The variables that hold the `require` of a context.
    contexts: Vec<swc_atoms::Atom>,
    /// Whether it calls AMD's `require` or configures it.
    boots: bool,
    /// Whether it also loads files as CommonJS or an ES module does.
    pub has_other_loader: bool,
    /// Whether a factory takes `require` under another name.
    renames_require: bool,
    /// Whether a call takes a variable, which any code may set.
    has_variables: bool,
    /// The locales that a bundle's object flags, and where.
    pub locales: Vec<(CompactString, usize)>,
    pub legacy: Legacy,
    pub templates: Vec<templates::Template>,
}

impl Scan {
    /// The id of the `define` that stands last before an offset.
    pub fn id_at(&self, offset: usize) -> Option<&str> {
        self.defined[..self.defined.partition_point(|&(_, at)| at <= offset)].last().map(|(id, _)| id.as_str())
    }

    /// The id of the module that an offset stands in, if the file holds several.
    pub fn guest_at(&self, offset: usize) -> Option<&str> {
        let cached = self.cached[..self.cached.partition_point(|(_, range)| range.start <= offset)].last();
        let named = || {
            let last = self.defines[..self.defines.partition_point(|&at| at <= offset)].last()?;
            self.defined.binary_search_by_key(last, |&(_, at)| at).ok().map(|at| &self.defined[at].0)
        };
        let cached = cached.filter(|(_, range)| range.contains(&offset)).map(|(id, _)| id);
        cached.or_else(|| named().filter(|_| self.defined.len() > 1)).map(CompactString::as_str)
    }

    /// The ids of the modules that the script holds.
    pub fn own_ids(&self) -> impl Iterator<Item = &CompactString> {
        self.defined.iter().map(|(id, _)| id).chain(self.cached.iter().map(|(id, _)| id)).chain(&self.legacy.provided)
    }

    /// Whether an AMD loader can run the script as it is.
    pub fn is_amd(&self) -> bool {
        !self.defines.is_empty() || self.boots && !self.legacy.is_used
    }
}

/// What a scan must know beside the script.
#[derive(Clone, Copy)]
struct Setting<'a> {
    source: &'a Source,
    /// The key that `dojo.platformRequire` takes.
    platform: Option<&'a str>,
    /// Whether a `define` that the script declares is still AMD's, as in a UMD wrapper.
    trusts_define: bool,
}

/// Parses and scans `code`. Unless it must be read `whole`, a function's body is passed over if it calls no loader.
pub(super) fn read(
    source: &Source,
    code: &str,
    seen: &Sighting,
    whole: bool,
    platform: Option<&str>,
) -> (Script, Scan) {
    let setting = Setting { source, platform, trusts_define: seen.tests_define };
    let start = code.len() - script::skip_header(code, |_, _| {}).len();
    let is_plain = !(source.thorough || seen.tests_define) && seen.first_define == Some(start);
    if let Some(scan) = (is_plain && !whole && seen.calls == [start]).then(|| head::read(code, start)).flatten() {
        return (Script::default(), scan);
    }
    let body = code[start..].find('{').map(|length| start + length).filter(|_| seen.first_define == Some(start));
    // This parses only if the brace opens the last argument.
    let head = |body: usize| {
        let parentheses = ")".repeat(unclosed_parentheses(&code[..body]).max(1));
        Some(scan(&format!("{}{{}}{parentheses}", &code[..body]), setting)).filter(|(it, _)| it.problems.is_empty())
    };

    let abridged = || {
        let cuts = (is_plain && code.len() >= ABRIDGE_FROM_BYTES).then(|| cuts::find(code, &seen.calls, whole))?;
        let script = script::parse_without(source, Snippet::whole(code, Language::JavaScript), &cuts);
        let (script, scan) = scan_parsed(script, setting);
        let is_in_doubt =
            scan.renames_require || scan.has_variables || scan.has_other_loader || !scan.contexts.is_empty();
        (script.problems.is_empty() && (cuts.is_empty() || !is_in_doubt)).then_some((script, scan))
    };

    let is_short = is_plain && !whole && seen.calls.last() < body.as_ref();
    let is_complete =
        |(_, scan): &(Script, Scan)| !scan.renames_require && scan.needs.iter().all(|need| !need.is_computed);
    body.filter(|_| is_short).and_then(head).filter(is_complete).or_else(abridged).unwrap_or_else(|| {
        let (script, scan) = scan(code, setting);
        // A syntax error in the factory leaves the vector as good as ever.
        let saved = body.filter(|_| scan.defines.is_empty() && !script.problems.is_empty()).and_then(head);
        (script, saved.map_or(scan, |(_, saved)| saved))
    })
}

/// Parses and scans the code at `start` in a page.
pub(super) fn read_inline(source: &Source, code: &str, start: usize) -> (Script, Scan) {
    let script = script::parse(source, Snippet { start, ..Snippet::whole(code, Language::JavaScript) });
    scan_parsed(script, Setting { source, platform: None, trusts_define: false })
}

fn scan(code: &str, setting: Setting) -> (Script, Scan) {
    scan_parsed(script::parse(setting.source, Snippet::whole(code, Language::JavaScript)), setting)
}

fn scan_parsed(script: Script, setting: Setting) -> (Script, Scan) {
    let mut scanner = Scanner::new(setting);
    script.items.visit_with(&mut scanner);
    let mut scan = link::link(scanner.scan, scanner.calls, &script.items, setting);
    scan.needs.sort_by_key(|need| need.offset);
    scan.needs.dedup_by(|a, b| (a.offset, &a.id) == (b.offset, &b.id));
    scan.cached.sort_by_key(|(_, range)| range.start);
    (script, scan)
}

/// What is known of the code being visited.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Where the innermost function begins that does not run where it stands.
    deferred_by: Option<usize>,
    is_guarded: bool,
    in_factory: bool,
    in_load_init: bool,
}

impl Place {
    fn when(self) -> When {
        if self.deferred_by.is_some() { When::Lazy } else { When::Load }
    }
}

struct Scanner<'a> {
    setting: Setting<'a>,
    place: Place,
    /// The other names that factories give to `require`.
    aliases: rustc_hash::FxHashSet<swc_atoms::Atom>,
    calls: Vec<calls::Call>,
    scan: Scan,
}

impl<'a> Scanner<'a> {
    fn new(setting: Setting<'a>) -> Self {
        Self { setting, place: Place::default(), aliases: Default::default(), calls: Vec::new(), scan: Scan::default() }
    }

    fn within(&mut self, place: Place, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.place, place);
        visit(self);
        self.place = outer;
    }

    fn later(&mut self, range: Range<usize>, node: &impl VisitWith<Self>) {
        let place = Place { deferred_by: Some(range.start), is_guarded: false, ..self.place };
        self.within(place, |this| node.visit_children_with(this));
    }

    /// Visits an expression that, if it is a function, runs where it stands.
    fn now(&mut self, expr: &Expr) {
        match literal::unwrapped(expr) {
            Expr::Fn(expr) => expr.function.as_ref().visit_children_with(self),
            Expr::Arrow(arrow) => arrow.visit_children_with(self),
            _ => expr.visit_with(self),
        }
    }
}

/// The function that a call invokes, and its arguments: `f` in `f(…)` and in `f.call(owner, …)`.
fn invoked<'a>(callee: &'a Expr, args: &'a [ExprOrSpread]) -> (&'a Expr, &'a [ExprOrSpread]) {
    match literal::member(callee) {
        Some((function, "call")) => (function, args.get(1..).unwrap_or_default()),
        Some((function, "apply")) => (function, &[]),
        _ => (literal::unwrapped(callee), args),
    }
}

impl Visit for Scanner<'_> {
    fn visit_call_expr(&mut self, call: &CallExpr) {
        let Callee::Expr(callee) = &call.callee else {
            self.scan.has_other_loader |= call.callee.is_import();
            return call.args.visit_with(self);
        };
        if !self.amd_call(callee, &call.args) && !self.legacy_call(call, callee) {
            match invoked(callee, &call.args).0 {
                function @ (Expr::Fn(_) | Expr::Arrow(_)) => self.now(function),
                _ => callee.visit_with(self),
            }
            call.args.visit_with(self);
        }
    }

    fn visit_object_lit(&mut self, object: &ObjectLit) {
        self.template_property(object);
        object.visit_children_with(self);
    }

    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        self.template_assignment(assignment);
        self.preset_assignment(assignment);
        assignment.left.visit_with(self);
        self.bound(assignment.left.as_ident().map(|name| &name.id), &assignment.right);
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        declarator.name.visit_with(self);
        if let Some(value) = &declarator.init {
            declarator.name.as_ident().into_iter().for_each(|name| self.preset(&name.sym, value));
            self.bound(declarator.name.as_ident().map(|name| &name.id), value);
        }
    }

    fn visit_try_stmt(&mut self, statement: &TryStmt) {
        let is_guarded = self.place.is_guarded || statement.handler.is_some();
        self.within(Place { is_guarded, ..self.place }, |this| statement.block.visit_with(this));
        statement.handler.visit_with(self);
        statement.finalizer.visit_with(self);
    }

    fn visit_function(&mut self, function: &Function) {
        self.later(range_of(function), function);
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        self.later(range_of(arrow), arrow);
    }

    fn visit_class(&mut self, class: &Class) {
        class.super_class.visit_with(self);
        self.later(range_of(class), &class.body);
    }
}

/// A bundle often puts its object in parentheses of its own: `define(({`.
fn unclosed_parentheses(head: &str) -> usize {
    let mut skimmer = Skimmer::new(head, false);
    skimmer.by_ref().count();
    skimmer.depth()
}
