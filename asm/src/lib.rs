//! The assembler: source text to an object.

pub mod codes;
