//! Turns CoffeeScript into JavaScript that names the same files at the same times.
//!
//! Functions, calls, literals, variables, conditions and `try` carry over. Loops and classes become the list of what
//! they evaluate. Any tokens give valid JavaScript: what makes no sense is passed over.

mod control;
mod declarations;
mod operands;

use rustc_hash::FxHashSet;

use super::Flaw;
use super::output::{Js, Shape};
use super::tokens::{Kind, Token, find_bodies};

/// What is known of the code being read.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The indentation of its block.
    floor: u32,
    /// Whether it is in a call without parentheses or a body on one line, which a dot on a new line closes.
    is_inline: bool,
    /// Whether it follows `if`, `class` or the like, so that an indented block is no argument.
    in_header: bool,
}

struct Translator<'a> {
    tokens: &'a [Token<'a>],
    has_body: Vec<bool>,
    at: usize,
    place: Place,
    depth: usize,
    /// The variables in scope, and the order in which they came.
    visible: FxHashSet<&'a str>,
    declared: Vec<&'a str>,
    /// The names that `?` asks about, which the compiler does with `typeof`.
    tested: Vec<Js>,
    /// The `import` and `export … from` declarations.
    hoisted: Js,
    flaw: Option<Flaw>,
}

/// Translates a file's tokens.
pub(super) fn translate(tokens: &[Token]) -> (Js, Option<Flaw>) {
    let (place, visible, declared, tested, hoisted) = Default::default();
    let has_body = find_bodies(tokens);
    let mut translator =
        Translator { tokens, has_body, at: 0, place, depth: 0, visible, declared, tested, hoisted, flaw: None };
    let body = Js::statements(translator.block(0)).then(translator.variables_since(0));
    (translator.hoisted.then(body).then(Js::statements(translator.tested)), translator.flaw)
}

impl<'a> Translator<'a> {
    fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    /// Takes one of `marks`, if it is next on this line.
    fn eat(&mut self, marks: &[&str]) -> bool {
        let is_there = self.peek().is(marks) && !self.peek().starts_line;
        self.at += usize::from(is_there);
        is_there
    }

    /// Whether the next token is still in the brackets and the block that are being read.
    fn goes_on(&self) -> bool {
        let next = self.peek();
        !matches!(next.kind, Kind::Close | Kind::End) && (!next.starts_line || next.indent >= self.place.floor)
    }

    fn line_goes_on(&self) -> bool {
        self.goes_on() && !self.peek().starts_line
    }

    /// Whether the next token opens a block below the line of `owner`.
    fn is_indented(&self, owner: Token) -> bool {
        let next = self.peek();
        self.goes_on() && next.starts_line && next.indent > owner.indent && !next.is(&[".", "?.", ","])
    }

