//! Sums of addresses that aren't known yet, in which equal ones cancel.

use wtasm_obj::{SectionId, SymbolId};

use super::Size;

/// An address that only the linker knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Section(SectionId),
    Import(SymbolId),
}

/// A constant plus multiples of bases.
#[derive(Clone, Copy)]
pub struct Linear {
    constant: i64,
    pub terms: [Option<(Base, i32, Size)>; 4],
}

impl Linear {
    pub fn constant(constant: i64) -> Self {
        Self { constant, terms: [None; 4] }
    }

    pub fn based(base: Base, size: Size, constant: i64) -> Self {
        Self { constant, terms: [Some((base, 1, size)), None, None, None] }
    }

    pub fn value(self) -> Option<i64> {
        self.terms.iter().all(Option::is_none).then_some(self.constant)
    }

    /// `self + other * factor`
    pub fn plus(mut self, other: Self, factor: i64) -> Option<Self> {
        self.constant = self.constant.wrapping_add(other.constant.wrapping_mul(factor));
        for (base, times, size) in other.terms.into_iter().flatten() {
            let same = self.terms.iter().position(|term| term.is_some_and(|term| term.0 == base));
            let slot = same.or_else(|| self.terms.iter().position(Option::is_none))?;
            let sum = times
                .checked_mul(factor.try_into().ok()?)?
                .checked_add(self.terms[slot].map_or(0, |term| term.1))?;
            self.terms[slot] = (sum != 0).then_some((base, sum, size));
        }
        Some(self)
    }
}
