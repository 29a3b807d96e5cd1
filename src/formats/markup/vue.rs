//! Vue's single-file components.

use super::reader::{Attribute, Reader, Stop, Tag};
use super::{Outline, Part, Purpose, Runs, Turn, assets, mixed};

/// Finds a component's blocks, and what its template imports.
pub fn outline(text: &str) -> Outline {
    let mut outline = Outline::default();
    let mut reader = Reader::new(text);
    while let Some(stop) = reader.next() {
        let Stop::Start(_) = stop else { continue };
        let Some(tag) = reader.tag() else { break };
        let is_html_template = tag.name == "template" && tag.keyword("lang").is_none_or(|lang| lang == "html");
        let body = if tag.self_closing || is_html_template { reader.at..reader.at } else { reader.raw_text(&tag) };
        let turn = match tag.name.as_str() {
            "script" => Turn::First,
            "template" => Turn::Second,
            _ => Turn::Last,
        };
        if tag.name == "template" {
            add_calls_in_foreign(&text[body.clone()], body.start, &mut outline);
        }
        outline.add_block(&tag, body, if tag.has("setup") { Runs::PerInstance } else { Runs::OnLoad }, turn);
        if is_html_template && !tag.self_closing {
            read_template(&tag, &mut reader, &mut outline);
        }
    }
    Outline { flaw: reader.flaw, ..outline }
}

/// An element whose end tag is awaited, and how many of its name are open.
struct Open {
    tag_name: compact_str::CompactString,
    depth: usize,
}

impl Open {
    fn new(tag: &Tag) -> Self {
        Self { tag_name: tag.name.clone(), depth: 1 }
    }

    fn enter(&mut self, tag: &Tag) {
        self.depth += usize::from(!tag.self_closing && tag.name == self.tag_name);
    }

    /// Whether the end tag called `name` is its own.
    fn leave(&mut self, name: &str) -> bool {
        self.depth -= usize::from(name.eq_ignore_ascii_case(&self.tag_name));
        self.depth == 0
    }
}

fn read_template(opening: &Tag, reader: &mut Reader, outline: &mut Outline) {
    let mut template = Open::new(opening);
    // The element under `v-pre`, in which braces are text.
    let mut verbatim = None::<Open>;
    while let Some(stop) = reader.next() {
        match stop {
            Stop::Brace if verbatim.is_none() && reader.rest().starts_with('{') => {
                let start = reader.at + 1;
                reader.skip_past("}}", start - 2, "This interpolation");
                mixed::add_calls_in(&reader.text[start..reader.at], start, outline);
            }
            Stop::Brace => {}
            Stop::End(name) if template.leave(name) => return,
            Stop::End(name) => drop(verbatim.take_if(|element| element.leave(name))),
            Stop::Start(written) => {
                let Some(tag) = reader.tag() else { break };
                template.enter(&tag);
                match &mut verbatim {
                    Some(element) => element.enter(&tag),
                    None if tag.has("v-pre") && !tag.self_closing => verbatim = Some(Open::new(&tag)),
                    None => {}
                }
                if matches!(written, "script" | "style") && !tag.self_closing {
                    reader.raw_text(&tag);
                }
                add_attributes(&tag, written, verbatim.is_none().then_some(reader.text), outline);
            }
        }
    }
    reader.give_up(opening.start, "This <template>");
}

/// Adds the media that a tag imports, and if the component's `text` is given, the calls in its directives.
fn add_attributes(tag: &Tag, written: &str, text: Option<&str>, outline: &mut Outline) {
    let already = outline.parts.len();
    // With a capital, `<Image>` is a component.
    for url in assets::of(tag).into_iter().filter(|_| tag.name == written) {
        // In SVG, `#` begins a fragment. Other URLs are left for the browser.
        let is_subpath = url.value.len() > 1 && url.value.starts_with('#') && !url.name.ends_with("href");
        if is_subpath || url.value.starts_with(['.', '~', '@']) {
            outline.add(Part::Link(url, Purpose::ImportedAsset), Turn::Second);
        }
    }
    let is_directive = |name: &str| name.starts_with([':', '@', '#', '.']) || name.starts_with("v-");
    for (directive, text) in
        tag.attributes.iter().filter(|it| is_directive(&it.name)).filter_map(|it| Some((it, text?)))
    {
        mixed::add_calls_in(directive.code(text), directive.offset, outline);
    }
    outline.parts[already..].sort_by_key(|(part, _)| match part {
        Part::Link(url, _) => url.offset,
        Part::Call(_, start) => *start,
        _ => 0,
    });
}

/// In Pug, or whatever else a template is written in, the calls and the sources of images look much as in HTML.
fn add_calls_in_foreign(template: &str, start: usize, outline: &mut Outline) {
    let mut offset = start;
    for line in template.split_inclusive(['\n', '\r']) {
        let mut reader = Reader::new(if line.trim_start().starts_with("//") { "" } else { line });
        while let Some(quote) = reader.pass_one_of(&['"', '\'', '`']).chars().next() {
            let (before, from) = (&line[..reader.at - 1], reader.at);
            let Some(name) = before.strip_suffix('=') else { continue };
            let value = &line[from..line.len() - reader.pass_one_of(&[quote]).len()];
            let is_source = ["(src", " src", ",src", "(poster", " poster"].iter().any(|it| name.ends_with(it));
            if is_source && value.starts_with(['.', '~', '@']) {
                outline
                    .add(Part::Link(Attribute::new("src", value, offset + from), Purpose::ImportedAsset), Turn::Second);
            } else {
                mixed::add_calls_in(value, offset + from, outline);
            }
        }
        offset += line.len();
    }
}
