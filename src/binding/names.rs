//! Questions about the names that files import, export and read.
