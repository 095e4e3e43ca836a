//! Looks at each instruction before it first runs: is it code, and is it an opcode?

use wtasm_chip::{Address, Memory, Mnemonic, Opcode};
use wtasm_obj::{Content, Program, Rom};

use super::system::{Site, System};
use crate::emulator::cpu::{Byte, Origin};
use crate::emulator::fault::{Fault, Wasteland};

/// The places in `System::stops`.
pub(super) const GOAL: usize = 0;
pub(super) const ANCHOR: usize = 1;

impl System<'_> {
    pub fn set_stop(&mut self, place: usize, address: Option<u16>) {
        self.stops[place] = address;
        if let Some(address) = address {
            self.memory.opcodes[usize::from(address)] = 0;
        }
    }

    /// The opcode at an address, unless the CPU is to stop there. `site` is the instruction before.
    #[cold]
    #[inline(never)]
    pub fn vet(&mut self, address: Address, site: Site) -> Option<u8> {
        let (index, is_stop) = (usize::from(address.0), self.stops.contains(&Some(address.0)));
        if is_stop && site.now != self.slice_start {
            return None;
        }
        let is_rom = self.bench.chip.memory.rom.contains(address);
        if !(is_rom && self.memory.executed[index]) {
            let findings = self.findings.len();
            self.is_jammed = !self.admit(address, site);
            self.hardware.wants_attention |= self.is_jammed;
            // The user's level for a new finding decides whether the instruction runs.
            if self.is_jammed || self.findings.len() > findings {
                return None;
            }
            self.memory.executed[index] = true;
        }
        let opcode = self.memory.cell(address.0).value();
        if is_rom && !is_stop {
            self.memory.opcodes[index] = opcode;
        }
        Some(opcode)
    }

    /// Reports what is wrong with running an address, and says whether the CPU can.
    fn admit(&mut self, address: Address, site: Site) -> bool {
        let byte = match self.code_byte(address) {
            Ok(byte) => byte,
            Err(into) => return self.run_away(address, into, site),
        };
        let opcode = Opcode::decode(byte);
        match (self.wasteland_in_rom(address, opcode), opcode) {
            (Some(Wasteland::Data), Some(_)) => drop(self.run_away(address, Wasteland::Data, site)),
            (Some(into), _) => return self.run_away(address, into, site),
            (None, _) => {}
        }
        let Some(opcode) = opcode else {
            self.raise(Fault::IllegalOpcode(byte), Site { instruction: address, ..site });
            return false;
        };
        let operand = (1..opcode.size()).map(|offset| address.offset(offset.into()));
        if let Some((target, into)) = operand.into_iter().find_map(|at| Some((at, self.code_byte(at).err()?)))
        {
            return self.run_away(target, into, Site { instruction: address, ..site });
        }
        self.note_variable(address, opcode);
        true
    }

    fn run_away(&mut self, target: Address, into: Wasteland, site: Site) -> bool {
        self.raise(Fault::Runaway { target, into }, site);
        false
    }

    fn code_byte(&mut self, address: Address) -> Result<u8, Wasteland> {
        let memory = &self.bench.chip.memory;
        let place = memory.unmirror(address);
        let cell = self.memory.cell(place.0);
        if !memory.rom.contains(place) && !memory.ram.contains(place) {
            return Err(Wasteland::NoMemory);
        } else if cell.unknown() != 0 {
            return Err(Wasteland::UnsetRam);
        } else if place != address {
            // The CPU fetches straight from the table, so the mirror needs the value there.
            self.memory.set_cell(address.0, Byte::new(cell.value(), 0xFF, Origin::NONE));
        }
        Ok(cell.value())
    }

    fn wasteland_in_rom(&self, address: Address, opcode: Option<Opcode>) -> Option<Wasteland> {
        let rom = self.bench.rom;
        let is_fill = rom.get(address)? == Memory::FILL;
        if self.bench.chip.vector_table().contains(address) {
            return Some(Wasteland::Data);
        }
        match self.bench.program {
            Some(program) if program.block_at(address).is_none() => is_fill.then_some(Wasteland::Fill),
            Some(program) if !program.lines.is_empty() => {
                is_data(program, rom, address, opcode).then_some(Wasteland::Data)
            }
            _ => (is_fill && rom.get(address.offset(1)) == Some(Memory::FILL)).then_some(Wasteland::Fill),
        }
    }
}

/// An instruction that is spelt as bytes amid code, such as the `.byte $2C` that skips, is no data.
/// Nor is padding made of NOPs.
fn is_data(program: &Program, rom: &Rom, address: Address, opcode: Option<Opcode>) -> bool {
    let Some(row) = program.line_at(address).filter(|row| row.content != Content::Instruction) else {
        return false;
    };
    let is_code = |offset: u8| {
        program.line_at(address.offset(offset.into())).is_some_and(|row| row.content == Content::Instruction)
    };
    let stands_alone = row.address == address && row.content == Content::Data;
    let is_spelt = match opcode {
        Some(opcode) => row.size <= opcode.size().into() && (is_code(1) || is_code(opcode.size())),
        None => row.size <= 3,
    };
    let is_nop = |&byte: &u8| Opcode::decode(byte).is_some_and(|opcode| opcode.mnemonic == Mnemonic::Nop);
    let is_padding = rom.slice(row.address, row.size as usize).is_some_and(|bytes| bytes.iter().all(is_nop));
    !(stands_alone && is_spelt || is_padding)
}
