//! Astro components.

use super::mixed::{Reached, Tags, Walk};
use super::reader::{Reader, Stop, Tag};
use super::{Outline, Part, Purpose, Runs, Turn};
use crate::script::Language;

const FENCE: &str = "---";
/// What stands in these goes to the browser as it is.
const VERBATIM_ELEMENTS: [&str; 3] = ["svg", "noscript", "template"];

/// Finds a component's front matter, its scripts and styles, and the calls in its markup.
pub fn outline(text: &str) -> Outline {
    let mut outline = Outline::default();
    let mut reader = Reader::new(text);
    read_front_matter(&mut reader, &mut outline);
    let mut walk = Walk::new(Tags::Html);
    // Where the outermost of the verbatim elements ends.
    let mut verbatim_until = 0;
    loop {
        let reached = match walk.is_nested().then(|| walk.advance(&mut reader)) {
            Some(reached) => reached,
            None => match reader.next() {
                Some(Stop::End(_)) => continue,
                Some(stop) => {
                    reader.at -= usize::from(matches!(stop, Stop::Brace));
                    walk.enter(&mut reader)
                }
                None => break,
            },
        };
        let Reached::Tag(tag) = reached else { continue };
        let is_raw = matches!(tag.name.as_str(), "script" | "style" | "math") || tag.has("is:raw");
        let body = if is_raw && !tag.self_closing { reader.raw_text(&tag) } else { reader.at..reader.at };
        let is_kept = tag.start < verbatim_until || ["is:inline", "set:html", "set:text"].iter().any(|it| tag.has(it));
        match tag.name.as_str() {
            "script" if !is_kept && is_bundled(&tag) => match tag.attribute("src") {
                Some(src) => outline.add(Part::Link(src.clone(), Purpose::Client), Turn::Last),
                None => outline.add_script(body, Language::TypeScript, Runs::Apart, Turn::Last),
            },
            "style" if !is_kept && !walk.is_nested() => outline.add_block(&tag, body, Runs::OnLoad, Turn::Last),
            "script" | "link" => outline.add_served(&tag),
            name if VERBATIM_ELEMENTS.contains(&name) && !tag.self_closing && tag.start >= verbatim_until => {
                let mut ahead = Reader { at: reader.at, ..Reader::new(text) };
                verbatim_until = ahead.raw_text(&tag).end;
            }
            _ => {}
        }
        if walk.is_nested() {
            walk.descend(&tag);
        }
    }
    walk.add_calls(text, 0, &mut outline);
    Outline { flaw: reader.flaw, ..outline }
}

/// Any attribute but `src` keeps a script from the bundler.
fn is_bundled(script: &Tag) -> bool {
    script.has("hoist") || script.attributes.len() == usize::from(script.has("src"))
}

/// The fences need not have lines of their own, and text or comments may come before the first.
fn read_front_matter(reader: &mut Reader, outline: &mut Outline) {
    loop {
        let found = reader.pass_one_of(&['-', '<', '{']);
        if found.starts_with("<!--") {
            reader.skip_past("-->", reader.at - 1, "This comment");
        } else if found.starts_with(FENCE) {
            break;
        } else if !found.starts_with('-') {
            return reader.at = 0;
        }
    }
    let opening = reader.at - 1;
    let start = reader.text.len() - reader.rest().trim_start_matches('-').len();
    let mut walk = Walk::new(Tags::None);
    let mut ahead = Reader { at: start, ..Reader::new(reader.text) };
    while !ahead.rest().starts_with(FENCE) && walk.skip_token(&mut ahead) {}
    // Broken code must not swallow the markup.
    let on_own_line = || ["\n---", "\r---"].iter().find_map(|fence| reader.text[start..].find(fence));
    match ahead.rest().starts_with(FENCE).then_some(ahead.at).or_else(|| Some(start + on_own_line()? + 1)) {
        Some(end) => reader.at = end,
        None => reader.give_up(opening, "This front matter"),
    }
    outline.add_script(start..reader.at, Language::TypeScript, Runs::PerInstance, Turn::First);
    // The script's own analysis finds the others.
    walk.calls.retain(|call| call.end <= reader.at && reader.text[call.clone()].starts_with("Astro."));
    walk.add_calls(reader.text, 0, outline);
}

/// A call of `Astro.glob` as the call of Vite's that it becomes, and how much longer that is.
pub(super) fn as_glob(call: &str) -> Option<(String, usize)> {
    let glob = format!("import.meta.glob{}", call.strip_prefix("Astro.glob")?);
    let growth = glob.len() - call.len();
    Some((glob, growth))
}
