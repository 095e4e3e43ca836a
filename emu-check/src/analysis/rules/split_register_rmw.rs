//! `split-register-rmw`: where a read gives one register and a write goes to another, a value must not
//! travel from the one to the other.

use wtasm_chip::{OperandAccess, Register, Role};
use wtasm_diag::codes::SPLIT_REGISTER_RMW;

use super::Judged;
use crate::analysis::report::Report;
use crate::analysis::value::Origin;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let access = judged.access;
    let sides = judged.always_writes(|written| {
        let read =
            judged.flow.image.chip.read_side(written.address).filter(|read| read.name != written.name)?;
        let carried_over = match access.value.origin {
            _ if access.direction == OperandAccess::Modify => 0xFF,
            Origin::Register { address, in_place }
                if address == written.address && access.value.is_trusted() =>
            {
                // A bit that a branch has found to be 0 or 1 is as good as a constant.
                in_place & !(access.value.range.ones | access.value.range.zeros)
            }
            _ => 0,
        };
        (carried_over & !port_bits(read) != 0).then_some((read, written))
    });
    if let Some((read, written)) = sides {
        let predicate = format!(
            "writes to {} what was read from {}, which only shares its address",
            written.name, read.name
        );
        let help = format!("keep a copy of {} in RAM: change the copy, then store it", written.name);
        judged.report(report, SPLIT_REGISTER_RMW, &predicate, &help);
    }
}

/// Port D's pins are read and driven in the same bits, beside its control bits.
fn port_bits(read: &Register) -> u8 {
    if read.role == Some(Role::PortDData) { !read.unused() } else { 0 }
}
