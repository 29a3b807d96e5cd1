//! MDX, which is Markdown with ES module declarations, expressions and JSX; and Markdown as site generators read it.

use super::mixed::{Reached, Tags, Walk};
use super::reader::{Attribute, Reader};
use super::{Outline, Part, Purpose, Runs, Turn};
use crate::analysis::Context;
use crate::frameworks::documents::IMPORTERS_OF_IMAGES;
use crate::model::paths;
use crate::script::Language;
use crate::source::Source;

const LINE_ENDS: [char; 2] = ['\n', '\r'];
const LAYOUT_EXTENSIONS: [&str; 8] = ["astro", "js", "jsx", "ts", "tsx", "mdx", "vue", "svelte"];

/// Finds an MDX document's layout, its declarations, and the calls in its expressions.
pub fn outline(text: &str) -> Outline {
    read(text, false)
}

/// Finds what site generators may make of plain Markdown: all that MDX has, `<script>` and `<style>`, and images.
pub fn plain_outline(text: &str) -> Outline {
    Outline { is_tentative: true, ..read(text, true) }
}

/// Leaves Markdown's images out, unless the package lists a site generator that imports them.
pub(super) fn drop_unimported_images(outline: &mut Outline, source: &Source, context: &Context) {
    let is_image = |(part, _): &(Part, Turn)| matches!(part, Part::Link(_, Purpose::Illustration));
    let is_of_site = || {
        let manifest = context.disk.nearest(source.folder(), "package.json")?;
        let manifest: serde_json::Value = context.disk.read_json(&manifest).ok()?;
        let lists = |name: &&&str| ["dependencies", "devDependencies"].iter().any(|it| !manifest[it][name].is_null());
        IMPORTERS_OF_IMAGES.iter().find(lists)
    };
    if outline.parts.iter().any(is_image) && is_of_site().is_none() {
        outline.parts.retain(|part| !is_image(part));
    }
}

fn read(text: &str, is_plain: bool) -> Outline {
    let mut document = Document {
        reader: Reader::new(text),
        walk: Walk::new(Tags::Jsx),
        outline: Outline::default(),
        is_plain,
        in_paragraph: false,
        has_runaway: false,
        unmatched_until: 0,
    };
    document.front_matter();
    while !document.reader.rest().is_empty() {
        document.block();
    }
    let Document { reader, mut walk, mut outline, .. } = document;
    walk.add_calls(text, 0, &mut outline);
    Outline { flaw: reader.flaw, ..outline }
}

struct Document<'a> {
    reader: Reader<'a>,
    walk: Walk,
    outline: Outline,
    is_plain: bool,
    /// Whether some declarations have run to the end of the text, which is then not tried again.
    has_runaway: bool,
    /// Whether the last line was text, which the next one continues.
    in_paragraph: bool,
    /// Up to here, so many backticks have gone unmatched that no more are tried.
    unmatched_until: usize,
}

