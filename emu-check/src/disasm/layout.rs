//! Cuts a ROM into instructions, addresses and bytes, and names the places that are referred to.

use std::collections::{BTreeMap, BTreeSet};

use wtasm_chip::video::edid;
use wtasm_chip::{Address, Mnemonic, Mode, Vector};
use wtasm_obj::Content;

use super::{dormant, operand};
use crate::analysis::flow::Flow;
use crate::analysis::image::{Image, Instruction};
use crate::analysis::routine::{Fact, TableEntry};

pub(super) struct Layout<'a> {
    pub image: &'a Image<'a>,
    /// Every byte of ROM is in exactly one, in order.
    pub items: Vec<(Address, Item)>,
    /// For variables and for the starts of items.
    pub labels: BTreeMap<Address, String>,
    /// What starts at an address, to be said above it.
    pub headings: BTreeMap<Address, String>,
    /// The labels that start a routine or a table.
    pub major: BTreeSet<Address>,
}

#[derive(Clone, Copy)]
pub(super) enum Item {
    Instruction(Instruction),
    /// The opcode of an instruction whose operand is the next instruction.
    Skip(Instruction),
    Word(Reference),
    Low(Reference),
    High(Reference),
    Byte,
}

/// An address in data: `target`, less what an RTS will add.
#[derive(Clone, Copy)]
pub(super) struct Reference {
    pub target: Address,
    pub less: u16,
}

impl<'a> Layout<'a> {
    pub fn of(flow: &Flow<'a>) -> Self {
        let image = flow.image;
        let mut layout = Self {
            image,
            items: Vec::new(),
            labels: BTreeMap::new(),
            headings: BTreeMap::new(),
            major: BTreeSet::new(),
        };
        layout.cut(flow);
        layout.mark_edids();
        layout.name_vectors();
        layout.name_references();
        layout.take_names_from_source();
        layout
    }

    /// The label for an address, or for the start of the item that holds it.
    pub fn name(&self, address: Address) -> Option<String> {
        let start = self.item_start(address).unwrap_or(address);
        let label = self.labels.get(&start)?;
        Some(if start == address { label.clone() } else { format!("{label}+{}", address.0 - start.0) })
    }

    fn item_start(&self, address: Address) -> Option<Address> {
        Some(self.items[..self.items.partition_point(|(start, _)| *start <= address)].last()?.0)
    }

    fn cut(&mut self, flow: &Flow<'_>) {
        let (image, references, code) = (self.image, references(flow), dormant::with_dormant_code(flow));
        let is_code = |address: Address| {
            let row = image.row(address).filter(|row| row.address == address);
            code.contains(&address) || row.is_some_and(|row| row.content == Content::Instruction)
        };
        let mut addresses = image.rom.range().iter();
        while let Some(at) = addresses.next() {
            let instruction = Instruction::decode(image.rom, at).filter(|_| is_code(at));
            let item = match instruction.filter(|&instruction| can_be_written(image, instruction)) {
                Some(outer) if (1..outer.opcode.size()).any(|inside| is_code(at.offset(inside.into()))) => {
                    Item::Skip(outer)
                }
                Some(instruction) => Item::Instruction(instruction),
                None => match references.get(&at) {
                    Some(Item::Word(_)) if is_code(at.offset(1)) => Item::Byte,
                    item => item.copied().unwrap_or(Item::Byte),
                },
            };
            let size = match item {
                Item::Instruction(instruction) => instruction.opcode.size(),
                Item::Word(_) => 2,
                _ => 1,
            };
            addresses.by_ref().take(usize::from(size) - 1).for_each(drop);
            self.items.push((at, item));
        }
    }

    fn mark_edids(&mut self) {
        let rom = self.image.rom;
        for (index, offset) in edid::find(rom.bytes()).enumerate() {
            let bytes = &rom.bytes()[offset..];
            let (start, size) = (
                rom.range().first.offset(offset as i32),
                edid::declared_size(bytes).unwrap_or_default().min(bytes.len()),
            );
            let name = if index == 0 { "edid".into() } else { format!("edid_{}", index + 1) };
            self.label(start, name, true);
            self.headings.insert(start, format!("EDID {}.{}, {size} bytes", bytes[18], bytes[19]));
            self.headings.entry(start.offset(size as i32)).or_insert_with(|| "End of the EDID".into());
        }
    }

