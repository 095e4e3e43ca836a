//! `illegal-opcode`: only the 151 documented NMOS opcodes are known to work.

use wtasm_diag::Diagnostic;
use wtasm_diag::codes::ILLEGAL_OPCODE;

use crate::analysis::flow::Flow;
use crate::analysis::image::NotCode;
use crate::analysis::report::Report;
use crate::analysis::routine::Fact;

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    for (_, fact) in flow.facts() {
        if let Fact::Stray { from, to, found: NotCode::Illegal(byte) } = *fact {
            let message =
                format!("${byte:02X} at {} is executed, but is no NMOS 6502 opcode", flow.image.describe(to));
            let help = "if it is a 65C02 or undocumented instruction, replace it; if it is data, keep the CPU out of it";
            report
                .place(to, Diagnostic::new(ILLEGAL_OPCODE, message).help(help))
                .label(from, "the CPU comes from here");
        }
    }
}
