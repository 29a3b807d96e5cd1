//! The words that every layer speaks: paths, positions, modules, edges and diagnostics. Nothing here touches the disk.

mod diagnostic;
mod glob;
mod module;
mod modules;
pub mod paths;
mod position;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use glob::Glob;
pub use module::{Edge, Module, Reference, Spelling, Target, When};
pub use modules::{FileId, Modules};
pub use paths::FilePath;
pub use position::Position;
