//! Takes one script from its text to a module.

use std::ops::Range;
use std::sync::Arc;

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::convert::Editor;
use super::nls::{self, Bundle};
use super::resolve::{Resolver, fold};
use super::scan::{self, Need, Scan};
use super::sighting::{self, Sighting};
use super::{Loader, pragmas, umd};
use crate::analysis::Context;
use crate::model::{Diagnostic, Edge, Module, Reference, Severity, Target, When, paths};
use crate::source::Source;

/// The format of a script that calls no loader of ours.
const PLAIN: &str = "javascript";

struct Analysis<'a> {
    resolver: Resolver<'a>,
    source: &'a Source,
    loader: &'a Loader,
    editor: Editor<'a>,
    module: Module,
}

/// The module in a script, unless it is no concern of the loader's.
pub(super) fn analyse(source: &Source, text: &str, loader: &Loader, context: &Context) -> Option<Module> {
    if loader.history.script.as_ref() == Some(&source.path) && !loader.history.has_provided_by(&source.path) {
        return Some(Module::new(&source.path, PLAIN));
    }
    let is_found = loader.build.is_none() && !loader.config.is_absent();
    let seen = if is_found { sighting::look_closely(text) } else { sighting::look(text) };
    let mut problems: Vec<_> = loader.history.problems.iter().filter(|it| it.path == source.path).cloned().collect();
    problems.sort_by_key(|problem| problem.position);
    problems.dedup();
    let bundle = Bundle::of(&source.path);
    // In a build every script is a module; and under a shim, one that calls no loader.
    let is_known = loader.build.is_some() || loader.shims.contains_key(&source.path) || !problems.is_empty();
    let is_idle_umd =
        seen.tests_define && !(loader.config.is_given() || seen.define_names || seen.boots || seen.legacy);
    if !is_known && bundle.is_none() && (!seen.is_promising() || is_idle_umd) {
        return None;
    }
    let id = loader.build.as_ref().and_then(|build| build.id.clone()).or_else(|| loader.layout.id_of(&source.path));
    let mut module = Module { diagnostics: problems, ..Module::new(&source.path, PLAIN) };
    let removed = match loader.config.applies_pragmas() {
        true => pragmas::removed(source, text, &loader.config.keys, &mut module.diagnostics),
        false => Vec::new(),
    };
    let code = pragmas::blanked(text, &removed);
    let resolver = Resolver::new(loader, context, source, id.as_deref());
    let mut analysis = Analysis { resolver, source, loader, editor: Editor::new(text, &removed), module };

    analysis.add_shim();
    match bundle.and_then(|bundle| Some((bundle, nls::legacy_object(source, &code)?))) {
        Some((bundle, object)) => analysis.legacy_bundle(bundle, object),
        None if seen.is_promising() || is_known && (loader.build.is_none() || source.thorough) => {
            analysis.script(&code, &seen, bundle, is_known)?;
        }
        None if is_known => {}
        None => return None,
    }
    let Analysis { mut module, editor, .. } = analysis;
    module.name = match id.clone() {
        Some(id) if !loader.config.is_absent() => Some(id),
        id => module.name.or_else(|| installed_name(&source.path)).or(id),
    };
    if loader.history.script.as_ref() == Some(&source.path) {
        // A built loader has code for other hosts, and modules that may never run.
        module.edges.retain(|edge| edge.path().is_some());
    }
    module.edges.sort_by_key(|edge| edge.reference.position);
    if loader.build.is_some() {
        module.facts = editor.finish().map(|converted| Arc::new(converted) as _);
    }
    Some(module)
}

/// The edges of a script in a page.
pub(super) fn edges_of(scan: &Scan, resolver: Resolver) -> Vec<Edge> {
    let Resolver { source, loader, .. } = resolver;
    let module = Module::new(&source.path, PLAIN);
    let mut analysis = Analysis { resolver, source, loader, editor: Editor::new("", &[]), module };
    analysis.add_needs(scan);
    analysis.add_templates(scan);
    analysis.module.edges
}

/// The id of a file in an installed package.
fn installed_name(path: &str) -> Option<CompactString> {
    let (_, inside) = paths::split_extension(path).0.rsplit_once("node_modules")?;
    fold(&inside.replace('\\', "/")).filter(|_| paths::in_node_modules(path))
}

