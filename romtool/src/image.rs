//! Image files: raw binary, Intel HEX and S-records.

mod contents;
mod flat;
mod intel_hex;
mod placement;
mod srecord;
#[cfg(test)]
mod tests;

use std::path::Path;

use wtasm_chip::{Address, Chip};
use wtasm_diag::{Diagnostic, FileId, Outcome, Sources, decode};
use wtasm_obj::Rom;

use contents::Contents;
pub(crate) use flat::Flat;

/// The data bytes of a record that we write.
const RECORD_SIZE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageFormat {
    Binary,
    IntelHex,
    SRecord,
}

impl ImageFormat {
    /// The format that a file's extension names; raw binary if it names none.
    pub fn from_path(path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "hex" | "ihex" | "ihx" => Self::IntelHex,
            "srec" | "s19" | "s28" | "s37" | "mot" => Self::SRecord,
            _ => Self::Binary,
        }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Binary => "raw binary",
            Self::IntelHex => "Intel HEX",
            Self::SRecord => "S-records",
        }
    }

    /// The format of a text, if a line near its start has the shape of a record.
    pub(crate) fn of_text(text: &str) -> Option<Self> {
        let is_hex = |digits: &str| digits.len() >= 9 && digits.bytes().all(|c| c.is_ascii_hexdigit());
        record_lines(text).take(3).find_map(|(_, line)| match line.split_at_checked(1)? {
            (":", digits) if is_hex(digits) => Some(Self::IntelHex),
            ("S" | "s", digits) if is_hex(digits) => Some(Self::SRecord),
            _ => None,
        })
    }

    /// Programmers name their files freely, so records are known by sight before the extension counts.
    fn detect(path: &Path, bytes: &[u8]) -> Self {
        text_start(bytes).and_then(|text| Self::of_text(&text)).unwrap_or_else(|| Self::from_path(path))
    }
}

/// The whole ROM, fill included, at the addresses that the CPU sees.
pub fn write(rom: &Rom, format: ImageFormat) -> Vec<u8> {
    write_bytes(rom.bytes(), rom.range().first, format)
}

/// Any bytes, the first of them at `start`. Records leave out what lies past $FFFF.
pub fn write_bytes(bytes: &[u8], start: Address, format: ImageFormat) -> Vec<u8> {
    let reachable = &bytes[..bytes.len().min(0x1_0000 - usize::from(start.0))];
    let records = (start.0..=u16::MAX).step_by(RECORD_SIZE).zip(reachable.chunks(RECORD_SIZE));
    match format {
        ImageFormat::Binary => bytes.to_vec(),
        ImageFormat::IntelHex => intel_hex::write(records).into_bytes(),
        ImageFormat::SRecord => srecord::write(records).into_bytes(),
    }
}

/// Reads an image in any format. Without `chip`, its size or its addresses name a built-in one.
pub fn read(path: &Path, bytes: Vec<u8>, chip: Option<&Chip>, sources: &mut Sources) -> Outcome<(Chip, Rom)> {
    let mut chips: Vec<Chip> = chip.map_or_else(|| Chip::all_built_in().collect(), |chip| vec![chip.clone()]);
    chips.sort_by_key(|chip| chip.memory.rom.size());
    match ImageFormat::detect(path, &bytes) {
        ImageFormat::Binary => placement::of_binary(bytes, &chips, sources.name_only(path)),
        format => {
            let file = sources.add(path, bytes);
            match read_records(format, sources.file(file).text(), file) {
                Ok(contents) => placement::of_records(&contents, &chips, file),
                Err(error) => Outcome::failed(vec![error]),
            }
        }
    }
}

fn read_records(format: ImageFormat, text: &str, file: FileId) -> Result<Contents, Diagnostic> {
    if format == ImageFormat::SRecord { srecord::read(text, file) } else { intel_hex::read(text, file) }
}

/// The lines that are neither blank nor comments, each with its number.
fn record_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    let lines = text.lines().map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == '\0'));
    (1..).zip(lines).filter(|(_, line)| !line.is_empty() && !line.starts_with([';', '#', '/']))
}

/// The start of a file, if that is text. A captured log has a few control characters of its own.
pub(crate) fn text_start(bytes: &[u8]) -> Option<String> {
    let (text, _) = decode(bytes[..bytes.len().min(2048)].to_vec());
    let is_binary = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace() && c != '\x1B';
    (text.trim_matches('\0').matches(is_binary).count() <= text.len() / 50).then_some(text)
}
