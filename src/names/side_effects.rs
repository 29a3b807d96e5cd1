//! The `sideEffects` field of package.json.

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use serde_json::Value;

use crate::model::{FilePath, paths};
use crate::source::Disk;

/// The field of each manifest that has been read.
pub(super) struct SideEffects<'a> {
    disk: &'a Disk,
    fields: DashMap<FilePath, Value, FxBuildHasher>,
}

impl<'a> SideEffects<'a> {
    pub fn new(disk: &'a Disk) -> Self {
        Self { disk, fields: DashMap::default() }
    }

    /// Whether a file's package says that loading it does nothing.
    pub fn denies(&self, path: &str) -> bool {
        let Some(manifest) = self.disk.nearest(paths::parent(path).as_ref(), "package.json") else { return false };
        let read = || self.disk.read_json::<Value>(&manifest).map_or(Value::Null, |it| it["sideEffects"].clone());
        match &*self.fields.entry(manifest.clone()).or_insert_with(read) {
            Value::Bool(any) => !any,
            Value::Array(globs) => {
                let inside = paths::relative(paths::parent(&manifest), path);
                globs.iter().all(|glob| glob.as_str().is_some_and(|glob| !lists(glob, &inside)))
            }
            _ => false,
        }
    }
}

fn lists(glob: &str, file: &str) -> bool {
    let glob = glob.trim_start_matches("./");
    // The field names the files that are published, so `dist/setup.js` also stands for `src/setup.ts`.
    let stem = |path| paths::split_extension(paths::file_name(path)).0;
    let is_built =
        matches!(&*paths::extension(glob), "js" | "mjs" | "cjs") && fast_glob::glob_match(stem(glob), stem(file));
    is_built || fast_glob::glob_match(format!("**/{glob}"), file)
}
