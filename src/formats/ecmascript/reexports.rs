//! Tells which re-exports TypeScript erases: those that pass on nothing but types. That takes the files they come from.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_ecma_ast::*;

use crate::module::{Module, When};
use crate::script::start_of;
use crate::source::{Position, Source};
use crate::walk::Modules;

/// What an exported name is.
#[derive(Clone)]
enum Origin {
    Type,
    Value,
    /// A name in this file, yet to be looked up.
    Local(Atom),
    /// An export of the module whose specifier is at this position.
    Import(Position, Atom),
}

/// The exports of a TypeScript file.
#[derive(Default)]
pub(super) struct Exports {
    named: FxHashMap<Atom, Origin>,
    /// The specifiers of `export * from`.
    stars: Vec<Position>,
    /// The top-level declarations, and whether each is only a type.
    declared: FxHashMap<Atom, bool>,
    passed_on: FxHashSet<Atom>,
    /// Edges that are erased if these exports of their target are all types.
    conditional: Vec<(Position, Vec<Atom>)>,
}

impl Exports {
    pub fn of(items: &[ModuleItem], source: &Source) -> Self {
        let mut exports = Self::default();
        for item in items {
            match item {
                ModuleItem::Stmt(Stmt::Decl(declaration)) => drop(exports.declare(declaration)),
                ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export)) => {
                    let names = exports.declare(&export.decl);
                    exports.named.extend(names.into_iter().map(|name| (name.clone(), Origin::Local(name))));
                }
                ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(export)) => {
                    let origin = if export.decl.is_ts_interface_decl() { Origin::Type } else { Origin::Value };
                    exports.named.insert("default".into(), origin);
                }
                ModuleItem::ModuleDecl(ModuleDecl::ExportAll(export)) => {
                    exports.stars.push(source.position(start_of(&*export.src)))
                }
                ModuleItem::ModuleDecl(ModuleDecl::ExportNamed(export)) => exports.list(export, source),
                _ => {}
            }
        }
        exports
    }

    fn declare(&mut self, declaration: &Decl) -> Vec<Atom> {
        let (names, is_type) = match declaration {
            Decl::TsInterface(interface) => (vec![&interface.id], true),
            Decl::TsTypeAlias(alias) => (vec![&alias.id], true),
            Decl::Class(class) => (vec![&class.ident], false),
            Decl::Fn(function) => (vec![&function.ident], false),
            Decl::TsEnum(enumeration) => (vec![&enumeration.id], false),
            Decl::TsModule(namespace) => (namespace.id.as_ident().into_iter().collect(), false),
            Decl::Var(list) => (list.decls.iter().filter_map(|one| Some(&one.name.as_ident()?.id)).collect(), false),
            Decl::Using(_) => (Vec::new(), false),
        };
        for name in &names {
            *self.declared.entry(name.sym.clone()).or_insert(true) &= is_type;
        }
        names.into_iter().map(|name| name.sym.clone()).collect()
    }

    fn list(&mut self, export: &NamedExport, source: &Source) {
        let from = export.src.as_ref().map(|specifier| source.position(start_of(&**specifier)));
        let mut unmarked = Vec::new();
        for named in export.specifiers.iter().filter_map(ExportSpecifier::as_named) {
            let name = named.orig.atom().into_owned();
            let origin = match from {
                _ if export.type_only || named.is_type_only => Origin::Type,
                Some(from) => Origin::Import(from, unmarked.push_mut(name).clone()),
                None => {
                    self.passed_on.insert(name.clone());
                    Origin::Local(name)
                }
            };
            self.named.insert(named.exported.as_ref().unwrap_or(&named.orig).atom().into_owned(), origin);
        }
        if let Some(from) = from.filter(|_| export.specifiers.iter().all(ExportSpecifier::is_named)) {
            self.conditional.push((from, unmarked));
        }
    }

    /// Whether `export { … }` lists this local name.
    pub fn passes_on(&self, local: &Atom) -> bool {
        self.passed_on.contains(local)
    }

    /// Notes an import that is needed only to export these names again.
    pub fn kept_only_for(&mut self, specifier: Position, names: Vec<Atom>) {
        self.conditional.push((specifier, names));
    }

    /// Looks up the local names that are exported, among the declarations and these imports.
    pub fn trace_origins(&mut self, imports: &FxHashMap<Atom, (Position, Option<Atom>)>) {
        for origin in self.named.values_mut() {
            let Origin::Local(name) = origin else { continue };
            *origin = match (self.declared.get(name), imports.get(name)) {
                (None, Some((from, Some(imported)))) => Origin::Import(*from, imported.clone()),
                (Some(true), None) => Origin::Type,
                _ => Origin::Value,
            };
        }
    }
}

/// Relabels the edges that only pass types on.
pub(super) fn erase_type_reexports(modules: &mut Modules) {
    let mut erased = Vec::new();
    for module in modules.iter() {
        for (specifier, names) in module.facts::<Exports>().map_or(&[][..], |exports| &exports.conditional) {
            let target = target_at(module, *specifier, modules);
            if names.iter().all(|name| target.is_some_and(|target| is_type(target, name, modules))) {
                erased.push((module.path.clone(), *specifier));
            }
        }
    }
    for (path, specifier) in erased {
        let edges = modules.edit(&path).into_iter().flat_map(|module| &mut module.edges);
        edges
            .filter(|edge| edge.reference.position == Some(specifier))
            .for_each(|edge| edge.reference.when = When::Type);
    }
}

fn target_at<'a>(module: &Module, specifier: Position, modules: &'a Modules) -> Option<&'a Module> {
    let index = module.edges.binary_search_by_key(&Some(specifier), |edge| edge.reference.position).ok()?;
    modules.get(module.edges[index].path()?).map(|module| &**module)
}

/// Whether an export is known to be only a type, through any number of re-exports.
fn is_type<'a>(module: &'a Module, name: &'a Atom, modules: &'a Modules) -> bool {
    let mut seen = FxHashSet::default();
    let mut candidates = vec![(module, name)];
    while let Some((module, name)) = candidates.pop() {
        let Some(exports) = module.facts::<Exports>().filter(|_| seen.insert((&module.path, name))) else { continue };
        match exports.named.get(name) {
            Some(Origin::Type) => return true,
            Some(Origin::Value | Origin::Local(_)) => return false,
            Some(Origin::Import(from, name)) => {
                candidates.extend(target_at(module, *from, modules).map(|next| (next, name)))
            }
            None => candidates
                .extend(exports.stars.iter().filter_map(|&from| Some((target_at(module, from, modules)?, name)))),
        }
    }
    false
}
