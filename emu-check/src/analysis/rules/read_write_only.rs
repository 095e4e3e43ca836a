//! `read-write-only`: some registers can't be read back.

use wtasm_diag::codes::READ_WRITE_ONLY;

use super::Judged;
use crate::analysis::report::Report;

pub(super) fn check(judged: &Judged<'_>, report: &mut Report<'_>) {
    let chip = judged.flow.image.chip;
    if judged.access.reads()
        && let Some(register) =
            judged.always(|address| chip.write_side(address).filter(|_| chip.read_side(address).is_none()))
    {
        let help = "keep a copy in RAM: change the copy, then store it in the register";
        judged.report(
            report,
            READ_WRITE_ONLY,
            &format!("reads {}, which is write-only", register.name),
            help,
        );
    }
}
