//! The Dojo converter turns sound code into sound code, which it then leaves alone.
#![no_main]

use deptree_native::formats::amd::Converted;
use deptree_native::model::Module;
use deptree_native_fuzz::{analyse, is_sound};
use libfuzzer_sys::fuzz_target;
use serde_json::json;

fuzz_target!(|text: &str| {
    for id in ["app/main", "app/nls/words"] {
        let once = convert(id, text);
        if let Some(Converted(code)) = once.facts().filter(|_| is_sound(&once)) {
            let twice = convert(id, code);
            assert!(is_sound(&twice), "{id} became {code}\n{:?}", twice.diagnostics);
            assert_eq!(twice.facts().map_or(code, |Converted(again)| again), code, "as {id}");
        }
    }
});

fn convert(id: &str, text: &str) -> Module {
    let build = json!({ "id": id, "scopeNames": ["dojo"], "intern": true, "notInterned": [], "untagged": {} });
    analyse(&format!("{id}.js"), text, json!({ "thorough": true, "amd": { "$build": build } }))
}
