//! The summary of one file. It depends only on the file's text and its compiler's options, and holds no syntax tree.

pub mod code;
mod effects;
mod lower;
mod surface;
mod usage;

use swc_ecma_ast::ModuleItem;

pub use surface::{Export, Import, Link, Origin, Surface};
pub use usage::Uses;

use crate::formats::ecmascript;
use crate::formats::markup::{self, Runs};
use crate::model::Position;
use crate::script::{self, Snippet};
use crate::source::Source;
use code::{Code, Emit};

/// How much of a file to take in. Each depth includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    /// What it imports and exports.
    Surface,
    /// How it uses its imports, and whether it does anything on loading.
    Usage,
    /// What it would do if it ran.
    Code,
}

/// What is known of a file beside its text.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub emit: Emit,
    /// Whether `define` is an AMD loader's.
    pub is_amd: bool,
}

pub struct Summary {
    pub depth: Depth,
    pub surface: Surface,
    /// The uses of each import.
    pub uses: Vec<Uses>,
    /// Whether it may do something on loading, beside defining things.
    pub is_loud: bool,
    /// Whether it is a script that could not be read or parsed.
    pub is_broken: bool,
    /// There is none for a file whose names cannot be known.
    pub code: Option<Code>,
}

/// The statements of a file.
#[derive(Default)]
struct Parts {
    on_load: Vec<ModuleItem>,
    /// Those that a component runs for each instance. Their imports load with the file.
    per_instance: Vec<ModuleItem>,
    is_component: bool,
}

impl Summary {
    /// The summary of a file whose names cannot be known.
    pub fn opaque() -> Self {
        Self {
            depth: Depth::Code,
            surface: Surface::default(),
            uses: Vec::new(),
            is_loud: true,
            is_broken: false,
            code: None,
        }
    }

    /// Summarises a script or a component. It must run on the pool.
    pub fn of(source: &Source, setting: Setting, depth: Depth) -> Self {
        script::room::with_enough_stack(|| match Parts::of(source) {
            Some(parts) => Self::of_parts(&parts, source, setting, depth),
            None => Self { is_broken: true, ..Self::opaque() },
        })
    }

    fn of_parts(parts: &Parts, source: &Source, setting: Setting, depth: Depth) -> Self {
        let Parts { on_load, per_instance, is_component } = parts;
        let mut surface = Surface::of(on_load, per_instance, source);
        if *is_component {
            surface.is_closed = true;
            let origin = Origin::Local("default".into());
            let component =
                Export { origin, position: Position { line: 1, column: 1 }, is_type: false, is_public: true };
            surface.exports.insert("default".into(), component);
        }
        let mut summary = Self { depth, surface, ..Self::opaque() };
        if depth >= Depth::Usage {
            summary.uses = usage::of(on_load, &summary.surface, setting.emit.metadata);
            summary.is_loud = effects::any_in(on_load, &summary.surface, source.text().unwrap_or_default());
            // A template may use any name.
            for uses in summary.uses.iter_mut().filter(|_| *is_component) {
                uses.members.insert(Vec::new());
                uses.as_value = true;
            }
        }
        if depth >= Depth::Code {
            // Svelte and Astro make a function of a component, which is hoisted; Vue makes an object.
            let ends_with_default = source.extension() == "vue";
            summary.code = Some(lower::lower(on_load, &summary.surface, source, setting, ends_with_default));
        }
        summary
    }
}

impl Parts {
    fn of(source: &Source) -> Option<Self> {
        let parse =
            |snippet| Some(script::parse(source, snippet)).filter(|it| it.problems.is_empty()).map(|it| it.items);
        let text = source.text().ok()?;
        if let Some(language) = ecmascript::language_of(source) {
            return Some(Self { on_load: parse(Snippet::whole(text, language))?, ..Self::default() });
        }
        let mut parts = Self { is_component: true, ..Self::default() };
        for block in markup::scripts(source)? {
            let items = match block.runs {
                Runs::OnLoad => &mut parts.on_load,
                Runs::PerInstance => &mut parts.per_instance,
                Runs::Apart => continue,
            };
            items.extend(parse(Snippet {
                start: block.range.start,
                ..Snippet::whole(&text[block.range], block.language)
            })?);
        }
        Some(parts)
    }
}
