//! Adds up a program's bytes by segment, file and symbol.

use std::collections::BTreeMap;
use std::ops::Sub;

use wtasm_chip::Address;
use wtasm_diag::Sources;
use wtasm_obj::{Program, SymbolKind};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Bytes {
    pub rom: i64,
    pub ram: i64,
}

impl Bytes {
    fn add(&mut self, size: u32, is_variable: bool) {
        *(if is_variable { &mut self.ram } else { &mut self.rom }) += i64::from(size);
    }
}

impl Sub for Bytes {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { rom: self.rom - other.rom, ram: self.ram - other.ram }
    }
}

pub type ByName = BTreeMap<String, Bytes>;

#[derive(Default)]
pub struct Sizes {
    pub total: Bytes,
    pub segments: ByName,
    pub files: ByName,
    pub symbols: ByName,
}

impl Sizes {
    pub fn new(program: &Program, sources: &Sources) -> Self {
        let mut sizes = Self::default();
        for block in &program.blocks {
            sizes.total.add(block.size, block.bytes.is_none());
            sizes.segments.entry(block.segment.clone()).or_default().add(block.size, block.bytes.is_none());
        }
        let is_variable =
            |address: Address| program.block_at(address).is_some_and(|block| block.bytes.is_none());
        for row in &program.lines {
            let file = sizes.files.entry(sources.stable_name(row.location.file())).or_default();
            file.add(row.size, is_variable(row.address));
        }
        let mut labels: Vec<_> = program.symbols.iter().filter(|symbol| symbol.size > 0).collect();
        labels.sort_by_key(|symbol| (symbol.value, std::cmp::Reverse(symbol.size)));
        let mut counted_to = 0;
        for symbol in labels {
            let is_variable = symbol.kind == SymbolKind::Variable;
            // A .proc's size includes the labels inside it. Variables overlap only by sharing RAM.
            if is_variable || symbol.value >= counted_to {
                counted_to = symbol.value + i64::from(symbol.size);
                sizes.symbols.entry(symbol.name.clone()).or_default().add(symbol.size, is_variable);
            }
        }
        sizes
    }
}
