//! `wtasm check`, `explain` and `disasm`.

mod bounds;
mod cases;
mod disasm;
mod explain;
mod fuzz;
mod gate;
mod mutation;

use serde_json::Value;

use crate::support::Run;

/// The codes that a run with `--message-format json` reported, in order.
fn codes(run: &Run) -> Vec<String> {
    run.records("diagnostic").iter().map(|found| found["code"].as_str().unwrap().to_owned()).collect()
}

#[track_caller]
fn summary(run: &Run) -> Value {
    let [summary] = &run.records("summary")[..] else { panic!("expected one summary from {run}") };
    summary.clone()
}
