//! Finds where a project begins.

use std::path::Path;

use serde_json::Value;

use crate::frameworks::layout::{PROJECT_MARKS, WEAK_PROJECT_MARKS, WORKSPACE_MARKS};
use crate::model::{FilePath, paths};
use crate::source::Disk;

/// The project around a folder.
pub struct Place {
    /// The folder that is asked about: that of the nearest manifest or repository.
    pub focus: FilePath,
    /// The monorepo that it is part of, or the same folder. Files outside the focus may use those inside.
    pub top: FilePath,
}

impl Place {
    /// Nothing, if `cwd` lies in no project.
    pub fn around(cwd: &FilePath, disk: &Disk) -> Option<Self> {
        let holds =
            |folder: &Path, names: &[&str]| names.iter().any(|it| disk.find(&paths::join(folder, it)).is_some());
        let (start, home) = (Path::new(&**cwd), std::env::home_dir());
        // A stray manifest in a home folder does not make one project of all below it.
        let upward =
            || start.ancestors().take_while(|&it| it == start || it.parent().is_some() && Some(it) != home.as_deref());
        let focus = upward().find(|folder| holds(folder, PROJECT_MARKS));
        let focus = focus.or_else(|| holds(start, WEAK_PROJECT_MARKS).then_some(start))?;
        let has_workspaces = |folder: &Path| {
            let manifest = disk.file(&paths::join(folder, "package.json"));
            let json = manifest.and_then(|file| disk.read_json::<Value>(&file).ok());
            holds(folder, WORKSPACE_MARKS) || json.is_some_and(|json| !json["workspaces"].is_null())
        };
        let mut top = focus;
        for folder in upward().skip_while(|&folder| folder != focus) {
            if folder != focus && has_workspaces(folder) {
                top = folder;
            }
            if holds(folder, &[".git"]) || folder.ends_with("node_modules") {
                break;
            }
        }
        let is_installed = paths::in_node_modules(&paths::relative(top, focus));
        Some(Self { focus: paths::file_path(focus), top: paths::file_path(if is_installed { focus } else { top }) })
    }
}
