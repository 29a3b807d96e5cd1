//! A page as a program: its scripts share one loader, in document order.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::boot::Boot;
use super::vendor::{self, Vendor};
use super::{Program, Stage};
use crate::analysis::{Context, Format};
use crate::formats::amd::config::{Base, Reader};
use crate::formats::amd::resolve::{Resolver, is_remote};
use crate::formats::amd::scan::{self, Scan};
use crate::formats::amd::{analysis, sighting};
use crate::formats::markup::page::{Page, Script, Text};
use crate::formats::markup::{Markup, has_placeholder};
use crate::model::{Diagnostic, Edge, FilePath, Module, Reference, Target, When, paths};
use crate::source::Source;

/// What a loader fetches comes after the page's own scripts.
const LAST_TURN: u32 = 2;

/// The module of a page that has a loader.
pub fn analyse(source: &Source, stage: &Stage, context: &Context) -> Result<Option<Module>, Diagnostic> {
    let Some(Program { loader, edges, .. }) = read(source, stage, context) else { return Ok(None) };
    let Some(mut module) = Markup.analyse(source, context)? else { return Ok(None) };
    // In a script with `import()`, the loader's calls were taken for CommonJS.
    module.edges.retain(|edge| edge.reference.kind != "require");
    module.edges.extend(edges);
    module.edges.sort_by_key(|edge| edge.reference.position);
    module.diagnostics.extend(loader.history.problems.into_iter().filter(|problem| problem.path == source.path));
    Ok(Some(module))
}

pub(super) fn read(source: &Source, stage: &Stage, context: &Context) -> Option<Program> {
    let Visit { page, mut boot, loader_tag, mut edges, scans, scripts, asks, .. } = Visit::of(source, stage, context)?;
    if let Some((_, offset)) = loader_tag.filter(|_| !asks && page.modules().is_empty()) {
        let message = "Cannot tell what this loader is to load without running the code; \
                       add those modules to the entries, or the script that has its config as the `amd` option";
        boot.history.problems.push(source.warning("computed", offset, message));
    }
    let loader = boot.finish_leniently(&source.path, loader_tag.is_some())?;
    let resolver = Resolver::new(&loader, context, source, Some(Source::UNNAMED));
    if let Some((Vendor::Dojo, offset)) = loader_tag.filter(|_| !loader.config.is_async()) {
        let base = Reference::new("dojo/main", "require", When::Load, source.position(offset));
        edges.extend(
            Some(Edge { target: resolver.module("dojo/main").0, reference: base }).filter(|it| it.path().is_some()),
        );
    }
    edges.extend(scans.iter().flat_map(|scan| analysis::edges_of(scan, resolver)));
    for Text { text, offset } in page.modules() {
        let reference = Reference::new(text.clone(), "widget", When::Lazy, source.position(*offset));
        if has_placeholder(text) {
            edges.push(Edge { reference, target: Target::Computed });
        } else if text.contains('/') {
            resolver.add(Reference { rank: LAST_TURN, ..reference }, &mut edges);
        } else if let (target @ Target::File(_), _) = resolver.module(&text.replace('.', "/")) {
            // A class by its global name, which any module may have declared.
            edges.push(Edge { reference: Reference { rank: LAST_TURN, ..reference }, target });
        }
    }
    Some(Program { loader, edges, scripts })
}

/// The config of a page, for the `amd` option.
pub(super) fn boot<'a>(source: &'a Source, stage: &'a Stage, context: &'a Context) -> Option<Boot<'a>> {
    Visit::of(source, stage, context).map(|visit| visit.boot)
}

/// A browser's way through a page.
struct Visit<'a> {
    source: &'a Source,
    stage: &'a Stage,
    context: &'a Context,
    page: Page<'a>,
    boot: Boot<'a>,
    /// The loader, if one is known, and where its URL is.
    loader_tag: Option<(Vendor, usize)>,
    /// Those of `data-main`.
    edges: Vec<Edge>,
    scans: Vec<Scan>,
    scripts: Vec<FilePath>,
    /// Whether anything asks the loader for a module.
    asks: bool,
}

