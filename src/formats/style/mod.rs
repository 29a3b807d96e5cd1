//! Stylesheets: CSS, CSS modules, Sass, SCSS and Less.

mod locate;
mod scan;
mod tokens;

use std::ops::Range;

use rustc_hash::FxHashSet;

pub use locate::{is_inline_url, locate_url};
pub use scan::{Mention, Role, Scan, scan};

use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Edge, Module, Position, Reference, Severity, Target, When, paths};
use crate::resolve::Importer;
use crate::source::Source;

/// The extensions of this format's files.
pub const EXTENSIONS: &[&str] = &["css", "pcss", "postcss", "scss", "sass", "less"];

/// The language of a stylesheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Plain CSS, with what CSS modules and Tailwind add.
    Css,
    /// Sass with braces.
    Scss,
    /// Sass with indentation.
    Sass,
    /// Less.
    Less,
}

impl Dialect {
    /// The dialect that an extension or a `lang` attribute names.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "css" | "pcss" | "postcss" => Some(Self::Css),
            "scss" => Some(Self::Scss),
            "sass" => Some(Self::Sass),
            "less" => Some(Self::Less),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Css => "css",
            Self::Scss => "scss",
            Self::Sass => "sass",
            Self::Less => "less",
        }
    }

    fn is_sass(self) -> bool {
        matches!(self, Self::Scss | Self::Sass)
    }
}

/// Stylesheets in files of their own.
pub struct Style;

impl Format for Style {
    fn analyse(&self, source: &Source, context: &Context) -> Result<Option<Module>, Diagnostic> {
        let Some(dialect) = Dialect::named(source.extension()) else { return Ok(None) };
        let mut module = Module::new(&source.path, dialect.name());
        analyse_embedded(source, 0..source.text()?.len(), dialect, context, &mut module);
        Ok(Some(module))
    }
}

/// Adds the dependencies of the stylesheet at `range` in a source.
pub fn analyse_embedded(
    source: &Source,
    range: Range<usize>,
    dialect: Dialect,
    context: &Context,
    module: &mut Module,
) {
    let start = range.start;
    let Scan { mentions, flaws } = scan(&source.text().unwrap_or_default()[range], dialect, source.thorough);
    module.diagnostics.extend(flaws.into_iter().map(|(at, flaw)| source.error("syntax", start + at, flaw)));
    let importer = context.node.importer(source, false);
    let mut adopted = FxHashSet::default();
    for mention in mentions {
        let position = source.position(start + mention.offset);
        let mut waiting = vec![edge_of(mention, dialect, position, &importer, context)];
        while let Some((edge, is_odd_less)) = waiting.pop() {
            // No format would take that file for Less, so what it needs counts as needed here.
            if let Some(file) = edge.path().filter(|&file| is_odd_less && adopted.insert(file.clone())) {
                let (text, importer) = (context.disk.read_setting(file), context.node.importer_at(file));
                let mentions = scan(text.as_deref().unwrap_or_default(), Dialect::Less, false).mentions.into_iter();
                waiting.extend(mentions.rev().map(|it| edge_of(it, Dialect::Less, position, &importer, context)));
                module.diagnostics.extend(text.err());
            }
            module.edges.push(edge);
        }
    }
    module.diagnostics.extend_from_slice(importer.problems());
}

/// An edge, and whether it leads to Less in a file whose name does not say so.
fn edge_of(mention: Mention, dialect: Dialect, at: Position, importer: &Importer, context: &Context) -> (Edge, bool) {
    let target = if mention.computed { Target::Computed } else { locate::locate(&mention, importer, context) };
    let is_asset = mention.role == Role::Asset;
    let is_odd_less = mention.role == Role::Less
        && matches!(&target, Target::File(file) if Dialect::named(&paths::extension(file)).is_none());
    // The server may provide the one, and a preprocessor leaves the other to be read from wherever its output goes.
    let is_left_to_browser =
        is_asset && dialect != Dialect::Css || mention.role == Role::Css && dialect == Dialect::Less;
    let may_be_elsewhere = mention.name.starts_with('/') || is_left_to_browser && mention.kind != "composes";
    let severity = if may_be_elsewhere { Severity::Warning } else { Severity::Error };
    let reference = Reference {
        if_missing: (!mention.optional).then_some(severity),
        opaque: is_asset || is_odd_less || mention.role == Role::Data,
        ..Reference::new(mention.name, mention.kind, if is_asset { When::Lazy } else { When::Load }, at)
    };
    (Edge { reference, target }, is_odd_less)
}
