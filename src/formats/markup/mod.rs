//! Files that hold scripts and stylesheets between tags: HTML pages, Vue, Svelte and Astro components, and MDX.

mod assets;
pub mod astro;
mod document;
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

use super::style::Dialect;
use super::{Flaw, Format};
use crate::analysis::Context;
use crate::model::{Diagnostic, Module, Target};
use crate::script::Language;
use crate::source::Source;
use document::Document;
pub(super) use document::has_placeholder;
use reader::Attribute;

/// The extensions of this format's files.
pub const EXTENSIONS: &[&str] = &["vue", "svelte", "astro", "mdx", "html", "htm"];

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
        let mut module = Document::new(source, context, &outline).module(format, text);
        if outline.is_tentative {
            module.edges.retain(|edge| !matches!(edge.target, Target::Missing(_) | Target::Computed));
            module.diagnostics.clear();
            return Ok(Some(module).filter(|module| !module.edges.is_empty()));
        }
        Ok(Some(module))
    }
}