impl Document<'_> {
    /// Astro and mdsvex wrap a page in the component that its `layout` names.
    fn front_matter(&mut self) {
        let text = self.reader.text;
        let fence = first_line(text).trim_end();
        if !matches!(fence, "---" | "+++") {
            return;
        }
        let (mut rest, mut layout) = (after_line(text), None);
        while first_line(rest).trim_end() != fence {
            if rest.is_empty() {
                return;
            }
            layout = layout.or_else(|| layout_in(first_line(rest), text.len() - rest.len()));
            rest = after_line(rest);
        }
        self.outline.parts.extend(layout.map(|layout| (Part::Link(layout, Purpose::Block), Turn::First)));
        self.reader.at = text.len() - after_line(rest).len();
    }

    /// Reads what begins on the line that the reader is at the start of.
    fn block(&mut self) {
        let line = first_line(self.reader.rest());
        let content = without_markers(line);
        let was_in_paragraph = std::mem::take(&mut self.in_paragraph);
        if !was_in_paragraph && (line.starts_with("import ") || line.starts_with("export ")) {
            self.declarations();
        } else if self.is_plain && (line.starts_with("<script") || line.starts_with("<style")) {
            self.component_block();
        } else if let Some((fence, info)) = fence_in(content) {
            // Docusaurus takes such a block for part of the document.
            if info != "mdx-code-block" {
                return self.fenced_code(fence, &line[..line.len() - content.len()]);
            }
        } else if !is_rule(content) {
            let is_heading = content.starts_with('#') && content.trim_start_matches('#').starts_with([' ', '\t']);
            self.reader.at += line.len() - content.len();
            self.in_paragraph = self.inline() && !is_heading;
        }
        self.next_line();
    }

    fn next_line(&mut self) {
        self.reader.at = self.reader.text.len() - after_line(self.reader.rest()).len();
    }

    /// They run to the first blank line at which the code is whole. If it never is, the parser will say why.
    fn declarations(&mut self) {
        let (text, start) = (self.reader.text, self.reader.at);
        let whole = if self.has_runaway { None } else { end_of_declarations(text, start) };
        self.has_runaway = whole.is_none();
        self.reader.at = whole.unwrap_or_else(|| {
            let mut line_ends = text[start..].match_indices(LINE_ENDS).map(|(at, _)| start + at);
            line_ends.find(|&at| opens_blank_line(&text[at..])).unwrap_or(text.len())
        });
        self.outline.add_script(start..self.reader.at, Language::JavaScript, Runs::OnLoad, Turn::First);
    }

    /// VitePress and mdsvex take these for a component's.
    fn component_block(&mut self) {
        if let Some(tag) = self.reader.tag() {
            let body = if tag.self_closing { self.reader.at..self.reader.at } else { self.reader.raw_text(&tag) };
            let is_module = tag.has("module") || tag.has("context");
            self.outline.add_block(&tag, body, if is_module { Runs::OnLoad } else { Runs::PerInstance }, Turn::First);
        }
    }

    /// Notes the file in `![text](./file)`, after the `!`.
    fn image(&mut self) {
        const LONGEST_BYTES: usize = 1024;
        let rest = self.reader.rest();
        let near = &rest[..rest.floor_char_boundary(LONGEST_BYTES)];
        let Some((_, link)) = near.strip_prefix('[').and_then(|text| text.split_once(']')) else { return };
        let Some(link) = link.strip_prefix('(').map(str::trim_start) else { return };
        let (link, ends) = link.strip_prefix('<').map_or((link, &[')', ' ', '\n', '\r'][..]), |link| (link, &['>']));
        let url =
            Attribute::new("src", link.split(ends).next().unwrap_or(link), self.reader.at + near.len() - link.len());
        self.outline.add(Part::Link(url, Purpose::Illustration), Turn::Second);
    }

    /// Passes over a block of code. It also ends with the quote or list item that `markers` open.
    fn fenced_code(&mut self, fence: &str, markers: &str) {
        let is_item = markers.contains(|it: char| !it.is_whitespace() && it != '>');
        let quotes = markers.matches('>').count();
        loop {
            self.next_line();
            let line = first_line(self.reader.rest());
            let content = line.trim_start_matches([' ', '\t', '>']);
            let quoted = line[..line.len() - content.len()].matches('>').count();
            let leaves_item = is_item && !content.is_empty() && content.len() == line.len();
            if self.reader.rest().is_empty() || quoted < quotes || leaves_item {
                return;
            }
            if quoted == quotes && fence_in(content).is_some_and(|(it, info)| it.starts_with(fence) && info.is_empty())
            {
                return self.next_line();
            }
        }
    }

    /// Reads to the end of the line, or of what begins on it. Says whether there was more than tags and expressions.
    fn inline(&mut self) -> bool {
        let line = first_line(self.reader.rest());
        let may_be_code = !self.is_plain || line.contains("require(") || line.contains("import(");
        let mut has_text = false;
        loop {
            let rest = self.reader.rest();
            let (text, found) = rest.split_at(rest.find(['\n', '\r', '\\', '`', '<', '{', '!']).unwrap_or(rest.len()));
            self.reader.at += text.len();
            has_text |= !text.trim().is_empty() || found.starts_with(['\\', '`', '!']);
            match *found.as_bytes() {
                [] | [b'\n' | b'\r', ..] => return has_text,
                [b'\\', escaped, ..] if escaped.is_ascii_punctuation() => self.reader.at += 2,
                [b'\\', ..] => self.reader.at += 1,
                [b'`', ..] => self.code_span(),
                [b'!', ..] => {
                    self.reader.at += 1;
                    self.image();
                }
                [b'<', b'!', ..] => self.expression_or_tag(),
                _ if !may_be_code => self.reader.at += 1,
                [b'<', b'/', ..] => drop(self.reader.pass_one_of(&['>'])),
                _ => self.expression_or_tag(),
            }
        }
    }

    fn expression_or_tag(&mut self) {
        let mut reached = self.walk.enter(&mut self.reader);
        while self.walk.is_nested() {
            if let Reached::Tag(tag) = &reached {
                self.walk.descend(tag);
            }
            reached = self.walk.advance(&mut self.reader);
        }
    }

    /// A run of backticks is closed by one as long, in the same paragraph.
    fn code_span(&mut self) {
        /// Each failure costs a reading of the paragraph, which is not spent again on a longer one than this.
        const LONG_PARAGRAPH_BYTES: usize = 4096;
        let run_in = |text: &str| text.len() - text.trim_start_matches('`').len();
        let length = run_in(self.reader.rest());
        self.reader.at += length;
        if self.reader.at < self.unmatched_until {
            return;
        }
        let mut rest = self.reader.rest();
        while let Some(found) = rest.find(['`', '\n', '\r']).map(|at| &rest[at..]) {
            rest = if found.starts_with('`') { found.trim_start_matches('`') } else { after_line(found) };
            if run_in(found) == length {
                return self.reader.at = self.reader.text.len() - rest.len();
            }
            let next = without_markers(if found.starts_with('`') { "text" } else { first_line(rest) });
            if next.is_empty() || fence_in(next).is_some() {
                break;
            }
        }
        if self.reader.rest().len() - rest.len() > LONG_PARAGRAPH_BYTES || !rest.contains('`') {
            self.unmatched_until = self.reader.text.len() - rest.len();
        }
    }
}

