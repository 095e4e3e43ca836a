//! Bounds on what one module may ask for, far above real firmware, so that a runaway ends quickly.

/// Macro calls and repeats inside one another.
pub const EXPANSION_DEPTH: usize = 1000;
pub const INCLUDE_DEPTH: usize = 64;
pub const SCOPE_DEPTH: usize = 256;
pub const REPEAT_COUNT: i64 = 1 << 20;
/// Tokens that macros, repeats, defines and repeated includes produce.
pub const EXPANDED_TOKENS: usize = 16_000_000;
/// Symbols and distinct names.
pub const NAMES: usize = 1 << 20;
pub const LINE_TOKENS: usize = 1 << 18;
pub const EXPRESSION_TOKENS: usize = 1000;
/// Brackets, functions and unary operators inside one another.
pub const NESTING: usize = 64;
pub const STRING_BYTES: usize = 1 << 16;
pub const ALL_STRING_BYTES: usize = 64 << 20;
/// The bytes of a module without a chip; ld65 configurations can hold many banks.
pub const MODULE_BYTES: usize = 16 << 20;
/// The bytes of a module for a chip. Below this, the linker says by how much ROM overflows.
pub const CHIP_MODULE_BYTES: usize = 1 << 20;
pub const ERRORS: usize = 100;
pub const WARNINGS: usize = 1000;
pub const MESSAGES: usize = 100_000;
pub const PASSES: usize = 8;
/// Each takes two of the 65,279 sections that an ELF file can hold.
pub const SECTIONS: usize = 30_000;
