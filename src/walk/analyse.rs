//! Takes one file through the formats.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use crate::analysis::{Context, Format, Formats, OnTree, Options};
use crate::model::{Diagnostic, Edge, Error, FilePath, Module, Modules, Severity, Target, When, paths};
use crate::script::room::with_enough_stack;
use crate::source::{Disk, Source};

use super::Survey;
use super::selection::{Question, Selection};

/// A context and the formats set up for it.
pub struct Analyser {
    /// The files' surroundings.
    pub context: Context,
    /// What is known of the checkout, if the trace is of one.
    pub survey: Option<Arc<dyn Survey>>,
    /// What a higher layer keeps for as long as this analyser serves, across updates.
    pub kept: OnceLock<Box<dyn Any + Send + Sync>>,
    /// As they were given, before any format replaced one.
    entries: Vec<FilePath>,
    known: &'static dyn Formats,
    formats: Vec<Box<dyn Format>>,
    /// For each file that has had a closer look: the module that called for it, and the thorough one.
    closer_looks: DashMap<FilePath, [Arc<Module>; 2], FxBuildHasher>,
}

impl Analyser {
    /// Sets the formats up, which may change `entries`.
    pub fn new(context: Context, entries: &mut Vec<FilePath>, known: &'static dyn Formats) -> Result<Self, Error> {
        if let Some(first) = entries.first() {
            context.node.start_at(first);
        }
        Ok(Self {
            entries: entries.clone(),
            known,
            formats: known.set_up(&context, entries)?,
            context,
            survey: None,
            kept: OnceLock::new(),
            closer_looks: DashMap::default(),
        })
    }

    /// The same, told what is known of the checkout.
    pub(super) fn with(self, survey: Option<Arc<dyn Survey>>) -> Self {
        Self { survey, ..self }
    }

    /// An analyser of the same trace that sees another disk.
    pub(super) fn on_disk(&self, disk: Disk) -> Result<Self, Error> {
        let context = Context::on_disk(self.context.options.clone(), disk)?;
        Ok(Self::new(context, &mut self.entries.clone(), self.known)?.with(self.survey.clone()))
    }

    /// Analyses a file. Whatever goes wrong, a panic included, becomes its diagnostic.
    pub fn analyse(&self, source: &Source) -> Module {
        self.context.disk.for_file(&source.path, || self.analyse_file(source))
    }

    fn analyse_file(&self, source: &Source) -> Module {
        let mut remedy = None;
        let ask = || {
            self.formats.iter().find_map(|format| {
                let answer = format.analyse(source, &self.context).transpose()?;
                remedy = format.remedy_for_computed();
                Some(answer)
            })
        };
        let answer = Error::contain(|| with_enough_stack(ask))
            .unwrap_or_else(|panic| Some(Err(Diagnostic::error(panic.code, &source.path, panic.message))));
        let mut module = match answer {
            None => return Module::leaf(&source.path),
            Some(Ok(module)) => module,
            Some(Err(problem)) => Module { diagnostics: vec![problem], ..Module::new(&source.path, "unknown") },
        };
        let revise = |survey: &Arc<dyn Survey>| Error::contain(|| survey.revise(source, &self.context, &mut module));
        if let Some(Err(panic)) = self.survey.as_ref().map(revise) {
            module.diagnostics.push(Diagnostic::error(panic.code, &source.path, panic.message));
        }
        let kept = module.edges.iter().filter(|edge| self.context.options.types || edge.reference.when != When::Type);
        module.diagnostics.extend(kept.filter_map(|edge| complaint(edge, &source.path, remedy)));
        module.diagnostics.sort_by_key(|diagnostic| diagnostic.position);
        module
    }

    /// Reads a provisional module's file again, thoroughly. The answer is kept until an update replaces the module.
    pub(super) fn look_closer(&self, module: &Arc<Module>, on_tree: OnTree) -> Arc<Module> {
        if let Some([_, thorough]) =
            self.closer_looks.get(&module.path).as_deref().filter(|[of, _]| Arc::ptr_eq(of, module))
        {
            return thorough.clone();
        }
        let source = Source::new(module.path.clone(), true);
        let ask = || self.formats.iter().find_map(|format| format.look_closer(module, &source, &self.context, on_tree));
        // Without types, the module may have lost the edges by which it passes a type on.
        let short_way = self.context.options.types.then(|| Error::contain(|| with_enough_stack(ask)).ok()?).flatten();
        let thorough = Arc::new(short_way.unwrap_or_else(|| self.analyse(&source)));
        self.closer_looks.insert(module.path.clone(), [module.clone(), thorough.clone()]);
        thorough
    }

