//! Jump tables: which entries an index can select. Where a table ends is told by `labelled` if there is a
//! source, and guessed by `bare` if there is none.

mod bare;
mod labelled;

use wtasm_chip::{Address, Mnemonic};

use super::image::Image;
use super::routine::TableEntry;
use super::value::{Origin, Range, Value};
pub(crate) use labelled::Mentions;

/// An index that can pass this is taken to have no known limit.
const LAST_LIMITED_INDEX: u8 = 126;

pub(crate) struct Target {
    pub address: Address,
    pub stored_at: Option<TableEntry>,
}

pub(crate) struct Resolver<'a> {
    pub image: &'a Image<'a>,
    pub decoded: &'a [bool],
    pub mentions: &'a Mentions,
    /// What the jump adds to an entry: 1 for RTS.
    pub step: i32,
}

/// The places in ROM that one half of an address may come from.
struct Column {
    base: Address,
    index: Range,
    tight: bool,
    steps: i8,
}

impl Column {
    fn of(value: &Value) -> Option<Self> {
        let Origin::Table { base, index, tight, steps } = value.origin else { return None };
        Some(Self { base, index, tight, steps })
    }

    fn addresses(&self) -> impl Iterator<Item = Address> {
        self.index.iter().map(|index| self.base.offset(index.into()))
    }

    fn is_limited(&self) -> bool {
        self.index.max - self.index.min <= LAST_LIMITED_INDEX && self.index.max < 0xFC
    }
}

/// Every entry that an index can select, whether or not the table is that long.
struct Table {
    /// Never empty.
    entries: Vec<TableEntry>,
    is_limited: bool,
}

impl Table {
    /// Pairs the two halves, which are taken to be selected by one index.
    fn new(lows: &Column, highs: &Column) -> Option<Self> {
        let is_limited = lows.is_limited();
        let entries: Vec<_> = if lows.base == highs.base && (!is_limited || lows.index == highs.index) {
            // An unknown index that is counted between the two reads wraps round, so only its steps tell.
            let distance = highs.steps.wrapping_sub(lows.steps);
            let distance = if distance == 0 { 1 } else { distance.into() };
            let entries = lows.addresses().map(|low| TableEntry { low, high: low.offset(distance) });
            entries.filter(|entry| entry.high >= highs.base).collect()
        } else if lows.index.iter().count() == highs.index.iter().count() {
            lows.addresses().zip(highs.addresses()).map(|(low, high)| TableEntry { low, high }).collect()
        } else {
            return None;
        };
        (!entries.is_empty()).then_some(Self { entries, is_limited })
    }

    /// The index has a stride that the analysis didn't see, so some entries straddle real ones.
    fn is_loose(&self) -> bool {
        matches!(self.entries[..], [first, second, ..] if first.is_word() && second.near() == first.far())
    }

    /// A mask allows a power of two, which may be up to twice as many entries as there are.
    fn may_be_masked(&self) -> bool {
        self.entries.len().is_power_of_two()
    }
}

impl TableEntry {
    fn near(self) -> Address {
        self.low.min(self.high)
    }

    fn far(self) -> Address {
        self.low.max(self.high)
    }

    fn is_word(self) -> bool {
        self.low.0.abs_diff(self.high.0) == 1
    }
}

impl Resolver<'_> {
    /// Every address that two bytes may make, or nothing if they can't be listed.
    pub fn targets(&self, low: &Value, high: &Value) -> Option<Vec<Target>> {
        let columns = (Column::of(low), Column::of(high));
        if let (Some(low_byte), Some(high_byte)) = (low.range.single(), high.range.single()) {
            let address = self.address(low_byte, high_byte);
            let table = columns.0.zip(columns.1).and_then(|(lows, highs)| Table::new(&lows, &highs));
            let stored_at = table.map(|table| table.entries[0]);
            let is_meant = (low.is_trusted() && high.is_trusted()) || self.image.entry(address).is_ok();
            let is_wanted = is_meant && (low_byte, high_byte) != (0, 0);
            return Some(Vec::from_iter(is_wanted.then_some(Target { address, stored_at })));
        }
        let targets = match (columns, high.range.single()) {
            ((Some(lows), Some(highs)), _) => self.in_table(&lows, &highs, low, high)?,
            ((Some(lows), None), Some(page)) => self.in_one_page(&lows, page)?,
            ((None, _), Some(page)) => self.in_row_of_jumps(low.range, page)?,
            _ => return None,
        };
        (!targets.is_empty()).then_some(targets)
    }

    fn in_table(&self, lows: &Column, highs: &Column, low: &Value, high: &Value) -> Option<Vec<Target>> {
        let table = Table::new(lows, highs)?;
        let entries = if self.image.has_lines() { self.by_labels(&table) } else { self.by_contents(&table) }?;
        let mut targets = Vec::new();
        for entry in entries {
            let (low_byte, high_byte) = self.bytes(entry)?;
            // A null entry is one that the code tests for.
            if low.range.contains(low_byte)
                && high.range.contains(high_byte)
                && (low_byte, high_byte) != (0, 0)
            {
                targets.push(Target { address: self.address(low_byte, high_byte), stored_at: Some(entry) });
            }
        }
        let is_exact = self.image.has_lines() || lows.tight;
        (is_exact || targets.iter().all(|target| self.image.entry(target.address).is_ok())).then_some(targets)
    }

    /// A table of low bytes, for routines that share a page.
    fn in_one_page(&self, lows: &Column, page: u8) -> Option<Vec<Target>> {
        let extent = match self.image.has_lines() {
            true => self.extent(lows.addresses().next()?)?,
            false if lows.is_limited() => 0..u32::MAX,
            false => return None,
        };
        let target = |entry: Address| {
            let address = self.address(self.image.rom.get(entry)?, page);
            self.image.entry(address).ok().map(|_| Target { address, stored_at: None })
        };
        lows.addresses().filter(|entry| extent.contains(&entry.0.into())).map(target).collect()
    }

    /// JMP instructions that follow each other, or are padded to a power of two.
    fn in_row_of_jumps(&self, lows: Range, page: u8) -> Option<Vec<Target>> {
        let target = |low: u8| {
            let jump = self.image.entry(self.address(low, page)).ok()?;
            (jump.opcode.mnemonic == Mnemonic::Jmp).then_some(Target { address: jump.at, stored_at: None })
        };
        let padded: Option<_> = lows.iter().map(target).collect();
        padded.or_else(|| (lows.min..=lows.max).step_by(3).map(target).collect())
    }

    fn bytes(&self, entry: TableEntry) -> Option<(u8, u8)> {
        self.image.rom.get(entry.low).zip(self.image.rom.get(entry.high))
    }

    /// Nothing for a null entry.
    fn target(&self, entry: TableEntry) -> Option<Address> {
        self.bytes(entry).filter(|&bytes| bytes != (0, 0)).map(|(low, high)| self.address(low, high))
    }

    fn address(&self, low: u8, high: u8) -> Address {
        Address(u16::from_le_bytes([low, high])).offset(self.step)
    }
}
