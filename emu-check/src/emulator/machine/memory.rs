//! The address space as flat tables, so that an ordinary access is one look-up and one test.
//! Whatever is out of the ordinary fails that test, and goes the slow way.

use wtasm_chip::{AddressRange, Chip};
use wtasm_obj::Rom;

use crate::emulator::cpu::{Byte, Origin};

pub(super) type Table<T> = Box<[T; 0x1_0000]>;

pub(super) struct Memory {
    ram: AddressRange,
    /// Only RAM that has been written and ROM hold plain bytes.
    cells: Table<Byte>,
    /// Unwatched RAM, at its own address.
    pub writable: Table<bool>,
    /// The opcode of each instruction that is known to be fit to run, else 0.
    pub opcodes: Table<u8>,
    pub executed: Table<bool>,
}

impl Memory {
    const NOT_PLAIN: Byte = Byte::new(0xFF, 0xFF, Origin::NONE);

    pub fn new(chip: &Chip, rom: &Rom) -> Self {
        let ram = chip.memory.ram;
        let mut memory = Self {
            ram,
            cells: table(Self::NOT_PLAIN),
            writable: table(false),
            opcodes: table(0),
            executed: table(false),
        };
        let rom_cells = &mut memory.cells[usize::from(rom.range().first.0)..];
        rom_cells.iter_mut().zip(rom.bytes()).for_each(|(cell, &byte)| *cell = byte.into());
        memory.open_ram();
        memory.forget_ram();
        memory
    }

    #[inline(always)]
    pub fn cell(&self, address: u16) -> Byte {
        self.cells[usize::from(address)]
    }

    #[inline(always)]
    pub fn set_cell(&mut self, address: u16, value: Byte) {
        self.cells[usize::from(address)] = value;
    }

    pub fn ram(&self) -> &[Byte] {
        &self.cells[usize::from(self.ram.first.0)..=usize::from(self.ram.last.0)]
    }

    pub fn open_ram(&mut self) {
        self.writable[usize::from(self.ram.first.0)..=usize::from(self.ram.last.0)].fill(true);
    }

    /// RAM wakes up with a jumble, the same in every run.
    pub fn forget_ram(&mut self) {
        for address in self.ram.iter() {
            let jumble = (address.0.wrapping_mul(40_503) >> 7) as u8;
            self.set_cell(address.0, Byte::new(jumble, 0xFF, Origin::NONE));
        }
    }
}

fn table<T: Clone>(value: T) -> Table<T> {
    let Ok(table) = vec![value; 0x1_0000].try_into() else { unreachable!("the lengths agree") };
    table
}
