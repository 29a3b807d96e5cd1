//! Gives each class's `__private` names a suffix of its own, so that a subclass may use the same ones.

use rustc_hash::FxHashMap;
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use crate::formats::qooxdoo::class::fold::Edit;
use crate::script::skim::is_word_byte;
use crate::script::{literal, range_of};

/// The keys of a property's description whose strings name methods.
const METHOD_KEYS: [&str; 3] = ["apply", "transform", "isEqual"];

/// The edits that rename the private names of the class that loads at `index`.
pub fn edits(items: &[ModuleItem], text: &str, index: usize) -> Vec<Edit> {
    let mut renamer =
        Renamer { text, suffix: format!("__P_{index}"), renamed: FxHashMap::default(), edits: Vec::new() };
    items.visit_with(&mut renamer);
    renamer.edits
}

struct Renamer<'a> {
    text: &'a str,
    suffix: String,
    /// As in the compiler, a name that is first met as a string may be data, and is left alone throughout.
    renamed: FxHashMap<&'a str, bool>,
    edits: Vec<Edit>,
}

impl Renamer<'_> {
    fn rename(&mut self, range: std::ops::Range<usize>, is_identifier: bool) {
        let Some(name) = self.text.get(range.clone()).filter(|name| is_private(name)) else { return };
        if *self.renamed.entry(name).or_insert(is_identifier) {
            self.edits.push(Edit { range, text: [name, &self.suffix].concat() });
        }
    }

    fn rename_string(&mut self, string: &Str, is_identifier: bool) {
        let quoted = range_of(string);
        self.rename(quoted.start + 1..quoted.end.saturating_sub(1), is_identifier);
    }
}

/// Names like `__proto__` and `__dirname` belong to the runtime.
fn is_private(name: &str) -> bool {
    name.starts_with("__")
        && !name.ends_with("__")
        && !matches!(name, "__dirname" | "__filename")
        && name.bytes().all(is_word_byte)
}

impl Visit for Renamer<'_> {
    fn visit_ident(&mut self, name: &Ident) {
        self.rename(range_of(name), true);
    }

    fn visit_ident_name(&mut self, name: &IdentName) {
        self.rename(range_of(name), true);
    }

    fn visit_str(&mut self, string: &Str) {
        self.rename_string(string, false);
    }

    fn visit_key_value_prop(&mut self, pair: &KeyValueProp) {
        match &*pair.value {
            Expr::Lit(Lit::Str(method)) if literal::key(&pair.key).is_some_and(|key| METHOD_KEYS.contains(&&*key)) => {
                self.rename_string(method, true);
            }
            _ => pair.visit_children_with(self),
        }
    }
}
