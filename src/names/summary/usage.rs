//! How a file uses each name that it imports.
//!
//! Scopes are ignored: a local name that hides an import can only make that import look more used.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::Surface;
use crate::script::literal;

/// Namespaces within namespaces are told apart to this depth.
const MAX_MEMBERS: usize = 3;

/// The uses of one import.
#[derive(Clone, Default)]
pub struct Uses {
    /// The members that are taken from it: `[a, b]` for `x.a.b`, and none where it is used whole.
    pub members: FxHashSet<Vec<Atom>>,
    /// Whether any use is, or may be emitted as, a value.
    pub as_value: bool,
    /// Whether any such use is outside all functions.
    pub on_load: bool,
    /// The most members that one of those takes in a row.
    pub reach_on_load: usize,
}

/// The uses of each of the surface's imports. `describes` says that decorated signatures are emitted as values.
pub fn of(items: &[ModuleItem], surface: &Surface, describes: bool) -> Vec<Uses> {
    let imports = surface.imports.iter().enumerate().map(|(index, import)| (&import.local, index)).collect();
    let uses = vec![Uses::default(); surface.imports.len()];
    let mut finder = Finder { imports, uses, describes, in_type: false, in_function: false, in_decorated: false };
    if !finder.uses.is_empty() {
        items.visit_with(&mut finder);
    }
    finder.uses
}

struct Finder<'a> {
    imports: FxHashMap<&'a Atom, usize>,
    uses: Vec<Uses>,
    describes: bool,
    in_type: bool,
    in_function: bool,
    /// Whether types here may be emitted as metadata.
    in_decorated: bool,
}

impl Finder<'_> {
    /// Notes a use of `root`. The members come last first.
    fn note(&mut self, root: &Ident, members: &[&str]) {
        let Some(&index) = self.imports.get(&root.sym) else { return };
        let uses = &mut self.uses[index];
        uses.members.insert(members.iter().rev().take(MAX_MEMBERS).map(|&member| member.into()).collect());
        if !self.in_type || self.in_decorated {
            uses.as_value = true;
            if !self.in_function || self.in_type {
                (uses.on_load, uses.reach_on_load) = (true, uses.reach_on_load.max(members.len()));
            }
        }
    }

    fn setting(&mut self, flag: fn(&mut Self) -> &mut bool, value: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(flag(self), value);
        visit(self);
        *flag(self) = outer;
    }

    fn typed(&mut self, node: &impl VisitWith<Self>) {
        self.setting(|this| &mut this.in_type, true, |this| node.visit_children_with(this));
    }

    fn later(&mut self, node: &impl VisitWith<Self>) {
        self.setting(|this| &mut this.in_function, true, |this| node.visit_with(this));
    }

    /// Visits an expression from which `members` are taken.
    fn access<'e>(&mut self, mut expr: &'e Expr, mut members: Vec<&'e str>) {
        loop {
            match expr {
                Expr::Ident(root) => return self.note(root, &members),
                Expr::TsNonNull(TsNonNullExpr { expr: inner, .. }) | Expr::Paren(ParenExpr { expr: inner, .. }) => {
                    expr = inner
                }
                _ => match member_in(expr).and_then(|member| Some((&*member.obj, name_of(&member.prop)?))) {
                    Some((object, name)) => {
                        members.push(name);
                        expr = object;
                    }
                    None => return expr.visit_children_with(self),
                },
            }
        }
    }
}

/// The member expression that `expr` is, optional or not.
pub fn member_in(expr: &Expr) -> Option<&MemberExpr> {
    match expr {
        Expr::Member(member) => Some(member),
        Expr::OptChain(chain) => chain.base.as_member(),
        _ => None,
    }
}

fn name_of(property: &MemberProp) -> Option<&str> {
    match property {
        MemberProp::Ident(name) => Some(&name.sym),
        MemberProp::Computed(computed) => computed.expr.as_lit()?.as_str()?.value.as_str(),
        MemberProp::PrivateName(_) => None,
    }
}

