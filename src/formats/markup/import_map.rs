//! A page's import maps, as they apply to its inline scripts.

use rustc_hash::FxHashMap;
use serde::Deserialize;

#[derive(Default, Deserialize)]
pub(super) struct ImportMap {
    #[serde(default)]
    imports: FxHashMap<String, Option<String>>,
}

impl ImportMap {
    /// Merges in a later map, which cannot overrule an earlier one.
    pub fn extend(&mut self, json: &str) -> serde_json::Result<()> {
        for (name, url) in serde_json::from_str::<Self>(json)?.imports {
            self.imports.entry(name).or_insert(url);
        }
        Ok(())
    }

    /// The URL for a specifier: its own entry, or else that of its longest prefix to end in a slash.
    pub fn apply(&self, specifier: &str) -> Option<String> {
        /// Each prefix is hashed whole, so only so many are tried.
        const MAX_SEGMENTS: usize = 16;
        let prefixes = specifier.match_indices('/').take(MAX_SEGMENTS).map(|(at, _)| at + 1);
        let mapped = prefixes.chain([specifier.len()]).filter_map(|end| {
            let url = self.imports.get(&specifier[..end])?.as_ref()?;
            Some(format!("{url}{}", &specifier[end..]))
        });
        mapped.last()
    }
}
