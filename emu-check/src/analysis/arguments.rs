//! Carries knowledge into a subroutine, and its results back into the caller's terms.

use wtasm_chip::Address;

use super::flags::{CARRY, Evidence, Flags, NEGATIVE, Test, ZERO};
use super::routine::Routine;
use super::state::{Control, State};
use super::value::{Cpu, Id, Inputs, Names, Origin, Place, Saved, Trust, Value};

/// Some of a callee's arguments.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub inputs: Inputs,
    /// It rules out the variables that only share a bit of `inputs`.
    pub callee: &'a Routine,
    /// The callee went astray, so anything may help, even where an unknown value came from.
    pub anything: bool,
}

impl Wanted<'_> {
    pub fn is_any_known(self, caller: &State) -> bool {
        self.inputs != Inputs::NONE && (self.flags(caller) != (0, 0) || self.values(caller).next().is_some())
    }

    /// The state that the callee starts in, if the caller knows any of them.
    pub fn passed(self, caller: &State) -> Option<State> {
        if !self.is_any_known(caller) {
            return None;
        }
        // A test whose outcome only the caller knows may guard the use of an argument.
        let untold = Self { inputs: self.callee.tests.without(self.inputs), ..self };
        let most_trust = if untold.is_any_known(caller) { Trust::OnePath } else { Trust::Sure };
        let mut state = State::at_entry(caller.control);
        (state.flags.ones, state.flags.zeros) = self.flags(caller);
        for (place, &Value { range, trust, tight, origin, names, .. }) in self.values(caller) {
            let trust = trust.min(most_trust);
            let value = Value { range, trust, tight, origin, names, ..Value::at_entry(place) };
            match place {
                Place::Cpu(register) => state[register] = value,
                Place::Variable(address) => state.variables.set(address, value),
            }
        }
        Some(state)
    }

    fn flags(self, caller: &State) -> (u8, u8) {
        if self.inputs.meets(Inputs::FLAGS) { (caller.flags.ones, caller.flags.zeros) } else { (0, 0) }
    }

    fn values(self, caller: &State) -> impl Iterator<Item = (Place, &Value)> {
        let registers = Cpu::ALL.into_iter().map(|register| (Place::Cpu(register), &caller[register]));
        let variables = caller.variables.iter();
        let read = variables
            .filter(move |(address, _)| self.anything || self.callee.effects.read.contains(*address));
        let all = registers.chain(read.map(|(address, value)| (Place::Variable(*address), value)));
        all.filter(move |&(place, value)| self.inputs.meets(Inputs::of(place)) && self.is_telling(value))
    }

    fn is_telling(self, value: &Value) -> bool {
        match value.origin {
            Origin::StackPointer { .. } => false,
            _ if self.anything => !value.is_unknown() || value.origin != Origin::Computed,
            // That a value isn't 0, say, is not worth a second look at the callee.
            Origin::Computed | Origin::Variable(_) => {
                value.is_trusted()
                    && (value.range.ones | value.range.zeros != 0 || value.names != Names::NONE)
            }
            _ => value.is_trusted(),
        }
    }
}

pub(crate) fn are_same(one: &State, other: &State) -> bool {
    one.cpu == other.cpu
        && (one.flags.ones, one.flags.zeros) == (other.flags.ones, other.flags.zeros)
        && one.variables.iter().count() == other.variables.iter().count()
        && one.variables.iter().all(|(address, value)| other.variables.get(*address) == Some(value))
}

/// The caller's own arguments that its callee's depend on.
pub(crate) fn behind(caller: &State, inputs: Inputs) -> Inputs {
    if inputs == Inputs::NONE {
        return inputs;
    }
    let mut found = inputs.variables();
    if found != Inputs::NONE {
        let variables = caller.variables.iter();
        let read = variables.filter(|(address, _)| inputs.meets(Inputs::of(Place::Variable(*address))));
        read.for_each(|(_, value)| found |= value.inputs);
    }
    for register in Cpu::ALL.into_iter().filter(|&register| inputs.meets(Inputs::of(Place::Cpu(register)))) {
        found |= caller[register].inputs;
    }
    if inputs.meets(Inputs::FLAGS) {
        found |= caller.flags.result.inputs | caller.flags.carry.inputs;
    }
    found
}

