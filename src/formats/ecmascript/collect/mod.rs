//! Finds the references in a syntax tree, and when each is needed.

mod arguments;
mod built;
mod calls;
mod constants;
mod invocations;
mod magic;
mod tools;

use std::cell::OnceCell;

use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use self::constants::Constants;
use super::loaders::{Loaders, Loading};
use super::{Found, HOISTED, Lookup};
use crate::model::{Reference, Spelling, When};
use crate::resolve::Mode;
use crate::script::{Script, literal, range_of, start_of};
use crate::source::Source;

/// The references in `script`, and whether code that it leaves out could change them.
pub(super) fn references(source: &Source, script: &Script, loading: Loading) -> (Vec<Found>, bool) {
    let loaders = Loaders::of(&script.items, source.text().unwrap_or_default(), loading);
    let place = Place { when: When::Load, guarded: false, in_function: false, is_given_require: false };
    let (constants, is_module) = (Constants::of(&script.items), script.is_module());
    let mut collector = Collector {
        source,
        loaders,
        constants,
        place,
        is_module,
        may_augment: false,
        names_node_module: OnceCell::new(),
        found: Vec::new(),
    };
    script.items.visit_with(&mut collector);
    let parsed = script.items.last().map_or(0, |last| range_of(last).end);
    let may_export = || source.text().unwrap_or_default().get(parsed..).is_none_or(|rest| rest.contains("export"));
    (collector.found, collector.may_augment && may_export() || collector.constants.is_in_doubt())
}

/// What is known of the code being visited.
#[derive(Clone, Copy)]
struct Place {
    /// When it runs.
    when: When,
    /// Whether a `catch` would handle its failure.
    guarded: bool,
    in_function: bool,
    /// Whether it is in a callback whose `require` parameter is the loader.
    is_given_require: bool,
}

struct Collector<'a> {
    source: &'a Source,
    loaders: Option<Loaders<'a>>,
    constants: Constants<'a>,
    place: Place,
    is_module: bool,
    /// Whether a `declare module` block was passed over because nothing so far makes the script a module.
    may_augment: bool,
    names_node_module: OnceCell<bool>,
    found: Vec<Found>,
}

impl Collector<'_> {
    fn declared(&mut self, specifier: &Str, kind: &'static str, for_types: bool, lookup: Lookup) -> &mut Reference {
        let when = if for_types || self.place.when == When::Type { When::Type } else { When::Load };
        let reference = Reference::new(literal::text(specifier), kind, when, self.source.position(start_of(specifier)));
        &mut self.found.push_mut(Found { reference: Reference { rank: HOISTED, ..reference }, lookup }).reference
    }

    /// An `import` or `export` declaration. `marked` says of each name in it whether it is marked `type`.
    fn declaration(
        &mut self,
        kind: &'static str,
        specifier: &Str,
        (for_types, marked): (bool, &[bool]),
        attributes: Option<&ObjectLit>,
    ) -> &mut Reference {
        let lookup = match marked {
            _ if for_types && let Some(loader) = attributes.and_then(resolution_mode) => Lookup::Types(loader),
            [] if kind == "import" => Lookup::Module(Mode::Import),
            _ if !for_types && !marked.is_empty() && !marked.contains(&false) => Lookup::MarkedNames,
            _ => Lookup::Names(Mode::Import),
        };
        let is_marked = for_types || matches!(lookup, Lookup::MarkedNames);
        let reference = self.declared(specifier, kind, for_types, lookup);
        if is_marked {
            reference.spelling = Spelling::TypeOnly;
        }
        let loaded_as = attributes.and_then(|attributes| literal::string(literal::property(attributes, "type")?));
        reference.opaque = matches!(loaded_as.as_deref(), Some("text" | "bytes" | "json"));
        reference
    }

    fn within(&mut self, place: Place, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.place, place);
        visit(self);
        self.place = outer;
    }

    /// Visits code that runs only when something calls it.
    fn later(&mut self, node: &impl VisitWith<Self>) {
        let place = Place { when: self.place.when.max(When::Lazy), guarded: false, in_function: true, ..self.place };
        self.within(place, |this| node.visit_children_with(this));
    }

    /// A static field gets its value with the class; any other, with each instance.
    fn field(
        &mut self,
        is_static: bool,
        decorators: &[Decorator],
        typed: &Option<Box<TsTypeAnn>>,
        value: &Option<Box<Expr>>,
    ) {
        decorators.visit_with(self);
        typed.visit_with(self);
        if is_static { value.visit_with(self) } else { self.later(value) }
    }

    /// Visits `value`, and if it is a plain call of the loader, notes that `name` is bound to the module.
    fn bound(&mut self, name: Option<&Ident>, value: &Expr) {
        let already = self.found.len();
        value.visit_with(self);
        let Some((name, call)) = name.zip(literal::unwrapped(value).as_call()) else { return };
        if call.callee.as_expr().is_some_and(|callee| self.loader(callee).is_some()) {
            for found in self.found[already..].iter_mut().filter(|found| found.reference.kind == "require") {
                found.reference.bindings.push(name.sym.as_str().into());
            }
        }
    }
}

