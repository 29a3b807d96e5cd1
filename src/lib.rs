//! Finds which files an entry needs, in what order they load, and what a change affects.
//!
//! Each module is a layer, and may use only those listed before it. docs/architecture.md tells the longer story.

// The words that every layer speaks.
pub mod model;

// What needs nothing but those.
pub mod frameworks;
pub mod graph;
pub mod source;

// Reading code, and finding what it names.
pub mod resolve;
pub mod script;

// What a format is given, and what it must answer.
pub mod analysis;

// The two sides of that contract, which do not know each other.
pub mod formats;
pub mod walk;

// What each file imports, exports and reads, on demand.
pub mod names;

// A whole checkout, and rules about a graph.
pub mod project;
pub mod rules;

// The border with JS.
pub mod binding;
