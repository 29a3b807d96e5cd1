//! What deptree-native/uize calls.
