//! The flags that branches test, and what a branch's outcome tells about the value behind them.

use super::value::{Id, Inputs, Origin, Range, Value};

pub(crate) const CARRY: u8 = 0x01;
pub(crate) const ZERO: u8 = 0x02;
pub(crate) const MASKED: u8 = 0x04;
pub(crate) const DECIMAL: u8 = 0x08;
pub(crate) const OVERFLOW: u8 = 0x40;
pub(crate) const NEGATIVE: u8 = 0x80;
pub(crate) const TESTABLE: u8 = CARRY | ZERO | OVERFLOW | NEGATIVE;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flags {
    pub ones: u8,
    pub zeros: u8,
    /// Those that still are as the caller left them.
    pub untouched: u8,
    /// Behind N, Z and V.
    pub result: Evidence,
    pub carry: Evidence,
}

impl Flags {
    pub const AT_ENTRY: Self = {
        let evidence = Evidence { inputs: Inputs::FLAGS, ..Evidence::NONE };
        Self { ones: 0, zeros: 0, untouched: TESTABLE, result: evidence, carry: evidence }
    };
    pub const UNKNOWN: Self =
        Self { ones: 0, zeros: 0, untouched: 0, result: Evidence::NONE, carry: Evidence::NONE };

    pub fn get(&self, flag: u8) -> Option<bool> {
        Range::with_bits(self.ones, self.zeros).bit(flag)
    }

    pub fn set(&mut self, flag: u8, value: Option<bool>) {
        self.untouched &= !flag;
        self.learn(flag, value);
    }

    pub fn learn(&mut self, flag: u8, value: Option<bool>) {
        self.ones = self.ones & !flag | if value == Some(true) { flag } else { 0 };
        self.zeros = self.zeros & !flag | if value == Some(false) { flag } else { 0 };
    }

    /// Learns a branch's outcome. A comparison that finds equality also sets the carry.
    pub fn assume(&mut self, flag: u8, set: bool) {
        self.learn(flag, Some(set));
        let (result, carry) = (&self.result, &self.carry);
        if matches!(result.test, Test::Compared(_))
            && result.subject != Id::NONE
            && (result.subject, result.test) == (carry.subject, carry.test)
        {
            match (flag, set) {
                (ZERO, true) => self.learn(CARRY, Some(true)),
                (CARRY, false) => self.learn(ZERO, Some(false)),
                _ => {}
            }
        }
    }

    pub fn set_result(&mut self, value: &Value) {
        self.set(NEGATIVE, value.range.bit(0x80));
        self.set(ZERO, value.range.equals(Range::exactly(0)));
        self.result = Evidence::about(value, Test::Itself);
    }

    pub fn set_carry(&mut self, value: Option<bool>, evidence: Evidence) {
        self.set(CARRY, value);
        self.carry = evidence;
    }

    pub fn evidence(&self, flag: u8) -> Evidence {
        if flag == CARRY { self.carry } else { self.result }
    }

    pub fn covers(&self, other: &Self) -> bool {
        self.ones & !other.ones == 0
            && self.zeros & !other.zeros == 0
            && self.untouched & !other.untouched == 0
    }

    pub fn join(&mut self, other: &Self) {
        self.ones &= other.ones;
        self.zeros &= other.zeros;
        self.untouched &= other.untouched;
        self.result.join(&other.result);
        self.carry.join(&other.carry);
    }
}

/// What a flag was set from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evidence {
    pub subject: Id,
    pub test: Test,
    pub inputs: Inputs,
    /// Whatever outcome the analysis allows, a real run can have.
    pub reliable: bool,
    /// From the hardware, so unrelated to what the program decided before.
    pub external: bool,
    /// The flags that the instruction was written to set, as CMP is.
    pub asked: u8,
}

impl Evidence {
    pub const NONE: Self = Self {
        subject: Id::NONE,
        test: Test::Opaque,
        inputs: Inputs::NONE,
        reliable: false,
        external: false,
        asked: 0,
    };
    pub const CONSTANT: Self = Self { reliable: true, ..Self::NONE };

    pub fn about(value: &Value, test: Test) -> Self {
        Self {
            subject: value.id,
            test,
            inputs: value.inputs,
            reliable: value.tight && value.is_trusted(),
            external: matches!(value.origin, Origin::Register { .. }),
            asked: 0,
        }
    }

    fn join(&mut self, other: &Self) {
        (self.subject, self.test) = match (self.test, other.test) {
            (Test::Masked { mask, result }, Test::Masked { mask: same, result: theirs }) if mask == same => {
                (self.subject.join(other.subject), Test::Masked { mask, result: result.join(theirs) })
            }
            (test, theirs) if test == theirs => (self.subject.join(other.subject), test),
            _ => (Id::NONE, Test::Opaque),
        };
        self.inputs |= other.inputs;
        self.reliable &= other.reliable;
        self.external &= other.external;
        self.asked &= other.asked;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Opaque,
    Itself,
    /// The subject was counted up or down: it is `wrapped`, or else one of `rest`.
    Counted {
        wrapped: u8,
        rest: Range,
    },
    Compared(Range),
    /// `result` is the subject ANDed with `mask`.
    Masked {
        mask: u8,
        result: Id,
    },
    /// BIT, with the accumulator's value if it is known.
    Bits(Option<u8>),
    /// The carry is this bit of the subject.
    ShiftedOut(u8),
    /// The subject is a sum: at least `least` if it didn't carry, and at most `most` if it did.
    Sum {
        least: u8,
        most: u8,
    },
}

impl Test {
    /// What is left of the subject's values once a flag is known; nothing if it can't be so.
    pub fn narrow(self, range: Range, flag: u8, set: bool) -> Option<Range> {
        let with_bit =
            |mask| range.meet(if set { Range::with_bits(mask, 0) } else { Range::with_bits(0, mask) });
        match (self, flag) {
            (Self::Counted { wrapped, rest }, _) => {
                let range = Self::Itself.narrow(range, flag, set)?;
                if range.contains(wrapped) { Some(range) } else { range.meet(rest) }
            }
            (Self::Itself, ZERO) => Self::Compared(Range::exactly(0)).narrow(range, flag, set),
            (Self::Itself, NEGATIVE) | (Self::Bits(_), NEGATIVE | OVERFLOW) => with_bit(flag),
            (Self::ShiftedOut(bit), CARRY) => with_bit(bit),
            (Self::Sum { most, .. }, CARRY) if set => range.between(0, most),
            (Self::Sum { least, .. }, CARRY) => range.between(least, 0xFF),
            (Self::Compared(other), ZERO) if set => range.meet(other),
            (Self::Compared(other), ZERO) => other.single().map_or(Some(range), |byte| range.without(byte)),
            (Self::Compared(other), CARRY) if set => range.between(other.min, 0xFF),
            (Self::Compared(other), CARRY) => range.between(0, other.max.checked_sub(1)?),
            (Self::Masked { mask, .. } | Self::Bits(Some(mask)), ZERO) => match set {
                true => range.meet(Range::with_bits(0, mask)),
                false if mask.is_power_of_two() => range.meet(Range::with_bits(mask, 0)),
                false => Some(range),
            },
            _ => Some(range),
        }
    }
}
