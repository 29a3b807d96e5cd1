//! Tells which imports and re-exports TypeScript erases for what their names are in the files that they come from.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_ecma_ast::*;

use crate::model::{Module, Modules, Position, When};
use crate::resolve::CompilerOptions;
use crate::script::{bindings_of, start_of};
use crate::source::Source;

/// A use of an imported name that leaves nothing at run time if the name is a type or a `const enum`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// Only to read members of it, as one does of an enum.
    Members,
    /// It is named in decorator metadata.
    Described,
    /// It is exported again.
    PassedOn,
}

/// What is left of a declaration at run time. Of those that share a name, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meaning {
    Type,
    /// A `const enum`, whose values are written where they are used.
    Inlined,
    Value,
}

/// What an exported name is.
#[derive(Clone)]
enum Origin {
    Known(Meaning),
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
    /// The top-level declarations.
    declared: FxHashMap<Atom, Meaning>,
    passed_on: FxHashSet<Atom>,
    /// Edges that are erased if these exports of their target are all gone at run time.
    conditional: Vec<(Position, Vec<(Atom, Use)>)>,
    /// Whether this file's compiler writes out the values of another file's `const enum`.
    inlines_enums: bool,
    /// Whether it takes such an enum for something that can be exported again.
    keeps_enums: bool,
}

impl Exports {
    pub fn of(items: &[ModuleItem], source: &Source, compiler: &CompilerOptions) -> Self {
        let (inlines_enums, keeps_enums) = (!compiler.isolates_modules(), compiler.keeps_const_enums());
        let mut exports = Self { inlines_enums, keeps_enums, ..Self::default() };
        for item in items {
            match item {
                ModuleItem::Stmt(Stmt::Decl(declaration)) => drop(exports.declare(declaration)),
                ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(export)) => {
                    let names = exports.declare(&export.decl);
                    exports.named.extend(names.into_iter().map(|name| (name.clone(), Origin::Local(name))));
                }
                ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(export)) => {
                    let meaning = if export.decl.is_ts_interface_decl() { Meaning::Type } else { Meaning::Value };
                    exports.named.insert("default".into(), Origin::Known(meaning));
                }
                ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultExpr(export)) => {
                    if let Expr::Ident(name) = &*export.expr {
                        exports.passed_on.insert(name.sym.clone());
                        exports.named.insert("default".into(), Origin::Local(name.sym.clone()));
                    }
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
        let mut names = Vec::new();
        let mut note = |name: &Ident| names.push(name.sym.clone());
        match declaration {
            Decl::TsInterface(interface) => note(&interface.id),
            Decl::TsTypeAlias(alias) => note(&alias.id),
            Decl::Class(class) => note(&class.ident),
            Decl::Fn(function) => note(&function.ident),
            Decl::TsEnum(enumeration) => note(&enumeration.id),
            Decl::TsModule(namespace) => namespace.id.as_ident().into_iter().for_each(note),
            Decl::Var(list) => list.decls.iter().for_each(|one| bindings_of(&one.name, &mut note)),
            Decl::Using(_) => {}
        }
        let meaning = meaning(declaration);
        for name in &names {
            let merged = self.declared.entry(name.clone()).or_insert(meaning);
            *merged = meaning.max(*merged);
        }
        names
    }

    fn list(&mut self, export: &NamedExport, source: &Source) {
        let from = export.src.as_ref().map(|specifier| source.position(start_of(&**specifier)));
        let mut unmarked = Vec::new();
        for named in export.specifiers.iter().filter_map(ExportSpecifier::as_named) {
            let name = named.orig.atom().into_owned();
            let origin = match from {
                _ if export.type_only || named.is_type_only => Origin::Known(Meaning::Type),
                Some(from) => Origin::Import(from, unmarked.push_mut((name, Use::PassedOn)).0.clone()),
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

    /// Notes an import that is needed only for these names.
    pub fn kept_only_for(&mut self, specifier: Position, names: Vec<(Atom, Use)>) {
        self.conditional.push((specifier, names));
    }

    /// Looks up the local names that are exported, among the declarations and these imports.
    pub fn trace_origins(&mut self, imports: &FxHashMap<Atom, (Position, Option<Atom>)>) {
        for origin in self.named.values_mut() {
            let Origin::Local(name) = origin else { continue };
            *origin = match (self.declared.get(name), imports.get(name)) {
                (None, Some((from, Some(imported)))) => Origin::Import(*from, imported.clone()),
                (Some(&meaning), None) => Origin::Known(meaning),
                _ => Origin::Known(Meaning::Value),
            };
        }
    }
}

/// Relabels the edges that only pass types on, or whose values are inlined.
pub(super) fn erase_type_reexports(modules: &mut Modules) {
    let mut erased = Vec::new();
    let inlines = |exports: &Exports| exports.declared.values().any(|&meaning| meaning == Meaning::Inlined);
    let any_inlined = modules.iter().filter_map(|module| module.facts::<Exports>()).any(inlines);
    for module in modules.iter() {
        let Some(exports) = module.facts::<Exports>() else { continue };
        for (specifier, names) in &exports.conditional {
            let target = target_at(module, *specifier, modules);
            let meaning = |name| target.and_then(|target| meaning_of(target, name, modules));
            let is_gone = names.iter().all(|(name, how)| match how {
                Use::Members => any_inlined && exports.inlines_enums && meaning(name) == Some(Meaning::Inlined),
                Use::PassedOn if exports.keeps_enums => meaning(name) == Some(Meaning::Type),
                Use::Described | Use::PassedOn => meaning(name).is_some_and(|meaning| meaning != Meaning::Value),
            });
            if is_gone {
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

/// What an export is known to be, through any number of re-exports.
fn meaning_of<'a>(module: &'a Module, name: &'a Atom, modules: &'a Modules) -> Option<Meaning> {
    let mut seen = FxHashSet::default();
    let mut candidates = vec![(module, name)];
    while let Some((module, name)) = candidates.pop() {
        let Some(exports) = module.facts::<Exports>().filter(|_| seen.insert((&module.path, name))) else { continue };
        match exports.named.get(name) {
            Some(Origin::Known(meaning)) => return Some(*meaning),
            Some(Origin::Local(_)) => return None,
            Some(Origin::Import(from, name)) => {
                candidates.extend(target_at(module, *from, modules).map(|next| (next, name)))
            }
            None => candidates
                .extend(exports.stars.iter().filter_map(|&from| Some((target_at(module, from, modules)?, name)))),
        }
    }
    None
}

fn meaning(declaration: &Decl) -> Meaning {
    let of_item = |item: &ModuleItem| match item {
        ModuleItem::Stmt(Stmt::Decl(decl))
        | ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl, .. })) => meaning(decl),
        _ => Meaning::Value,
    };
    match declaration {
        Decl::TsInterface(_) | Decl::TsTypeAlias(_) => Meaning::Type,
        Decl::TsEnum(enumeration) if enumeration.is_const => Meaning::Inlined,
        Decl::TsModule(namespace) if let Some(TsNamespaceBody::TsModuleBlock(block)) = &namespace.body => {
            block.body.iter().map(of_item).max().unwrap_or(Meaning::Type)
        }
        _ => Meaning::Value,
    }
}