impl<'a> Visit<'a> {
    fn of(source: &'a Source, stage: &'a Stage, context: &'a Context) -> Option<Self> {
        let page = Page::of(source, context)?;
        let scripts = page.scripts();
        let loader = scripts.iter().enumerate().find_map(|(at, script)| Some((at, Vendor::of(script)?)));
        let pathname = format!("/{}", source.path.replace('\\', "/").trim_start_matches('/'));
        let mut boot = Boot::new(&source.path, Reader::new(&pathname, false), stage, context);
        let folder = context.disk.folder(&page.folder()).unwrap_or_else(|| paths::parent(&source.path).into());
        boot.config.site.base = Base::Known(folder.clone());
        boot.config.site.page = Some(folder);
        // Unbuilt code runs whole, and in a browser.
        boot.config.keys = json!({ "applyDojoPragmas": false, "has": { "host-browser": 1, "dom": 1, "host-node": 0, "host-rhino": 0 } });
        let (edges, scans, files) = Default::default();
        let mut visit =
            Self { source, stage, context, page, boot, loader_tag: None, edges, scans, scripts: files, asks: false };
        if let Some((at, vendor)) = loader {
            visit.expect(&scripts[at], vendor);
        }
        for (at, script) in scripts.iter().enumerate() {
            match &script.src {
                Some(src) if loader.is_some_and(|(loader, _)| loader == at) => visit.start(script, src),
                Some(src) => visit.fetch(src, loader.is_none_or(|(loader, _)| loader < at)),
                None => visit.run(&source.text().ok()?[script.body.clone()], script.body.start),
            }
        }
        for main in visit.edges.iter().filter(|edge| edge.reference.kind == "data-main").filter_map(Edge::path) {
            visit.boot.provide(&stage.glance(main).provides, &Target::File(main.clone()));
            visit.boot.run_file(main);
        }
        // With no loader in sight, the page may be a piece of another, or `require` something else.
        visit.boot.config.site.is_partial |= loader.is_none();
        let has_widgets = stage.given.is_some() && !visit.page.modules().is_empty();
        let asks_inline = visit.scans.iter().any(|scan| !scan.needs.is_empty());
        (loader.is_some() || visit.boot.configured_in.is_some() || asks_inline || has_widgets).then_some(visit)
    }

    /// Sets what the loader takes for granted.
    fn expect(&mut self, script: &Script, vendor: Vendor) {
        let Some(src) = &script.src else { return };
        self.loader_tag = Some((vendor, src.offset));
        if let (true, Target::File(file)) = (src.text.starts_with('/'), self.page.locate(&src.text)) {
            self.boot.site_root = file.replace('\\', "/").strip_suffix(without_query(&src.text)).map(Into::into);
        }
        let home = match (vendor, &script.main) {
            (Vendor::RequireJs, Some(main)) if !main.text.contains('!') => self.folder_of(&script_url(&main.text)),
            (Vendor::RequireJs, _) => return,
            (Vendor::Esri, _) if src.text.ends_with("init.js") => self.folder_of(&src.text).map(|top| top + "/dojo"),
            (Vendor::Dojo | Vendor::Esri, _) => self.folder_of(&src.text),
        };
        let site = &mut self.boot.config.site;
        let page = site.page.clone().unwrap_or_default();
        site.base = match &home {
            Some(home) if is_remote(home) => Base::Remote(page),
            Some(home) => Base::Known(self.context.disk.folder(home).unwrap_or_else(|| home.as_str().into())),
            None => Base::Likely(page),
        };
        site.is_dojo = vendor != Vendor::RequireJs;
        if let Some(home) = home.filter(|_| site.is_dojo) {
            let esri = vendor::ESRI.iter().filter(|_| vendor == Vendor::Esri).map(|&name| (name, format!("../{name}")));
            let places = vendor::DOJO.iter().map(|&(name, place)| (name, place.to_owned())).chain(esri);
            let location = |place: &str| if is_remote(&home) { home.clone() } else { paths::join(&home, place) };
            let packages = places.map(|(name, place)| json!({ "name": name, "location": location(&place) }));
            self.boot.config.keys["packages"] = Value::Array(packages.collect());
        }
    }

    /// Where the script at a URL is, or would be. For one on another host, that is any URL.
    fn folder_of(&self, url: &str) -> Option<String> {
        match self.page.locate(url) {
            Target::File(file) => Some(paths::parent(&file).into()),
            Target::External => Some("//elsewhere".into()),
            _ if url.starts_with('/') || has_placeholder(url) => None,
            _ => Some(paths::parent(&paths::join(self.page.folder(), without_query(url))).into()),
        }
    }

    /// The loader's own tag.
    fn start(&mut self, script: &Script, src: &Text) {
        if let Some(Text { text, offset }) = &script.dojo_config {
            const CALL: &str = "require({";
            self.run(&format!("{CALL}{text}\n}})"), offset.saturating_sub(CALL.len()));
        }
        self.boot.has_started = true;
        if let Target::File(file) = self.page.locate(&src.text) {
            let glance = self.stage.glance(&file);
            self.boot.provide(&glance.provides, &Target::File(file.clone()));
            self.boot.history.script = Some(file.clone());
            self.scripts.push(file);
        }
        if let Some(main) = &script.main {
            self.ask_for_main(main);
        }
    }