    fn name_vectors(&mut self) {
        let (chip, rom) = (self.image.chip, self.image.rom);
        self.headings.insert(chip.vector_table().first, "Vectors: INT0, reset, INT1".into());
        for vector in [Vector::Reset, Vector::Int0, Vector::Int1] {
            let target = rom.vector(chip, vector);
            if !chip.vector_table().contains(target) {
                self.label(target, vector.name().into(), true);
            }
        }
    }

    fn name_references(&mut self) {
        let mut wanted = Vec::new();
        for &(_, item) in &self.items {
            match item {
                Item::Instruction(instruction) if operand::is_address(instruction) => {
                    let (rank, prefix) = match (instruction.opcode.mnemonic, instruction.jump_target()) {
                        (Mnemonic::Jsr, _) => (0, "sub"),
                        (_, Some(_)) => (2, "loc"),
                        _ => (3, "data"),
                    };
                    wanted.push((rank, prefix, Address(instruction.operand)));
                }
                Item::Word(to) | Item::Low(to) | Item::High(to) => wanted.push((1, "case", to.target)),
                _ => {}
            }
        }
        wanted.sort_unstable();
        for (_, prefix, address) in wanted {
            if self.image.chip.memory.ram.contains(address) {
                self.labels.entry(address).or_insert_with(|| format!("var_{:02X}", address.0));
            } else if let Some(start) = self.item_start(address) {
                self.label(start, format!("{prefix}_{:04X}", start.0), prefix != "loc");
            }
        }
    }

    /// A name is taken only if no assembler could read it as anything else.
    fn take_names_from_source(&mut self) {
        let image = self.image;
        let mut taken: BTreeSet<_> = self.labels.values().cloned().collect();
        taken.extend(image.chip.registers().iter().map(|register| register.name.clone()));
        for (&address, label) in &mut self.labels {
            let Some(symbol) = image.label(address) else { continue };
            let name = symbol.name.replace("::", "_").replace('@', "_");
            let is_plain = name.len() > 1
                && name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
                && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
                && Mnemonic::from_name(&name).is_none();
            if is_plain && taken.insert(name.clone()) {
                *label = name;
            }
        }
    }

    fn label(&mut self, address: Address, name: String, is_major: bool) {
        if self.item_start(address) == Some(address) && !self.labels.contains_key(&address) {
            self.labels.insert(address, name);
            self.major.extend(is_major.then_some(address));
        }
    }
}

/// An assembler refuses a branch that wraps round the end of memory, and the vectors stay words.
fn can_be_written(image: &Image<'_>, instruction: Instruction) -> bool {
    let wraps =
        instruction.opcode.mode == Mode::Relative && instruction.operand.abs_diff(instruction.at.0) > 0x100;
    !wraps && !image.chip.vector_table().contains(instruction.next().offset(-1))
}

/// The vectors, and the entries of the jump tables.
fn references(flow: &Flow<'_>) -> BTreeMap<Address, Item> {
    let (chip, rom) = (flow.image.chip, flow.image.rom);
    let mut items = BTreeMap::new();
    for (_, fact) in flow.facts() {
        let Fact::Dispatch { target, stored_at: Some(TableEntry { low, high }) } = *fact else { continue };
        let (Some(low_byte), Some(high_byte)) = (rom.get(low), rom.get(high)) else { continue };
        let to = Reference { target, less: target.0.wrapping_sub(u16::from_le_bytes([low_byte, high_byte])) };
        if to.less > 1 || target.0 < to.less || low.max(high) >= chip.vector_table().first {
            continue;
        } else if high == low.offset(1) {
            items.insert(low, Item::Word(to));
        } else {
            items.extend([(low, Item::Low(to)), (high, Item::High(to))]);
        }
    }
    let vectors = Vector::ALL.map(|vector| (chip.vector(vector), rom.vector(chip, vector)));
    items.extend(vectors.map(|(at, target)| (at, Item::Word(Reference { target, less: 0 }))));
    items
}
