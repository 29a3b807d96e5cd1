//! What a page holds for a module loader.

use std::ops::Range;

use compact_str::CompactString;

use super::reader::{Attribute, Reader, Stop, Tag};
use super::{Document, Outline, Purpose, html};
use crate::analysis::Context;
use crate::model::{Target, paths};
use crate::resolve::is_url;
use crate::source::Source;

/// The attributes that name the classes of a widget.
const WIDGET_ATTRIBUTES: [&str; 5] =
    ["data-dojo-type", "dojotype", "data-dojo-mixins", "data-mvc-child-type", "data-mvc-child-mixins"];

/// Some text of an attribute, and where it begins.
#[derive(Clone)]
pub struct Text {
    /// The text, without the white space around it.
    pub text: CompactString,
    /// Its offset in the page.
    pub offset: usize,
}

/// A classic script.
#[derive(Clone)]
pub struct Script {
    /// Its URL.
    pub src: Option<Text>,
    /// Its code, which counts only if it has no URL.
    pub body: Range<usize>,
    /// RequireJS's `data-main`.
    pub main: Option<Text>,
    /// Dojo's `data-dojo-config` or `djConfig`.
    pub dojo_config: Option<Text>,
    is_deferred: bool,
}

/// What is noted while the page is outlined.
#[derive(Default)]
pub(super) struct Notes {
    scripts: Vec<Script>,
    modules: Vec<Text>,
}

impl Text {
    fn at(offset: usize, text: &str) -> Option<Self> {
        let offset = offset + text.len() - text.trim_start().len();
        Some(Self { text: text.trim().into(), offset }).filter(|it| !it.text.is_empty())
    }

    fn of(attribute: &Attribute) -> Option<Self> {
        Self::at(attribute.offset, &attribute.value)
    }
}

impl Notes {
    pub fn add_script(&mut self, tag: &Tag, body: Range<usize>, is_deferred: bool) {
        let text = |name| tag.attribute(name).and_then(Text::of);
        let dojo_config = text("data-dojo-config").or_else(|| text("djconfig"));
        self.scripts.push(Script { src: text("src"), body, main: text("data-main"), dojo_config, is_deferred });
    }

    /// Notes the classes that Dojo's parser makes of a tag.
    pub fn add_widget(&mut self, tag: &Tag) {
        for list in WIDGET_ATTRIBUTES.into_iter().filter_map(|name| tag.attribute(name)) {
            let mut offset = list.offset;
            for item in list.value.split(',') {
                self.modules.extend(Text::at(offset, item));
                offset += item.len() + 1;
            }
        }
    }

    /// Notes the widgets of a template that a `<script>` holds at `body`.
    pub fn add_template(&mut self, text: &str, body: Range<usize>) {
        let mut reader = Reader::new(&text[..body.end]);
        reader.at = if text[body.clone()].contains("dojo") { body.start } else { body.end };
        while let Some(stop) = reader.next() {
            if matches!(stop, Stop::Start(_))
                && let Some(tag) = reader.tag()
            {
                self.add_widget(&tag);
            }
        }
    }

    /// Notes the ids of a `<script type="dojo/require">`, which holds pairs such as `on: "dojo/on"`.
    pub fn add_declared(&mut self, pairs: &str, start: usize) {
        let mut offset = start;
        for pair in pairs.split_inclusive(',') {
            let value = pair.split_once(':').map_or("", |(_, value)| value).trim_start();
            let id = value.strip_prefix(['"', '\'']).and_then(|rest| rest.split(['"', '\'']).next());
            self.modules.extend(id.and_then(|id| Text::at(offset + pair.len() - value.len() + 1, id)));
            offset += pair.len();
        }
    }
}

/// An outlined page.
pub struct Page<'a> {
    source: &'a Source,
    context: &'a Context,
    outline: Outline,
}

impl<'a> Page<'a> {
    /// Outlines a page, if it has anything for a loader.
    pub fn of(source: &'a Source, context: &'a Context) -> Option<Self> {
        let outline = html::outline(source.text().ok()?);
        let Notes { scripts, modules } = &outline.notes;
        (!scripts.is_empty() || !modules.is_empty()).then_some(Self { source, context, outline })
    }

    /// Its classic scripts, in the order that they run.
    pub fn scripts(&self) -> Vec<Script> {
        let mut scripts = self.outline.notes.scripts.clone();
        scripts.sort_by_key(|script| script.is_deferred);
        scripts
    }

    /// The modules and classes that its markup names.
    pub fn modules(&self) -> &[Text] {
        &self.outline.notes.modules
    }

    /// The folder that its relative URLs start from.
    pub fn folder(&self) -> String {
        let base = self.outline.base.as_deref().filter(|base| !base.starts_with('/') && !is_url(base));
        paths::join(self.source.folder(), base.and_then(|base| base.rsplit_once('/')).map_or("", |(folder, _)| folder))
    }

    /// Where the URL of a script leads.
    pub fn locate(&self, url: &str) -> Target {
        let Self { source, context, outline } = self;
        Document::new(source, context, outline).locate(url, Purpose::Script)
    }
}
