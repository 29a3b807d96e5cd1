//! Files that hold scripts and stylesheets between tags: HTML pages, Vue, Svelte and Astro components, and MDX.

mod assets;
pub mod astro;
pub mod html;
mod import_map;
pub mod mdx;
mod mixed;
pub mod page;
mod reader;
pub mod svelte;
pub mod vue;

use std::ops::Range;

use compact_str::CompactString;

use super::style::{self, Dialect};
use super::{Flaw, Format, ecmascript};
use crate::analysis::Context;
use crate::model::{Diagnostic, Edge, Module, Reference, Severity, Target, When};
use crate::resolve::{Importer, Mode, is_url};
use crate::script::{Language, Snippet};
use crate::source::Source;
use import_map::ImportMap;
use reader::Attribute;

/// The extensions of this format's files.
pub const EXTENSIONS: &[&str] = &["vue", "svelte", "astro", "mdx", "html", "htm"];

/// What opens a placeholder that a server or a build fills in.
const PLACEHOLDERS: [&str; 6] = ["<%", "<?", "{{", "{%", "${", "#{"];

/// The parts of a document that can name files.
#[derive(Default)]
pub struct Outline {
    /// In source order, each with its turn.
    parts: Vec<(Part, Turn)>,
    flaw: Option<Flaw>,
    /// The `href` of a page's `<base>`.
    base: Option<CompactString>,
    /// Whether it is a piece of a page, whose URLs start from wherever it ends up.
    is_fragment: bool,
    /// What a page holds for a module loader.
    notes: page::Notes,
    /// Whether it may be mere text, so that only what is found counts and nothing is wrong with it.
    is_tentative: bool,
}

/// A script in a document.
#[derive(Clone, Debug)]
pub struct ScriptBlock {
    /// Where its code is in the file's text.
    pub range: Range<usize>,
    /// What that is written in.
    pub language: Language,
    /// When its statements run.
    pub runs: Runs,
}

/// When the statements of a script run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {
    /// As the file loads.
    OnLoad,
    /// Each time that the component is used. Its imports load with the file.
    PerInstance,
    /// In the browser, as a module of its own that shares no names with the file.
    Apart,
}

enum Part {
    Script(ScriptBlock),
    /// A call in a template, and its offset.
    Call(CompactString, usize),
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
    /// A script that a component has bundled for the browser.
    Client,
    /// A script or a stylesheet that a component leaves to the browser, which may get it from anywhere.
    Served,
    Asset,
    /// An asset that a template's compiler imports.
    ImportedAsset,
    /// An image in Markdown, which only a site generator imports.
    Illustration,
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

    fn add_script(&mut self, range: Range<usize>, language: Language, runs: Runs, turn: Turn) {
        self.add(Part::Script(ScriptBlock { range, language, runs }), turn);
    }

    /// A component's `<script>` or `<link>` that its compiler leaves alone. Only a URL from the root is sure of its file.
    fn add_served(&mut self, tag: &reader::Tag) {
        let is_stylesheet = tag.keyword("rel").is_some_and(|relation| relation == "stylesheet");
        let url = tag.attribute(if is_stylesheet { "href" } else { "src" }).filter(|url| url.value.starts_with('/'));
        self.parts.extend(url.map(|url| (Part::Link(url.clone(), Purpose::Served), Turn::Last)));
    }

    /// A component's `<script>`, `<style>` or other block: its `src`, and its code in its `lang`.
    fn add_block(&mut self, tag: &reader::Tag, body: Range<usize>, runs: Runs, turn: Turn) {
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
        let script = |language| Part::Script(ScriptBlock { range: body.clone(), language, runs });
        let part = match (purpose, lang) {
            (Purpose::Block, _) | (_, "json" | "ld+json") => return,
            (Purpose::Script, "" | "js" | "jsx" | "javascript" | "module" | "babel") => script(Language::JavaScript),
            (Purpose::Script, "ts" | "typescript") => script(Language::TypeScript),
            (Purpose::Script, "tsx") => script(Language::Tsx),
            (Purpose::Stylesheet, "") => Part::Style(body, Dialect::Css),
            (Purpose::Stylesheet, _) if let Some(dialect) = Dialect::named(lang) => Part::Style(body, dialect),
            _ => Part::Foreign(body, lang.into()),
        };
        self.add(part, turn);
    }
}

/// The name of a document's format, and its reader.
type Kind = (&'static str, fn(&str) -> Outline);

fn kind_of(source: &Source) -> Option<Kind> {
    Some(match source.extension() {
        "vue" => ("vue", vue::outline),
        "svelte" => ("svelte", svelte::outline),
        "astro" => ("astro", astro::outline),
        "mdx" => ("mdx", mdx::outline),
        "md" | "markdown" | "svx" => ("markdown", mdx::plain_outline),
        "html" | "htm" => ("html", html::outline),
        _ => return None,
    })
}

/// The scripts of a page or a component, in source order; `None` for another kind of file, or an unreadable one.
///
/// What stands between them may use any name that they declare, and may call `import()` or `require`.
pub fn scripts(source: &Source) -> Option<Vec<ScriptBlock>> {
    let (_, outline) = kind_of(source)?;
    let parts = outline(source.text().ok()?).parts.into_iter();
    Some(parts.filter_map(|(part, _)| if let Part::Script(block) = part { Some(block) } else { None }).collect())
}

/// HTML, Vue, Svelte, Astro and MDX.
pub struct Markup;

impl Format for Markup {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let Some((format, outline)) = kind_of(source) else { return Ok(None) };
        let text = match super::text_of(source) {
            Err(_) if format == "markdown" => return Ok(None),
            text => text?,
        };
        let mut outline = outline(text);
        mdx::drop_unimported_images(&mut outline, source, context);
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
        module.diagnostics.extend(outline.flaw.iter().map(|flaw| flaw.diagnostic(source)));
        module.edges.sort_by_key(|edge| edge.reference.position);
        // Each block reports a broken tsconfig anew.
        module.diagnostics.sort_by_key(|diagnostic| diagnostic.position);
        module.diagnostics.dedup();
        if outline.is_tentative {
            module.edges.retain(|edge| !matches!(edge.target, Target::Missing(_) | Target::Computed));
            module.diagnostics.clear();
            return Ok(Some(module).filter(|module| !module.edges.is_empty()));
        }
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

    fn locate(&self, url: &str, purpose: Purpose) -> Target {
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
pub fn has_placeholder(url: &str) -> bool {
    // `%NAME%` is one too, unless it is two escapes.
    let is_variable =
        |name: &str| name.len() > 2 && name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
    let variable = url.split_once('%').and_then(|(_, rest)| rest.split_once('%'));
    PLACEHOLDERS.iter().any(|opening| url.contains(opening)) || variable.is_some_and(|(name, _)| is_variable(name))
}
