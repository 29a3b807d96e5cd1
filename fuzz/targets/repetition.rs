//! A short text that is repeated or nested many times overflows no stack, and ends within the fuzzer's `-timeout`.
#![no_main]

use deptree_native_fuzz::analyse;
use libfuzzer_sys::fuzz_target;
use serde_json::json;

#[rustfmt::skip]
const NAMES: [&str; 17] = [
    "a.js", "a.ts", "a.tsx", "a.d.ts", "a.css", "a.scss", "a.sass", "a.less", "a.html", "a.vue", "a.svelte", "a.js.jst",
    "a.astro", "a.mdx", "a.md", "a.coffee", "a.litcoffee",
];
const REPEATED_BYTES: usize = 256 << 10;

// The first byte chooses the format and the mode. The rest is `start§opener§middle§closer`, or some of them.
fuzz_target!(|input: (u8, &str)| {
    let (choice, text) = input;
    let mut parts = text.splitn(4, '§');
    let [start, opener, middle, closer] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    let times = REPEATED_BYTES.checked_div(opener.len() + closer.len()).unwrap_or(0);
    let text = [start, &opener.repeat(times), middle, &closer.repeat(times), "\nrequire('last')"].concat();
    analyse(NAMES[usize::from(choice / 2) % NAMES.len()], &text, json!({ "thorough": choice % 2 == 1 }));
});
