//! Pushes, pulls and the stack pointer.

use wtasm_chip::{Address, Mnemonic};

use super::Walk;
use crate::analysis::flags::{DECIMAL, Evidence, Flags, MASKED, TESTABLE};
use crate::analysis::image::Instruction;
use crate::analysis::routine::{Fact, Gap, Imbalance, Kind, Peak, Restart};
use crate::analysis::state::{Interrupts, State};
use crate::analysis::value::{Cpu, Inputs, Origin, Range, Value};

/// Any deeper, and S has wrapped.
const STACK_PAGE: usize = 256;

impl Walk<'_, '_> {
    /// Nothing if the path ends here.
    pub(super) fn use_stack(&mut self, instruction: Instruction, state: &mut State) -> Option<()> {
        let at = instruction.at;
        match instruction.opcode.mnemonic {
            Mnemonic::Pha => {
                let value = self.identify(&mut state[Cpu::A]);
                self.push(at, value, state)?;
            }
            Mnemonic::Php => {
                self.routine.uses_control = true;
                self.push(at, status(state), state)?;
            }
            Mnemonic::Pla => {
                let value = self.pull(at, state)?;
                self.produce(at, Cpu::A, value, state);
            }
            Mnemonic::Plp => self.pull_status(at, state)?,
            Mnemonic::Tsx => {
                let depth = state.stack.len();
                let range = match self.routine.kind {
                    Kind::MainLine { stack_pointer: Some(top) } => {
                        Range::exactly(top.wrapping_sub(depth as u8))
                    }
                    _ => Range::ANY,
                };
                let origin = Origin::StackPointer { depth: depth as i16 };
                self.produce(at, Cpu::X, Value { range, origin, ..Value::UNKNOWN }, state);
            }
            _ => self.set_stack_pointer(instruction, state)?,
        }
        Some(())
    }

    pub(super) fn push(&mut self, at: Address, value: Value, state: &mut State) -> Option<()> {
        self.note_first_push(at, false, state);
        state.stack.push(value);
        self.note_depth(at, state);
        (state.stack.len() <= STACK_PAGE).then_some(())
    }

    fn pull(&mut self, at: Address, state: &mut State) -> Option<Value> {
        let value = state.stack.pop();
        if value.is_none() {
            self.pull_too_far(at);
        }
        value
    }

    fn pull_too_far(&mut self, at: Address) {
        if self.routine.kind == Kind::Subroutine && !self.depth_in_doubt {
            self.reaches_into_caller = true;
        } else {
            self.unbalanced(at, Imbalance::NothingToPull);
        }
    }

    pub(super) fn pull_status(&mut self, at: Address, state: &mut State) -> Option<()> {
        let Value { range, inputs, .. } = self.pull(at, state)?;
        self.routine.uses_control = true;
        let evidence = Evidence { inputs, ..Evidence::NONE };
        let (ones, zeros) = (range.ones & TESTABLE, range.zeros & TESTABLE);
        state.flags = Flags { ones, zeros, untouched: 0, result: evidence, carry: evidence };
        state.control.unmasked = range.bit(MASKED) != Some(true);
        state.control.decimal = range.bit(DECIMAL) != Some(false);
        self.note_depth(at, state);
        Some(())
    }

    fn set_stack_pointer(&mut self, instruction: Instruction, state: &mut State) -> Option<()> {
        let value = state[Cpu::X];
        if let Origin::StackPointer { depth } = value.origin {
            match usize::try_from(depth) {
                Ok(depth) => {
                    state.stack.resize(depth.min(STACK_PAGE), Value::UNKNOWN);
                    self.note_depth(instruction.at, state);
                    return Some(());
                }
                Err(_) if value.range.single().is_some() => {}
                Err(_) => {
                    self.pull_too_far(instruction.at);
                    return None;
                }
            }
        }
        self.routine.needs |= value.inputs;
        self.routine.uses_control = true;
        let stack_pointer = value.range.single();
        if stack_pointer.is_none() {
            // An error exit takes S from where one of its callers saved it.
            if self.routine.kind == Kind::Subroutine && matches!(value.origin, Origin::Variable(_)) {
                self.reaches_into_caller = true;
                return None;
            }
            self.gap(instruction.at, Gap::ComputedStackPointer);
        }
        match self.image.fetch(instruction.next()) {
            Ok(next) => {
                self.routine.restarts.push(Restart { entry: next.at, stack_pointer, state: afresh(state) })
            }
            Err(found) => self.stray(instruction.at, instruction.next(), found),
        }
        self.leave();
        None
    }

    pub(super) fn unbalanced(&mut self, at: Address, how: Imbalance) {
        self.leave();
        // Where S is computed, that is reported, and nothing is known of what lies on the stack.
        if self.routine.kind != (Kind::MainLine { stack_pointer: None }) {
            self.trouble(at, Fact::Unbalanced { at, how });
        }
    }

    /// The laps of a loop that pushes are tied to those of one that pulls, in a way that wasn't seen.
    pub(super) fn withdraw_imbalances(&mut self) {
        let facts = &mut self.routine.facts;
        let place = |fact: &Fact| match *fact {
            Fact::Unbalanced { at, .. } | Fact::Gap { at, why: Gap::GrowingLoop { endless: false } } => {
                Some(at)
            }
            _ => None,
        };
        if self.depth_in_doubt
            && self.pulls_in_a_loop
            && let Some(at) = facts.iter().filter_map(place).min()
        {
            facts.retain(|fact| place(fact).is_none());
            facts.push(Fact::Gap { at, why: Gap::DepthInDoubt });
        }
    }

    /// Called wherever the stack deepens or more interrupts become possible.
    pub(super) fn note_depth(&mut self, at: Address, state: &mut State) {
        let exposure = state.control.exposure();
        if exposure != Interrupts::NONE {
            self.note_first_push(at, true, state);
        }
        self.note_peak(exposure, Peak { depth: state.stack.len(), at, callee: None });
    }

    pub(super) fn note_peak(&mut self, exposure: Interrupts, peak: Peak) {
        let known = &mut self.routine.peaks[exposure.index()];
        if known.is_none_or(|known| known.depth < peak.depth) {
            *known = Some(peak);
        }
    }

    pub(super) fn note_first_push(&mut self, at: Address, by_interrupt: bool, state: &mut State) {
        if !state.stack_was_used && matches!(self.routine.kind, Kind::MainLine { .. }) {
            self.routine.facts.push(Fact::FirstPush { at, by_interrupt });
            state.stack_was_used = true;
        }
    }
}

fn status(state: &State) -> Value {
    let ones = state.flags.ones | if state.control.unmasked { 0 } else { MASKED };
    let zeros = state.flags.zeros | if state.control.decimal { 0 } else { DECIMAL };
    let inputs = state.flags.result.inputs | state.flags.carry.inputs;
    Value { range: Range::with_bits(ones, zeros), origin: Origin::Status, inputs, ..Value::UNKNOWN }
}

/// What a state still tells once the routine and its stack are left behind.
fn afresh(state: &State) -> State {
    let mut fresh =
        State { cpu: state.cpu, variables: state.variables.clone(), ..State::at_entry(state.control) };
    (fresh.flags.ones, fresh.flags.zeros) = (state.flags.ones, state.flags.zeros);
    fresh.forget_ids();
    for value in fresh.values_mut() {
        (value.saved, value.inputs) = (None, Inputs::NONE);
        if matches!(value.origin, Origin::StackPointer { .. }) {
            value.origin = Origin::Computed;
        }
    }
    fresh
}
