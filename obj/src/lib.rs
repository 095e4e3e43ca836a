//! What passes between the stages: objects, linked programs and ROM images, and their ELF form.

pub mod codes;
pub mod elf;
mod expr;
mod fixup;
mod object;
mod program;
mod rom;

pub use expr::{BinaryOp, Expr, ExprId, UnaryOp};
pub use fixup::{Fixup, FixupKind};
pub use object::{
    Assertion, Definition, Hint, HintKind, Object, Padding, Place, Proc, ProcId, Row, Run, Section,
    SectionId, Symbol, SymbolId, TableEntry,
};
pub use program::{Block, Content, JumpTargets, LineRow, NamedBit, Program, ProgramSymbol, SymbolKind};
pub use rom::Rom;
