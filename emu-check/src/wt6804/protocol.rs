//! Tells row, column and data bytes apart.
//!
//! ```text
//! (a)  row column data  row column data ...
//! (b)  row column data  column data ...
//! (c)  row column data  data ...             the column byte has bit 6 set
//! ```
//!
//! After data in (a) or (b), bit 7 says which kind of byte comes, so those two can change to any format.
//! In (c) every byte is data, which is why only STOP leaves it.

use wtasm_chip::wt6804::{Cell, Plane};

use super::Violation;

/// What the next byte of a transfer is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Transfer {
    /// Not addressed, or out of step until the next START.
    #[default]
    Ignored,
    Row,
    Column(Cell),
    Data(Cell),
    RowOrColumn(Cell),
    Run {
        next: Cell,
        is_first: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Write {
    pub cell: Cell,
    pub value: u8,
    /// The cell was not named, but reached by counting in format (c).
    pub counted: bool,
}

impl Transfer {
    pub fn accept(&mut self, byte: u8) -> Result<Option<Write>, Violation> {
        let is_row = byte & Cell::ROW_FLAG != 0;
        let (next, write) = match std::mem::take(self) {
            Self::Ignored => (Self::Ignored, None),
            Self::Row => (Self::row(byte)?, None),
            Self::RowOrColumn(_) if is_row => (Self::row(byte)?, None),
            Self::Column(cell) | Self::RowOrColumn(cell) => (Self::column(cell, byte)?, None),
            Self::Data(cell) => (Self::RowOrColumn(cell), Some(Write { cell, value: byte, counted: false })),
            Self::Run { next: cell, is_first } => (
                Self::Run { next: following(cell), is_first: false },
                Some(Write { cell, value: byte, counted: !is_first }),
            ),
        };
        *self = next;
        Ok(write)
    }

    /// An empty run is no fault: that is how an empty string is sent.
    pub fn finish(self) -> Result<(), Violation> {
        let missing = match self {
            Self::Column(cell) => format!("row {} with no column or data", cell.row),
            Self::Data(cell) => format!("({},{}) with no data", cell.row, cell.column),
            _ => return Ok(()),
        };
        Err(Violation::new(
            format!("a transfer to the WT6804 ends after naming {missing}"),
            "send row, column and data; for several data bytes in a row, add $40 to the column",
        ))
    }

    fn row(byte: u8) -> Result<Self, Violation> {
        if byte & !(Cell::ATTRIBUTE_FLAG | Cell::NUMBER) != Cell::ROW_FLAG {
            return Err(Violation::new(
                format!("the WT6804 gets ${byte:02X} where it expects a row byte"),
                "send $80 + row for characters and registers, or $A0 + row for attributes",
            ));
        }
        let plane = if byte & Cell::ATTRIBUTE_FLAG == 0 { Plane::Character } else { Plane::Attribute };
        Ok(Self::Column(Cell { plane, row: byte & Cell::NUMBER, column: 0 }))
    }

    fn column(row: Cell, byte: u8) -> Result<Self, Violation> {
        if byte & Cell::ROW_FLAG != 0 {
            return Err(Violation::new(
                format!("the WT6804 gets ${byte:02X} where it expects a column byte"),
                "after the row send the column, or $40 + column to start a run",
            ));
        }
        let cell = Cell { column: byte & Cell::NUMBER, ..row };
        Ok(if byte & Cell::RUN_FLAG == 0 {
            Self::Data(cell)
        } else {
            Self::Run { next: cell, is_first: true }
        })
    }
}

/// The counter has 32 columns, and is taken to carry into the row as the Myson MTV021's does.
fn following(cell: Cell) -> Cell {
    match cell.column {
        Cell::NUMBER => Cell { row: (cell.row + 1) & Cell::NUMBER, column: 0, ..cell },
        column => Cell { column: column + 1, ..cell },
    }
}
