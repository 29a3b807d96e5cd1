//! Files that hold scripts and stylesheets between tags: HTML pages, and Vue and Svelte components.

mod assets;
pub mod html;
mod import_map;
mod reader;
pub mod svelte;
pub mod vue;

use std::ops::Range;

use compact_str::CompactString;

use super::style::{self, Dialect};
use super::{Format, ecmascript};
use crate::analysis::Context;
use crate::model::{Diagnostic, Module, Reference, Severity, Target, When};
use crate::resolve::{Importer, Mode, is_url};
use crate::script::{Language, Snippet};
use crate::source::Source;
use import_map::ImportMap;
use reader::Attribute;

/// The extensions of this format's files.
pub const EXTENSIONS: &[&str] = &["vue", "svelte", "html", "htm"];

/// What opens a placeholder that a server or a build fills in.
const PLACEHOLDERS: [&str; 6] = ["<%", "<?", "{{", "{%", "${", "#{"];

/// The parts of a document that can name files.
#[derive(Default)]
pub struct Outline {
    /// In source order, each with its turn.
    parts: Vec<(Part, Turn)>,
    /// The offset and cause of a syntax error that hides the rest.
    flaw: Option<(usize, String)>,
    /// The `href` of a page's `<base>`.
    base: Option<CompactString>,
    /// Whether it is a piece of a page, whose URLs start from wherever it ends up.
    is_fragment: bool,
}

enum Part {
    Script(Range<usize>, Language),
    Style(Range<usize>, Dialect),
    /// Code in a language that no format reads.
    Foreign(Range<usize>, CompactString),
    ImportMap(Range<usize>),
    Link(Attribute, Purpose),
}

/// What an attribute's URL is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Script,
    Stylesheet,
    /// A template or a custom block of a Vue component.
    Block,
    /// Code that a page fetches ahead of need.
    Preload,
    Asset,
}

/// The parts of a document load turn by turn, and within a turn in source order.
#[derive(Clone, Copy)]
enum Turn {
    First,
    Second,
    Last,
}

impl Outline {
    /// How many parts there are.
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    fn add(&mut self, part: Part, turn: Turn) {
        self.parts.push((part, turn));
    }

    /// A component's `<script>`, `<style>` or other block: its `src`, and its code in its `lang`.
    fn add_block(&mut self, tag: &reader::Tag, body: Range<usize>, turn: Turn) {
        let purpose = match tag.name.as_str() {
            "script" => Purpose::Script,
            "style" => Purpose::Stylesheet,
            _ => Purpose::Block,
        };
        if let Some(src) = tag.attribute("src") {
            self.add(Part::Link(src.clone(), purpose), turn);
        }
        let lang = tag.keyword("lang").or_else(|| tag.keyword("type")).unwrap_or_default();
        let lang = lang.rsplit('/').next().unwrap_or_default();
        let part = match (purpose, lang) {
            (Purpose::Block, _) | (_, "json" | "ld+json") => return,
            (Purpose::Script, "" | "js" | "jsx" | "javascript" | "module" | "babel") => {
                Part::Script(body, Language::JavaScript)
            }
            (Purpose::Script, "ts" | "typescript") => Part::Script(body, Language::TypeScript),
            (Purpose::Script, "tsx") => Part::Script(body, Language::Tsx),
            (Purpose::Stylesheet, "") => Part::Style(body, Dialect::Css),
            (Purpose::Stylesheet, _) if let Some(dialect) = Dialect::named(lang) => Part::Style(body, dialect),
            _ => Part::Foreign(body, lang.into()),
        };
        self.add(part, turn);
    }
}

/// HTML, Vue and Svelte.
pub struct Markup;

impl Format for Markup {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let (format, outline): (_, fn(&str) -> Outline) = match source.extension() {
            "vue" => ("vue", vue::outline),
            "svelte" => ("svelte", svelte::outline),
            "html" | "htm" => ("html", html::outline),
            _ => return Ok(None),
        };
        let text = source.text()?;
        let outline = outline(text);
        let document = Document { source, context, importer: context.node.importer(source, false), outline: &outline };
        let mut module = Module::new(&source.path, format);
        let mut import_map = ImportMap::default();
        for (part, turn) in &outline.parts {
            let already = module.edges.len();
            document.add_part(part, text, &mut import_map, &mut module);
            for edge in &mut module.edges[already..] {
                edge.reference.rank = *turn as u32;
            }
        }
        module.diagnostics.extend(outline.flaw.iter().map(|(at, flaw)| source.error("syntax", *at, flaw)));
        // Each block reports a broken tsconfig anew.
        module.diagnostics.sort_by_key(|diagnostic| diagnostic.position);
        module.diagnostics.dedup();
        Ok(Some(module))
    }
}

struct Document<'a> {
    source: &'a Source,
    context: &'a Context,
    importer: Importer<'a>,
    outline: &'a Outline,
}

impl Document<'_> {
    fn add_part(&self, part: &Part, text: &str, import_map: &mut ImportMap, module: &mut Module) {
        match part {
            Part::Script(range, language) => {
                let already = module.edges.len();
                let snippet = Snippet { start: range.start, ..Snippet::whole(&text[range.clone()], *language) };
                ecmascript::analyse_embedded(self.source, snippet, self.context, module);
                for edge in &mut module.edges[already..] {
                    if let Some(url) = import_map.apply(&edge.reference.specifier) {
                        edge.target = self.locate(&url, Purpose::Script);
                    }
                }
            }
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

    fn add_link(&self, attribute: &Attribute, purpose: Purpose, module: &mut Module) {
        let url = attribute.value.trim();
        if style::is_inline_url(url) {
            return;
        }
        let (kind, when) = match purpose {
            Purpose::Script => ("script", When::Load),
            Purpose::Stylesheet => ("stylesheet", When::Load),
            Purpose::Block => ("import", When::Load),
            Purpose::Preload | Purpose::Asset => ("url", When::Lazy),
        };
        let target = match self.locate(url, purpose) {
            Target::Missing(_) if has_placeholder(url) => Target::Computed,
            target => target,
        };
        if self.outline.is_fragment && purpose == Purpose::Asset && !matches!(target, Target::File(_)) {
            return;
        }
        let is_vital = when == When::Load && !url.starts_with('/');
        let reference = Reference {
            if_missing: Some(if is_vital { Severity::Error } else { Severity::Warning }),
            opaque: purpose == Purpose::Asset,
            ..Reference::new(url, kind, when, self.source.position(attribute.offset))
        };
        module.add(reference, target);
    }

    fn locate(&self, url: &str, purpose: Purpose) -> Target {
        let resolve = |name: &str| match (purpose, self.importer.resolve_exact(name, Mode::Import)) {
            (Purpose::Script | Purpose::Block, Target::Missing(_)) => self.importer.resolve(name, Mode::Import),
            (Purpose::Stylesheet, Target::Missing(_)) => self.importer.resolve(name, Mode::Style),
            (_, target) => target,
        };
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

fn has_placeholder(url: &str) -> bool {
    // `%NAME%` is one too, unless it is two escapes.
    let is_variable =
        |name: &str| name.len() > 2 && name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
    let variable = url.split_once('%').and_then(|(_, rest)| rest.split_once('%'));
    PLACEHOLDERS.iter().any(|opening| url.contains(opening)) || variable.is_some_and(|(name, _)| is_variable(name))
}
