//! `reserved-bits`: some bits of a register must be written as 0, and some as 1.

use wtasm_diag::codes::RESERVED_BITS;

use super::Judged;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let value = &judged.access.value;
    let broken = judged.always_writes(|register| {
        let (set, cleared) =
            (value.range.ones & register.must_be_zero(), value.range.zeros & register.must_be_one());
        (value.is_trusted() && set | cleared != 0).then_some((register, set, cleared))
    });
    let Some((register, set, cleared)) = broken else { return };
    let name = &register.name;
    let (predicate, help) = match set {
        0 => (
            format!("clears {} of {name}, which must be 1", bits(cleared)),
            format!("OR the value with ${:02X}", register.must_be_one()),
        ),
        _ => (
            format!("sets {} of {name}, which must be 0", bits(set)),
            format!(
                "keep to the bits in ${:02X}; `wtasm chips {}` shows them",
                !register.must_be_zero(),
                judged.flow.image.chip.name
            ),
        ),
    };
    judged.report(report, RESERVED_BITS, &predicate, &help);
}

fn bits(mask: u8) -> String {
    let numbers: Vec<_> =
        (0..8).rev().filter(|bit| mask >> bit & 1 == 1).map(|bit| bit.to_string()).collect();
    format!("{} {}", if numbers.len() == 1 { "bit" } else { "bits" }, numbers.join(", "))
}
