//! What a file of records holds, and the faults that both kinds of record share.

use std::ops::RangeInclusive;

use wtasm_chip::Memory;
use wtasm_diag::{Diagnostic, FileId, Location};

use crate::codes;

pub(super) const ADDRESS_SPACE: usize = 0x1_0000;
const SAVE_AGAIN: &str = "the file is damaged: save or transfer it again";

/// The CPU's address space, with the line that gave each byte.
pub(super) struct Contents {
    bytes: Vec<u8>,
    /// 0 in a gap.
    lines: Vec<u32>,
}

impl Contents {
    pub(super) fn new() -> Self {
        Self { bytes: vec![Memory::FILL; ADDRESS_SPACE], lines: vec![0; ADDRESS_SPACE] }
    }

    pub(super) fn store(
        &mut self,
        start: u64,
        data: &[u8],
        file: FileId,
        line: u32,
    ) -> Result<(), Diagnostic> {
        for (address, &byte) in (start..).zip(data) {
            if address >= ADDRESS_SPACE as u64 {
                let cause = format!("this record puts data at ${address:X}, past the 6502's last address");
                return Err(Diagnostic::new(wtasm_diag::codes::IMAGE_SIZE, cause)
                    .at(file.line(line))
                    .help("save the image with addresses that end at $FFFF, or that start at 0"));
            }
            let address = address as usize;
            let (earlier, earlier_line) = (self.bytes[address], self.lines[address]);
            if earlier_line != 0 && earlier != byte {
                let cause = format!(
                    "this record puts ${byte:02X} at ${address:04X}, where line {earlier_line} put ${earlier:02X}"
                );
                return Err(damaged(cause, file.line(line)).help("remove one of the two records"));
            }
            (self.bytes[address], self.lines[address]) = (byte, line);
        }
        Ok(())
    }

    /// All 64 KB, with fill in the gaps.
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// From the first address given to the last.
    pub(super) fn extent(&self) -> Option<RangeInclusive<usize>> {
        let given = |line: &u32| *line != 0;
        Some(self.lines.iter().position(given)?..=self.lines.iter().rposition(given)?)
    }

    pub(super) fn has_gaps(&self) -> bool {
        self.extent().is_some_and(|extent| self.lines[extent].contains(&0))
    }

    pub(super) fn line_of(&self, address: usize) -> u32 {
        self.lines[address]
    }
}

pub(super) fn damaged(cause: impl Into<String>, location: impl Into<Location>) -> Diagnostic {
    Diagnostic::new(codes::IMAGE_INVALID, cause).at(location).help(SAVE_AGAIN)
}

pub(super) fn bad_checksum(stored: u8, computed: u8, location: Location) -> Diagnostic {
    damaged(format!("this record's checksum is ${stored:02X}, but its bytes need ${computed:02X}"), location)
}

pub(super) fn bad_length(location: Location) -> Diagnostic {
    damaged("this record is not as long as it says", location)
}

pub(super) fn bad_digit(location: Location) -> Diagnostic {
    damaged("this record has a character that is no hex digit", location)
}

pub(super) fn after_end(location: Location) -> Diagnostic {
    damaged("this record comes after the end record", location)
        .help("if two files were joined, remove the end record of the first")
}

pub(super) fn cut_short(file: FileId) -> Diagnostic {
    damaged("the file has no end record, so it seems to be cut short", file)
}
