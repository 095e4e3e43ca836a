//! `edid-invalid`: a host ignores an EDID whose checksum is wrong.

use wtasm_chip::video::edid;
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::EDID_INVALID;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;

/// The first bytes of the extension blocks that VESA has defined.
const EXTENSION_TAGS: [u8; 8] = [0x02, 0x10, 0x20, 0x40, 0x50, 0x60, 0x70, 0xF0];

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    let rom = flow.image.rom;
    for offset in edid::find(rom.bytes()) {
        let (start, bytes) = (rom.range().first.offset(offset as i32), &rom.bytes()[offset..]);
        let blocks = bytes.chunks_exact(edid::BLOCK_SIZE).take(1 + usize::from(bytes[edid::EXTENSION_COUNT]));
        for (number, block) in blocks.enumerate() {
            // Extensions need not be stored behind the first block.
            let at = start.offset((number * edid::BLOCK_SIZE) as i32);
            if number > 0 && (!EXTENSION_TAGS.contains(&block[0]) || flow.starts_instruction(at)) {
                break;
            }
            let (stored, right) = (block[edid::BLOCK_SIZE - 1], edid::checksum(block));
            if stored != right {
                let part = if number == 0 { String::new() } else { format!("extension {number} of ") };
                let message = format!(
                    "{part}the EDID at {start} has the checksum ${stored:02X}, but its bytes need ${right:02X}"
                );
                let help = "correct it, or let `wtasm edid build` compute it";
                report.place(at, Diagnostic::new(EDID_INVALID, message).help(help));
            }
        }
    }
}
