//! The CPU's bus in the machine: the quick way for each kind of cycle, and the test that leaves it.

use wtasm_chip::{Address, Cycles, Vector};

use super::system::{Site, System};
use crate::emulator::cpu::{Bus, Byte, Notice, Purpose};

/// It lives on the stack for one slice, so that the time and the address can stay in host registers.
pub(super) struct FastBus<'s, 'a> {
    system: &'s mut System<'a>,
    now: u64,
    instruction: u16,
}

impl<'s, 'a> FastBus<'s, 'a> {
    #[inline(always)]
    pub fn new(system: &'s mut System<'a>, now: Cycles) -> Self {
        Self { now: now.0, instruction: system.instruction.unwrap_or_default().0, system }
    }

    #[inline(always)]
    pub fn slice_is_over(&self) -> bool {
        self.now >= self.system.deadline.0
    }

    /// The time that it has got to.
    #[inline(always)]
    pub fn finish(self) -> Cycles {
        if let Some(instruction) = &mut self.system.instruction {
            *instruction = Address(self.instruction);
        }
        Cycles(self.now)
    }

    #[inline(always)]
    fn site(&self) -> Site {
        Site { instruction: Address(self.instruction), now: Cycles(self.now) }
    }
}

impl Bus for FastBus<'_, '_> {
    #[inline(always)]
    fn fetch_opcode(&mut self, address: u16) -> Option<u8> {
        let opcode = match self.system.memory.opcodes[usize::from(address)] {
            0 => self.system.vet(Address(address), self.site())?,
            opcode => opcode,
        };
        self.instruction = address;
        self.now += 1;
        Some(opcode)
    }

    #[inline(always)]
    fn fetch_operand(&mut self, address: u16) -> u8 {
        self.now += 1;
        self.system.memory.cell(address).value()
    }

    #[inline(always)]
    fn idle(&mut self, _: u16) {
        self.now += 1;
    }

    #[inline(always)]
    fn read(&mut self, address: u16) -> Byte {
        let cell = self.system.memory.cell(address);
        let byte = if cell.is_plain() { cell } else { self.system.read(Address(address), self.site()) };
        self.now += 1;
        byte
    }

    #[inline(always)]
    fn dummy_read(&mut self, address: u16) {
        if address & self.system.mirror_mask < self.system.registers_end {
            self.system.dummy_read(Address(address), Cycles(self.now));
        }
        self.now += 1;
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: Byte) {
        if self.system.memory.writable[usize::from(address)] && value.is_plain() {
            self.system.memory.set_cell(address, value);
        } else {
            self.system.write(Address(address), value, self.site());
        }
        self.now += 1;
    }

    #[inline(always)]
    fn dummy_write(&mut self, address: u16, value: Byte) {
        if !self.system.memory.writable[usize::from(address)] {
            self.system.dummy_write(Address(address), value, Cycles(self.now));
        }
        self.now += 1;
    }

    #[inline(always)]
    fn push(&mut self, pointer: u8, value: Byte) {
        if self.system.stack.is_proven(pointer) {
            self.system.memory.set_cell(self.system.stack.address(pointer), value);
        } else {
            self.system.push(pointer, value, self.site());
        }
        self.now += 1;
    }

    #[inline(always)]
    fn pull(&mut self, pointer: u8) -> Byte {
        let address = self.system.stack.address(pointer);
        let byte = if self.system.stack.is_proven(pointer) {
            self.system.memory.cell(address)
        } else {
            self.system.read(Address(0x100 | u16::from(pointer)), self.site())
        };
        self.now += 1;
        byte
    }

    #[inline(always)]
    fn acknowledge(&mut self, vector: Vector, pointer: u8) -> u16 {
        self.system.acknowledge(vector, pointer, Cycles(self.now)).0
    }

    #[inline(always)]
    fn depend(&mut self, value: Byte, purpose: Purpose) {
        self.system.depend(value, purpose, self.site());
    }

    #[inline(always)]
    fn notice(&mut self, notice: Notice) {
        match notice {
            Notice::MaskChanged => self.system.look_at_waiting_interrupts(),
            Notice::Returned(pointer) => self.system.returned(pointer, self.site()),
            Notice::PointerWrapped(place) => self.system.pointer_wrapped(Address(place), self.site()),
        }
    }
}
