//! ELF files as lists of sections and symbols: written with `object`, read with `goblin`.

use std::borrow::Cow;

use goblin::elf::Elf;
use object::write::elf::{FileHeader, ProgramHeader, Rel, SectionHeader, Sym, Writer};
use object::{Endianness, elf};

use super::Fault;

const MACHINE: u16 = 6502;
/// llvm-mos: the 6502's base instructions, and decimal mode.
const FLAGS: u32 = 0x3;
/// llvm-mos's `SHF_MOS_ZEROPAGE`.
pub const ZERO_PAGE: u64 = 0x1000_0000;
/// The assembler makes no larger section.
const LARGEST_SECTION: u64 = 1 << 24;

pub struct Section<'a> {
    pub name: Cow<'a, str>,
    pub kind: SectionKind,
    pub zero_page: bool,
    pub address: u32,
    pub alignment: u32,
    pub size: u32,
    /// Empty for variables.
    pub bytes: &'a [u8],
    pub relocations: Vec<Relocation>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SectionKind {
    Code,
    Data,
    Variables,
    /// Not part of the chip's memory.
    Information,
}

impl<'a> Section<'a> {
    pub fn new(name: &'a str, kind: SectionKind, bytes: &'a [u8]) -> Self {
        Self {
            name: without_nul(name),
            kind,
            zero_page: false,
            address: 0,
            alignment: 1,
            size: bytes.len() as u32,
            bytes: if kind == SectionKind::Variables { &[] } else { bytes },
            relocations: Vec::new(),
        }
    }

    fn is_loaded(&self) -> bool {
        matches!(self.kind, SectionKind::Code | SectionKind::Data)
    }

    fn header(&self, name: u32, offset: u64) -> SectionHeader {
        let (sh_type, flags) = match self.kind {
            SectionKind::Code => (elf::SHT_PROGBITS, elf::SHF_ALLOC.0 | elf::SHF_EXECINSTR.0),
            SectionKind::Data => (elf::SHT_PROGBITS, elf::SHF_ALLOC.0),
            SectionKind::Variables => (elf::SHT_NOBITS, elf::SHF_ALLOC.0 | elf::SHF_WRITE.0),
            SectionKind::Information => (elf::SHT_PROGBITS, 0),
        };
        SectionHeader {
            sh_name: name,
            sh_type,
            sh_flags: elf::SectionFlags(flags | if self.zero_page { ZERO_PAGE } else { 0 }),
            sh_addr: self.address.into(),
            sh_offset: offset,
            sh_size: self.size.into(),
            sh_link: 0,
            sh_info: 0,
            sh_addralign: self.alignment.into(),
            sh_entsize: 0,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Relocation {
    pub offset: u32,
    pub kind: u32,
    /// Counted from 0, without ELF's null symbol.
    pub symbol: usize,
    pub addend: i32,
}

pub struct Symbol<'a> {
    pub name: Cow<'a, str>,
    pub home: Home,
    pub value: u32,
    pub size: u32,
    pub kind: elf::SymbolType,
    pub is_global: bool,
}

#[derive(Clone, Copy)]
pub enum Home {
    /// Counted from 0, without ELF's null section.
    Section(usize),
    Absolute,
    Undefined,
}

pub enum FileKind {
    Object,
    Program { entry: u16 },
}

/// ELF's strings end at a NUL.
pub fn without_nul(name: &str) -> Cow<'_, str> {
    if name.contains('\0') { name.replace('\0', "?").into() } else { name.into() }
}

/// Local symbols must come first.
pub fn write(kind: FileKind, sections: &[Section<'_>], symbols: &[Symbol<'_>]) -> Vec<u8> {
    const FITS: &str = "the limits on input keep every table far below 4 GB";
    let (e_type, entry) = match kind {
        FileKind::Object => (elf::ET_REL, 0),
        FileKind::Program { entry } => (elf::ET_EXEC, entry),
    };
    let is_segment = |section: &Section<'_>| e_type == elf::ET_EXEC && section.is_loaded();
    let relocated = || sections.iter().enumerate().filter(|(_, section)| !section.relocations.is_empty());
    let table_names: Vec<_> = relocated().map(|(_, section)| format!(".rela{}", section.name)).collect();
    let mut bytes = Vec::new();
    let mut writer = Writer::new(Endianness::Little, false, &mut bytes);

    writer.reserve_file_header();
    writer.reserve_program_headers(sections.iter().filter(|section| is_segment(section)).count() as u32);
    let placed = Vec::from_iter(sections.iter().map(|section| {
        let name = writer.add_section_name(section.name.as_bytes());
        (writer.reserve_section_index(), name, writer.reserve(section.bytes.len() as u64, 1))
    }));
    let tables = Vec::from_iter(relocated().zip(&table_names).map(|((_, section), name)| {
        writer.reserve_section_index();
        (
            writer.add_section_name(name.as_bytes()),
            writer.reserve_relocations(section.relocations.len(), true),
        )
    }));
    let section_of = |symbol: &Symbol<'_>| match symbol.home {
        Home::Section(index) => Some(placed[index].0),
        _ => None,
    };
    writer.reserve_null_symbol_index();
    let names = Vec::from_iter(symbols.iter().map(|symbol| {
        writer.reserve_symbol_index(section_of(symbol));
        writer.add_string(symbol.name.as_bytes())
    }));
    let symbol_table = writer.reserve_symtab_section_index();
    writer.reserve_symtab();
    if writer.symtab_shndx_needed() {
        writer.reserve_symtab_shndx_section_index();
    }
    writer.reserve_symtab_shndx();
    writer.reserve_strtab_section_index();
    writer.reserve_strtab().expect(FITS);
    writer.reserve_shstrtab_section_index();
    writer.reserve_shstrtab().expect(FITS);
    writer.reserve_section_headers();

