//! What a file's declarations import and export.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use swc_atoms::{Atom, atom};
use swc_common::Spanned;
use swc_ecma_ast::*;

use crate::model::Position;
use crate::script::{bindings_of, literal, start_of};
use crate::source::Source;

/// A specifier, by which the summary finds its edge.
pub struct Link {
    pub specifier: CompactString,
    pub position: Position,
}

impl Link {
    pub fn new(specifier: &Str, source: &Source) -> Self {
        Self { specifier: literal::text(specifier), position: source.position(start_of(specifier)) }
    }
}

/// An export of another module; or with no name, all of that module.
#[derive(Clone)]
pub struct Imported {
    /// An index into the links.
    pub link: usize,
    pub name: Option<Atom>,
}

pub struct Import {
    pub local: Atom,
    pub from: Imported,
    /// Whether it is marked `type`.
    pub is_type: bool,
    /// Whether an `export { … }` lists it.
    pub is_passed_on: bool,
}

pub enum Origin {
    /// A declaration in this file. That of a nameless default export is called `default`.
    Local(Atom),
    Imported(Imported),
}

pub struct Export {
    pub origin: Origin,
    pub position: Position,
    pub is_type: bool,
    /// Whether a `@public` tag says that it has users elsewhere.
    pub is_public: bool,
}

#[derive(Default)]
pub struct Surface {
    pub links: Vec<Link>,
    pub imports: Vec<Import>,
    pub exports: FxHashMap<Atom, Export>,
    pub declared: FxHashMap<Atom, Declared>,
    /// The links of `export * from`.
    pub stars: Vec<usize>,
    /// The links of `import "x"`.
    pub bare: Vec<usize>,
    /// Whether it is an ES module, and so has no exports but these.
    pub is_closed: bool,
}

/// What a top-level name is. A value and a type of one name count as the value.
#[derive(Clone, Copy)]
pub struct Declared {
    pub position: Position,
    is_type: bool,
    is_public: bool,
}

struct Reader<'a> {
    source: &'a Source,
    surface: Surface,
    /// Whether the statement at hand has a `@public` tag.
    is_public: bool,
}

impl Surface {
    /// Reads the top-level `items`, and the imports among `hoisted`.
    pub fn of(items: &[ModuleItem], hoisted: &[ModuleItem], source: &Source) -> Self {
        let mut reader = Reader { source, surface: Self::default(), is_public: false };
        let imports = hoisted.iter().filter(|item| matches!(item, ModuleItem::ModuleDecl(ModuleDecl::Import(_))));
        items.iter().chain(imports).for_each(|item| reader.item(item));
        let is_assignment =
            |item: &ModuleItem| matches!(item, ModuleItem::ModuleDecl(ModuleDecl::TsExportAssignment(_)));
        reader.surface.is_closed = items.iter().any(ModuleItem::is_module_decl) && !items.iter().any(is_assignment);
        reader.finish()
    }
}

