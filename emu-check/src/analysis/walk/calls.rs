//! Calls and returns.

use std::rc::Rc;

use wtasm_chip::{Address, Mnemonic, Region, Vector};

use super::Walk;
use crate::analysis::arguments::{self, Return, Wanted};
use crate::analysis::explorer::Callee;
use crate::analysis::flags::Flags;
use crate::analysis::image::{Instruction, NotCode};
use crate::analysis::ram::RamSet;
use crate::analysis::routine::{
    Fact, Gap, INTERRUPT_FRAME, Imbalance, Kind, Peak, RETURN_ADDRESS, RoutineId,
};
use crate::analysis::state::{Interrupts, State};
use crate::analysis::value::{Cpu, Inputs, Origin, Value};

impl Walk<'_, '_> {
    pub(super) fn call(&mut self, instruction: Instruction, mut state: State) {
        let (at, target) = (instruction.at, Address(instruction.operand));
        self.note_first_push(at, false, &mut state);
        self.note_peak(
            state.control.exposure(),
            Peak { depth: state.stack.len() + RETURN_ADDRESS, at, callee: None },
        );
        let gap = match self.image.fetch(target) {
            Err(NotCode::Outside(Region::Ram)) => Gap::CodeInRam(target),
            Err(found) => return self.stray(at, target, found),
            Ok(_) => match self.explorer.callee(target, &state) {
                Callee::Summarized { id, needs, used } => {
                    return self.come_back(instruction, id, needs, used, &state);
                }
                Callee::Inline => return self.call_inline(instruction, state),
                Callee::Recursive => Gap::Recursion(target),
                Callee::TooDeep => Gap::TooComplex,
            },
        };
        self.gap(at, gap);
        self.forget_all(&mut state);
        if self.image.looks_like_code(instruction.next()) {
            self.go(at, instruction.next(), state);
        }
    }

    fn come_back(
        &mut self,
        instruction: Instruction,
        id: RoutineId,
        needs: Inputs,
        used: Inputs,
        caller: &State,
    ) {
        let (at, callee) = (instruction.at, Rc::clone(&self.explorer.routines[id.0]));
        for exposure in Interrupts::EVERY_SET {
            if let Some(peak) = callee.peak(exposure)
                && (callee.uses_control || exposure == caller.control.exposure())
            {
                let depth = caller.stack.len() + RETURN_ADDRESS + peak.depth;
                self.note_peak(exposure, Peak { depth, at, callee: Some(id) });
            }
        }
        self.progress.note_effect(at, id.0);
        let routine = &mut self.routine;
        routine.calls.push((at, id));
        routine.effects.add(&callee.effects);
        routine.needs |= arguments::behind(caller, needs);
        routine.tests |= arguments::behind(caller, callee.tests);
        routine.uses_control |= callee.uses_control;
        routine.trouble =
            routine.trouble.into_iter().chain(callee.trouble.map(|calls| calls.saturating_add(1))).min();
        routine.untimed = routine.untimed.or(callee.untimed);
        if callee.trouble.is_some() && !self.image.looks_like_code(instruction.next()) {
            return;
        }
        let ignored_arguments = callee.exits.len() > 1
            && used | callee.tests != used
            && Wanted { inputs: callee.tests, callee: &callee, anything: false }.is_any_known(caller);
        for exit in &callee.exits {
            self.spend(4);
            let id = self.explorer.fresh_id();
            if let Some(state) = (Return { at, caller, callee: &callee, exit, ignored_arguments, id }).state()
            {
                self.go(at, instruction.next(), state);
            }
        }
    }

    fn call_inline(&mut self, instruction: Instruction, mut state: State) {
        let (at, target) = (instruction.at, Address(instruction.operand));
        self.follows_inline_calls = true;
        let [low, high] = instruction.next().offset(-1).0.to_le_bytes();
        let bytes = [(high, true), (low, false)]
            .map(|(byte, high)| Value { origin: Origin::ReturnAddress { high }, ..Value::constant(byte) });
        let is_pending =
            |pair: &[Value]| pair[0].says_the_same(&bytes[0]) && pair[1].says_the_same(&bytes[1]);
        if state.stack.windows(2).any(is_pending) {
            return self.gap(at, Gap::Recursion(target));
        }
        if bytes.into_iter().all(|byte| self.push(at, byte, &mut state).is_some()) {
            self.go(at, target, state);
        }
    }

    pub(super) fn return_from_subroutine(&mut self, instruction: Instruction, mut state: State) {
        let at = instruction.at;
        let own = self.own_bytes(&state);
        if own >= 2 && self.holds_an_address(instruction, &state) {
            let address = state.stack.split_off(state.stack.len() - 2);
            return self.dispatch(at, address[1], address[0], 1, state);
        }
        let how = match self.routine.kind {
            _ if let Some(depth) = depth_in_inline_call(&state) => Imbalance::Depth(depth),
            Kind::Subroutine if own == 0 => return self.exit(state),
            Kind::Subroutine => Imbalance::Depth(own),
            Kind::Handler(_) => Imbalance::RtsFromHandler,
            Kind::MainLine { .. } => Imbalance::NoCaller,
        };
        self.unbalanced(at, how);
        self.return_anyway(state);
    }

