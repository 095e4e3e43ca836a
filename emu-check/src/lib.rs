//! Running firmware, and checking it without running it.

pub mod analysis;
pub mod codes;
pub mod disasm;
pub mod emulator;
pub mod wt6804;
