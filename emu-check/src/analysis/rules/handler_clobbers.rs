//! `handler-clobbers`: the code that was interrupted must find A, X and Y as it left them.

use std::collections::BTreeMap;

use wtasm_chip::Vector;
use wtasm_diag::codes::HANDLER_CLOBBERS;

use crate::analysis::flow::Flow;
use crate::analysis::report::Report;
use crate::analysis::routine::Fact;

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    let mut by_return: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    for (_, fact) in flow.facts() {
        match *fact {
            Fact::Clobber { at, register, changed_at } => {
                by_return.entry(at).or_default().entry(format!("{register:?}")).or_insert(changed_at);
            }
            Fact::SharedSave { at, register, variable } if flow.is_enabled(Vector::Int0) => {
                let predicate = format!(
                    "restores {register:?} from {}, which the INT0 handler can have overwritten",
                    flow.image.describe(variable)
                );
                let help =
                    "INT0 can interrupt INT1: save on the stack, or give each handler its own variables";
                report.instruction(HANDLER_CLOBBERS, None, at, &predicate, help);
            }
            _ => {}
        }
    }
    for (at, changes) in by_return {
        let names: Vec<_> = changes.keys().map(String::as_str).collect();
        let list = match names.split_last() {
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => names.concat(),
        };
        let help =
            "save what the handler uses when it starts, and restore it in the opposite order before each RTI";
        let mut added =
            report.instruction(HANDLER_CLOBBERS, None, at, &format!("returns with {list} changed"), help);
        for (register, &changed_at) in &changes {
            added = added.label(changed_at, &format!("{register} changes here"));
        }
    }
}
