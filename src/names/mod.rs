//! What each file imports, exports, and reads while it loads.
//!
//! `summary` reads one file, `store` keeps that across updates, and `linker` joins summaries to the graph. The
//! queries stand on those, and summarise only the files that can change their answers.

mod affected;
mod early;
mod flow;
mod import_uses;
mod linker;
mod side_effects;
mod store;
mod summary;
mod unused;

pub use affected::{Spread, Step};
pub use early::{EarlyRead, Effect, early_reads};
pub use import_uses::{ImportUse, import_uses};
pub use unused::{UnusedExport, unused_exports};

/// Summarises a text as the file at `path` in every way that a compiler could emit it, for the fuzzer.
#[doc(hidden)]
pub fn summarise_text(path: &str, text: String) {
    let source = crate::source::Source::with_text(path.into(), text, false);
    let on =
        summary::code::Emit { common_js: true, only_var: true, metadata: true, inlined_enums: true, checks_null: true };
    for setting in [summary::Setting::default(), summary::Setting { emit: on, is_amd: true }] {
        for depth in [summary::Depth::Surface, summary::Depth::Code] {
            summary::Summary::of(&source, setting, depth);
        }
    }
}
