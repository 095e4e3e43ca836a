//! A linked program: its bytes at their addresses, and what the source says about them.

use serde::{Deserialize, Serialize};
use wtasm_chip::{Address, Chip};
use wtasm_diag::Location;

use crate::Rom;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// The chip that it was linked for, unless an ld65 configuration placed it.
    pub chip: Option<String>,
    /// The used parts of ROM and RAM, sorted by address.
    pub blocks: Vec<Block>,
    /// Sorted by value.
    pub symbols: Vec<ProgramSymbol>,
    /// Sorted by address. Only variables that share RAM overlap.
    pub lines: Vec<LineRow>,
    /// Sorted by address.
    pub jump_targets: Vec<JumpTargets>,
    /// Sorted by address.
    pub named_bits: Vec<NamedBit>,
}

impl Program {
    /// The full-size image, with fill where the program has nothing.
    pub fn rom(&self, chip: &Chip) -> Rom {
        let mut rom = Rom::blank(chip);
        for block in &self.blocks {
            if let Some(bytes) = &block.bytes
                && let Some(place) = rom.slice_mut(block.address, bytes.len())
            {
                place.copy_from_slice(bytes);
            }
        }
        rom
    }

    /// Overwrites bytes that the program holds. Says whether they all lay in one block.
    pub fn patch(&mut self, address: Address, bytes: &[u8]) -> bool {
        let place = self.blocks.iter_mut().find_map(|block| {
            let offset = usize::from(address.0.checked_sub(block.address.0)?);
            block.bytes.as_mut()?.get_mut(offset..offset + bytes.len())
        });
        place.map(|place| place.copy_from_slice(bytes)).is_some()
    }

    pub fn rom_used(&self) -> usize {
        self.blocks.iter().filter(|block| block.bytes.is_some()).map(|block| block.size as usize).sum()
    }

    /// The bytes that variables take; the stack is not counted.
    pub fn ram_used(&self) -> usize {
        self.variable_blocks().map(|block| block.size as usize).sum()
    }

    pub fn variable_blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|block| block.bytes.is_none())
    }

    pub fn block_at(&self, address: Address) -> Option<&Block> {
        self.blocks.iter().find(|block| covers(block.address, block.size, address))
    }

    /// The statement that produced the byte at an address.
    pub fn line_at(&self, address: Address) -> Option<&LineRow> {
        let row = self.lines[..self.lines.partition_point(|row| row.address <= address)].last()?;
        covers(row.address, row.size, address).then_some(row)
    }

    /// A symbol by its full name, such as `menu::draw`. An export wins over a module's own symbol.
    pub fn symbol(&self, name: &str) -> Option<&ProgramSymbol> {
        self.symbols.iter().filter(|symbol| symbol.name == name).min_by_key(|symbol| !symbol.exported)
    }

    /// The nearest label at or before an address in the same block, and the distance from it.
    pub fn label_at(&self, address: Address) -> Option<(&ProgramSymbol, u16)> {
        let floor = i64::from(self.block_at(address)?.address.0);
        let before = &self.symbols[..self.symbols.partition_point(|symbol| symbol.value <= address.0.into())];
        let labels = || {
            let in_block = before.iter().rev().take_while(|symbol| symbol.value >= floor);
            in_block.filter(|symbol| symbol.kind != SymbolKind::Constant && !symbol.is_local_label())
        };
        let nearest = labels().next()?.value;
        // Of several labels at one address, the one that names the bytes there.
        let label = labels().take_while(|symbol| symbol.value == nearest).max_by_key(|symbol| symbol.size)?;
        Some((label, address.0 - nearest as u16))
    }

    /// `name`, `name+3` or else `$F123`.
    pub fn describe(&self, address: Address) -> String {
        match self.label_at(address) {
            Some((label, 0)) => label.name.clone(),
            Some((label, distance)) => format!("{}+{distance}", label.name),
            None => address.to_string(),
        }
    }
}

fn covers(start: Address, size: u32, address: Address) -> bool {
    address >= start && u32::from(address.0 - start.0) < size
}

/// A run of addresses that belongs to one segment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub segment: String,
    pub address: Address,
    pub size: u32,
    /// Missing for variables.
    pub bytes: Option<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProgramSymbol {
    /// With its scopes, as in `menu::draw`; a cheap local follows its label, as in `draw@loop`.
    pub name: String,
    pub value: i64,
    /// The bytes of a `.proc`, or those from a label to the next; 0 for a constant or a cheap local.
    pub size: u32,
    pub kind: SymbolKind,
    pub exported: bool,
    pub location: Option<Location>,
}

impl ProgramSymbol {
    pub fn new(name: impl Into<String>, value: i64, kind: SymbolKind) -> Self {
        Self { name: name.into(), value, size: 0, kind, exported: false, location: None }
    }

    /// The value, if it is in the CPU's reach.
    pub fn address(&self) -> Option<Address> {
        u16::try_from(self.value).ok().map(Address)
    }

    /// Whether it is an `@local`, or a macro's `.local`.
    pub fn is_local_label(&self) -> bool {
        self.name.contains(['@', '?', '#'])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A label on an instruction.
    Code,
    /// Any other label in ROM.
    Data,
    /// A label in RAM.
    Variable,
    /// Defined by `=`, whatever its value means.
    Constant,
}

/// The bytes of one statement. What a macro produces belongs to the line that calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineRow {
    pub address: Address,
    pub size: u32,
    pub content: Content,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Content {
    Instruction,
    Data,
    /// Room made by `.res` or `.align`, with no value given.
    Reserved,
}

/// Where the source says that a computed jump can go: `; wtasm: targets(a, b)`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JumpTargets {
    /// The jumping instruction.
    pub address: Address,
    pub targets: Vec<Address>,
}

/// An immediate operand that was written with a register's named bit, such as `#INT_CTRL::IEN_T`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedBit {
    /// The instruction.
    pub address: Address,
    pub register: String,
    pub bit: String,
}
