//! A run with nobody at the keys, and the report of what the firmware did.

use std::fmt;

use wtasm_chip::video::{Frequency, Polarity};
use wtasm_chip::wt6804::Font;
use wtasm_chip::{Address, Chip, Cycles, Role};
use wtasm_diag::{Diagnostic, codes};

use super::Bench;
use super::cpu::Byte;
use super::i2c::Ending;
use super::machine::{HandlerReport, Machine};
use super::time::ChipTime;
use super::vcd::Recorder;
use super::wave::Wave;
use crate::wt6804::Picture;

/// Firmware that is running. Once it enables DDC, the host reads its EDID by DDC1 and then by DDC2B.
pub struct Run<'a> {
    bench: &'a Bench<'a>,
    machine: Machine<'a>,
}

/// What the firmware has done.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    pub ran_for: Cycles,
    /// Whether a fault ended the run early.
    pub halted: bool,
    pub program_counter: Address,
    /// In bytes.
    pub deepest_stack: usize,
    pub longest_watchdog_gap: Cycles,
    pub watchdog_resets: u64,
    pub int0: HandlerReport,
    pub int1: HandlerReport,
    pub pwms: Vec<(String, u8)>,
    pub pins: Vec<(String, PinState)>,
    /// The EDID that the host was served each way; empty if it asked and got none.
    pub ddc1: Option<Vec<u8>>,
    pub ddc2b: Option<Vec<u8>>,
    pub eeprom_writes: Option<u64>,
    /// At their default severities, but without those that are allowed.
    pub diagnostics: Vec<Diagnostic>,
}

/// What is on a pin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PinState {
    Low,
    High,
    Pwm,
    Pulses(Frequency, Polarity),
    Composite,
    /// A test pattern, by its name.
    Pattern(&'static str),
}

/// An instruction that is about to run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TraceStep {
    pub time: Cycles,
    pub address: Address,
    /// `name`, `name+3`, or nothing.
    pub label: Option<String>,
    pub instruction: String,
    /// A, X, Y and S, in hex; `??` for one with unknown bits.
    pub registers: [String; 4],
    /// `NVDIZC`, with a clear flag in lower case and an unknown one as `?`.
    pub flags: String,
}

impl<'a> Run<'a> {
    /// Switches the board on.
    pub fn new(bench: &'a Bench<'a>, records_vcd: bool) -> Self {
        let mut machine = Machine::new(bench);
        machine.change_hardware(|hardware, _| {
            hardware.plug_and_play = true;
            hardware.recorder = records_vcd.then(|| Box::new(Recorder::new(hardware)));
        });
        Self { bench, machine }
    }

    pub fn now(&self) -> Cycles {
        self.machine.now
    }

    /// Whether a fault has ended the run.
    pub fn is_halted(&self) -> bool {
        self.machine.is_halted
    }

    /// Whether the host has begun on the EDID and not finished.
    pub fn is_reading_edid(&self) -> bool {
        !self.machine.hardware().board.host.is_idle()
    }

    /// Runs up to the first instruction that starts at or after `time`.
    pub fn run_until(&mut self, time: Cycles) {
        self.machine.run_until(time);
    }

    /// As [`Run::run_until`], showing each instruction.
    pub fn trace_until(&mut self, time: Cycles, mut show: impl FnMut(TraceStep)) {
        self.machine.step_until(time, |machine| show(trace_step(machine, self.bench)));
    }

    /// Fails once the recording has outgrown its limit.
    pub fn check_vcd_size(&mut self) -> Result<(), Diagnostic> {
        if !self.machine.recorder().as_mut().is_some_and(|recorder| recorder.is_full()) {
            return Ok(());
        }
        let (limit, time) = (Recorder::LARGEST >> 20, ChipTime::describe(self.now(), self.bench.chip));
        Err(Diagnostic::new(
            codes::LIMIT_EXCEEDED,
            format!("the VCD passes the limit of {limit} MB after {time}"),
        )
        .help("record a shorter time"))
    }

    /// Ends the recording, and gives it.
    pub fn take_vcd(&mut self) -> Option<Vec<u8>> {
        let recorder = self.machine.recorder().take()?;
        Some(recorder.finish(self.machine.hardware(), self.machine.now))
    }

