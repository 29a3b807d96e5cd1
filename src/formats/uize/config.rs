//! A project's uize-config.json, which despite its name holds a JavaScript object.

use serde::Deserialize;
use swc_ecma_ast::{Expr, Lit};

use super::arguments;
use super::layout::Layout;
use crate::model::{Diagnostic, FilePath, paths};
use crate::script::{self, Language, Snippet, literal};
use crate::source::{Disk, Source};

pub(super) const FILE_NAME: &str = "uize-config.json";

/// What the file says about modules.
#[derive(Default)]
pub(super) struct Config {
    pub layout: Layout,
    /// The modules that the build makes up.
    pub stubs: Option<regress::Regex>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Keys {
    source_path: Option<String>,
    modules_folder: Option<String>,
    uize_path: Option<String>,
    uize_modules_folder: Option<String>,
    folder_org_namespaces: Vec<compact_str::CompactString>,
}

impl Config {
    pub fn read(path: &FilePath, disk: &Disk) -> Result<Self, Diagnostic> {
        let invalid = |cause: &str| Diagnostic::error("syntax", path, format!("Invalid Uize config: {cause}"));
        let source = Source::with_text(path.clone(), format!("({}\n)", disk.read_setting(path)?), false);
        let script = script::parse(&source, Snippet::whole(source.text()?, Language::JavaScript));
        if let Some(mut problem) = script.problems.into_iter().next() {
            // The bracket put before the text is no part of the file.
            problem.position.iter_mut().filter(|at| at.line == 1 && at.column > 1).for_each(|at| at.column -= 1);
            return Err(problem);
        }
        let object =
            script.items.first().and_then(|item| literal::unwrapped(&item.as_stmt()?.as_expr()?.expr).as_object());
        let object = object.ok_or_else(|| invalid("it is not an object"))?;
        let keys =
            Keys::deserialize(arguments::properties(&source, object)).map_err(|error| invalid(&error.to_string()))?;
        let folder = |(root, modules): (Option<String>, Option<String>)| {
            disk.folder(&paths::join(paths::join(paths::parent(path), &root?), modules.as_deref().unwrap_or("js")))
        };
        let places = [(keys.source_path, keys.modules_folder), (keys.uize_path, keys.uize_modules_folder)];
        let folders = places.into_iter().filter_map(folder).collect();
        let stubs = match literal::property(object, "modulesToStub") {
            Some(Expr::Lit(Lit::Regex(regex))) => regress::Regex::with_flags(&regex.exp, &*regex.flags).ok(),
            _ => None,
        };
        Ok(Self { layout: Layout { folders, namespaces: keys.folder_org_namespaces, is_guessed: true }, stubs })
    }
}
