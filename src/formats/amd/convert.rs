//! Turns legacy code into AMD by editing spans, so that the rest stays as it was written.

use std::fmt::Write;
use std::ops::Range;

use compact_str::CompactString;
use indexmap::IndexSet;

use super::scan::{Legacy, Slot};

/// The code of a module that a build changes. It is kept among the module's facts.
pub struct Converted(pub String);

/// A text and the changes to make in it, none of which overlap.
pub(super) struct Editor<'a> {
    text: &'a str,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Editor<'a> {
    /// Starts by taking out what pragmas have `removed`.
    pub fn new(text: &'a str, removed: &[Range<usize>]) -> Self {
        Self { text, edits: removed.iter().map(|range| (range.clone(), String::new())).collect() }
    }

    fn insert(&mut self, at: usize, text: String) {
        self.edits.push((at..at, text));
    }

    pub fn intern(&mut self, slot: &Slot, template: &str) {
        let literal = quoted(template);
        match slot {
            Slot::Argument(at) => self.insert(*at, format!(", {literal}")),
            Slot::Option(at) => self.insert(*at, format!("value: {literal}, ")),
            Slot::Path { key, value } => {
                let is_quoted = self.text[key.clone()].starts_with(['"', '\'', '`', '(']);
                let name = if is_quoted { "\"templateString\"" } else { "templateString" };
                self.edits.extend([(key.clone(), name.into()), (value.clone(), literal)]);
            }
        }
    }

    /// Wraps a legacy bundle's object. A root has `locales`.
    pub fn wrap_bundle(&mut self, id: &str, object: Range<usize>, locales: Option<&[String]>) {
        let flags: String = locales.into_iter().flatten().map(|locale| format!(", {}: 1", quoted(locale))).collect();
        let (open, close) = if locales.is_some() { ("{root: ", "}") } else { ("", "") };
        self.insert(object.start, format!("define({}, {open}", quoted(id)));
        self.insert(object.end, format!("{flags}{close})"));
    }

    /// Wraps a legacy module in a `define` whose vector fetches all that its calls will ask for.
    pub fn wrap_module(&mut self, id: &str, legacy: &Legacy, scope_names: &[CompactString]) {
        let names = scope_names.join(",");
        let mut vector: IndexSet<_> = scope_names.iter().chain(&legacy.bundles).map(|id| quoted(id)).collect();
        let mut required: IndexSet<_> = legacy.required.iter().map(CompactString::as_str).collect();
        let provided: IndexSet<_> = legacy.provided.iter().map(CompactString::as_str).collect();
        required.retain(|module| !provided.contains(module));
        if !required.is_empty() {
            vector.insert(quoted(&format!("dojo/require!{}", Vec::from_iter(required).join(","))));
        }
        let newline = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        let mut head = String::new();
        if !legacy.load_inits.is_empty() || !legacy.undecided.is_empty() {
            let early = format!("{id}-loadInit");
            let list = scope_names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(",");
            let calls = self.early_calls(legacy).join(newline);
            let _ = write!(head, "define({}, {{names:[{list}], def:function({names}){{{newline}", quoted(&early));
            let _ = write!(head, "{calls}{newline}}}}});{newline}");
            vector.insert(quoted(&format!("dojo/loadInit!{early}")));
        }
        let _ = write!(head, "define([{}], function({names}){{{newline}", Vec::from_iter(vector).join(","));
        // A shebang is a comment only at the very start.
        self.insert(0, if self.text.starts_with("#!") { head + "//" } else { head });
        for call in &legacy.load_inits {
            self.insert(call.start, "0 && ".into());
        }
        let last_line = if self.text.ends_with(['\n', '\r']) { "" } else { newline };
        self.insert(self.text.len(), format!("{last_line}}});{newline}"));
    }

    /// What `dojo/loadInit!` runs before the module, to learn what else to fetch. Each call runs there without the
    /// module's variables, so one that fails must not stop the others, and then fetches its module to be safe.
    fn early_calls(&mut self, legacy: &Legacy) -> Vec<String> {
        self.sort();
        let inits = legacy.load_inits.iter().map(|call| format!("{};", self.render(call.clone())));
        let others = legacy.undecided.iter().map(|undecided| {
            let fallback = undecided.module.as_ref().map(|id| format!("dojo.require({});", quoted(id)));
            format!("try{{{};}}catch(e){{{}}}", self.render(undecided.call.clone()), fallback.unwrap_or_default())
        });
        inits.chain(others).collect()
    }

    fn sort(&mut self) {
        self.edits.sort_by_key(|(range, _)| (range.start, range.end));
    }

    /// A part of the text with the edits inside it. An edit inside another goes with what that one replaces.
    fn render(&self, part: Range<usize>) -> String {
        let mut rendered = String::with_capacity(part.len());
        let mut done = part.start;
        let first = self.edits.partition_point(|(range, _)| range.start < part.start);
        for (range, text) in self.edits[first..].iter().take_while(|(range, _)| range.end <= part.end) {
            if range.start >= done {
                rendered.extend([&self.text[done..range.start], text]);
                done = range.end;
            }
        }
        rendered + &self.text[done..part.end]
    }

    /// The edited text, if there is any edit.
    pub fn finish(mut self) -> Option<Converted> {
        self.sort();
        (!self.edits.is_empty()).then(|| Converted(self.render(0..self.text.len())))
    }
}

/// A string literal that is also safe in an old engine, and inside a page's `<script>`.
fn quoted(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    let escapes = [("\u{2028}", "\\u2028"), ("\u{2029}", "\\u2029"), ("</", "<\\/"), ("<!--", "\\u003c!--")];
    escapes.iter().fold(json, |json, (plain, escaped)| json.replace(plain, escaped))
}
