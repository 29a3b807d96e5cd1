//! Tells which declaration a name refers to.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_common::{BytePos, Span};
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith, noop_visit_type};

/// The declarations of some chosen names. Imports are left out: to a name that they bind, this answers as to a global.
pub struct Scopes {
    /// The declarations of each name, sorted by the start of their scopes.
    declarations: FxHashMap<Atom, Vec<Declaration>>,
}

struct Declaration {
    scope: Span,
    at: BytePos,
    /// The index of the declaration that holds again where this one's scope ends.
    outer: Option<usize>,
}

/// Of the declarations before `end`, the index of the last whose scope goes on past `position`.
fn innermost(declarations: &[Declaration], end: usize, position: BytePos) -> Option<usize> {
    let mut outwards = std::iter::successors(end.checked_sub(1), |&index| declarations[index].outer);
    outwards.find(|&index| position < declarations[index].scope.hi)
}

impl Scopes {
    /// Finds the declarations of the names that `chosen` accepts.
    pub fn of(items: &[ModuleItem], chosen: &dyn Fn(&Atom) -> bool) -> Self {
        let file = Span::new(BytePos(0), BytePos(u32::MAX));
        let mut finder = Finder { chosen, function: file, block: file, declarations: FxHashMap::default() };
        items.visit_with(&mut finder);
        for declarations in finder.declarations.values_mut() {
            declarations.sort_by_key(|it| (it.scope.lo, std::cmp::Reverse(it.scope.hi)));
            for index in 0..declarations.len() {
                declarations[index].outer = innermost(declarations, index, declarations[index].scope.hi);
            }
        }
        Self { declarations: finder.declarations }
    }

    /// Where the name that `ident` uses is declared; `None` for a global.
    pub fn declaration(&self, ident: &Ident) -> Option<BytePos> {
        let declarations = self.declarations.get(&ident.sym)?;
        let begun = declarations.partition_point(|it| it.scope.lo <= ident.span.lo);
        innermost(declarations, begun, ident.span.lo).map(|index| declarations[index].at)
    }
}

/// Shows `found` each name that a pattern binds.
pub fn bindings_of(pattern: &Pat, found: &mut impl FnMut(&Ident)) {
    match pattern {
        Pat::Ident(binding) => found(binding),
        Pat::Assign(defaulted) => bindings_of(&defaulted.left, found),
        Pat::Rest(rest) => bindings_of(&rest.arg, found),
        Pat::Array(array) => array.elems.iter().flatten().for_each(|item| bindings_of(item, found)),
        Pat::Object(object) => object.props.iter().for_each(|prop| match prop {
            ObjectPatProp::Assign(short) => found(&short.key),
            ObjectPatProp::KeyValue(pair) => bindings_of(&pair.value, found),
            ObjectPatProp::Rest(rest) => bindings_of(&rest.arg, found),
        }),
        Pat::Invalid(_) | Pat::Expr(_) => {}
    }
}

struct Finder<'a> {
    chosen: &'a dyn Fn(&Atom) -> bool,
    function: Span,
    block: Span,
    declarations: FxHashMap<Atom, Vec<Declaration>>,
}

impl Finder<'_> {
    fn declare(&mut self, ident: &Ident, scope: Span) {
        if (self.chosen)(&ident.sym) {
            self.declarations.entry(ident.sym.clone()).or_default().push(Declaration {
                scope,
                at: ident.span.lo,
                outer: None,
            });
        }
    }

    fn declare_pattern(&mut self, pattern: &Pat, scope: Span) {
        bindings_of(pattern, &mut |name| self.declare(name, scope));
    }

    fn in_block(&mut self, span: Span, node: &impl VisitWith<Self>) {
        let outer = std::mem::replace(&mut self.block, span);
        node.visit_children_with(self);
        self.block = outer;
    }

    fn in_function(&mut self, span: Span, node: &impl VisitWith<Self>) {
        let outer = std::mem::replace(&mut self.function, span);
        self.in_block(span, node);
        self.function = outer;
    }
}

macro_rules! scopes {
    ($enter:ident: $($method:ident($node:ty)),*) => {
        $(fn $method(&mut self, node: &$node) { self.$enter(node.span, node); })*
    };
}

impl Visit for Finder<'_> {
    noop_visit_type!();
    scopes!(in_function: visit_function(Function), visit_constructor(Constructor), visit_static_block(StaticBlock));
    scopes!(in_block: visit_block_stmt(BlockStmt), visit_switch_stmt(SwitchStmt), visit_for_stmt(ForStmt));
    scopes!(in_block: visit_for_in_stmt(ForInStmt), visit_for_of_stmt(ForOfStmt));
    scopes!(in_function: visit_ts_module_block(TsModuleBlock));

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        arrow.params.iter().for_each(|param| self.declare_pattern(param, arrow.span));
        self.in_function(arrow.span, arrow);
    }

    fn visit_param(&mut self, param: &Param) {
        self.declare_pattern(&param.pat, self.function);
        param.visit_children_with(self);
    }

    fn visit_catch_clause(&mut self, clause: &CatchClause) {
        clause.param.iter().for_each(|param| self.declare_pattern(param, clause.span));
        clause.visit_children_with(self);
    }

    fn visit_var_decl(&mut self, decl: &VarDecl) {
        if !decl.declare {
            let scope = if decl.kind == VarDeclKind::Var { self.function } else { self.block };
            decl.decls.iter().for_each(|declarator| self.declare_pattern(&declarator.name, scope));
            decl.visit_children_with(self);
        }
    }

    fn visit_fn_decl(&mut self, decl: &FnDecl) {
        if !decl.declare {
            self.declare(&decl.ident, self.block);
            decl.visit_children_with(self);
        }
    }

    fn visit_fn_expr(&mut self, expr: &FnExpr) {
        expr.ident.iter().for_each(|name| self.declare(name, expr.function.span));
        expr.visit_children_with(self);
    }

    fn visit_class_decl(&mut self, decl: &ClassDecl) {
        self.declare(&decl.ident, self.block);
        decl.visit_children_with(self);
    }
}
