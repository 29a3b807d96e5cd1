//! Functions, and what begins with a keyword or a prefix.

use super::super::output::{Js, Shape};
use super::super::tokens::{Kind, Token};
use super::operands::variable;
use super::{Place, Translator};

const ARROWS: [&str; 2] = ["->", "=>"];

impl Translator<'_> {
    /// What the mark that is next begins, unless that is a plain value.
    pub(super) fn construct(&mut self, mark: Token) -> Option<Js> {
        let read: fn(&mut Self, Token) -> Js = match mark.text {
            "if" | "unless" => Self::conditional,
            "try" => Self::attempt,
            "for" | "while" | "until" | "switch" | "when" | "class" => Self::headed,
            "loop" => |this, keyword| Js::sequence(this.body(keyword)),
            // In a `switch`, or where its `if` is past telling.
            "else" if mark.starts_line => |this, keyword| Js::sequence(this.body(keyword)),
            "import" if !self.opens_declaration() => return None,
            "import" | "export" => Self::declaration,
            "do" => Self::invocation,
            "new" if self.ahead(1).is(&["."]) => |_, _| Js::unknown(),
            "new" if self.ahead(1).is(&["(", "import"]) => {
                |this, _| Js::list("new(", [this.operand()], ")").shaped(Shape::Loose)
            }
            "new" => |this, _| Js::from("new ").then(this.operand().tight()).shaped(Shape::Loose),
            "typeof" => |this, _| Js::from("typeof ").then(this.operand().tight()).shaped(Shape::Loose),
            "not" | "!" => |this, _| Js::from("!").then(this.operand().tight()).shaped(Shape::Loose),
            "await" => |this, _| Js::list("await(", [this.operand()], ")").shaped(Shape::Loose),
            "delete" | "~" | "+" | "-" | "++" | "--" | "..." | ".." => |this, _| Js::list("(0,", [this.operand()], ")"),
            "return" | "throw" | "yield" => Self::result,
            _ => return None,
        };
        self.take();
        Some(read(self, mark))
    }

    fn result(&mut self, keyword: Token) -> Js {
        let is_postfix = self.peek().is(&["if", "unless"]) && !self.opens_argument();
        if self.is_indented(keyword) || self.line_goes_on() && !is_postfix {
            self.value(keyword)
        } else {
            Js::unknown()
        }
    }

    /// What stands between a keyword and its body.
    pub(super) fn header(&mut self) -> Js {
        self.within(Place { in_header: true, is_inline: false, ..self.place }, |this| {
            let mut parts = Vec::new();
            if this.line_goes_on() {
                parts.push(this.expression());
            }
            while this.eat(&[",", "when"]) && this.goes_on() {
                parts.push(this.expression());
            }
            Js::sequence(parts)
        })
    }

    /// The body after a header.
    fn branch(&mut self, keyword: Token) -> Js {
        let has_then = self.goes_on() && self.peek().is(&["then"]);
        self.at += usize::from(has_then);
        Js::sequence(if has_then || self.is_indented(keyword) { self.body(keyword) } else { Vec::new() })
    }

    /// Takes the `else`, `catch` or `finally` of the statement that `keyword` began.
    fn clause<'k>(&mut self, word: &str, keyword: Token<'k>) -> Option<Token<'k>> {
        let next = self.peek();
        let is_own = self.goes_on() && next.is(&[word]) && (!next.starts_line || next.indent >= keyword.indent);
        is_own.then(|| Token { indent: self.take().indent, ..keyword })
    }

    fn headed(&mut self, keyword: Token) -> Js {
        if keyword.text == "class" && self.peek().kind == Kind::Name && !self.ahead(1).is(&[".", "::"]) {
            self.declare(self.peek());
        }
        Js::sequence(vec![self.header(), self.branch(keyword)])
    }

    fn conditional(&mut self, mut keyword: Token) -> Js {
        let mut choice = Js::default();
        loop {
            choice = choice.then(self.header().tight()).then("?").then(self.branch(keyword)).then(":");
            match self.clause("else", keyword) {
                Some(clause) if self.eat(&["if", "unless"]) => keyword.indent = keyword.indent.min(clause.indent),
                Some(clause) => return choice.then(Js::sequence(self.body(clause))),
                None => return choice.then("undefined"),
            }
        }
    }

    /// Even without a `catch`, a `try` swallows errors, unless it has a `finally`.
    fn attempt(&mut self, keyword: Token) -> Js {
        let attempted = Js::statements(self.body(keyword));
        let handler = self.clause("catch", keyword).map(|clause| self.headed(clause));
        let last = self.clause("finally", keyword).map(|clause| self.body(clause));
        let handler = if handler.is_some() || last.is_none() {
            Js::from("catch{").then(Js::statements(handler)).then("}")
        } else {
            Js::default()
        };
        let last = Js::statements(last.unwrap_or_default());
        Js::from("(async()=>{try{").then(attempted).then("}").then(handler).then("finally{").then(last).then("}})()")
    }

    /// `do f` calls `f`, and gives a function the defaults of its parameters or the variables of their names.
    fn invocation(&mut self, _: Token) -> Js {
        let mut arguments = Vec::new();
        let callee = if self.is_at_function() { self.function(Some(&mut arguments)) } else { self.operand() };
        callee.tight().then(Js::list("(", arguments, ")")).shaped(Shape::Tight)
    }

    pub(super) fn is_at_function(&self) -> bool {
        let next = self.peek();
        next.is(&ARROWS) || next.is(&["("]) && self.ahead(next.partner + 1 - self.at).is(&ARROWS)
    }

    /// A function. If it is invoked by `do`, its parameters also make its `arguments`.
    pub(super) fn function(&mut self, arguments: Option<&mut Vec<Js>>) -> Js {
        let (outer_count, mut parameters) = (self.declared.len(), Vec::new());
        let mut defaults = Vec::new();
        if self.peek().is(&["("]) {
            defaults = self.bracketed(|this| {
                let (first, is_named) = (this.peek(), this.peek().is_variable());
                parameters.push(if is_named {
                    variable(first)
                } else {
                    format!("${}", parameters.len()).as_str().into()
                });
                if is_named {
                    this.declare(first);
                    this.at += if this.ahead(1).is(&["="]) { 2 } else { 0 };
                }
                this.expression()
            });
        }
        if let Some(arguments) = arguments {
            arguments.append(&mut defaults);
        }
        defaults.retain(|default| default.shape != Shape::Target);
        let (arrow, with_parameters) = (self.take(), self.declared.len());
        let body = Js::statements(defaults.into_iter().chain(self.body(arrow)));
        let variables = self.variables_since(with_parameters);
        self.variables_since(outer_count);
        Js::list("async function(", parameters, "){").then(body).then(variables).then("}").shaped(Shape::Loose)
    }
}
