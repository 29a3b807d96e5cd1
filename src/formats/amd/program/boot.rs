//! Follows a program from its first script until its loader's config is complete.

use compact_str::CompactString;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::{Stage, vendor};
use crate::analysis::Context;
use crate::formats::amd::config::{Action, Base, Origin, Reader, Written, keys};
use crate::formats::amd::loader::{History, Loader};
use crate::formats::amd::resolve::{Resolver, is_remote};
use crate::formats::coffee;
use crate::model::{Diagnostic, Edge, Error, FilePath, Reference, Target, When, paths};
use crate::script::{self, Language, Snippet};
use crate::source::Source;

/// How many scripts may lead to one another on the way to the config.
const MAX_NESTING: usize = 8;
/// How often the loader is set up anew on that way.
const MAX_STAGES: usize = 32;

pub(super) struct Boot<'a> {
    stage: &'a Stage,
    context: &'a Context,
    reader: Reader,
    pub config: Written,
    pub history: History,
    /// The first file that has a config.
    pub configured_in: Option<FilePath>,
    /// The folder that a URL from the root starts in, if that is known.
    pub site_root: Option<String>,
    /// Whether the loader has looked at the variables that may hold its config.
    pub has_started: bool,
    /// Whether a syntax error is to be reported here, since the script may not be traced.
    reports_syntax: bool,
    /// The loader under the config so far, once it has been needed.
    current: Option<Loader>,
    stages: usize,
    nesting: usize,
    seen: FxHashSet<FilePath>,
}

impl<'a> Boot<'a> {
    pub fn new(root: &FilePath, reader: Reader, stage: &'a Stage, context: &'a Context) -> Self {
        Self {
            stage,
            context,
            reader,
            config: Written::new(Origin::Found(root.clone())),
            history: History::default(),
            configured_in: None,
            site_root: None,
            has_started: false,
            reports_syntax: false,
            current: None,
            stages: 0,
            nesting: 0,
            seen: FxHashSet::default(),
        }
    }

    /// For a script whose page is unknown. A path that is built from `location` then starts from the base.
    pub fn of_script(root: &FilePath, is_named: bool, stage: &'a Stage, context: &'a Context) -> Self {
        Self { reports_syntax: is_named, ..Self::new(root, Reader::new("./index.html", is_named), stage, context) }
    }

    /// Takes the steps of a script on the disk, unless that has been done.
    pub fn run_file(&mut self, file: &FilePath) {
        if self.nesting < MAX_NESTING
            && self.seen.insert(file.clone())
            && let Ok(text) = self.context.disk.read_setting(file)
        {
            self.nesting += 1;
            let source = Source::with_text(file.clone(), text, false);
            let source = coffee::compiled(&source).unwrap_or(source);
            self.run(&source, source.text().unwrap_or_default(), 0);
            self.nesting -= 1;
        }
    }

    /// Takes the steps of some code at `start` in a source.
    pub fn run(&mut self, source: &Source, code: &str, start: usize) {
        let script = script::parse(source, Snippet { start, ..Snippet::whole(code, Language::JavaScript) });
        if self.reports_syntax && self.nesting == 0 {
            self.history.problems.extend(script.problems);
        }
        let mut steps = self.reader.read(&script.items).into_iter().peekable();
        // RequireJS fetches nothing until the code that asks has run to its end.
        while let Some(wait) = steps.peek().map(|step| step.wait) {
            let mut wanted = Vec::new();
            while let Some(step) = steps.next_if(|step| step.wait == wait) {
                match step.action {
                    Action::Preset(_) if self.has_started => {}
                    Action::Preset(config) | Action::Configure(config) => {
                        let deps = config.get("deps").and_then(Value::as_array).into_iter().flatten();
                        wanted.extend(deps.filter_map(Value::as_str).map(|id| (id.into(), false)));
                        self.configure(config, source, step.offset);
                    }
                    Action::Load { id, is_eager } => wanted.push((id, is_eager)),
                }
            }
            self.load(source, wanted);
        }
    }

    /// Adds a config, and warns of what it leaves unknown.
    pub fn configure(&mut self, config: Value, source: &Source, offset: usize) {
        let (keys, unknown) = match config {
            Value::Object(mut keys) => {
                let unknown = keys::take_holes(&mut keys);
                (
                    keys,
                    unknown
                        .first()
                        .map(|first| (format!("`{}` of this config", first.replace("....", "")), unknown.len())),
                )
            }
            _ => (Default::default(), Some(("this config".into(), 1))),
        };
        if let Some((what, count)) = unknown.filter(|_| self.stage.given.is_none()) {
            let more = if count > 1 { format!(", or {} more of its values,", count - 1) } else { String::new() };
            let message = format!("Cannot tell {what}{more} without running the code; give it in the `amd` option");
            self.history.problems.push(source.warning("computed", offset, message));
            self.config.site.is_partial = true;
        }
        let contexts = [keys.get("context"), self.config.keys.get("context")];
        if matches!(contexts, [Some(new), Some(old)] if new != old) && self.stage.given.is_none() {
            let message = "Cannot tell which context loads a module without running the code, so their configs are \
                           merged; trace each context's modules with its config as the `amd` option";
            self.history.problems.push(source.warning("computed", offset, message));
            self.config.site.is_partial = true;
        }
        // A layer hands its modules over as a config, which says nothing else.
        if keys.len() == 1 && keys.contains_key("cache") {
            return;
        }
        if let Some(Value::String(url)) = keys.get("baseUrl") {
            self.move_base(url);
        }
        keys::merge(&mut self.config.keys, keys);
        if self.configured_in.is_none() && self.config.site.page.is_none() {
            self.config.origin = Origin::Found(source.path.clone());
        }
        self.configured_in.get_or_insert_with(|| source.path.clone());
        self.current.take_if(|_| self.stages < MAX_STAGES);
    }

