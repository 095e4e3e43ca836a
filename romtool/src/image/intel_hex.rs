//! Intel HEX.

use ihex::{ReaderError, Record};
use wtasm_diag::{Diagnostic, FileId, Location};

use super::contents::{Contents, after_end, bad_checksum, bad_digit, bad_length, cut_short, damaged};
use super::record_lines;
use crate::hex;

/// Every build writes one, and `ihex` formats too slowly for that.
pub(super) fn write<'a>(records: impl Iterator<Item = (u16, &'a [u8])>) -> String {
    const DATA: u8 = 0;
    let mut out = String::new();
    for (address, data) in records {
        let [high, low] = address.to_be_bytes();
        let body = [&[data.len() as u8, high, low, DATA], data].concat();
        let checksum = body.iter().fold(0, |sum: u8, &byte| sum.wrapping_sub(byte));
        out.extend([":", &hex::join(&[body, vec![checksum]].concat(), ""), "\n"]);
    }
    out + ":00000001FF\n"
}

pub(super) fn read(text: &str, file: FileId) -> Result<Contents, Diagnostic> {
    let mut contents = Contents::new();
    let (mut base, mut ended) = (0, false);
    for (number, line) in record_lines(text) {
        let record = Record::from_record_string(line).map_err(|error| reword(error, file.line(number)))?;
        match record {
            // Tools for 8-bit processors end a file with an empty data record.
            Record::EndOfFile => ended = true,
            Record::Data { offset: 0, value } if value.is_empty() => ended = true,
            _ if ended => return Err(after_end(file.line(number))),
            Record::Data { offset, value } => {
                contents.store(base + u64::from(offset), &value, file, number)?
            }
            Record::ExtendedSegmentAddress(segment) => base = u64::from(segment) << 4,
            Record::ExtendedLinearAddress(upper) => base = u64::from(upper) << 16,
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
        }
    }
    if ended { Ok(contents) } else { Err(cut_short(file)) }
}

fn reword(error: ReaderError, location: Location) -> Diagnostic {
    match error {
        ReaderError::MissingStartCode => damaged("this line is no Intel HEX record", location)
            .help("a record starts with `:`; name a raw image `.bin`"),
        ReaderError::ChecksumMismatch(computed, stored) => bad_checksum(stored, computed, location),
        ReaderError::ContainsInvalidCharacters => bad_digit(location),
        ReaderError::UnsupportedRecordType(kind) => {
            damaged(format!("Intel HEX has no record of type {kind:02X}"), location)
        }
        _ => bad_length(location),
    }
}
