//! What a file's declarations import and export.

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use swc_atoms::{Atom, atom};
use swc_ecma_ast::*;

use crate::model::Position;
use crate::script::{bindings_of, literal, start_of};
use crate::source::Source;

/// A specifier, by which the summary finds its edge.
#[derive(PartialEq)]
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
#[derive(Clone, PartialEq)]
pub struct Imported {
    /// An index into the links.
    pub link: usize,
    pub name: Option<Atom>,
}

#[derive(PartialEq)]
pub struct Import {
    pub local: Atom,
    pub from: Imported,
    /// Whether it is marked `type`.
    pub is_type: bool,
    /// Whether an `export { … }` lists it.
    pub is_passed_on: bool,
}

#[derive(PartialEq)]
pub enum Origin {
    /// A declaration in this file. That of a nameless default export is called `default`.
    Local(Atom),
    Imported(Imported),
}

#[derive(PartialEq)]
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
    /// The name in `export default name`.
    pub default_alias: Option<Atom>,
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

/// Gathers a surface, from a syntax tree or from a glance. Places are byte offsets.
pub struct Reader<'a> {
    source: &'a Source,
    surface: Surface,
    /// Whether the statement at hand has a `@public` tag.
    is_public: bool,
}

impl Surface {
    /// Reads the top-level `items`, and the imports among `hoisted`.
    pub fn of(items: &[ModuleItem], hoisted: &[ModuleItem], source: &Source) -> Self {
        let mut reader = Reader::new(source);
        let imports = hoisted.iter().filter(|item| matches!(item, ModuleItem::ModuleDecl(ModuleDecl::Import(_))));
        for item in items.iter().chain(imports) {
            reader.begin_statement(start_of(item));
            match item {
                ModuleItem::Stmt(Stmt::Decl(declaration)) => reader.read_declaration(declaration, false),
                ModuleItem::Stmt(_) => {}
                ModuleItem::ModuleDecl(declaration) => reader.read_module_declaration(declaration),
            }
        }
        let is_assignment =
            |item: &ModuleItem| matches!(item, ModuleItem::ModuleDecl(ModuleDecl::TsExportAssignment(_)));
        reader.surface.is_closed &= !items.iter().any(is_assignment);
        reader.finish()
    }
}

impl<'a> Reader<'a> {
    fn read_module_declaration(&mut self, declaration: &ModuleDecl) {
        let (default, start) = (|| atom!("default"), start_of(declaration));
        match declaration {
            ModuleDecl::Import(import) => self.read_import(import),
            ModuleDecl::ExportDecl(export) => self.read_declaration(&export.decl, true),
            ModuleDecl::ExportNamed(export) => self.read_list(export),
            ModuleDecl::ExportAll(export) => {
                let link = self.link(Link::new(&export.src, self.source));
                self.star(link);
            }
            ModuleDecl::ExportDefaultDecl(export) => {
                let name = match &export.decl {
                    DefaultDecl::Class(class) => class.ident.as_ref(),
                    DefaultDecl::Fn(function) => function.ident.as_ref(),
                    DefaultDecl::TsInterfaceDecl(interface) => Some(&interface.id),
                };
                let origin = Origin::Local(name.map_or_else(default, |name| name.sym.clone()));
                self.export(default(), origin, start, export.decl.is_ts_interface_decl());
            }
            ModuleDecl::ExportDefaultExpr(export) => {
                self.alias_default(export.expr.as_ident().map(|name| name.sym.clone()));
                self.export(default(), Origin::Local(default()), start, false);
            }
            ModuleDecl::TsImportEquals(alias) if alias.is_export => {
                self.declare(alias.id.sym.clone(), start_of(&alias.id), alias.is_type_only, true);
            }
            ModuleDecl::TsImportEquals(_) | ModuleDecl::TsExportAssignment(_) | ModuleDecl::TsNamespaceExport(_) => {}
        }
    }

    fn read_import(&mut self, import: &ImportDecl) {
        let link = self.link(Link::new(&import.src, self.source));
        let names = import.specifiers.iter().map(|specifier| {
            let local = specifier.local().sym.clone();
            let name = match specifier {
                ImportSpecifier::Named(ImportNamedSpecifier { imported: Some(name), .. }) => Some(atom_of(name)),
                ImportSpecifier::Named(_) => Some(local.clone()),
                ImportSpecifier::Default(_) => Some(atom!("default")),
                ImportSpecifier::Namespace(_) => None,
            };
            let is_type = import.type_only || specifier.is_type_only();
            Import { local, from: Imported { link, name }, is_type, is_passed_on: false }
        });
        self.import(link, names);
    }

