//! Variables that the firmware jumps through, and every address that it stores in them.
//!
//! Each pass over the firmware may find more of both, so passes repeat until one finds nothing new.

use std::collections::{BTreeMap, BTreeSet};

use wtasm_chip::Address;

use super::routine::Fact;

#[derive(Default)]
pub(crate) struct Pointers(BTreeMap<Address, Pointer>);

#[derive(Default)]
struct Pointer {
    step: i32,
    targets: Vec<Address>,
    /// Something is stored in it that the analysis can't list.
    is_open: bool,
}

impl Pointers {
    pub fn containing(&self, address: Address) -> Option<Address> {
        [address, address.offset(-1)].into_iter().find(|pointer| self.0.contains_key(pointer))
    }

    pub fn step(&self, pointer: Address) -> i32 {
        self.0.get(&pointer).map_or(0, |known| known.step)
    }

    pub fn targets(&self, pointer: Address) -> Option<&[Address]> {
        let known = self.0.get(&pointer).filter(|known| !known.is_open && !known.targets.is_empty())?;
        Some(&known.targets)
    }

    /// Says whether the facts of a pass held anything new.
    pub fn learn<'a>(&mut self, facts: impl Iterator<Item = &'a Fact>) -> bool {
        let mut changed = false;
        let (mut unpaired, mut paired) = (BTreeSet::new(), BTreeSet::new());
        for fact in facts {
            match fact {
                &Fact::PointerJump { pointer, step } if !self.0.contains_key(&pointer) => {
                    self.0.insert(pointer, Pointer { step, ..Pointer::default() });
                    changed = true;
                }
                &Fact::PointerStore { at, pointer, pair: None } => drop(unpaired.insert((pointer, at))),
                Fact::PointerStore { pointer, pair: Some((first, targets)), .. } => {
                    paired.insert((*pointer, *first));
                    let known = &mut self.0.entry(*pointer).or_default().targets;
                    for target in targets {
                        if let Err(index) = known.binary_search(target) {
                            known.insert(index, *target);
                            changed = true;
                        }
                    }
                }
                _ => {}
            }
        }
        for (pointer, _) in unpaired.difference(&paired) {
            changed |= !std::mem::replace(&mut self.0.entry(*pointer).or_default().is_open, true);
        }
        changed
    }
}
