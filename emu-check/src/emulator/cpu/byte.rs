//! A byte that knows which of its bits nothing has ever set.

/// From bit 0 up: the value, the mask of its unknown bits, and their [`Origin`].
///
/// An unknown bit still has a value, as it has in silicon, so that a run can go on past a broken rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Byte(u32);

/// Where a byte's unknown bits come from or, if it has none, what put it on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Origin(pub u16);

impl Origin {
    pub const NONE: Self = Self(0);
    pub const CALL: Self = Self(1);
    pub const INTERRUPT: Self = Self(2);
    pub const PUSH: Self = Self(3);
    pub const FLAGS: Self = Self(4);
    pub const A: Self = Self(5);
    pub const X: Self = Self(6);
    pub const Y: Self = Self(7);
    /// This and the higher ones are the bus's to give out.
    pub const FIRST_READ: Self = Self(8);
}

impl Byte {
    /// The origin is kept only with unknown bits.
    #[inline(always)]
    pub const fn new(value: u8, unknown: u8, origin: Origin) -> Self {
        let origin = if unknown == 0 { 0 } else { origin.0 };
        Self(value as u32 | (unknown as u32) << 8 | (origin as u32) << 16)
    }

    #[inline(always)]
    pub const fn marked(value: u8, mark: Origin) -> Self {
        Self(value as u32 | (mark.0 as u32) << 16)
    }

    #[inline(always)]
    pub const fn value(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub const fn unknown(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline(always)]
    pub const fn origin(self) -> Origin {
        Origin((self.0 >> 16) as u16)
    }

    /// Known and unmarked, as nearly every byte is.
    #[inline(always)]
    pub const fn is_plain(self) -> bool {
        self.0 <= 0xFF
    }

    /// The bits that are known to be 1.
    pub const fn ones(self) -> u8 {
        self.value() & !self.unknown()
    }

    /// The bits that are known to be 0.
    pub const fn zeros(self) -> u8 {
        !self.value() & !self.unknown()
    }

    #[inline(always)]
    pub const fn complement(self) -> Self {
        Self(self.0 ^ 0xFF)
    }

    /// The other bits are cleared.
    #[inline(always)]
    pub const fn only(self, mask: u8) -> Self {
        Self::new(self.value() & mask, self.unknown() & mask, self.origin())
    }

    /// One bit, moved to bit 0.
    #[inline(always)]
    pub const fn bit(self, index: u8) -> Self {
        Self::new(self.value() >> index & 1, self.unknown() >> index & 1, self.origin())
    }

    /// 1 if the byte is 0. One bit that is known to be 1 settles that.
    pub const fn is_zero(self) -> Self {
        Self::new((self.value() == 0) as u8, (self.unknown() != 0 && self.ones() == 0) as u8, self.origin())
    }

    /// A result whose unknown bits stem from some of `inputs`. A read is more telling than the reset.
    pub fn derived(value: u8, unknown: u8, inputs: &[Self]) -> Self {
        let origins = inputs.iter().filter(|input| input.unknown() != 0).map(|input| input.origin());
        Self::new(value, unknown, origins.max().unwrap_or(Origin::NONE))
    }
}

impl From<u8> for Byte {
    #[inline(always)]
    fn from(value: u8) -> Self {
        Self(value.into())
    }
}

impl From<bool> for Byte {
    #[inline(always)]
    fn from(flag: bool) -> Self {
        Self(flag.into())
    }
}
