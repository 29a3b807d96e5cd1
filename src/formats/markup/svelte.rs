//! Svelte components.

use super::reader::{Reader, Stop};
use super::{Outline, Part, Turn};
use crate::script::{Language, skim};

/// Finds a component's scripts and styles, and the `import()` calls in its markup.
pub fn outline(text: &str) -> Outline {
    let mut outline = Outline::default();
    let mut reader = Reader::new(text);
    // What stands in the head goes to the browser as it is.
    let mut in_head = false;
    while let Some(stop) = reader.next() {
        match stop {
            Stop::Brace => read_expression(&mut reader, &mut outline),
            Stop::End(name) => in_head &= name != "svelte:head",
            Stop::Start(name @ ("script" | "style")) => {
                let Some(tag) = reader.tag() else { break };
                let body = if tag.self_closing { reader.at..reader.at } else { reader.raw_text(&tag) };
                let turn = match name {
                    "style" => Turn::Last,
                    _ if tag.has("module") || tag.keyword("context").is_some_and(|context| context == "module") => {
                        Turn::First
                    }
                    _ => Turn::Second,
                };
                if !in_head && !tag.attribute("src").is_some_and(|src| src.value.starts_with('{')) {
                    outline.add_block(&tag, body, turn);
                }
            }
            Stop::Start(name) => {
                skip_tag(&mut reader, &mut outline);
                in_head |= name == "svelte:head" && !text[..reader.at].ends_with("/>");
            }
        }
    }
    Outline { flaw: reader.flaw, ..outline }
}

/// An attribute may hold code, in which quotes and `>` mean nothing to the tag.
fn skip_tag(reader: &mut Reader, outline: &mut Outline) {
    let start = reader.at;
    let mut quote = None;
    while let Some(distance) = reader.rest().find(['{', '>', '"', '\'', '/']) {
        let found = &reader.rest().as_bytes()[distance..];
        let opens_comment = quote.is_none() && reader.rest()[..distance].ends_with(char::is_whitespace);
        reader.at += distance + 1;
        match (found, quote) {
            ([b'{', ..], _) => read_expression(reader, outline),
            ([b'>', ..], None) => return,
            ([b'/', b'/', ..], _) if opens_comment => reader.skip_past("\n", start, "This tag"),
            ([b'/', b'*', ..], _) if opens_comment => reader.skip_past("*/", start, "This tag"),
            ([mark @ (b'"' | b'\''), ..], None) => quote = Some(*mark),
            ([mark, ..], Some(open)) if *mark == open => quote = None,
            _ => {}
        }
    }
    reader.give_up(start, "This tag");
}

/// Reads up to the `}` of the brace that the reader has just passed.
fn read_expression(reader: &mut Reader, outline: &mut Outline) {
    let start = reader.at;
    let Some(extent) = skim::block(reader.rest()) else { return reader.give_up(start - 1, "This expression") };
    reader.at += extent.length;
    for call in extent.imports {
        outline.add(Part::Script(start + call.start..start + call.end, Language::Unknown), Turn::Second);
    }
}
