//! The manifest's `[board]` section, and the check-run on that board.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use wtasm_chip::Cycles;
use wtasm_diag::{Diagnostic, Levels, Sources};
use wtasm_emu_check::emulator::{Bench, Int0Reading, Report, Run, Wiring};

pub use wtasm_emu_check::emulator::BoardSection as Section;

use crate::firmware::Firmware;
use crate::session::{Result, Session};

/// Two watchdog periods and a little.
const BOOT_SECONDS: f64 = 1.1;
/// How much longer the boot may go on while the host is reading the EDID.
const EDID_SECONDS: f64 = 1.0;

/// What the check-run found.
pub struct Boot {
    pub ran_for: Cycles,
    pub deepest_stack: usize,
    /// A few words for the summary, such as what DDC served.
    pub remarks: Vec<String>,
    /// Not yet reported, so that the caller can drop those that the static analysis found too.
    pub diagnostics: Vec<Diagnostic>,
}

/// Boots the image, under each reading of INT0. Fails only if the board is wired wrongly.
pub fn boot(session: &mut Session, firmware: &Firmware) -> Result<Boot> {
    let board = Board::new(session, firmware, None)?;
    let mut boot =
        Boot { ran_for: Cycles(0), deepest_stack: 0, remarks: Vec::new(), diagnostics: Vec::new() };
    for (index, bench) in board.benches(firmware).iter().enumerate() {
        let report = run_boot(bench);
        boot.ran_for = boot.ran_for.max(report.ran_for);
        boot.deepest_stack = boot.deepest_stack.max(report.deepest_stack);
        if index == 0 {
            boot.remarks.extend(describe_edid(&report, firmware).map(|text| format!("EDID {text}")));
            boot.diagnostics = report.diagnostics;
            continue;
        }
        for found in report.diagnostics {
            if boot.diagnostics.iter().all(|known| (known.code, known.address) != (found.code, found.address))
            {
                boot.diagnostics.push(found.note(format!("only with INT0 {}", reading_name(bench))));
            }
        }
    }
    Ok(boot)
}

fn run_boot(bench: &Bench<'_>) -> Report {
    let (mut run, chip) = (Run::new(bench, false), bench.chip);
    run.run_until(chip.cycles(BOOT_SECONDS));
    while run.is_reading_edid() && !run.is_halted() && run.now() < chip.cycles(BOOT_SECONDS + EDID_SECONDS) {
        run.run_until(run.now() + chip.cycles(EDID_SECONDS / 100.0));
    }
    run.report()
}

/// The wiring, with copies of what a run needs from the session, which stays free to print meanwhile.
pub struct Board {
    /// One for each reading of INT0.
    pub wirings: Vec<Wiring>,
    sources: Sources,
    levels: Levels,
}

impl Board {
    /// `int0` takes the place of the manifest's.
    pub fn new(session: &mut Session, firmware: &Firmware, int0: Option<Int0Reading>) -> Result<Self> {
        let mut wiring = match &firmware.project {
            Some(project) => {
                session.take(Wiring::new(&project.manifest.board, project.file, &firmware.chip))?
            }
            None => Wiring::standard(&firmware.chip),
        };
        if let Some(reading) = int0 {
            wiring.set_int0(reading);
        }
        Ok(Self {
            wirings: wiring.readings(),
            sources: session.sources.clone(),
            levels: session.levels().clone(),
        })
    }

    pub fn benches<'a>(&'a self, firmware: &'a Firmware) -> Vec<Bench<'a>> {
        let bench = |wiring| {
            let mut bench = Bench::new(&firmware.chip, &firmware.rom, wiring, &self.sources, &self.levels);
            bench.program = firmware.program.as_ref();
            bench.edid = firmware.assets.edid.as_deref();
            bench
        };
        self.wirings.iter().map(bench).collect()
    }
}

pub fn int0_parser(readings: &'static [Int0Reading]) -> impl TypedValueParser<Value = Int0Reading> {
    PossibleValuesParser::new(readings.iter().map(|reading| reading.name())).try_map(|name| {
        readings.iter().copied().find(|reading| reading.name() == name).ok_or("no such reading")
    })
}

pub fn reading_name(bench: &Bench<'_>) -> &'static str {
    bench.wiring.int0().name()
}

/// What the host was served, unless there was nothing to ask for.
pub fn describe_edid(report: &Report, firmware: &Firmware) -> Option<String> {
    let ways = [("DDC1", &report.ddc1), ("DDC2B", &report.ddc2b)];
    let served: Vec<_> =
        ways.iter().filter(|(_, bytes)| bytes.as_ref().is_some_and(|bytes| !bytes.is_empty())).collect();
    match served.as_slice() {
        [] => (report.ddc1.is_some() || firmware.assets.edid.is_some()).then(|| "not served".into()),
        ways => {
            Some(format!("served by {}", ways.iter().map(|(way, _)| *way).collect::<Vec<_>>().join(" and ")))
        }
    }
}

/// A progress bar on standard error. It shows only on a terminal.
pub fn progress_bar(length: u64) -> indicatif::ProgressBar {
    let style = indicatif::ProgressStyle::with_template("{bar:40} {percent:>3}%, {eta} left");
    indicatif::ProgressBar::new(length).with_style(style.expect("the template is sound"))
}
