//! Keeps summaries for as long as their files stay the same.

use std::hash::BuildHasher;
use std::sync::{Arc, Weak};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use swc_ecma_ast::ModuleItem;

use super::summary::code::Emit;
use super::summary::{Depth, Setting, Summary};
use crate::analysis::Context;
use crate::model::{Error, FilePath, Module};
use crate::source::Source;
use crate::walk::{Analyser, Snapshot};

/// The formats whose files have names to read.
const SCRIPTS: &[&str] = &["javascript", "typescript", "amd", "umd", "dojo", "nls", "vue", "svelte", "astro", "mdx"];

#[derive(Default)]
pub(super) struct Store {
    kept: DashMap<FilePath, Kept, FxBuildHasher>,
}

#[derive(Clone)]
struct Kept {
    /// An edit replaces the module. So does a revision after the walk, which the hash of the text tells from an edit.
    module: Weak<Module>,
    hash: u64,
    summary: Arc<Summary>,
}

impl Store {
    pub fn kept_by(analyser: &Analyser) -> &Self {
        let kept = analyser.kept.get_or_init(|| Box::new(Self::default()));
        kept.downcast_ref().expect("only the store of summaries is kept")
    }

    pub fn of(snapshot: &Snapshot) -> &Self {
        let store = Self::kept_by(&snapshot.analyser);
        if store.kept.len() > snapshot.modules.iter().len() {
            store.kept.retain(|path, _| snapshot.modules.get(path).is_some());
        }
        store
    }

    /// A summary of at least the given depth.
    pub fn summary(&self, module: &Arc<Module>, depth: Depth, context: &Context) -> Arc<Summary> {
        if !SCRIPTS.contains(&module.format) {
            return Arc::new(Summary::opaque());
        }
        let known = self.kept.get(&module.path).map(|kept| kept.clone()).filter(|kept| kept.summary.depth >= depth);
        if let Some(known) = known.as_ref().filter(|known| known.module.as_ptr() == Arc::as_ptr(module)) {
            return known.summary.clone();
        }
        let source = Source::new(module.path.clone(), false);
        let hash = FxBuildHasher.hash_one(source.text().unwrap_or_default());
        let summary = known.filter(|known| known.hash == hash).map(|known| known.summary).unwrap_or_else(|| {
            let made = Error::contain(|| Summary::of(&source, setting(module, &source, depth, context), depth));
            Arc::new(made.unwrap_or_else(|_| Summary::opaque()))
        });
        self.kept.insert(module.path.clone(), Kept { module: Arc::downgrade(module), hash, summary: summary.clone() });
        summary
    }

    /// Summarises in full a script that someone else has parsed.
    pub fn take_in(&self, module: &Arc<Module>, source: &Source, items: &[ModuleItem], context: &Context) {
        let summary = Arc::new(Summary::of_script(items, source, setting(module, source, Depth::Code, context)));
        let hash = FxBuildHasher.hash_one(source.text().unwrap_or_default());
        self.kept.insert(module.path.clone(), Kept { module: Arc::downgrade(module), hash, summary });
    }
}

fn setting(module: &Module, source: &Source, depth: Depth, context: &Context) -> Setting {
    let is_amd = matches!(module.format, "amd" | "umd" | "nls");
    if module.format != "typescript" || depth < Depth::Usage {
        return Setting { is_amd, ..Setting::default() };
    }
    let importer = context.node.importer(source, true);
    let compiler = importer.compiler();
    // Where the compiler only checks, a bundler keeps the modules as they are written.
    let emits = compiler.no_emit != Some(true);
    let emit = Emit {
        common_js: importer.compiles_to_require() && (emits || source.extension() == "cts"),
        only_var: emits && compiler.lowers_to_var(),
        metadata: compiler.emit_decorator_metadata == Some(true),
        inlined_enums: !compiler.isolates_modules(),
        checks_null: compiler.checks_null(),
    };
    Setting { emit, is_amd }
}
