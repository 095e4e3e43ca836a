//! A [`Program`] as an executable ELF file.

use object::elf::{STT_FUNC, STT_NOTYPE, STT_OBJECT};
use serde::{Deserialize, Serialize};
use wtasm_chip::Address;
use wtasm_diag::Sources;

use super::container::{self, FileKind, Home, Reader, Section, SectionKind, without_nul};
use super::locations::{Loader, StoredLocation, Storer};
use super::{Contents, Fault, dwarf, record};
use crate::{Block, Content, JumpTargets, LineRow, NamedBit, Program, ProgramSymbol, SymbolKind};

/// Where every 6502 finds its first instruction's address.
const RESET_VECTOR: u16 = 0xFFFC;

#[derive(Serialize, Deserialize)]
struct Record {
    chip: Option<String>,
    symbols: Vec<SymbolRecord>,
    lines: Vec<LineRecord>,
    jump_targets: Vec<JumpTargets>,
    named_bits: Vec<NamedBit>,
    files: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct SymbolRecord {
    name: String,
    value: i64,
    size: u32,
    kind: SymbolKind,
    exported: bool,
    location: Option<StoredLocation>,
}

#[derive(Serialize, Deserialize)]
pub struct LineRecord {
    pub address: u16,
    pub size: u32,
    pub content: Content,
    pub location: StoredLocation,
}

pub fn write(program: &Program, sources: &Sources) -> Vec<u8> {
    let record = Record::new(program, sources);
    let debug = dwarf::sections(&record.lines, &record.files);
    let record = record::write(&record);
    let mut sections: Vec<_> = program.blocks.iter().map(|block| section_of(block, program)).collect();
    let information = debug.iter().map(|(name, bytes)| (*name, bytes)).chain([(record::SECTION, &record)]);
    sections.extend(information.map(|(name, bytes)| Section::new(name, SectionKind::Information, bytes)));

    let mut symbols: Vec<_> = program.symbols.iter().map(|symbol| elf_symbol(symbol, program)).collect();
    symbols.sort_by_key(|symbol| symbol.is_global);
    let entry = program.block_at(Address(RESET_VECTOR)).and_then(|block| {
        let vector = block.bytes.as_ref()?.get(usize::from(RESET_VECTOR - block.address.0)..)?;
        Some(u16::from_le_bytes(*vector.first_chunk()?))
    });
    container::write(FileKind::Program { entry: entry.unwrap_or(0) }, &sections, &symbols)
}

fn section_of<'a>(block: &'a Block, program: &Program) -> Section<'a> {
    let end = u32::from(block.address.0) + block.size;
    let lines = &program.lines[program.lines.partition_point(|row| row.address < block.address)..];
    let mut lines = lines.iter().take_while(|row| u32::from(row.address.0) < end);
    let kind = match block.bytes {
        None => SectionKind::Variables,
        Some(_) if lines.any(|row| row.content == Content::Instruction) => SectionKind::Code,
        Some(_) => SectionKind::Data,
    };
    let section = Section::new(&block.segment, kind, block.bytes.as_deref().unwrap_or_default());
    Section { address: block.address.0.into(), size: block.size, zero_page: end <= 0x100, ..section }
}

fn elf_symbol<'a>(symbol: &'a ProgramSymbol, program: &Program) -> container::Symbol<'a> {
    let after = program.blocks.partition_point(|block| i64::from(block.address.0) <= symbol.value);
    let block = after.checked_sub(1).filter(|_| symbol.kind != SymbolKind::Constant);
    container::Symbol {
        name: without_nul(&symbol.name),
        home: block.map_or(Home::Absolute, Home::Section),
        value: symbol.value as u32,
        size: symbol.size,
        kind: match symbol.kind {
            _ if symbol.size == 0 => STT_NOTYPE,
            SymbolKind::Code => STT_FUNC,
            _ => STT_OBJECT,
        },
        is_global: symbol.exported,
    }
}

impl Record {
    fn new(program: &Program, sources: &Sources) -> Self {
        let mut locations = Storer::new(sources);
        let lines = Vec::from_iter(program.lines.iter().map(|row| LineRecord {
            address: row.address.0,
            size: row.size,
            content: row.content,
            location: locations.store(row.location),
        }));
        let symbols = Vec::from_iter(program.symbols.iter().map(|symbol| SymbolRecord {
            name: symbol.name.clone(),
            value: symbol.value,
            size: symbol.size,
            kind: symbol.kind,
            exported: symbol.exported,
            location: symbol.location.map(|at| locations.store(at)),
        }));
        Self {
            chip: program.chip.clone(),
            symbols,
            lines,
            jump_targets: program.jump_targets.clone(),
            named_bits: program.named_bits.clone(),
            files: locations.file_names(),
        }
    }
}

pub fn read(file: &Reader<'_>, sources: &mut Sources) -> Result<Contents, Fault> {
    let Some(record) = record::read::<Record>(file)? else {
        let segments = file.segments()?.into_iter();
        let blocks = segments.map(|(address, bytes)| block("", address, bytes.len() as u32, Some(bytes)));
        return blocks.collect::<Result<_, _>>().map(Contents::Image);
    };
    let locations = Loader::new(&record.files, sources);
    let blocks = file.memory_sections()?.into_iter().map(|section| {
        let bytes = (section.kind != SectionKind::Variables).then_some(section.bytes);
        block(&section.name, section.address.into(), section.size, bytes)
    });
    let symbols =
        record.symbols.into_iter().map(|SymbolRecord { name, value, size, kind, exported, location }| {
            let location = locations.load_optional(location)?;
            Ok(ProgramSymbol { name, value, size: size.min(0x1_0000), kind, exported, location })
        });
    let lines = record.lines.into_iter().map(|LineRecord { address, size, content, location }| {
        Ok(LineRow {
            address: in_reach(address.into(), size)?,
            size,
            content,
            location: locations.load(location)?,
        })
    });
    let program = Program {
        chip: record.chip,
        blocks: blocks.collect::<Result<_, _>>()?,
        symbols: symbols.collect::<Result<_, _>>()?,
        lines: lines.collect::<Result<_, _>>()?,
        jump_targets: record.jump_targets,
        named_bits: record.named_bits,
    };
    let is_sorted = program.blocks.is_sorted_by_key(|block| block.address)
        && program.symbols.is_sorted_by_key(|symbol| symbol.value)
        && program.lines.is_sorted_by_key(|row| row.address);
    if is_sorted {
        Ok(Contents::Program(program))
    } else {
        Err(Fault::damaged("its addresses are out of order"))
    }
}

fn block(segment: &str, address: u64, size: u32, bytes: Option<&[u8]>) -> Result<Block, Fault> {
    Ok(Block {
        segment: segment.into(),
        address: in_reach(address, size)?,
        size,
        bytes: bytes.map(<[u8]>::to_vec),
    })
}

fn in_reach(address: u64, size: u32) -> Result<Address, Fault> {
    let address = u16::try_from(address).ok().filter(|&address| size <= 0x1_0000 - u32::from(address));
    address.map(Address).ok_or_else(|| Fault {
        cause: "has bytes past $FFFF".into(),
        remedy: "link it for the chip's memory map",
    })
}
