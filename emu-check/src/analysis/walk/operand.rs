//! Where an operand points.

use wtasm_chip::{Address, Mode, OperandAccess, Region};

use super::Walk;
use crate::analysis::image::Instruction;
use crate::analysis::routine::{Access, Fact, Reach};
use crate::analysis::state::State;
use crate::analysis::value::{Cpu, Origin, Range, Trust, Value};

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub target: Target,
    /// Stands for the index and the pointer together.
    pub selector: Value,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Exact(Address, Reach),
    Several(Reach),
    /// Counted from the routine's first push; negative for its caller's bytes.
    StackSlot(isize),
    Anywhere,
}

impl Walk<'_, '_> {
    /// One byte of a pointer.
    pub(super) fn read_pointer(
        &mut self,
        instruction: Instruction,
        address: Address,
        state: &mut State,
    ) -> Value {
        let reach = Reach { base: address, index: Range::exactly(0), wraps_in_page: false };
        let address = self.image.chip.memory.unmirror(address);
        let value = self
            .fetch(Operand { target: Target::Exact(address, reach), selector: Value::constant(0) }, state);
        match self.image.region(address) {
            Region::Ram => self.routine.touched.insert(address),
            Region::Rom => {}
            _ if instruction.opcode.mode == Mode::IndirectX && !state[Cpu::X].is_trusted() => {}
            _ => self.routine.facts.push(Fact::Access(Access {
                instruction,
                direction: OperandAccess::Read,
                reach,
                value,
            })),
        }
        value
    }

    pub(super) fn operand(&mut self, instruction: Instruction, state: &mut State) -> Operand {
        let (mode, memory) = (instruction.opcode.mode, &self.image.chip.memory);
        let mut base = Some(Address(instruction.operand));
        let mut selector = match mode {
            Mode::ZeroPageX | Mode::AbsoluteX | Mode::IndirectX => state[Cpu::X],
            Mode::ZeroPageY | Mode::AbsoluteY | Mode::IndirectY => state[Cpu::Y],
            _ => Value::constant(0),
        };
        if let Origin::StackPointer { depth } = selector.origin
            && !matches!(mode, Mode::IndirectX | Mode::IndirectY)
            && (instruction.operand >> 8 == 1 || (memory.page_1_mirrors_page_0 && instruction.operand < 0x80))
        {
            let slot = isize::from(depth) - isize::from(instruction.operand as u8);
            cross_page(instruction, state);
            return Operand { target: Target::StackSlot(slot), selector };
        }
        if matches!(mode, Mode::IndirectX | Mode::IndirectY) {
            base = self.follow_pointer(instruction, &mut selector, state);
        }
        let index = selector.range;
        let is_indexed_pointer = mode == Mode::IndirectY && index != state[Cpu::Y].range;
        if is_indexed_pointer || base.is_none_or(|base| base.offset(index.max.into()).page() != base.page()) {
            cross_page(instruction, state);
        }
        let wraps_in_page = matches!(mode, Mode::ZeroPageX | Mode::ZeroPageY);
        let target = match (base.map(|base| Reach { base, index, wraps_in_page }), index.single()) {
            (Some(reach), Some(index)) => Target::Exact(reach.at(index, memory), reach),
            (Some(reach), None) => Target::Several(reach),
            (None, _) => Target::Anywhere,
        };
        Operand { target, selector }
    }

    /// The address in a zero-page pointer, if it is known.
    fn follow_pointer(
        &mut self,
        instruction: Instruction,
        selector: &mut Value,
        state: &mut State,
    ) -> Option<Address> {
        let mut pointer = instruction.operand as u8;
        if instruction.opcode.mode == Mode::IndirectX {
            pointer = pointer.wrapping_add(selector.range.single()?);
            selector.range = Range::exactly(0);
        }
        let [low, high] = [pointer, pointer.wrapping_add(1)]
            .map(|at| self.read_pointer(instruction, Address(at.into()), state));
        selector.inputs |= low.inputs | high.inputs;
        selector.trust = selector.trust.min(low.trust).min(high.trust);
        // Code allows for a carry into the high byte whether or not its data can cause one.
        if high.trust == Trust::OnePath && (high.steps != 0 || low.range.single().is_none()) {
            selector.trust = Trust::Doubtful;
        }
        let base = Address(u16::from_le_bytes([low.range.min, high.range.single()?]));
        if low.range.single().is_some() {
            return Some(base);
        }
        // A pointer that was made by adding an index to an address is that address, indexed.
        let offset = selector.range.single().filter(|_| low.range != Range::ANY)?;
        selector.range = low.range.add(Range::exactly(!low.range.min), Some(true)).0;
        selector.tight = low.tight;
        Some(base.offset(offset.into()))
    }
}

fn cross_page(instruction: Instruction, state: &mut State) {
    let extra = instruction.opcode.worst_cycles() - instruction.opcode.cycles;
    state.cycles = state.cycles.saturating_add(extra.into());
}
