//! Jump tables: which entries an index can select, and where a table ends when the index has no known limit.

use wtasm_chip::Address;
use wtasm_obj::Content;

use super::image::{Image, Instruction};
use super::routine::TableEntry;
use super::value::{Origin, Range, Value};

/// An index that can pass this is taken to have no known limit.
const LAST_LIMITED_INDEX: u8 = 126;

pub(crate) struct Target {
    pub address: Address,
    pub stored_at: Option<TableEntry>,
}

pub(crate) struct Resolver<'a> {
    pub image: &'a Image<'a>,
    pub decoded: &'a [bool],
    /// What the jump adds to an entry: 1 for RTS.
    pub step: i32,
}

/// The places in ROM that one half of an address may come from.
struct Column {
    base: Address,
    index: Range,
}

impl Column {
    fn of(value: &Value) -> Option<Self> {
        if let Origin::Table { base, index, .. } = value.origin { Some(Self { base, index }) } else { None }
    }

    fn addresses(&self) -> impl Iterator<Item = Address> {
        self.index.iter().map(|index| self.base.offset(index.into()))
    }
}

impl Resolver<'_> {
    /// Every address that two bytes may make, or nothing if they can't be listed.
    pub fn targets(&self, low: &Value, high: &Value) -> Option<Vec<Target>> {
        let columns = (Column::of(low), Column::of(high));
        if let (Some(low_byte), Some(high_byte)) = (low.range.single(), high.range.single()) {
            let address = self.address(low_byte, high_byte);
            let stored_at =
                columns.0.zip(columns.1).and_then(|(low, high)| entries(&low, &high)?.first().copied());
            let is_meant = (low.is_trusted() && high.is_trusted()) || self.image.entry(address).is_ok();
            let is_wanted = is_meant && (low_byte, high_byte) != (0, 0);
            return Some(Vec::from_iter(is_wanted.then_some(Target { address, stored_at })));
        }
        let targets = match (columns, high.range.single()) {
            ((Some(lows), Some(highs)), _) => self.in_table(&lows, &highs, low, high)?,
            ((Some(lows), None), Some(page)) => self.in_one_page(&lows, page)?,
            _ => return None,
        };
        (!targets.is_empty()).then_some(targets)
    }

    fn in_table(&self, lows: &Column, highs: &Column, low: &Value, high: &Value) -> Option<Vec<Target>> {
        let mut entries = entries(lows, highs)?;
        let first = *entries.first()?;
        // The index has a stride that the analysis didn't see, so some of these entries straddle real ones.
        let is_loose =
            entries.get(1).is_some_and(|second| second.low == first.high || second.high == first.low)
                && first.low.0.abs_diff(first.high.0) == 1;
        if self.image.has_lines() {
            let extent = self.extent(first.low.min(first.high))?;
            entries.retain(|entry| extent.contains(&u32::from(entry.low.min(entry.high).0)));
        } else if is_loose || lows.index.max > LAST_LIMITED_INDEX {
            entries = self.until_implausible(entries.into_iter().step_by(1 + usize::from(is_loose)));
        } else {
            entries.retain(|entry| entry.low.min(entry.high) < first.low.max(first.high) || is_word(first));
        }
        let mut targets = Vec::new();
        for entry in entries {
            let (low_byte, high_byte) = (self.image.rom.get(entry.low)?, self.image.rom.get(entry.high)?);
            // A null entry is one that the code tests for.
            if low.range.contains(low_byte)
                && high.range.contains(high_byte)
                && (low_byte, high_byte) != (0, 0)
            {
                targets.push(Target { address: self.address(low_byte, high_byte), stored_at: Some(entry) });
            }
        }
        if is_loose && self.image.has_lines() {
            targets.retain(|target| {
                self.image.label(target.address).is_some() && self.image.entry(target.address).is_ok()
            });
        }
        let is_exact = self.image.has_lines() || matches!(low.origin, Origin::Table { tight: true, .. });
        (is_exact || targets.iter().all(|target| self.image.entry(target.address).is_ok())).then_some(targets)
    }

    /// A table of low bytes, for routines that share a page.
    fn in_one_page(&self, lows: &Column, page: u8) -> Option<Vec<Target>> {
        let extent = match self.image.has_lines() {
            true => self.extent(lows.addresses().next()?)?,
            false if lows.index.max <= LAST_LIMITED_INDEX => 0..u32::MAX,
            false => return None,
        };
        let target = |entry: Address| {
            let address = self.address(self.image.rom.get(entry)?, page);
            self.image.entry(address).ok().map(|_| Target { address, stored_at: None })
        };
        lows.addresses().filter(|entry| extent.contains(&entry.0.into())).map(target).collect()
    }

    /// The data from `start` to the next label. An index that counts from 1 starts just before its table.
    fn extent(&self, start: Address) -> Option<std::ops::Range<u32>> {
        let is_data = |address| self.image.row(address).is_some_and(|row| row.content == Content::Data);
        let starts_table = |&address: &Address| self.image.label(address).is_some() && is_data(address);
        let first = (0..=2).map(|ahead| start.offset(ahead)).find(starts_table).unwrap_or(start);
        let rest = (first.0..=u16::MAX).map(Address).take(0x101);
        let size = rest.take_while(|&address| {
            is_data(address) && (address == first || self.image.label(address).is_none())
        });
        let size = size.count() as u32;
        (size > 0).then_some(first.0.into()..u32::from(first.0) + size)
    }

    /// With no source, a table ends at its other half, at code, or at an entry that leads to no code.
    fn until_implausible(&self, entries: impl Iterator<Item = TableEntry>) -> Vec<TableEntry> {
        let mut kept: Vec<TableEntry> = Vec::new();
        let mut end = Address(u16::MAX);
        for entry in entries {
            let (near, far) = (entry.low.min(entry.high), entry.low.max(entry.high));
            if kept.is_empty() && !is_word(entry) {
                end = far;
            }
            let (Some(low), Some(high)) = (self.image.rom.get(entry.low), self.image.rom.get(entry.high))
            else {
                break;
            };
            let target = self.address(low, high);
            let leads_to_code = self.image.looks_like_code(target) && !self.is_inside_instruction(target);
            if near >= end || self.decoded[usize::from(near.0)] || !(leads_to_code || (low, high) == (0, 0)) {
                break;
            }
            if target > near {
                end = end.min(target);
            }
            kept.push(entry);
        }
        kept
    }

    fn is_inside_instruction(&self, address: Address) -> bool {
        let covers = |back: u8| {
            let start = address.offset(-i32::from(back));
            self.decoded[usize::from(start.0)]
                && Instruction::decode(self.image.rom, start).is_some_and(|found| found.opcode.size() > back)
        };
        !self.decoded[usize::from(address.0)] && (covers(1) || covers(2))
    }

    fn address(&self, low: u8, high: u8) -> Address {
        Address(u16::from_le_bytes([low, high])).offset(self.step)
    }
}

fn is_word(entry: TableEntry) -> bool {
    entry.low.0.abs_diff(entry.high.0) == 1
}

/// Pairs the two halves, which are taken to be selected by one index.
fn entries(lows: &Column, highs: &Column) -> Option<Vec<TableEntry>> {
    if lows.index.iter().count() != highs.index.iter().count() {
        return None;
    }
    // An unknown index that was counted up between the two reads looks the same at both.
    let entry = |(low, high): (Address, Address)| TableEntry {
        low,
        high: if high == low { low.offset(1) } else { high },
    };
    Some(lows.addresses().zip(highs.addresses()).map(entry).collect())
}
