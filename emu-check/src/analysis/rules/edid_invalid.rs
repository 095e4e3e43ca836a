//! `edid-invalid`: a host ignores an EDID whose checksum is wrong.

use wtasm_chip::video::edid;
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::EDID_INVALID;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    let rom = flow.image.rom;
    for offset in edid::find(rom.bytes()) {
        // Only the first block: extensions need not be stored behind it.
        let (start, block) = (rom.range().first.offset(offset as i32), &rom.bytes()[offset..]);
        let (stored, right) = (block[edid::BLOCK_SIZE - 1], edid::checksum(block));
        if stored != right {
            let message = format!(
                "the EDID at {start} has the checksum ${stored:02X}, but its bytes need ${right:02X}"
            );
            let help = "correct it, or let `wtasm edid build` compute it";
            report.place(start, Diagnostic::new(EDID_INVALID, message).help(help));
        }
    }
}
