//! The border with JS. A call across it is costly, so files cross as numbers and records as JSON text.

#[cfg(not(fuzzing))]
mod allocator;
pub mod cuts;
pub mod disk;
pub mod dojo;
pub mod files;
pub mod graph;
mod held;
mod ids;
pub mod names;
pub mod project;
pub mod qooxdoo;
pub mod rules;
pub mod snapshot;
pub mod tracer;
pub mod uize;

use std::sync::Once;

use napi_derive::napi;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::model::Error;
use crate::script::{on_pool, start_early};

/// A value, or a JS error with its `code`. The `#[napi]` macro knows the type by this name.
pub type Result<T> = napi::Result<T, &'static str>;

fn thrown(Error { code, message }: Error) -> napi::Error<&'static str> {
    napi::Error::new(code, message)
}

/// A panic is reported as an error or a diagnostic, so it must not also print on the host's terminal.
fn silence_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
}

/// Runs `work` on the calling thread, and turns its error or its panic into a JS error.
pub fn guarded<T>(work: impl FnOnce() -> std::result::Result<T, Error>) -> Result<T> {
    silence_panics();
    Error::contain(work).flatten().map_err(thrown)
}

/// Like [`guarded`], on a thread with the stack that parsing needs.
pub fn parsing<T: Send>(work: impl FnOnce() -> std::result::Result<T, Error> + Send) -> Result<T> {
    guarded(|| on_pool(work))
}

/// Gets the threads ready while JS goes on loading.
#[napi]
pub fn start_threads() {
    start_early();
}

/// Writes a record for JS.
pub fn to_json(value: &impl Serialize) -> std::result::Result<String, Error> {
    serde_json::to_string(value).map_err(|error| Error::new("internal", error.to_string()))
}

/// Reads a record from JS.
pub fn from_json<T: DeserializeOwned>(text: &str) -> std::result::Result<T, Error> {
    serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        Error::new("invalid-argument", cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause))
    })
}

impl From<napi::Error> for Error {
    fn from(error: napi::Error) -> Self {
        Self::new("internal", error.to_string())
    }
}