impl Reader<'_> {
    fn item(&mut self, item: &ModuleItem) {
        self.is_public = self.is_tagged(item);
        match item {
            ModuleItem::Stmt(Stmt::Decl(declaration)) => self.declare(declaration, false),
            ModuleItem::Stmt(_) => {}
            ModuleItem::ModuleDecl(declaration) => self.module_declaration(declaration),
        }
    }

    fn module_declaration(&mut self, declaration: &ModuleDecl) {
        let default = || atom!("default");
        match declaration {
            ModuleDecl::Import(import) => self.import(import),
            ModuleDecl::ExportDecl(export) => self.declare(&export.decl, true),
            ModuleDecl::ExportNamed(export) => self.list(export),
            ModuleDecl::ExportAll(export) => {
                let link = self.link(&export.src);
                self.surface.stars.push(link);
            }
            ModuleDecl::ExportDefaultDecl(export) => {
                let name = match &export.decl {
                    DefaultDecl::Class(class) => class.ident.as_ref(),
                    DefaultDecl::Fn(function) => function.ident.as_ref(),
                    DefaultDecl::TsInterfaceDecl(interface) => Some(&interface.id),
                };
                let origin = Origin::Local(name.map_or_else(default, |name| name.sym.clone()));
                self.export(default(), origin, export, export.decl.is_ts_interface_decl());
            }
            ModuleDecl::ExportDefaultExpr(export) => self.export(default(), Origin::Local(default()), export, false),
            ModuleDecl::TsImportEquals(alias) if alias.is_export => {
                self.export(alias.id.sym.clone(), Origin::Local(alias.id.sym.clone()), &alias.id, alias.is_type_only);
            }
            ModuleDecl::TsImportEquals(_) | ModuleDecl::TsExportAssignment(_) | ModuleDecl::TsNamespaceExport(_) => {}
        }
    }

    fn link(&mut self, specifier: &Str) -> usize {
        self.surface.links.push(Link::new(specifier, self.source));
        self.surface.links.len() - 1
    }

    fn import(&mut self, import: &ImportDecl) {
        let link = self.link(&import.src);
        if import.specifiers.is_empty() {
            self.surface.bare.push(link);
        }
        self.surface.imports.extend(import.specifiers.iter().map(|specifier| {
            let local = specifier.local().sym.clone();
            let name = match specifier {
                ImportSpecifier::Named(ImportNamedSpecifier { imported: Some(name), .. }) => {
                    Some(name.atom().into_owned())
                }
                ImportSpecifier::Named(_) => Some(local.clone()),
                ImportSpecifier::Default(_) => Some(atom!("default")),
                ImportSpecifier::Namespace(_) => None,
            };
            let is_type = import.type_only || specifier.is_type_only();
            Import { local, from: Imported { link, name }, is_type, is_passed_on: false }
        }));
    }

    fn list(&mut self, export: &NamedExport) {
        let link = export.src.as_ref().map(|specifier| self.link(specifier));
        let is_list_public = self.is_public;
        for specifier in &export.specifiers {
            let (exported, name, is_type) = match specifier {
                ExportSpecifier::Named(named) => {
                    (named.exported.as_ref().unwrap_or(&named.orig).atom(), Some(named.orig.atom()), named.is_type_only)
                }
                ExportSpecifier::Namespace(all) => (all.name.atom(), None, false),
                ExportSpecifier::Default(default) => {
                    (Cow::Borrowed(&default.exported.sym), Some(Cow::Owned(atom!("default"))), false)
                }
            };
            let origin = match (link, name.map(Cow::into_owned)) {
                (Some(link), name) => Origin::Imported(Imported { link, name }),
                (None, name) => Origin::Local(name.unwrap_or_default()),
            };
            self.is_public = is_list_public || self.is_tagged(specifier);
            self.export(exported.into_owned(), origin, specifier, is_type || export.type_only);
        }
    }

    fn declare(&mut self, declaration: &Decl, is_exported: bool) {
        let (is_type, is_public) = (!has_value(declaration), self.is_public);
        names_of(declaration, &mut |name| {
            let now = Declared { position: self.source.position(start_of(name)), is_type, is_public };
            let known = self.surface.declared.entry(name.sym.clone()).or_insert(now);
            let is_public = is_public || known.is_public;
            *known = Declared { is_public, ..if known.is_type && !is_type { now } else { *known } };
            if is_exported {
                self.export(name.sym.clone(), Origin::Local(name.sym.clone()), name, false);
            }
        });
    }

    fn export(&mut self, name: Atom, origin: Origin, at: &impl Spanned, is_type: bool) {
        if let Entry::Vacant(slot) = self.surface.exports.entry(name) {
            slot.insert(Export {
                origin,
                position: self.source.position(start_of(at)),
                is_type,
                is_public: self.is_public,
            });
        }
    }

    /// Whether the comment right before a node has a `@public` tag.
    fn is_tagged(&self, node: &impl Spanned) -> bool {
        let before = self.source.text().unwrap_or_default().get(..start_of(node)).unwrap_or_default().trim_ascii_end();
        let comment = before.strip_suffix("*/").and_then(|open| open.rsplit_once("/*"));
        comment
            .is_some_and(|(_, text)| text.split("@public").skip(1).any(|rest| !rest.starts_with(char::is_alphanumeric)))
    }

    /// Looks up the local names that are exported.
    fn finish(self) -> Surface {
        let mut surface = self.surface;
        let mut imports: FxHashMap<_, _> = surface.imports.iter_mut().map(|it| (it.local.clone(), it)).collect();
        for export in surface.exports.values_mut() {
            let Origin::Local(local) = &export.origin else { continue };
            match (surface.declared.get(local), imports.get_mut(local)) {
                (None, Some(import)) => {
                    import.is_passed_on = true;
                    export.is_type |= import.is_type;
                    export.origin = Origin::Imported(import.from.clone());
                }
                (Some(declared), import) => {
                    export.is_type |= declared.is_type && import.is_none();
                    export.is_public |= declared.is_public;
                }
                (None, None) => {}
            }
        }
        surface
    }
}

/// Shows `found` each name that a declaration binds.
pub fn names_of(declaration: &Decl, found: &mut impl FnMut(&Ident)) {
    match declaration {
        Decl::TsInterface(interface) => found(&interface.id),
        Decl::TsTypeAlias(alias) => found(&alias.id),
        Decl::Class(class) => found(&class.ident),
        Decl::Fn(function) => found(&function.ident),
        Decl::TsEnum(enumeration) => found(&enumeration.id),
        Decl::TsModule(namespace) => namespace.id.as_ident().filter(|_| !namespace.global).into_iter().for_each(found),
        Decl::Var(list) => list.decls.iter().for_each(|one| bindings_of(&one.name, found)),
        Decl::Using(list) => list.decls.iter().for_each(|one| bindings_of(&one.name, found)),
    }
}

/// Whether a declaration is of more than types.
pub fn has_value(declaration: &Decl) -> bool {
    match declaration {
        Decl::TsInterface(_) | Decl::TsTypeAlias(_) => false,
        Decl::TsModule(namespace) if let Some(TsNamespaceBody::TsModuleBlock(block)) = &namespace.body => {
            block.body.iter().any(|item| declaration_in(item).is_none_or(has_value))
        }
        _ => true,
    }
}

/// The declaration that an item makes, exported or not.
pub fn declaration_in(item: &ModuleItem) -> Option<&Decl> {
    match item {
        ModuleItem::Stmt(Stmt::Decl(decl))
        | ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl, .. })) => Some(decl),
        _ => None,
    }
}
