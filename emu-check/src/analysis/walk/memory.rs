//! What a read gives, and what a write may change.

use wtasm_chip::{Address, Mode, Region};

use super::Walk;
use super::operand::{Operand, Target};
use crate::analysis::image::Instruction;
use crate::analysis::ram::{RamSet, Variables};
use crate::analysis::routine::{Kind, Reach};
use crate::analysis::state::{Interrupts, State};
use crate::analysis::value::{Names, Origin, Place, Range, Saved, Value};

/// Of a longer table, the values are not worth listing.
const LONGEST_LISTED_TABLE: u8 = 64;

impl Walk<'_, '_> {
    pub(super) fn read(&mut self, instruction: Instruction, state: &mut State) -> Value {
        if instruction.opcode.mode == Mode::Immediate {
            let is_named = !self.image.named_bits(instruction.at).is_empty();
            let names = if is_named { Names::of(instruction.at) } else { Names::NONE };
            return Value { names, ..Value::constant(instruction.operand as u8) };
        }
        let operand = self.operand(instruction, state);
        let value = self.fetch(operand, state);
        self.note_access(instruction, operand, value);
        self.note_shared_save(instruction, operand.target, &value, state);
        value
    }

    pub(super) fn write(&mut self, instruction: Instruction, value: Value, state: &mut State) {
        let operand = self.operand(instruction, state);
        self.put(instruction, operand, value, state);
    }

    pub(super) fn modify(
        &mut self,
        instruction: Instruction,
        state: &mut State,
        change: impl FnOnce(&mut Self, Value, &mut State) -> Value,
    ) {
        let operand = self.operand(instruction, state);
        let before = self.fetch(operand, state);
        let after = change(self, before, state);
        self.put(instruction, operand, after, state);
    }

    pub(super) fn fetch(&mut self, Operand { target, selector }: Operand, state: &mut State) -> Value {
        let unknown = Value { inputs: selector.inputs, ..Value::UNKNOWN };
        match target {
            Target::StackSlot(slot) => {
                usize::try_from(slot).ok().and_then(|slot| state.stack.get(slot).copied()).unwrap_or(unknown)
            }
            Target::Exact(_, reach) | Target::Several(reach) if self.is_in_rom(reach) => {
                self.progress.tally.table_reads += 1;
                self.look_up(reach, &selector)
            }
            Target::Exact(address, _) => match self.image.region(address) {
                Region::Ram => {
                    let mut value = self.variable(address, state);
                    value.lower_trust(selector.trust);
                    Value { inputs: value.inputs | selector.inputs, ..value }
                }
                _ => match state.variables.get(address) {
                    Some(level)
                        if level.range.single().is_some() && !self.explorer.volatile.contains(address) =>
                    {
                        *level
                    }
                    _ => {
                        Value { origin: Origin::Register { address, in_place: 0xFF }, tight: true, ..unknown }
                    }
                },
            },
            _ => unknown,
        }
    }

    fn is_in_rom(&self, reach: Reach) -> bool {
        self.image.rom.range().contains(reach.base.offset(reach.index.min.into()))
    }

    fn look_up(&self, reach: Reach, selector: &Value) -> Value {
        let byte = |index: u8| {
            self.image.rom.get(reach.base.offset(index.into())).map_or(Range::ANY, Range::exactly)
        };
        let is_short = reach.index.max - reach.index.min < LONGEST_LISTED_TABLE;
        let range = is_short.then(|| reach.index.iter().map(byte).reduce(Range::join)).flatten();
        let origin = Origin::Table {
            base: reach.base,
            index: reach.index,
            tight: selector.tight,
            steps: selector.steps,
        };
        Value { origin, trust: selector.trust, ..selector.combined(selector, range.unwrap_or(Range::ANY)) }
    }

    fn variable(&mut self, address: Address, state: &mut State) -> Value {
        let effects = &mut self.routine.effects;
        effects.read.insert(address);
        let known = state.variables.get(address).copied();
        let mut value = known.unwrap_or_else(|| {
            let place = Place::Variable(address);
            let intact = !effects.smeared.contains(address);
            let saved = (!effects.stored.contains(address)).then_some(Saved { place, offset: 0, intact });
            Value { saved, tight: true, ..Value::at_entry(place) }
        });
        let is_volatile = self.explorer.volatile.contains(address);
        if is_volatile {
            value = Value { tight: true, ..value.blurred() };
        }
        if value.origin == Origin::Computed && value.range.single().is_none() {
            value.origin = Origin::Variable(address);
        }
        if !is_volatile && Some(self.identify(&mut value)) != known {
            state.variables.set(address, value);
        }
        value
    }