    pub(super) fn return_from_interrupt(&mut self, instruction: Instruction, mut state: State) {
        let at = instruction.at;
        let own = self.own_bytes(&state);
        if let [.., high, low, _] = state.stack[..]
            && own >= 3
            && (self.image.stated_targets(at).is_some() || self.is_code_address(&low, &high, 0))
        {
            self.pull_status(at, &mut state);
            state.stack.truncate(state.stack.len() - 2);
            return self.dispatch(at, low, high, 0, state);
        }
        let how = match self.routine.kind {
            _ if depth_in_inline_call(&state).is_some() => Imbalance::RtiFromSubroutine,
            Kind::Handler(_) if own == 0 => {
                for register in Cpu::ALL {
                    let may_be_restored = self.hidden[register as usize] && state[register].is_unknown();
                    if !state.holds_entry_value(register) && !may_be_restored {
                        let changed_at = state.changed_at[register as usize];
                        self.routine.facts.push(Fact::Clobber { at, register, changed_at });
                    }
                }
                return self.exit(state);
            }
            Kind::Handler(_) => Imbalance::Depth(own),
            Kind::Subroutine => Imbalance::RtiFromSubroutine,
            Kind::MainLine { .. } => Imbalance::NoCaller,
        };
        self.unbalanced(at, how);
        self.return_anyway(state);
    }

    /// BRK runs the INT1 handler whatever the I flag says, and returns past one more byte.
    pub(super) fn software_interrupt(&mut self, instruction: Instruction, mut state: State) {
        let at = instruction.at;
        self.note_first_push(at, false, &mut state);
        self.routine.effects.enables.int1 = true;
        self.routine.uses_control = true;
        self.routine.untimed.get_or_insert(at);
        let exposure = Interrupts { int1: true, ..state.control.enabled };
        self.note_peak(exposure, Peak { depth: state.stack.len(), at, callee: None });
        let may_return = self.explorer.int1_returns || self.explorer.thread != Vector::Reset;
        if may_return && self.image.looks_like_code(at.offset(2)) && self.image.entry(at.offset(2)).is_ok() {
            state.cpu = state.cpu.map(|value| value.blurred());
            state.flags = Flags::UNKNOWN;
            state.control.enabled = state.control.enabled.or(self.explorer.enabled_by_handlers);
            self.note_depth(at, &mut state);
            self.go(at, at.offset(2), state);
        }
    }

    /// Gives up on a path, but lets the callers go on as if it had returned.
    pub(super) fn lose_track(&mut self, at: Address, why: Gap, mut state: State) {
        self.gap(at, why);
        self.forget_all(&mut state);
        self.return_anyway(state);
    }

    /// So that one fault doesn't hide the rest of the firmware.
    fn return_anyway(&mut self, mut state: State) {
        for register in Cpu::ALL {
            state[register] = State::at_entry(state.control)[register].blurred();
        }
        state.flags = Flags::UNKNOWN;
        state.stack.clear();
        self.exit(state);
    }

    /// After code that couldn't be followed.
    fn forget_all(&mut self, state: &mut State) {
        self.smear(&RamSet::ALL, &RamSet::ALL, Value::constant(0), state);
        state.cpu = state.cpu.map(|value| value.blurred());
        state.flags = Flags::UNKNOWN;
    }

    /// What the routine has pushed itself; negative if a handler has pulled from its frame.
    fn own_bytes(&self, state: &State) -> isize {
        let frame = if matches!(self.routine.kind, Kind::Handler(_)) { INTERRUPT_FRAME } else { 0 };
        state.stack.len() as isize - frame as isize
    }

    /// Whether the two bytes that an RTS is about to take were pushed for it, and not forgotten.
    fn holds_an_address(&self, instruction: Instruction, state: &State) -> bool {
        let (at, block) = (instruction.at, self.visits[self.visits.len() - 1].block);
        let [.., high, low] = state.stack[..] else { return false };
        match (low.origin, high.origin) {
            _ if self.image.stated_targets(at).is_some() => true,
            (Origin::ReturnAddress { high: false }, Origin::ReturnAddress { high: true }) => true,
            (Origin::ReturnAddress { high: true }, _) | (_, Origin::ReturnAddress { high: false }) => false,
            _ if self.depth_in_doubt && !self.image.is_computed_jump(instruction) => false,
            (Origin::Variable(first), Origin::Variable(second)) => {
                let mut since_last_call = self.image.run_from(block.first).take_while(|found| found.at < at);
                second == first.offset(1)
                    && since_last_call.any(|found| found.opcode.mnemonic == Mnemonic::Pha)
            }
            (Origin::Table { .. }, Origin::Table { .. }) => true,
            _ if low.range.single().is_some() && high.range.single().is_some() => {
                self.is_code_address(&low, &high, 1)
            }
            // A jump pushes its address last thing; what was pushed to be kept has been left for longer.
            _ => {
                block.first < at
                    && self.image.is_computed_jump(instruction)
                    && high.range.max >= self.image.rom.range().first.page()
            }
        }
    }

    fn is_code_address(&self, low: &Value, high: &Value, step: i32) -> bool {
        match (low.range.single(), high.range.single()) {
            (Some(low), Some(high)) => {
                self.image.entry(Address(u16::from_le_bytes([low, high])).offset(step)).is_ok()
            }
            _ => matches!((low.origin, high.origin), (Origin::Table { .. }, Origin::Table { .. })),
        }
    }
}

/// The bytes above the innermost return address of a call that is followed as part of its caller.
fn depth_in_inline_call(state: &State) -> Option<isize> {
    state.stack.iter().rev().zip(0..).find_map(|(value, above)| match value.origin {
        Origin::ReturnAddress { high } => Some(above - isize::from(high)),
        _ => None,
    })
}
