//! What all the programs of a trace share.

use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use serde_json::Value;

use super::boot::Boot;
use super::glance::Glance;
use super::{build, builder, is_page, page};
use crate::analysis::Context;
use crate::formats::amd::config::{Origin, Written};
use crate::formats::amd::loader::Loader;
use crate::formats::coffee;
use crate::model::{Diagnostic, Error, FilePath, Severity, paths};
use crate::source::{Source, parse_json};

#[derive(Default)]
pub(in crate::formats::amd) struct Stage {
    /// The loader that the `amd` option describes.
    pub given: Option<Loader>,
    /// What could not be read of the file that the option names.
    pub given_problems: Vec<Diagnostic>,
    pub is_project: bool,
    /// Whether the entries are pages and build files alone, so that no other loader runs their modules.
    pub is_exclusive: bool,
    glances: DashMap<FilePath, Arc<Glance>, FxBuildHasher>,
}

impl Stage {
    pub fn new(context: &Context, entries: &[FilePath]) -> Result<Self, Error> {
        let is_project = context.options.format::<serde::de::IgnoredAny>("project")?.is_some();
        let is_root = |entry: &FilePath| is_page(entry) || builder::is_named_so(entry);
        let is_exclusive = !is_project && (entries.len() == 1 || entries.iter().all(is_root));
        let mut stage = Self { is_project, is_exclusive, ..Self::default() };
        stage.given = match context.options.format::<Value>("amd")? {
            Some(Value::String(path)) => {
                let mut loader = stage.read_named(&paths::join(&*context.cwd, &path), context)?;
                stage.given_problems = std::mem::take(&mut loader.history.problems);
                Some(loader)
            }
            Some(keys) => Some(Loader::new(Written { keys, ..Written::new(Origin::Option) }, &context.cwd, context)?),
            None => None,
        };
        Ok(stage)
    }

    fn read_named(&self, path: &str, context: &Context) -> Result<Loader, Error> {
        let bad = |problem: Diagnostic| Error { code: "bad-config", ..problem.into() };
        let absent = || Error::new("missing-config", format!("Option amd: there is no file {path}"));
        let file = context.disk.file(path).ok_or_else(absent)?;
        let text = context.disk.read_setting(&file).map_err(bad)?;
        let source = Source::with_text(file.clone(), text.clone(), false);
        let boot = if is_page(&file) {
            page::boot(&source, self, context)
        } else if let Some(boot) = build::boot(&source, true, self, context) {
            Some(boot)
        } else if source.extension() == "json" {
            let keys = Value::Object(parse_json(&file, &text).map_err(bad)?);
            return Loader::new(Written { keys, ..Written::new(Origin::Named(file)) }, &context.cwd, context);
        } else {
            let mut boot = Boot::of_script(&file, true, self, context);
            let source = coffee::compiled(&source).unwrap_or_else(|| source.compiled(text));
            boot.run(&source, source.text().map_err(bad)?, 0);
            Some(boot).filter(|boot| boot.configured_in.is_some() || !boot.history.problems.is_empty())
        };
        let cause = "No require.config({…}), dojoConfig, profile or loader is written out in this file";
        let boot = boot.ok_or_else(|| bad(Diagnostic::error("bad-config", &file, cause)))?;
        match boot.history.problems.iter().find(|problem| problem.severity == Severity::Error) {
            Some(problem) => Err(bad(problem.clone())),
            None => boot.finish(Origin::Named(file)),
        }
    }

    pub fn glance(&self, file: &FilePath) -> Arc<Glance> {
        let known = self.glances.get(file).map(|known| known.clone());
        known.unwrap_or_else(|| {
            let glance = Arc::new(Glance::at(file));
            self.glances.insert(file.clone(), glance.clone());
            glance
        })
    }

    pub fn has_glanced_at(&self, file: &str) -> bool {
        self.glances.contains_key(file)
    }

    /// Whether a script that was glanced at would now be taken for something else.
    pub fn is_outdated_by(&self, file: &FilePath) -> bool {
        self.glances.get(file).is_some_and(|known| **known != Glance::at(file))
    }
}
