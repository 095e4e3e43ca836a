//! Records the pins as a Value Change Dump.

use std::io;

use vcd::{IdCode, TimescaleUnit, Value, VarType, Writer};
use wtasm_chip::{Cycles, Role};

use super::hardware::Hardware;
use super::i2c::BusPins;
use super::pins::Pin;
use super::wave::{FineTime, Wave, fine, fine_seconds};

pub(crate) struct Recorder {
    writer: Writer<Vec<u8>>,
    wires: Vec<Wire>,
    /// Each PWM's code, address and last value.
    pwms: Vec<(IdCode, u8, Option<u8>)>,
    fine_per_step: f64,
    /// The last time stamp written.
    step: u64,
}

struct Wire {
    code: IdCode,
    probe: Probe,
    wave: Wave,
    next_edge: Option<FineTime>,
    shown: Option<(Value, u64)>,
}

#[derive(Clone, Copy)]
enum Probe {
    Pin(Pin),
    Hsync,
    Vsync,
}

impl Recorder {
    pub const LARGEST: usize = 256 << 20;

    pub fn new(hardware: &Hardware<'_>) -> Self {
        // The coarsest step that keeps cycles apart: viewers make one sample of each.
        let nanoseconds = if hardware.chip.clock_hz <= 5_000_000 { 100 } else { 1 };
        let fine_per_step = fine_seconds(1.0, hardware.chip) as f64 * f64::from(nanoseconds) / 1e9;
        let mut recorder = Self {
            writer: Writer::new(Vec::new()),
            wires: Vec::new(),
            pwms: Vec::new(),
            fine_per_step,
            step: 0,
        };
        recorder.declare(hardware, nanoseconds).expect("memory takes every write");
        recorder.record(hardware, Cycles(0));
        recorder
    }

    pub fn is_full(&mut self) -> bool {
        self.writer.writer().len() > Self::LARGEST
    }

    /// Writes the edges up to `now`, and then what has just changed.
    pub fn record(&mut self, hardware: &Hardware<'_>, now: Cycles) {
        self.try_record(hardware, fine(now)).expect("memory takes every write");
    }

    pub fn finish(mut self, hardware: &Hardware<'_>, now: Cycles) -> Vec<u8> {
        self.record(hardware, now);
        self.stamp(self.step_of(fine(now))).expect("memory takes every write");
        std::mem::take(self.writer.writer())
    }

    fn declare(&mut self, hardware: &Hardware<'_>, nanoseconds: u32) -> io::Result<()> {
        let bus = hardware.board.wiring.bus.unwrap_or(BusPins::ON_CHIP);
        let lines = [
            ("ddc_scl", Pin::DDC_SCL),
            ("ddc_sda", Pin::DDC_SDA),
            ("i2c_scl", bus.scl),
            ("i2c_sda", bus.sda),
        ];
        let named = lines
            .map(|(name, pin)| (name, Probe::Pin(pin)))
            .into_iter()
            .chain([("hsync", Probe::Hsync), ("vsync", Probe::Vsync)]);
        let ports = hardware.pinout.all().iter().map(|pin| (pin.to_string().to_lowercase(), Probe::Pin(pin)));
        self.writer.timescale(nanoseconds, TimescaleUnit::NS)?;
        self.writer.add_module(&hardware.chip.name)?;
        for (name, probe) in named.map(|(name, probe)| (name.to_owned(), probe)).chain(ports) {
            let code = self.writer.add_wire(1, &name)?;
            self.wires.push(Wire { code, probe, wave: Wave::Steady(false), next_edge: None, shown: None });
        }
        // Reals, because viewers plot them as levels, and sigrok stumbles over vectors.
        for pwm in hardware.chip.with_role(Role::Pwm).filter(|register| register.access.is_writable()) {
            let code = self.writer.add_var(VarType::Real, 64, &pwm.name.to_lowercase(), None)?;
            self.pwms.push((code, pwm.address.0 as u8, None));
        }
        self.writer.upscope()?;
        self.writer.enddefinitions()?;
        self.writer.timestamp(0)
    }

    fn try_record(&mut self, hardware: &Hardware<'_>, now: FineTime) -> io::Result<()> {
        while let Some((time, index)) = self.first_edge().filter(|&(time, _)| time < now) {
            self.show(index, time)?;
        }
        for index in 0..self.wires.len() {
            let wire = &mut self.wires[index];
            let wave = match wire.probe {
                Probe::Pin(pin) => hardware.pin(pin),
                Probe::Hsync => hardware.sync_inputs().h,
                Probe::Vsync => hardware.sync_inputs().v,
            };
            if std::mem::replace(&mut wire.wave, wave) != wave || wire.shown.is_none() {
                self.show(index, now)?;
            }
        }
        for index in 0..self.pwms.len() {
            let (code, address, shown) = &mut self.pwms[index];
            let (code, value) = (*code, hardware.mcu.latches[usize::from(*address)].value());
            if shown.replace(value) != Some(value) {
                self.stamp(self.step_of(now))?;
                self.writer.change_real(code, value.into())?;
            }
        }
        Ok(())
    }

    fn first_edge(&self) -> Option<(FineTime, usize)> {
        self.wires.iter().enumerate().filter_map(|(index, wire)| Some((wire.next_edge?, index))).min()
    }

    /// A pin that carries a PWM is `x`: its edges would swamp the file, and its value is there.
    fn show(&mut self, index: usize, time: FineTime) -> io::Result<()> {
        let (step, wire) = (self.step_of(time), &mut self.wires[index]);
        let value;
        (value, wire.next_edge) = match wire.wave {
            Wave::Pwm { .. } => (Value::X, None),
            wave => (wave.level(time).into(), wave.next_edge(time)),
        };
        let step = match wire.shown {
            Some((shown, _)) if shown == value => return Ok(()),
            // A pulse shorter than a step is still seen.
            Some((_, since)) => step.max(since + 1),
            None => step,
        };
        wire.shown = Some((value, step));
        let code = wire.code;
        self.stamp(step)?;
        self.writer.change_scalar(code, value)
    }

    fn stamp(&mut self, step: u64) -> io::Result<()> {
        if step > self.step {
            self.step = step;
            self.writer.timestamp(step)?;
        }
        Ok(())
    }

    fn step_of(&self, time: FineTime) -> u64 {
        (time as f64 / self.fine_per_step).round() as u64
    }
}
