//! No text makes a scanner panic, or name a place that is not in the text.
#![no_main]

use deptree_native::formats::style::{self, Dialect};
use deptree_native::formats::{amd, markup, qooxdoo, uize};
use deptree_native::script;
use deptree_native::script::skim;
use deptree_native::source::Source;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|text: &str| {
    let check = |offset: usize| assert!(text.is_char_boundary(offset), "{offset} is no place in the text");

    for dialect in [Dialect::Css, Dialect::Scss, Dialect::Sass, Dialect::Less] {
        for thorough in [false, true] {
            let scan = style::scan(text, dialect, thorough);
            scan.mentions.iter().for_each(|mention| check(mention.offset));
            scan.flaws.iter().for_each(|&(offset, _)| check(offset));
        }
    }
    for outline in [markup::html::outline, markup::vue::outline, markup::svelte::outline] {
        assert!(outline(text).part_count() <= text.len());
    }
    if let Some(block) = skim::block(text) {
        assert!(text[..block.length].ends_with('}'));
        assert!(block.imports.into_iter().all(|call| text[call].starts_with("import")));
    }
    for hint in qooxdoo::class::hints::parse(text, 0) {
        assert!(text[hint.written].starts_with('@'));
    }

    amd::sighting::look(text).calls.into_iter().for_each(check);
    assert!(amd::pragmas::markers(text).count() <= text.matches("//>>").count());
    let choice = amd::resolve::has::choose(text, |feature| [None, Some(false), Some(true)][feature.len() % 3]);
    assert!(choice.ids.iter().all(|id| !id.is_empty() && !id.contains(['?', ':'])));

    uize::plain::read(text).and_then(|definition| definition.name_offset).into_iter().for_each(check);
    let source = || Source::with_text("A.js.jst".into(), text.into(), false);
    script::on_pool(|| Ok(uize::template::read(&source(), text, "A", &mut Vec::new()))).expect("no template panics");
});
