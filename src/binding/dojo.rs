//! What deptree-native/dojo calls.

use napi_derive::napi;
use serde_json::json;

use super::disk::Disk;
use super::snapshot::Snapshot;
use super::{Result, from_json, guarded, parsing, to_json};
use crate::formats::amd::{self, Converted};
use crate::model::Module;
use crate::{formats, walk};

fn code_of(module: &Module) -> Option<&str> {
    module.facts().map(|Converted(code)| code.as_str())
}

/// The files of a package whose names end with `suffix`, and its links, as JSON. `others` are the folders of all packages.
#[napi]
pub fn package_files(disk: &Disk, folder: String, suffix: String, others: Vec<String>) -> Result<String> {
    let disk = disk.view();
    parsing(|| to_json(&amd::package_files(&disk, &folder, &suffix, &others)?))
}

/// The path and the code of each module that a scan has changed.
#[napi]
pub fn converted_modules(snapshot: &Snapshot) -> Result<Vec<Vec<String>>> {
    guarded(|| {
        let found = snapshot.get();
        let pairs =
            found.modules.iter().filter_map(|module| Some(vec![module.path.to_string(), code_of(module)?.into()]));
        Ok(pairs.collect())
    })
}

/// The diagnostics of one source, and its code if converting changes that, as JSON.
#[napi]
pub fn convert_module(source: String, path: String, options: String) -> Result<String> {
    parsing(|| {
        let (module, _) = walk::analyse_text(source, Some(&path), from_json(&options)?, &formats::All)?;
        to_json(&json!({ "code": code_of(&module), "diagnostics": module.diagnostics }))
    })
}
