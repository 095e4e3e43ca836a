//! What the analysis knows about one byte: its possible values, and where it came from.

mod range;

use std::hash::BuildHasher;
use std::ops::{BitOr, BitOrAssign};

use rustc_hash::FxBuildHasher;
use wtasm_chip::Address;

pub(crate) use range::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Value {
    pub range: Range,
    pub trust: Trust,
    /// Nothing suggests that the program rules out any value of `range`.
    pub tight: bool,
    pub origin: Origin,
    pub names: Names,
    /// Shared by copies, so that a test of one tells about all.
    pub id: Id,
    pub saved: Option<Saved>,
    pub inputs: Inputs,
    /// How far it has been counted since it was last loaded or computed.
    pub steps: i8,
}

impl Value {
    pub const UNKNOWN: Self = Self {
        range: Range::ANY,
        trust: Trust::Sure,
        tight: false,
        origin: Origin::Computed,
        names: Names::NONE,
        id: Id::NONE,
        saved: None,
        inputs: Inputs::NONE,
        steps: 0,
    };

    pub const fn constant(byte: u8) -> Self {
        Self { range: Range::exactly(byte), tight: true, ..Self::UNKNOWN }
    }

    /// What a place holds when a routine starts.
    pub fn at_entry(place: Place) -> Self {
        let saved = Saved { place, offset: 0, intact: true };
        Self { saved: Some(saved), inputs: Inputs::of(place), ..Self::UNKNOWN }
    }

    /// The result of an operation on this value and another.
    pub fn combined(&self, other: &Self, range: Range) -> Self {
        let trust = if range == Range::ANY { Trust::Sure } else { self.trust.min(other.trust) };
        Self {
            range,
            trust,
            tight: range.single().is_some(),
            inputs: self.inputs | other.inputs,
            ..Self::UNKNOWN
        }
    }

    /// This value plus a constant, which keeps track of a saved register or a copy of S.
    pub fn stepped(&self, by: i8) -> Self {
        let range = self.range.add(Range::exactly(by as u8), Some(false)).0;
        let origin = match self.origin {
            Origin::StackPointer { depth } => Origin::StackPointer { depth: depth.saturating_sub(by.into()) },
            Origin::Register { .. } => self.origin,
            _ => Origin::Computed,
        };
        let saved = self.saved.map(|saved| Saved { offset: saved.offset.wrapping_add(by), ..saved });
        Self {
            range,
            origin,
            saved,
            id: Id::NONE,
            names: Names::NONE,
            steps: self.steps.wrapping_add(by),
            ..*self
        }
    }

    /// After a store that may or may not have hit it.
    pub fn blurred(&self) -> Self {
        Self {
            origin: if matches!(self.origin, Origin::Register { .. }) {
                Origin::Computed
            } else {
                self.origin
            },
            saved: self.saved.map(|saved| Saved { intact: false, ..saved }),
            inputs: self.inputs,
            ..Self::UNKNOWN
        }
    }

    pub fn is_trusted(&self) -> bool {
        self.trust != Trust::Doubtful
    }

    pub fn is_unknown(&self) -> bool {
        self.range == Range::ANY
            && matches!(self.origin, Origin::Computed | Origin::Variable(_))
            && self.names == Names::NONE
    }

    pub fn lower_trust(&mut self, trust: Trust) {
        if !self.is_unknown() {
            self.trust = self.trust.min(trust);
        }
    }

    pub fn is_entry_value_of(&self, place: Place) -> bool {
        self.saved.is_some_and(|saved| saved.place == place && saved.offset == 0)
    }

    /// The CPU register whose value at the routine's start this is a copy of.
    pub fn saved_register(&self) -> Option<Cpu> {
        match self.saved?.place {
            Place::Cpu(register) => Some(register),
            Place::Variable(_) => None,
        }
    }

    pub fn says_the_same(&self, other: &Self) -> bool {
        self.range == other.range && self.origin == other.origin && self.names == other.names
    }

    /// Whether everything that follows from this value holds for `other` too.
    pub fn covers(&self, other: &Self) -> bool {
        self.range.covers(other.range)
            && self.origin.join(other.origin) == self.origin
            && Saved::join(self.saved, other.saved) == self.saved
    }

    pub fn join(&mut self, other: &Self) {
        let range = self.range.join(other.range);
        self.tight = (self.tight && range == self.range) || (other.tight && range == other.range);
        self.range = range;
        self.trust = self.trust.max(other.trust);
        self.origin = self.origin.join(other.origin);
        self.saved = Saved::join(self.saved, other.saved);
        self.inputs |= other.inputs;
        if self.names != other.names {
            self.names = Names::NONE;
        }
        self.id = self.id.join(other.id);
    }