    fn move_base(&mut self, url: &str) {
        let Some(page) = &self.config.site.page else { return };
        let path = match url.strip_prefix('/') {
            Some(_) if paths::below(page, url.trim_end_matches('/')).is_some() => Some(paths::join(&**page, url)),
            Some(on_site) => self.site_root.as_ref().map(|root| paths::join(root, on_site.trim_start_matches('/'))),
            None => Some(paths::join(&**page, url)),
        };
        self.config.site.base = match (path.and_then(|path| self.context.disk.folder(&path)), &self.config.site.base) {
            _ if is_remote(url) => Base::Remote(page.clone()),
            (Some(folder), _) => Base::Known(folder),
            (None, Base::Known(folder) | Base::Likely(folder) | Base::Remote(folder)) => Base::Likely(folder.clone()),
            (None, Base::Unknown) => Base::Unknown,
        };
    }

    /// The edges of a reference under the config so far.
    pub fn resolve(&mut self, source: &Source, reference: Reference) -> Vec<Edge> {
        if self.current.is_none() {
            self.stages += 1;
            self.current = self.loader(self.config.clone()).ok();
        }
        let mut edges = Vec::new();
        if let Some(loader) = &self.current {
            Resolver::new(loader, self.context, source, Some(Source::UNNAMED)).add(reference, &mut edges);
        }
        edges
    }

    /// Fetches modules together, and runs those that may go on setting the loader up.
    fn load(&mut self, source: &Source, mut wanted: Vec<(CompactString, bool)>) {
        wanted
            .retain(|(id, _)| !id.contains('!') && !vendor::is_toolkit(id) && !self.history.provided.contains_key(id));
        let mut found = Vec::new();
        for (id, is_eager) in wanted {
            let edges = self.resolve(source, Reference::new(id.clone(), "require", When::Lazy, None));
            found.extend(edges.first().and_then(Edge::path).map(|file| (id, is_eager, file.clone())));
        }
        for (id, is_eager, file) in found {
            let glance = self.stage.glance(&file);
            if glance.provides.len() > 1 {
                self.provide(&glance.provides, &Target::File(file.clone()));
            }
            if is_eager && self.config.site.page.is_some() || glance.configures {
                self.history.early.entry(source.path.clone()).or_default().insert(id, file.clone());
            }
            if glance.configures || glance.starts {
                self.run_file(&file);
            }
        }
    }

    /// Notes that modules are defined by name. The first definition counts.
    pub fn provide<'i>(&mut self, ids: impl IntoIterator<Item = &'i CompactString>, target: &Target) {
        for id in ids {
            self.history.provided.entry(id.clone()).or_insert_with(|| target.clone());
        }
    }

    fn loader(&self, mut config: Written) -> Result<Loader, Error> {
        if let Some(given) = &self.stage.given {
            config.overlay(given, self.context);
        }
        Loader::new(config, &self.context.cwd, self.context)
    }

    /// The loader under the whole config.
    pub fn finish(self, origin: Origin) -> Result<Loader, Error> {
        let loader = self.loader(Written { origin, ..self.config.clone() })?;
        Ok(Loader { history: self.history, ..loader })
    }

    /// The loader of a page or a build file among the entries. A key of no use is reported and left out.
    /// If the config `is_whole`, nothing is looked for where it does not lead.
    pub fn finish_leniently(mut self, root: &FilePath, is_whole: bool) -> Option<Loader> {
        let site = &self.config.site;
        let is_sure = is_whole && !site.is_partial && matches!(site.base, Base::Known(_) | Base::Remote(_));
        let origin = if is_sure && self.stage.is_exclusive { Origin::Named } else { Origin::Found };
        self.config.origin = origin(root.clone());
        let loader = self.loader(self.config.clone()).or_else(|_| {
            for key in keys::PLACING {
                let alone = Written { keys: serde_json::json!({ key: self.config.keys[key] }), ..self.config.clone() };
                if let Err(error) = Loader::new(alone, &self.context.cwd, self.context) {
                    let cause = error.message.strip_prefix(&format!("{root}: ")).unwrap_or(&error.message);
                    self.history.problems.push(Diagnostic::error("bad-config", root, cause));
                    self.config.keys[key] = Value::Null;
                }
            }
            self.loader(self.config.clone())
        });
        Some(Loader { history: self.history, ..loader.ok()? })
    }
}
