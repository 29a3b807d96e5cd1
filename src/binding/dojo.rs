//! What deptree-native/dojo calls.
