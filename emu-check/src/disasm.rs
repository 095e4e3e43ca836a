//! Turns an image back into source that assembles to the same bytes, with wtasm and with ca65.

mod bit_names;
mod dormant;
mod layout;
mod listing;
mod operand;

use wtasm_chip::{Address, Chip};
use wtasm_obj::{Program, Rom};

use crate::analysis::flow::Flow;
use crate::analysis::image::{Image, Instruction};
use layout::Layout;

/// The source of a whole ROM. What no vector leads to is kept as data.
pub fn disassemble(chip: &Chip, rom: &Rom, program: Option<&Program>) -> String {
    let image = Image::new(chip, rom, program);
    let flow = Flow::recover(&image);
    listing::write(&Layout::of(&flow))
}

/// One instruction for a message or a trace, such as `sta DA0,x`.
pub fn instruction_text(chip: &Chip, rom: &Rom, program: Option<&Program>, at: Address) -> String {
    let Some(instruction) = Instruction::decode(rom, at) else {
        return rom.get(at).map_or_else(|| "?".into(), |byte| format!(".byte ${byte:02X}"));
    };
    let address = Address(instruction.operand);
    let name = match operand::register(chip, instruction) {
        _ if !operand::is_address(instruction) => None,
        Some(register) => Some(register.name.clone()),
        None => program.and_then(|program| program.label_at(address).map(|_| program.describe(address))),
    };
    operand::spell(instruction, &name.unwrap_or_else(|| operand::number(instruction)))
}