fn resolution_mode(attributes: &ObjectLit) -> Option<Mode> {
    let loader = literal::string(literal::property(attributes, "resolution-mode")?)?;
    Some(if loader == "require" { Mode::Require } else { Mode::Import })
}

impl Visit for Collector<'_> {
    fn visit_import_decl(&mut self, import: &ImportDecl) {
        let marked: Vec<_> = import.specifiers.iter().map(ImportSpecifier::is_type_only).collect();
        let reference = self.declaration("import", &import.src, (import.type_only, &marked), import.with.as_deref());
        let whole = import.specifiers.iter().filter(|specifier| !specifier.is_named());
        reference.bindings.extend(whole.map(|specifier| specifier.local().sym.as_str().into()));
        reference.opaque |= import.phase == ImportPhase::Source;
        if import.phase == ImportPhase::Defer {
            reference.when = reference.when.max(When::Lazy);
        }
    }

    fn visit_named_export(&mut self, export: &NamedExport) {
        if let Some(specifier) = &export.src {
            let is_marked = |name: &ExportSpecifier| name.as_named().is_some_and(|named| named.is_type_only);
            let marked: Vec<_> = export.specifiers.iter().map(is_marked).collect();
            self.declaration("export", specifier, (export.type_only, &marked), export.with.as_deref());
        }
    }

    fn visit_export_all(&mut self, export: &ExportAll) {
        self.declaration("export", &export.src, (export.type_only, &[]), export.with.as_deref());
    }

    fn visit_ts_import_equals_decl(&mut self, import: &TsImportEqualsDecl) {
        if let TsModuleRef::TsExternalModuleRef(external) = &import.module_ref {
            let reference = self.declared(&external.expr, "require", import.is_type_only, Lookup::Names(Mode::Require));
            reference.bindings.push(import.id.sym.as_str().into());
            reference.spelling = Spelling::ImportEquals;
        }
    }

    fn visit_ts_import_type(&mut self, import: &TsImportType) {
        let loader = import.attributes.as_ref().and_then(|options| resolution_mode(&options.with));
        let lookup = loader.map_or(Lookup::Module(Mode::Import), Lookup::Types);
        self.declared(&import.arg, "import", true, lookup).spelling = Spelling::TypeQuery;
        import.visit_children_with(self);
    }

    fn visit_ts_module_decl(&mut self, module: &TsModuleDecl) {
        // In a script, such a block declares a module of its own.
        match module.id.as_str().filter(|name| module.declare && !literal::text(name).contains('*')) {
            Some(name) if self.is_module => drop(self.declared(name, "augmentation", true, Lookup::Augmented)),
            name => self.may_augment |= name.is_some(),
        }
        let when = if module.declare { When::Type } else { self.place.when };
        self.within(Place { when, ..self.place }, |this| module.visit_children_with(this));
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        match &call.callee {
            Callee::Expr(callee) => self.call(callee, &call.args),
            Callee::Import(_) => self.dynamic_import(call),
            Callee::Super(_) => call.args.visit_with(self),
        }
        call.type_args.visit_with(self);
    }

    fn visit_opt_call(&mut self, call: &OptCall) {
        self.call(&call.callee, &call.args);
        call.type_args.visit_with(self);
    }

    fn visit_new_expr(&mut self, new: &NewExpr) {
        self.construction(new);
        new.type_args.visit_with(self);
    }

    fn visit_decorator(&mut self, decorator: &Decorator) {
        self.resources(&decorator.expr);
        decorator.visit_children_with(self);
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        declarator.name.visit_with(self);
        if let Some(value) = &declarator.init {
            self.bound(declarator.name.as_ident().map(|name| &name.id), value);
        }
    }

    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        assignment.left.visit_with(self);
        self.bound(assignment.left.as_ident().map(|name| &name.id), &assignment.right);
    }

    fn visit_try_stmt(&mut self, statement: &TryStmt) {
        let guarded = self.place.guarded;
        self.place.guarded |= statement.handler.is_some();
        statement.block.visit_with(self);
        self.place.guarded = guarded;
        statement.handler.visit_with(self);
        statement.finalizer.visit_with(self);
    }

    fn visit_await_expr(&mut self, wait: &AwaitExpr) {
        wait.visit_children_with(self);
        // A function that waits lets the file finish loading first; a module that waits does not.
        if self.place.in_function {
            self.place.when = self.place.when.max(When::Lazy);
        }
    }

    fn visit_function(&mut self, function: &Function) {
        self.later(function);
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        self.later(arrow);
    }

    fn visit_constructor(&mut self, constructor: &Constructor) {
        self.later(constructor);
    }

    fn visit_class_prop(&mut self, prop: &ClassProp) {
        prop.key.visit_with(self);
        self.field(prop.is_static, &prop.decorators, &prop.type_ann, &prop.value);
    }

    fn visit_private_prop(&mut self, prop: &PrivateProp) {
        self.field(prop.is_static, &prop.decorators, &prop.type_ann, &prop.value);
    }

    fn visit_auto_accessor(&mut self, prop: &AutoAccessor) {
        prop.key.visit_with(self);
        self.field(prop.is_static, &prop.decorators, &prop.type_ann, &prop.value);
    }
}