    fn ask_for_main(&mut self, Text { text, offset }: &Text) {
        self.asks = true;
        let position = self.source.position(*offset);
        let reference =
            Reference { rank: LAST_TURN, ..Reference::new(text.clone(), "data-main", When::Load, position) };
        if text.contains('!') {
            self.edges = self.boot.resolve(self.source, reference);
            return;
        }
        // Unless a config has set the base, the folder has become that.
        let id = text.strip_suffix(".js").unwrap_or(text);
        let id = if self.boot.config.text("baseUrl").is_some() { id } else { id.rsplit('/').next().unwrap_or(id) };
        let by_id = self.boot.resolve(self.source, Reference { specifier: id.into(), ..reference.clone() }).pop();
        let target = match (by_id.map(|edge| edge.target), self.page.locate(&script_url(text))) {
            (Some(file @ Target::File(_)), _) | (_, file @ (Target::File(_) | Target::External)) => file,
            _ if has_placeholder(text) => Target::Computed,
            (by_id, by_url) => by_id.unwrap_or(by_url),
        };
        self.edges.push(Edge { reference, target });
    }

    fn fetch(&mut self, src: &Text, has_loader: bool) {
        let Target::File(file) = self.page.locate(&src.text) else { return };
        let glance = self.stage.glance(&file);
        if has_loader {
            self.boot.provide(&glance.provides, &Target::File(file.clone()));
        }
        if glance.is_active() {
            self.boot.run_file(&file);
        }
        self.asks |= glance.asks;
        self.scripts.extend((has_loader || glance.is_active()).then_some(file));
    }

    fn run(&mut self, code: &str, start: usize) {
        let seen = sighting::look_closely(code);
        // Any script may set a variable that a config goes on to use.
        if !seen.is_promising() && !seen.configures && self.loader_tag.is_none() {
            return;
        }
        let mut code = Cow::Borrowed(code);
        let (mut script, mut scan) = scan::read_inline(self.source, &code, start);
        if !script.problems.is_empty() && has_placeholder(&code) {
            code = without_placeholders(&code).into();
            (script, scan) = scan::read_inline(self.source, &code, start);
        }
        if let Some(problem) = script.problems.pop().filter(|_| seen.is_promising() || seen.configures) {
            let message =
                "Cannot read this script before a server has filled it in; give its config as the `amd` option";
            let is_template = matches!(code, Cow::Owned(_));
            self.boot.history.problems.push(if is_template {
                self.source.warning("computed", start, message)
            } else {
                problem
            });
            self.boot.config.site.is_partial = true;
            self.asks = true;
        }
        scan.needs.iter_mut().for_each(|need| need.is_computed |= has_placeholder(&need.id));
        self.boot.provide(scan.own_ids(), &Target::External);
        self.boot.run(self.source, &code, start);
        self.asks |= !scan.needs.is_empty();
        self.scans.push(scan);
    }
}

fn without_query(url: &str) -> &str {
    url.split(['?', '#']).next().unwrap_or(url)
}

fn script_url(main: &str) -> String {
    if without_query(main).ends_with(".js") { main.into() } else { format!("{main}.js") }
}

/// The code with a name in place of each value that a server fills in, and nothing in place of its statements.
fn without_placeholders(code: &str) -> String {
    const MARKS: [(&str, &str, bool); 7] = [
        ("<%=", "%>", true),
        ("<%-", "%>", true),
        ("<%", "%>", false),
        ("<?", "?>", true),
        ("{{{", "}}}", true),
        ("{{", "}}", true),
        ("{%", "%}", false),
    ];
    let (mut plain, mut rest) = (String::with_capacity(code.len()), code);
    while let Some(at) = rest.find(['<', '{']) {
        plain.push_str(&rest[..at]);
        rest = &rest[at..];
        let Some((opening, closing, is_value)) = MARKS.into_iter().find(|(opening, ..)| rest.starts_with(opening))
        else {
            plain.push_str(&rest[..1]);
            rest = &rest[1..];
            continue;
        };
        let Some(length) = rest[opening.len()..].find(closing).map(|it| opening.len() + it + closing.len()) else {
            break;
        };
        // In a string it stays a placeholder, and elsewhere it is an unknown name.
        let stand_in = if is_value { "_%NAME%_" } else { "" };
        let stand_in = if stand_in.len() <= length { stand_in } else { "_" };
        plain.push_str(&format!("{stand_in:length$}"));
        rest = &rest[length..];
    }
    plain + rest
}
