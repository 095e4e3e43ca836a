//! End-to-end tests: assembler.
