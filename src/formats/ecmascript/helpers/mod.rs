//! Tells whether TypeScript needs helpers for a file, which with `importHelpers` come from a package.

mod marks;

use memchr::memmem;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

use super::opening::Forms;
use super::{Found, Lookup, Reading};
use crate::model::When;
use crate::resolve::{CompilerOptions, Importer, Mode};
use crate::script::skim::Skimmer;
use crate::script::{Language, Script};

const PACKAGE: &str = "tslib";
/// How much of the text after a mark is judged.
const NEAR_BYTES: usize = 200;
/// The edition that stands for `esnext`.
const NEXT: u16 = u16::MAX;

/// From the text before and after a mark: whether it proves the need, or only may; nothing if it cannot.
type Judge = dyn Fn(&[u8], &[u8]) -> Option<bool>;

/// The import of the helpers, if the compiler would add it.
pub(super) fn import(reading: &mut Reading, importer: &Importer) -> Option<Found> {
    let compiler = importer.compiler();
    if compiler.import_helpers != Some(true) {
        return None;
    }
    let output = Output::of(compiler, importer.compiles_to_require());
    let Forms { any: is_module, exports_all, takes_whole_module } = reading.forms;
    let is_needed = output.is_common_js && exports_all
        || output.has_interop && takes_whole_module
        || output.needs_helpers(reading.parsed())
        || match output.lowers(reading.after_opening(), reading.snippet.language) {
            _ if reading.source.thorough => false,
            Some(lowers) if is_module || !lowers => lowers,
            _ => output.needs_helpers(reading.whole()),
        };
    is_needed.then(|| Found::implied(PACKAGE, When::Load, Lookup::Module(Mode::Import)))
}

/// What the compiler makes.
#[derive(Clone, Copy)]
struct Output {
    /// By its year.
    edition: u16,
    is_common_js: bool,
    has_interop: bool,
    lowers_decorators: bool,
    lowers_iteration: bool,
}

impl Output {
    fn of(compiler: &CompilerOptions, is_common_js: bool) -> Self {
        let lower_case = |option: &Option<String>| option.as_deref().unwrap_or_default().to_ascii_lowercase();
        let (module, target) = (lower_case(&compiler.module), lower_case(&compiler.target));
        let edition = match (target.trim_start_matches("es"), &*module) {
            ("next", _) | ("", "nodenext") => NEXT,
            ("", _) if module.starts_with("node") => 2022,
            ("" | "3" | "5", _) => 2009,
            ("6", _) => 2015,
            (year, _) => year.parse().unwrap_or(NEXT),
        };
        Self {
            edition,
            is_common_js,
            has_interop: is_common_js && compiler.es_module_interop.unwrap_or(module.starts_with("node")),
            lowers_decorators: edition < NEXT || compiler.experimental_decorators == Some(true),
            lowers_iteration: edition < 2015 && compiler.downlevel_iteration == Some(true),
        }
    }

    /// Whether the text has syntax that this output lacks; or nothing, if only a parser can tell.
    fn lowers(self, text: &str, language: Language) -> Option<bool> {
        if self.edition < 2015 {
            return None;
        }
        let (bytes, mut signs) = (text.as_bytes(), Vec::new());
        let mut look_for = |applies: bool, mark: &str, judge: &Judge| {
            let places = applies.then(|| memmem::find_iter(bytes, mark)).into_iter().flatten();
            let after = |at: usize| &bytes[at + mark.len()..bytes.len().min(at + NEAR_BYTES)];
            signs.extend(places.filter_map(|at| Some((at, judge(&bytes[..at], after(at))?))));
        };
        look_for(self.lowers_decorators, "@", &|before, _| marks::may_decorate(before).then_some(true));
        look_for(self.edition < NEXT, "using", &|_, after| marks::may_bind(after).then_some(false));
        look_for(self.edition < 2022, "#", &|before, after| marks::private_name(before, after));
        look_for(self.edition < 2022, "accessor", &|_, after| after.starts_with(b" ").then_some(false));
        look_for(self.edition < 2018, "...", &|_, after| marks::may_end_pattern(after).then_some(false));
        look_for(self.edition < 2018, "await", &|before, _| before.trim_ascii_end().ends_with(b"for").then_some(false));
        look_for(self.edition < 2017, "async", &|before, after| Some(marks::begins_function(before, after)));
        look_for(self.edition == 2017, "async", &|_, after| marks::may_begin_generator(after).then_some(false));
        signs.sort_unstable();
        let mut skimmer = Skimmer::of(text, language);
        let mut is_in_doubt = false;
        for (at, is_proof) in signs {
            match skimmer.is_code(at)? {
                true if is_proof => return Some(true),
                is_code => is_in_doubt |= is_code,
            }
        }
        (!is_in_doubt).then_some(false)
    }

