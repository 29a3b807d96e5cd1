//! A short text that is repeated or nested many times overflows no stack, and ends within the fuzzer's `-timeout`.
#![no_main]

use deptree_native::source::Source;
use deptree_native::{names, project};
use deptree_native_fuzz::{analyse, on_pool};
use libfuzzer_sys::fuzz_target;
use serde_json::json;

#[rustfmt::skip]
const NAMES: [&str; 20] = [
    "a.js", "a.ts", "a.tsx", "a.d.ts", "a.css", "a.scss", "a.sass", "a.less", "a.html", "a.vue", "a.svelte", "a.js.jst",
    "a.astro", "a.mdx", "a.md", "a.coffee", "a.litcoffee", "vite.config.ts", "a.yml", "a.sh",
];
const REPEATED_BYTES: usize = 256 << 10;

// The first byte chooses the format and the mode. The rest is `start§opener§middle§closer`, or some of them.
fuzz_target!(|input: (u8, &str)| {
    let (choice, text) = input;
    let mut parts = text.splitn(4, '§');
    let [start, opener, middle, closer] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    let times = REPEATED_BYTES.checked_div(opener.len() + closer.len()).unwrap_or(0);
    let text = [start, &opener.repeat(times), middle, &closer.repeat(times), "\nrequire('last')"].concat();
    let (name, thorough) = (NAMES[usize::from(choice / 2) % NAMES.len()], choice % 2 == 1);
    analyse(name, &text, json!({ "thorough": thorough }));
    if thorough {
        on_pool(|| {
            project::texts_in(&Source::with_text(format!("/p/{name}").into(), text.clone(), false));
            names::summarise_text(name, text);
        });
    }
});
