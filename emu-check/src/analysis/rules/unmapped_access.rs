//! `unmapped-access`: nothing answers in reserved space.

use wtasm_chip::{Mode, Region};
use wtasm_diag::codes::UNMAPPED_ACCESS;

use super::Judged;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let image = judged.flow.image;
    let Some(address) =
        judged.always(|address| (image.region(address) == Region::Reserved).then_some(address))
    else {
        return;
    };
    let verb = if judged.access.writes() { "writes to" } else { "reads" };
    let predicate = format!("{verb} {address}, where the {} has nothing", image.chip.title());
    let instruction = judged.access.instruction;
    let may_lack_hash = !judged.access.writes() && instruction.opcode.mode == Mode::ZeroPage;
    let memory = &image.chip.memory;
    let help = match may_lack_hash {
        true => {
            format!("for the number itself, write `#${:02X}`; RAM is {}", instruction.operand, memory.ram)
        }
        false => format!("check the address and its index: RAM is {}, and ROM is {}", memory.ram, memory.rom),
    };
    judged.report(report, UNMAPPED_ACCESS, &predicate, &help);
}
