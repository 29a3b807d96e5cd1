//! Tells which imports TypeScript erases: those whose names are never used as values.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::reexports::{Exports, Use};
use crate::model::{Position, Reference, When};
use crate::resolve::CompilerOptions;
use crate::script::{Scopes, start_of};
use crate::source::Source;

/// Relabels the erased imports among `references`, and reports what other files need in order to judge their re-exports.
/// `markup` is the text around an embedded script, which may use its names too.
pub(super) fn erase<'a>(
    items: &[ModuleItem],
    references: impl Iterator<Item = &'a mut Reference>,
    (source, markup): (&Source, &[&str]),
    compiler: &CompilerOptions,
) -> Exports {
    let text = source.text().unwrap_or_default();
    let imports: Vec<_> = items.iter().filter_map(|item| imported_names(item.as_module_decl()?, text)).collect();
    let locals: FxHashSet<_> = imports.iter().flat_map(|(_, names)| names).map(|&(local, _)| local).collect();
    let scopes = Scopes::of(items, &|name| locals.contains(name));
    let (used, owners, described) = Default::default();
    let mut uses = ValueUses { scopes, compiler, used, owners, described, aliases: Vec::new(), in_metadata: false };
    items.visit_with(&mut uses);
    let mut exports = Exports::of(items, source, compiler);
    let mut used = uses.used;
    used.extend(jsx_pragmas(text).map(Atom::from));
    let mentioned: FxHashSet<_> = markup.iter().flat_map(|text| names_in_markup(text)).collect();
    used.extend(locals.iter().filter(|local| mentioned.contains(local.as_str())).map(|&local| local.clone()));
    // `import A = B.C` uses B only if A is used, and an alias may build on an earlier one.
    for (alias, root) in uses.aliases.into_iter().rev() {
        if used.contains(&alias) || uses.owners.contains(&alias) || exports.passes_on(&alias) {
            used.insert(root);
        }
    }
    let mut erased = FxHashSet::<Option<Position>>::default();
    let mut origins = FxHashMap::default();
    for (specifier, names) in &imports {
        let position = source.position(start_of(*specifier));
        origins.extend(names.iter().map(|(local, imported)| ((*local).clone(), (position, imported.clone()))));
        let uses_of = |local: &Atom| {
            let ways = [
                (Use::Members, uses.owners.contains(local)),
                (Use::PassedOn, exports.passes_on(local)),
                (Use::Described, uses.described.contains(local)),
            ];
            ways.into_iter().filter_map(|(how, applies)| applies.then_some(how))
        };
        if names.iter().any(|(local, _)| used.contains(*local)) {
            continue;
        }
        let needed = names.iter().flat_map(|(local, imported)| uses_of(local).map(move |how| (imported, how)));
        match needed.map(|(imported, how)| Some((imported.clone()?, how))).collect::<Option<Vec<_>>>() {
            Some(names) if names.is_empty() => drop(erased.insert(Some(position))),
            Some(names) => exports.kept_only_for(position, names),
            None => {}
        }
    }
    exports.trace_origins(&origins);
    for reference in references.filter(|reference| erased.contains(&reference.position)) {
        reference.when = When::Type;
    }
    exports
}

/// Every word, and the names that a tag or a directive such as `my-list` may stand for.
fn names_in_markup(text: &str) -> impl Iterator<Item = String> {
    let capitalised = |word: &str| -> String {
        word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
    };
    let is_gap = |letter: char| !letter.is_alphanumeric() && !matches!(letter, '_' | '$' | '-');
    text.split('<').flat_map(move |tag| tag.split(is_gap).enumerate()).flat_map(move |(index, token)| {
        let (first, rest) = token.split_once('-').unwrap_or((token, ""));
        let rest: String = rest.split('-').map(capitalised).collect();
        let as_tag = (index == 0).then(|| capitalised(first) + &rest);
        token.split('-').map(Into::into).chain([format!("{first}{rest}")]).chain(as_tag)
    })
}

