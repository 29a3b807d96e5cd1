//! The edges that an id makes, with those of the loader plugin in it.

use super::{Resolver, has};
use crate::formats::amd::nls::Bundle;
use crate::model::{Edge, Reference, Severity, Target, When, paths};

/// How many plugins may hand an id on to one another.
const MAX_NESTING: usize = 4;
/// What a plugin for templates may add to its resource, if not its own name.
const TEMPLATE_EXTENSIONS: [&str; 5] = ["html", "hbs", "handlebars", "mustache", "tpl"];

impl Resolver<'_> {
    /// Adds the edges of a reference to a module or to a plugin's resource.
    pub fn add(&self, reference: Reference, edges: &mut Vec<Edge>) {
        let already = edges.len();
        self.add_nested(reference, 0, edges);
        for Edge { reference, target } in &mut edges[already..] {
            let id = reference.specifier.rsplit('!').next().unwrap_or_default();
            if matches!(target, Target::Missing(_)) && !paths::is_relative(id) && self.loader.layout.doubts(id) {
                reference.if_missing = reference.if_missing.and(Some(Severity::Warning));
            }
        }
    }

    fn add_nested(&self, reference: Reference, depth: usize, edges: &mut Vec<Edge>) {
        let whole = reference.specifier.clone();
        let Some((plugin, resource)) = whole.split_once('!').filter(|_| depth < MAX_NESTING) else {
            if !matches!(&*whole, "require" | "exports" | "module") {
                match self.module(&whole) {
                    // A `map` or an alias may lead to a plugin.
                    (_, id) if id.contains('!') && depth < MAX_NESTING => {
                        self.add_nested(Reference { specifier: id, ..reference }, depth + 1, edges);
                    }
                    (target, _) => edges.push(Edge { target, reference }),
                }
            }
            return;
        };
        let (target, plugin_id) = self.module(plugin);
        let known = Plugin::named(plugin).or_else(|| Plugin::named(&plugin_id));
        let wraps_has = known.is_none() && self.wraps_has(&target, resource);
        let unbound = Reference { bindings: Vec::new(), ..reference.clone() };
        edges.push(Edge {
            reference: Reference { specifier: plugin.into(), kind: "plugin", ..unbound.clone() },
            target,
        });
        let edge = |kind, opaque, target| Edge { reference: Reference { kind, opaque, ..reference.clone() }, target };
        let file = resource.split('!').next().unwrap_or(resource);
        match known.or(wraps_has.then_some(Plugin::Has)) {
            _ if resource.is_empty() => {}
            Some(Plugin::Text) => edges.push(edge("text", true, self.resource(file))),
            Some(Plugin::Json) => edges.push(edge("json", true, self.with_extension(file, ".json"))),
            Some(Plugin::Css) => edges.push(edge("css", false, self.with_extension(file, ".css"))),
            Some(Plugin::Compiler(extensions)) => {
                let target = self.uncompiled(file, extensions);
                edges.push(edge(
                    reference.kind,
                    false,
                    target.unwrap_or_else(|| self.with_extension(file, extensions[0])),
                ));
            }
            // A built layer asks for its bundles this way; they are not in the sources.
            Some(Plugin::I18n) if resource.starts_with("*preload") => {}
            Some(Plugin::I18n) => {
                let root = Bundle::of(resource).filter(|bundle| bundle.locale.is_some()).map(|bundle| bundle.root());
                let mut named = edge("i18n", false, self.module(resource).0);
                if let Some(root) = root.map(|root| self.module(&root).0).filter(|root| matches!(root, Target::File(_)))
                {
                    edges.push(Edge { reference: Reference { kind: "i18n", ..unbound }, target: root });
                    // The plugin falls back on a more general locale.
                    named.reference.if_missing = named.reference.if_missing.and(Some(Severity::Warning));
                }
                edges.push(named);
            }
            Some(Plugin::Has) => {
                let choice = has::choose(resource, |name| self.loader.config.feature(name));
                // Only a build does without the plugin, and not if it may add features.
                let is_needed = choice.is_open || wraps_has || self.loader.config.site.page.is_some();
                edges.truncate(edges.len() - usize::from(!is_needed));
                for id in choice.ids {
                    self.add_nested(Reference { specifier: id.into(), ..like(&reference) }, depth + 1, edges);
                }
            }
            Some(Plugin::Modules) => {
                for id in resource.split(',').filter(|id| !id.is_empty()) {
                    self.add_nested(Reference { specifier: id.into(), ..like(&unbound) }, depth + 1, edges);
                }
            }
            Some(Plugin::Selector) => {
                if let Some(engine) = self.loader.config.text("selectorEngine") {
                    let id = if engine.contains('/') { engine.into() } else { format!("{plugin}/../{engine}") };
                    edges.push(edge(reference.kind, false, self.module(&id).0));
                }
            }
            // Whatever an unknown plugin makes of a file that is there, it needs that file.
            None if self.loader.build.is_none() => {
                let own = [plugin, &plugin_id].map(|id| id.rsplit('/').next().unwrap_or_default());
                let implied = own.iter().chain(&TEMPLATE_EXTENSIONS).map(|extension| format!("{file}.{extension}"));
                let mut names =
                    (!paths::extension(file).is_empty()).then(|| file.to_owned()).into_iter().chain(implied);
                let found =
                    names.find_map(|name| Some(self.resource(&name)).filter(|it| matches!(it, Target::File(_))));
                let module = || self.uncompiled(file, &[".js"]).map(|found| edge("resource", false, found));
                edges.extend(found.map(|found| edge("resource", true, found)).or_else(module));
            }
            None => {}
        }
    }

    /// Whether a plugin of another name is `has`, which it gives with some features added, as `dojo/sniff` does.
    fn wraps_has(&self, plugin: &Target, resource: &str) -> bool {
        let is_feature = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
        let names_has = |text: String| {
            ["/has", "/sniff"].iter().any(|name| text.split(name).skip(1).any(|after| after.starts_with(['"', '\''])))
        };
        resource.split_once('?').is_some_and(|(name, branches)| is_feature(name) && !branches.contains('='))
            && match plugin {
                Target::File(file) => self.context.disk.read_setting(file).is_ok_and(names_has),
                other => *other == Target::External,
            }
    }

    /// Some plugins of Dojo pick a module as they run, by an id that they compute.
    pub fn add_picks(&self, edges: &mut Vec<Edge>) {
        let (folder, name) = paths::split_name(&self.source.path);
        let is_unbuilt = self.loader.build.is_none();
        let picks: &[&str] = match (paths::file_name(folder), name) {
            ("selector", "_loader.js") if self.loader.config.text("selectorEngine").is_none() => &["./lite", "./acme"],
            ("request", "default.js") if is_unbuilt => &["./xhr"],
            ("gfx", "renderer.js") if is_unbuilt => &["./svg", "./canvas"],
            _ => &[],
        };
        for &id in picks {
            if let (target @ Target::File(_), _) = self.module(id) {
                edges.push(Edge { reference: Reference::new(id, "require", When::Lazy, None), target });
            }
        }
    }

    fn with_extension(&self, file: &str, extension: &str) -> Target {
        match self.resource(file) {
            Target::Missing(_) if !file.ends_with(extension) => self.resource(&format!("{file}{extension}")),
            target => target,
        }
    }
}

