//! Tells whether the laps of a loop still show anything that a rule or a bound could use.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};
use wtasm_chip::Address;

#[derive(Default)]
pub(super) struct Progress {
    seen: FxHashSet<u64>,
    pub tally: Tally,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// New stores, and calls with new arguments.
    pub effects: usize,
    pub table_reads: usize,
    /// How often paths have gone back to the head of any loop.
    pub rounds: usize,
}

impl Progress {
    pub fn note_effect(&mut self, at: Address, effect: impl Hash) {
        self.tally.effects += usize::from(self.seen.insert(FxBuildHasher.hash_one((at, effect))));
    }
}
