//! `bit-wrong-register`: a bit's name belongs to one register.

use wtasm_chip::{Register, Role};
use wtasm_diag::codes::BIT_WRONG_REGISTER;

use super::Judged;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let (image, value) = (judged.flow.image, &judged.access.value);
    if !value.is_trusted() || value.range.max == 0 {
        return;
    }
    for named in value.names.iter().flat_map(|at| image.named_bits(at)) {
        let Some(owner) = image.chip.registers().iter().find(|register| register.name == named.register)
        else {
            continue;
        };
        let Some(register) = judged.always_writes(|register| (!accepts(register, owner)).then_some(register))
        else {
            continue;
        };
        let predicate = format!("stores {}::{} in {}", named.register, named.bit, register.name);
        let bits: Vec<_> = register.named_bits().into_iter().map(|(name, _)| name).collect();
        let help = format!(
            "use a bit of {} ({}), or store in the register that was meant",
            register.name,
            bits.join(", ")
        );
        judged
            .report(report, BIT_WRONG_REGISTER, &predicate, &help)
            .label(named.address, "the bit is named here");
    }
}

/// The watchdog ignores what it is sent, and one mask serves a pin in all the registers of its port.
fn accepts(register: &Register, owner: &Register) -> bool {
    register.name == owner.name
        || register.role == Some(Role::Watchdog)
        || port(register).is_some_and(|letter| Some(letter) == port(owner))
}

fn port(register: &Register) -> Option<char> {
    match register.role? {
        Role::PortAData | Role::PortAFunction => Some('A'),
        Role::PortBData | Role::PortBEnable => Some('B'),
        Role::PortCData | Role::PortCEnable => Some('C'),
        Role::PortDData | Role::PortDControl => Some('D'),
        _ => None,
    }
}
