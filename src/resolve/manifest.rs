//! What a package.json says of its package's files.

use serde_json::Value;

use super::alias::wildcard_match;
use crate::frameworks::BUILD_SCRIPTS;
use crate::model::{FilePath, paths};
use crate::source::Disk;

/// The fields in which a manifest lists other packages.
pub const DEPENDENCY_FIELDS: [&str; 4] =
    ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/// One package.json. If it cannot be read, it says nothing.
pub(super) struct Manifest {
    pub folder: FilePath,
    pub json: Value,
}

impl Manifest {
    pub fn read(folder: &FilePath, disk: &Disk) -> Option<Self> {
        let file = disk.file(&paths::join(&**folder, "package.json"))?;
        Some(Self { folder: folder.clone(), json: disk.read_json(&file).unwrap_or_default() })
    }

    pub fn text(&self, field: &str) -> Option<&str> {
        self.json[field].as_str().filter(|text| !text.is_empty())
    }

    /// The version of a dependency that it asks for, of any kind.
    pub fn range_of(&self, name: &str) -> Option<&str> {
        DEPENDENCY_FIELDS.iter().find_map(|field| self.json[field][name].as_str())
    }

    pub fn has_exports(&self) -> bool {
        !self.json["exports"].is_null()
    }

    pub fn has_build_script(&self) -> bool {
        let mut names = self.json["scripts"].as_object().into_iter().flat_map(|scripts| scripts.keys());
        names.any(|name| BUILD_SCRIPTS.iter().any(|start| name.starts_with(start)))
    }

    /// The targets of `exports` for `./x`, or those of `imports` for `#x`, under the conditions that hold, best first.
    pub fn targets(&self, key: &str, holds: &dyn Fn(&str) -> bool) -> Vec<String> {
        let map = &self.json[if key.starts_with('#') { "imports" } else { "exports" }];
        let entry = match map.as_object().filter(|map| map.keys().any(|key| key.starts_with(['.', '#']))) {
            None => (key == ".").then_some((map, "")),
            Some(map) => map.get(key).map(|exact| (exact, "")).or_else(|| {
                let matches = map.iter().filter_map(|(pattern, value)| {
                    Some(((pattern.find('*')?, pattern.len()), (value, wildcard_match(pattern, key)?)))
                });
                matches.max_by_key(|(length, _)| *length).map(|(_, entry)| entry)
            }),
        };
        let mut targets = Vec::new();
        let Some((value, middle)) = entry else { return Vec::new() };
        gather(value, holds, &mut targets);
        targets.into_iter().map(|target| target.replace('*', middle)).collect()
    }
}

/// Stops, and gives false, at a `null`, which hides what follows. The JSON parser bounds the depth.
fn gather<'a>(value: &'a Value, holds: &dyn Fn(&str) -> bool, targets: &mut Vec<&'a str>) -> bool {
    match value {
        Value::String(target) => targets.push(target),
        Value::Array(choices) => choices.iter().for_each(|choice| _ = gather(choice, holds, targets)),
        Value::Object(conditions) => {
            let mut open = conditions.iter().filter(|(condition, _)| *condition == "default" || holds(condition));
            return open.all(|(_, value)| gather(value, holds, targets));
        }
        _ => return false,
    }
    true
}

/// A bare specifier as the name of its package, and the rest, which is empty or begins with a slash.
pub fn split_package(specifier: &str) -> (&str, &str) {
    let end = specifier.match_indices('/').nth(specifier.starts_with('@').into());
    specifier.split_at(end.map_or(specifier.len(), |(at, _)| at))
}

/// The package that holds the declarations for another: `@types/a__b` for `@a/b`.
pub fn types_package(name: &str) -> String {
    format!("@types/{}", name.strip_prefix('@').map_or(name.into(), |scoped| scoped.replacen('/', "__", 1)))
}
