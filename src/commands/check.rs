//! `wtasm check`.

use wtasm_romtool::checksum::Checksum;

use crate::firmware::FirmwareArgs;
use crate::session::{Result, Session};
use crate::verify::{Budgets, summarize, verify_also};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wtasm check --deny warnings --max-stack 32\n  wtasm check dump.bin")]
pub struct Args {
    #[command(flatten)]
    firmware: FirmwareArgs,
    /// Verify the checksum that an image stores, as in crc16@0xFFF8
    #[arg(long, value_name = "KIND@ADDRESS")]
    checksum: Option<Checksum>,
    #[command(flatten)]
    budgets: Budgets,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let firmware = args.firmware.load(session)?;
    let beside = || crate::assets::checksum::of_image(session, &firmware, args.firmware.path.as_deref()?);
    let mismatch = args
        .checksum
        .or_else(beside)
        .and_then(|checksum| checksum.verify(&firmware.chip, &firmware.rom).err());
    let verdict = verify_also(session, &firmware, &args.budgets, mismatch)?;
    summarize(session, &firmware, Some(&verdict));
    Ok(())
}
