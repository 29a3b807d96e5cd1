//! No tool's config, page, build file or rule makes its reader panic or stall.
#![no_main]

use deptree_native::source::Source;
use deptree_native::{project, rules};
use deptree_native_fuzz::{analyse_as_entry, on_pool};
use libfuzzer_sys::fuzz_target;

const CONFIGS: [&str; 6] = ["vite.config.ts", "a.yml", ".babelrc", "a.sh", "README.md", "a.json"];
const PROGRAMS: [&str; 4] = ["index.html", "app.build.js", "app.profile.js", "main.js"];

// The first byte chooses the kind of file.
fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let text = &*String::from_utf8_lossy(bytes);
    match usize::from(choice) % (CONFIGS.len() + PROGRAMS.len() + 1) {
        at if let Some(name) = CONFIGS.get(at) => {
            on_pool(|| drop(project::texts_in(&Source::with_text(format!("/p/{name}").into(), text.into(), false))));
        }
        at if let Some(name) = PROGRAMS.get(at - CONFIGS.len()) => analyse_as_entry(name, text),
        _ => {
            let (pattern, path) = text.split_once('\n').unwrap_or((text, "src/a.js"));
            on_pool(|| drop(rules::compile_pattern(pattern).map(|pattern| pattern.is_match(path))));
            drop(serde_json::from_str::<rules::RuleSet>(text));
        }
    }
});
