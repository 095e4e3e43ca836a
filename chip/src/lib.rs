//! What the silicon is. Every hardware fact that the toolchain uses stands here, once.

mod address;
mod built_in;
pub mod codes;
mod description;
mod include_file;
mod opcode;
mod part;
mod register;
pub mod video;
pub mod wt6804;

pub use address::{Address, AddressRange, Cycles};
pub use opcode::{Mnemonic, Mode, OPCODES, Opcode, OperandAccess};
pub use part::{Chip, Memory, Region, Timing, Vector};
pub use register::{Access, Bit, Register, Role};
