//! HTML pages.

use super::reader::{Reader, Stop, Tag};
use super::{Outline, Part, Purpose, Runs, Turn, assets};
use crate::formats::style::Dialect;
use crate::script::Language;

/// Finds a page's scripts, stylesheets and media.
pub fn outline(text: &str) -> Outline {
    let has_doctype = text.trim_start().get(..9).is_some_and(|opening| opening.eq_ignore_ascii_case("<!doctype"));
    let mut outline = Outline { is_fragment: !has_doctype, ..Outline::default() };
    let mut reader = Reader::new(text);
    let mut svg_depth = 0_usize;
    while let Some(stop) = reader.next() {
        let tag = match stop {
            Stop::Start(_) => reader.tag(),
            Stop::End(name) => {
                svg_depth = svg_depth.saturating_sub(name.eq_ignore_ascii_case("svg").into());
                None
            }
            Stop::Brace => None,
        };
        let Some(tag) = tag else { continue };
        assets::add_rarer(&tag, text, &mut outline);
        outline.notes.add_widget(&tag);
        match tag.name.as_str() {
            "html" | "head" | "body" => outline.is_fragment = false,
            "svg" => svg_depth += usize::from(!tag.self_closing),
            // Only in SVG does the slash close these.
            "script" | "style" | "title" if tag.self_closing && svg_depth > 0 => {}
            "script" => add_script(&tag, &mut reader, &mut outline),
            "style" => outline.add(Part::Style(reader.raw_text(&tag), Dialect::Css), Turn::First),
            "textarea" | "title" | "xmp" | "noembed" | "noframes" => drop(reader.raw_text(&tag)),
            "base" => outline.base = outline.base.take().or_else(|| Some(tag.attribute("href")?.value.clone())),
            "link" => add_link(&tag, &mut outline),
            _ => assets::of(&tag).into_iter().for_each(|url| outline.add(Part::Link(url, Purpose::Asset), Turn::First)),
        }
    }
    Outline { flaw: reader.flaw, ..outline }
}

fn add_script(tag: &Tag, reader: &mut Reader, outline: &mut Outline) {
    let body = reader.raw_text(tag);
    let is_module = match tag.keyword("type").unwrap_or_default().as_str() {
        "importmap" => return outline.add(Part::ImportMap(body), Turn::First),
        "dojo/require" => return outline.notes.add_declared(&reader.text[body.clone()], body.start),
        "module" => true,
        "" | "text/babel" | "text/jsx" => false,
        other if other.ends_with("javascript") || other.ends_with("ecmascript") => false,
        _ => return outline.notes.add_template(reader.text, body),
    };
    // The browser runs these once it has read the whole page.
    let is_deferred = is_module || tag.has("src") && (tag.has("defer") || tag.has("async"));
    if !is_module {
        outline.notes.add_script(tag, body.clone(), is_deferred);
    }
    let turn = if is_deferred { Turn::Second } else { Turn::First };
    if let Some(src) = tag.attribute("src") {
        outline.add(Part::Link(src.clone(), Purpose::Script), turn);
    } else if is_module || reader.text[body.clone()].contains("import(") {
        outline.add_script(body, Language::JavaScript, Runs::OnLoad, turn);
    }
}

fn add_link(tag: &Tag, outline: &mut Outline) {
    let relations = tag.keyword("rel").unwrap_or_default();
    let is = |name: &str| relations.split_ascii_whitespace().any(|relation| relation == name);
    let preloads_code = matches!(tag.keyword("as").as_deref(), Some("script" | "style"));
    let purpose = match () {
        () if is("stylesheet") || is("stylesheet/less") => Purpose::Stylesheet,
        () if is("modulepreload") || is("preload") && preloads_code => Purpose::Preload,
        () if is("preload") || is("manifest") || relations.contains("icon") => Purpose::Asset,
        () => return,
    };
    if let Some(href) = tag.attribute("href") {
        outline.add(Part::Link(href.clone(), purpose), Turn::First);
    }
}
