//! `vector-missing`: each of the three vectors must be there, used or not.

use wtasm_chip::{Address, Memory, Vector};
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::VECTOR_MISSING;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;

pub(super) fn is_blank(target: Address) -> bool {
    target.0.to_le_bytes() == [Memory::FILL; 2]
}

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    let (chip, rom) = (flow.image.chip, flow.image.rom);
    for vector in Vector::ALL.into_iter().filter(|&vector| is_blank(rom.vector(chip, vector))) {
        let (name, at) = (vector.name(), chip.vector(vector));
        let help = match vector {
            Vector::Reset => "store the address where the firmware starts there",
            _ => {
                "store a handler's address there; for an interrupt that is never enabled, a lone RTI will do"
            }
        };
        report.push(
            at,
            Diagnostic::new(VECTOR_MISSING, format!("the {name} vector at {at} is blank")).help(help),
        );
    }
}
