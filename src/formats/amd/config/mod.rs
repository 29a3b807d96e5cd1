//! A RequireJS config or a Dojo profile, and where a trace gets it from.

mod file;

use compact_str::CompactString;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(super) use file::{discover, may_configure};

use crate::analysis::Context;
use crate::model::{Error, FilePath, paths};
use crate::script::literal::is_truthy;

type Id = CompactString;

/// A config as it was written, and the folder that its paths start from.
pub(super) struct Written {
    pub keys: Value,
    pub origin: Origin,
}

pub(super) enum Origin {
    /// The `amd` option holds the config itself.
    Option,
    /// The `amd` option names this file.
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
    /// The config that the `amd` option gives.
    pub fn given(context: &Context) -> Result<Option<Self>, Error> {
        match context.options.format::<Value>("amd")? {
            Some(Value::String(path)) => file::read_named(&paths::join(&*context.cwd, &path), context).map(Some),
            Some(keys) => Ok(Some(Self { keys, origin: Origin::Option })),
            None => Ok(None),
        }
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