    fn within<T>(&mut self, place: Place, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.place, place);
        let result = read(self);
        self.place = outer;
        result
    }

    /// Reads with `item` until the block or the brackets end, passing over what separates the items.
    fn items(&mut self, floor: u32, mut item: impl FnMut(&mut Self) -> Js) -> Vec<Js> {
        self.within(Place { floor, ..Place::default() }, |this| {
            let mut items = Vec::new();
            while this.goes_on() {
                let (start, is_separator) = (this.at, this.peek().is(&[",", ";"]));
                let read = (!is_separator).then(|| item(this));
                if this.at == start { this.at += 1 } else { items.extend(read) }
            }
            items
        })
    }

    fn block(&mut self, floor: u32) -> Vec<Js> {
        self.items(floor, Self::statement)
    }

    /// Reads from an opening bracket to its partner.
    fn bracketed(&mut self, item: impl FnMut(&mut Self) -> Js) -> Vec<Js> {
        self.take();
        let items = self.items(0, item);
        self.take();
        items
    }

    /// What follows `->`, `then`, `else` or `try`: an indented block, or the rest of the line.
    fn body(&mut self, owner: Token) -> Vec<Js> {
        if self.is_indented(owner) {
            return self.block(self.peek().indent);
        }
        self.within(Place { is_inline: true, ..self.place }, |this| {
            let mut statements = Vec::new();
            while this.line_goes_on() && (statements.is_empty() || this.eat(&[";"]) && this.line_goes_on()) {
                statements.push(this.statement());
            }
            statements
        })
    }

    fn statement(&mut self) -> Js {
        let mut parts = vec![self.expression()];
        while self.eat(&["if", "unless", "while", "until", "for"]) {
            parts.push(self.header());
        }
        Js::sequence(parts)
    }

    fn expression(&mut self) -> Js {
        let start = self.peek().start;
        let mut expression = self.operand();
        let mut is_operation = false;
        while let Some(operator) = self.operator() {
            let left = if is_operation { expression } else { expression.tight() };
            let right = if self.line_goes_on() { self.operand().tight() } else { Js::unknown() };
            (expression, is_operation) = (left.then(operator).then(right).shaped(Shape::Loose), true);
        }
        expression.with_origin(start..self.tokens[self.at.saturating_sub(1)].range().end.max(start))
    }

    fn operator(&mut self) -> Option<&'static str> {
        if self.is_negated_relation() {
            self.take();
        }
        let next = Some(self.peek()).filter(|next| !next.starts_line)?;
        let operator = next.operator().or(next.is(&["..", "..."]).then_some("*"))?;
        self.take();
        Some(operator)
    }

    fn is_negated_relation(&self) -> bool {
        self.peek().is(&["not", "!"]) && self.ahead(1).is(&["in", "of", "instanceof"])
    }

    /// What follows `=` or `:`, which may be an indented block.
    fn value(&mut self, owner: Token) -> Js {
        if self.is_indented(owner) { Js::sequence(self.block(self.peek().indent)) } else { self.expression() }
    }

    /// Reads the `=` and the value after `target`, which began at the token `first`, if they are there.
    fn assignment(&mut self, target: Js, first: usize) -> Js {
        let (sign, is_variable) = (self.peek(), self.at == first + 1 && self.tokens[first].kind == Kind::Name);
        let is_wordy = sign.is(&["or", "and"]) && self.ahead(1).is(&["="]);
        let is_sign = sign.kind == Kind::Mark && sign.text.ends_with('=') && sign.operator().is_none();
        if sign.starts_line || !is_sign && !is_wordy {
            return target;
        }
        self.at += 1 + usize::from(is_wordy);
        if sign.text == "=" {
            self.declare_target(first, is_variable);
        }
        let value = self.value(sign);
        match target.shape {
            Shape::Target => target.then(if sign.text == "+=" { "+=" } else { "=" }).then(value).shaped(Shape::Loose),
            _ => Js::sequence(vec![target, value]),
        }
    }

    /// Declares the variable at the token `first`, or those that stand directly in the pattern there.
    fn declare_target(&mut self, first: usize, is_variable: bool) {
        let target = self.tokens[first];
        if is_variable {
            return self.declare(target);
        }
        let mut at = first + 1;
        while target.is(&["{", "["]) && at < target.partner {
            let [before, token, after] = [at - 1, at, at + 1].map(|at| self.tokens[at]);
            if token.kind == Kind::Name && !before.is(&[".", "@", "="]) && !after.is(&[":", ".", "["]) {
                self.declare(token);
            }
            at = at.max(token.partner) + 1;
        }
    }

    fn declare(&mut self, name: Token<'a>) {
        if name.is_variable() && self.visible.insert(name.text) {
            self.declared.push(name.text);
        }
    }

    /// Ends the scope of all but the first `count` variables, and gives their declaration.
    fn variables_since(&mut self, count: usize) -> Js {
        let names: Vec<_> = self.declared.drain(count..).filter(|name| self.visible.remove(name)).collect();
        if names.is_empty() { Js::default() } else { Js::list("var ", names.into_iter().map(Js::from), ";") }
    }
}