/// Whether a class member has decorators, or parameters that have.
pub fn is_decorated(member: &ClassMember, class: &Class) -> bool {
    match member {
        ClassMember::Constructor(constructor) => {
            !class.decorators.is_empty()
                || constructor.params.iter().any(|param| match param {
                    ParamOrTsParamProp::Param(param) => !param.decorators.is_empty(),
                    ParamOrTsParamProp::TsParamProp(param) => !param.decorators.is_empty(),
                })
        }
        ClassMember::Method(ClassMethod { function, .. }) => {
            !function.decorators.is_empty() || function.params.iter().any(|param| !param.decorators.is_empty())
        }
        ClassMember::ClassProp(ClassProp { decorators, .. })
        | ClassMember::AutoAccessor(AutoAccessor { decorators, .. }) => !decorators.is_empty(),
        _ => false,
    }
}

impl Visit for Finder<'_> {
    fn visit_ident(&mut self, name: &Ident) {
        self.note(name, &[]);
    }

    fn visit_import_decl(&mut self, _: &ImportDecl) {}

    fn visit_named_export(&mut self, _: &NamedExport) {}

    fn visit_jsx_closing_element(&mut self, _: &JSXClosingElement) {}

    fn visit_expr(&mut self, expr: &Expr) {
        self.access(expr, Vec::new());
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        let key = |prop: &ObjectPatProp| match prop {
            ObjectPatProp::Assign(short) => Some(short.key.sym.as_str().into()),
            ObjectPatProp::KeyValue(pair) => literal::key(&pair.key),
            ObjectPatProp::Rest(_) => None,
        };
        declarator.name.visit_with(self);
        if let (Pat::Object(pattern), Some(Expr::Ident(root))) = (&declarator.name, declarator.init.as_deref())
            && let Some(keys) = pattern.props.iter().map(key).collect::<Option<Vec<_>>>()
        {
            return keys.iter().for_each(|key| self.note(root, &[key]));
        }
        declarator.init.visit_with(self);
    }

    fn visit_jsx_member_expr(&mut self, mut member: &JSXMemberExpr) {
        let mut members = Vec::new();
        loop {
            members.push(&*member.prop.sym);
            match &member.obj {
                JSXObject::Ident(root) => return self.note(root, &members),
                JSXObject::JSXMemberExpr(inner) => member = inner,
            }
        }
    }

    fn visit_ts_qualified_name(&mut self, mut name: &TsQualifiedName) {
        let mut members = Vec::new();
        loop {
            members.push(&*name.right.sym);
            match &name.left {
                TsEntityName::Ident(root) => return self.note(root, &members),
                TsEntityName::TsQualifiedName(inner) => name = inner,
            }
        }
    }

    fn visit_ts_type(&mut self, annotation: &TsType) {
        self.typed(annotation);
    }

    fn visit_ts_interface_decl(&mut self, interface: &TsInterfaceDecl) {
        self.typed(interface);
    }

    fn visit_ts_expr_with_type_args(&mut self, heritage: &TsExprWithTypeArgs) {
        self.typed(heritage);
    }

    fn visit_function_body(&mut self, body: &FunctionBody) {
        self.setting(|this| &mut this.in_decorated, false, |this| this.later(&body.stmts));
    }

    fn visit_arrow_function_body(&mut self, body: &ArrowFunctionBody) {
        match body {
            ArrowFunctionBody::FunctionBody(body) => body.visit_with(self),
            ArrowFunctionBody::Expr(result) => self.later(result),
        }
    }

    fn visit_class(&mut self, class: &Class) {
        class.decorators.visit_with(self);
        class.super_class.iter().for_each(|superclass| self.access(superclass, vec!["prototype"]));
        class.type_params.visit_with(self);
        class.super_type_params.visit_with(self);
        class.implements.visit_with(self);
        for member in &class.body {
            let is_described = self.describes && is_decorated(member, class);
            self.setting(|this| &mut this.in_decorated, is_described, |this| member.visit_with(this));
        }
    }

    fn visit_class_prop(&mut self, prop: &ClassProp) {
        prop.key.visit_with(self);
        prop.decorators.visit_with(self);
        prop.type_ann.visit_with(self);
        if prop.is_static { prop.value.visit_with(self) } else { self.later(&prop.value) }
    }
}
