//! One assembled module.
//!
//! Addresses stay symbolic even where the assembler could tell a distance, so that the linker may
//! drop and resize code. Where the assembler had to use a distance, it leaves a pin.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wtasm_chip::Address;
use wtasm_diag::Location;

use crate::{Content, Expr, ExprId, Fixup};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// The source file that it was assembled from.
    pub name: String,
    /// The chip whose registers and meaning of `.org` it was assembled with.
    pub chip: Option<String>,
    /// It counts on the linker to shorten addresses and lengthen branches.
    pub optimize: bool,
    /// Its first `.org` with ld65's meaning, which moves labels but not bytes.
    #[doc(hidden)]
    pub unplaced_org: Option<Location>,
    #[doc(hidden)]
    pub sections: Vec<Section>,
    #[doc(hidden)]
    pub symbols: Vec<Symbol>,
    #[doc(hidden)]
    pub expressions: Vec<Expr>,
    #[doc(hidden)]
    pub procs: Vec<Proc>,
    #[doc(hidden)]
    pub assertions: Vec<Assertion>,
    #[doc(hidden)]
    pub table_entries: Vec<TableEntry>,
    /// Imports that keep their definitions in the program although nothing uses them.
    #[doc(hidden)]
    pub forced_imports: Vec<SymbolId>,
    #[doc(hidden)]
    pub hints: Vec<Hint>,
}

#[doc(hidden)]
impl Object {
    #[inline]
    pub fn expr(&self, id: ExprId) -> Expr {
        self.expressions[id.0 as usize]
    }

    #[inline]
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    #[inline]
    pub fn section(&self, id: SectionId) -> &Section {
        &self.sections[id.0 as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SectionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SymbolId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ProcId(pub u32);

/// A position in a section, as assembled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    pub section: SectionId,
    pub offset: u32,
}

/// A module's part of a segment, placed as a whole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    pub segment: String,
    pub zero_page: bool,
    /// At least 1.
    pub alignment: u32,
    /// Where `.org` put it.
    pub origin: Option<Address>,
    pub bytes: Vec<u8>,
    /// Sorted by offset.
    pub fixups: Vec<Fixup>,
    /// Sorted by offset, covering every byte.
    pub rows: Vec<Row>,
    /// Sorted by offset, covering every byte.
    pub runs: Vec<Run>,
    pub paddings: Vec<Padding>,
    /// Bytes whose number went into the program, so that they must all stay as they are.
    pub pins: Vec<Range<u32>>,
}

impl Section {
    /// The segment whose variables belong to the `.proc` that reserves them.
    pub const LOCALS: &str = "LOCALS";

    pub fn new(segment: impl Into<String>, zero_page: bool) -> Self {
        Self { segment: segment.into(), zero_page, alignment: 1, ..Self::default() }
    }

    #[inline]
    pub fn size(&self) -> u32 {
        self.bytes.len() as u32
    }

    /// The row that holds the byte at an offset, and the bytes that it covers.
    pub fn row_at(&self, offset: u32) -> Option<(Row, Range<u32>)> {
        let index = self.rows.partition_point(|row| row.offset <= offset).checked_sub(1)?;
        (offset < self.size()).then(|| (self.rows[index], self.row_range(index)))
    }

    #[inline]
    pub fn row_range(&self, index: usize) -> Range<u32> {
        self.rows[index].offset..self.rows.get(index + 1).map_or(self.size(), |next| next.offset)
    }

    pub fn location_at(&self, offset: u32) -> Option<Location> {
        self.row_at(offset).map(|(row, _)| row.location)
    }

    /// Whether it only makes room.
    pub fn is_reserved(&self) -> bool {
        self.rows.iter().all(|row| row.content == Content::Reserved)
    }
}

/// The start of one statement's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub offset: u32,
    pub content: Content,
    pub location: Location,
}

/// The start of a stretch of bytes that belongs to one innermost `.proc`, or to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Run {
    pub offset: u32,
    pub owner: Option<ProcId>,
}

/// The bytes that an `.align` inserted, which may be none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Padding {
    pub offset: u32,
    pub size: u32,
    pub alignment: u32,
    pub fill: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// With its scopes; empty for one that only expressions refer to. An import has its bare name.
    pub name: String,
    pub definition: Definition,
    /// The name that other modules know it by.
    pub export: Option<String>,
    pub location: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Definition {
    Label(Place),
    Equate(ExprId),
    Import { uses: Vec<Location> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proc {
    pub symbol: SymbolId,
    pub parent: Option<ProcId>,
    pub start: Place,
    /// The end of its bytes in the section that it starts in.
    pub end: u32,
    /// The source asks that it stay, referenced or not.
    pub keep: bool,
}

/// An `.assert` that needs final addresses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion {
    pub condition: ExprId,
    pub is_error: bool,
    pub message: String,
    pub owner: Option<ProcId>,
    pub location: Location,
}

impl Assertion {
    /// What to report when the condition is false.
    pub fn failure(&self) -> wtasm_diag::Diagnostic {
        let code =
            if self.is_error { crate::codes::ASSERTION_FAILED } else { crate::codes::ASSERTION_WARNING };
        wtasm_diag::Diagnostic::new(code, &self.message)
            .at(self.location)
            .help("make the condition of this `.assert` true")
    }
}

/// A routine for one of the linker's tables: `.constructor` and its kin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TableEntry {
    /// 0 constructors, 1 destructors, 2 interruptors, 3 to 6 the user's own.
    pub table: u8,
    pub priority: u8,
    pub symbol: SymbolId,
}

/// What the source says about an instruction, for the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hint {
    pub place: Place,
    pub kind: HintKind,
}

/// Object files store variants by position: add new ones at the end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum HintKind {
    Targets(Vec<ExprId>),
    NamedBit { register: String, bit: String },
}
