//! Changes made to finished bytes: a serial number in an EDID, and an EDID in a ROM image.

use std::path::Path;

use wtasm_chip::video::edid::{BLOCK_SIZE, checksum, find};
use wtasm_diag::codes::INVALID_VALUE;
use wtasm_diag::{Diagnostic, Sources};

use super::layout::{CHECKSUM, DESCRIPTOR_SIZE, Kind, SERIAL_NUMBER, TAG, TEXT};
use super::{Edid, dump};
use crate::codes;
use crate::image::{Flat, ImageFormat};

impl Edid {
    /// Puts a unit's serial where the EDID has one: in its `serial` descriptor, in its serial number, or both.
    /// If it has neither, a number goes in the serial number and other text in a free descriptor.
    pub fn set_serial(&mut self, serial: &str) -> Result<(), Diagnostic> {
        let refuse = |remedy: &str| {
            Diagnostic::new(INVALID_VALUE, format!("the serial can't be {serial:?}"))
                .at(self.origin)
                .help(remedy)
        };
        let number = serial.parse::<u32>().ok();
        let free = || self.descriptor(Kind::Dummy).filter(|_| number.is_none());
        let slot = self.descriptor(Kind::Serial).or_else(free).map(|descriptor| descriptor.offset);
        if let Some(offset) = slot {
            if serial.trim().is_empty() || !serial.bytes().all(|c| matches!(c, b' '..=b'~')) {
                return Err(refuse("give 1 to 13 characters of printable ASCII"));
            }
            let text = TEXT.codec.encode(&serial.into(), TEXT.width()).map_err(|remedy| refuse(&remedy))?;
            let descriptor = &mut self.bytes[offset..offset + DESCRIPTOR_SIZE];
            descriptor.fill(0);
            TAG.write(descriptor, Kind::Serial.tag().unwrap_or_default().into());
            TEXT.write(descriptor, text);
        } else if number.is_none() {
            return Err(refuse("give a number up to 4294967295, or make one of the descriptors a `serial`"));
        }
        if slot.is_none() || SERIAL_NUMBER.read(&self.bytes) != 0 {
            SERIAL_NUMBER.write(&mut self.bytes, number.unwrap_or(0).into());
        }
        self.bytes[CHECKSUM] = checksum(&self.bytes);
        Ok(())
    }

    /// The image file with this EDID in place of the one that it holds, in the same format and at the same
    /// addresses. `index` chooses, from 1, if it holds several; equal copies are all replaced.
    pub fn replace_in(
        &self,
        path: &Path,
        image: Vec<u8>,
        index: Option<usize>,
        sources: &mut Sources,
    ) -> Result<(Vec<u8>, ImageFormat), Diagnostic> {
        let mut image = Flat::read(path, image, sources)?;
        let old = dump::choose(dump::in_image(&image), index, image.file)?;
        // Bytes that don't add up may be code, after an EDID that counts an extension it doesn't have.
        let extensions = old.blocks().chunks(BLOCK_SIZE).skip(1);
        let room =
            BLOCK_SIZE * (1 + extensions.take_while(|block| block[CHECKSUM] == checksum(block)).count());
        let new = self.blocks();
        if new.len() > room {
            let cause = format!("the new EDID has {} bytes, but the one in the image has {room}", new.len());
            let help = "remove an extension, or build the firmware with the new EDID";
            return Err(Diagnostic::new(codes::EDID_NO_ROOM, cause).at(image.file).help(help));
        }
        for offset in Vec::from_iter(find(&image.bytes)) {
            if image.bytes[offset..].starts_with(old.bytes()) {
                image.bytes[offset..offset + new.len()].copy_from_slice(new);
            }
        }
        Ok((image.write(), image.format))
    }
}
