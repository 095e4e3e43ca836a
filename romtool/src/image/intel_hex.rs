//! Intel HEX.

use ihex::{ReaderError, Record};
use wtasm_diag::{Diagnostic, FileId, Location};

use super::contents::{Contents, after_end, bad_checksum, bad_digit, bad_length, cut_short, damaged};
use super::record_lines;

pub(super) fn write<'a>(records: impl Iterator<Item = (u16, &'a [u8])>) -> String {
    let data = records.map(|(offset, bytes)| Record::Data { offset, value: bytes.to_vec() });
    let line = |record: Record| record.to_record_string().expect("a record is far below 256 bytes") + "\n";
    data.chain([Record::EndOfFile]).map(line).collect()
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