/// The names that `@jsx h` and `@jsxFrag Fragment` make JSX use.
fn jsx_pragmas(text: &str) -> impl Iterator<Item = &str> {
    memchr::memmem::find_iter(text.as_bytes(), "@jsx").filter_map(|at| {
        let rest = &text[at + "@jsx".len()..];
        let rest = if rest.starts_with("Runtime classic") { " React" } else { rest };
        let name = rest.strip_prefix("Frag").unwrap_or(rest).strip_prefix(' ')?.trim_start();
        name.split(|letter: char| !letter.is_alphanumeric() && letter != '_' && letter != '$').next()
    })
}

/// A local name, and the export that it stands for; `None` for a whole module.
type ImportedName<'a> = (&'a Atom, Option<Atom>);

/// The specifier of an import that may be erased, and the names that it binds without a `type` mark.
fn imported_names<'a>(declaration: &'a ModuleDecl, text: &str) -> Option<(&'a Str, Vec<ImportedName<'a>>)> {
    match declaration {
        // `import "x"` is there for its effects; `import {} from "x"` is not.
        ModuleDecl::Import(import)
            if !import.specifiers.is_empty() || text[start_of(import)..start_of(&*import.src)].contains('{') =>
        {
            let unmarked = import.specifiers.iter().filter(|name| !name.is_type_only());
            let names = unmarked.map(|name| match name {
                ImportSpecifier::Named(named) => {
                    let imported = named.imported.as_ref().map(|imported| imported.atom().into_owned());
                    (&named.local.sym, Some(imported.unwrap_or_else(|| named.local.sym.clone())))
                }
                ImportSpecifier::Default(default) => (&default.local.sym, Some("default".into())),
                ImportSpecifier::Namespace(all) => (&all.local.sym, None),
            });
            Some((&import.src, names.collect()))
        }
        ModuleDecl::TsImportEquals(import) if !import.is_export => {
            Some((&import.module_ref.as_ts_external_module_ref()?.expr, vec![(&import.id.sym, None)]))
        }
        _ => None,
    }
}

/// Collects the top-level names that the emitted code uses.
struct ValueUses<'a> {
    scopes: Scopes,
    compiler: &'a CompilerOptions,
    used: FxHashSet<Atom>,
    /// The names whose members are read, which is not counted in `used`.
    owners: FxHashSet<Atom>,
    /// The names in decorator metadata, where one that is only a type becomes `Object`.
    described: FxHashSet<Atom>,
    aliases: Vec<(Atom, Atom)>,
    /// Whether the types here are emitted, as `emitDecoratorMetadata` does for decorated signatures.
    in_metadata: bool,
}

impl ValueUses<'_> {
    fn note(&mut self, name: &Ident) {
        if self.scopes.declaration(name).is_none() {
            self.used.insert(name.sym.clone());
        }
    }

    fn signature(&mut self, decorated: bool, visit: impl FnOnce(&mut Self)) {
        let emitted = decorated && self.compiler.emit_decorator_metadata == Some(true);
        let outer = std::mem::replace(&mut self.in_metadata, emitted);
        visit(self);
        self.in_metadata = outer;
    }

    fn note_jsx(&mut self) {
        self.used.extend(self.compiler.jsx_names().map(Atom::from));
    }
}

fn is_nullish(annotation: &TsType) -> bool {
    use TsKeywordTypeKind::{TsNullKeyword, TsUndefinedKeyword};
    annotation.as_ts_keyword_type().is_some_and(|keyword| matches!(keyword.kind, TsNullKeyword | TsUndefinedKeyword))
}

fn root_of(mut name: &TsEntityName) -> &Ident {
    loop {
        match name {
            TsEntityName::Ident(root) => return root,
            TsEntityName::TsQualifiedName(qualified) => name = &qualified.left,
        }
    }
}

