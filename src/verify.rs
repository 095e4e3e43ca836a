//! The gate that `build` and `check` share: static analysis, budgets, checksum, boot and summary.

mod budgets;
mod summary;

use wtasm_diag::Diagnostic;
use wtasm_diag::codes::{RUNAWAY, STACK_OVERFLOW, STACK_POINTER_UNSET, VECTOR_MISSING, VECTOR_RANGE};
use wtasm_emu_check::analysis::{Analysis, analyze};

use crate::board::{self, Boot};
use crate::firmware::Firmware;
use crate::parallel;
use crate::session::{Result, Session};
pub use budgets::Budgets;
use summary::Summary;

/// What the checks found out, for the summary.
pub struct Verdict {
    analysis: Analysis,
    /// Missing if the board is wired wrongly.
    boot: Option<Boot>,
    booted_cleanly: bool,
    passed: bool,
}

/// Reports every broken rule, and fails if one is an error. `flags` beat the manifest's budgets.
pub fn verify(session: &mut Session, firmware: &Firmware, flags: &Budgets) -> Result<Verdict> {
    verify_also(session, firmware, flags, None)
}

/// As [`verify`], with a finding of the caller's own.
pub fn verify_also(
    session: &mut Session,
    firmware: &Firmware,
    flags: &Budgets,
    finding: Option<Diagnostic>,
) -> Result<Verdict> {
    let (chip, rom, program) = (&firmware.chip, &firmware.rom, firmware.program.as_ref());
    let (boot, analysis) = parallel::join(|| board::boot(session, firmware), || analyze(chip, rom, program));
    let mut found = analysis.diagnostics.clone();
    found.extend(budgets::check(firmware, &analysis, flags));
    found.extend(crate::assets::checksum::verify(firmware).into_iter().chain(finding));
    let on_every_path = session.report(found.iter().cloned());

    let while_running = boot.iter().flat_map(|boot| &boot.diagnostics);
    let is_error =
        |finding: &Diagnostic| session.adjust(finding.clone()).is_some_and(|finding| finding.is_error());
    let booted_cleanly = boot.is_ok() && !while_running.clone().any(is_error);
    let news = while_running.filter(|later| !found.iter().any(|earlier| repeats(later, earlier)));
    let result = session.report(news.cloned()).and(on_every_path);

    let (boot, result) = match boot {
        Ok(boot) => (Some(boot), result),
        Err(failure) => (None, Err(failure)),
    };
    let verdict = Verdict { analysis, boot, booted_cleanly, passed: result.is_ok() };
    if !verdict.passed {
        session.record("summary", || Summary::new(firmware, Some(&verdict)).to_json());
    }
    result.map(|()| verdict)
}

/// Prints ROM and RAM used and free, the vectors and, unless the checks were skipped, their figures.
pub fn summarize(session: &mut Session, firmware: &Firmware, verdict: Option<&Verdict>) {
    let summary = Summary::new(firmware, verdict);
    session.print(&summary.to_string());
    session.record("summary", || summary.to_json());
}

/// Whether the boot only ran into a fault that the analysis had found.
fn repeats(later: &Diagnostic, earlier: &Diagnostic) -> bool {
    let same_place = (later.address.is_some() && later.address == earlier.address)
        || (later.location.is_some() && later.location == earlier.location);
    // There is one stack, wherever its fault shows first.
    let is_global = [STACK_OVERFLOW, STACK_POINTER_UNSET].contains(&later.code);
    let follows_bad_vector = later.code == RUNAWAY && [VECTOR_MISSING, VECTOR_RANGE].contains(&earlier.code);
    (later.code == earlier.code && (same_place || is_global)) || follows_bad_vector
}
