//! What a script may do to its loader, as far as can be told without knowing the loader.

use compact_str::CompactString;

use crate::formats::amd::{scan, sighting};
use crate::formats::coffee;
use crate::model::FilePath;
use crate::source::Source;

#[derive(Default, PartialEq, Eq)]
pub(in crate::formats::amd) struct Glance {
    pub configures: bool,
    /// Whether it asks for modules, and is none itself.
    pub starts: bool,
    /// Whether it asks for modules when it sees fit.
    pub fetches: bool,
    /// Whether it asks for modules in any way.
    pub asks: bool,
    /// The modules that it defines by name.
    pub provides: Vec<CompactString>,
}

impl Glance {
    pub fn at(file: &FilePath) -> Self {
        let source = Source::new(file.clone(), false);
        let source = coffee::compiled(&source).unwrap_or(source);
        let Some(text) = source.text().ok().filter(|text| !sighting::is_es_module(text)) else {
            return Self::default();
        };
        let seen = sighting::look_closely(text);
        let scan = (seen.names_itself || seen.legacy).then(|| scan::read(&source, text, &seen, false, None).1);
        Self {
            configures: seen.configures,
            starts: seen.boots && seen.first_define.is_none(),
            fetches: seen.boots,
            asks: seen.boots || seen.legacy,
            provides: scan.iter().flat_map(scan::Scan::own_ids).cloned().collect(),
        }
    }

    /// Whether it may set the loader up, or load a script that does.
    pub fn is_active(&self) -> bool {
        self.configures || self.fetches
    }
}
