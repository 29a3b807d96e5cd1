//! Reads no more of a script than its references need, and the rest if something else asks for it.

use super::horizon::{self, Horizon};
use super::loaders::Loading;
use super::opening::{Forms, Opening};
use super::{Found, collect, comments, sightings};
use crate::script::{self, Script, Snippet};
use crate::source::Source;

/// How much the parser has seen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Nothing,
    /// All that can name a dependency.
    References,
    Whole,
}

/// A snippet's references, and as much of its syntax tree as has been needed.
pub(super) struct Reading<'a> {
    pub source: &'a Source,
    pub snippet: Snippet<'a>,
    horizon: Horizon,
    /// The length of the plain declarations that it opens with.
    opening: usize,
    /// What those declarations do.
    pub forms: Forms,
    extent: Extent,
    script: Script,
    /// The references in code, and not in comments.
    found: Vec<Found>,
}

impl<'a> Reading<'a> {
    pub fn of(source: &'a Source, snippet: Snippet<'a>) -> Self {
        let opening = if source.thorough { Opening::default() } else { Opening::of(source, snippet) };
        let Opening { found, length, loading, typed_comments, forms } = opening;
        let mut horizon = horizon::find(&snippet.text[length..], snippet.language, source.thorough).after(length);
        horizon.loading = horizon.loading.max(loading);
        // What follows may declare a `require` of its own.
        if loading == Loading::Require && sightings::opens_with_own_require(&snippet.text[length..]) {
            horizon.last = Some(snippet.text.len());
        }
        if let Some(later) = &mut horizon.typed_comments {
            later.splice(..0, typed_comments);
        }
        let (extent, script) = (Extent::Nothing, Script::default());
        let mut reading = Self { source, snippet, horizon, opening: length, forms, extent, script, found };
        if source.thorough {
            reading.parse(Extent::Whole);
        } else if reading.horizon.last.is_some() {
            reading.parse(Extent::References);
        }
        reading
    }

    /// The text after the plain declarations at the top.
    pub fn after_opening(&self) -> &'a str {
        &self.snippet.text[self.opening..]
    }

    /// What has been parsed: at least every declaration that is not among the plain ones at the top.
    pub fn parsed(&self) -> &Script {
        &self.script
    }

    /// The whole syntax tree.
    pub fn whole(&mut self) -> &Script {
        self.parse(Extent::Whole);
        &self.script
    }

    /// What was parsed, and every reference in source order.
    pub fn into_parts(self) -> (Script, Vec<Found>) {
        let Self { source, snippet, script, mut found, .. } = self;
        let in_code = found.len();
        found.extend(comments::directives(source, snippet));
        found.extend(match self.horizon.typed_comments {
            Some(ranges) => comments::jsdoc_imports(
                source,
                ranges.iter().map(|it| snippet.start + it.start..snippet.start + it.end),
            ),
            None => comments::jsdoc_imports(source, comments::kept_by_parser(&script)),
        });
        if self.extent > Extent::Nothing || found.len() > in_code {
            found.sort_by_key(|found| found.reference.position);
        }
        (script, found)
    }

    fn parse(&mut self, extent: Extent) {
        if self.extent >= extent {
            return;
        }
        let Horizon { last, loading, typed_comments, cuts } = &self.horizon;
        let (horizon, cuts) = match extent {
            Extent::Whole => (None, &[][..]),
            _ => (*last, &cuts[..]),
        };
        let snippet = Snippet { horizon, comments: typed_comments.is_none(), ..self.snippet };
        self.script = script::parse_without(self.source, snippet, cuts);
        let (found, is_in_doubt) = collect::references(self.source, &self.script, *loading);
        (self.found, self.extent) = (found, extent);
        if is_in_doubt {
            self.parse(Extent::Whole);
        }
    }
}
