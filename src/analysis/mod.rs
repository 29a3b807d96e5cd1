//! The contract between the walk and the formats: what a [`Format`] must answer, and the [`Context`] that it is given.

mod context;
mod filespecs;
mod format;

pub use context::{Context, Options};
pub use filespecs::Filespecs;
pub use format::{Format, Formats, OnTree};