    fn put(&mut self, instruction: Instruction, operand: Operand, value: Value, state: &mut State) {
        self.note_access(instruction, operand, value);
        match operand.target {
            Target::Anywhere => self.routine.needs |= operand.selector.inputs,
            _ => self.routine.wants |= operand.selector.inputs,
        }
        match operand.target {
            Target::Exact(address, reach) if self.image.region(address) == Region::Ram => {
                self.routine.effects.stored.insert(address);
                if value.range != Range::exactly(0) {
                    self.explorer.loaded.insert(address);
                }
                // The elements of an array would only crowd out the variables.
                if reach.index.max == 0 || Variables::is_precious(&value) {
                    state.variables.set(address, value);
                } else {
                    state.variables.forget(address);
                }
                self.watch_pointer(instruction, address, &value, state);
            }
            // A PWM reads back. Only the last is remembered, since all would crowd out the variables.
            Target::Exact(address, _) if self.image.is_pwm(address) => {
                self.routine.effects.stored.insert(address);
                state.variables.retain(|known, _| self.image.region(known) == Region::Ram);
                if value.range.single().is_some() && operand.selector.is_trusted() {
                    state.variables.set(address, Value { saved: None, ..value });
                }
            }
            Target::Exact(address, _) => {
                if let Some(enabled) = self.image.enables(address, value.range) {
                    self.enable(instruction.at, enabled, state);
                }
            }
            Target::StackSlot(slot) => match usize::try_from(slot) {
                Ok(slot) => state.stack.get_mut(slot).into_iter().for_each(|place| *place = value),
                Err(_) => self.reaches_into_caller = self.routine.kind == Kind::Subroutine,
            },
            Target::Several(reach) => self.put_somewhere(instruction, reach, &operand.selector, value, state),
            Target::Anywhere => self.smear(&RamSet::ALL, &RamSet::ALL, value, state),
        }
    }

    fn put_somewhere(
        &mut self,
        instruction: Instruction,
        reach: Reach,
        selector: &Value,
        value: Value,
        state: &mut State,
    ) {
        let (image, memory) = (self.image, &self.image.chip.memory);
        self.spend(usize::from(reach.index.max - reach.index.min) / 16);
        let first = reach.at(reach.index.min, memory);
        let size = image.label(first).map(|label| label.size).filter(|&size| size > 1);
        let (mut within_reach, mut array) = (RamSet::default(), RamSet::default());
        let is_kept = |&address: &Address| matches!(image.region(address), Region::Ram | Region::Register);
        for address in reach.iter(memory).filter(is_kept) {
            within_reach.insert(address);
            if address >= first && size.is_none_or(|size| u32::from(address.0 - first.0) < size) {
                array.insert(address);
            }
        }
        // An index that a loop counts may sweep several variables; one that is kept in RAM belongs to its array.
        let stays_inside = size.is_some() && matches!(selector.origin, Origin::Variable(_));
        self.smear(if stays_inside { &array } else { &within_reach }, &array, value, state);
        // The store may go anywhere else, so none of its bits is sure to be set here.
        let bits = Range::with_bits(0, value.range.zeros);
        if image.region(first) == Region::Register
            && let Some(enabled) = reach.iter(memory).find_map(|address| image.enables(address, bits))
        {
            self.enable(instruction.at, enabled.or(state.control.enabled), state);
        }
    }

    pub(super) fn smear(&mut self, reach: &RamSet, arrays: &RamSet, value: Value, state: &mut State) {
        self.routine.effects.smeared.add(reach);
        self.routine.effects.arrays.add(arrays);
        if value.range != Range::exactly(0) {
            self.explorer.loaded.add(reach);
        }
        if let Some(register) = value.saved_register() {
            self.hidden[register as usize] = true;
        }
        let hit = state.variables.iter_mut().filter(|(address, _)| reach.contains(*address));
        hit.for_each(|(_, value)| *value = value.blurred());
    }

    fn enable(&mut self, at: Address, enabled: Interrupts, state: &mut State) {
        self.routine.uses_control = true;
        self.routine.effects.enables = self.routine.effects.enables.or(enabled);
        // Once one handler can run, so can those that it enables.
        let later = if enabled == Interrupts::NONE { enabled } else { self.explorer.enabled_by_handlers };
        state.control.enabled = enabled.or(later);
        self.note_depth(at, state);
    }
}
