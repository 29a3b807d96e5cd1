//! What the compiler's database holds about one class, under the compiler's own keys.

use std::borrow::Borrow;
use std::ops::Not;

use compact_str::CompactString;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use serde::Serialize;

/// A dotted name: of a class, one of its members, or an environment key.
pub type Name = CompactString;

/// One class's needs.
#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Record {
    /// The classes that it uses, in the order first met, which decides the load order.
    pub depends_on: IndexMap<Name, Dependency, FxBuildHasher>,
    /// The environment keys that it provides and reads, if any.
    pub environment: Option<Checks>,
    /// What `extend` names.
    pub extends: Option<Parents>,
    /// The classes that `include` and `patch` name.
    pub include: Vec<Name>,
    /// The classes that `implement` names.
    pub implement: Vec<Name>,
    /// Whether any definition in the file has a `defer`.
    pub has_defer: bool,
    /// The names that are not declared, global, ignored or a class.
    pub unresolved: IndexSet<Name, FxBuildHasher>,
    /// What `@asset` and `@external` name.
    pub assets: IndexSet<Name, FxBuildHasher>,
    /// What `@usefont` names.
    pub fonts: IndexSet<Name, FxBuildHasher>,
}

/// How a class uses another. With no flag set, it needs it only at run time.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Dependency {
    /// Used while the file loads.
    #[serde(skip_serializing_if = "Not::not")]
    pub load: bool,
    /// Constructed or called while the file loads.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub usage: Option<Usage>,
    /// Named by `@require`.
    #[serde(skip_serializing_if = "Not::not")]
    pub require: bool,
    /// Used in the constructor.
    #[serde(skip_serializing_if = "Not::not")]
    pub construct: bool,
    /// Used in `defer`, or anywhere after it in the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub defer: Option<Deferred>,
    /// The use that says most about when it is needed.
    #[serde(skip)]
    pub site: Site,
}

/// A use of a class in the source.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// The kind of edge that it makes.
    pub kind: &'static str,
    /// Its byte offset.
    pub offset: usize,
}

/// The one value that the compiler writes for `usage`.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Usage {
    /// Code of the class runs.
    Dynamic,
}

/// When a use in or after `defer` happens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Deferred {
    /// In a function.
    Runtime,
    /// While the file loads.
    Load,
}

/// The value of `extend`.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Parents {
    /// A superclass.
    One(Name),
    /// The parents of an interface.
    Several(Vec<Name>),
}

/// A class's dealings with `qx.core.Environment`.
#[derive(Clone, Default, Serialize)]
pub struct Checks {
    /// The keys that it adds.
    pub provided: IndexSet<Name, FxBuildHasher>,
    /// The keys that it reads, less those that were folded away.
    pub required: IndexMap<Name, Check, FxBuildHasher>,
}

/// Where an environment key is read, and which class answers for it.
#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Check {
    /// Read while the file loads.
    #[serde(skip_serializing_if = "Not::not")]
    pub load: bool,
    /// Read in `defer`, or anywhere after it in the file.
    #[serde(skip_serializing_if = "Not::not")]
    pub defer: bool,
    /// Read in the constructor.
    #[serde(skip_serializing_if = "Not::not")]
    pub construct: bool,
    /// The provider that a Manifest.json names.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class_name: Option<Name>,
}

impl Dependency {
    /// Whether the other class must load first.
    pub fn comes_first(&self) -> bool {
        self.load || self.require
    }
}

impl Record {
    /// The compiler's constructor pass. A class may be constructed as soon as it is used, so what the constructors
    /// of this class's load dependencies use must load first too. Each comes with the use that brings it in.
    pub fn constructed_on_load<R: Borrow<Self>>(&self, record_of: impl Fn(&str) -> Option<R>) -> Vec<(Name, Site)> {
        let mut found = Vec::new();
        for (name, direct) in self.depends_on.iter().filter(|(_, direct)| direct.load) {
            if let Some(record) = record_of(name) {
                let constructed = record.borrow().depends_on.iter().filter(|(_, indirect)| indirect.construct);
                found.extend(constructed.map(|(class, _)| (class.clone(), direct.site)));
            }
        }
        found
    }
}
