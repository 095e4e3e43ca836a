//! Where a jump table ends in an image with no source: at its other half, at code, or where its entries
//! stop making sense.

use wtasm_chip::Address;

use super::{Resolver, Table};
use crate::analysis::image::Instruction;
use crate::analysis::routine::TableEntry;

const LONGEST_RECORD: usize = 8;

impl Resolver<'_> {
    pub(super) fn by_contents(&self, table: &Table) -> Option<Vec<TableEntry>> {
        if table.is_limited && !table.is_loose() {
            let mut entries = self.before_code(table.entries.iter().copied(), |_| true);
            let fewest =
                if table.may_be_masked() { table.entries.len() / 2 + 1 } else { table.entries.len() };
            while entries.len() > fewest && entries.pop_if(|last| !self.is_plausible(*last)).is_some() {}
            return Some(entries);
        }
        let strides = if table.is_loose() { 2..=LONGEST_RECORD } else { 1..=1 };
        let readings = strides.rev().map(|stride| {
            self.before_code(table.entries.iter().copied().step_by(stride), |entry| self.is_plausible(entry))
        });
        // Nobody builds a table for one entry, so that would be a misreading.
        readings.max_by_key(Vec::len).filter(|entries| entries.len() > 1)
    }

    fn before_code(
        &self,
        entries: impl Iterator<Item = TableEntry>,
        belongs: impl Fn(TableEntry) -> bool,
    ) -> Vec<TableEntry> {
        let mut kept = Vec::new();
        let mut end = Address(u16::MAX);
        for entry in entries {
            if kept.is_empty() && !entry.is_word() {
                end = entry.far();
            }
            let is_past_end = entry.near() >= end || self.decoded[usize::from(entry.near().0)];
            if is_past_end || self.bytes(entry).is_none() || !belongs(entry) {
                break;
            }
            end =
                self.target(entry).filter(|&target| target > entry.near()).map_or(end, |code| end.min(code));
            kept.push(entry);
        }
        kept
    }

    fn is_plausible(&self, entry: TableEntry) -> bool {
        self.target(entry).is_none_or(|to| self.image.looks_like_code(to) && !self.is_inside_instruction(to))
    }

    fn is_inside_instruction(&self, address: Address) -> bool {
        let covers = |back: u8| {
            let start = address.offset(-i32::from(back));
            self.decoded[usize::from(start.0)]
                && Instruction::decode(self.image.rom, start).is_some_and(|found| found.opcode.size() > back)
        };
        !self.decoded[usize::from(address.0)] && (covers(1) || covers(2))
    }
}
