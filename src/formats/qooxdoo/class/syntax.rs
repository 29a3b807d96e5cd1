//! The shapes of code that mean something to the compiler. It goes by spelling alone.

use swc_ecma_ast::*;

use crate::formats::qooxdoo::record::Name;
use crate::formats::qooxdoo::setup::MAX_NAME_BYTES;
use crate::script::literal;

/// The class that environment checks are made through.
pub const ENVIRONMENT: &str = "qx.core.Environment";
/// The method that creates what `objects` describes.
pub const OBJECT_FACTORY: &str = "_createQxObjectImpl";

/// What a `define` call makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Class,
    Mixin,
    Interface,
    Theme,
}

/// A call such as `qx.Class.define("a.B", {…})`.
pub struct Definition<'a> {
    pub kind: Kind,
    /// The first argument, if it is a string.
    pub name: Option<Name>,
    /// The object literal; or one for each branch of `selection`.
    pub bodies: Vec<&'a ObjectLit>,
    /// The `qx.core.Environment.select` call that stands where the object literal should.
    pub selection: Option<&'a CallExpr>,
}

impl<'a> Definition<'a> {
    /// The definition that a call of `callee` makes in the file of `class`.
    ///
    /// The compiler wants an object literal, and refuses a file with none. For the file's own class, a selection
    /// of literals or no body at all will do here.
    pub fn of(call: &'a CallExpr, callee: &str, class: &str) -> Option<Self> {
        let kind = match callee {
            "qx.Class.define" | "qx.Bootstrap.define" => Kind::Class,
            "qx.Mixin.define" => Kind::Mixin,
            "qx.Interface.define" => Kind::Interface,
            "qx.Theme.define" => Kind::Theme,
            _ => return None,
        };
        let name = string_argument(call);
        let is_own = name.as_deref() == Some(class);
        let (bodies, selection) = match argument(call, 1) {
            Some(Expr::Object(body)) => (vec![body], None),
            Some(Expr::Call(select)) if is_own && environment_method(select) == Some("select") => {
                let branches = argument(select, 1)?.as_object()?.props.iter().filter_map(key_and_value);
                (branches.filter_map(|(_, branch)| branch.as_object()).collect(), Some(select))
            }
            None if is_own => (Vec::new(), None),
            _ => return None,
        };
        Some(Self { kind, name, bodies, selection })
    }
}

/// Whether the compiler gives a class with this body an [`OBJECT_FACTORY`] of its own making.
pub fn lacks_object_factory(body: &ObjectLit) -> bool {
    let has = |object: &ObjectLit, key: &str| object.props.iter().any(|prop| key_of(prop).is_some_and(|it| it == key));
    let members = || literal::property(body, "members");
    has(body, "objects")
        && members().is_none_or(|members| members.as_object().is_some_and(|it| !has(it, OBJECT_FACTORY)))
}

/// An argument, without its parentheses.
pub fn argument(call: &CallExpr, index: usize) -> Option<&Expr> {
    call.args.get(index).filter(|argument| argument.spread.is_none()).map(|argument| argument.expr.unwrap_parens())
}

/// The first argument, if it is a string literal.
pub fn string_argument(call: &CallExpr) -> Option<Name> {
    argument(call, 0)?.as_lit()?.as_str().map(literal::text)
}

/// The method of `qx.core.Environment` that is called.
pub fn environment_method(call: &CallExpr) -> Option<&str> {
    let (owner, method) = literal::member(call.callee.as_expr()?)?;
    literal::is_named(owner, ENVIRONMENT).then_some(method)
}

/// The name of a property or a method.
pub fn key_of(prop: &PropOrSpread) -> Option<Name> {
    match &**prop.as_prop()? {
        Prop::KeyValue(KeyValueProp { key, .. }) | Prop::Method(MethodProp { key, .. }) => literal::key(key),
        _ => None,
    }
}

/// The two halves of `key: value`, the value without its parentheses.
pub fn key_and_value(prop: &PropOrSpread) -> Option<(&PropName, &Expr)> {
    prop.as_prop()?.as_key_value().map(|pair| (&pair.key, pair.value.unwrap_parens()))
}

/// A dotted name being read from a chain of member accesses.
pub struct Chain {
    pub name: Name,
    /// Whether a computed part has ended the name.
    cut: bool,
}

impl Chain {
    /// A chain that starts at a variable.
    pub fn new(root: &str) -> Self {
        Self { name: root.into(), cut: false }
    }

    /// The name that an expression spells, if it starts at a variable or at `this`.
    pub fn spelt_by(expr: &Expr) -> Option<Self> {
        match expr.unwrap_parens() {
            Expr::Ident(root) => Some(Self::new(&root.sym)),
            Expr::This(_) => Some(Self::new("this")),
            Expr::Member(member) => Self::spelt_by(&member.obj).map(|chain| chain.followed_by(&member.prop)),
            _ => None,
        }
    }

    /// The chain with one more access.
    pub fn followed_by(mut self, prop: &MemberProp) -> Self {
        let segment = match prop {
            MemberProp::Ident(name) => Some(&name.sym),
            // The compiler reads `a[b]` as `a.b`, but only at the start of a chain.
            MemberProp::Computed(key) if !self.name.contains('.') => key.expr.as_ident().map(|name| &name.sym),
            _ => None,
        };
        match segment.filter(|segment| !self.cut && self.name.len() + segment.len() < MAX_NAME_BYTES) {
            Some(segment) => self.name.extend([".", segment]),
            None => self.cut = true,
        }
        self
    }
}

/// The name of the variable, if a declarator is like `that = this`.
pub fn alias_of_this(declarator: &VarDeclarator) -> Option<&Ident> {
    declarator
        .name
        .as_ident()
        .filter(|_| declarator.init.as_ref().is_some_and(|init| init.is_this()))
        .map(|name| &name.id)
}
