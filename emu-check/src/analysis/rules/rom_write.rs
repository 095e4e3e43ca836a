//! `rom-write`: a store to ROM changes nothing.

use wtasm_diag::codes::ROM_WRITE;

use super::Judged;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let (image, reach) = (judged.flow.image, judged.access.reach);
    let (rom, first) = (image.rom.range(), reach.at(reach.index.min, &image.chip.memory));
    // An index into the last page could wrap into RAM, but no program means that unless it says so.
    let is_meant_to_wrap = reach.index.single().is_none() && reach.base.0 >= 0xFFFA;
    if judged.access.writes() && rom.contains(first) && !is_meant_to_wrap {
        let help = "keep what changes in RAM, in the ZEROPAGE or BSS segment";
        judged.report(
            report,
            ROM_WRITE,
            &format!("writes to {}, which is in ROM", image.describe(first)),
            help,
        );
    }
}
