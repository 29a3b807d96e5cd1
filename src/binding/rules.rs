//! Rules about a trace.
