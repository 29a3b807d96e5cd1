//! NLS bundles: `nls/name.js` is a root, and `nls/locale/name.js` a translation of it.

use std::ops::Range;

use swc_ecma_ast::{Expr, ModuleItem, Stmt};

use crate::model::{Diagnostic, paths};
use crate::script::literal::unwrapped;
use crate::script::{self, Language, Snippet};
use crate::source::{Disk, Source};

/// The parts of a bundle's id or path.
#[derive(Clone, Copy)]
pub(super) struct Bundle<'a> {
    /// The `nls` folder.
    folder: &'a str,
    pub locale: Option<&'a str>,
    name: &'a str,
}

impl<'a> Bundle<'a> {
    pub fn of(id: &'a str) -> Option<Self> {
        let (above, name) = id.rsplit_once(std::path::is_separator)?;
        if paths::file_name(above) == "nls" {
            return Some(Self { folder: above, locale: None, name });
        }
        let (folder, locale) = above.rsplit_once(std::path::is_separator)?;
        (paths::file_name(folder) == "nls").then_some(Self { folder, locale: Some(locale), name })
    }

    pub fn root(self) -> String {
        format!("{}/{}", self.folder, self.name)
    }

    /// The id of a translation, relative to the root's.
    pub fn translation(self, locale: &str) -> String {
        format!("./{locale}/{}", paths::split_extension(self.name).0)
    }

    /// The folders beside a root file that hold a translation of it.
    pub fn locales_on(self, disk: &Disk) -> Vec<String> {
        let mut locales = disk.list(self.folder);
        locales.retain(|locale| {
            !locale.contains('.')
                && !locale.eq_ignore_ascii_case("root")
                && disk.file(&paths::join(self.folder, &format!("{locale}/{}", self.name))).is_some()
        });
        locales
    }
}

/// Where the object of a legacy bundle is, with its parentheses. `None` if the file is anything but one object.
pub(super) fn legacy_object(source: &Source, text: &str) -> Option<Result<Range<usize>, Diagnostic>> {
    let code = script::skip_header(text, |_, _| {});
    let start = text.len() - code.len();
    let inside = code.strip_prefix('(').map_or(code, |rest| script::skip_header(rest, |_, _| {}));
    if !inside.starts_with('{') {
        return None;
    }
    // A bare object is no script. Behind an operator it is one, with every offset one too high.
    let script = script::parse(source, Snippet { start, ..Snippet::whole(&format!("!{code}"), Language::JavaScript) });
    if let Some(mut problem) = script.problems.into_iter().next() {
        problem.position.iter_mut().for_each(|position| position.column = (position.column - 1).max(1));
        return Some(Err(problem));
    }
    let [ModuleItem::Stmt(Stmt::Expr(only))] = &script.items[..] else { return None };
    let object = &only.expr.as_unary()?.arg;
    matches!(unwrapped(object), Expr::Object(_)).then(|| Ok(start..script::range_of(object).end - 1))
}
