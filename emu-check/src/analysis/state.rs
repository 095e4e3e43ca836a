//! What is known about the machine at one place, on one path or on several that were merged.

use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

use rustc_hash::FxHasher;
use wtasm_chip::Address;

use super::decisions::Decisions;
use super::flags::{Flags, Test, ZERO};
use super::ram::Variables;
use super::value::{Cpu, Id, Origin, Place, Trust, Value};

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub cpu: [Value; 3],
    pub flags: Flags,
    pub decisions: Decisions,
    pub control: Control,
    pub variables: Variables,
    /// What the routine has pushed, oldest first.
    pub stack: Vec<Value>,
    /// The most that have passed since the routine started.
    pub cycles: u32,
    /// Where A, X and Y lost the values that they started with.
    pub changed_at: [Address; 3],
    pub stack_was_used: bool,
}

impl State {
    pub fn at_entry(control: Control) -> Self {
        Self {
            cpu: Cpu::ALL.map(|register| Value::at_entry(Place::Cpu(register))),
            flags: Flags::AT_ENTRY,
            decisions: Decisions::default(),
            control,
            variables: Variables::default(),
            stack: Vec::new(),
            cycles: 0,
            changed_at: [Address::default(); 3],
            stack_was_used: false,
        }
    }

    pub fn assign(&mut self, register: Cpu, value: Value, at: Address) {
        if self.holds_entry_value(register) {
            self.changed_at[register as usize] = at;
        }
        self[register] = value;
    }

    pub fn holds_entry_value(&self, register: Cpu) -> bool {
        self[register].is_entry_value_of(Place::Cpu(register))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.cpu.iter_mut().chain(self.variables.iter_mut().map(|(_, value)| value)).chain(&mut self.stack)
    }

    pub fn flag(&self, flag: u8) -> Option<bool> {
        let was_asked_before = || flag == ZERO && self.decisions.knows_unequal(&self.flags.result);
        self.flags.get(flag).or_else(|| was_asked_before().then_some(false))
    }

    /// Learns from a branch's outcome. Says whether that outcome is possible.
    pub fn assume(&mut self, flag: u8, set: bool) -> bool {
        let evidence = self.flags.evidence(flag);
        self.flags.assume(flag, set);
        let result = if let Test::Masked { result, .. } = evidence.test { result } else { Id::NONE };
        for value in self.values_mut().filter(|value| value.id != Id::NONE) {
            let test = match value.id {
                id if id == evidence.subject => evidence.test,
                id if id == result => Test::Itself,
                _ => continue,
            };
            let Some(range) = test.narrow(value.range, flag, set) else { return false };
            value.range = range;
            // A range can't leave out a value in its middle.
            if flag == ZERO && !set && test.narrow(range, flag, true).is_some() {
                value.tight = false;
            }
        }
        true
    }

    /// A decision that may be tied to an earlier one makes it doubtful which of the paths that met goes on.
    pub fn doubt_single_paths(&mut self) {
        self.values_mut()
            .filter(|value| value.trust == Trust::OnePath)
            .for_each(|value| value.trust = Trust::Doubtful);
    }

    /// Marks the values in which this path differs from another that it meets.
    pub fn contrast(&mut self, other: &Self) {
        let is_sure = |value: &Value| value.trust == Trust::Sure && !value.is_unknown();
        let pairs = self.cpu.iter_mut().zip(&other.cpu).chain(self.stack.iter_mut().zip(&other.stack));
        for (value, theirs) in pairs {
            if is_sure(value) && !value.says_the_same(theirs) {
                value.trust = Trust::OnePath;
            }
        }
        for (address, value) in self.variables.iter_mut() {
            if is_sure(value)
                && !other.variables.get(address).is_some_and(|theirs| value.says_the_same(theirs))
            {
                value.trust = Trust::OnePath;
            }
        }
    }

    pub fn forget_ids(&mut self) {
        self.decisions = Decisions::default();
        self.values_mut().for_each(|value| value.id = Id::NONE);
        for evidence in [&mut self.flags.result, &mut self.flags.carry] {
            (evidence.subject, evidence.test) = (Id::NONE, Test::Opaque);
        }
    }

    /// Tells apart the calls that are followed as part of their caller.
    pub fn frames(&self) -> u64 {
        let addresses =
            self.stack.iter().filter(|value| matches!(value.origin, Origin::ReturnAddress { .. }));
        addresses
            .fold(0, |hash: u64, value| hash.wrapping_mul(257).wrapping_add(u64::from(value.range.min) + 1))
    }

