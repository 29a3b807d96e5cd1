//! Takes a source of any kind to its definitions.

use super::definition::{Definition, Need};
use super::layout::Origin;
use super::{calls, plain, template};
use crate::model::Diagnostic;
use crate::script::{self, Language, Script, Snippet};
use crate::source::Source;

/// What a source defines.
#[derive(Default)]
pub(super) struct Reading {
    /// In order. A loader keeps the last.
    pub definitions: Vec<Definition>,
    pub problems: Vec<Diagnostic>,
}

impl Reading {
    pub fn of(definition: Definition) -> Self {
        Self { definitions: vec![definition], problems: Vec::new() }
    }

    /// Reads the module `name`, if that takes no parser. It may run on any thread.
    pub fn without_parser(source: &Source, origin: Origin, name: &str) -> Option<Self> {
        let superclass = || Some(Need::new("Uize.Dom.CssModule", "superclass", None));
        match origin {
            Origin::Script if !source.thorough => plain::read(source.text().ok()?).map(Self::of),
            Origin::Script | Origin::Template => None,
            Origin::Stylesheet => Some(Self::of(Definition { superclass: superclass(), ..Definition::named(name) })),
            Origin::Resource => Some(Self::of(Definition::named(name))),
        }
    }

    /// Reads the module `name`, with its other properties. It must run on the walk's threads.
    pub fn with_parser(source: &Source, origin: Origin, name: &str) -> Result<Self, Diagnostic> {
        let text = source.text()?;
        if origin == Origin::Template {
            let mut problems = Vec::new();
            return Ok(Self { definitions: vec![template::read(source, text, name, &mut problems)], problems });
        }
        Ok(Self::of_script(source, &script::parse(source, Snippet::whole(text, Language::JavaScript)), true))
    }

    pub fn of_script(source: &Source, script: &Script, with_properties: bool) -> Self {
        Self { definitions: calls::definitions(source, script, with_properties), problems: script.problems.clone() }
    }
}
