//! What is known about RAM: the few variables that a path last used, and sets of addresses.

use wtasm_chip::Address;

use super::value::{Origin, Value};

/// More would slow every copy of a state, for values that are seldom needed again.
const REMEMBERED: usize = 12;

/// Oldest first. A variable that isn't listed may hold anything.
#[derive(Debug, Default)]
pub(crate) struct Variables(Vec<(Address, Value)>);

impl Clone for Variables {
    /// With room to grow, which most copies do at once.
    fn clone(&self) -> Self {
        let mut copy = Vec::with_capacity(if self.0.is_empty() { 0 } else { REMEMBERED });
        copy.extend_from_slice(&self.0);
        Self(copy)
    }
}

impl Variables {
    pub fn get(&self, address: Address) -> Option<&Value> {
        self.0.iter().find(|(known, _)| *known == address).map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Address, Value)> {
        self.0.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Address, &mut Value)> {
        self.0.iter_mut().map(|(address, value)| (*address, value))
    }

    pub fn set(&mut self, address: Address, value: Value) {
        self.forget(address);
        if self.0.len() >= REMEMBERED {
            let idle = self.0.iter().position(|(_, value)| !Self::is_precious(value) && value.is_unknown());
            let oldest = || self.0.iter().position(|(_, value)| !Self::is_precious(value));
            if let Some(index) = idle.or_else(oldest) {
                self.0.remove(index);
            }
        }
        self.0.reserve_exact(REMEMBERED.saturating_sub(self.0.len()));
        self.0.push((address, value));
    }

    pub fn forget(&mut self, address: Address) {
        if let Some(index) = self.0.iter().position(|(known, _)| *known == address) {
            self.0.remove(index);
        }
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Address, &mut Value) -> bool) {
        self.0.retain_mut(|(address, value)| keep(*address, value));
    }

    /// To forget a saved register or stack pointer would raise a false alarm.
    pub fn is_precious(value: &Value) -> bool {
        value.saved_register().is_some() || matches!(value.origin, Origin::StackPointer { .. })
    }
}

/// Exact for up to 1 KB of RAM; beyond that, addresses share a place, which only costs precision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RamSet([u64; 16]);

impl RamSet {
    pub const ALL: Self = Self([u64::MAX; 16]);

    pub fn insert(&mut self, address: Address) {
        self.0[usize::from(address.0 / 64 % 16)] |= 1 << (address.0 % 64);
    }

    pub fn contains(&self, address: Address) -> bool {
        self.0[usize::from(address.0 / 64 % 16)] >> (address.0 % 64) & 1 == 1
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).any(|(word, theirs)| word & theirs != 0)
    }

    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }
}

impl FromIterator<Address> for RamSet {
    fn from_iter<I: IntoIterator<Item = Address>>(addresses: I) -> Self {
        let mut set = Self::default();
        addresses.into_iter().for_each(|address| set.insert(address));
        set
    }
}
