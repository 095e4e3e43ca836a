//! `stack-unbalanced`: a return must find its own address on top of the stack.

use wtasm_diag::codes::STACK_UNBALANCED;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;
use crate::analysis::routine::{Fact, Imbalance};

const MATCH_THEM: &str = "match every push with a pull, on each path to this place";

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    for (site, fact) in flow.facts() {
        let Fact::Unbalanced { at, how } = *fact else { continue };
        let (predicate, help) = match how {
            Imbalance::Depth(2) => (
                "returns with 2 bytes still on the stack".into(),
                "match every push with a pull; to jump by RTS, push the target less 1, high byte first",
            ),
            Imbalance::Depth(left @ 1..) => {
                (format!("returns with {} still on the stack", bytes(left)), MATCH_THEM)
            }
            Imbalance::Depth(left) => {
                (format!("returns after pulling {} too many", bytes(-left)), MATCH_THEM)
            }
            Imbalance::NothingToPull => ("takes from the stack what was never pushed".into(), MATCH_THEM),
            Imbalance::RtsFromHandler => {
                ("returns from an interrupt, but leaves its flags on the stack".into(), "use RTI")
            }
            Imbalance::RtiFromSubroutine => ("returns from a JSR, which pushed no flags".into(), "use RTS"),
            Imbalance::NoCaller => (
                "returns from the main line, which has no caller".into(),
                "call this code with JSR, set S outside of subroutines, and end the main line in a loop",
            ),
        };
        report.instruction(STACK_UNBALANCED, Some(site), at, &predicate, help);
    }
}

fn bytes(count: isize) -> String {
    format!("{count} {}", if count == 1 { "byte" } else { "bytes" })
}
