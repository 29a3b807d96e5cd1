//! The summary of one file. It depends only on the file's text and its compiler's options, and holds no syntax tree.

pub mod code;
mod effects;
mod glance;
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
    /// In a component, those that it runs for each instance. Their imports load with the file.
    per_instance: Option<Vec<ModuleItem>>,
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
        let is_script = ecmascript::language_of(source).is_some();
        if let Some(surface) = (depth == Depth::Surface && is_script).then(|| glance::surface(source)).flatten() {
            return Self { depth, surface, ..Self::opaque() };
        }
        script::room::with_enough_stack(|| match Parts::of(source) {
            Some(parts) => Self::of_parts(&parts.on_load, parts.per_instance.as_deref(), source, setting, depth),
            None => Self { is_broken: true, ..Self::opaque() },
        })
    }

    /// The whole summary of a script that has been parsed.
    pub fn of_script(items: &[ModuleItem], source: &Source, setting: Setting) -> Self {
        Self::of_parts(items, None, source, setting, Depth::Code)
    }

    fn of_parts(
        on_load: &[ModuleItem],
        per_instance: Option<&[ModuleItem]>,
        source: &Source,
        setting: Setting,
        depth: Depth,
    ) -> Self {
        let is_component = per_instance.is_some();
        let mut surface = Surface::of(on_load, per_instance.unwrap_or_default(), source);
        if is_component {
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
            for uses in summary.uses.iter_mut().filter(|_| is_component) {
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
        let (mut on_load, mut per_instance) = (Vec::new(), Vec::new());
        for block in markup::scripts(source)? {
            let items = match block.runs {
                Runs::OnLoad => &mut on_load,
                Runs::PerInstance => &mut per_instance,
                Runs::Apart => continue,
            };
            items.extend(parse(Snippet {
                start: block.range.start,
                ..Snippet::whole(&text[block.range], block.language)
            })?);
        }
        Some(Self { on_load, per_instance: Some(per_instance) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a glance reads the file. If so, it must find what a parse finds.
    fn glances_rightly(source: &Source) -> bool {
        let parsed = Summary::of(source, Setting::default(), Depth::Usage);
        let Some(glanced) = glance::surface(source).filter(|_| !parsed.is_broken) else { return false };
        let parts = |it: Surface| (it.links, it.imports, it.exports, it.stars, it.bare);
        assert!(parts(glanced) == parts(parsed.surface), "{}: {}", source.path, source.text().unwrap_or_default());
        true
    }

    #[test]
    fn a_glance_finds_what_a_parse_finds() {
        const STATEMENTS: &[&str] = &[
            "import d#, { a# as b#, type T# } from './m';",
            "import type from './m'; import * as n# from \"./m\"",
            "import './m'",
            "import { p# } from './m'; export { p# as q# };",
            "export * from './m'; export * as s# from './m'",
            "export type { U#, V as W# } from './m';",
            "/** @public */\nexport const c#: Map<string, { a: 1 }> = new Map<string, 1>()",
            "export const e# = 1, f# = 2;",
            "export const g# = a < b ? [1, 2] : (c, d),\n  h# = 2;",
            "export const { i#, j# } = k;",
            "export async function* l#() { return `${`}`}` + /[/}'\"`]/.source; }",
            "interface I# {} type J# = 1; const J# = 1; export { I#, /** @public */ J# };",
            "export default class K# extends L {}",
            "export const enum E# { A }",
            "export const v# = () => <p title='}'>it's {a / b} or/and <br /></p>;",
            "/*\nexport const no# = 1;\n*/",
            "const t# = `\n  export const no# = 1;\n`;",
            "namespace N# {\n  export const no# = 1;\n}",
            "a.export; import('./m'); import.meta.url;",
            "@mark export class M# {}",
        ];
        let mut state = 1_usize;
        let mut pick = |at: usize| {
            state = state * 48271 % 2_147_483_647;
            STATEMENTS[state % STATEMENTS.len()].replace('#', &at.to_string())
        };
        let read = (0..2000).filter(|_| {
            let text = (0..3).map(&mut pick).collect::<Vec<_>>().join("\n");
            glances_rightly(&Source::with_text("/a.tsx".into(), text, false))
        });
        assert!(read.count() > 500);
    }
}
