//! `wtasm disasm`.

use std::path::PathBuf;

use serde_json::json;
use wtasm_emu_check::disasm::disassemble;

use crate::firmware::FirmwareArgs;
use crate::outputs::write_file;
use crate::session::{Result, Session};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm disasm dump.bin -o dump.s")]
pub struct Args {
    /// A ROM image, or an ELF, whose names are kept
    image: PathBuf,
    /// The chip's name, or its description file [default: the one that the image fits]
    #[arg(long, value_name = "CHIP")]
    chip: Option<String>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE.s")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let firmware = FirmwareArgs::new(args.image, args.chip).load(session)?;
    let source = disassemble(&firmware.chip, &firmware.rom, firmware.program.as_ref());
    if let Some(path) = args.output {
        return write_file(session, &path, source);
    }
    session.print(&source);
    session.record("disassembly", || json!({ "text": source }));
    Ok(())
}
