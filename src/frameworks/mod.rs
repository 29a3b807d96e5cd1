//! What we know of frameworks and tools, as data. No other layer names one.

pub mod calls;
mod resolution;

pub use resolution::*;
