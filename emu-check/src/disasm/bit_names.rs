//! Finds the register that an immediate operand is meant for, and writes it as that register's bits.

use wtasm_chip::{Address, Mnemonic, Mode, OperandAccess, Register, Role};

use super::layout::{Item, Layout};
use super::operand;
use crate::analysis::image::Instruction;

/// How many instructions may stand between a constant and its register.
const FURTHEST: usize = 4;

/// The register, and the operand in its bit names.
pub(super) fn spell<'a>(layout: &Layout<'a>, index: usize) -> Option<(&'a Register, String)> {
    let Item::Instruction(instruction) = layout.items[index].1 else { return None };
    if instruction.opcode.mode != Mode::Immediate {
        return None;
    }
    let (byte, mnemonic) = (instruction.operand as u8, instruction.opcode.mnemonic);
    let written = destination(layout, index, mnemonic);
    let register =
        written.or_else(|| source(layout, index, mnemonic)).filter(|register| holds_flags(register))?;
    let clears = mnemonic == Mnemonic::And && written.is_some() && byte.count_ones() > 4;
    let mut rest = if clears { !byte } else { byte };
    let mut terms = Vec::new();
    for (name, mask) in register.named_bits() {
        if rest & mask == mask {
            terms.push(format!("{}::{name}", register.name));
            rest &= !mask;
        }
    }
    if terms.is_empty() || terms.len() > FURTHEST {
        return None;
    } else if rest != 0 {
        terms.push(format!("${rest:02X}"));
    }
    let text = terms.join(" | ");
    Some((register, if clears { format!("<~({text})") } else { text }))
}

/// The others hold a number.
fn holds_flags(register: &Register) -> bool {
    use Role::*;
    !matches!(register.role, Some(Pwm | SyncCount | DdcData | Timer | Watchdog | I2cData | AdcData))
}

fn destination<'a>(layout: &Layout<'a>, index: usize, mnemonic: Mnemonic) -> Option<&'a Register> {
    use Mnemonic::*;
    let store = match mnemonic {
        Lda | Ora | And | Eor => Sta,
        Ldx => Stx,
        Ldy => Sty,
        _ => return None,
    };
    for next in layout.items[index + 1..].iter().take(FURTHEST).map_while(instruction) {
        match next.opcode.mnemonic {
            used if used == store || (used == Bit && mnemonic == Lda) => {
                if let Some(register) = direct_register(layout, next) {
                    return Some(register);
                }
            }
            Ora | And | Eor | Sta | Stx | Sty => {}
            _ => break,
        }
    }
    None
}

fn source<'a>(layout: &Layout<'a>, index: usize, mnemonic: Mnemonic) -> Option<&'a Register> {
    let before = instruction(layout.items[..index].last()?)?;
    let is_test = mnemonic == Mnemonic::And && before.opcode.access() == OperandAccess::Read;
    direct_register(layout, before).filter(|_| is_test && before.opcode.mnemonic == Mnemonic::Lda)
}

fn direct_register<'a>(layout: &Layout<'a>, instruction: Instruction) -> Option<&'a Register> {
    let is_direct = matches!(instruction.opcode.mode, Mode::ZeroPage | Mode::Absolute);
    operand::register(layout.image.chip, instruction).filter(|_| is_direct)
}

fn instruction((_, item): &(Address, Item)) -> Option<Instruction> {
    if let Item::Instruction(instruction) = item { Some(*instruction) } else { None }
}
