//! What deptree-native/qooxdoo calls.
