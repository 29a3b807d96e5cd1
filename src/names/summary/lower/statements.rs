//! Statements.

use swc_ecma_ast::*;

use super::super::code::{Condition, Constant, Op};
use super::patterns::Binding;
use super::{Lowerer, deeper};

impl Lowerer<'_> {
    /// The body of a function.
    pub(super) fn body(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.hoist_vars(statement));
        self.block(statements);
    }

    fn block(&mut self, statements: &[Stmt]) {
        self.scope(|this| {
            statements.iter().filter_map(Stmt::as_decl).for_each(|declaration| this.hoist(declaration, false));
            statements.iter().for_each(|statement| this.statement(statement));
        });
    }

    pub(super) fn statement(&mut self, statement: &Stmt) {
        deeper(|| match statement {
            Stmt::Expr(statement) => self.effect(&statement.expr),
            Stmt::Decl(declaration) => self.declaration(declaration),
            Stmt::Block(block) => self.block(&block.stmts),
            Stmt::Return(ReturnStmt { arg, .. }) => {
                self.expr_or_undefined(arg.as_deref());
                self.end();
            }
            Stmt::Throw(throw) => {
                self.effect(&throw.arg);
                self.push(Constant::Unknown);
                self.end();
            }
            Stmt::If(choice) => {
                self.expr(&choice.test);
                if let Some(otherwise) = &choice.alt {
                    self.emit(Op::Dup);
                    self.when(Condition::Truthy, |this| this.statement(&choice.cons));
                    self.when(Condition::Falsy, |this| this.statement(otherwise));
                } else {
                    self.when(Condition::Truthy, |this| this.statement(&choice.cons));
                }
            }
            Stmt::Switch(switch) => self.switch(switch),
            Stmt::Try(attempt) => self.attempt(attempt),
            Stmt::While(WhileStmt { test, body, .. }) | Stmt::With(WithStmt { obj: test, body, .. }) => {
                self.effect(test);
                self.perhaps(|this| this.statement(body));
            }
            Stmt::DoWhile(DoWhileStmt { test, body, .. }) => self.perhaps(|this| {
                this.statement(body);
                this.effect(test);
            }),
            // A `break` may skip any of it.
            Stmt::Labeled(labeled) => self.perhaps(|this| this.statement(&labeled.body)),
            Stmt::For(counted) => self.counted_loop(counted),
            Stmt::ForIn(ForInStmt { left, right, body, .. }) => {
                self.effect(right);
                self.each(left, body);
            }
            Stmt::ForOf(ForOfStmt { left, right, body, is_await, .. }) => {
                self.expr(right);
                if *is_await {
                    self.emit(Op::Await);
                }
                self.emit(Op::Iterate);
                self.each(left, body);
            }
            Stmt::Empty(_) | Stmt::Debugger(_) | Stmt::Break(_) | Stmt::Continue(_) => {}
        });
    }

    fn end(&mut self) {
        self.emit(Op::Return);
        self.place.may_have_ended = true;
    }

    fn switch(&mut self, switch: &SwitchStmt) {
        self.effect(&switch.discriminant);
        self.scope(|this| {
            let statements = switch.cases.iter().flat_map(|case| &case.cons);
            statements.filter_map(Stmt::as_decl).for_each(|declaration| this.hoist(declaration, false));
            for (index, case) in switch.cases.iter().enumerate() {
                // Only the first test is sure to be made.
                case.test.iter().filter(|_| index == 0).for_each(|test| this.effect(test));
                this.perhaps(|this| {
                    case.test.iter().filter(|_| index > 0).for_each(|test| this.effect(test));
                    case.cons.iter().for_each(|statement| this.statement(statement));
                });
            }
        });
    }

    fn attempt(&mut self, attempt: &TryStmt) {
        match &attempt.handler {
            // What is caught breaks nothing for certain.
            Some(handler) => {
                self.perhaps(|this| this.block(&attempt.block.stmts));
                self.perhaps(|this| {
                    this.scope(|this| {
                        handler.param.iter().for_each(|param| this.declare_pattern(param));
                        this.block(&handler.body.stmts);
                    });
                });
            }
            None => self.block(&attempt.block.stmts),
        }
        attempt.finalizer.iter().for_each(|finalizer| self.block(&finalizer.stmts));
    }

    fn counted_loop(&mut self, counted: &ForStmt) {
        self.scope(|this| {
            match &counted.init {
                Some(VarDeclOrExpr::VarDecl(list)) => {
                    this.hoist_lexicals(list, false);
                    this.variables(&list.decls, list.kind);
                }
                Some(VarDeclOrExpr::Expr(expr)) => this.effect(expr),
                None => {}
            }
            counted.test.iter().for_each(|test| this.effect(test));
            this.perhaps(|this| {
                this.statement(&counted.body);
                counted.update.iter().for_each(|update| this.effect(update));
            });
        });
    }

    fn each(&mut self, head: &ForHead, body: &Stmt) {
        self.scope(|this| {
            this.perhaps(|this| {
                let (patterns, binding): (Vec<_>, _) = match head {
                    ForHead::Pat(pattern) => (vec![&**pattern], Binding::Assign),
                    ForHead::VarDecl(list) => {
                        this.hoist_lexicals(list, false);
                        (list.decls.iter().map(|one| &one.name).collect(), Binding::Declare)
                    }
                    ForHead::UsingDecl(list) => {
                        list.decls.iter().for_each(|one| this.declare_pattern(&one.name));
                        (Vec::new(), Binding::Declare)
                    }
                };
                for pattern in patterns {
                    this.push(Constant::Unknown);
                    this.bind(pattern, binding);
                }
                this.statement(body);
            });
        });
    }

    /// Declares the `var`s in a statement, which belong to the whole function.
    pub(super) fn hoist_vars(&mut self, statement: &Stmt) {
        let mut waiting = vec![statement];
        while let Some(statement) = waiting.pop() {
            match statement {
                Stmt::Decl(Decl::Var(list)) => self.hoist_var_list(list),
                Stmt::Block(block) => waiting.extend(&block.stmts),
                Stmt::If(choice) => waiting.extend(choice.alt.iter().chain([&choice.cons]).map(|arm| &**arm)),
                Stmt::Switch(switch) => waiting.extend(switch.cases.iter().flat_map(|case| &case.cons)),
                Stmt::Try(attempt) => {
                    let handler = attempt.handler.as_ref().map(|handler| &handler.body);
                    let blocks = [Some(&attempt.block), handler, attempt.finalizer.as_ref()];
                    waiting.extend(blocks.into_iter().flatten().flat_map(|block| &block.stmts));
                }
                Stmt::For(ForStmt { init, body, .. }) => {
                    init.iter().filter_map(VarDeclOrExpr::as_var_decl).for_each(|list| self.hoist_var_list(list));
                    waiting.push(body);
                }
                Stmt::ForIn(ForInStmt { left, body, .. }) | Stmt::ForOf(ForOfStmt { left, body, .. }) => {
                    left.as_var_decl().into_iter().for_each(|list| self.hoist_var_list(list));
                    waiting.push(body);
                }
                Stmt::While(WhileStmt { body, .. })
                | Stmt::DoWhile(DoWhileStmt { body, .. })
                | Stmt::With(WithStmt { body, .. })
                | Stmt::Labeled(LabeledStmt { body, .. }) => waiting.push(body),
                _ => {}
            }
        }
    }
}
