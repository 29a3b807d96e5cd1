//! Expressions. Each leaves one value on the stack.

use swc_atoms::{Atom, atom};
use swc_ecma_ast::*;

use super::super::code::{Condition, Constant, Op};
use super::{Lowerer, deeper};
use crate::script::literal;

impl Lowerer<'_> {
    /// An expression whose value is not needed.
    pub(super) fn effect(&mut self, expr: &Expr) {
        if !expr.is_lit() {
            self.expr(expr);
            self.emit(Op::Pop);
        }
    }

    /// Replaces the value on the stack with one of which nothing is known.
    pub(super) fn forget(&mut self) {
        self.emit(Op::Pop);
        self.push(Constant::Unknown);
    }

    pub(super) fn expr_or_undefined(&mut self, expr: Option<&Expr>) {
        match expr {
            Some(expr) => self.expr(expr),
            None => self.push(Constant::Undefined),
        }
    }

    /// Some expressions, which give a value of which only this is known.
    fn operands<'e>(&mut self, operands: impl IntoIterator<Item = &'e Box<Expr>>, result: Constant) {
        operands.into_iter().for_each(|operand| self.effect(operand));
        self.push(result);
    }

    pub(super) fn expr(&mut self, expr: &Expr) {
        deeper(|| match literal::unwrapped(expr) {
            Expr::Ident(name) => self.read(name),
            Expr::Lit(literal) => self.push(constant(literal)),
            Expr::This(_) => self.emit(Op::This),
            Expr::Member(member) => self.member(member),
            Expr::SuperProp(property) => self.super_property(property),
            Expr::Call(call) => self.call_expression(call),
            Expr::New(new) => self.construction(new),
            Expr::TaggedTpl(template) => self.tagged_template(template),
            Expr::OptChain(chain) => match &*chain.base {
                OptChainBase::Member(member) => self.member(member),
                OptChainBase::Call(call) => self.optional_call(call),
            },
            Expr::Fn(function) => self.function_expression(function),
            Expr::Arrow(arrow) => self.arrow(arrow),
            Expr::Class(class) => self.class_expression(class),
            Expr::Object(object) => self.object(object),
            Expr::Array(array) => {
                array.elems.iter().flatten().for_each(|item| self.item(item));
                self.push(Constant::Truthy);
            }
            Expr::Assign(assignment) => self.assignment(assignment),
            Expr::Update(update) => self.assign_to(&update.arg, |this| this.push(Constant::Unknown)),
            Expr::Unary(unary) if unary.op == UnaryOp::Bang => {
                self.expr(&unary.arg);
                self.emit(Op::Not);
            }
            Expr::Unary(unary) if unary.op == UnaryOp::Void => self.operands([&unary.arg], Constant::Undefined),
            Expr::Unary(unary) => self.operands([&unary.arg], Constant::Unknown),
            Expr::Bin(binary) => self.binary(binary),
            Expr::Cond(choice) => self.choice(choice),
            Expr::Seq(sequence) => {
                let (last, rest) = sequence.exprs.split_last().unzip();
                rest.into_iter().flatten().for_each(|expr| self.effect(expr));
                self.expr_or_undefined(last.map(|last| &**last));
            }
            Expr::Tpl(template) => self.operands(&template.exprs, Constant::Unknown),
            Expr::Yield(step) => self.operands(&step.arg, Constant::Unknown),
            Expr::Await(wait) => {
                self.expr(&wait.arg);
                self.emit(Op::Await);
            }
            Expr::TsInstantiation(generic) => self.expr(&generic.expr),
            Expr::JSXElement(element) => {
                self.element(element);
                self.push(Constant::Truthy);
            }
            Expr::JSXFragment(fragment) => {
                self.children(&fragment.children);
                self.push(Constant::Truthy);
            }
            _ => self.push(Constant::Unknown),
        });
    }

    /// An item of a list, whose value is not needed.
    pub(super) fn item(&mut self, item: &ExprOrSpread) {
        if item.spread.is_none() {
            return self.effect(&item.expr);
        }
        self.expr(&item.expr);
        self.emit(Op::Iterate);
    }

    fn binary(&mut self, binary: &BinExpr) {
        let condition = match binary.op {
            BinaryOp::LogicalAnd => Condition::Truthy,
            BinaryOp::LogicalOr => Condition::Falsy,
            BinaryOp::NullishCoalescing => Condition::Undefined,
            _ => return self.operands([&binary.left, &binary.right], Constant::Unknown),
        };
        self.expr(&binary.left);
        self.replace_when(condition, |this| this.expr(&binary.right));
    }

    fn choice(&mut self, choice: &CondExpr) {
        let result = self.allocate(Atom::default(), super::Kind::Var);
        self.expr(&choice.test);
        self.emit(Op::Dup);
        for (condition, arm) in [(Condition::Truthy, &choice.cons), (Condition::Falsy, &choice.alt)] {
            self.when(condition, |this| {
                this.expr(arm);
                this.emit(Op::Assign(result));
                this.emit(Op::Pop);
            });
        }
        self.recall(result);
    }

    fn member(&mut self, member: &MemberExpr) {
        self.expr(&member.obj);
        self.get(&member.prop);
    }

    /// Replaces the object on the stack with a property of it.
    pub(super) fn get(&mut self, property: &MemberProp) {
        match self.member_key(property) {
            Some(key) => self.emit(Op::Get(key, self.at(property))),
            None => self.forget(),
        }
    }

    pub(super) fn super_property(&mut self, property: &SuperPropExpr) {
        self.superclass();
        if !self.place.is_static {
            self.emit(Op::Get(atom!("prototype"), self.at(property)));
        }
        match &property.prop {
            SuperProp::Ident(name) => self.emit(Op::Get(name.sym.clone(), self.at(name))),
            SuperProp::Computed(_) => self.forget(),
        }
    }

    /// The name of a property. One that is computed is lowered instead.
    pub(super) fn member_key(&mut self, property: &MemberProp) -> Option<Atom> {
        match property {
            MemberProp::Ident(name) => Some(name.sym.clone()),
            MemberProp::PrivateName(name) => Some(private_key(name)),
            MemberProp::Computed(computed) => self.computed_key(&computed.expr),
        }
    }

    /// The same for a key in a literal, a class or a pattern.
    pub(super) fn key(&mut self, key: &PropName) -> Option<Atom> {
        match key {
            PropName::Ident(name) => Some(name.sym.clone()),
            PropName::Computed(computed) => self.computed_key(&computed.expr),
            _ => literal::key(key).map(|key| key.as_str().into()),
        }
    }

    fn computed_key(&mut self, key: &Expr) -> Option<Atom> {
        self.effect(key);
        Some(key.as_lit()?.as_str()?.value.as_str()?.into())
    }

    /// Adds the value on the stack to the object below it.
    pub(super) fn define(&mut self, key: Option<Atom>, kind: MethodKind) {
        self.emit(match (key, kind) {
            (Some(key), MethodKind::Method) => Op::Define(key),
            (Some(key), MethodKind::Getter) => Op::DefineGetter(key),
            _ => Op::Pop,
        });
    }

    pub(super) fn method(&mut self, key: Option<Atom>, function: &Function, kind: MethodKind) {
        let function = self.plain_function(function);
        self.emit(Op::Function(function));
        self.define(key, kind);
    }

    fn object(&mut self, object: &ObjectLit) {
        self.emit(Op::Object);
        for prop in &object.props {
            let (key, function, kind) = match prop {
                PropOrSpread::Spread(spread) => {
                    self.spread(&spread.expr);
                    continue;
                }
                PropOrSpread::Prop(prop) => match &**prop {
                    Prop::Method(method) => (&method.key, &method.function, MethodKind::Method),
                    Prop::Getter(getter) => (&getter.key, &getter.function, MethodKind::Getter),
                    Prop::Shorthand(name) => {
                        self.read(name);
                        self.emit(Op::Define(name.sym.clone()));
                        continue;
                    }
                    Prop::KeyValue(pair) => {
                        let key = self.key(&pair.key);
                        self.expr(&pair.value);
                        self.define(key, MethodKind::Method);
                        continue;
                    }
                    Prop::Setter(_) | Prop::Assign(_) => continue,
                },
            };
            let key = self.key(key);
            self.method(key, function, kind);
        }
    }

    /// Copies the properties of `source` to the object on the stack.
    pub(super) fn spread(&mut self, source: &Expr) {
        self.expr(source);
        self.emit(Op::Spread(self.at(source)));
    }

    /// An element reads its component, and calls nothing.
    fn element(&mut self, element: &JSXElement) {
        match &element.opening.name {
            JSXElementName::Ident(name) if !name.sym.starts_with(|first: char| first.is_ascii_lowercase()) => {
                self.read(name)
            }
            JSXElementName::JSXMemberExpr(member) => self.element_member(member),
            _ => self.push(Constant::Unknown),
        }
        self.emit(Op::Pop);
        for attribute in &element.opening.attrs {
            match attribute {
                JSXAttrOrSpread::SpreadElement(spread) => self.effect(&spread.expr),
                JSXAttrOrSpread::JSXAttr(attribute) => match &attribute.value {
                    Some(JSXAttrValue::JSXExprContainer(container)) => self.container(container),
                    Some(JSXAttrValue::JSXElement(inner)) => deeper(|| self.element(inner)),
                    _ => {}
                },
            }
        }
        self.children(&element.children);
    }

    fn element_member(&mut self, member: &JSXMemberExpr) {
        match &member.obj {
            JSXObject::Ident(name) => self.read(name),
            JSXObject::JSXMemberExpr(inner) => deeper(|| self.element_member(inner)),
        }
        self.emit(Op::Get(member.prop.sym.clone(), self.at(&member.prop)));
    }

    fn container(&mut self, container: &JSXExprContainer) {
        match &container.expr {
            // A handler or a render function is only handed on.
            JSXExpr::Expr(expr) if !expr.is_arrow() => self.effect(expr),
            _ => {}
        }
    }

    fn children(&mut self, children: &[JSXElementChild]) {
        self.code.functions[self.place.function as usize].renders = true;
        for child in children {
            deeper(|| match child {
                JSXElementChild::JSXExprContainer(container) => self.container(container),
                JSXElementChild::JSXSpreadChild(spread) => self.effect(&spread.expr),
                JSXElementChild::JSXElement(element) => self.element(element),
                JSXElementChild::JSXFragment(fragment) => self.children(&fragment.children),
                JSXElementChild::JSXText(_) => {}
            });
        }
    }
}

pub(super) fn private_key(name: &PrivateName) -> Atom {
    format!("#{}", name.name).into()
}

fn constant(literal: &Lit) -> Constant {
    let is_truthy = match literal {
        Lit::Str(text) => !text.value.is_empty(),
        Lit::Bool(flag) => flag.value,
        Lit::Num(number) => number.value != 0.0,
        Lit::Regex(_) => true,
        // `??` takes null for undefined, and a default value does not.
        Lit::Null(_) | Lit::BigInt(_) | Lit::JSXText(_) => return Constant::Unknown,
    };
    if is_truthy { Constant::Truthy } else { Constant::Falsy }
}
