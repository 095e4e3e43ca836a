//! The ELF form of objects and programs.
//!
//! Bytes, symbols, plain relocations and line tables are standard ELF and DWARF, in llvm-mos's
//! numbering, so that other tools read them. What ELF has no place for is in a [`record`].

mod container;
mod dwarf;
mod locations;
mod object_file;
mod program_file;
mod record;
mod relocation;
mod validate;

use std::path::Path;

use goblin::archive::Archive;
use wtasm_diag::{Diagnostic, Sources};

use crate::codes::OBJECT_INVALID;
use crate::{Block, Object, Program};

/// What an ELF file or an `ar` archive holds.
#[non_exhaustive]
pub enum Contents {
    Object(Box<Object>),
    Archive(Vec<Object>),
    Program(Program),
    /// What another toolchain's program loads.
    Image(Vec<Block>),
}

/// Why a file can't be used, and what to do about it.
struct Fault {
    cause: String,
    remedy: &'static str,
}

impl Fault {
    fn damaged(what: impl std::fmt::Display) -> Self {
        Self { cause: format!("is damaged: {what}"), remedy: "build it again from its source" }
    }
}

/// Whether a file starts as an ELF file or an archive does.
pub fn is_elf_or_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(goblin::elf::header::ELFMAG) || bytes.starts_with(goblin::archive::MAGIC)
}

pub fn write_object(object: &Object, sources: &Sources) -> Vec<u8> {
    object_file::write(object, sources)
}

pub fn write_program(program: &Program, sources: &Sources) -> Vec<u8> {
    program_file::write(program, sources)
}

/// The source files that it names are added to `sources`, without their text.
pub fn read(path: &Path, bytes: &[u8], sources: &mut Sources) -> Result<Contents, Diagnostic> {
    let contents = if bytes.starts_with(goblin::archive::MAGIC) {
        read_archive(bytes, sources).map(Contents::Archive)
    } else {
        read_elf(bytes, sources)
    };
    contents.map_err(|Fault { cause, remedy }| {
        Diagnostic::new(OBJECT_INVALID, format!("`{}` {cause}", path.display()))
            .at(sources.name_only(path))
            .help(remedy)
    })
}

fn read_elf(bytes: &[u8], sources: &mut Sources) -> Result<Contents, Fault> {
    let file = container::Reader::new(bytes)?;
    if file.is_object() {
        object_file::read(&file, sources).map(|object| Contents::Object(Box::new(object)))
    } else {
        program_file::read(&file, sources)
    }
}

fn read_archive(bytes: &[u8], sources: &mut Sources) -> Result<Vec<Object>, Fault> {
    let archive = Archive::parse(bytes).map_err(Fault::damaged)?;
    let members = (0..archive.len()).filter_map(|index| archive.get_at(index));
    let mut read_member = |member: &goblin::archive::Member<'_>| {
        let place = usize::try_from(member.offset).ok().and_then(|start| bytes.get(start..));
        let bytes =
            place.and_then(|rest| rest.get(..member.size())).ok_or(Fault::damaged("it is cut short"))?;
        match read_elf(bytes, sources)? {
            Contents::Object(object) => Ok(*object),
            _ => Err(Fault { cause: "is a linked program".into(), remedy: "archive only objects" }),
        }
    };
    members
        .map(|member| {
            read_member(member).map_err(|Fault { cause, remedy }| Fault {
                cause: format!("holds `{}`, which {cause}", member.extended_name()),
                remedy,
            })
        })
        .collect()
}
