//! What a module declares, whichever kind of source it comes from.

use compact_str::CompactString;
use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

/// The framework itself, which defines `Uize.module` and so is no module of its own making.
pub const BASE: &str = "Uize";

/// A module's name as another module writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Need {
    /// The name, or the code that computes it.
    pub name: CompactString,
    /// `host`, `superclass` or `required`.
    pub kind: &'static str,
    /// Where it is written, if anywhere.
    pub offset: Option<usize>,
}

impl Need {
    pub(super) fn new(name: &str, kind: &'static str, offset: impl Into<Option<usize>>) -> Self {
        Self { name: name.into(), kind, offset: offset.into() }
    }
}

/// The argument of `Uize.module`.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    /// Empty for an anonymous module.
    pub name: CompactString,
    /// Where the name is written.
    pub name_offset: Option<usize>,
    /// The declared superclass.
    pub superclass: Option<Need>,
    /// The declared `required` list.
    pub required: Vec<Need>,
    /// The parts that bear on dependencies and are known only by running the code.
    pub computed: Vec<Need>,
    /// Its literal properties, if they were asked for.
    pub properties: Map<String, Value>,
}

impl Definition {
    /// A module that declares only its name.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The direct dependencies: host, superclass, then required, each once.
    pub fn needs(&self) -> Vec<Need> {
        let host = host_of(&self.name).map(|host| Need::new(host, "host", self.name_offset));
        let mut seen = FxHashSet::default();
        host.iter()
            .chain(&self.superclass)
            .chain(&self.required)
            .filter(|need| seen.insert(&need.name))
            .cloned()
            .collect()
    }

    /// The definition as Uize's loader completes it.
    pub fn into_json(mut self) -> Map<String, Value> {
        let required = self.needs().iter().map(|need| need.name.as_str()).collect();
        self.properties.insert("name".into(), self.name.as_str().into());
        self.properties.insert("host".into(), host_of(&self.name).unwrap_or_default().into());
        self.properties
            .extend(self.superclass.map(|superclass| ("superclass".into(), superclass.name.as_str().into())));
        self.properties.insert("required".into(), required);
        self.properties
    }
}

/// The namespace that a module is attached to.
pub(super) fn host_of(name: &str) -> Option<&str> {
    name.rsplit_once('.').map(|(host, _)| host).filter(|host| !host.is_empty())
}

/// The names in a `required` string. As in Uize, the spaces around them count.
pub(super) fn split_required(names: &str, offset: usize) -> impl Iterator<Item = Need> {
    names.split(',').map(move |name| Need::new(name, "required", offset))
}

/// The order of JavaScript's `sort`.
pub(super) fn compare(a: &str, b: &str) -> std::cmp::Ordering {
    a.encode_utf16().cmp(b.encode_utf16())
}
