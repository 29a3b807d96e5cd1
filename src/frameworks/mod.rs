//! What we know of frameworks and tools, as data. No other layer names one.

pub mod calls;
mod convention;
mod conventions;
pub mod documents;
pub mod layout;
pub mod loading;
pub mod packages;
mod resolution;
pub mod settings;

pub use convention::{Convention, Loaded, Role};
pub use conventions::CONVENTIONS;
pub use resolution::*;
