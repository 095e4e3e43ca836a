//! Watches the stack: how deep it gets, what it runs into, and which calls are on it.

use wtasm_chip::{Address, Chip, Mode, Opcode, OperandAccess};
use wtasm_obj::Program;

use super::system::{Site, System};
use crate::emulator::cpu::{Byte, Origin};
use crate::emulator::fault::Fault;
use crate::emulator::rules::Caller;

/// All is by value of S.
pub(super) struct Stack {
    page: u16,
    /// A push there has been checked, and every later one would fare the same.
    proven: [bool; 256],
    slots: [Slot; 256],
    /// The lowest and the highest that a push has reached in RAM.
    reach: Option<(u8, u8)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Free,
    /// The program has declared a variable there.
    Variable,
    /// An instruction that has run stores there by address, so it may be a variable.
    Stored,
}

impl Stack {
    pub fn new(chip: &Chip, program: Option<&Program>) -> Self {
        let slot = |pointer| {
            let address = chip.memory.stack_address(pointer as u8);
            if program.is_some_and(|program| is_variable(program, address)) {
                Slot::Variable
            } else {
                Slot::Free
            }
        };
        Self {
            page: chip.memory.stack_address(0).0,
            proven: [false; 256],
            slots: std::array::from_fn(slot),
            reach: None,
        }
    }

    #[inline(always)]
    pub fn is_proven(&self, pointer: u8) -> bool {
        self.proven[usize::from(pointer)]
    }

    #[inline(always)]
    pub fn address(&self, pointer: u8) -> u16 {
        self.page | u16::from(pointer)
    }

    pub fn depth(&self) -> usize {
        self.reach.map_or(0, |(lowest, highest)| usize::from(highest - lowest) + 1)
    }
}

/// Room that is reserved under the name of the stack is the stack's.
fn is_variable(program: &Program, address: Address) -> bool {
    let says_stack = |name: &str| name.to_lowercase().contains("stack");
    program.block_at(address).is_some_and(|block| {
        block.bytes.is_none()
            && !says_stack(&block.segment)
            && !program.label_at(address).is_some_and(|(label, _)| says_stack(&label.name))
    })
}

impl System<'_> {
    #[cold]
    #[inline(never)]
    pub fn push(&mut self, pointer: u8, mut value: Byte, site: Site) {
        let (memory, address) = (&self.bench.chip.memory, Address(self.stack.address(pointer)));
        if !memory.ram.contains(address) {
            let has_wrapped = self.stack.reach.is_some_and(|(lowest, _)| lowest == 0);
            let is_unset = pointer > memory.stack_top() && !has_wrapped;
            self.raise(
                if is_unset { Fault::StackPointerUnset(pointer) } else { Fault::StackLeavesRam(pointer) },
                site,
            );
            return self.dummy_write(address, value, site.now);
        }
        let (lowest, highest) = self.stack.reach.unwrap_or((pointer, pointer));
        self.stack.reach = Some((lowest.min(pointer), highest.max(pointer)));
        match self.stack.slots[usize::from(pointer)] {
            Slot::Free => self.stack.proven[usize::from(pointer)] = true,
            Slot::Variable => self.raise(Fault::StackHitsVariable(address), site),
            Slot::Stored if value.is_plain() => value = Byte::marked(value.value(), Origin::PUSH),
            Slot::Stored => {}
        }
        self.memory.set_cell(address.0, value);
    }

    /// An image doesn't say where its variables are, but its instructions do.
    pub fn note_variable(&mut self, instruction: Address, opcode: Opcode) {
        let stores = matches!(opcode.access(), OperandAccess::Write | OperandAccess::Modify);
        if let Some(pointer) = self.stack_slot_named_by(instruction).filter(|_| stores)
            && self.stack.slots[pointer] == Slot::Free
        {
            (self.stack.slots[pointer], self.stack.proven[pointer]) = (Slot::Stored, false);
        }
    }

    /// Firmware that stores to an address and loads from it doesn't expect to find a pushed byte there.
    pub fn check_read_of_pushed_byte(&mut self, address: Address, site: Site) {
        let is_at = |pointer: &usize| self.stack.address(*pointer as u8) == address.0;
        let pointer = self.stack_slot_named_by(site.instruction).filter(is_at);
        if pointer.is_some_and(|pointer| self.stack.slots[pointer] == Slot::Stored) {
            self.raise(Fault::StackHitsVariable(address), site);
        }
    }

    /// The calls and interrupts on the stack, the innermost first.
    pub fn call_chain(&self, pointer: u8) -> Vec<Caller> {
        let cell = |pointer| self.memory.cell(self.stack.address(pointer));
        let callers = (pointer..=u8::MAX).skip(2).filter_map(|high| {
            let pushed = Address(u16::from_le_bytes([cell(high - 1).value(), cell(high).value()]));
            match cell(high).origin() {
                Origin::CALL => Some(Caller::Call(pushed.offset(-2))),
                Origin::INTERRUPT => Some(Caller::Interrupt(pushed)),
                _ => None,
            }
        });
        callers.collect()
    }

    /// The value of S for the address that an instruction has as its plain operand, if the stack can reach that.
    fn stack_slot_named_by(&self, instruction: Address) -> Option<usize> {
        let byte = |offset| self.memory.cell(instruction.offset(offset).0).value();
        let page = match Opcode::decode(byte(0))?.mode {
            Mode::ZeroPage => 0,
            Mode::Absolute => byte(2),
            _ => return None,
        };
        (page == Address(self.stack.page).page()).then_some(byte(1).into())
    }
}
