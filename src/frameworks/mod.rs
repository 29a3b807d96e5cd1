//! What we know of frameworks and tools, as data. No other layer names one.

mod resolution;

pub use resolution::*;
