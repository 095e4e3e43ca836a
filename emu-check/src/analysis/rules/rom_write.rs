//! `rom-write`: a store to ROM changes nothing.

use wtasm_diag::codes::ROM_WRITE;

use super::Judged;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let (image, reach) = (judged.flow.image, judged.access.reach);
    let (rom, first) = (image.rom.range(), reach.at(reach.index.min, &image.chip.memory));
    // An index that is added to an address in the last page can wrap round into RAM.
    let names_nothing = || image.is_fill(reach.base) || image.chip.vector_table().contains(reach.base);
    let is_meant_to_wrap = reach.index.single().is_none() && reach.base.page() == 0xFF && names_nothing();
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
