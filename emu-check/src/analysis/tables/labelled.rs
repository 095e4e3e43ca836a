//! Where a jump table ends, by the labels and the statements of the source.

use std::cell::OnceCell;
use std::ops::Range;

use wtasm_chip::{Address, Mode, Opcode};
use wtasm_obj::{Content, Rom};

use super::{Resolver, Table};
use crate::analysis::routine::TableEntry;

/// How far an index that counts from 1 starts before its table.
const LEAD: i32 = 2;
/// How far into its record an address may lie.
const LONGEST_RECORD: i32 = 16;
const LONGEST_TABLE: usize = 0x101;

impl Resolver<'_> {
    pub(super) fn by_labels(&self, table: &Table) -> Option<Vec<TableEntry>> {
        let first = table.entries[0];
        if !table.is_limited && !self.names_its_table(first) {
            return None;
        }
        let mut extent = self.extent(first.near())?;
        let leads_to_a_routine = |entry: &TableEntry| {
            let target = self.target(*entry).filter(|_| self.is_data(entry.near()));
            target
                .is_some_and(|target| self.image.label(target).is_some() && self.image.entry(target).is_ok())
        };
        if table.is_limited && !table.may_be_masked() && table.entries.iter().all(leads_to_a_routine) {
            return Some(table.entries.clone());
        }
        // A label that the code doesn't use only marks a part of the table.
        while let Some(next) = table.entries.iter().find(|entry| u32::from(entry.near().0) == extent.end)
            && leads_to_a_routine(next)
            && !self.mentions.may_refer_to(self.image.rom, next.near())
        {
            extent.end = self.extent(next.near())?.end;
        }
        let inside = table.entries.iter().filter(|entry| extent.contains(&entry.near().0.into()));
        let entries: Vec<_> =
            inside.filter(|entry| !table.is_loose() || leads_to_a_routine(entry)).copied().collect();
        let is_in_rom =
            |entry: &TableEntry| self.target(*entry).is_some_and(|to| self.image.rom.get(to).is_some());
        (table.is_limited || entries.iter().any(is_in_rom)).then_some(entries)
    }

    /// The data from `start` to the next label.
    pub(super) fn extent(&self, start: Address) -> Option<Range<u32>> {
        let first =
            (0..=LEAD).map(|ahead| start.offset(ahead)).find(|&at| self.starts_table(at)).unwrap_or(start);
        let rest = (first.0..=u16::MAX).map(Address).take(LONGEST_TABLE);
        let size = rest.take_while(|&at| self.is_data(at) && (at == first || self.image.label(at).is_none()));
        let size = size.count() as u32;
        (size > 0).then_some(first.0.into()..u32::from(first.0) + size)
    }

    /// `table-$30,x` points at something else, unless the index is known to start at $30.
    fn names_its_table(&self, first: TableEntry) -> bool {
        let is_near_label = |distance: i32| {
            self.starts_table(first.near().offset(-distance))
                && (first.is_word() || self.starts_table(first.far().offset(-distance)))
        };
        self.starts_table(first.near()) || (-LEAD..LONGEST_RECORD).any(is_near_label)
    }

    fn starts_table(&self, address: Address) -> bool {
        self.is_data(address) && (self.image.label(address).is_some() || !self.is_data(address.offset(-1)))
    }

    fn is_data(&self, address: Address) -> bool {
        self.image.row(address).is_some_and(|row| row.content == Content::Data)
    }
}

/// For each address, whether any operand or word in ROM may refer to it. Few images need this.
#[derive(Default)]
pub(crate) struct Mentions(OnceCell<Vec<bool>>);

impl Mentions {
    fn may_refer_to(&self, rom: &Rom, label: Address) -> bool {
        let all = self.0.get_or_init(|| {
            let mut all = vec![false; 0x1_0000];
            for bytes in rom.bytes().windows(3) {
                let word = Address(u16::from_le_bytes([bytes[1], bytes[2]]));
                let (address, slack) = match Opcode::decode(bytes[0]).map(|opcode| opcode.mode) {
                    Some(Mode::Immediate) => (Address(bytes[1].into()), 0),
                    Some(Mode::AbsoluteX | Mode::AbsoluteY) => (word, LEAD),
                    _ => (word, 0),
                };
                let near = (-slack..=slack).map(|distance| address.offset(distance));
                near.chain([word]).for_each(|address| all[usize::from(address.0)] = true);
            }
            all
        });
        // An immediate operand may be its low byte.
        all[usize::from(label.0)] || all[usize::from(label.0 & 0xFF)]
    }
}
