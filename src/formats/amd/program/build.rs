//! A build file of RequireJS's optimiser, or a Dojo profile, as a program: it needs the modules of its layers.

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use swc_ecma_ast::{ModuleItem, Stmt, Str};
use swc_ecma_visit::{Visit, VisitWith};

use super::boot::Boot;
use super::builder::Builder;
use super::{Program, Stage};
use crate::analysis::Context;
use crate::formats::amd::config::{Action, Base, Reader};
use crate::formats::amd::constant::hole;
use crate::formats::amd::resolve::Resolver;
use crate::model::{Diagnostic, Edge, FilePath, Module, Reference, Target, When, paths};
use crate::script::{self, Language, Snippet, literal};
use crate::source::Source;

/// The module of a build file.
pub fn analyse(source: &Source, stage: &Stage, context: &Context) -> Result<Option<Module>, Diagnostic> {
    source.text()?;
    Ok(read(source, stage, context).map(|Program { loader, edges, .. }| {
        let mut module = Module { edges, ..Module::new(&source.path, "amd-build") };
        module.diagnostics.extend(loader.history.problems.into_iter().filter(|problem| problem.path == source.path));
        module
    }))
}

pub(super) fn read(source: &Source, stage: &Stage, context: &Context) -> Option<Program> {
    let Build { mut boot, builder, keys, strings, files } = Build::of(source, false, stage, context)?;
    let wanted = if builder == Builder::Dojo { layers(&keys) } else { modules(&keys, &boot.config.keys) };
    if wanted.is_empty() && files.is_empty() && boot.history.problems.is_empty() {
        let message = "This build names no module, so it builds every file; add their folders to the entries";
        boot.history.problems.push(Diagnostic::warning("computed", &source.path, message));
    }
    let loader = boot.finish_leniently(&source.path, true)?;
    let reference = |id: &str, kind| {
        let offset = [id, &id.replace('/', ".")].into_iter().find_map(|text| strings.get(text));
        Reference::new(id, kind, When::Load, offset.map(|&offset| source.position(offset)))
    };
    let mut edges: Vec<_> =
        files.into_iter().map(|(path, target)| Edge { reference: reference(&path, "config"), target }).collect();
    let resolver = Resolver::new(&loader, context, source, Some(Source::UNNAMED));
    for (id, is_made) in wanted {
        if !is_made || matches!(resolver.module(&id).0, Target::File(_)) {
            resolver.add(reference(&id, "layer"), &mut edges);
        }
    }
    // The builder takes them in this order, wherever they are written.
    edges.iter_mut().zip(0..).for_each(|(edge, rank)| edge.reference.rank = rank);
    edges.sort_by_key(|edge| edge.reference.position);
    let dojo = resolver.module("dojo/dojo").0;
    let mut program = Program { loader, edges, scripts: Vec::new() };
    if let (Builder::Dojo, Target::File(file)) = (builder, dojo) {
        program.loader.history.script = Some(file);
    }
    Some(program)
}

/// The config of a build file. One that `is_named` by the `amd` option need name no module.
pub(super) fn boot<'a>(source: &Source, is_named: bool, stage: &'a Stage, context: &'a Context) -> Option<Boot<'a>> {
    Build::of(source, is_named, stage, context).map(|build| build.boot)
}

struct Build<'a> {
    boot: Boot<'a>,
    builder: Builder,
    /// As the build file itself has them.
    keys: Value,
    /// Where each string is first written.
    strings: FxHashMap<CompactString, usize>,
    /// The files that it names by their paths.
    files: Vec<(String, Target)>,
}

impl<'a> Build<'a> {
    fn of(source: &Source, is_named: bool, stage: &'a Stage, context: &'a Context) -> Option<Self> {
        let text = source.text().ok()?;
        let is_object = is_named && source.extension() != "json" && Builder::is_object(text);
        let builder = Builder::of(text).or(is_object.then_some(Builder::Optimiser))?;
        let code = script::skip_header(text, |_, _| {});
        // A bare object is no script, so the byte before it becomes a parenthesis, if there is one.
        let (start, is_bare) = (text.len() - code.len(), code.starts_with('{'));
        let code = if is_bare { format!("({}\n)", code.trim_end().trim_end_matches(';')) } else { code.into() };
        let snippet =
            Snippet { start: start.saturating_sub(is_bare.into()), ..Snippet::whole(&code, Language::JavaScript) };
        let script = script::parse(source, snippet);
        let mut strings = Strings { shift: usize::from(is_bare && start == 0), found: FxHashMap::default() };
        script.items.visit_with(&mut strings);

        let mut reader = Reader::new("./index.html", true);
        let keys = match (builder, &script.items[..]) {
            (Builder::Optimiser, [ModuleItem::Stmt(Stmt::Expr(only)), ..]) => {
                reader.evaluate(&only.expr).map(|it| it.0)
            }
            (Builder::Optimiser, _) => None,
            (Builder::Dojo, items) => reader.read(items).into_iter().find_map(|step| match step.action {
                Action::Preset(profile) => Some(profile),
                _ => None,
            }),
        };
        let mut boot = Boot::of_script(&source.path, false, stage, context);
        let keys = keys.unwrap_or_else(|| if script.problems.is_empty() { hole() } else { json!({}) });
        boot.history.problems = script.problems;
        let mut build = Self { boot, builder, keys, strings: strings.found, files: Vec::new() };
        match builder {
            Builder::Optimiser => build.set_up_optimiser(source, start, context),
            Builder::Dojo => build.set_up_dojo(source, start, context),
        }
        Some(build)
    }

