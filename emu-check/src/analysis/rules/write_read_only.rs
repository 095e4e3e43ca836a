//! `write-read-only`: some registers have no write side.

use wtasm_diag::codes::WRITE_READ_ONLY;

use super::Judged;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let chip = judged.flow.image.chip;
    if judged.access.writes()
        && let Some(register) =
            judged.always(|address| chip.read_side(address).filter(|_| chip.write_side(address).is_none()))
    {
        let predicate = format!("writes to {}, which is read-only on the {}", register.name, chip.title());
        let help = format!(
            "remove the store, or correct its address; `wtasm chips {}` lists the registers",
            chip.name
        );
        judged.report(report, WRITE_READ_ONLY, &predicate, &help);
    }
}
