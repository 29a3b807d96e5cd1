//! What each file imports, exports, and reads while it loads.