fn end_of_declarations(text: &str, start: usize) -> Option<usize> {
    let (mut walk, mut ahead) = (Walk::new(Tags::Jsx), Reader { at: start, ..Reader::new(text) });
    loop {
        if opens_blank_line(ahead.rest()) {
            if !walk.expects_operand || text[..ahead.at].trim_end().ends_with(';') {
                return Some(ahead.at);
            }
            ahead.at = text.len() - ahead.rest().trim_start().len();
        }
        if !walk.skip_token(&mut ahead) {
            return ahead.flaw.is_none().then_some(ahead.at);
        }
    }
}

fn layout_in(line: &str, start: usize) -> Option<Attribute> {
    let value = line.strip_prefix("layout")?.trim_start().strip_prefix([':', '='])?;
    let value = value.trim_start().trim_start_matches(['"', '\'']);
    let path = value.split(" #").next()?.trim_end().trim_end_matches(['"', '\'']);
    let is_component = LAYOUT_EXTENSIONS.contains(&paths::extension(path).as_str());
    is_component.then(|| Attribute::new("layout", path, start + line.len() - value.len()))
}

fn first_line(text: &str) -> &str {
    &text[..text.find(LINE_ENDS).unwrap_or(text.len())]
}

fn after_line(text: &str) -> &str {
    let end = &text[first_line(text).len()..];
    end.strip_prefix("\r\n").or_else(|| end.strip_prefix(LINE_ENDS)).unwrap_or(end)
}

/// Whether `text` begins with the end of a line, and the next is blank.
fn opens_blank_line(text: &str) -> bool {
    text.starts_with(LINE_ENDS) && after_line(text).trim_start_matches([' ', '\t']).starts_with(LINE_ENDS)
}

/// A line without its indentation and the marks of quotes and list items.
fn without_markers(mut line: &str) -> &str {
    loop {
        line = line.trim_start_matches([' ', '\t', '>']);
        let after_number = line.trim_start_matches(|it: char| it.is_ascii_digit());
        let marks: &[char] = if after_number.len() < line.len() { &['.', ')'] } else { &['-', '*', '+'] };
        match after_number.strip_prefix(marks).filter(|item| item.starts_with([' ', '\t'])) {
            Some(item) => line = item,
            None => return line,
        }
    }
}

/// The fence that a line is, and the words after it.
fn fence_in(line: &str) -> Option<(&str, &str)> {
    let mark = line.chars().next().filter(|mark| matches!(mark, '`' | '~' | '$'))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    let shortest = if mark == '$' { 2 } else { 3 };
    (fence.len() >= shortest && (mark == '~' || !info.contains(mark))).then(|| (fence, info.trim()))
}

/// Whether a line is blank, a thematic break, a heading's underline, or the fence of an admonition.
fn is_rule(line: &str) -> bool {
    line.starts_with(":::") || line.bytes().all(|byte| matches!(byte, b'-' | b'=' | b'*' | b'_' | b' ' | b'\t'))
}
