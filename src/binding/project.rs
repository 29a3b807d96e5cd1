//! What a project adds to a trace.
