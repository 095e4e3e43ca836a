//! `stack-overflow`: the stack must stay in the RAM that the variables leave.

use wtasm_diag::Diagnostic;
use wtasm_diag::codes::STACK_OVERFLOW;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;
use crate::analysis::routine::Gap;
use crate::analysis::stack_bound::{Stack, StackBound};

pub(super) fn check(flow: &Flow<'_>, bound: &StackBound, report: &mut Report<'_>) {
    let mut depth_is_guessed = false;
    for &(site, at, why) in &bound.gaps {
        if why == (Gap::GrowingLoop { endless: true }) {
            let predicate = "repeats a loop that never ends, and that leaves more on the stack each time";
            report.instruction(
                STACK_OVERFLOW,
                site,
                at,
                predicate,
                "match every push in the loop with a pull",
            );
        }
        depth_is_guessed |= matches!(why, Gap::GrowingLoop { .. });
    }
    // A stack that starts past RAM is `stack-pointer-unset`.
    let stacks = bound.stacks.iter().filter(|stack| stack.top <= flow.image.chip.memory.stack_top());
    let overflows = stacks.filter(|stack| stack.depth() > stack.room && !depth_is_guessed);
    if let Some(worst) = overflows.max_by_key(|stack| stack.depth() - stack.room) {
        report.place(worst.at, describe(flow, worst)).label(worst.at, "the deepest chain starts here");
    }
}

fn describe(flow: &Flow<'_>, stack: &Stack) -> Diagnostic {
    let (depth, room) = (stack.depth(), stack.room);
    let obstacle = match flow.variables.contains(&stack.limit) {
        true if flow.image.program.is_some_and(|program| program.label_at(stack.limit).is_some()) => {
            format!("overwrites `{}`", flow.image.describe(stack.limit))
        }
        true => format!("overwrites the variable at {}", stack.limit),
        false => "leaves RAM".into(),
    };
    let top = flow.image.chip.memory.stack_top();
    let start = if stack.top < top { format!(", or start S at ${top:02X}") } else { String::new() };
    Diagnostic::new(
        STACK_OVERFLOW,
        format!("the stack can grow to {depth} bytes, but after {room} it {obstacle}"),
    )
    .note(stack.figures().describe_chain())
    .help(format!("find {} more: shorten this chain or use fewer variables{start}", depth - room))
}
