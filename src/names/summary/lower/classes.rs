//! Classes and their decorators.

use swc_atoms::{Atom, atom};
use swc_ecma_ast::*;

use super::super::code::{Call, Callbacks, Constant, FunctionId, FunctionKind, Kind, Op, Var};
use super::super::usage::is_decorated;
use super::Lowerer;
use super::expressions::private_key;
use crate::script::literal;

impl Lowerer<'_> {
    pub(super) fn class_declaration(&mut self, name: &Atom, class: &Class) {
        let made = self.class(Some(name), class);
        self.recall(made);
        self.initialise(name);
        self.decorate(class, made);
    }

    pub(super) fn class_expression(&mut self, expr: &ClassExpr) {
        let made = self.class(expr.ident.as_ref().map(|name| &name.sym), &expr.class);
        self.decorate(&expr.class, made);
        self.recall(made);
    }

    /// Gives the variable by which the class knows itself.
    fn class(&mut self, name: Option<&Atom>, class: &Class) -> Var {
        let (mut made, outer) = (0, self.place);
        self.scope(|this| {
            this.expr_or_undefined(class.super_class.as_deref());
            this.hold(atom!("super"));
            made = this.declare(&name.cloned().unwrap_or_default(), Kind::Class);
            this.place.is_static = false;
            this.place.fields = Some(this.initialisers(class, false));
            let constructor = this.constructor(class);
            this.emit(Op::Function(constructor));
            if class.super_class.is_some() {
                this.superclass();
                this.emit(Op::Inherit);
            }
            this.emit(Op::Dup);
            this.emit(Op::Get(atom!("prototype"), this.at(class)));
            this.methods(class, false);
            this.emit(Op::Pop);
            this.place.is_static = true;
            this.methods(class, true);
            this.emit(Op::Dup);
            this.emit(Op::Declare(made));
            let statics = this.initialisers(class, true);
            this.run(statics);
        });
        self.place = outer;
        made
    }

    pub(super) fn superclass(&mut self) {
        match self.visible.get(&atom!("super")) {
            Some(&var) => self.recall(var),
            None => self.push(Constant::Unknown),
        }
    }

    pub(super) fn initialise_fields(&mut self) {
        if let Some(fields) = self.place.fields {
            self.emit(Op::This);
            self.run(fields);
        }
    }

    fn constructor(&mut self, class: &Class) -> FunctionId {
        let written = class.body.iter().filter_map(ClassMember::as_constructor).find(|it| it.body.is_some());
        self.function(FunctionKind::Class, |this| {
            if class.super_class.is_some() && written.is_none() {
                this.emit(Op::This);
                this.superclass();
                this.emit(Op::Forward);
                this.emit(Op::Pop);
            }
            if class.super_class.is_none() || written.is_none() {
                this.initialise_fields();
            }
            let Some(written) = written else { return };
            let patterns: Vec<_> = written.params.iter().map(pattern_of).collect();
            this.parameters(patterns.iter().map(|pattern| &**pattern));
            written.body.iter().for_each(|body| this.body(&body.stmts));
        })
    }

    /// Adds methods to the object on the stack.
    fn methods(&mut self, class: &Class, are_static: bool) {
        for member in &class.body {
            match member {
                ClassMember::Method(method) if method.is_static == are_static && method.function.body.is_some() => {
                    let key = self.key(&method.key);
                    self.method(key, &method.function, method.kind);
                }
                ClassMember::PrivateMethod(method) if method.is_static == are_static => {
                    self.method(Some(private_key(&method.key)), &method.function, method.kind);
                }
                // The key of a field is computed with the class.
                ClassMember::ClassProp(prop) if are_static && prop.value.is_some() => drop(self.key(&prop.key)),
                _ => {}
            }
        }
    }

    /// A function that gives `this` its fields, and runs the static blocks among them.
    fn initialisers(&mut self, class: &Class, are_static: bool) -> FunctionId {
        let public_key = |key: &PropName| literal::key(key).map(|key| key.as_str().into());
        self.function(FunctionKind::Plain, |this| {
            for member in &class.body {
                let (is_static, key, value) = match member {
                    ClassMember::ClassProp(prop) => (prop.is_static, public_key(&prop.key), &prop.value),
                    ClassMember::PrivateProp(prop) => (prop.is_static, Some(private_key(&prop.key)), &prop.value),
                    ClassMember::AutoAccessor(prop) => {
                        (prop.is_static, prop.key.as_public().and_then(public_key), &prop.value)
                    }
                    ClassMember::StaticBlock(block) if are_static => {
                        this.scope(|this| this.body(&block.body.stmts));
                        continue;
                    }
                    _ => continue,
                };
                if let Some(value) = value.as_ref().filter(|_| is_static == are_static) {
                    this.emit(Op::This);
                    this.expr(value);
                    this.define(key, MethodKind::Method);
                    this.emit(Op::Pop);
                }
            }
        })
    }

    /// Decorators run once the class has its name: those of its members first.
    fn decorate(&mut self, class: &Class, made: Var) {
        let decorated = || class.body.iter().filter(|member| is_decorated(member, class));
        for member in decorated() {
            match member {
                ClassMember::Method(ClassMethod { function, .. }) => {
                    let on_parameters = function.params.iter().flat_map(|param| &param.decorators);
                    self.apply(function.decorators.iter().chain(on_parameters), made);
                    function.params.iter().for_each(|param| self.describe(annotation_of(&param.pat)));
                    self.describe(function.return_type.as_deref());
                }
                ClassMember::ClassProp(ClassProp { decorators, type_ann, .. })
                | ClassMember::AutoAccessor(AutoAccessor { decorators, type_ann, .. }) => {
                    self.apply(decorators, made);
                    self.describe(type_ann.as_deref());
                }
                _ => {}
            }
        }
        self.apply(&class.decorators, made);
        for param in decorated().filter_map(ClassMember::as_constructor).flat_map(|it| &it.params) {
            let (ParamOrTsParamProp::Param(Param { decorators, .. })
            | ParamOrTsParamProp::TsParamProp(TsParamProp { decorators, .. })) = param;
            self.apply(decorators, made);
            self.describe(annotation_of(&pattern_of(param)));
        }
    }

    fn apply<'d>(&mut self, decorators: impl IntoIterator<Item = &'d Decorator>, class: Var) {
        for decorator in decorators {
            let outer = std::mem::replace(&mut self.place.in_decorator, true);
            self.callee(literal::unwrapped(&decorator.expr));
            self.place.in_decorator = outer;
            self.recall(class);
            let at = Some(self.at(decorator));
            self.emit(Op::Call(Call { at, arguments: 1, has_more: true, callbacks: Callbacks::Never }));
            self.emit(Op::Pop);
        }
    }

    /// What `emitDecoratorMetadata` makes of a type.
    fn describe(&mut self, annotation: Option<&TsTypeAnn>) {
        let reference = annotation.filter(|_| self.code.emit.metadata).and_then(|it| self.sole_reference(&it.type_ann));
        let (root, member) = match reference.map(|reference| &reference.type_name) {
            Some(TsEntityName::Ident(name)) => (name, None),
            Some(TsEntityName::TsQualifiedName(name)) if let TsEntityName::Ident(root) = &name.left => {
                (root, Some(name.right.sym.clone()))
            }
            _ => return,
        };
        if let Some(&var) = self.visible.get(&root.sym) {
            self.emit(Op::Describe(var, member, self.at(root)));
        }
    }

    fn sole_reference<'t>(&self, mut annotation: &'t TsType) -> Option<&'t TsTypeRef> {
        use TsKeywordTypeKind::{TsNullKeyword, TsUndefinedKeyword};
        let is_dropped = |member: &TsType| {
            let keyword = member.as_ts_keyword_type().filter(|_| !self.code.emit.checks_null);
            keyword.is_some_and(|keyword| matches!(keyword.kind, TsNullKeyword | TsUndefinedKeyword))
        };
        loop {
            annotation = match annotation {
                TsType::TsTypeRef(reference) => return Some(reference),
                TsType::TsParenthesizedType(inner) => &inner.type_ann,
                TsType::TsUnionOrIntersectionType(TsUnionOrIntersectionType::TsUnionType(union)) => {
                    let mut members = union.types.iter().filter(|member| !is_dropped(member));
                    members.next().filter(|_| members.next().is_none())?
                }
                _ => return None,
            };
        }
    }
}

fn pattern_of(param: &ParamOrTsParamProp) -> std::borrow::Cow<'_, Pat> {
    use std::borrow::Cow::{Borrowed, Owned};
    match param {
        ParamOrTsParamProp::Param(param) => Borrowed(&param.pat),
        ParamOrTsParamProp::TsParamProp(property) => match &property.param {
            TsParamPropParam::Ident(name) => Owned(name.clone().into()),
            TsParamPropParam::Assign(defaulted) => Owned(defaulted.clone().into()),
        },
    }
}

fn annotation_of(pattern: &Pat) -> Option<&TsTypeAnn> {
    match pattern {
        Pat::Ident(name) => name.type_ann.as_deref(),
        Pat::Object(object) => object.type_ann.as_deref(),
        Pat::Assign(defaulted) => annotation_of(&defaulted.left),
        _ => None,
    }
}