/// A copy without the specifier, which may be long.
fn like(reference: &Reference) -> Reference {
    let Reference { kind, when, position, if_missing, .. } = *reference;
    Reference { if_missing, bindings: reference.bindings.clone(), ..Reference::new("", kind, when, position) }
}

enum Plugin {
    Text,
    Json,
    Css,
    I18n,
    Has,
    Selector,
    /// The plugins of converted legacy code, whose resource is a list of modules.
    Modules,
    /// One that compiles a source with one of these extensions.
    Compiler(&'static [&'static str]),
}

impl Plugin {
    fn named(id: &str) -> Option<Self> {
        Some(match id.rsplit('/').next()? {
            "text" => Self::Text,
            "json" => Self::Json,
            "css" => Self::Css,
            "i18n" => Self::I18n,
            "has" => Self::Has,
            "_loader" if id.ends_with("selector/_loader") => Self::Selector,
            "require" | "loadInit" | "order" => Self::Modules,
            "cs" => Self::Compiler(&[".coffee", ".litcoffee", ".coffee.md"]),
            "jsx" => Self::Compiler(&[".jsx", ".js"]),
            "es6" | "babel" => Self::Compiler(&[".js", ".es6", ".jsx"]),
            "less" => Self::Compiler(&[".less"]),
            _ => return None,
        })
    }
}
