//! `pwm-zero`: the datasheets forbid $00 in a PWM register.

use wtasm_chip::{Address, Role};
use wtasm_diag::codes::PWM_ZERO;

use super::Judged;
use crate::analysis::report::Report;
use crate::analysis::value::{Origin, Value};

/// An index that reaches further is too loosely limited to say which entries are in use.
const LONGEST_TABLE: u8 = 32;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let value = &judged.access.value;
    if !value.is_trusted() || !value.range.contains(0) {
        return;
    }
    let Some(pwm) = judged.always_writes(|register| (register.role == Some(Role::Pwm)).then_some(register))
    else {
        return;
    };
    let entry = zero_in_table(judged, value);
    if value.range.single().is_some() || entry.is_some() {
        let help = "write $01 for the lowest level; a PWM takes $01 to $FF";
        let added = judged.report(report, PWM_ZERO, &format!("writes $00 to the PWM {}", pwm.name), help);
        entry.map(|entry| added.label(entry, "the $00 comes from this table"));
    }
}

fn zero_in_table(judged: &Judged<'_>, value: &Value) -> Option<Address> {
    let Origin::Table { base, index, tight } = value.origin else { return None };
    let image = judged.flow.image;
    let mut entries = index.iter().map(|index| base.offset(index.into()));
    let leaves_its_table = entries.clone().skip(1).any(|entry| image.label(entry).is_some());
    let is_limited = tight && index.max < LONGEST_TABLE && !leaves_its_table;
    (index.single().is_some() || is_limited)
        .then(|| entries.find(|&entry| image.rom.get(entry) == Some(0)))?
}
