//! What every format reports about a file: its references, and where each leads.

use std::any::Any;
use std::sync::Arc;

use compact_str::CompactString;
use serde::Serialize;

use super::{Diagnostic, FilePath, Position, Severity};

/// When a file needs another, from the strongest need to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum When {
    /// Before it finishes loading.
    Load,
    /// Later, if at all.
    Lazy,
    /// Only for type checking.
    Type,
}

/// How a reference is written, where its kind and timing do not tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spelling {
    /// As its kind says.
    #[default]
    Plain,
    /// `import type`, `export type`, or with every name marked `type`.
    TypeOnly,
    /// `import("x").T`.
    TypeQuery,
    /// `import x = require("x")`.
    ImportEquals,
    /// JSDoc's `@import`.
    DocTag,
    /// `import("x")` in a JSDoc type.
    DocType,
    /// `/// <reference types>`.
    TypesDirective,
    /// Not at all: the compiler adds it.
    Implied,
}

/// A dependency as the code names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The name as written, or the source text of an expression that computes it.
    pub specifier: CompactString,
    /// The construct that names it: `import`, `require` and so on.
    pub kind: &'static str,
    /// How it is written.
    pub spelling: Spelling,
    /// When it is needed.
    pub when: When,
    /// Where the specifier begins, if any text makes the reference.
    pub position: Option<Position>,
    /// How to report a missing target; `None` where that is ordinary.
    pub if_missing: Option<Severity>,
    /// Whether the target is used as data, so that its own dependencies do not count.
    pub opaque: bool,
    /// A loader takes references by ascending rank, then in source order.
    pub rank: u32,
    /// The identifiers that the code binds the target to.
    pub bindings: Vec<CompactString>,
}

impl Reference {
    /// A reference to code that must exist.
    pub fn new(
        specifier: impl Into<CompactString>,
        kind: &'static str,
        when: When,
        position: impl Into<Option<Position>>,
    ) -> Self {
        Self {
            specifier: specifier.into(),
            kind,
            spelling: Spelling::Plain,
            when,
            position: position.into(),
            if_missing: Some(Severity::Error),
            opaque: false,
            rank: 0,
            bindings: Vec::new(),
        }
    }
}

/// Where a reference leads. The walk reports what is missing or computed, so formats need not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// A real path.
    File(FilePath),
    /// A module that the runtime provides.
    Builtin,
    /// Something that is not on disk by design, such as a URL.
    External,
    /// Nothing; with the cause, if more can be said than that.
    Missing(Option<Arc<str>>),
    /// Unknown until the code runs.
    Computed,
}

/// A reference and its target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// What the code says.
    pub reference: Reference,
    /// What that means.
    pub target: Target,
}

impl Edge {
    /// The file that the edge leads to.
    pub fn path(&self) -> Option<&FilePath> {
        match &self.target {
            Target::File(path) => Some(path),
            _ => None,
        }
    }
}

/// All that is kept of an analysed file. It holds no syntax tree.
#[derive(Clone)]
pub struct Module {
    /// The file's real path.
    pub path: FilePath,
    /// The name of its format.
    pub format: &'static str,
    /// What its format calls it, where the format names modules.
    pub name: Option<CompactString>,
    /// Its dependencies, in source order.
    pub edges: Vec<Edge>,
    /// Its problems.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether a thorough analysis could find that some load edges are only type edges.
    pub provisional: bool,
    /// Whatever else the format keeps for itself.
    pub facts: Option<Arc<dyn Any + Send + Sync>>,
}

impl Module {
    /// A module with no dependencies yet.
    pub fn new(path: &FilePath, format: &'static str) -> Self {
        let (edges, diagnostics) = Default::default();
        Self { path: path.clone(), format, name: None, edges, diagnostics, provisional: false, facts: None }
    }

    /// A file that is data to whoever needs it.
    pub fn leaf(path: &FilePath) -> Self {
        Self::new(path, if super::paths::extension(path) == "json" { "json" } else { "asset" })
    }

    /// Adds a dependency.
    pub fn add(&mut self, reference: Reference, target: Target) {
        self.edges.push(Edge { reference, target });
    }

    /// The format's own facts, if they are of type `T`.
    pub fn facts<T: Any>(&self) -> Option<&T> {
        self.facts.as_ref()?.downcast_ref()
    }
}
