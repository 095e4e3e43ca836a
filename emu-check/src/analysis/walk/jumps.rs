//! Jumps, and those among them whose target is computed.

use wtasm_chip::{Address, Mode};

use super::Walk;
use crate::analysis::image::Instruction;
use crate::analysis::routine::{Fact, Gap};
use crate::analysis::state::State;
use crate::analysis::tables::{Resolver, Target};
use crate::analysis::value::{Origin, Range, Value};

impl Walk<'_, '_> {
    pub(super) fn jump(&mut self, instruction: Instruction, mut state: State) {
        let (at, operand) = (instruction.at, Address(instruction.operand));
        if instruction.opcode.mode == Mode::Absolute && self.image.stated_targets(at).is_none() {
            return self.go(at, operand, state);
        }
        if instruction.opcode.mode == Mode::Indirect {
            self.routine.facts.push(Fact::IndirectJump { at, pointer: operand });
        }
        // A pointer that wraps is reported; what the programmer meant is what is worth following.
        let halves = [operand, operand.offset(1)];
        let [mut low, mut high] = halves.map(|half| self.read_pointer(instruction, half, &mut state));
        let is_lost = |value: &Value, half: Address| {
            value.range.single().is_none()
                && [Origin::Computed, Origin::Variable(half)].contains(&value.origin)
        };
        // What is stored in the pointer anywhere then has to do. A known page with a limited offset is not lost.
        if is_lost(&high, halves[1]) || (is_lost(&low, halves[0]) && low.range == Range::ANY) {
            [low.origin, high.origin] = halves.map(Origin::Variable);
        }
        self.dispatch(at, low, high, 0, state);
    }

    /// Goes on at every address that two bytes may make, plus `step`.
    pub(super) fn dispatch(&mut self, at: Address, low: Value, high: Value, step: i32, state: State) {
        self.routine.needs |= low.inputs | high.inputs;
        let plain = |targets: &[Address], step| {
            targets.iter().map(|target| Target { address: target.offset(step), stored_at: None }).collect()
        };
        let targets = match (self.image.stated_targets(at), low.origin, high.origin) {
            (Some(stated), ..) => Some(plain(stated, 0)),
            (None, Origin::Variable(pointer), Origin::Variable(next)) if next == pointer.offset(1) => {
                self.routine.facts.push(Fact::PointerJump { pointer, step });
                // A caller may know the pointer's value here, which beats all that it is ever sent.
                self.routine.trouble = Some(0);
                self.explorer.pointers.targets(pointer).map(|targets| plain(targets, step))
            }
            _ => self.resolve(&low, &high, step),
        };
        let Some(targets) = targets else { return self.lose_track(at, Gap::UnresolvedJump, state) };
        for Target { address, stored_at } in targets {
            self.routine.facts.push(Fact::Dispatch { target: address, stored_at });
            match self.image.entry(address) {
                Err(found) if stored_at.is_some() => self.stray(at, address, found),
                _ => self.go(at, address, state.clone()),
            }
        }
    }

    /// Notes what is stored in a pointer that the firmware jumps through somewhere.
    pub(super) fn watch_pointer(
        &mut self,
        instruction: Instruction,
        address: Address,
        value: &Value,
        state: &State,
    ) {
        let Some(pointer) = self.explorer.pointers.containing(address) else { return };
        // An indexed store copies a first value from ROM, or else is taken to be clearing or testing RAM.
        if !matches!(instruction.opcode.mode, Mode::ZeroPage | Mode::Absolute) {
            if let Origin::Table { base, index, .. } = value.origin
                && address == pointer
                && let Some(target) =
                    index.single().and_then(|index| self.image.rom.word(base.offset(index.into())))
                && self.image.entry(target.offset(self.explorer.pointers.step(pointer))).is_ok()
            {
                let at = instruction.at;
                self.routine.facts.push(Fact::PointerStore { at, pointer, pair: Some((at, vec![target])) });
            }
            return;
        }
        let half = |offset| state.variables.get(pointer.offset(offset)).copied().unwrap_or(Value::UNKNOWN);
        let (low, high) = (half(0), half(1));
        self.routine.needs |= low.inputs | high.inputs;
        let other_half = Address(pointer.0 + u16::from(address == pointer));
        let pair = match self.half_pointer.take() {
            Some((first, stored)) if stored == other_half => {
                let step = self.explorer.pointers.step(pointer);
                let targets = self.resolve(&low, &high, step);
                targets.map(|targets| {
                    (first, targets.iter().map(|target| target.address.offset(-step)).collect())
                })
            }
            _ => {
                self.half_pointer = Some((instruction.at, address));
                None
            }
        };
        self.routine.facts.push(Fact::PointerStore { at: instruction.at, pointer, pair });
    }

    fn resolve(&mut self, low: &Value, high: &Value, step: i32) -> Option<Vec<Target>> {
        let resolver = Resolver {
            image: self.image,
            decoded: &self.explorer.decoded,
            mentions: &self.explorer.mentions,
            step,
        };
        let targets = resolver.targets(low, high);
        self.spend(if low.range.single().is_some() { 1 } else { 64 });
        targets
    }
}
