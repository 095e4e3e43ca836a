//! `reserved-bits`: some bits of a register must be written as 0, and some as 1.

use wtasm_diag::codes::RESERVED_BITS;

use super::Judged;
use crate::analysis::report::Report;
use crate::analysis::value::Range;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let value = &judged.access.value;
    if value.is_unknown() {
        return;
    }
    let broken = judged.always_writes(|register| {
        let (zeros, ones) = (register.must_be_zero(), register.must_be_one());
        let breaks = |range: Range| range.ones & zeros | range.zeros & ones != 0;
        let entry = judged.wrong_entry(|byte| breaks(Range::exactly(byte)));
        let range = entry.map_or(value.range, |(_, byte)| Range::exactly(byte));
        (value.is_trusted() && breaks(range)).then_some((
            register,
            range.ones & zeros,
            range.zeros & ones,
            entry,
        ))
    });
    let Some((register, set, cleared, entry)) = broken else { return };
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
    let added = judged.report(report, RESERVED_BITS, &predicate, &help);
    entry.map(|(entry, byte)| added.label(entry, &format!("the ${byte:02X} comes from this table")));
}

fn bits(mask: u8) -> String {
    let numbers: Vec<_> =
        (0..8).rev().filter(|bit| mask >> bit & 1 == 1).map(|bit| bit.to_string()).collect();
    format!("{} {}", if numbers.len() == 1 { "bit" } else { "bits" }, numbers.join(", "))
}