    fn read_list(&mut self, export: &NamedExport) {
        let link = export.src.as_ref().map(|specifier| self.link(Link::new(specifier, self.source)));
        self.close();
        for specifier in &export.specifiers {
            let (exported, name, is_type) = match specifier {
                ExportSpecifier::Named(named) => (
                    atom_of(named.exported.as_ref().unwrap_or(&named.orig)),
                    Some(atom_of(&named.orig)),
                    named.is_type_only,
                ),
                ExportSpecifier::Namespace(all) => (atom_of(&all.name), None, false),
                ExportSpecifier::Default(default) => (default.exported.sym.clone(), Some(atom!("default")), false),
            };
            self.list(exported, link, name, start_of(specifier), is_type || export.type_only);
        }
    }

    fn read_declaration(&mut self, declaration: &Decl, is_exported: bool) {
        let is_type = !has_value(declaration);
        names_of(declaration, &mut |name| self.declare(name.sym.clone(), start_of(name), is_type, is_exported));
    }

    pub fn new(source: &'a Source) -> Self {
        Self { source, surface: Surface::default(), is_public: false }
    }

    pub fn begin_statement(&mut self, at: usize) {
        self.is_public = self.is_tagged(at);
    }

    /// Notes that the file is an ES module.
    pub fn close(&mut self) {
        self.surface.is_closed = true;
    }

    pub fn link(&mut self, link: Link) -> usize {
        self.close();
        self.surface.links.push(link);
        self.surface.links.len() - 1
    }

    pub fn import(&mut self, link: usize, names: impl ExactSizeIterator<Item = Import>) {
        self.surface.bare.extend((names.len() == 0).then_some(link));
        self.surface.imports.extend(names);
    }

    pub fn alias_default(&mut self, name: Option<Atom>) {
        self.surface.default_alias = name;
    }

    pub fn star(&mut self, link: usize) {
        self.surface.stars.push(link);
    }

    /// An item of `export { … }`, which has no name if it is a namespace.
    pub fn list(&mut self, exported: Atom, link: Option<usize>, name: Option<Atom>, at: usize, is_type: bool) {
        let origin = match link {
            Some(link) => Origin::Imported(Imported { link, name }),
            None => Origin::Local(name.unwrap_or_default()),
        };
        let is_list_public = self.is_public;
        self.is_public |= self.is_tagged(at);
        self.export(exported, origin, at, is_type);
        self.is_public = is_list_public;
    }

    pub fn declare(&mut self, name: Atom, at: usize, is_type: bool, is_exported: bool) {
        let now = Declared { position: self.source.position(at), is_type, is_public: self.is_public };
        let known = self.surface.declared.entry(name.clone()).or_insert(now);
        let is_public = now.is_public || known.is_public;
        *known = Declared { is_public, ..if known.is_type && !is_type { now } else { *known } };
        if is_exported {
            self.export(name.clone(), Origin::Local(name), at, false);
        }
    }

    pub fn export(&mut self, name: Atom, origin: Origin, at: usize, is_type: bool) {
        self.close();
        let (position, is_public) = (self.source.position(at), self.is_public);
        self.surface.exports.entry(name).or_insert(Export { origin, position, is_type, is_public });
    }

    /// Whether the comment right before an offset has a `@public` tag.
    fn is_tagged(&self, at: usize) -> bool {
        let before = self.source.text().unwrap_or_default().get(..at).unwrap_or_default().trim_ascii_end();
        let Some(open) = before.strip_suffix("*/") else { return false };
        let comment = memchr::memmem::rfind(open.as_bytes(), b"/*").map_or("", |start| &open[start..]);
        comment.split("@public").skip(1).any(|rest| !rest.starts_with(char::is_alphanumeric))
    }

    /// Looks up the local names that are exported.
    pub fn finish(self) -> Surface {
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

fn atom_of(name: &ModuleExportName) -> Atom {
    name.atom().into_owned()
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
