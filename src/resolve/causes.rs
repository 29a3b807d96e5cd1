//! Says why a path leads to no file.

use std::io::ErrorKind;
use std::path::Path;

use crate::model::paths;
use crate::source::{Disk, Kind};

/// What is wrong with `path`, if more can be said than that nothing is there.
pub(super) fn explain(path: &str, disk: &Disk) -> Option<String> {
    match (disk.find(path), std::fs::symlink_metadata(path)) {
        (Some((_, Kind::Special)), _) => Some("it is a pipe, a socket or a device".into()),
        (Some((_, Kind::Folder)), _) => Some("it is a folder with no index file".into()),
        (None, Ok(_)) => Some("it is a link that loops or leads nowhere".into()),
        (None, Err(error)) if error.kind() == ErrorKind::PermissionDenied => Some("permission is denied".into()),
        _ => other_case(path, disk).map(|name| format!("the letter case differs from '{name}' on disk")),
    }
}

/// The name on disk of the first segment of `path` that is missing, if only its letter case differs.
fn other_case(path: &str, disk: &Disk) -> Option<String> {
    let mut segments = Path::new(path).ancestors().filter_map(Path::to_str);
    let missing = segments.find(|segment| disk.folder(paths::parent(segment)).is_some())?;
    let wanted = paths::file_name(missing);
    let similar = disk.names_like(paths::parent(missing), stem(wanted));
    // The specifier may leave the extension out, or write `.js` for `.ts`.
    similar.into_iter().find(|name| stem(name) != stem(wanted) || name != wanted && name.eq_ignore_ascii_case(wanted))
}

fn stem(name: &str) -> &str {
    paths::split_extension(name).0
}
