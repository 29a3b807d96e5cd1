//! What deptree-native/dojo calls.

use std::sync::mpsc::{Receiver, channel};

use napi_derive::napi;
use serde_json::json;

use super::disk::Disk;
use super::snapshot::Snapshot;
use super::{Result, from_json, guarded, parsing, to_json};
use crate::formats::amd::{self, Converted};
use crate::model::{Error, Module};
use crate::script::on_pool;
use crate::{formats, walk};

fn code_of(module: &Module) -> Option<&str> {
    module.facts().map(|Converted(code)| code.as_str())
}

/// Lists packages in the background, so that JS can sort the files of one while the next is listed.
#[napi]
pub struct PackageLister {
    listings: Receiver<std::result::Result<String, Error>>,
}

#[napi]
impl PackageLister {
    /// The files and the links of the next package, as JSON. It waits for them.
    #[napi]
    pub fn next(&self) -> Result<String> {
        guarded(|| self.listings.recv().map_err(|_| Error::new("internal", "There is no further package"))?)
    }
}

/// Starts to list the files whose names end with `suffix` in each of `folders`. A package inside another keeps its own.
#[napi]
pub fn list_packages(disk: &Disk, folders: Vec<String>, suffix: String) -> Result<PackageLister> {
    let (disk, (sender, listings)) = (disk.view(), channel());
    let list_all = move || {
        let list = |folder| on_pool(|| to_json(&amd::package_files(&disk, folder, &suffix, &folders)?));
        folders.iter().try_for_each(|folder| sender.send(list(folder)).ok())
    };
    guarded(|| {
        let failed = |cause| Error::new("internal", format!("Cannot start a thread: {cause}"));
        std::thread::Builder::new().spawn(list_all).map(|_| PackageLister { listings }).map_err(failed)
    })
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