    let header = FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type,
        e_machine: elf::Machine(MACHINE),
        e_entry: entry.into(),
        e_flags: elf::FileFlags(FLAGS),
    };
    writer.write_file_header(&header).expect(FITS);
    writer.write_align_program_headers();
    for (section, &(.., offset)) in sections.iter().zip(&placed).filter(|(section, _)| is_segment(section)) {
        writer.write_program_header(&load_header(section, offset));
    }
    sections.iter().for_each(|section| writer.write(section.bytes));
    for (_, section) in relocated() {
        writer.write_align_relocation();
        for &Relocation { offset, kind, symbol, addend } in &section.relocations {
            let (r_sym, r_type) = (symbol as u32 + 1, elf::RelocationType(kind));
            writer.write_relocation(
                true,
                &Rel { r_offset: offset.into(), r_sym, r_type, r_addend: addend.into() },
            );
        }
    }
    writer.write_null_symbol();
    for (symbol, &name) in symbols.iter().zip(&names) {
        let binding = if symbol.is_global { elf::STB_GLOBAL } else { elf::STB_LOCAL };
        writer.write_symbol(&Sym {
            section: section_of(symbol).map(|index| index.0),
            st_name: writer.string_offset(Some(name)),
            st_info: elf::SymbolInfo::new(binding, symbol.kind),
            st_other: elf::SymbolOther(0),
            st_shndx: if matches!(symbol.home, Home::Absolute) { elf::SHN_ABS } else { elf::SHN_UNDEF },
            st_value: symbol.value.into(),
            st_size: symbol.size.into(),
        });
    }
    writer.write_symtab_shndx();
    writer.write_strtab();
    writer.write_shstrtab();

    writer.write_null_section_header();
    for (section, &(_, name, offset)) in sections.iter().zip(&placed) {
        writer.write_section_header(&section.header(writer.section_name_offset(Some(name)), offset));
    }
    for ((index, section), (name, offset)) in relocated().zip(tables) {
        let count = section.relocations.len();
        writer.write_relocation_section_header(name, placed[index].0, symbol_table, offset, count, true);
    }
    writer.write_symtab_section_header(1 + symbols.iter().filter(|symbol| !symbol.is_global).count() as u32);
    writer.write_symtab_shndx_section_header();
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
    drop(writer);
    bytes
}

