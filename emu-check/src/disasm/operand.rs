//! How an instruction's operand is written.

use wtasm_chip::{Address, Chip, Mode, OperandAccess, Register};

use crate::analysis::image::Instruction;

pub(super) fn is_address(instruction: Instruction) -> bool {
    !matches!(instruction.opcode.mode, Mode::Implied | Mode::Accumulator | Mode::Immediate)
}

/// The register that an instruction names, by the side that it uses.
pub(super) fn register(chip: &Chip, instruction: Instruction) -> Option<&Register> {
    let address = Address(instruction.operand);
    let (read, write) = (chip.read_side(address), chip.write_side(address));
    let register = match instruction.opcode.access() {
        OperandAccess::None => None,
        OperandAccess::Read => read.or(write),
        _ => write.or(read),
    };
    register.filter(|register| register.address == address)
}

pub(super) fn number(instruction: Instruction) -> String {
    let is_wide = instruction.opcode.size() == 3 || instruction.opcode.mode == Mode::Relative;
    format!("${:0digits$X}", instruction.operand, digits = if is_wide { 4 } else { 2 })
}

pub(super) fn spell(instruction: Instruction, operand: &str) -> String {
    format!("{} {}", instruction.opcode.mnemonic, instruction.opcode.mode.spell(operand)).trim_end().into()
}
