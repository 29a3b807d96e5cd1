//! Svelte components.

use super::reader::{Reader, Stop, VOID_ELEMENTS};
use super::{Outline, Part, Purpose, Runs, Turn, mixed};
use crate::script::skim;

/// The elements that end a `<p>` whose own end tag is left out.
#[rustfmt::skip]
const AFTER_PARAGRAPH: [&str; 27] = [
    "address", "article", "aside", "blockquote", "div", "dl", "fieldset", "footer", "form", "h1", "h2", "h3", "h4", "h5",
    "h6", "header", "hgroup", "hr", "main", "menu", "nav", "ol", "p", "pre", "section", "table", "ul",
];
/// Stands among the open elements for `{#if}` and its kin.
const BLOCK: &str = "#";

/// Finds a component's scripts and styles, and the calls in its markup.
pub fn outline(text: &str) -> Outline {
    let mut outline = Outline::default();
    let mut reader = Reader::new(text);
    let mut open = Ancestors::default();
    while let Some(stop) = reader.next() {
        match stop {
            Stop::Brace => {
                match reader.rest().trim_start().as_bytes() {
                    [b'#', ..] => open.enter(BLOCK),
                    [b'/', b'a'..=b'z', ..] => open.leave(BLOCK),
                    _ => {}
                }
                read_expression(&mut reader, &mut outline);
            }
            Stop::End(name) => open.leave(name),
            Stop::Start(name @ ("script" | "style")) => {
                let Some(tag) = reader.tag() else { break };
                let body = if tag.self_closing { reader.at..reader.at } else { reader.raw_text(&tag) };
                let is_module = tag.has("module") || tag.keyword("context").is_some_and(|context| context == "module");
                let (runs, turn) = match name {
                    "style" => (Runs::OnLoad, Turn::Last),
                    _ if is_module => (Runs::OnLoad, Turn::First),
                    _ => (Runs::PerInstance, Turn::Second),
                };
                // Inside an element or a block, it goes to the browser as it is.
                if !open.names.is_empty() {
                    outline.add_served(&tag);
                } else if !tag.attribute("src").is_some_and(|src| src.value.starts_with('{')) {
                    outline.add_block(&tag, body, runs, turn);
                }
            }
            Stop::Start(name) => {
                let start = reader.at;
                skip_tag(&mut reader, &mut outline);
                if name == "enhanced:img" {
                    add_image(Reader { at: start, ..Reader::new(&text[..reader.at]) }, &mut outline);
                }
                open.enter(name);
                if VOID_ELEMENTS.contains(&name) || text[..reader.at].ends_with("/>") {
                    open.leave(name);
                }
            }
        }
    }
    Outline { flaw: reader.flaw, ..outline }
}

/// The elements and blocks that are open.
#[derive(Default)]
struct Ancestors<'a> {
    names: Vec<&'a str>,
    counts: rustc_hash::FxHashMap<&'a str, usize>,
}

impl<'a> Ancestors<'a> {
    fn enter(&mut self, name: &'a str) {
        match (self.names.last().copied(), name) {
            (Some(last @ "p"), _) if AFTER_PARAGRAPH.contains(&name) => self.leave(last),
            (Some(last @ "li"), "li")
            | (Some(last @ ("dt" | "dd")), "dt" | "dd")
            | (Some(last @ ("td" | "th")), "td" | "th" | "tr")
            | (Some(last @ "option"), "option" | "optgroup") => self.leave(last),
            _ => {}
        }
        self.names.push(name);
        *self.counts.entry(name).or_default() += 1;
    }

    /// Closes the innermost of this name, with all that was left open in it.
    fn leave(&mut self, name: &str) {
        if self.counts.get(name).is_some_and(|&count| count > 0) {
            while let Some(last) = self.names.pop() {
                *self.counts.entry(last).or_default() -= 1;
                if last == name {
                    break;
                }
            }
        }
    }
}

/// SvelteKit's preprocessor turns a fixed `src` into an import.
fn add_image(mut reader: Reader, outline: &mut Outline) {
    if let Some(src) = reader.tag().and_then(|tag| tag.attribute("src").cloned())
        && !src.value.contains('{')
    {
        outline.add(Part::Link(src, Purpose::Asset), Turn::Second);
    }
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
    mixed::add_calls_in(&reader.text[start..reader.at], start, outline);
}
