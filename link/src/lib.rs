//! The linker: objects and a memory map to a program.

pub mod codes;
