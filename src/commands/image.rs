//! `wtasm image`.

use std::path::PathBuf;

use serde_json::json;
use wtasm_chip::Address;
use wtasm_romtool::checksum::Checksum;
use wtasm_romtool::image::{self, ImageFormat};

use crate::assets::print_written;
use crate::disk::extension;
use crate::firmware::FirmwareArgs;
use crate::outputs::write_file;
use crate::pipeline::is_source;
use crate::session::{Result, Session, wrong_usage};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm image dump.bin -o rom.hex")]
pub struct Args {
    /// An image in any format, an ELF or a project folder
    input: PathBuf,
    /// The file to write: .hex, .srec (also .s19, .mot), or else raw binary
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The chip's name, or its description file [default: by the image's size or addresses]
    #[arg(long, value_name = "CHIP")]
    chip: Option<String>,
    /// Count the records' addresses from 0, as an EPROM programmer does
    #[arg(long)]
    from_zero: bool,
    /// Compute a checksum and store it in the image, as in crc16@0xFFF8
    #[arg(long, value_name = "KIND@ADDRESS")]
    checksum: Option<Checksum>,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    if extension(&args.output) == "elf" {
        return Err(wrong_usage("an image can't be turned into an ELF; name a .bin, .hex or .srec file"));
    }
    if is_source(&args.output) {
        return Err(wrong_usage("`image` writes no source; `wtasm disasm` does"));
    }
    let mut firmware = FirmwareArgs::new(args.input, args.chip).load(session)?;
    let (chip, rom) = (&firmware.chip, &mut firmware.rom);
    if let Some(checksum) = args.checksum {
        session.take(checksum.store(chip, rom))?;
    }
    let format = ImageFormat::from_path(&args.output);
    let start = if args.from_zero { Address(0) } else { rom.range().first };
    write_file(session, &args.output, image::write_bytes(rom.bytes(), start, format))?;
    let (file, size) = (args.output.display().to_string(), rom.bytes().len());
    print_written(
        session,
        &args.output,
        &format!("{file}: {} ROM, {size} bytes, {}", chip.title(), format.name()),
    );
    session.record("image", || json!({ "file": file, "chip": chip.name, "start": start, "size": size }));
    Ok(())
}