/// One return of a callee to one caller.
pub(crate) struct Return<'a> {
    pub at: Address,
    pub caller: &'a State,
    pub callee: &'a Routine,
    pub exit: &'a State,
    /// The caller knows something that the callee tests, but the callee was followed without it.
    pub ignored_arguments: bool,
    /// For the value that the callee's flags describe.
    pub id: Id,
}

impl Return<'_> {
    /// The caller's state after the call, unless its arguments rule this exit out.
    pub fn state(&self) -> Option<State> {
        let Self { caller, exit, callee, .. } = *self;
        let mut state = caller.clone();
        for register in Cpu::ALL {
            state.assign(register, self.value(&exit[register])?, self.at);
        }
        let effects = &callee.effects;
        state.variables.retain(|address, value| {
            if effects.smeared.contains(address) {
                *value = value.blurred();
            }
            !effects.stored.contains(address)
        });
        for (address, value) in exit.variables.iter().filter(|(address, _)| effects.stored.contains(*address))
        {
            let value = self.value(value)?;
            if !value.is_unknown() || value.saved.is_some() {
                state.variables.set(*address, value);
            }
        }
        state.flags = self.flags()?;
        let control = if callee.uses_control { exit.control } else { caller.control };
        state.control = Control { decimal: exit.control.decimal, ..control };
        state.cycles = caller.cycles.saturating_add(exit.cycles);
        Some(state)
    }

    fn value(&self, result: &Value) -> Option<Value> {
        let is_subject = result.id != Id::NONE && result.id == self.exit.flags.result.subject;
        let mut value = Value {
            id: if is_subject { self.id } else { Id::NONE },
            inputs: behind(self.caller, result.inputs),
            saved: None,
            ..*result
        };
        if matches!(value.origin, Origin::StackPointer { .. }) {
            value.origin = Origin::Computed;
        }
        if self.ignored_arguments && value.trust == Trust::OnePath {
            value.trust = Trust::Doubtful;
        }
        let Some(Saved { place, offset, intact }) = result.saved else { return Some(value) };
        let argument = match place {
            Place::Cpu(register) => Some(&self.caller[register]),
            Place::Variable(address) => self.caller.variables.get(address),
        };
        let Some(argument) = argument else { return Some(value) };
        let argument = if offset == 0 { *argument } else { argument.stepped(offset) };
        if !intact {
            return Some(Value { saved: argument.blurred().saved, ..value });
        }
        let id = if is_subject { self.id } else { argument.id };
        Some(Value { range: argument.range.meet(result.range)?, id, ..argument })
    }

    fn flags(&self) -> Option<Flags> {
        let (before, after) = (&self.caller.flags, &self.exit.flags);
        let kept = after.untouched;
        let (ones, zeros) = (after.ones | before.ones & kept, after.zeros | before.zeros & kept);
        let translate = |evidence: &Evidence| {
            let follows =
                evidence.subject == after.result.subject && !matches!(evidence.test, Test::Masked { .. });
            let (subject, test) = if follows { (self.id, evidence.test) } else { (Id::NONE, Test::Opaque) };
            let reliable = evidence.reliable && !self.ignored_arguments;
            let inputs = behind(self.caller, evidence.inputs);
            Evidence { subject, test, inputs, reliable, asked: 0, ..*evidence }
        };
        let mut result = translate(&after.result);
        if kept & (NEGATIVE | ZERO) != 0 && !matches!(before.result.test, Test::Bits(_)) {
            result = before.result;
        }
        let carry = if kept & CARRY != 0 { before.carry } else { translate(&after.carry) };
        (ones & zeros == 0).then_some(Flags {
            ones,
            zeros,
            untouched: before.untouched & kept,
            result,
            carry,
        })
    }
}
