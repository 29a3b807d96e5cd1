//! What is said about hints that come to nothing, and about a file that does not define its class.

use super::hints::{Hint, Hints};
use super::recorder::Recorder;
use crate::model::Diagnostic;

impl Recorder<'_> {
    pub(super) fn drop_hint(&mut self, hint: &Hint, cause: &str) {
        if self.class.own {
            let written = &self.source.text().unwrap_or_default()[hint.written.clone()];
            let message = format!("The compiler drops the hint {written}: {cause}");
            self.remarks.push(self.source.warning("dropped-hint", hint.written.start, message));
        }
    }

    pub(super) fn check_placement(&mut self, hints: &Hints) {
        for hint in hints.unread() {
            self.drop_hint(hint, "it must stand in front of a statement, a function, a member, a property or an event");
        }
        for hint in &hints.misplaced {
            self.drop_hint(hint, "its comment must open with /** and white space");
        }
    }

    pub(super) fn check_definitions(&mut self) {
        let (name, path) = (&self.class.name, &self.source.path);
        match self.defined.first() {
            None => {
                let message =
                    format!("The file defines no class; it needs a call like qx.Class.define(\"{name}\", {{…}})");
                self.remarks.push(Diagnostic::error("no-definition", path, message));
            }
            Some(other) if self.class.own && !self.defined.contains(name) && !self.defined.contains("") => {
                let message = format!("The file defines {other}, but its path makes it the class {name}");
                self.remarks.push(Diagnostic::warning("wrong-name", path, message));
            }
            Some(_) => {}
        }
    }
}

pub const TEXT_AFTER: &str = "nothing may follow it on its line, and no line of prose below it may end in a bracket";

/// Why the argument of a `@require` or a `@use` names no class.
pub fn why_unknown(body: &str) -> &'static str {
    match body {
        _ if body.contains(['(', ')']) => TEXT_AFTER,
        _ if body.contains('#') => "it must name a class, without #member",
        _ if body.contains(',') => "it must name one class; write a hint for each",
        _ => "no library has such a class",
    }
}
