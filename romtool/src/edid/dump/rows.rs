//! Bytes in rows of hex digits: bare, as `xrandr` and logs print them, or after an offset, as dump tools do.

use std::iter::{Peekable, Zip};
use std::ops::RangeFrom;

use wtasm_chip::video::edid::{BLOCK_SIZE, HEADER, declared_size};
use wtasm_diag::codes::LIMIT_EXCEEDED;
use wtasm_diag::{Diagnostic, FileId};

use super::row::Row;
use super::{Run, broken};

/// `*` lines can claim any size; no ROM is larger than this.
const LARGEST_DUMP: usize = 1 << 16;
const MOST_BYTES: usize = 4 << 20;
/// How `hexdump` with no options shows the header, in little-endian words.
const SWAPPED_HEADER: [u8; 8] = [0xFF, 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0xFF];

type Lines<'a> = Peekable<Zip<RangeFrom<u32>, std::str::Lines<'a>>>;

pub(super) fn scan(text: &str, file: FileId) -> Result<Vec<Run>, Diagnostic> {
    let mut lines = (1..).zip(text.lines()).peekable();
    let mut runs = Vec::new();
    let (mut tool, mut total) = (Tool::Unknown, 0);
    while let Some((first, line)) = lines.next() {
        let (bytes, is_one_read) = match Row::parse(line) {
            Row::Bare(_) | Row::At(..) if tool == Tool::EdidDecodeReport => continue,
            Row::Bare(bytes) => (bare_rows(bytes, &mut lines, tool), tool == Tool::EdidDecode),
            Row::At(offset, bytes) => (Table::read((offset, bytes), &mut lines, file)?.finish(tool), true),
            _ => {
                tool = tool.after(line);
                continue;
            }
        };
        total += bytes.len();
        if total > MOST_BYTES {
            let cause = format!("the dumps in this file hold more than the limit of {} MB", MOST_BYTES >> 20);
            return Err(Diagnostic::new(LIMIT_EXCEEDED, cause)
                .at(file.line(first))
                .help("copy the EDID's lines to a file of their own"));
        }
        let broken_at = lines.peek().map(|&(number, _)| number);
        runs.extend((bytes.len() >= HEADER.len()).then_some(Run {
            bytes,
            line: first,
            broken_at,
            is_one_read,
        }));
    }
    Ok(runs)
}

/// What wrote the rows, where a heading tells and it matters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Unknown,
    I2cdump,
    EdidDecode,
    /// The part after the bytes, which shows some of them again.
    EdidDecodeReport,
}

impl Tool {
    fn after(self, line: &str) -> Self {
        match line.trim() {
            "edid-decode (hex):" => Self::EdidDecode,
            rule if self == Self::EdidDecode && rule.starts_with("--------") => Self::EdidDecodeReport,
            heading if heading.split_whitespace().take(3).eq(["0", "1", "2"]) => Self::I2cdump,
            _ => self,
        }
    }
}

fn bare_rows(mut bytes: Vec<u8>, lines: &mut Lines<'_>, tool: Tool) -> Vec<u8> {
    while let Some(&(_, line)) = lines.peek() {
        match Row::parse(line) {
            Row::Bare(row) if tool == Tool::EdidDecode || !starts_anew(&bytes, &row) => bytes.extend(row),
            Row::Nothing => {}
            _ => break,
        }
        lines.next();
    }
    bytes
}

/// A header starts a run of its own, unless it is the copy that a read past the end gives.
fn starts_anew(so_far: &[u8], row: &[u8]) -> bool {
    row.starts_with(&HEADER) && !(so_far.len().is_multiple_of(BLOCK_SIZE) && so_far.starts_with(row))
}

/// The size that `hexdump` and `od` end with.
fn end_offset(line: &str) -> Option<usize> {
    let digits = line.trim();
    usize::from_str_radix(digits, 16).ok().filter(|_| (6..=8).contains(&digits.len()))
}

/// Rows with offsets.
#[derive(Default)]
struct Table {
    start: usize,
    bytes: Vec<u8>,
    /// The latest row, not yet in `bytes`.
    row: (usize, Vec<u8>),
    row_size: Option<usize>,
    repeats: bool,
}

impl Table {
    fn read(first: (usize, Vec<u8>), lines: &mut Lines<'_>, file: FileId) -> Result<Self, Diagnostic> {
        let mut table = Self { start: first.0, row: first, ..Self::default() };
        while let Some(&(number, line)) = lines.peek() {
            match end_offset(line).map_or_else(|| Row::parse(line), |end| Row::At(end, Vec::new())) {
                Row::At(offset, _) if offset <= table.row.0 => break,
                Row::At(offset, bytes) if table.advance(offset) => table.row.1 = bytes,
                Row::At(..) if table.is_edid() => {
                    let cause =
                        format!("the bytes from offset 0x{:X} to this line's are not all there", table.row.0);
                    return Err(broken(cause, file.line(number)));
                }
                Row::Repeat => table.repeats = true,
                Row::Nothing => {}
                _ => break,
            }
            lines.next();
        }
        Ok(table)
    }

    /// Takes the latest row up to the next one's offset. Says whether it has the bytes for that.
    fn advance(&mut self, next: usize) -> bool {
        let Some(distance) = next.checked_sub(self.row.0) else { return false };
        let row = &self.row.1;
        let size = if self.repeats { self.row_size.unwrap_or(row.len()) } else { distance };
        if size == 0 || size > row.len() || next - self.start > LARGEST_DUMP {
            return false;
        }
        self.bytes.extend(row[..size].iter().cycle().take(distance));
        (self.row.0, self.row_size, self.repeats) = (next, Some(size), false);
        true
    }

    fn is_edid(&self) -> bool {
        self.bytes.starts_with(&HEADER) || self.row.1.starts_with(&HEADER)
    }

    /// `i2cdump` shows a whole EEPROM, in which an EDID may be followed by blanks or by itself.
    fn finish(mut self, tool: Tool) -> Vec<u8> {
        self.bytes.extend(self.row.1.iter().take(self.row_size.unwrap_or(usize::MAX)));
        if self.bytes.starts_with(&SWAPPED_HEADER) {
            self.bytes.chunks_mut(2).for_each(<[u8]>::reverse);
        }
        let size = declared_size(&self.bytes).filter(|_| tool == Tool::I2cdump);
        if let Some((edid, rest)) = size.and_then(|size| self.bytes.split_at_checked(size))
            && (edid.starts_with(rest) || rest.iter().all(|&byte| byte == rest[0]))
        {
            self.bytes.truncate(edid.len());
        }
        self.bytes
    }
}
