//! What a traced project shows. Each answer is JSON.

use napi_derive::napi;
use serde::Serialize;

use super::ids::Ids;
use super::snapshot::Snapshot;
use super::{Result, parsing, to_json};
use crate::model::{Error, FilePath, Position};
use crate::project::findings::{self, Project};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PublicRoot<'a> {
    path: &'a FilePath,
    reason: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    named_in: Option<&'a FilePath>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PublicExport<'a> {
    path: &'a FilePath,
    name: &'a str,
    #[serde(flatten)]
    position: Position,
    is_type: bool,
}

/// One of a project's lists, by the name of the method that gives it; `[]` if the snapshot is of no project.
#[napi]
pub fn project_list(snapshot: &Snapshot, name: String) -> Result<String> {
    let found = &*snapshot.get();
    parsing(|| {
        let Some(project) = Project::of(found) else { return Ok("[]".into()) };
        match &*name {
            "roots" => {
                let roots = project.roots();
                let roots =
                    roots.map(|(path, it)| PublicRoot { path, reason: &it.reason, named_in: it.named_in.as_ref() });
                to_json(&roots.collect::<Vec<_>>())
            }
            "diagnostics" => to_json(&project.diagnostics()),
            "folders" => to_json(&project.folders()),
            "testSetUp" => {
                let set_up =
                    project.test_set_up().map(|(path, tests)| serde_json::json!({ "path": path, "tests": tests }));
                to_json(&set_up.collect::<Vec<_>>())
            }
            "unusedFiles" => to_json(&project.unused_files()),
            "unusedExports" => {
                let exports = project.unused_exports();
                let exports = exports.iter().map(|(path, it)| PublicExport {
                    path,
                    name: &it.name,
                    position: it.position,
                    is_type: it.is_type,
                });
                to_json(&exports.collect::<Vec<_>>())
            }
            "unusedPackages" => to_json(&project.unused_packages()),
            "unlistedPackages" => to_json(&project.unlisted_packages()),
            _ => Err(Error::new("internal", format!("A project has no list called {name}"))),
        }
    })
}

/// The tests whose runner loads any of these files before them.
#[napi]
pub fn tests_after(snapshot: &Snapshot, affected: &[u32]) -> Result<Ids> {
    let found = &*snapshot.get();
    parsing(|| Ok(Ids(Project::of(found).map(|project| project.tests_after(affected)).unwrap_or_default())))
}

/// Whether a file's name alone says that it governs the files below its folder.
#[napi]
pub fn governs_by_name(path: String) -> bool {
    findings::governs_by_name(&path)
}

#[napi]
impl Snapshot {
    /// The files whose resolution, compilation or running any of `paths` governs.
    #[napi]
    pub fn governed_by(&self, paths: Vec<String>) -> Result<Ids> {
        let found = &*self.get();
        parsing(|| Ok(Ids(findings::governed_by(found, &paths))))
    }
}
