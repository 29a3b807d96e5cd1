//! Vue's single-file components.

use super::reader::{Reader, Stop, Tag};
use super::{Outline, Part, Purpose, Turn, assets};

/// Finds a component's blocks, and the media that its template imports.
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
        outline.add_block(&tag, body, turn);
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
                reader.skip_past("}}", reader.at - 1, "This interpolation");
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
                // With a capital, `<Image>` is a component. Other URLs are left for the browser.
                let imported = assets::of(&tag).into_iter().filter(|url| url.value.starts_with(['.', '~', '@']));
                for url in imported.filter(|_| tag.name == written) {
                    outline.add(Part::Link(url, Purpose::Asset), Turn::Second);
                }
            }
        }
    }
    reader.give_up(opening.start, "This <template>");
}
