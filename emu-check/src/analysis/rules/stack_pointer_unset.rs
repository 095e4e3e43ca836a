//! `stack-pointer-unset`: after a reset, S points past the WT6016's RAM.

use wtasm_diag::codes::STACK_POINTER_UNSET;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;
use crate::analysis::routine::{Fact, Kind};

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    let memory = &flow.image.chip.memory;
    let top = memory.stack_top();
    for (site, fact) in flow.facts() {
        if let Fact::FirstPush { at, by_interrupt } = *fact
            && let Kind::MainLine { stack_pointer: Some(pointer) } = flow.routine_at(site).kind
            && pointer > top
        {
            let verb = if by_interrupt { "lets an interrupt push" } else { "pushes" };
            let predicate = format!(
                "{verb} while S is ${pointer:02X}, and there is no RAM at {}",
                memory.stack_address(pointer)
            );
            report.instruction(
                STACK_POINTER_UNSET,
                None,
                at,
                &predicate,
                &format!("start with `ldx #${top:02X}` and `txs`"),
            );
        }
    }
}
