//! `stack-unbounded`: what can't be followed is never counted as nothing.

use wtasm_chip::Vector;
use wtasm_diag::codes::STACK_UNBOUNDED;

use super::runaway::may_hold_code;
use crate::analysis::flow::Flow;
use crate::analysis::report::Report;
use crate::analysis::routine::Gap;
use crate::analysis::stack_bound::StackBound;

const STATE_TARGETS: &str =
    "list where it can go in a comment on its line: `; wtasm: targets(first, second)`";
const COUNT_LAPS: &str = "give the loop a constant number of laps, or keep the bytes in an array";

pub(super) fn check(flow: &Flow<'_>, bound: &StackBound, report: &mut Report<'_>) {
    let mut gave_up = false;
    for &(site, at, why) in &bound.gaps {
        let (cause, help) = match why {
            Gap::Recursion(routine) => (
                format!("calls {} while that is still running", flow.image.describe(routine)),
                "turn the recursion into a loop; code that jumps back to its caller's loop must return instead",
            ),
            Gap::UnresolvedJump => ("jumps to addresses that can't be worked out".into(), STATE_TARGETS),
            Gap::CodeInRam(address) if may_hold_code(flow, address) => {
                (format!("runs code in RAM, at {address}"), STATE_TARGETS)
            }
            Gap::ComputedStackPointer => {
                ("sets S to a value that can't be worked out".into(), "load X with a constant first")
            }
            Gap::GrowingLoop { endless: false } => {
                ("repeats a loop that pushes, with no known end".into(), COUNT_LAPS)
            }
            Gap::DepthInDoubt => ("finds the stack at a depth that can't be worked out".into(), COUNT_LAPS),
            Gap::Reentry(Vector::Int0) => (
                "lets INT1 interrupt the INT0 handler, and so each the other without end".into(),
                "leave the I flag set in a handler, and give long work to the main line",
            ),
            Gap::Reentry(_) => (
                "lets INT1 interrupt its own handler, any number of times".into(),
                "leave the I flag set in a handler, and give long work to the main line",
            ),
            Gap::TooComplex if !std::mem::replace(&mut gave_up, true) => (
                "is where the analysis reached its limit of effort or of 128 nested calls".into(),
                "check that this image is firmware for this chip",
            ),
            // These are errors of their own, or said already.
            Gap::CodeInRam(_) | Gap::GrowingLoop { endless: true } | Gap::TooComplex => continue,
        };
        report.instruction(
            STACK_UNBOUNDED,
            site,
            at,
            &format!("{cause}, so the stack has no known bound"),
            help,
        );
    }
}
