//! The manifest's `[board]` section, and the check-run on that board.

use wtasm_chip::Cycles;
use wtasm_diag::{Diagnostic, Levels, Sources};
use wtasm_emu_check::emulator::{Bench, Report, Run, Wiring};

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

/// Boots the image. Fails only if the board is wired wrongly.
pub fn boot(session: &mut Session, firmware: &Firmware) -> Result<Boot> {
    let board = Board::new(session, firmware)?;
    let (bench, chip) = (board.bench(firmware), &firmware.chip);
    let mut run = Run::new(&bench, false);
    run.run_until(chip.cycles(BOOT_SECONDS));
    while run.is_reading_edid() && !run.is_halted() && run.now() < chip.cycles(BOOT_SECONDS + EDID_SECONDS) {
        run.run_until(run.now() + chip.cycles(EDID_SECONDS / 100.0));
    }
    let report = run.report();
    let remarks = describe_edid(&report, firmware).map(|text| format!("EDID {text}")).into_iter().collect();
    Ok(Boot {
        ran_for: report.ran_for,
        deepest_stack: report.deepest_stack,
        remarks,
        diagnostics: report.diagnostics,
    })
}

/// The wiring, with copies of what a run needs from the session, which stays free to print meanwhile.
pub struct Board {
    pub wiring: Wiring,
    sources: Sources,
    levels: Levels,
}

impl Board {
    pub fn new(session: &mut Session, firmware: &Firmware) -> Result<Self> {
        let wiring = match &firmware.project {
            Some(project) => {
                session.take(Wiring::new(&project.manifest.board, project.file, &firmware.chip))?
            }
            None => Wiring::standard(&firmware.chip),
        };
        Ok(Self { wiring, sources: session.sources.clone(), levels: Levels::default() })
    }

    pub fn bench<'a>(&'a self, firmware: &'a Firmware) -> Bench<'a> {
        let mut bench = Bench::new(&firmware.chip, &firmware.rom, &self.wiring, &self.sources, &self.levels);
        bench.program = firmware.program.as_ref();
        bench.edid = firmware.assets.edid.as_deref();
        bench
    }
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
