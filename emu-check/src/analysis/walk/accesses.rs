//! Notes each access: for the rules if it isn't to RAM, and else to find the variables.

use wtasm_chip::{Mode, OperandAccess, Region, Vector};

use super::Walk;
use super::operand::{Operand, Target};
use crate::analysis::image::Instruction;
use crate::analysis::routine::{Access, Fact, Kind, Reach};
use crate::analysis::state::State;
use crate::analysis::value::{Origin, Value};
use crate::analysis::variables::{Footprint, Purpose};

/// An index that reaches further says nothing of its array's size.
const LONGEST_ARRAY: u8 = 64;
/// How far back to look for the footprint of an earlier lap. The rest are merged in the end.
const RECENT_FOOTPRINTS: usize = 16;

impl Walk<'_, '_> {
    pub(super) fn note_access(
        &mut self,
        instruction: Instruction,
        Operand { target, selector }: Operand,
        value: Value,
    ) {
        let (Target::Exact(_, reach) | Target::Several(reach)) = target else { return };
        let direction = instruction.opcode.access();
        let writes = direction != OperandAccess::Read;
        let first = reach.at(reach.index.min, &self.image.chip.memory);
        match self.image.region(first) {
            Region::Ram => self.note_variable(instruction, reach, &selector, &value),
            Region::Rom if !writes => {}
            _ => {
                self.routine.needs |= selector.inputs;
                let value_matters =
                    writes && !(reach.index.single().is_some() && self.image.takes_any_value(first));
                if value_matters {
                    self.routine.needs |= value.inputs;
                }
                let sent = (value_matters && value.is_trusted()).then_some(value.range);
                self.progress.note_effect(instruction.at, (first, sent));
                let is_direct = matches!(instruction.opcode.mode, Mode::ZeroPage | Mode::Absolute);
                if is_direct || selector.is_trusted() {
                    self.routine.facts.push(Fact::Access(Access { instruction, direction, reach, value }));
                }
            }
        }
    }

    fn note_variable(&mut self, instruction: Instruction, reach: Reach, selector: &Value, value: &Value) {
        let (at, memory) = (instruction.at, &self.image.chip.memory);
        if matches!(instruction.opcode.mode, Mode::ZeroPage | Mode::Absolute) {
            return self.routine.touched.insert(memory.unmirror(reach.base));
        }
        // A loop that only reads may yet run off the end of RAM.
        if instruction.opcode.access() != OperandAccess::Read || selector.is_trusted() {
            self.progress.note_effect(at, reach.at(reach.index.min, memory));
        }
        if !selector.is_trusted() {
            return;
        }
        let purpose = match (instruction.opcode.access(), value.range.single()) {
            (OperandAccess::Read, _) => Purpose::ReadsOrFills,
            (_, Some(0)) => Purpose::Clears,
            (_, Some(_)) if value.origin == Origin::Computed => Purpose::ReadsOrFills,
            _ => Purpose::StoresData,
        };
        let is_limited = selector.tight && reach.index.max - reach.index.min < LONGEST_ARRAY;
        let bytes = reach.iter(memory).take(if is_limited { usize::MAX } else { 1 }).collect();
        let footprint = Footprint { at, bytes, purpose };
        match self.routine.footprints.iter_mut().rev().take(RECENT_FOOTPRINTS).find(|known| known.at == at) {
            Some(known) => known.add(&footprint),
            None => self.routine.footprints.push(footprint),
        }
    }

    pub(super) fn note_shared_save(
        &mut self,
        instruction: Instruction,
        target: Target,
        value: &Value,
        state: &State,
    ) {
        if self.routine.kind == Kind::Handler(Vector::Int1)
            && state.control.enabled.int0
            && let (Target::Exact(variable, _), Some(register)) = (target, value.saved_register())
            && self.explorer.changed_by_int0.contains(variable)
        {
            self.routine.facts.push(Fact::SharedSave { at: instruction.at, register, variable });
        }
    }
}
