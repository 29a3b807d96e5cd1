//! The keys of a config as they add up over several calls.

use serde_json::{Map, Value};

use crate::formats::amd::constant::is_hole;
use crate::formats::markup::has_placeholder;

/// The keys that decide where an id leads.
pub const PLACING: [&str; 9] =
    ["baseUrl", "basePath", "paths", "packages", "map", "aliases", "bundles", "shim", "tlmSiblingOfDojo"];
/// The keys that decide what a plugin loads.
pub const CHOOSING: [&str; 4] = ["has", "staticHasFeatures", "selectorEngine", "platform"];
/// The other keys that name modules or files.
const NAMING: [&str; 8] =
    ["modulePaths", "prefixes", "appDir", "mainConfigFile", "name", "include", "modules", "layers"];
/// What such keys hold that names nothing.
const IDLE: [&str; 8] =
    ["init", "exports", "exportsFn", "resourceTags", "copyright", "copyrightFile", "override", "trees"];

/// Adds to a config as a loader does: tables and lists grow, and anything else is replaced.
pub fn merge(config: &mut Value, more: Map<String, Value>) {
    for (key, value) in more {
        match (&*key, value) {
            ("modulePaths", Value::Object(dotted)) => {
                let paths = dotted.into_iter().map(|(name, place)| (name.replace('.', "/"), place));
                add(&mut config["paths"], paths.collect(), false);
            }
            (key, value) => add(&mut config[key], value, key == "map"),
        }
    }
}

fn add(slot: &mut Value, value: Value, is_nested: bool) {
    match (slot, value) {
        (Value::Object(table), Value::Object(more)) if is_nested => {
            more.into_iter().for_each(|(key, value)| add(table.entry(key).or_insert(Value::Null), value, false));
        }
        (Value::Object(table), Value::Object(more)) => table.extend(more),
        (Value::Array(list), Value::Array(more)) => list.extend(more),
        (slot, value) => *slot = value,
    }
}

/// Takes the unknown values out of a config, and names those that matter.
pub fn take_holes(config: &mut Map<String, Value>) -> Vec<String> {
    let (mut unknown, mut idle) = (Vec::new(), Vec::new());
    config.retain(|key, value| {
        let matters = PLACING.contains(&&**key) || NAMING.contains(&&**key) || key == "...";
        is_kept(value, key, if matters { &mut unknown } else { &mut idle })
    });
    unknown
}

fn is_kept(value: &mut Value, path: &str, unknown: &mut Vec<String>) -> bool {
    let before = unknown.len();
    match value {
        _ if is_hole(value) || value.as_str().is_some_and(has_placeholder) => {
            unknown.push(path.into());
            return false;
        }
        Value::Object(table) => table.retain(|key, value| {
            let idle = &mut Vec::new();
            is_kept(value, &format!("{path}.{key}"), if IDLE.contains(&&**key) { idle } else { unknown })
        }),
        Value::Array(list) => list.retain_mut(|value| is_kept(value, path, unknown)),
        _ => {}
    }
    // Half a pair, or a package without its location, would say something else than the whole.
    let is_item = match value {
        Value::Array(list) => matches!(path, "aliases" | "prefixes") && list.iter().all(|item| !item.is_array()),
        _ => path == "packages",
    };
    !(is_item && unknown.len() > before)
}
