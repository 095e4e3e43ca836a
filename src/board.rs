//! The manifest's `[board]` section, and the check-run on that board.

use wtasm_chip::Cycles;
use wtasm_diag::Diagnostic;

use crate::firmware::Firmware;
use crate::session::{Result, Session};

#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {}

/// What the check-run found.
pub struct Boot {
    pub ran_for: Cycles,
    pub deepest_stack: usize,
    /// A few words for the summary, such as what DDC served.
    pub remarks: Vec<String>,
    /// Not yet reported, so that the caller can drop those that the static analysis found too.
    pub diagnostics: Vec<Diagnostic>,
}

/// Boots the image. Fails only if the board is wired wrongly.
pub fn boot(_: &mut Session, _: &Firmware) -> Result<Boot> {
    Err(crate::session::wrong_usage("the emulator is not built yet"))
}