fn load_header(section: &Section<'_>, offset: u64) -> ProgramHeader {
    let executes = if section.kind == SectionKind::Code { elf::PF_X.0 } else { 0 };
    ProgramHeader {
        p_type: elf::PT_LOAD,
        p_flags: elf::ProgramFlags(elf::PF_R.0 | executes),
        p_offset: offset,
        p_vaddr: section.address.into(),
        p_paddr: section.address.into(),
        p_filesz: section.size.into(),
        p_memsz: section.size.into(),
        p_align: 1,
    }
}

pub struct Reader<'a> {
    elf: Elf<'a>,
    bytes: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        if !bytes.starts_with(goblin::elf::header::ELFMAG) {
            return Err(Fault {
                cause: "is not an ELF file".into(),
                remedy: "assemble its source with `wtasm asm`",
            });
        }
        let machine = Elf::parse_header(bytes).map_err(Fault::damaged)?.e_machine;
        if machine != MACHINE {
            let cause = format!("is for another CPU (ELF machine {machine})");
            return Err(Fault { cause, remedy: "check that this is the file you meant" });
        }
        Ok(Self { elf: Elf::parse(bytes).map_err(Fault::damaged)?, bytes })
    }

    pub fn is_object(&self) -> bool {
        self.elf.is_object_file()
    }

    /// The sections that take memory, in order. They come first in our files.
    pub fn memory_sections(&self) -> Result<Vec<Section<'a>>, Fault> {
        let headers = self.elf.section_headers.iter().skip(1).take_while(|header| header.is_alloc());
        let mut sections = headers.map(|header| self.section(header)).collect::<Result<Vec<_>, _>>()?;
        if sections.iter().map(|section| u64::from(section.size)).sum::<u64>() > 4 * LARGEST_SECTION {
            return Err(Fault::damaged("its sections are too large"));
        }
        for (table, entries) in &self.elf.shdr_relocs {
            let target = (self.elf.section_headers[*table].sh_info as usize).wrapping_sub(1);
            let target = sections.get_mut(target).ok_or(Fault::damaged("relocations lack their section"))?;
            target.relocations.extend(entries.iter().map(|entry| Relocation {
                offset: entry.r_offset as u32,
                kind: entry.r_type,
                symbol: entry.r_sym.wrapping_sub(1),
                addend: entry.r_addend.unwrap_or(0) as i32,
            }));
        }
        Ok(sections)
    }

    pub fn section_named(&self, name: &str) -> Result<Option<Section<'a>>, Fault> {
        let mut headers = self.elf.section_headers.iter().filter(|header| !header.is_alloc());
        let header = headers.find(|header| self.elf.shdr_strtab.get_at(header.sh_name) == Some(name));
        header.map(|header| self.section(header)).transpose()
    }

    /// Each loaded run of bytes with its load address.
    pub fn segments(&self) -> Result<Vec<(u64, &'a [u8])>, Fault> {
        let is_load = |header: &&goblin::elf::ProgramHeader| header.p_type == elf::PT_LOAD.0;
        let loaded = self.elf.program_headers.iter().filter(is_load).filter(|header| header.p_filesz > 0);
        loaded.map(|header| Ok((header.p_paddr, self.slice(header.p_offset, header.p_filesz)?))).collect()
    }

    fn section(&self, header: &goblin::elf::SectionHeader) -> Result<Section<'a>, Fault> {
        let name =
            self.elf.shdr_strtab.get_at(header.sh_name).ok_or(Fault::damaged("a section has no name"))?;
        let mut section = if header.sh_type != elf::SHT_NOBITS.0 {
            Section::new(name, SectionKind::Data, self.slice(header.sh_offset, header.sh_size)?)
        } else if header.sh_size <= LARGEST_SECTION {
            Section { size: header.sh_size as u32, ..Section::new(name, SectionKind::Variables, &[]) }
        } else {
            return Err(Fault::damaged("a section is too large"));
        };
        section.zero_page = header.sh_flags & ZERO_PAGE != 0;
        (section.address, section.alignment) = (header.sh_addr as u32, header.sh_addralign as u32);
        Ok(section)
    }

    fn slice(&self, offset: u64, size: u64) -> Result<&'a [u8], Fault> {
        let rest = usize::try_from(offset).ok().and_then(|offset| self.bytes.get(offset..));
        rest.and_then(|rest| rest.get(..usize::try_from(size).ok()?)).ok_or(Fault::damaged("it is cut short"))
    }
}
