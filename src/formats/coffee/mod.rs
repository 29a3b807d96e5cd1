//! CoffeeScript. A file is translated to JavaScript that names the same files, and the formats of scripts read that.

mod lexer;
mod literate;
mod output;
mod tokens;
mod translate;

use literate::Edition;
use output::Origins;

use super::amd::Amd;
use super::ecmascript::EcmaScript;
use super::{Flaw, text_of};
use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, FilePath, Module, Modules};
use crate::script;
use crate::source::Source;

/// The extensions of this format's files, but for `.coffee.md`.
pub const EXTENSIONS: &[&str] = &["coffee", "litcoffee", "cjsx", "iced"];

/// An AMD loader's scripts, and CoffeeScript under that loader or any other.
pub struct WithCoffee(pub Amd);

struct Translation {
    javascript: Source,
    origins: Origins,
    flaw: Option<Flaw>,
}

impl Format for WithCoffee {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let Some(translation) = Translation::of(source)? else { return self.0.analyse(source, context) };
        let module = match self.0.analyse(&translation.javascript, context)? {
            None => EcmaScript.analyse(&translation.javascript, context)?,
            claimed => claimed,
        };
        Ok(module.map(|module| translation.restore(module, source)))
    }

    fn finish(&self, modules: &mut Modules, context: &Context) {
        self.0.finish(modules, context);
    }

    fn remedy_for_computed(&self) -> Option<&'static str> {
        self.0.remedy_for_computed()
    }

    fn is_outdated_by(&self, edited: &FilePath, context: &Context) -> bool {
        self.0.is_outdated_by(edited, context)
    }
}

/// JavaScript that names the same files as a CoffeeScript source does; `None` for any other. It is not fit to run.
pub fn compiled(source: &Source) -> Option<Source> {
    Some(Translation::of(source).ok()??.javascript)
}

impl Translation {
    fn of(source: &Source) -> Result<Option<Self>, Diagnostic> {
        let is_literate = source.extension() == "litcoffee"
            || source.extension() == "md" && source.path.to_ascii_lowercase().ends_with(".coffee.md");
        if !is_literate && !EXTENSIONS.contains(&source.extension()) {
            return Ok(None);
        }
        let text = text_of(source)?;
        if !is_literate {
            return Ok(Some(Self::of_code(text, source)));
        }
        let modern = Self::of_code(&literate::code_of(text, Edition::Second), source);
        let older = modern.flaw.as_ref().map(|_| Self::of_code(&literate::code_of(text, Edition::First), source));
        Ok(Some(older.filter(|older| older.flaw.is_none()).unwrap_or(modern)))
    }

    fn of_code(code: &str, source: &Source) -> Self {
        let (tokens, misspelt) = lexer::tokenize(code);
        let (javascript, too_deep) = translate::translate(&tokens);
        let (javascript, origins) = javascript.finish();
        Self { javascript: source.compiled(javascript), origins, flaw: too_deep.or(misspelt) }
    }

    /// Makes the module of the translation speak of the source.
    fn restore(&self, mut module: Module, source: &Source) -> Module {
        let javascript = self.javascript.text().unwrap_or_default();
        for reference in module.edges.iter_mut().map(|edge| &mut edge.reference) {
            let Some(offset) = reference.position.map(|position| self.origins.offset(position)) else { continue };
            let origin = self.origins.source_of(offset);
            reference.position = Some(source.position(origin.start));
            // A literal's specifier lacks its quotes, so this one is the text of an expression.
            let excerpt = reference.specifier.trim_end_matches('…');
            if !excerpt.is_empty() && javascript.get(offset..).is_some_and(|rest| rest.starts_with(excerpt)) {
                reference.specifier = script::excerpt_at(source, origin);
            }
        }
        for diagnostic in module.diagnostics.iter_mut().filter(|diagnostic| diagnostic.path == source.path) {
            let origin = diagnostic.position.map(|position| self.origins.source_of(self.origins.offset(position)));
            diagnostic.position = origin.map(|origin| source.position(origin.start));
        }
        if let Some(flaw) = &self.flaw {
            module.diagnostics.retain(|diagnostic| diagnostic.code != flaw.code);
            module.diagnostics.push(flaw.diagnostic(source));
        }
        module.edges.sort_by_key(|edge| edge.reference.position);
        let format = if module.format == "javascript" { "coffeescript" } else { module.format };
        Module { format, facts: None, provisional: false, ..module }
    }
}
