//! `pwm-zero`: the datasheets forbid $00 in a PWM register.

use wtasm_chip::{Address, Mnemonic, OperandAccess, Role};
use wtasm_diag::codes::PWM_ZERO;

use super::Judged;
use crate::analysis::image::Instruction;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let value = &judged.access.value;
    if !value.is_trusted() || !value.range.contains(0) {
        return;
    }
    let Some(pwm) = judged.always_writes(|register| (register.role == Some(Role::Pwm)).then_some(register))
    else {
        return;
    };
    let entry = judged.wrong_entry(|byte| byte == 0);
    if value.range.single().is_some() || entry.is_some() || expects_zero(judged) {
        let help = "write $01 for the lowest level; a PWM takes $01 to $FF";
        let added = judged.report(report, PWM_ZERO, &format!("writes $00 to the PWM {}", pwm.name), help);
        entry.map(|(entry, _)| added.label(entry, "the $00 comes from this table"));
    }
}

/// Code that counts a level, stores it and only then tests for zero has written that zero already.
fn expects_zero(judged: &Judged<'_>) -> bool {
    use Mnemonic::*;
    let (flow, store) = (judged.flow, judged.access.instruction);
    let mnemonic = |at: Address| {
        Instruction::decode(flow.image.rom, at)
            .filter(|_| flow.starts_instruction(at))
            .map(|found| found.opcode.mnemonic)
    };
    let is_counted = judged.access.direction == OperandAccess::Modify
        || matches!(
            (mnemonic(store.at.offset(-1)), store.opcode.mnemonic),
            (Some(Dex), Stx) | (Some(Dey), Sty)
        );
    is_counted && matches!(mnemonic(store.next()), Some(Beq | Bne))
}
