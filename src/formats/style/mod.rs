//! Stylesheets: CSS, CSS modules, Sass, SCSS and Less.

mod locate;
mod scan;
mod tokens;

use std::ops::Range;

pub use locate::{is_inline_url, locate_url};
pub use scan::{Mention, Role, Scan, scan};

use crate::analysis::{Context, Format};
use crate::model::{Diagnostic, Module, Reference, Severity, Target, When};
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
    for mention in mentions {
        let target = if mention.computed { Target::Computed } else { locate::locate(&mention, &importer, context) };
        let is_asset = mention.role == Role::Asset;
        // The server may provide the one, and a preprocessor leaves the other to be read from wherever its output goes.
        let may_be_elsewhere = mention.name.starts_with('/') || is_asset && dialect != Dialect::Css;
        let when = if is_asset { When::Lazy } else { When::Load };
        let reference = Reference {
            if_missing: (!mention.optional).then_some(if may_be_elsewhere {
                Severity::Warning
            } else {
                Severity::Error
            }),
            opaque: is_asset || mention.role == Role::Data,
            ..Reference::new(mention.name, mention.kind, when, source.position(start + mention.offset))
        };
        module.add(reference, target);
    }
    module.diagnostics.extend_from_slice(importer.problems());
}
