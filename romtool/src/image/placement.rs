//! Finds the chip that a file's bytes are for, and where in the file its ROM lies.
//!
//! `chips` are the candidates, smallest ROM first.

use wtasm_chip::{Address, Chip, Memory};
use wtasm_diag::codes::IMAGE_SIZE;
use wtasm_diag::{Diagnostic, FileId, Outcome};
use wtasm_obj::Rom;

use super::contents::{ADDRESS_SPACE, Contents};
use crate::codes;

/// A dump taken from a running chip has registers and RAM below this.
const FIRST_UNUSED: usize = 0x200;
const VECTOR_BYTES: usize = 6;

type Placed = Outcome<(Chip, Rom)>;

pub(super) fn of_binary(bytes: Vec<u8>, chips: &[Chip], file: FileId) -> Placed {
    if let Some(chip) = chips.iter().find(|chip| size(chip) == bytes.len()) {
        return Outcome::new(cut(chip, &bytes), Vec::new());
    }
    if bytes.len() == ADDRESS_SPACE {
        return of_dump(&bytes, chips, file);
    }
    let sizes = list(chips, |chip| format!("a {} has {}", chip.title(), size(chip)));
    let help = match Chip::all_built_in().find(|chip| size(chip) == bytes.len()) {
        Some(chip) => format!("that is the size of a {}: pass `--chip {}`", chip.title(), chip.name),
        None => "give the whole ROM, with its fill and vectors, or a dump of all 64 KB".into(),
    };
    let cause = format!("the image has {} bytes, but {sizes}", bytes.len());
    Outcome::failed(vec![Diagnostic::new(IMAGE_SIZE, cause).at(file).help(help)])
}

pub(super) fn of_records(contents: &Contents, chips: &[Chip], file: FileId) -> Placed {
    let bytes = contents.bytes();
    let Some((first, last)) = contents.extent().map(|extent| extent.into_inner()) else {
        let error = Diagnostic::new(IMAGE_SIZE, "the file holds no data").at(file);
        return Outcome::failed(vec![error.help("save it again, with the ROM's address range selected")]);
    };
    if last - first + 1 == ADDRESS_SPACE && !contents.has_gaps() {
        return of_dump(bytes, chips, file);
    }
    // An image that counts from 0 still ends with the vectors.
    if let Some(chip) = chips.iter().find(|chip| (size(chip) - VECTOR_BYTES..size(chip)).contains(&last)) {
        return Outcome::new(cut(chip, &bytes[..size(chip)]), Vec::new());
    }
    let chip = chips.iter().find(|chip| start(chip) <= first).unwrap_or(&chips[chips.len() - 1]);
    let stray = bytes[..start(chip)].iter().position(|&byte| byte != Memory::FILL);
    let Some(address) = stray.or((last < start(chip)).then_some(first)) else {
        return Outcome::new(cut(chip, bytes), Vec::new());
    };
    let ranges = list(chips, |chip| format!("a {}'s ROM is {}", chip.title(), chip.memory.rom));
    let error =
        Diagnostic::new(IMAGE_SIZE, format!("the image covers ${first:04X}-${last:04X}, but {ranges}"))
            .at(file.line(contents.line_of(address)))
            .address(Address(address as u16))
            .help("check the chip; an image must lie in its ROM, or count from 0 up to its vectors");
    Outcome::failed(vec![error])
}

/// All 64 KB: of the address space, or of an EPROM that has the image at either end or repeats it.
fn of_dump(bytes: &[u8], chips: &[Chip], file: FileId) -> Placed {
    if let Some(chip) = chips.iter().find(|chip| is_blank(&bytes[size(chip)..]) && !is_blank(bytes)) {
        return Outcome::new(cut(chip, &bytes[..size(chip)]), Vec::new());
    }
    let largest = &chips[chips.len() - 1];
    let chip = chips.iter().find(|chip| is_idle(bytes, start(largest), chip)).unwrap_or(largest);
    let warning = (!is_idle(bytes, FIRST_UNUSED, chip)).then(|| {
        let cause = format!("the dump has data below the {}'s ROM, {}", chip.title(), chip.memory.rom);
        Diagnostic::new(codes::IMAGE_OUTSIDE_ROM, cause)
            .at(file)
            .help("that data is left out; check the chip")
    });
    Outcome::new(cut(chip, bytes), warning.into_iter().collect())
}

/// Whether a dump holds nothing from `first` up to the chip's ROM but blanks or echoes of that ROM.
fn is_idle(bytes: &[u8], first: usize, chip: &Chip) -> bool {
    let echoes = |address: usize| bytes[address] == bytes[address + size(chip)];
    is_blank(&bytes[first..start(chip)]) || (first..start(chip)).all(echoes)
}

/// Erased, or cleared by the programmer's software.
fn is_blank(bytes: &[u8]) -> bool {
    [Memory::FILL, 0].iter().any(|blank| bytes.iter().all(|byte| byte == blank))
}

/// The ROM that `bytes` end with.
fn cut(chip: &Chip, bytes: &[u8]) -> (Chip, Rom) {
    let rom = Rom::new(chip, bytes[bytes.len() - size(chip)..].to_vec());
    (chip.clone(), rom.expect("the bytes were cut to the ROM's size"))
}

fn size(chip: &Chip) -> usize {
    chip.memory.rom.size()
}

fn start(chip: &Chip) -> usize {
    chip.memory.rom.first.0.into()
}

fn list(chips: &[Chip], describe: impl Fn(&Chip) -> String) -> String {
    chips.iter().map(describe).collect::<Vec<_>>().join(" and ")
}
