//! Finds which files an entry needs, in what order they load, and what a change affects.
//!
//! The [`walk`] hands each [`source`] file to the first of the [`formats`] that claims it, gets a
//! [`module`] back, and links the modules into a [`graph`]. docs/architecture.md tells the longer story.

pub mod binding;
pub mod diagnostic;
pub mod formats;
pub mod graph;
pub mod module;
pub mod project;
pub mod resolve;
pub mod script;
pub mod source;
pub mod walk;

#[cfg(not(fuzzing))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
