//! Declarations, and the items of a module or a namespace.

use swc_atoms::{Atom, atom};
use swc_ecma_ast::*;

use super::super::code::{Constant, FunctionKind, Kind, Op, Var};
use super::super::surface::{declaration_in, has_value, names_of};
use super::patterns::Binding;
use super::{Lowerer, deeper};
use crate::script::{bindings_of, literal};

impl Lowerer<'_> {
    /// The items of the file, or of the namespace whose object is in a variable.
    pub(super) fn items(&mut self, items: &[ModuleItem], namespace: Option<Var>) {
        for item in items {
            match item {
                ModuleItem::Stmt(statement) => self.hoist_vars(statement),
                ModuleItem::ModuleDecl(declaration) => self.hoist_module_declaration(declaration),
            }
            declaration_in(item).into_iter().for_each(|declaration| self.hoist(declaration, item.is_module_decl()));
        }
        for item in items {
            match item {
                ModuleItem::Stmt(statement) => self.statement(statement),
                ModuleItem::ModuleDecl(declaration) => self.module_declaration(declaration, namespace),
            }
        }
    }

    fn hoist_module_declaration(&mut self, declaration: &ModuleDecl) {
        match declaration {
            ModuleDecl::ExportDecl(ExportDecl { decl: Decl::Var(list), .. }) => self.hoist_var_list(list),
            ModuleDecl::ExportDefaultDecl(export) => match &export.decl {
                DefaultDecl::Class(class) => _ = self.declare(&name_or_default(class.ident.as_ref()), Kind::Class),
                DefaultDecl::Fn(function) => _ = self.declare(&name_or_default(function.ident.as_ref()), Kind::Var),
                DefaultDecl::TsInterfaceDecl(_) => {}
            },
            ModuleDecl::ExportDefaultExpr(_) => _ = self.declare(&atom!("default"), Kind::Lexical),
            ModuleDecl::TsImportEquals(alias) if !alias.is_type_only => _ = self.declare(&alias.id.sym, Kind::Var),
            _ => {}
        }
    }

    fn module_declaration(&mut self, declaration: &ModuleDecl, namespace: Option<Var>) {
        match declaration {
            ModuleDecl::ExportDecl(export) => {
                self.declaration(&export.decl);
                namespace.into_iter().for_each(|object| names_of(&export.decl, &mut |name| self.publish(object, name)));
            }
            ModuleDecl::ExportDefaultDecl(export) => match &export.decl {
                DefaultDecl::Class(class) => {
                    self.class_declaration(&name_or_default(class.ident.as_ref()), &class.class)
                }
                DefaultDecl::Fn(it) => self.function_declaration(&name_or_default(it.ident.as_ref()), &it.function),
                DefaultDecl::TsInterfaceDecl(_) => {}
            },
            ModuleDecl::ExportDefaultExpr(export) => {
                self.expr(&export.expr);
                self.initialise(&atom!("default"));
            }
            ModuleDecl::TsExportAssignment(export) => {
                self.emit(Op::Module);
                self.expr(&export.expr);
                self.emit(Op::Set(Some(atom!("exports")), self.at(export)));
                self.emit(Op::Pop);
            }
            ModuleDecl::TsImportEquals(alias) if !alias.is_type_only => {
                match &alias.module_ref {
                    TsModuleRef::TsExternalModuleRef(external) => self.require(&external.expr),
                    // The compiler drops an alias that is only of a type, or is not used.
                    TsModuleRef::TsEntityName(_) => self.push(Constant::Unknown),
                }
                self.initialise(&alias.id.sym);
            }
            ModuleDecl::Import(ImportDecl { src, .. })
            | ModuleDecl::ExportAll(ExportAll { src, .. })
            | ModuleDecl::ExportNamed(NamedExport { src: Some(src), .. })
                if self.code.emit.common_js =>
            {
                let position = self.at(&**src);
                let link = self.surface.links.binary_search_by_key(&position, |link| link.position);
                link.into_iter().for_each(|link| self.emit(Op::Load(link as u32)));
            }
            _ => {}
        }
    }

    /// Copies a name to the object of its namespace.
    fn publish(&mut self, object: Var, name: &Ident) {
        self.recall(object);
        self.read(name);
        self.emit(Op::Define(name.sym.clone()));
        self.emit(Op::Pop);
    }

    /// Declares what a declaration adds to its block. `var`s are hoisted apart.
    pub(super) fn hoist(&mut self, declaration: &Decl, is_exported: bool) {
        match declaration {
            _ if !self.is_emitted(declaration) => {}
            Decl::Var(list) => self.hoist_lexicals(list, is_exported),
            Decl::Using(list) => list.decls.iter().for_each(|one| self.declare_pattern(&one.name)),
            Decl::Class(class) => _ = self.declare(&class.ident.sym, Kind::Class),
            Decl::Fn(function) => _ = self.declare(&function.ident.sym, Kind::Var),
            _ => names_of(declaration, &mut |name| self.declare_var(&name.sym)),
        }
    }

    fn is_emitted(&self, declaration: &Decl) -> bool {
        match declaration {
            Decl::Var(list) => !list.declare,
            Decl::Class(class) => !class.declare,
            Decl::Fn(function) => function.function.body.is_some(),
            Decl::TsEnum(it) => !(it.declare || it.is_const && self.code.emit.inlined_enums),
            Decl::TsModule(namespace) => !namespace.declare && has_value(declaration),
            Decl::Using(_) => true,
            Decl::TsInterface(_) | Decl::TsTypeAlias(_) => false,
        }
    }

    pub(super) fn hoist_lexicals(&mut self, list: &VarDecl, is_exported: bool) {
        // In CommonJS output, an exported variable is a property of `exports` even to its own file.
        let kind = if is_exported && self.code.emit.common_js { Kind::Var } else { Kind::Lexical };
        for one in list.decls.iter().filter(|_| list.kind != VarDeclKind::Var) {
            bindings_of(&one.name, &mut |name| _ = self.declare(&name.sym, kind));
        }
    }

    pub(super) fn hoist_var_list(&mut self, list: &VarDecl) {
        for one in list.decls.iter().filter(|_| list.kind == VarDeclKind::Var && !list.declare) {
            bindings_of(&one.name, &mut |name| self.declare_var(&name.sym));
        }
    }

    /// Declares a name, unless this function has it already.
    fn declare_var(&mut self, name: &Atom) {
        match self.visible.get(name).map(|&var| &mut self.code.variables[var as usize]) {
            Some(known) if known.function == self.place.function && !matches!(known.kind, Kind::Import(_)) => {
                known.is_reassigned = true;
            }
            _ => _ = self.declare(name, Kind::Var),
        }
    }

    pub(super) fn declare_pattern(&mut self, pattern: &Pat) {
        bindings_of(pattern, &mut |name| _ = self.declare(&name.sym, Kind::Lexical));
    }

    /// Gives a declared name the value on the stack.
    pub(super) fn initialise(&mut self, name: &Atom) {
        let Some(&var) = self.visible.get(name) else { return self.emit(Op::Pop) };
        if let Some(&Op::Require(index)) = self.ops().last() {
            self.code.requires[index as usize].holder = Some(var);
        }
        // A `var` outlives the branch that sets it.
        if self.place.is_conditional && self.variable(var).kind == Kind::Var {
            self.emit(Op::Assign(var));
            return self.emit(Op::Pop);
        }
        self.emit(Op::Declare(var));
    }

    pub(super) fn declaration(&mut self, declaration: &Decl) {
        match declaration {
            _ if !self.is_emitted(declaration) => {}
            Decl::Var(list) => self.variables(&list.decls, list.kind),
            Decl::Using(list) => self.variables(&list.decls, VarDeclKind::Const),
            Decl::Fn(function) => self.function_declaration(&function.ident.sym, &function.function),
            Decl::Class(class) => self.class_declaration(&class.ident.sym, &class.class),
            Decl::TsEnum(enumeration) => self.enumeration(enumeration),
            Decl::TsModule(namespace) => {
                if let (TsModuleName::Ident(name), Some(body)) = (&namespace.id, &namespace.body) {
                    self.namespace(name, body);
                }
            }
            Decl::TsInterface(_) | Decl::TsTypeAlias(_) => {}
        }
    }

    pub(super) fn variables(&mut self, declarators: &[VarDeclarator], kind: VarDeclKind) {
        for one in declarators.iter().filter(|one| one.init.is_some() || kind != VarDeclKind::Var) {
            self.expr_or_undefined(one.init.as_deref());
            self.bind(&one.name, Binding::Declare);
        }
    }

    fn function_declaration(&mut self, name: &Atom, function: &Function) {
        if let Some(&var) = self.visible.get(name).filter(|_| function.body.is_some()) {
            let lowered = self.plain_function(function);
            // `if (x) function f() {}` has no block to be hoisted in.
            if self.variable(var).function == self.place.function {
                self.variable(var).kind = Kind::Function(lowered);
            }
        }
    }

    /// Leaves on the stack the object of an enum or a namespace, which an earlier declaration may have made.
    fn open(&mut self, name: &Atom) {
        match self.visible.get(name) {
            Some(&var) if self.code.variables[var as usize].is_reassigned => self.recall(var),
            _ => self.emit(Op::Object),
        }
        self.emit(Op::Dup);
        self.initialise(name);
    }

    fn enumeration(&mut self, enumeration: &TsEnumDecl) {
        self.open(&enumeration.id.sym);
        self.emit(Op::Pop);
        // The compiler works out what is constant, be it from another file's enum or constant.
        let values = enumeration.members.iter().filter_map(|member| member.init.as_deref());
        for value in values.filter(|value| !value.is_lit()) {
            self.scope(|this| match literal::unwrapped(value) {
                Expr::Call(_) => this.effect(value),
                _ if this.code.emit.inlined_enums => {}
                _ => this.perhaps(|this| this.effect(value)),
            });
        }
    }

    fn namespace(&mut self, name: &Ident, body: &TsNamespaceBody) {
        self.open(&name.sym);
        let object = self.allocate(Atom::default(), Kind::Var);
        self.emit(Op::Declare(object));
        let is_conditional = self.place.is_conditional;
        let body = self.function(FunctionKind::Arrow, |this| {
            this.place.is_conditional = is_conditional;
            deeper(|| match body {
                TsNamespaceBody::TsModuleBlock(block) => this.items(&block.body, Some(object)),
                TsNamespaceBody::TsNamespaceDecl(inner) => {
                    this.declare(&inner.id.sym, Kind::Var);
                    this.namespace(&inner.id, &inner.body);
                    this.publish(object, &inner.id);
                }
            });
        });
        self.push(Constant::Undefined);
        self.run(body);
    }
}

fn name_or_default(name: Option<&Ident>) -> Atom {
    name.map_or_else(|| atom!("default"), |name| name.sym.clone())
}
