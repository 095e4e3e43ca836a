//! End-to-end tests: osd.
