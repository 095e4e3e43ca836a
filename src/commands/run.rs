//! `wtasm run`.

mod report;

use std::fmt::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::json;
use wtasm_chip::wt6804::Font;
use wtasm_chip::{Chip, Cycles};
use wtasm_diag::{Diagnostic, codes};
use wtasm_emu_check::emulator::{ChipTime, Int0Reading, Run, TraceStep, Wiring};

use crate::assets;
use crate::board::{Board, int0_parser, progress_bar};
use crate::disk::extension;
use crate::firmware::FirmwareArgs;
use crate::outputs::Outputs;
use crate::session::{Result, Session, wrong_usage};

const LONGEST_TRACE_SECONDS: f64 = 10.0;
/// Between two looks at the clock, the recording's size and the trace's buffer.
const STRIDE: Cycles = Cycles(1 << 18);
const PROGRESS_AFTER: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wtasm run --time 3s --video 1024x768@75 --screenshot osd.png --vcd pins.vcd"
)]
pub struct Args {
    #[command(flatten)]
    firmware: FirmwareArgs,
    /// How much chip time to run: 2s, 300ms, 5000cycles...
    #[arg(long, default_value = "2s")]
    time: ChipTime,
    /// The video mode, or `none` [default: the board's, or 640x480@60]
    #[arg(long, value_name = "MODE")]
    video: Option<String>,
    /// Whether the I flag holds INT0 off [default: the board's, or unmasked]
    #[arg(long, value_name = "READING", value_parser = int0_parser(&[Int0Reading::Unmasked, Int0Reading::Masked]))]
    int0: Option<Int0Reading>,
    /// Record the buses, syncs, ports and PWM values for a waveform viewer
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Save the OSD's last picture
    #[arg(long, value_name = "FILE.png")]
    screenshot: Option<PathBuf>,
    /// Print every instruction
    #[arg(long)]
    trace: bool,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    if args.screenshot.as_ref().is_some_and(|path| !matches!(extension(path).as_str(), "png" | "")) {
        return Err(wrong_usage("the screenshot is a PNG file: name it `FILE.png`"));
    }
    let firmware = args.firmware.load(session)?;
    let mut board = Board::new(session, &firmware, args.int0)?;
    args.rewire(&mut board.wirings[0], session)?;
    let limit = args.limit(&firmware.chip).map_err(|error| session.fail(error))?;

    let bench = board.benches(&firmware)[0];
    let mut run = Run::new(&bench, args.vcd.is_some());
    advance(&mut run, limit, args.trace, session)?;
    let report = run.report();

    let shows_osd = run.osd_is_on() || args.screenshot.is_some();
    let font =
        if shows_osd { assets::osd::font(session, firmware.project.as_ref())? } else { Font::default() };
    let osd = run.osd_is_on().then(|| run.osd_text(&font));
    let verdict = session.report(report.diagnostics.iter().cloned());
    session.print(&report::to_text(&report, osd.as_deref(), &firmware));
    session.record("run", || report::to_json(&report, osd.as_deref(), &firmware));

    // They are written after a fault too, since they are what shows how it came about.
    let mut outputs = Outputs::default();
    if let (Some(path), Some(vcd)) = (args.vcd, run.take_vcd()) {
        outputs.add(path, vcd);
    }
    if let Some(path) = args.screenshot {
        outputs.add(path, run.screenshot(&font).to_png());
    }
    outputs.commit(session).and(verdict)
}

impl Args {
    fn rewire(&self, wiring: &mut Wiring, session: &mut Session) -> Result {
        if let Some(mode) = &self.video {
            wiring.set_video(mode).map_err(|error| session.fail(error))?;
        }
        if self.screenshot.is_some() && !wiring.has_osd() {
            return Err(wrong_usage(
                "`--screenshot` needs an OSD on the board: name its bus in wtasm.toml, \
                 as in `i2c = { scl = \"PB4\", sda = \"PB5\" }` under [board]",
            ));
        }
        Ok(())
    }

    fn limit(&self, chip: &Chip) -> std::result::Result<Cycles, Diagnostic> {
        if self.trace && self.time.cycles(chip) > chip.cycles(LONGEST_TRACE_SECONDS) {
            let cause = format!("a trace is limited to {LONGEST_TRACE_SECONDS} s of chip time");
            return Err(Diagnostic::new(codes::LIMIT_EXCEEDED, cause).help("give a shorter `--time`"));
        }
        self.time.within_limit(chip)
    }
}

fn advance(run: &mut Run<'_>, limit: Cycles, traces: bool, session: &mut Session) -> Result {
    let (started, mut progress) = (Instant::now(), None);
    let mut result = Ok(());
    while run.now() < limit && !run.is_halted() && result.is_ok() {
        let until = limit.min(run.now() + STRIDE);
        if traces && !session.output_is_closed() {
            let mut text = String::new();
            run.trace_until(until, |step| show(&step, &mut text, session));
            session.print(&text);
        } else {
            run.run_until(until);
        }
        result = run.check_vcd_size();
        if !traces && started.elapsed() > PROGRESS_AFTER {
            progress.get_or_insert_with(|| progress_bar(limit.0)).set_position(run.now().0);
        }
    }
    progress.inspect(indicatif::ProgressBar::finish_and_clear);
    session.take(result)
}

fn show(step: &TraceStep, text: &mut String, session: &mut Session) {
    let TraceStep { time, address, label, instruction, registers: [a, x, y, s], flags, .. } = step;
    let name = label.as_deref().unwrap_or_default();
    writeln!(text, "{time:>9}  {address}  {name:<24} {instruction:<28} A={a} X={x} Y={y} S={s} {flags}").ok();
    session.record("trace", || {
        json!({
            "cycle": time, "address": address, "label": label, "instruction": instruction,
            "a": a, "x": x, "y": y, "s": s, "flags": flags,
        })
    });
}