    pub fn osd_is_on(&self) -> bool {
        self.machine.hardware().board.devices.osd.is_on()
    }

    /// The 15 rows.
    pub fn osd_text(&self, font: &Font) -> Vec<String> {
        self.machine.hardware().board.devices.osd.text(font)
    }

    pub fn screenshot(&self, font: &Font) -> Picture {
        let devices = &self.machine.hardware().board.devices;
        devices.osd.render(font, devices.frame(self.now()))
    }

    /// Makes the checks that are due at the end of a run, and sums it up.
    pub fn report(&mut self) -> Report {
        self.machine.finish();
        let (machine, hardware, chip) = (&self.machine, self.machine.hardware(), self.bench.chip);
        let served = |way| {
            let mut answers =
                machine.answers.iter().filter(|answer| answer.reply.ending != Ending::Interrupted);
            answers.rfind(|answer| answer.edid_way() == Some(way)).map(|answer| answer.reply.bytes.clone())
        };
        let pwms = chip.with_role(Role::Pwm).filter(|register| register.access.is_writable());
        let [int0, int1] = machine.handler_reports();
        Report {
            ran_for: machine.now,
            halted: machine.is_halted,
            program_counter: Address(machine.cpu.pc),
            deepest_stack: machine.deepest_stack(),
            longest_watchdog_gap: hardware.longest_watchdog_gap(machine.now),
            watchdog_resets: machine.watchdog_resets,
            int0,
            int1,
            pwms: pwms
                .map(|pwm| (pwm.name.clone(), hardware.mcu.latches[usize::from(pwm.address.0)].value()))
                .collect(),
            pins: hardware
                .pinout
                .all()
                .iter()
                .map(|pin| (pin.to_string(), PinState::of(hardware.pin(pin), chip)))
                .collect(),
            ddc1: served("DDC1"),
            ddc2b: served("DDC2B"),
            eeprom_writes: hardware.board.devices.eeprom.as_ref().map(|eeprom| eeprom.write_cycles),
            diagnostics: machine.diagnostics.clone(),
        }
    }
}

fn trace_step(machine: &Machine<'_>, bench: &Bench<'_>) -> TraceStep {
    let (cpu, address) = (&machine.cpu, Address(machine.cpu.pc));
    let hex = |byte: Byte| if byte.unknown() == 0 { format!("{:02X}", byte.value()) } else { "??".into() };
    let flag = |(letter, bit): (char, u8)| match cpu.status().bit(bit) {
        flag if flag.unknown() != 0 => '?',
        flag if flag.value() != 0 => letter,
        _ => letter.to_ascii_lowercase(),
    };
    TraceStep {
        time: machine.now,
        address,
        label: Some(bench.name_of(address)).filter(|name| !name.starts_with('$')),
        instruction: bench
            .spell(address, [0, 1, 2].map(|offset| machine.peek(address.offset(offset)).value())),
        registers: [cpu.a, cpu.x, cpu.y, cpu.s.into()].map(hex),
        flags: "NVDIZC".chars().zip([7, 6, 3, 2, 1, 0]).map(flag).collect(),
    }
}

impl PinState {
    pub(crate) fn of(wave: Wave, chip: &Chip) -> Self {
        match wave {
            Wave::Steady(false) => Self::Low,
            Wave::Steady(true) => Self::High,
            Wave::Pulses(pulses) => Self::Pulses(pulses.frequency(chip), pulses.polarity),
            Wave::Pwm { .. } => Self::Pwm,
            Wave::Composite { .. } => Self::Composite,
            Wave::Raster(raster) => Self::Pattern(raster.pattern.name()),
        }
    }
}

impl fmt::Display for PinState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Low => f.write_str("low"),
            Self::High => f.write_str("high"),
            Self::Pwm => f.write_str("pwm"),
            Self::Pulses(frequency, polarity) => write!(f, "{polarity}{frequency}"),
            Self::Composite => f.write_str("composite"),
            Self::Pattern(name) => f.write_str(name),
        }
    }
}