    /// As [`Value::join`], but gives up on what changes, so that a loop's analysis ends.
    pub fn widen(&mut self, other: &Self, tight: bool) {
        let before = *self;
        self.join(other);
        if self.range != before.range {
            // An index that runs through the zero page's RAM must not seem to reach the registers.
            let range = match self.origin {
                Origin::Status => Range::with_bits(self.range.ones, self.range.zeros),
                _ => Range::with_bits(self.range.ones & 0x80, 0),
            };
            (self.range, self.tight) = (range, tight);
            self.trust = if range == Range::ANY { Trust::Sure } else { Trust::Doubtful };
        }
        if let Origin::Table { index, tight, .. } = &mut self.origin
            && !matches!(before.origin, Origin::Table { index: earlier, .. } if earlier == *index)
        {
            (*index, *tight) = (Range::ANY, false);
        }
    }
}

/// How sure it is that a real run has this value. Bounds use every value; rules only trusted ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Trust {
    /// On a path that the program may well rule out, such as the 200th lap of a search.
    Doubtful,
    /// On one of several paths that met, with no further decision since.
    OnePath,
    Sure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Computed,
    /// Read from a hardware register; `in_place` are the bits that still stand where they were read.
    Register {
        address: Address,
        in_place: u8,
    },
    Variable(Address),
    /// A byte of ROM. The other fields are those of its index.
    Table {
        base: Address,
        index: Range,
        tight: bool,
        steps: i8,
    },
    /// S, when the routine had this many bytes on the stack.
    StackPointer {
        depth: i16,
    },
    /// Pushed by PHP.
    Status,
    /// Pushed by a JSR that is followed as part of its caller.
    ReturnAddress {
        high: bool,
    },
}

impl Origin {
    #[inline]
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Computed, _) | (_, Self::Computed) => Self::Computed,
            _ if self == other => self,
            (Self::Table { base, index, steps, .. }, Self::Table { base: same, index: more, .. })
                if base == same =>
            {
                if index.covers(more) {
                    self
                } else {
                    Self::Table { base, index: index.join(more), tight: false, steps }
                }
            }
            _ => Self::Computed,
        }
    }
}

/// Up to two instructions whose named bits went into a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Names([u16; 2]);

impl Names {
    pub const NONE: Self = Self([0; 2]);

    pub fn of(instruction: Address) -> Self {
        Self([instruction.0, 0])
    }

    pub fn iter(self) -> impl Iterator<Item = Address> {
        self.0.into_iter().filter(|&address| address != 0).map(Address)
    }

    /// Keeps one of each kind, since of two registers' bits at least one is wrong.
    pub fn with(self, other: Self, alike: impl Fn(Address, Address) -> bool) -> Self {
        let mut all = self.iter().chain(other.iter());
        let Some(first) = all.next() else { return Self::NONE };
        Self([first.0, all.find(|&next| !alike(first, next)).map_or(0, u16::from)])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Id(pub u32);

impl Id {
    pub const NONE: Self = Self(0);

    /// Values that are copies of each other on both of two paths stay so where the paths meet.
    pub fn join(self, other: Self) -> Self {
        /// Keeps the result apart from the ids that are counted out.
        const JOINED: u32 = 1 << 31;
        match (self, other) {
            _ if self == other => self,
            (Self::NONE, _) | (_, Self::NONE) => Self::NONE,
            _ => Self(FxBuildHasher.hash_one((self.0, other.0)) as u32 | JOINED),
        }
    }
}

/// Marks a value as what a place held when the routine started, plus `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Saved {
    pub place: Place,
    pub offset: i8,
    /// No store that the analysis couldn't follow may have changed it.
    pub intact: bool,
}

impl Saved {
    fn join(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        let (one, other) = (one?, other?);
        (one.place == other.place && one.offset == other.offset)
            .then_some(Self { intact: one.intact && other.intact, ..one })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Cpu(Cpu),
    Variable(Address),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cpu {
    A,
    X,
    Y,
}

impl Cpu {
    pub const ALL: [Self; 3] = [Self::A, Self::X, Self::Y];
}

/// The arguments of a routine that a value depends on. Variables share bits: this only steers effort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Inputs(u64);

impl Inputs {
    pub const NONE: Self = Self(0);
    pub const FLAGS: Self = Self(1 << 3);
    const FIRST_VARIABLE: u16 = 4;

    pub fn of(place: Place) -> Self {
        match place {
            Place::Cpu(register) => Self(1 << register as u32),
            Place::Variable(address) => {
                Self(1 << (Self::FIRST_VARIABLE + address.0 % (64 - Self::FIRST_VARIABLE)))
            }
        }
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn registers(self) -> Self {
        Self(self.0 & (Self::FLAGS.0 - 1))
    }

    pub fn variables(self) -> Self {
        Self(self.0 >> Self::FIRST_VARIABLE << Self::FIRST_VARIABLE)
    }
}

impl BitOr for Inputs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Inputs {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
