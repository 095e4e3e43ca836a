//! The manifest's `[checksum]` section.

use std::path::Path;

use toml::Spanned;
use wtasm_chip::{Address, Chip};
use wtasm_diag::{Diagnostic, FileProvider, Sources, did_you_mean};
use wtasm_obj::{Block, Content, Program, ProgramSymbol, SymbolKind, elf};
use wtasm_romtool::checksum::{Algorithm, Checksum};
use wtasm_romtool::codes::CHECKSUM_PLACE;

use crate::firmware::Firmware;
use crate::manifest::Project;
use crate::session::{Result, Session};

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {
    algorithm: Algorithm,
    symbol: Spanned<String>,
}

impl Section {
    pub fn symbol(&self) -> String {
        self.symbol.get_ref().clone()
    }

    /// The place that the symbol names, if the checksum would overwrite nothing else there.
    fn place(&self, program: &Program) -> std::result::Result<Checksum, Diagnostic> {
        let (name, size) = (self.symbol.get_ref(), self.algorithm.size());
        let reserve = format!("reserve its place in RODATA with `{name}: .res {size}`");
        let Some(symbol) = program.symbol(name) else {
            let similar = did_you_mean(name, program.symbols.iter().map(|symbol| symbol.name.as_str()));
            let cause = format!("there is no symbol `{name}` to store the checksum at");
            return Err(Diagnostic::new(CHECKSUM_PLACE, cause).help(similar.unwrap_or(reserve)));
        };
        let address = symbol.address().unwrap_or_default();
        let mut bytes = (0..size).map(|index| address.offset(index as i32));
        let has_room = match symbol.kind {
            SymbolKind::Constant => {
                bytes.all(|byte| program.block_at(byte).is_none() || is_reserved(program, byte))
            }
            _ => {
                symbol.size as usize >= size
                    && !bytes.any(|byte| content(program, byte) == Some(Content::Instruction))
            }
        };
        if !has_room {
            let cause = format!("a {} at `{name}` would overwrite other code or data", self.algorithm.name());
            let error = Diagnostic::new(CHECKSUM_PLACE, cause).help(reserve);
            return Err(symbol.location.into_iter().fold(error, |error, at| error.label(at, "defined here")));
        }
        Ok(Checksum::new(self.algorithm, address))
    }
}

fn content(program: &Program, address: Address) -> Option<Content> {
    program.line_at(address).map(|row| row.content)
}

fn is_reserved(program: &Program, address: Address) -> bool {
    content(program, address) == Some(Content::Reserved)
}

/// Computes the checksum and stores it in the linked program.
pub fn store(session: &mut Session, project: &Project, chip: &Chip, program: &mut Program) -> Result {
    let Some(section) = &project.manifest.checksum else { return Ok(()) };
    let mut rom = program.rom(chip);
    let stored = section.place(program).and_then(|checksum| Ok((checksum, checksum.store(chip, &mut rom)?)));
    let (checksum, bytes) =
        stored.map_err(|error| session.fail(error.at(project.location(&section.symbol))))?;
    for (index, byte) in (0..).zip(bytes) {
        let address = checksum.address.offset(index);
        if !program.patch(address, &[byte]) {
            let block = Block { segment: "CHECKSUM".into(), address, size: 1, bytes: Some(vec![byte]) };
            program.blocks.insert(program.blocks.partition_point(|block| block.address < address), block);
        }
    }
    let marker =
        ProgramSymbol::new(marker(checksum.algorithm), checksum.address.0.into(), SymbolKind::Constant);
    program.symbols.insert(program.symbols.partition_point(|symbol| symbol.value <= marker.value), marker);
    Ok(())
}

/// Compares the stored checksum with the image, if the program has one.
pub fn verify(firmware: &Firmware) -> Vec<Diagnostic> {
    let checksum = firmware.program.as_ref().and_then(recorded);
    Vec::from_iter(checksum.and_then(|checksum| checksum.verify(&firmware.chip, &firmware.rom).err()))
}

/// A bare image can't tell of its checksum, but the ELF that was built beside it can.
pub fn of_image(session: &Session, firmware: &Firmware, image: &Path) -> Option<Checksum> {
    let path =
        Some(image.with_extension("elf")).filter(|path| firmware.program.is_none() && path.is_file())?;
    match elf::read(&path, &session.disk.read(&path).ok()?, &mut Sources::new()).ok()? {
        elf::Contents::Program(program) if program.chip.as_ref() == Some(&firmware.chip.name) => {
            recorded(&program)
        }
        _ => None,
    }
}

/// The checksum that [`store`] put in a program.
fn recorded(program: &Program) -> Option<Checksum> {
    let find = |&algorithm| Some(Checksum::new(algorithm, program.symbol(&marker(algorithm))?.address()?));
    Algorithm::ALL.iter().find_map(find)
}

/// The symbol by which an ELF tells of its checksum without the manifest.
fn marker(algorithm: Algorithm) -> String {
    format!("__{}__", algorithm.name().to_uppercase())
}