    /// Only such states can be merged.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.stack.len() == other.stack.len() && self.frames() == other.frames()
    }

    /// States that differ in this are worth following apart: a rule or a jump may need what they know.
    pub fn signature(&self) -> u64 {
        let mut hasher = FxHasher::default();
        for value in self.cpu.iter().chain(&self.stack) {
            let table = if let Origin::Table { base, .. } = value.origin { base.0 } else { 0 };
            let is_read = matches!(value.origin, Origin::Register { in_place: 1.., .. });
            let known = (value.range.ones, value.range.zeros, is_read, value.names.iter().next());
            (table, if value.is_trusted() { known } else { Default::default() }).hash(&mut hasher);
        }
        let telling = self.variables.iter().filter(|(_, value)| {
            (value.range.max == 0 && value.is_trusted()) || matches!(value.origin, Origin::Table { .. })
        });
        telling.fold(hasher.finish(), |hash, (address, _)| hash.wrapping_add(u64::from(address.0).pow(3)))
    }

    /// Whether following this state finds all that following `other` would. Both have the same shape.
    pub fn covers(&self, other: &Self) -> bool {
        let mut pairs = self.cpu.iter().zip(&other.cpu).chain(self.stack.iter().zip(&other.stack));
        let covers_variable = |(address, value): &(Address, Value)| {
            other.variables.get(*address).is_some_and(|theirs| value.covers(theirs))
        };
        pairs.all(|(value, theirs)| value.covers(theirs))
            && self.flags.covers(&other.flags)
            && self.control.join(other.control) == self.control
            && self.variables.iter().all(covers_variable)
    }

    pub fn join(&mut self, other: &Self) {
        self.merge(other, Value::join);
    }

    pub fn widen(&mut self, other: &Self, tight: bool) {
        self.merge(other, |value, theirs| value.widen(theirs, tight));
    }

    fn merge(&mut self, other: &Self, merge: impl Fn(&mut Value, &Value)) {
        for register in Cpu::ALL {
            if self.holds_entry_value(register) {
                self.changed_at[register as usize] = other.changed_at[register as usize];
            }
        }
        self.decisions.join(&other.decisions);
        let pairs = self.cpu.iter_mut().zip(&other.cpu).chain(self.stack.iter_mut().zip(&other.stack));
        pairs.for_each(|(value, theirs)| merge(value, theirs));
        self.variables.retain(|address, value| {
            other.variables.get(address).map(|theirs| merge(value, theirs)).is_some()
        });
        self.flags.join(&other.flags);
        self.control = self.control.join(other.control);
        self.cycles = self.cycles.max(other.cycles);
        self.stack_was_used |= other.stack_was_used;
    }
}

impl Index<Cpu> for State {
    type Output = Value;

    fn index(&self, register: Cpu) -> &Value {
        &self.cpu[register as usize]
    }
}

impl IndexMut<Cpu> for State {
    fn index_mut(&mut self, register: Cpu) -> &mut Value {
        &mut self.cpu[register as usize]
    }
}

/// The CPU's and the chip's modes. Each field says what may be so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Control {
    pub unmasked: bool,
    pub decimal: bool,
    pub enabled: Interrupts,
}

impl Control {
    /// The interrupts that can be taken. The I flag is not known to mask INT0.
    pub fn exposure(self) -> Interrupts {
        Interrupts { int1: self.enabled.int1 && self.unmasked, ..self.enabled }
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            unmasked: self.unmasked || other.unmasked,
            decimal: self.decimal || other.decimal,
            enabled: self.enabled.or(other.enabled),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Interrupts {
    pub int0: bool,
    pub int1: bool,
}

impl Interrupts {
    pub const NONE: Self = Self { int0: false, int1: false };
    pub const BOTH: Self = Self { int0: true, int1: true };
    pub const EVERY_SET: [Self; 4] =
        [Self::NONE, Self { int0: true, int1: false }, Self { int0: false, int1: true }, Self::BOTH];

    pub fn or(self, other: Self) -> Self {
        Self { int0: self.int0 || other.int0, int1: self.int1 || other.int1 }
    }

    /// Its place in [`Interrupts::EVERY_SET`].
    pub fn index(self) -> usize {
        usize::from(self.int0) + 2 * usize::from(self.int1)
    }
}