impl Analysis<'_> {
    /// Gives `None` for a script that turns out to be another format's.
    fn script(&mut self, code: &str, seen: &Sighting, bundle: Option<Bundle>, is_known: bool) -> Option<()> {
        let root = bundle.filter(|bundle| bundle.locale.is_none());
        let (script, scan) = scan::read(self.source, code, seen, root.is_some(), self.loader.config.text("platform"));
        let is_sound = script.problems.is_empty();
        self.module.format = match () {
            () if script.items.iter().any(|item| item.is_module_decl()) => return None,
            () if scan.is_amd() && bundle.is_some() => "nls",
            () if scan.is_amd() && seen.tests_define => "umd",
            // A broken file has lost its calls, but is most likely what it looks like.
            () if scan.is_amd() || !is_sound && seen.first_define.is_some() => "amd",
            () if scan.legacy.is_used || !scan.templates.is_empty() || !is_sound && seen.legacy => "dojo",
            () if is_known => PLAIN,
            () => return None,
        };
        self.module.name = match (&scan.defined[..], scan.legacy.provided.first()) {
            ([(only, _)], _) | (_, Some(only)) => Some(only.clone()),
            _ => None,
        };
        self.add_needs(&scan);
        if let Some(root) = root {
            scan.locales.iter().for_each(|(locale, offset)| self.add_translation(root, locale, Some(*offset)));
        }
        self.resolver.add_picks(&mut self.module.edges);
        let templates = self.add_templates(&scan);
        if self.loader.build.is_some() {
            if is_sound && bundle.is_none() {
                self.convert(code, &scan, &templates);
            }
        } else if self.module.format == "umd" {
            umd::reconcile(&script, &self.resolver, &mut self.module);
        } else if scan.has_other_loader || self.module.format == PLAIN {
            umd::add_other_edges(&script, &self.resolver, &mut self.module);
        }
        self.module.diagnostics.extend(script.problems);
        Some(())
    }

    fn reference(&self, need: &Need) -> Reference {
        let mut reference = Reference::new(need.id.clone(), need.kind, need.when, self.source.position(need.offset));
        reference.bindings.extend(need.binding.clone());
        if need.is_optional {
            reference.if_missing = Some(Severity::Warning);
        }
        reference
    }

    fn add_needs(&mut self, scan: &Scan) {
        // A built file defines several modules, which need each other by name.
        let own: FxHashSet<_> = scan.own_ids().map(CompactString::as_str).collect();
        let has_base = self.loader.build.is_none() && !self.loader.config.is_absent();
        let mut edges = Vec::with_capacity(scan.needs.len());
        for need in &scan.needs {
            let guest = scan.guest_at(need.offset).filter(|_| self.loader.build.is_none() || !scan.cached.is_empty());
            let referrer = guest.or(scan.id_at(need.offset));
            let is_own = |prefix: &str, id: &str| {
                let absolute = || match referrer.filter(|_| paths::is_relative(id)) {
                    Some(referrer) => fold(&format!("{referrer}/../{id}")),
                    None => Some(id.into()),
                };
                let mapped =
                    |id: CompactString| guest.and_then(|_| self.loader.layout.mapped(&id, guest, true)).unwrap_or(id);
                !own.is_empty() && absolute().is_some_and(|id| own.contains(&*format!("{prefix}{}", mapped(id))))
            };
            let resolver = match guest {
                _ if need.is_global && has_base => Resolver { id: Some(Source::UNNAMED), ..self.resolver },
                Some(id) if !need.is_global => Resolver { id: Some(id), is_guest: true, ..self.resolver },
                _ => self.resolver,
            };
            if need.is_computed {
                edges.push(Edge { reference: self.reference(need), target: Target::Computed });
            } else if !is_own("", &need.id) {
                let already = edges.len();
                resolver.add(self.reference(need), &mut edges);
                // So may a plugin and its resource be in the file.
                let is_inside = |Edge { reference, .. }: &mut Edge| match reference.specifier.split('!').nth(1) {
                    Some(resource) => is_own(if reference.kind == "text" { "url:" } else { "" }, resource),
                    None => is_own("", &reference.specifier),
                };
                edges.extract_if(already.., is_inside).for_each(drop);
            }
        }
        if self.is_lone_source() {
            edges.iter_mut().for_each(|edge| edge.reference.if_missing = None);
        }
        self.module.edges.extend(edges);
    }

    /// Whether this is the source given to `convert`, whose fellow modules need not be on the disk.
    fn is_lone_source(&self) -> bool {
        self.loader.build.as_ref().is_some_and(|build| build.id.is_some())
    }

    fn add_shim(&mut self) {
        for id in self.loader.shims.get(&self.source.path).into_iter().flatten() {
            self.resolver.add(Reference::new(id.clone(), "shim", When::Load, None), &mut self.module.edges);
        }
    }

    /// Gives the target of each template.
    fn add_templates(&mut self, scan: &Scan) -> Vec<Target> {
        let add = |need: &Need| {
            let mut reference = Reference { opaque: true, ..self.reference(need) };
            // An AMD loader does not wait for it; the module fetches it when it sees fit.
            if scan.is_amd() {
                reference.when = When::Lazy;
            }
            if self.is_lone_source() && !self.interns(need) {
                reference.if_missing = None;
            }
            let target = if need.is_computed { Target::Computed } else { self.resolver.resource(&need.id) };
            self.module.add(reference, target.clone());
            target
        };
        scan.templates.iter().map(|template| &template.need).map(add).collect()
    }

    fn interns(&self, template: &Need) -> bool {
        self.loader.build.as_ref().is_some_and(|build| build.intern && !build.not_interned.contains(&template.id))
    }

    fn convert(&mut self, code: &str, scan: &Scan, targets: &[Target]) {
        let Some((build, id)) = self.loader.build.as_ref().zip(self.resolver.id) else { return };
        match (scan.is_amd(), build.is_tagged(id)) {
            (true, Some(true)) => return,
            _ if pragmas::says_pure_amd(code) => return,
            (true, Some(false)) => {
                let message = "This looks like an AMD module, but its package's resourceTags do not tag it as amd";
                let offset = scan.defines.first().copied().unwrap_or_default();
                self.module.diagnostics.push(self.source.warning("untagged-amd", offset, message));
            }
            _ => {}
        }
        for (template, target) in scan.templates.iter().zip(targets) {
            if let (Some(slot), Target::File(file), true) = (&template.slot, target, self.interns(&template.need)) {
                match self.resolver.context.disk.read_setting(file) {
                    // Dojo takes an empty template for none.
                    Ok(text) if text.is_empty() => {}
                    Ok(text) => self.editor.intern(slot, &text),
                    Err(problem) => self.module.diagnostics.push(problem),
                }
            }
        }
        if !scan.is_amd() && scan.legacy.is_used {
            self.editor.wrap_module(id, &scan.legacy, &build.scope_names);
        }
    }

    fn legacy_bundle(&mut self, bundle: Bundle, object: Result<Range<usize>, Diagnostic>) {
        let disk = &self.resolver.context.disk;
        self.module.format = "nls";
        let locales = bundle.locale.is_none().then(|| bundle.locales_on(disk));
        for locale in locales.iter().flatten() {
            self.add_translation(bundle, locale, None);
        }
        if locales.is_none()
            && !self.is_lone_source()
            && disk.file(&paths::join(self.source.folder(), &bundle.root())).is_none()
        {
            let message = "This translation has no root bundle, so nothing can load it";
            self.module.diagnostics.push(Diagnostic::warning("missing", &self.source.path, message));
        }
        match (object, self.resolver.id) {
            (Ok(object), Some(id)) => self.editor.wrap_bundle(id, object, locales.as_deref()),
            (Ok(_), None) => {}
            (Err(problem), _) => self.module.diagnostics.push(problem),
        }
    }

    fn add_translation(&mut self, root: Bundle, locale: &str, offset: Option<usize>) {
        let id = root.translation(locale);
        let target = self.resolver.module(&id).0;
        let mut reference = Reference::new(id, "translation", When::Lazy, offset.map(|at| self.source.position(at)));
        reference.if_missing = reference.if_missing.filter(|_| !self.is_lone_source());
        self.module.add(reference, target);
    }
}
