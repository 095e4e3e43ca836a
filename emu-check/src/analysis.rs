//! The static analysis.

pub mod codes;
