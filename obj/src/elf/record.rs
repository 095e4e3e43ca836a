//! The `.wtasm` section: a 16-bit version, a CRC-32 of the rest, and a structure in postcard's encoding.
//!
//! Postcard stores fields by position. A change to a stored structure takes a new version, and the
//! reader of each earlier one stays.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Fault;
use super::container::Reader;

pub const SECTION: &str = ".wtasm";
const VERSION: u16 = 1;

pub fn write(record: &impl Serialize) -> Vec<u8> {
    let body = postcard::to_stdvec(record).expect("records hold only numbers, strings and lists");
    [&VERSION.to_le_bytes()[..], &crc32fast::hash(&body).to_le_bytes(), &body].concat()
}

/// Nothing if another toolchain made the file.
pub fn read<T: DeserializeOwned>(file: &Reader<'_>) -> Result<Option<T>, Fault> {
    let Some(section) = file.section_named(SECTION)? else { return Ok(None) };
    let damaged = || Fault::damaged(format!("its {SECTION} section has been changed"));
    let (&version, rest) = section.bytes.split_first_chunk().ok_or_else(damaged)?;
    let version = u16::from_le_bytes(version);
    if version != VERSION {
        return Err(Fault {
            cause: format!("has format version {version}, and this wtasm reads version {VERSION}"),
            remedy: "update wtasm, or build the file again from its source",
        });
    }
    let (&crc, body) = rest.split_first_chunk().ok_or_else(damaged)?;
    if crc32fast::hash(body) != u32::from_le_bytes(crc) {
        return Err(damaged());
    }
    postcard::from_bytes(body).map(Some).map_err(|_| damaged())
}
