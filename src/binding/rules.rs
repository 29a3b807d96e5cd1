//! Rules about a trace.

use napi_derive::napi;

use super::snapshot::Snapshot;
use super::{Result, from_json, parsing, to_json};
use crate::rules;

/// What breaks each rule among `starts` and all that they lead to, as JSON.
#[napi]
pub fn judge(snapshot: &Snapshot, starts: &[u32], rules: String) -> Result<String> {
    let found = &*snapshot.get();
    parsing(|| to_json(&rules::judge(found, starts, &from_json(&rules)?)?))
}
