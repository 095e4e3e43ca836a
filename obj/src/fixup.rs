//! Holes in a section, and how a value goes into one.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use wtasm_diag::Diagnostic;

use crate::{ExprId, codes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fixup {
    pub offset: u32,
    pub kind: FixupKind,
    pub expr: ExprId,
}

/// Object files store variants by position: add new ones at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FixupKind {
    Byte,
    ZeroPage,
    Word,
    WordHighFirst,
    Far,
    Dword,
    /// The expression is the target; its distance from the next instruction is stored.
    Branch,
    /// The expression is a branch's distance already.
    Distance,
}

impl FixupKind {
    pub const fn size(self) -> usize {
        match self {
            Self::Byte | Self::ZeroPage | Self::Branch | Self::Distance => 1,
            Self::Word | Self::WordHighFirst => 2,
            Self::Far => 3,
            Self::Dword => 4,
        }
    }

    pub const fn range(self) -> RangeInclusive<i64> {
        match self {
            Self::Branch | Self::Distance => -128..=127,
            _ => 0..=(1 << (8 * self.size())) - 1,
        }
    }

    /// Stores a value, for a branch its distance, at the start of `place`.
    #[inline]
    pub fn store(self, value: i64, place: &mut [u8]) -> Result<(), Box<Diagnostic>> {
        if !self.range().contains(&value) {
            return Err(Box::new(self.out_of_range(value)));
        }
        let bytes = value.to_le_bytes();
        match self {
            Self::WordHighFirst => place[..2].copy_from_slice(&[bytes[1], bytes[0]]),
            _ => place.iter_mut().zip(bytes).take(self.size()).for_each(|(place, byte)| *place = byte),
        }
        Ok(())
    }

    #[cold]
    fn out_of_range(self, value: i64) -> Diagnostic {
        let shown = if value > 9 { format!("{value} (${value:X})") } else { value.to_string() };
        let (room, help) = match self {
            Self::Branch | Self::Distance => return branch_out_of_range(value),
            Self::ZeroPage => {
                return Diagnostic::new(codes::VALUE_RANGE, format!("the address {shown} is not in the zero page"))
                    .help("move the variable to the ZEROPAGE segment, or write `a:` before the operand if the instruction has an absolute form");
            }
            Self::Byte if value < 0 => {
                ("a byte", "write `<(...)` to store a negative or inverted value as one byte")
            }
            Self::Byte => ("a byte", "write `<` before it for its low byte, or `>` for its high byte"),
            Self::Word | Self::WordHighFirst => ("a word", "write `.loword(...)` to keep its low 16 bits"),
            Self::Far => ("three bytes", "mask it with `& $FFFFFF`"),
            Self::Dword => ("four bytes", "mask it with `& $FFFFFFFF`"),
        };
        let message = format!("{shown} doesn't fit in {room}, which holds 0 to {}", self.range().end());
        Diagnostic::new(codes::VALUE_RANGE, message).help(help)
    }
}

fn branch_out_of_range(distance: i64) -> Diagnostic {
    let (way, reach) = if distance < 0 { ("back", 128) } else { ("ahead", 127) };
    let bytes = distance.unsigned_abs();
    let message =
        format!("the branch target is {bytes} bytes {way}, {} more than a branch can reach", bytes - reach);
    Diagnostic::new(codes::BRANCH_RANGE, message)
        .help("branch the other way around a `jmp`, or build with `--optimize`, which does that for you")
}
