//! The faults of one file. One slip, such as the wrong font, can make one in every cell, so only the first
//! of each kind are kept.

use rustc_hash::FxHashMap;
use wtasm_diag::{Code, Diagnostic, Outcome};

#[derive(Default)]
pub(crate) struct Faults {
    kept: Vec<Diagnostic>,
    counts: FxHashMap<Code, usize>,
}

impl Faults {
    const MOST_OF_A_KIND: usize = 50;

    pub fn push(&mut self, fault: Diagnostic) {
        let count = self.counts.entry(fault.code).or_default();
        *count += 1;
        if *count <= Self::MOST_OF_A_KIND {
            self.kept.push(fault);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn has_room_for(&self, code: Code) -> bool {
        self.counts.get(&code).is_none_or(|&count| count < Self::MOST_OF_A_KIND)
    }

    pub fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.push(fault)).ok()
    }

    pub fn finish<T>(mut self, value: T) -> Outcome<T> {
        for fault in self.kept.iter_mut().rev() {
            if let Some(count) = self.counts.remove(&fault.code).filter(|&count| count > Self::MOST_OF_A_KIND)
            {
                fault.notes.push(format!("{} more of this kind are not shown", count - Self::MOST_OF_A_KIND));
            }
        }
        Outcome::new(value, self.kept)
    }
}

impl FromIterator<Diagnostic> for Faults {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(found: I) -> Self {
        let mut faults = Self::default();
        found.into_iter().for_each(|fault| faults.push(fault));
        faults
    }
}
