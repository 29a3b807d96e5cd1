//! What a qooxdoo application adds to a trace.

use napi_derive::napi;

use super::snapshot::Snapshot;
use super::{Result, parsing, to_json};
use crate::formats::qooxdoo;

/// The record of a class as JSON; `null` if no library has the class.
#[napi]
pub fn qooxdoo_class_info(snapshot: &Snapshot, name: String) -> Result<String> {
    let found = &*snapshot.get();
    parsing(|| to_json(&qooxdoo::class_info(&found.modules, &name)))
}

/// The application's classes as runnable code, and the settings of its loader, as JSON.
#[napi]
pub fn qooxdoo_boot(snapshot: &Snapshot) -> Result<String> {
    let found = &*snapshot.get();
    parsing(|| to_json(&qooxdoo::boot::prepare(&found.modules)?))
}
