//! `vector-range`: a vector must point at code.

use wtasm_chip::{Address, Vector};
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::VECTOR_RANGE;

use super::{runaway, vector_missing};
use crate::analysis::flow::Flow;
use crate::analysis::image::{Image, NotCode};
use crate::analysis::report::Report;

/// What a vector points at, if that is no code. An illegal opcode there is left to its own rule.
pub(crate) fn fault(image: &Image<'_>, target: Address) -> Option<NotCode> {
    image.fetch(target).err().filter(|found| !matches!(found, NotCode::Illegal(_)))
}

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    let image = flow.image;
    for vector in Vector::ALL {
        let target = image.rom.vector(image.chip, vector);
        let Some(found) = fault(image, target).filter(|_| !vector_missing::is_blank(target)) else {
            continue;
        };
        let what = match found {
            NotCode::Outside(_) => format!("outside the {}'s ROM, {}", image.chip.title(), image.rom.range()),
            _ => runaway::describe(found).into(),
        };
        let message = format!("the {} vector points at {target}, which is {what}", vector.name());
        let help =
            "point it at the first instruction of its routine, low byte first, and link for this chip's ROM";
        report.push(image.chip.vector(vector), Diagnostic::new(VECTOR_RANGE, message).help(help));
    }
}
