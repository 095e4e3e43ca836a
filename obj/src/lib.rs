//! What passes between the stages: objects, linked programs and ROM images, and their ELF form.

pub mod codes;
pub mod elf;
mod expr;
mod fixup;
mod object;
mod program;
mod rom;

pub use object::{Object, SectionId};
pub use program::{Block, Content, JumpTargets, LineRow, NamedBit, Program, ProgramSymbol, SymbolKind};
pub use rom::Rom;

// The inside of an object is between the assembler and the linker of one version, and no public API.
#[doc(hidden)]
pub use {
    expr::{BinaryOp, Expr, ExprId, UnaryOp},
    fixup::{Fixup, FixupKind},
    object::{
        Assertion, Definition, Hint, HintKind, Padding, Place, Proc, ProcId, Row, Run, Section, Symbol,
        SymbolId, TableEntry,
    },
};
