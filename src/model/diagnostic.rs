//! What goes wrong: a [`Diagnostic`] for a problem in a traced file, an [`Error`] for a call that cannot run.

use serde::Serialize;

use super::{FilePath, Position};

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The graph lacks something that the code needs.
    Error,
    /// The graph may be incomplete, or the code is suspect.
    Warning,
}

/// A problem in a traced file. The trace goes on.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Diagnostic {
    /// A stable name for the kind of problem.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// The cause, in a sentence.
    pub message: String,
    /// The file that has the problem.
    pub path: FilePath,
    /// Where in the file, if any text is to blame.
    #[serde(flatten)]
    pub position: Option<Position>,
}

impl Diagnostic {
    /// An error about a whole file.
    pub fn error(code: &'static str, path: &FilePath, message: impl Into<String>) -> Self {
        Self { code, severity: Severity::Error, message: message.into(), path: path.clone(), position: None }
    }

    /// A warning about a whole file.
    pub fn warning(code: &'static str, path: &FilePath, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, path, message) }
    }

    /// Narrows the diagnostic to a place in its file.
    #[must_use]
    pub fn at(self, position: impl Into<Option<Position>>) -> Self {
        Self { position: position.into(), ..self }
    }
}

/// Why a call cannot run. It is thrown in JS.
#[derive(Clone, Debug)]
pub struct Error {
    /// A stable name for the kind of failure.
    pub code: &'static str,
    /// The cause, naming the file or option at fault.
    pub message: String,
}

impl Error {
    /// An error with a stable code.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// Runs `work`, and turns a panic in it into an error, since an escaped panic would end the host process.
    pub fn contain<T>(work: impl FnOnce() -> T) -> Result<T, Self> {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let cause = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
            Self::new("internal", format!("deptree-native hit a bug of its own: {cause}"))
        })
    }
}

impl From<Diagnostic> for Error {
    fn from(Diagnostic { code, message, path, position, .. }: Diagnostic) -> Self {
        let place = position.map(|Position { line, column }| format!(":{line}:{column}")).unwrap_or_default();
        Self::new(code, format!("{path}{place}: {message}"))
    }
}
