//! A RequireJS config or a Dojo profile, and where a trace gets it from.

pub mod keys;
mod reader;

use compact_str::CompactString;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(super) use reader::{Action, Reader};

use super::loader::Loader;
use crate::analysis::Context;
use crate::model::{Error, FilePath, paths};
use crate::script::literal::is_truthy;

type Id = CompactString;

/// A config as it was written, and the folder that its paths start from.
#[derive(Clone)]
pub(super) struct Written {
    pub keys: Value,
    pub origin: Origin,
    pub site: Site,
}

/// What a page or a build file tells beside the keys.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Site {
    pub base: Base,
    /// The folder that the page's URLs start from.
    pub page: Option<FilePath>,
    /// Whether the page has Dojo's loader.
    pub is_dojo: bool,
    /// Whether some of the config could not be read, so that an id may lead anywhere.
    pub is_partial: bool,
}

/// The folder that a config's paths start from.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) enum Base {
    #[default]
    Unknown,
    /// This one, unless the keys point to another.
    Likely(FilePath),
    Known(FilePath),
    /// It is on another host. What is on the disk is looked for from this folder.
    Remote(FilePath),
}

#[derive(Clone)]
pub(super) enum Origin {
    /// The `amd` option holds the config itself.
    Option,
    /// The caller chose this file, as the `amd` option or as an entry that says all there is to know.
    Named(FilePath),
    /// This file was found to configure the loader.
    Found(FilePath),
    /// There is no config.
    Nowhere,
}

/// What `depsScan` and `convert` ask for beyond a trace, as lib/dojo spells it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Build {
    /// The id of the one source that `convert` was given.
    pub id: Option<Id>,
    pub scope_names: Vec<Id>,
    pub intern: bool,
    pub not_interned: FxHashSet<Id>,
    /// For each package that has tags, its modules that are not tagged `amd`.
    untagged: IndexMap<Id, FxHashSet<Id>>,
}

impl Build {
    /// Whether a module is tagged `amd`; `None` if its package has no tags.
    pub fn is_tagged(&self, id: &str) -> Option<bool> {
        let (_, untagged) = self.untagged.iter().find(|(package, _)| super::resolve::below(package, id).is_some())?;
        Some(!untagged.contains(id))
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a name, or an object with a name")]
pub(super) enum Package {
    Name(Id),
    Full { name: Id, location: Option<String>, main: Option<String> },
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a path or a list of paths")]
pub(super) enum Locations {
    One(String),
    Fallbacks(Vec<String>),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected an id or a regular expression")]
pub(super) enum Pattern {
    Id(Id),
    Regex { source: String, flags: String },
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a list of ids, or an object with deps")]
pub(super) enum Shim {
    List(Vec<Id>),
    Full {
        #[serde(default)]
        deps: Vec<Id>,
    },
}

impl Written {
    /// A config with no keys yet.
    pub fn new(origin: Origin) -> Self {
        Self { keys: Value::Null, origin, site: Site::default() }
    }

    /// Lays the config of the `amd` option over this one.
    pub fn overlay(&mut self, given: &Loader, context: &Context) {
        let Value::Object(mut more) = given.config.keys.clone() else { return };
        let base = &given.layout.base;
        // A path starts from the option's own base if it leads anywhere from there, and otherwise from this one.
        let anchor = |place: &mut Value| {
            let path = place.as_str().map(|place| paths::join(&**base, place));
            if let Some(path) = path.filter(|path| super::resolve::exists(path, &context.disk)) {
                *place = path.into();
            }
        };
        more.get_mut("paths").and_then(Value::as_object_mut).into_iter().flatten().for_each(|(_, place)| anchor(place));
        let packages = more.get_mut("packages").and_then(Value::as_array_mut).into_iter().flatten();
        packages.filter_map(|package| package.get_mut("location")).for_each(anchor);
        if more.contains_key("baseUrl") || more.contains_key("basePath") {
            self.site.base = match &given.config.site.base {
                remote @ Base::Remote(_) => remote.clone(),
                _ => Base::Known(base.clone()),
            };
        }
        keys::merge(&mut self.keys, more);
        self.site.is_partial = false;
    }

    /// Whether Dojo's loader is told to load nothing but what it is asked for.
    pub fn is_async(&self) -> bool {
        self.keys.get("async").is_some_and(|mode| is_truthy(mode) && *mode != "sync" && *mode != "legacyAsync")
    }

    /// The value of a key, or its default where that is absent or falsy.
    pub fn key<T: DeserializeOwned + Default>(&self, key: &str) -> Result<T, Error> {
        let value = self.keys.get(key).filter(|value| is_truthy(value));
        value.map_or_else(|| Ok(T::default()), |value| T::deserialize(value).map_err(|cause| self.wrong(key, &cause)))
    }

    /// The error for a key whose value is of no use.
    pub fn wrong(&self, key: &str, cause: &dyn std::fmt::Display) -> Error {
        match &self.origin {
            Origin::Named(file) | Origin::Found(file) => Error::new("bad-config", format!("{file}: {key}: {cause}")),
            Origin::Option | Origin::Nowhere => Error::new("invalid-argument", format!("Option amd: {key}: {cause}")),
        }
    }

    /// Whether the caller chose this config, and so says that the project runs under an AMD loader.
    pub fn is_given(&self) -> bool {
        matches!(self.origin, Origin::Option | Origin::Named(_))
    }

    pub fn is_absent(&self) -> bool {
        matches!(self.origin, Origin::Nowhere)
    }

    /// The value of a `has` feature, if it is decided.
    pub fn feature(&self, name: &str) -> Option<bool> {
        let value = ["staticHasFeatures", "has"].iter().find_map(|key| self.keys.get(key)?.get(name))?;
        (value.as_f64() != Some(-1.0)).then(|| is_truthy(value))
    }

    /// The value of a key that holds a string.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.keys.get(key)?.as_str().filter(|text| !text.is_empty())
    }

    /// Whether pragmas decide what is scanned. Unbuilt code runs whole, so a config that was only found leaves them be.
    pub fn applies_pragmas(&self) -> bool {
        self.is_given() && self.keys.get("applyDojoPragmas").is_none_or(is_truthy)
    }
}
