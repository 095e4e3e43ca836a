//! Which bytes of RAM are variables: those that the source reserves, and those that the code uses.

use std::collections::{BTreeMap, BTreeSet};

use wtasm_chip::{Address, Memory};

use super::image::Image;
use super::ram::RamSet;
use super::routine::Routine;

/// A loop over so many bytes is more likely to test RAM than to use an array.
const LONG_RUN: usize = 64;
/// A subroutine that sweeps RAM stops this close to the stack's top, to spare its return address.
const SPARED: u8 = 8;

/// The RAM that one instruction reaches by an index or a pointer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    pub at: Address,
    pub bytes: RamSet,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Purpose {
    Clears,
    ReadsOrFills,
    StoresData,
}

impl Footprint {
    pub fn add(&mut self, other: &Self) {
        self.bytes.add(&other.bytes);
        self.purpose = self.purpose.max(other.purpose);
    }

    /// Clearing, testing or painting RAM runs over the stack too, and shows no variable.
    fn is_sweep(&self, memory: &Memory) -> bool {
        let stack_top = (0..SPARED).map(|depth| memory.stack_address(memory.stack_top().wrapping_sub(depth)));
        let reaches_an_end = stack_top.chain([Address(0xFF)]).any(|address| self.bytes.contains(address));
        let size = self.bytes.count();
        match self.purpose {
            Purpose::Clears => true,
            Purpose::ReadsOrFills => size >= LONG_RUN || (size > 1 && reaches_an_end),
            Purpose::StoresData => size >= LONG_RUN && reaches_an_end,
        }
    }
}

pub(crate) fn find<'a>(image: &Image<'_>, routines: impl Iterator<Item = &'a Routine>) -> BTreeSet<Address> {
    let memory = &image.chip.memory;
    let blocks = image.program.into_iter().flat_map(|program| program.variable_blocks());
    let reserved = blocks.flat_map(|block| (0..block.size).map(|index| block.address.offset(index as i32)));
    let reserved: RamSet = reserved
        .map(|address| memory.unmirror(address))
        .filter(|&address| memory.ram.contains(address))
        .collect();

    let mut variables = reserved;
    let mut footprints: BTreeMap<Address, Footprint> = BTreeMap::new();
    for routine in routines {
        variables.add(&routine.touched);
        for footprint in &routine.footprints {
            footprints.entry(footprint.at).or_insert(*footprint).add(footprint);
        }
    }
    // The source knows the size of its own arrays best.
    let arrays = footprints.values().filter(|found| !found.bytes.meets(&reserved) && !found.is_sweep(memory));
    arrays.for_each(|array| variables.add(&array.bytes));
    memory.ram.iter().filter(|&address| variables.contains(address)).collect()
}
