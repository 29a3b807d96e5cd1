//! `import`, `export`, and embedded JavaScript.

use super::super::output::{Js, Shape};
use super::super::tokens::{Kind, Token};
use super::Translator;
use crate::script::opens_as_es_module;

impl Translator<'_> {
    /// Whether the `import` that is next is neither a call nor `import.meta`.
    pub(super) fn opens_declaration(&self) -> bool {
        !self.ahead(1).is(&["(", "."])
    }

    pub(super) fn import_expression(&mut self) -> Js {
        self.take();
        if self.peek().is(&["("]) {
            return Js::list(
                "import(",
                [Js::sequence(self.bracketed(Self::statement).into_iter().take(1).collect())],
                ")",
            );
        }
        if self.ahead(1).text != "meta" {
            return Js::unknown();
        }
        self.at += 2;
        "import.meta".into()
    }

    /// Hoists a declaration that names a module. Of any other, what is exported is read as if it were not.
    pub(super) fn declaration(&mut self, keyword: Token) -> Js {
        if keyword.text == "export" && !self.peek().is(&["{", "*"]) {
            self.eat(&["default"]);
            return self.value(keyword);
        }
        let mut bindings = Vec::new();
        while self.line_goes_on() && !self.peek().is(&[";", "\""]) && self.peek().kind != Kind::Quoted {
            let token = self.take();
            if token.kind == Kind::Open {
                self.at = token.partner + 1;
            } else if token.is_variable() && !matches!(token.text, "as" | "from") {
                bindings.push(token.text);
            }
        }
        let is_plain =
            self.peek().kind == Kind::Quoted || self.peek().is(&["\""]) && self.peek().partner == self.at + 2;
        if self.line_goes_on() && is_plain {
            let head = match (keyword.text, &bindings[..]) {
                ("export", _) => "export * from ".into(),
                (_, []) => "import ".into(),
                (_, [only]) => format!("import {only} from "),
                (_, [first, second, ..]) => format!("import {first}, * as {second} from "),
            };
            let origin = self.peek().range();
            let specifier = self.primary().unwrap_or_default().with_origin(origin);
            self.hoist(Js::from(head.as_str()).then(specifier));
        }
        Js::unknown()
    }

    fn hoist(&mut self, declaration: Js) {
        self.hoisted = std::mem::take(&mut self.hoisted).then(declaration).then(";");
    }

    /// JavaScript between backticks may be a mere fragment, so it is kept only if it can name a file.
    pub(super) fn embedded(&mut self) -> Js {
        let token = self.take();
        let ticks = if token.text.starts_with("```") { 3 } else { 1 };
        let written = &token.text[ticks..token.text.len() - ticks];
        if !["require", "import", "define", " from"].iter().any(|word| written.contains(word)) {
            return Js::unknown();
        }
        let mut code = String::new();
        for letter in written.replace("\\`", " `").replace("\r\n", " \n").chars() {
            match letter {
                '\r' => code.push('\n'),
                _ if letter.is_ascii() => code.push(letter),
                _ => code.extend(letter.escape_unicode()),
            }
        }
        let copied = Js::from(code.as_str()).with_origin(token.start + ticks..token.range().end).then("\n");
        if opens_as_es_module(written) {
            self.hoist(copied);
            return Js::unknown();
        }
        Js::from("(async()=>{").then(copied).then("})()").shaped(Shape::Tight)
    }
}
