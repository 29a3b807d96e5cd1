//! What each file imports, exports, and reads while it loads.
//!
//! `summary` reads one file, `store` keeps that across updates, and `linker` joins summaries to the graph. The
//! queries stand on those, and summarise only the files that can change their answers.

mod affected;
mod early;
mod erasure;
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

/// Settles a snapshot for a query that reads the files on its cycles, so that one parse serves both. It must run on the pool.
pub fn settle_and_read(snapshot: &mut crate::walk::Snapshot) {
    let analyser = snapshot.analyser.clone();
    let store = store::Store::kept_by(&analyser);
    snapshot.settle_sharing(&|module, source, items| store.take_in(module, source, items, &analyser.context));
}

/// Whether an edit to a script took out something that it did on loading. It must run on the pool.
///
/// The file as it is now cannot tell, and all that load it are then affected.
pub fn has_lost_effects(path: &str, earlier: String) -> bool {
    let summarise = |source| summary::Summary::of(&source, summary::Setting::default(), summary::Depth::Usage);
    let then = summarise(crate::source::Source::with_text(path.into(), earlier, false));
    let now = summarise(crate::source::Source::new(path.into(), false));
    let bare = |it: &summary::Summary| {
        it.surface.bare.iter().map(|&link| it.surface.links[link].specifier.clone()).collect::<Vec<_>>()
    };
    then.is_loud && !now.is_loud || bare(&then) != bare(&now)
}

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