    fn set_up_optimiser(&mut self, source: &Source, start: usize, context: &Context) {
        let here = paths::parent(&source.path);
        let app = self.keys["appDir"].as_str().map(|folder| paths::join(here, folder));
        let mut base = app.clone().unwrap_or_else(|| here.into());
        let wrappers = [&self.keys["wrap"]["startFile"], &self.keys["wrap"]["endFile"], &self.keys["cssIn"]];
        let named = texts(&self.keys["mainConfigFile"]).map(|path| (path, true));
        for (path, is_config) in named.chain(wrappers.into_iter().flat_map(texts).map(|path| (path, false))) {
            let file = context.disk.file(&paths::join(here, path));
            if let Some(file) = file.as_ref().filter(|_| is_config) {
                self.boot.run_file(file);
                let folder = paths::parent(file);
                let written = self.boot.config.text("baseUrl");
                base = written.map_or(folder.into(), |url| paths::join(app.as_deref().unwrap_or(folder), url));
            }
            self.files.push((path.into(), file.map_or(Target::Missing(None), Target::File)));
        }
        if let Some(url) = self.keys["baseUrl"].as_str() {
            base = paths::join(app.as_deref().unwrap_or(here), url);
        }
        // The optimiser knows nothing of what happens in a browser.
        self.boot.history.early.clear();
        self.boot.history.provided.clear();
        self.boot.configure(self.keys.clone(), source, start);
        let raw: Vec<_> =
            self.keys["rawText"].as_object().into_iter().flat_map(|ids| ids.keys().map(Into::into)).collect();
        self.boot.provide(&raw, &Target::External);
        self.boot.config.site.base = context.disk.folder(&base).map_or(Base::Unknown, Base::Known);
    }

    fn set_up_dojo(&mut self, source: &Source, start: usize, context: &Context) {
        let here = paths::parent(&source.path);
        let mut base = context.disk.folder(&paths::join(here, self.keys["basePath"].as_str().unwrap_or(".")));
        self.boot.config.keys =
            json!({ "staticHasFeatures": { "host-browser": 1, "dom": 1, "host-node": 0, "host-rhino": 0 } });
        // Dojo 1.6 lists pairs, whose locations start from the folder of `dojo`.
        if let Some(prefixes) = self.keys["prefixes"].as_array() {
            let usual = ["dojo", "../dojo", "../../dojo", "../../../dojo"].into_iter();
            let dojo: Option<FilePath> =
                usual.filter_map(|place| context.disk.folder(&paths::join(here, place))).next();
            let paths = prefixes.iter().filter_map(|pair| Some((pair[0].as_str()?.to_owned(), pair[1].clone())));
            self.boot.configure(json!({ "modulePaths": paths.collect::<Value>() }), source, start);
            base = dojo.or(base);
        }
        self.boot.configure(self.keys.clone(), source, start);
        // The builder's own key for the base.
        self.boot.config.keys["basePath"] = self.keys["basePath"].as_str().unwrap_or(".").into();
        self.boot.config.site.base = base.map_or(Base::Unknown, Base::Known);
    }
}

/// A string, or those in a list.
fn texts(value: &Value) -> impl Iterator<Item = &str> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter(|item| **item != hole()).filter_map(Value::as_str)
}

/// The ids that the optimiser starts from, and whether it makes each if there is no such module.
fn modules(keys: &Value, whole: &Value) -> Vec<(String, bool)> {
    let listed = keys["modules"].as_array().into_iter().flatten();
    let of_layer = |layer: &Value| {
        let name = texts(&layer["name"]).map(|id| (id.to_owned(), literal::is_truthy(&layer["create"])));
        let more =
            ["include", "insertRequire"].into_iter().flat_map(|key| texts(&layer[key])).flat_map(|ids| ids.split(','));
        name.chain(more.map(|id| (id.to_owned(), false))).collect::<Vec<_>>()
    };
    let deps = texts(&whole["deps"]).map(|id| (id.to_owned(), false));
    deps.chain([keys].into_iter().chain(listed).flat_map(of_layer)).collect()
}

/// The ids of a profile's layers, and whether the builder makes each if there is no such module.
fn layers(keys: &Value) -> Vec<(String, bool)> {
    let mut ids = Vec::new();
    for (id, layer) in keys["layers"].as_object().into_iter().flatten().filter(|(id, _)| *id != "...") {
        ids.push((id.clone(), texts(&layer["include"]).next().is_some()));
        if id == "dojo/dojo" && !literal::is_truthy(&layer["customBase"]) {
            ids.push(("dojo/main".into(), true));
        }
        ids.extend(texts(&layer["include"]).map(|id| (id.to_owned(), false)));
    }
    let dotted = keys["layers"].as_array().into_iter().flatten().flat_map(|layer| texts(&layer["dependencies"]));
    ids.extend(dotted.map(|name| (name.replace('.', "/"), false)));
    ids
}

struct Strings {
    shift: usize,
    found: FxHashMap<CompactString, usize>,
}

impl Visit for Strings {
    fn visit_str(&mut self, text: &Str) {
        self.found.entry(literal::text(text)).or_insert(script::start_of(text) - self.shift);
    }
}
