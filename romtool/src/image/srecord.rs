//! Motorola S-records.

use std::fmt::Write;

use wtasm_diag::{Diagnostic, FileId, Location};

use super::contents::{Contents, after_end, bad_checksum, bad_digit, bad_length, cut_short, damaged};
use super::record_lines;
use crate::hex;

pub(super) fn write<'a>(records: impl Iterator<Item = (u16, &'a [u8])>) -> String {
    let mut out = String::new();
    let mut push = |kind: u8, address: u16, data: &[u8]| {
        let body = [&[data.len() as u8 + 3][..], &address.to_be_bytes(), data].concat();
        writeln!(out, "S{kind}{}{:02X}", hex::join(&body, ""), checksum(&body)).ok();
    };
    push(0, 0, &[]);
    let count = records.map(|(address, data)| push(1, address, data)).count();
    push(5, count as u16, &[]);
    push(9, 0, &[]);
    out
}

pub(super) fn read(text: &str, file: FileId) -> Result<Contents, Diagnostic> {
    let mut contents = Contents::new();
    let (mut data_records, mut counted, mut ended) = (0, false, false);
    for (number, line) in record_lines(text) {
        let location = file.line(number);
        let Record { kind, address, data } = Record::parse(line, location)?;
        match kind {
            b'7'..=b'9' => ended = true,
            _ if ended => return Err(after_end(location)),
            b'1'..=b'3' => {
                contents.store(address, &data, file, number)?;
                (data_records, counted) = (data_records + 1, false);
            }
            b'5' | b'6' if address != data_records => {
                let cause =
                    format!("this record counts {address} data records, but there are {data_records}");
                return Err(damaged(cause, location));
            }
            b'5' | b'6' => counted = true,
            _ => {}
        }
    }
    // Both closing records are optional, and a file that reaches the vectors lacks nothing.
    let is_whole = contents.extent().is_some_and(|extent| (extent.end() + 1) % 0x1000 == 0);
    if ended || counted || is_whole { Ok(contents) } else { Err(cut_short(file)) }
}

struct Record {
    kind: u8,
    address: u64,
    data: Vec<u8>,
}

impl Record {
    fn parse(line: &str, location: Location) -> Result<Self, Diagnostic> {
        let [b'S' | b's', kind @ (b'0'..=b'3' | b'5'..=b'9'), digits @ ..] = line.as_bytes() else {
            return Err(damaged("this line is no S-record", location)
                .help("a record starts with `S0` to `S9`; name a raw image `.bin`"));
        };
        if !digits.iter().all(u8::is_ascii_hexdigit) {
            return Err(bad_digit(location));
        }
        let address_size = match kind {
            b'2' | b'6' | b'8' => 3,
            b'3' | b'7' => 4,
            _ => 2,
        };
        let mut body = hex::pairs(&line[2..])
            .filter(|bytes| bytes.len() >= address_size + 2 && usize::from(bytes[0]) == bytes.len() - 1)
            .ok_or_else(|| bad_length(location))?;
        let stored = body.pop().unwrap_or_default();
        if stored != checksum(&body) {
            return Err(bad_checksum(stored, checksum(&body), location));
        }
        let data = body.split_off(1 + address_size);
        let address = body[1..].iter().fold(0, |high, &byte| high << 8 | u64::from(byte));
        Ok(Self { kind: *kind, address, data })
    }
}

fn checksum(body: &[u8]) -> u8 {
    !body.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte))
}
