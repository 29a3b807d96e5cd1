//! Parsing as little as possible finds just what a whole parse finds.
#![no_main]

use deptree_native::model::{Module, Reference};
use deptree_native_fuzz::{analyse, is_sound};
use libfuzzer_sys::fuzz_target;
use serde_json::json;

fuzz_target!(|text: &str| {
    for name in ["a.js", "a.ts", "a.tsx"] {
        let [quick, whole] = [false, true].map(|thorough| analyse(name, text, json!({ "thorough": thorough })));
        if is_sound(&whole) {
            assert_eq!(references(&quick), references(&whole), "as {name}");
        }
    }
});

fn references(module: &Module) -> Vec<impl PartialEq + std::fmt::Debug> {
    let references = module.edges.iter().map(|edge| &edge.reference);
    // Only a whole parse knows which of TypeScript's imports are erased.
    let when = |reference: &Reference| (module.format != "typescript").then_some(reference.when);
    references.map(|it| (&it.specifier, it.position, it.kind, it.rank, &it.bindings, it.spelling, when(it))).collect()
}
