//! Lines and columns.

use serde::Serialize;

/// A place in a file. Both count from 1; columns are in UTF-16 units. LF, CRLF and CR each end a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}
