//! An image as its file has it, for no chip in particular.

use std::path::Path;

use wtasm_chip::Address;
use wtasm_diag::{Diagnostic, FileId, Sources};

use super::{ImageFormat, read_records, write_bytes};

/// The bytes from a file's first address to its last, with fill in the gaps.
pub(crate) struct Flat {
    pub file: FileId,
    pub format: ImageFormat,
    pub bytes: Vec<u8>,
    start: Address,
}

impl Flat {
    pub fn read(path: &Path, bytes: Vec<u8>, sources: &mut Sources) -> Result<Self, Diagnostic> {
        Self::read_as(ImageFormat::detect(path, &bytes), path, bytes, sources)
    }

    pub fn read_as(
        format: ImageFormat,
        path: &Path,
        bytes: Vec<u8>,
        sources: &mut Sources,
    ) -> Result<Self, Diagnostic> {
        if format == ImageFormat::Binary {
            return Ok(Self { file: sources.name_only(path), format, bytes, start: Address(0) });
        }
        let file = sources.add(path, bytes);
        let contents = read_records(format, sources.file(file).text(), file)?;
        let extent = contents.extent().map_or(0..0, |extent| *extent.start()..extent.end() + 1);
        Ok(Self {
            file,
            format,
            start: Address(extent.start as u16),
            bytes: contents.bytes()[extent].to_vec(),
        })
    }

    pub fn write(&self) -> Vec<u8> {
        write_bytes(&self.bytes, self.start, self.format)
    }

    /// Where a byte is, for a message.
    pub fn describe(&self, offset: usize) -> String {
        match self.format {
            ImageFormat::Binary => format!("at offset 0x{offset:X}"),
            _ => format!("at {}", self.start.offset(offset as i32)),
        }
    }
}
