//! End-to-end tests: checker.
