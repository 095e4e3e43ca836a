//! Each file in tests/emulator/rules is two firmwares: one that trips the rule in its name, and a near miss.
//!
//! Its first line names the chips. A line whose comment says `wrong` or `right` is in that firmware only,
//! and `here` marks the line that must be blamed.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, files_under, repository};

fn has_mark(line: &str, mark: &str) -> bool {
    line.rsplit_once("; ").is_some_and(|(_, marks)| marks.split(", ").any(|found| found == mark))
}

/// The diagnostics of a run without the lines marked `left_out`.
fn diagnostics(text: &str, chip: &str, left_out: &str, flags: &str) -> Vec<Value> {
    let sandbox = Sandbox::copy_of("tests/emulator/firmware");
    let lines = text.lines().map(|line| if has_mark(line, left_out) { "" } else { line });
    sandbox.write("main.s", lines.collect::<Vec<_>>().join("\n") + "\n.include \"start.inc\"\n");
    let description = fs::read_to_string(repository().join("chip/parts/wt6014.toml")).unwrap();
    sandbox.write(
        "ro-timer.toml",
        description.replace("read-write\"\nrole = \"timer", "read\"\nrole = \"timer"),
    );
    let chip_file = if chip == "ro-timer" { "ro-timer.toml" } else { chip };
    let bus = if chip == "wt6014" { "board.i2c = { scl = \"PC6\", sda = \"PC7\" }" } else { "" };
    let edid = if text.contains("packed EDID") { "edid.file = \"edid.toml\"" } else { "" };
    sandbox.write("wtasm.toml", format!("chip = \"{chip_file}\"\nsources = [\"main.s\"]\n{bus}\n{edid}\n"));
    let run = sandbox.wtasm(&format!("run --time 1.1s --deny warnings --message-format json {flags}"));
    let found = run.records("diagnostic");
    assert_eq!(run.exits(i32::from(!found.is_empty())).records("run").len(), 1, "{run}");
    found
}

#[test]
fn each_rule_is_tripped_by_one_firmware_and_not_by_its_twin() {
    let mut failures = Vec::new();
    for file in files_under(&repository().join("tests/emulator/rules")) {
        let (name, text) = (file.file_name().unwrap().to_str().unwrap(), fs::read_to_string(&file).unwrap());
        let (code, chips) = (name.split('.').next().unwrap(), text.split([':', '\n']).next().unwrap());
        let line = text.lines().position(|line| has_mark(line, "here")).map(|index| index + 1);
        for chip in chips.split(' ').skip(1) {
            let (wrong, right) =
                (diagnostics(&text, chip, "right", ""), diagnostics(&text, chip, "wrong", ""));
            let is_expected =
                |found: &Value| found["code"] == code && line.is_none_or(|line| found["line"] == line);
            if !(wrong.len() == 1 && is_expected(&wrong[0]) && right.is_empty()) {
                failures.push(format!("{name} on the {chip}:\n  wrong: {wrong:?}\n  right: {right:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_rule_can_be_allowed_by_flag_and_by_comment() {
    let text = fs::read_to_string(repository().join("tests/emulator/rules/uninit-read.s")).unwrap();
    assert!(diagnostics(&text, "wt6016", "right", "--allow uninit-read").is_empty());
    assert!(
        diagnostics(&text.replace("; here", "; wtasm: allow(uninit-read)"), "wt6016", "right", "").is_empty()
    );
}
