//! The gate that `build` and `check` share: static analysis, budgets, checksum, boot and summary.

use crate::firmware::Firmware;
use crate::session::{Result, Session};

/// The manifest's `[budgets]` section.
#[derive(Clone, Default, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Budgets {}

/// What the checks found out, for the summary.
pub struct Verdict {}

/// Reports every broken rule, and fails if one is an error. `flags` beat the manifest's budgets.
pub fn verify(_: &mut Session, _: &Firmware, _flags: &Budgets) -> Result<Verdict> {
    Ok(Verdict {})
}

/// Prints ROM and RAM used and free, the vectors and, unless the checks were skipped, their figures.
pub fn summarize(_: &mut Session, _: &Firmware, _: Option<&Verdict>) {}
