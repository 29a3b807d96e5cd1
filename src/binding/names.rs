//! Questions about the names that files import, export and read.

use napi_derive::napi;

use super::ids::Ids;
use super::snapshot::Snapshot;
use super::{Result, parsing, to_json};
use crate::names::{self, Spread};

/// The early reads of each of `entries`, as JSON. Those of the `doubted` ones are uncertain.
#[napi]
pub fn early_reads(snapshot: &Snapshot, entries: &[u32], doubted: &[u32], distinct: bool) -> Result<String> {
    let found = &*snapshot.get();
    parsing(|| to_json(&names::early_reads(found, entries, doubted, distinct)))
}

/// The files that a change to `changed` affects through the names that they use.
#[napi]
pub fn affected_by_name(snapshot: &Snapshot, changed: &[u32]) -> Result<Ids> {
    let found = &*snapshot.get();
    parsing(|| Ok(Ids(Spread::of(found, changed).files())))
}

/// The nearest of `roots` that a change to `changed` affects by name and the steps from there, as JSON.
#[napi]
pub fn chain_of_names(snapshot: &Snapshot, roots: &[u32], changed: &[u32]) -> Result<String> {
    let found = &*snapshot.get();
    parsing(|| to_json(&Spread::of(found, changed).chain(roots)))
}

/// Whether the file at `path` no longer does on loading what its `earlier` text did.
#[napi]
pub fn has_lost_effects(path: String, earlier: String) -> Result<bool> {
    parsing(|| Ok(names::has_lost_effects(&path, earlier)))
}
