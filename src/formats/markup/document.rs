//! Turns the parts of a document into edges.

use super::import_map::ImportMap;
use super::reader::Attribute;
use super::{Outline, Part, Purpose, Runs, ScriptBlock, astro};
use crate::analysis::Context;
use crate::formats::{ecmascript, style};
use crate::model::{Edge, Module, Reference, Severity, Target, When};
use crate::resolve::{Importer, Mode, is_url};
use crate::script::{Language, Snippet};
use crate::source::Source;

/// What opens a placeholder that a server or a build fills in.
const PLACEHOLDERS: [&str; 6] = ["<%", "<?", "{{", "{%", "${", "#{"];

pub(super) struct Document<'a> {
    source: &'a Source,
    context: &'a Context,
    importer: Importer<'a>,
    outline: &'a Outline,
}

impl<'a> Document<'a> {
    pub fn new(source: &'a Source, context: &'a Context, outline: &'a Outline) -> Self {
        Self { source, context, importer: context.node.importer(source, false), outline }
    }

    pub fn module(&self, format: &'static str, text: &str) -> Module {
        let mut module = Module::new(&self.source.path, format);
        let mut import_map = ImportMap::default();
        for (part, turn) in &self.outline.parts {
            let already = module.edges.len();
            self.add_part(part, text, &mut import_map, &mut module);
            for edge in &mut module.edges[already..] {
                edge.reference.rank = *turn as u32;
            }
        }
        module.diagnostics.extend(self.outline.flaw.iter().map(|flaw| flaw.diagnostic(self.source)));
        module.edges.sort_by_key(|edge| edge.reference.position);
        // Each block reports a broken tsconfig anew.
        module.diagnostics.sort_by_key(|diagnostic| diagnostic.position);
        module.diagnostics.dedup();
        module
    }

    fn add_part(&self, part: &Part, text: &str, import_map: &mut ImportMap, module: &mut Module) {
        match part {
            Part::Script(ScriptBlock { range, language, runs }) => {
                let already = module.edges.len();
                let snippet = Snippet { start: range.start, ..Snippet::whole(&text[range.clone()], *language) };
                ecmascript::analyse_embedded(self.source, snippet, self.context, module);
                for edge in &mut module.edges[already..] {
                    if let Some(url) = import_map.apply(&edge.reference.specifier) {
                        edge.target = self.locate(&url, Purpose::Script);
                    }
                }
                if *runs == Runs::Apart {
                    defer(&mut module.edges[already..]);
                }
            }
            Part::Call(code, start) => self.add_call(code, *start, module),
            Part::Style(range, dialect) => {
                style::analyse_embedded(self.source, range.clone(), *dialect, self.context, module)
            }
            Part::Foreign(range, lang) => {
                if ["import", "require", "url("].iter().any(|word| text[range.clone()].contains(word)) {
                    let message = format!("Cannot read code in '{lang}', so what this block needs is left out");
                    module.diagnostics.push(self.source.warning("unsupported", range.start, message));
                }
            }
            Part::ImportMap(range) => {
                if let Err(cause) = import_map.extend(&text[range.clone()]) {
                    module.diagnostics.push(self.source.error(
                        "syntax",
                        range.start,
                        format!("Invalid import map: {cause}"),
                    ));
                }
            }
            Part::Link(attribute, purpose) => self.add_link(attribute, *purpose, module),
        }
    }

    fn add_call(&self, code: &str, start: usize, module: &mut Module) {
        let glob = astro::as_glob(code).and_then(|(glob, growth)| Some((glob, start.checked_sub(growth)?)));
        let (code, start) = glob.as_ref().map_or((code, start), |(glob, start)| (glob, *start));
        let already = module.edges.len();
        let snippet = Snippet { start, ..Snippet::whole(code, Language::Unknown) };
        ecmascript::analyse_embedded(self.source, snippet, self.context, module);
        // A template runs when it is rendered, but an eager glob is hoisted out of it.
        if !code.starts_with("import.meta.glob") {
            defer(&mut module.edges[already..]);
        }
    }

    fn add_link(&self, attribute: &Attribute, purpose: Purpose, module: &mut Module) {
        let url = attribute.value.trim();
        if style::is_inline_url(url) && purpose != Purpose::ImportedAsset {
            return;
        }
        let (kind, when) = match purpose {
            Purpose::Script => ("script", When::Load),
            Purpose::Stylesheet => ("stylesheet", When::Load),
            Purpose::Block => ("import", When::Load),
            Purpose::Client => ("script", When::Lazy),
            _ => ("url", When::Lazy),
        };
        let target = match self.locate(url, purpose) {
            Target::Missing(_) if has_placeholder(url) => Target::Computed,
            target => target,
        };
        let may_be_anywhere = matches!(purpose, Purpose::Served | Purpose::Illustration)
            || self.outline.is_fragment && purpose == Purpose::Asset;
        if may_be_anywhere && !matches!(target, Target::File(_)) {
            return;
        }
        let is_vital = kind != "url" && !url.starts_with('/');
        let reference = Reference {
            if_missing: Some(if is_vital { Severity::Error } else { Severity::Warning }),
            opaque: matches!(purpose, Purpose::Asset | Purpose::ImportedAsset | Purpose::Illustration),
            ..Reference::new(url, kind, when, self.source.position(attribute.offset))
        };
        module.add(reference, target);
    }

    pub fn locate(&self, url: &str, purpose: Purpose) -> Target {
        let resolve = |name: &str| match (purpose, self.importer.resolve_exact(name, Mode::Import)) {
            (Purpose::Script | Purpose::Client | Purpose::Block, Target::Missing(_)) => {
                self.importer.resolve(name, Mode::Import)
            }
            (Purpose::Stylesheet, Target::Missing(_)) => self.importer.resolve(name, Mode::Style),
            (_, target) => target,
        };
        if url.starts_with('#') && purpose == Purpose::ImportedAsset {
            return resolve(url);
        }
        let url = match self.outline.base.as_deref() {
            Some(base) if !is_url(url) && (!url.starts_with('/') || is_url(base)) => {
                format!("{}{url}", &base[..base.rfind('/').map_or(0, |at| at + 1)])
            }
            _ => url.to_owned(),
        };
        // Create React App and SvelteKit spell the site's root so.
        let url = ["%PUBLIC_URL%", "%sveltekit.assets%"].iter().find_map(|root| url.strip_prefix(root)).unwrap_or(&url);
        // A page most often stands at the root of its site.
        if url.starts_with('/') && !url.starts_with("//") {
            let mut beside = [".", "./public"].into_iter().map(|root| resolve(&format!("{root}{url}")));
            if let Some(found) = beside.find(|target| matches!(target, Target::File(_))) {
                return found;
            }
        }
        style::locate_url(url, &self.importer, self.context, &resolve)
    }
}

fn defer(edges: &mut [Edge]) {
    edges.iter_mut().for_each(|edge| edge.reference.when = edge.reference.when.max(When::Lazy));
}

/// Whether a text has a gap that a server or a build fills in.
pub(crate) fn has_placeholder(url: &str) -> bool {
    // `%NAME%` is one too, unless it is two escapes.
    let is_variable =
        |name: &str| name.len() > 2 && name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
    let variable = url.split_once('%').and_then(|(_, rest)| rest.split_once('%'));
    PLACEHOLDERS.iter().any(|opening| url.contains(opening)) || variable.is_some_and(|(name, _)| is_variable(name))
}
