//! Conditional branches: which ways they can go, and what each way tells.

use wtasm_chip::{Address, Mnemonic, Mode};

use super::Walk;
use crate::analysis::flags::{CARRY, NEGATIVE, OVERFLOW, Test, ZERO};
use crate::analysis::image::Instruction;
use crate::analysis::routine::Kind;
use crate::analysis::state::State;
use crate::analysis::value::{Cpu, Id, Trust};

impl Walk<'_, '_> {
    pub(super) fn branch(&mut self, instruction: Instruction, state: State) {
        let flag = [NEGATIVE, OVERFLOW, CARRY, ZERO][usize::from(instruction.opcode.byte >> 6)];
        let taken_if = instruction.opcode.byte & 0x20 != 0;
        let (at, next, target) = (instruction.at, instruction.next(), Address(instruction.operand));
        let evidence = state.flags.evidence(flag);
        self.routine.tests |= evidence.inputs;
        let (mut taken, mut passed) = match state.flag(flag) {
            Some(value) => {
                self.note_decider(evidence.subject, &state);
                if value == taken_if { (Some(state), None) } else { (None, Some(state)) }
            }
            None => self.fork(instruction, flag, taken_if, state),
        };
        if flag == ZERO
            && let Some(unequal) = if taken_if { &mut passed } else { &mut taken }
        {
            unequal.decisions.note_miss(&evidence);
        }
        self.this_visit().ends_in_decided_branch = taken.is_none() || passed.is_none();
        if let Some(mut state) = taken {
            state.cycles = state.cycles.saturating_add(1 + u32::from(target.page() != next.page()));
            self.go(at, target, state);
        }
        let Some(mut state) = passed else { return };
        // A programmer may know that a branch is always taken, as BNE is after INY in a short table. Nobody
        // writes a test for that, or a loop with no other way out.
        let is_only_way_out = self.this_visit().block.contains(target);
        let index_wraps = flag == ZERO && matches!(evidence.test, Test::Counted { wrapped: 0, .. });
        if !is_only_way_out && (index_wraps || (!evidence.reliable && evidence.asked & flag == 0)) {
            if !self.has_code_behind(instruction) {
                return;
            }
            let wrapped =
                state.values_mut().filter(|value| index_wraps && target < at && value.id == evidence.subject);
            wrapped.for_each(|value| value.lower_trust(Trust::Doubtful));
        }
        self.go(at, next, state);
    }

    /// The states in which a branch is taken and passed.
    fn fork(
        &self,
        instruction: Instruction,
        flag: u8,
        taken_if: bool,
        mut state: State,
    ) -> (Option<State>, Option<State>) {
        let trust = state.cpu.map(|value| value.trust);
        if !state.flags.evidence(flag).external {
            state.doubt_single_paths();
        }
        let mut taken = state.clone();
        // What reaches the target either way doesn't depend on this decision.
        for register in Cpu::ALL {
            if trust[register as usize] == Trust::OnePath && self.only_skips(instruction, register) {
                taken[register].trust = Trust::OnePath;
            }
        }
        let assume = |mut state: State, value| state.assume(flag, value).then_some(state);
        (assume(taken, taken_if), assume(state, !taken_if))
    }

    /// Whether a branch goes forward over instructions that go nowhere else, and leave a register alone.
    fn only_skips(&self, branch: Instruction, register: Cpu) -> bool {
        let (mut at, target) = (branch.next(), Address(branch.operand));
        while at < target && at > branch.at {
            match Instruction::decode(self.image.rom, at) {
                Some(skipped) if !skipped.transfers_control() && changes(skipped) != Some(register) => {
                    at = skipped.next();
                }
                _ => return false,
            }
        }
        at == target
    }

    fn has_code_behind(&self, instruction: Instruction) -> bool {
        match instruction.opcode.mnemonic {
            // These seldom stand for a jump, so it takes more to tell data.
            Mnemonic::Beq | Mnemonic::Bmi | Mnemonic::Bvs => self.image.fetch(instruction.next()).is_ok(),
            _ => self.image.looks_like_code(instruction.next()),
        }
    }

    fn note_decider(&mut self, subject: Id, state: &State) {
        if subject != Id::NONE && matches!(self.routine.kind, Kind::MainLine { .. }) {
            let tested = state.variables.iter().filter(|(_, value)| value.id == subject);
            tested.for_each(|(address, _)| self.deciders.insert(*address));
        }
    }
}

fn changes(instruction: Instruction) -> Option<Cpu> {
    use Mnemonic::*;
    match instruction.opcode.mnemonic {
        Lda | Txa | Tya | Pla | Adc | Sbc | And | Ora | Eor => Some(Cpu::A),
        Ldx | Tax | Tsx | Inx | Dex => Some(Cpu::X),
        Ldy | Tay | Iny | Dey => Some(Cpu::Y),
        _ => (instruction.opcode.mode == Mode::Accumulator).then_some(Cpu::A),
    }
}
