//! `jmp-indirect-wrap`: the NMOS core doesn't carry into the next page when it reads a pointer.

use wtasm_chip::Address;
use wtasm_diag::codes::JMP_INDIRECT_WRAP;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;
use crate::analysis::routine::Fact;

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    for (site, fact) in flow.facts() {
        if let Fact::IndirectJump { at, pointer } = *fact
            && pointer.page() != pointer.offset(1).page()
        {
            let predicate = format!(
                "takes its high byte from {}, not from {}",
                Address(pointer.0 & 0xFF00),
                pointer.offset(1)
            );
            report.instruction(
                JMP_INDIRECT_WRAP,
                Some(site),
                at,
                &predicate,
                "move the pointer off the last byte of its page",
            );
        }
    }
}