    /// A script has its helpers written into it.
    fn needs_helpers(self, script: &Script) -> bool {
        let mut finder = Finder { output: self, is_needed: false };
        script.items.visit_with(&mut finder);
        finder.is_needed && script.is_module()
    }
}

struct Finder {
    output: Output,
    is_needed: bool,
}

/// For each kind of node: when it takes a helper.
macro_rules! needs {
    ($($method:ident($node:ident: $type:ty, $output:ident) => $test:expr;)*) => {
        $(fn $method(&mut self, $node: &$type) {
            let $output = self.output;
            self.is_needed |= $test;
            if !self.is_needed {
                $node.visit_children_with(self);
            }
        })*
    };
}

fn function_edition(is_async: bool, is_generator: bool) -> u16 {
    match (is_async, is_generator) {
        (true, true) => 2018,
        (true, false) => 2017,
        (false, true) => 2015,
        (false, false) => 0,
    }
}

/// A lone spread becomes `apply`, with no helper.
fn joins_arguments(args: &[ExprOrSpread], output: Output) -> bool {
    output.edition < 2015 && args.iter().any(|it| it.spread.is_some()) && (args.len() > 1 || output.lowers_iteration)
}

fn is_default(name: &ModuleExportName) -> bool {
    *name.atom() == "default"
}

fn takes_whole_module(specifier: &ImportSpecifier) -> bool {
    specifier.as_named().is_none_or(|named| !named.is_type_only && named.imported.as_ref().is_some_and(is_default))
}

fn passes_whole_module(specifier: &ExportSpecifier) -> bool {
    specifier.as_named().is_none_or(|named| !named.is_type_only && is_default(&named.orig))
}

impl Visit for Finder {
    noop_visit_type!();

    needs! {
        visit_decorator(node: Decorator, out) => out.lowers_decorators;
        visit_using_decl(node: UsingDecl, out) => out.edition < NEXT;
        visit_member_prop(node: MemberProp, out) => out.edition < 2022 && node.is_private_name();
        visit_bin_expr(node: BinExpr, out) => out.edition < 2022 && node.left.is_private_name();
        visit_auto_accessor(node: AutoAccessor, out) => out.edition < 2022;
        visit_object_pat_prop(node: ObjectPatProp, out) => out.edition < 2018 && node.is_rest();
        visit_for_of_stmt(node: ForOfStmt, out) => out.lowers_iteration || out.edition < 2018 && node.is_await;
        visit_function(node: Function, out) =>
            node.body.is_some() && out.edition < function_edition(node.is_async, node.is_generator);
        visit_arrow_expr(node: ArrowExpr, out) => out.edition < function_edition(node.is_async, false);
        visit_class(node: Class, out) => out.edition < 2015 && node.super_class.is_some();
        visit_tagged_tpl(node: TaggedTpl, out) => out.edition < 2015;
        visit_spread_element(node: SpreadElement, out) => out.edition < 2015;
        visit_array_pat(node: ArrayPat, out) => out.lowers_iteration;
        visit_array_lit(node: ArrayLit, out) =>
            out.edition < 2015 && node.elems.iter().flatten().any(|item| item.spread.is_some());
        visit_new_expr(node: NewExpr, out) =>
            out.edition < 2015 && node.args.iter().flatten().any(|argument| argument.spread.is_some());
        visit_call_expr(node: CallExpr, out) => joins_arguments(&node.args, out);
        visit_export_all(node: ExportAll, out) => out.is_common_js && !node.type_only;
        visit_import_decl(node: ImportDecl, out) =>
            out.has_interop && !node.type_only && node.specifiers.iter().any(takes_whole_module);
        visit_named_export(node: NamedExport, out) =>
            out.has_interop && !node.type_only && node.src.is_some() && node.specifiers.iter().any(passes_whole_module);
    }

    fn visit_class_decl(&mut self, class: &ClassDecl) {
        if !class.declare {
            class.visit_children_with(self);
        }
    }

    fn visit_ts_module_decl(&mut self, namespace: &TsModuleDecl) {
        if !namespace.declare {
            namespace.visit_children_with(self);
        }
    }
}
