//! No file makes its reader or the summary of its names panic, or name a line that the text lacks.
#![no_main]

use deptree_native::formats::{coffee, markup, wasm};
use deptree_native::names;
use deptree_native::source::Source;
use deptree_native_fuzz::{analyse, has, on_pool};
use libfuzzer_sys::fuzz_target;
use serde_json::json;

#[rustfmt::skip]
const NAMES: [&str; 12] = [
    "a.astro", "a.mdx", "a.md", "a.vue", "a.svelte", "a.html", "a.coffee", "a.litcoffee", "a.wasm",
    "a.js", "a.ts", "a.tsx",
];

// The first byte chooses the format and the mode.
fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    match NAMES[usize::from(choice / 2) % NAMES.len()] {
        "a.wasm" => read_binary(bytes),
        name => read_text(name, &String::from_utf8_lossy(bytes), choice % 2 == 1),
    }
});

/// The start of a module gives the imports of the whole, or asks for more.
fn read_binary(bytes: &[u8]) {
    let read = |bytes, is_whole| {
        let mut names = Default::default();
        wasm::read_imports(bytes, is_whole, &mut names).map(|()| names)
    };
    let whole = read(bytes, true);
    if let Ok(names) = read(&bytes[..bytes.len() / 2], false) {
        assert_eq!(Ok(names), whole);
    }
}

fn read_text(name: &str, text: &str, thorough: bool) {
    let module = analyse(name, text, json!({ "thorough": thorough }));
    let lines = 1 + text.matches(['\n', '\r']).count();
    let places = module.edges.iter().filter_map(|edge| edge.reference.position);
    assert!(places.into_iter().all(|place| place.line as usize <= lines));
    on_pool(|| names::summarise_text(name, text.into()));

    let source = Source::with_text(name.into(), text.into(), false);
    assert!(markup::scripts(&source).into_iter().flatten().all(|script| text.get(script.range).is_some()));
    // Embedded JavaScript is copied as it is.
    if let Some(compiled) = coffee::compiled(&source).filter(|_| !text.contains('`')) {
        let javascript = compiled.text().expect("the translation is in memory");
        let module = analyse("a.js", javascript, json!({}));
        assert!(!has(&module, "syntax"), "{javascript}\n{:?}", module.diagnostics);
    }
}
