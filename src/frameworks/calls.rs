//! Calls of frameworks and test runners that name a file.