impl Visit for ValueUses<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Ident(name) => self.note(name),
            Expr::Member(member) if let Expr::Ident(owner) = &*member.obj => {
                if self.scopes.declaration(owner).is_none() {
                    self.owners.insert(owner.sym.clone());
                }
                self.signature(false, |this| member.prop.visit_with(this));
            }
            _ => self.signature(false, |this| expr.visit_children_with(this)),
        }
    }

    fn visit_prop(&mut self, prop: &Prop) {
        match prop {
            Prop::Shorthand(name) => self.note(name),
            _ => prop.visit_children_with(self),
        }
    }

    fn visit_jsx_opening_element(&mut self, element: &JSXOpeningElement) {
        self.note_jsx();
        if let JSXElementName::Ident(name) = &element.name
            && !name.sym.starts_with(|first: char| first.is_ascii_lowercase())
        {
            self.note(name);
        }
        element.visit_children_with(self);
    }

    fn visit_jsx_object(&mut self, object: &JSXObject) {
        match object {
            JSXObject::Ident(name) => self.note(name),
            JSXObject::JSXMemberExpr(member) => member.visit_with(self),
        }
    }

    fn visit_jsx_opening_fragment(&mut self, _: &JSXOpeningFragment) {
        self.note_jsx();
    }

    fn visit_ts_import_equals_decl(&mut self, import: &TsImportEqualsDecl) {
        match &import.module_ref {
            TsModuleRef::TsEntityName(name) if import.is_export => self.note(root_of(name)),
            TsModuleRef::TsEntityName(name) => self.aliases.push((import.id.sym.clone(), root_of(name).sym.clone())),
            TsModuleRef::TsExternalModuleRef(_) => {}
        }
    }

    fn visit_decl(&mut self, declaration: &Decl) {
        let ambient = match declaration {
            Decl::Class(class) => class.declare,
            Decl::TsModule(module) => module.declare,
            Decl::TsInterface(_) | Decl::TsTypeAlias(_) => true,
            _ => false,
        };
        if !ambient {
            declaration.visit_children_with(self);
        }
    }

    fn visit_class(&mut self, class: &Class) {
        class.decorators.visit_with(self);
        class.super_class.visit_with(self);
        for member in &class.body {
            let has_decorators = |function: &Function| {
                !function.decorators.is_empty() || function.params.iter().any(|param| !param.decorators.is_empty())
            };
            let decorated = match member {
                ClassMember::Constructor(constructor) => {
                    !class.decorators.is_empty()
                        || constructor.params.iter().any(|param| match param {
                            ParamOrTsParamProp::Param(param) => !param.decorators.is_empty(),
                            ParamOrTsParamProp::TsParamProp(param) => !param.decorators.is_empty(),
                        })
                }
                ClassMember::Method(method) => has_decorators(&method.function),
                ClassMember::ClassProp(prop) => !prop.decorators.is_empty(),
                _ => false,
            };
            self.signature(decorated, |this| member.visit_with(this));
        }
    }

    fn visit_function_body(&mut self, body: &FunctionBody) {
        self.signature(false, |this| body.visit_children_with(this));
    }

    fn visit_ts_type(&mut self, annotation: &TsType) {
        match annotation {
            _ if !self.in_metadata => {}
            TsType::TsTypeRef(reference) => {
                let name = root_of(&reference.type_name);
                if self.scopes.declaration(name).is_none() {
                    self.described.insert(name.sym.clone());
                }
            }
            TsType::TsParenthesizedType(inner) => inner.type_ann.visit_with(self),
            TsType::TsUnionOrIntersectionType(TsUnionOrIntersectionType::TsUnionType(union)) => {
                let members = union.types.iter().filter(|member| self.compiler.checks_null() || !is_nullish(member));
                if let [only] = members.collect::<Vec<_>>()[..] {
                    only.visit_with(self);
                }
            }
            _ => {}
        }
    }

    fn visit_export_default_expr(&mut self, export: &ExportDefaultExpr) {
        // A lone name is passed on, and may be a type.
        if !export.expr.is_ident() {
            export.visit_children_with(self);
        }
    }

    fn visit_ts_interface_decl(&mut self, _: &TsInterfaceDecl) {}
}
