//! Line coverage, for people and as lcov.

use serde_json::json;
use wtasm_diag::{Diagnostic, Sources};
use wtasm_emu_check::codes;
use wtasm_emu_check::emulator::{Coverage, FileCoverage};

use crate::session::{Result, Session};

pub fn parse_percent(text: &str) -> std::result::Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    percent.filter(|percent| (0.0..=100.0).contains(percent)).ok_or("give a number from 0 to 100")
}

/// Prints the total, and with `lists_gaps` the lines that never ran. Fails below `least` per cent.
pub fn report(coverage: &Coverage, lists_gaps: bool, least: Option<f64>, session: &mut Session) -> Result {
    let files = coverage.files();
    let covered: usize = files.iter().map(lines_run).sum();
    let all: usize = files.iter().map(|file| file.lines.len()).sum();
    // Rounded down, so that 100% means every line.
    let percent = (covered * 1000).checked_div(all).unwrap_or(0) as f64 / 10.0;
    if all > 0 {
        session.print(&format!("coverage: {percent:.1}% ({covered} of {all} lines)\n"));
        session.record("coverage", || json!({ "covered": covered, "lines": all, "percent": percent }));
    }
    for file in files.iter().filter(|file| lists_gaps && lines_run(file) < file.lines.len()) {
        session.print(&format!("  {}: never ran {}\n", name(file, &session.sources), gaps(file)));
    }
    session.report(least.filter(|&least| covered as f64 * 100.0 < least * all.max(1) as f64).map(|least| {
        Diagnostic::new(
            codes::COVERAGE_LOW,
            format!("the scenarios run {percent:.1}% of the lines, not {least}%"),
        )
        .help("add scenarios for the lines that `--coverage FILE` lists")
    }))
}

pub fn to_lcov(coverage: &Coverage, sources: &Sources) -> String {
    let record = |file: &FileCoverage| {
        let lines: String = file.lines.iter().map(|(line, count)| format!("DA:{line},{count}\n")).collect();
        format!(
            "TN:\nSF:{}\n{lines}LF:{}\nLH:{}\nend_of_record\n",
            name(file, sources),
            file.lines.len(),
            lines_run(file)
        )
    };
    coverage.files().iter().map(record).collect()
}

/// lcov has no escapes, so a line break in a name would start a record.
fn name(file: &FileCoverage, sources: &Sources) -> String {
    sources.stable_name(file.file).replace(char::is_control, "\u{FFFD}")
}

fn lines_run(file: &FileCoverage) -> usize {
    file.lines.iter().filter(|&&(_, count)| count > 0).count()
}

/// As in `12-15, 40`.
fn gaps(file: &FileCoverage) -> String {
    let stretches = file.lines.chunk_by(|first, second| (first.1 == 0) == (second.1 == 0));
    let ranges = stretches.filter_map(|lines| match *lines {
        [(only, 0)] => Some(only.to_string()),
        [(first, 0), .., (last, _)] => Some(format!("{first}-{last}")),
        _ => None,
    });
    ranges.collect::<Vec<_>>().join(", ")
}
