//! Literals, and the calls and properties that follow them.

use super::super::Flaw;
use super::super::output::{Js, Shape, escaped};
use super::super::tokens::{Kind, Token, unescape};
use super::{Place, Translator};

const MAX_NESTING: usize = 2_000;
/// One level of nesting takes less stack than the first, and more is had in steps of the second.
const STACK_BYTES: (usize, usize) = (64 << 10, 1 << 20);

#[rustfmt::skip]
const OPENS_ARGUMENT: [&str; 27] = [
    "true", "false", "yes", "no", "on", "off", "null", "undefined", "this", "super", "new", "delete", "typeof", "not", "do",
    "throw", "yield", "await", "class", "try", "switch", "import", "@", "->", "=>", "!", "~",
];

impl Translator<'_> {
    /// Every recursion passes through here.
    pub(super) fn operand(&mut self) -> Js {
        if self.depth == MAX_NESTING {
            let cause = format!("The code is nested more than {MAX_NESTING} deep");
            self.flaw.get_or_insert(Flaw { code: "too-deep", offset: self.peek().start, cause });
            self.at = self.tokens.len() - 1;
            return Js::unknown();
        }
        self.depth += 1;
        let operand = stacker::maybe_grow(STACK_BYTES.0, STACK_BYTES.1, || match self.peek() {
            _ if self.is_at_key(0) => self.bare_object(),
            _ if self.is_at_function() => self.function(None),
            token
                if token.kind == Kind::Mark
                    && let Some(construct) = self.construct(token) =>
            {
                construct
            }
            _ => self.chain(),
        });
        self.depth -= 1;
        operand
    }

    fn chain(&mut self) -> Js {
        let (first, start) = (self.at, self.peek());
        let Some(mut chain) = self.primary().map(|primary| primary.with_origin(start.range())) else {
            return Js::unknown();
        };
        let mut is_callable = start.kind == Kind::Name || start.is(&["(", "@", "this", "super", "import"]);
        loop {
            let (last, next) = (self.tokens[self.at - 1], self.peek());
            let is_attached = !next.is_spaced && !next.starts_line;
            let (link, shape) = if next.is(&[".", "?.", "::", "?::"]) {
                if !self.goes_on() || next.starts_line && self.place.is_inline {
                    break;
                }
                (self.property(), Shape::Target)
            } else if is_attached && next.is(&["?", "++", "--"]) {
                if next.text == "?" && self.at == first + 1 && start.kind == Kind::Name {
                    self.tested.push(Js::from("typeof ").then(variable(start)));
                }
                self.take();
                continue;
            } else if is_attached && next.is(&["("]) {
                (Js::list("(", self.bracketed(Self::statement), ")"), Shape::Tight)
            } else if is_attached && next.is(&["["]) {
                (Js::list("[", [Js::sequence(self.bracketed(Self::statement))], "]"), Shape::Target)
            } else if is_callable && self.opens_argument() {
                (Js::list("(", self.bare_arguments(), ")"), Shape::Tight)
            } else if is_callable && !self.place.in_header && self.is_indented(self.line_of(last)) && self.is_at_key(0)
            {
                (Js::list("(", self.block(next.indent), ")"), Shape::Tight)
            } else {
                break;
            };
            (chain, is_callable) = (chain.tight().then(link).shaped(shape), true);
        }
        self.assignment(chain, first)
    }

    /// A closing bracket counts as being on the line of the statement that it is part of.
    fn line_of<'t>(&self, token: Token<'t>) -> Token<'t> {
        Token { indent: token.indent.max(self.place.floor), ..token }
    }

    fn property(&mut self) -> Js {
        let is_of_prototype = self.take().text.ends_with("::");
        let is_named = self.peek().kind == Kind::Name && !(is_of_prototype && self.peek().is_spaced);
        let dot = Js::from(if is_of_prototype { ".prototype." } else { "." });
        dot.then(if is_named { name(self.take()) } else { Js::unknown() })
    }

    pub(super) fn primary(&mut self) -> Option<Js> {
        let token = self.peek();
        Some(match (token.kind, token.text) {
            (Kind::Name, _) => variable(self.take()).shaped(Shape::Target),
            (Kind::Value, text) => {
                self.take();
                Js::from(text.parse().unwrap_or(1_u32).to_string().as_str()).shaped(Shape::Loose)
            }
            (Kind::Quoted, text) => {
                let quote = if self.take().text.starts_with("'''") { 3 } else { 1 };
                string(&text[quote..text.len() - quote], quote)
            }
            (Kind::Embedded, _) => self.embedded(),
            (Kind::Open, "(") => Js::sequence(self.bracketed(Self::statement)).tight(),
            (Kind::Open, "[") => Js::list("[", self.bracketed(Self::statement), "]"),
            (Kind::Open, "{") => Js::list("{", self.bracketed(Self::member), "}").shaped(Shape::Loose),
            (Kind::Open, quote) if quote.starts_with('"') => self.template(),
            (Kind::Open, _) => Js::list("[", self.bracketed(Self::insertion), "]"),
            (Kind::Mark, "@") if self.ahead(1).kind == Kind::Name && !self.ahead(1).is_spaced => {
                self.take();
                Js::from("this.").then(name(self.take())).shaped(Shape::Target)
            }
            (Kind::Mark, "import") => self.import_expression(),
            (Kind::Mark, word) => {
                let meaning = match word {
                    "@" | "this" => "this",
                    "true" | "yes" | "on" => "true",
                    "false" | "no" | "off" => "false",
                    "null" | "undefined" => word,
                    "super" | "break" | "continue" | "debugger" => "_",
                    _ => return None,
                };
                self.take();
                meaning.into()
            }
            (Kind::Text | Kind::Close | Kind::End, _) => return None,
        })
    }

    /// The code in `#{…}`, or in the braces or the children of a JSX element.
    fn insertion(&mut self) -> Js {
        match self.peek() {
            token if token.kind != Kind::Open => Js::unknown(),
            token if token.text == "<" => self.operand(),
            _ => Js::sequence(self.bracketed(Self::statement)),
        }
    }

    fn template(&mut self) -> Js {
        let (quote, text) = (self.peek(), self.ahead(1));
        if quote.partner == self.at + 2 {
            self.at += 3;
            return string(text.text, quote.text.len());
        }
        let parts = self.bracketed(|this| match this.peek().kind {
            Kind::Text => escaped(&unescape(this.take().text)).as_str().into(),
            _ => Js::list("${", [this.insertion()], "}"),
        });
        parts.into_iter().fold(Js::from("`"), Js::then).then("`")
    }

    /// Whether the next token makes what stands before it a call without parentheses.
    pub(super) fn opens_argument(&self) -> bool {
        let next = self.peek();
        self.line_goes_on()
            && match next.kind {
                Kind::Mark if next.is(&["if", "unless"]) => self.has_body[self.at],
                Kind::Mark if next.is(&["+", "-", "++", "--", "..."]) => next.is_spaced && !self.ahead(1).is_spaced,
                Kind::Mark => next.is(&OPENS_ARGUMENT) && !self.is_negated_relation(),
                _ => next.kind != Kind::Text,
            }
    }

    pub(super) fn bare_arguments(&mut self) -> Vec<Js> {
        self.within(Place { is_inline: true, ..self.place }, |this| {
            let mut arguments = vec![this.expression()];
            while this.goes_on() && this.peek().is(&[","]) {
                let comma = this.take();
                if this.is_indented(comma) {
                    arguments.extend(this.block(this.peek().indent));
                } else if this.goes_on() {
                    arguments.push(this.expression());
                }
            }
            arguments
        })
    }

    /// Whether a key and its colon begin `distance` tokens ahead.
    fn is_at_key(&self, distance: usize) -> bool {
        let distance = distance + usize::from(self.ahead(distance).is(&["@"]) && !self.ahead(distance + 1).is_spaced);
        let key = self.ahead(distance);
        let length = match key.kind {
            Kind::Name | Kind::Value | Kind::Quoted => 1,
            Kind::Open => key.partner + 1 - (self.at + distance),
            _ => return false,
        };
        self.ahead(distance + length).is(&[":"])
    }

    /// An object without braces.
    fn bare_object(&mut self) -> Js {
        let (mut pairs, mut column) = (Vec::new(), None);
        loop {
            column = Some(self.peek()).filter(|key| key.starts_line).map(|key| key.indent).or(column);
            pairs.push(self.member());
            let after_comma = self.ahead(1);
            if self.goes_on() && self.peek().is(&[","]) && self.is_at_key(1) && after_comma.indent >= self.place.floor {
                self.take();
            } else if !(self.peek().starts_line && column == Some(self.peek().indent) && self.is_at_key(0)) {
                return Js::list("{", pairs, "}").shaped(Shape::Loose);
            }
        }
    }

    fn member(&mut self) -> Js {
        let first = self.peek();
        if !self.is_at_key(0) {
            let key = if first.kind == Kind::Name { name(first) } else { Js::unknown() };
            return key.then(":").then(self.statement());
        }
        self.at += usize::from(first.is(&["@"]));
        let is_plain = matches!(self.peek().kind, Kind::Name | Kind::Quoted) || self.peek().partner == self.at + 2;
        let is_plain = is_plain && !self.peek().is(&["[", "(", "{", "<", "///"]);
        let key = if self.peek().kind == Kind::Name { Some(name(self.take())) } else { self.primary() };
        let key = key.unwrap_or_else(Js::unknown).with_origin(first.range());
        let colon = self.take();
        let mut value = vec![self.value(colon)];
        // The object goes on after `a: b if c`.
        while first.starts_line && self.eat(&["if", "unless", "for"]) {
            value.push(self.header());
        }
        (if is_plain { key } else { Js::list("[", [key], "]") }).then(":").then(Js::sequence(value))
    }
}

pub(super) fn variable(token: Token) -> Js {
    if token.is_variable() { name(token) } else { Js::unknown() }
}

fn name(token: Token) -> Js {
    (if token.text.is_ascii() { token.text.into() } else { Js::unknown() }).with_origin(token.range())
}

/// The string between quotes that are `quote_length` long.
fn string(text: &str, quote_length: usize) -> Js {
    let is_block = quote_length > 1 || text.contains(['\n', '\r']);
    Js::string(&unescape(if is_block { text.trim() } else { text }))
}
