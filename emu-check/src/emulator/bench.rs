//! Firmware on a board, and the names that it goes by.

use wtasm_chip::{Address, Chip, Mode, Opcode, OperandAccess};
use wtasm_diag::{Levels, Location, Sources};
use wtasm_obj::{Program, Rom};

use super::wiring::Wiring;

/// All that a run starts from. Any number of runs can share one.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Bench<'a> {
    pub chip: &'a Chip,
    pub rom: &'a Rom,
    pub wiring: &'a Wiring,
    pub sources: &'a Sources,
    /// A run goes on past a fault that is not an error, if it can.
    pub levels: &'a Levels,
    /// Gives symbols and source lines, and tells code from data and the stack from variables.
    pub program: Option<&'a Program>,
    /// What the host must be served.
    pub edid: Option<&'a [u8]>,
}

impl<'a> Bench<'a> {
    pub fn new(
        chip: &'a Chip,
        rom: &'a Rom,
        wiring: &'a Wiring,
        sources: &'a Sources,
        levels: &'a Levels,
    ) -> Self {
        Self { chip, rom, wiring, sources, levels, program: None, edid: None }
    }

    pub(crate) fn location(&self, address: Address) -> Option<Location> {
        Some(self.program?.line_at(address)?.location)
    }

    /// `name`, `name+3` or else `$F123`.
    pub(crate) fn name_of(&self, address: Address) -> String {
        self.program.map_or_else(|| address.to_string(), |program| program.describe(address))
    }

    /// `` `name` ($0080) `` or else `$0080`.
    pub(crate) fn quoted(&self, address: Address) -> String {
        let name = self.name_of(address);
        if name.starts_with('$') { name } else { format!("`{name}` ({address})") }
    }

    /// The instruction in ROM at an address.
    pub(crate) fn instruction_text(&self, address: Address) -> Option<String> {
        self.rom.get(address)?;
        Some(self.spell(address, [0, 1, 2].map(|offset| self.rom.get(address.offset(offset)).unwrap_or(0))))
    }

    /// An instruction, with the names of registers and labels.
    pub(crate) fn spell(&self, address: Address, [first, low, high]: [u8; 3]) -> String {
        let Some(opcode) = Opcode::decode(first) else { return format!(".byte ${first:02X}") };
        let target = match (opcode.mode, opcode.size()) {
            (Mode::Relative, _) => address.offset(2 + i32::from(low as i8)),
            (_, 3) => Address(u16::from_le_bytes([low, high])),
            _ => Address(low.into()),
        };
        let (read, written) = (self.chip.read_side(target), self.chip.write_side(target));
        let register =
            if opcode.access() == OperandAccess::Read { read.or(written) } else { written.or(read) };
        let operand = match (opcode.mode, register) {
            (Mode::Immediate, _) => format!("${low:02X}"),
            (_, Some(register)) => register.name.clone(),
            _ if opcode.mode != Mode::Relative && opcode.size() == 2 => {
                self.name_of(target).replacen("$00", "$", 1)
            }
            _ => self.name_of(target),
        };
        format!("{} {}", opcode.mnemonic, opcode.mode.spell(&operand)).trim_end().to_owned()
    }
}
