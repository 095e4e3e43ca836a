//! A program's line table as DWARF.

use gimli::write::{Address, AttributeValue, DwarfUnit, EndianVec, LineProgram, LineString, Sections};
use gimli::{Encoding, Format, LineEncoding, LittleEndian};

use super::container::without_nul;
use super::program_file::LineRecord;
use crate::Content;

/// With 2-byte addresses, a sequence that ends at $10000 would wrap.
const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 4 };

/// The names and bytes of the debug sections.
pub fn sections(lines: &[LineRecord], files: &[String]) -> Vec<(&'static str, Vec<u8>)> {
    let lines: Vec<_> = lines.iter().filter(|line| line.content != Content::Reserved).collect();
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else { return Vec::new() };
    let names = files.iter().map(|name| if name.is_empty() { "?".into() } else { without_nul(name) });
    let names: Vec<_> = names.map(|name| name.into_owned().into_bytes()).collect();
    let main = &names[first.location.file as usize];

    let mut dwarf = DwarfUnit::new(ENCODING);
    dwarf.unit.line_program = line_program(&lines, &names, main);
    let root = dwarf.unit.root();
    let unit = dwarf.unit.get_mut(root);
    unit.set(gimli::DW_AT_producer, AttributeValue::String(b"wtasm".into()));
    unit.set(gimli::DW_AT_language, AttributeValue::Language(gimli::DW_LANG_Mips_Assembler));
    unit.set(gimli::DW_AT_name, AttributeValue::String(main.clone()));
    unit.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(first.address.into())));
    unit.set(gimli::DW_AT_high_pc, AttributeValue::Udata(end(last) - u64::from(first.address)));

    let mut sections = Sections::new(EndianVec::new(LittleEndian));
    dwarf.write(&mut sections).expect("the unit holds only constants and strings");
    let mut written = Vec::new();
    let Ok(()) = sections.for_each_mut(|id, bytes| {
        written.push((id.name(), bytes.take()));
        Ok::<_, std::convert::Infallible>(())
    });
    written.retain(|(_, bytes)| !bytes.is_empty());
    written
}

fn line_program(lines: &[&LineRecord], names: &[Vec<u8>], main: &[u8]) -> LineProgram {
    let text = |bytes: &[u8]| LineString::String(bytes.into());
    let mut program = LineProgram::new(ENCODING, LineEncoding::default(), text(b"."), None, text(main), None);
    let folder = program.default_directory();
    let files: Vec<_> = names.iter().map(|name| program.add_file(text(name), folder, None)).collect();
    for sequence in lines.chunk_by(|line, next| end(line) == u64::from(next.address)) {
        let start = u64::from(sequence[0].address);
        program.begin_sequence(Some(Address::Constant(start)));
        for line in sequence {
            let row = program.row();
            row.address_offset = u64::from(line.address) - start;
            row.file = files[line.location.file as usize];
            row.line = line.location.line.into();
            row.is_statement = line.content == Content::Instruction;
            program.generate_row();
        }
        program.end_sequence(end(sequence[sequence.len() - 1]) - start);
    }
    program
}

fn end(line: &LineRecord) -> u64 {
    u64::from(line.address) + u64::from(line.size)
}
