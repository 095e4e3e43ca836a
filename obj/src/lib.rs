//! What passes between the stages: objects, linked programs and ROM images, and their ELF form.

pub mod codes;
mod program;
mod rom;

pub use program::{Block, Content, JumpTargets, LineRow, NamedBit, Program, ProgramSymbol, SymbolKind};
pub use rom::Rom;