    /// Whether the walk follows this kind of edge. Whatever the options keep, a project must know all that is used.
    pub(super) fn follows(&self, when: When) -> bool {
        self.context.options.types || when != When::Type || self.survey.is_some()
    }

    /// Whether an edit to a traced file bears on other files.
    pub(super) fn is_outdated_by(&self, edited: &FilePath) -> bool {
        self.context.disk.is_setting(edited)
            || self.formats.iter().any(|format| format.is_outdated_by(edited, &self.context))
    }

    /// Lets every format revise the modules.
    pub(super) fn finish(&self, modules: &mut Modules) {
        for format in &self.formats {
            format.finish(modules, &self.context);
        }
    }
}

fn complaint(Edge { reference, target }: &Edge, path: &FilePath, remedy: Option<&str>) -> Option<Diagnostic> {
    let specifier = &reference.specifier;
    let diagnostic = match target {
        Target::Missing(cause) => {
            let cause = cause.as_ref().map(|cause| format!(": {cause}")).unwrap_or_default();
            let message = format!("Cannot find '{specifier}'{cause}");
            // A package that loads without it takes it for optional, and its user cannot mend that.
            let is_optional = reference.when != When::Load && paths::in_node_modules(path);
            let severity =
                reference.if_missing.map(|severity| if is_optional { Severity::Warning } else { severity })?;
            Diagnostic { severity, ..Diagnostic::error("missing", path, message) }
        }
        Target::Computed => {
            let remedy = remedy.map(|remedy| format!("; {remedy}")).unwrap_or_default();
            let message = format!("Cannot tell what {specifier} names without running the code{remedy}");
            Diagnostic::warning("computed", path, message)
        }
        Target::File(_) | Target::Builtin | Target::External => return None,
    };
    Some(diagnostic.at(reference.position))
}

/// Analyses text outside any trace. Without a path nothing can be said of its targets, so they are left external.
/// Beside each edge comes the question that decides whether its target would belong in a graph.
pub fn analyse_text(
    text: String,
    path: Option<&str>,
    options: Options,
    formats: &'static dyn Formats,
) -> Result<(Module, Vec<Option<Question>>), Error> {
    let context = Context::new(options)?;
    let given = paths::join(&*context.cwd, path.unwrap_or(Source::UNNAMED));
    let real = context.disk.file(&given).unwrap_or_else(|| given.into());
    let source = Source::with_text(real.clone(), text, context.options.thorough);
    let mut entries = if context.disk.file(&real).is_some() { vec![real] } else { Vec::new() };
    let analyser = Analyser::new(context, &mut entries, formats)?;
    let mut module = analyser.analyse(&source);
    module.edges.retain(|edge| analyser.follows(edge.reference.when));
    if path.is_none() {
        module.diagnostics.retain(|diagnostic| diagnostic.code != "missing");
        for edge in module.edges.iter_mut().filter(|edge| matches!(edge.target, Target::File(_) | Target::Missing(_))) {
            edge.target = Target::External;
        }
    }
    let selection = Selection::new(&analyser.context, std::slice::from_ref(&source.path), Default::default());
    let questions = module.edges.iter().map(|edge| selection.question(edge.path()?, &analyser.context)).collect();
    Ok((module, questions))
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Broken;

    impl Format for Broken {
        fn analyse(&self, _: &Source, _: &Context) -> Result<Option<Module>, Diagnostic> {
            panic!("out of its depth")
        }
    }

    impl Formats for Broken {
        fn set_up(&self, _: &Context, _: &mut Vec<FilePath>) -> Result<Vec<Box<dyn Format>>, Error> {
            Ok(vec![Box::new(Self)])
        }

        fn is_source_extension(&self, _: &str) -> bool {
            true
        }
    }

    #[test]
    fn a_panic_in_a_format_becomes_the_files_diagnostic() {
        let options = serde_json::json!({ "cwd": std::env::temp_dir(), "types": true, "thorough": false });
        let context = Context::new(serde_json::from_value(options).unwrap()).unwrap();
        let analyser = Analyser::new(context, &mut Vec::new(), &Broken).unwrap();
        let module = analyser.analyse(&Source::with_text("a.js".into(), String::new(), false));
        let [diagnostic] = &module.diagnostics[..] else { panic!("expected one diagnostic") };
        assert_eq!((diagnostic.code, &*diagnostic.path), ("internal", "a.js"));
        assert!(diagnostic.message.contains("out of its depth"));
    }
}
