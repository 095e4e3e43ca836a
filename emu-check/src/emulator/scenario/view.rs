//! Looks at the board to see whether a condition holds, and says what is there instead.

use std::path::PathBuf;

use wtasm_chip::wt6804::Font;
use wtasm_chip::{Address, Cycles};
use wtasm_diag::Diagnostic;

use super::condition::{Condition, Probe, Screenshot, Test};
use super::values::{Reading, hex};
use crate::codes;
use crate::emulator::PinState;
use crate::emulator::cpu::Byte;
use crate::emulator::machine::Machine;
use crate::emulator::pins::Pin;
use crate::wt6804::Picture;

/// A wait looks again after every change on the board, so what is costly to find is kept.
pub(super) struct View<'a> {
    font: &'a Font,
    blesses: bool,
    /// Of the last step that was no `expect`.
    pub cycles: Option<Cycles>,
    /// The OSD's rows, at this count of its changes.
    rows: Option<(u64, Vec<String>)>,
    /// Whether the OSD matched a file, at this count of its changes and in this frame.
    comparison: Option<((u64, u64), PathBuf, bool)>,
    pub screenshots: Vec<(PathBuf, Vec<u8>)>,
}

impl<'a> View<'a> {
    pub fn new(font: &'a Font, blesses: bool) -> Self {
        Self { font, blesses, cycles: None, rows: None, comparison: None, screenshots: Vec::new() }
    }

    pub fn holds(&mut self, condition: &Condition, machine: &Machine<'_>) -> bool {
        match &condition.test {
            Test::All(parts) => parts.iter().all(|part| self.holds(part, machine)),
            Test::Any(parts) => parts.iter().any(|part| self.holds(part, machine)),
            Test::Not(part) => !self.holds(part, machine),
            Test::Number(_, probe, wanted) => wanted.accepts(self.number(*probe, machine)),
            Test::Memory(_, address, bytes) => {
                memory(*address, bytes.len(), machine).eq(bytes.iter().copied().map(Some))
            }
            Test::Eeprom(at, bytes) => eeprom(*at, bytes.len(), machine) == bytes,
            Test::Pin(_, pin, wanted) => wanted.accepts(pin_state(*pin, machine)),
            Test::OsdIsOn(on) => machine.hardware().board.devices.osd.is_on() == *on,
            Test::OsdText { row, text } => {
                let mut rows = self.rows(machine).iter().enumerate();
                rows.any(|(index, shown)| row.is_none_or(|row| row == index) && shown.contains(text))
            }
            Test::Screenshot(screenshot) => self.matches(screenshot, machine),
        }
    }

    /// Fails at the first part that doesn't hold. `timing` says how long it had, as in ` within 1 s`.
    pub fn require(
        &mut self,
        condition: &Condition,
        timing: &str,
        machine: &Machine<'_>,
    ) -> Result<(), Diagnostic> {
        if let Test::All(parts) = &condition.test {
            return parts.iter().try_for_each(|part| self.require(part, timing, machine));
        } else if self.holds(condition, machine) {
            return Ok(());
        }
        let mut remedy = "correct the firmware, or else the expectation";
        if let Test::Screenshot(Screenshot { path, .. }) = &condition.test {
            if self.screenshots.iter().all(|(known, _)| known != path) {
                self.screenshots.push((path.clone(), self.picture(machine).to_png()));
            }
            if self.blesses {
                return Ok(());
            }
            remedy = "look at the new picture; if it is right, `wtasm test --bless` saves it";
        }
        let mut actual = self.actual(condition, machine);
        if let Test::Number(subject, ..) | Test::Memory(subject, ..) | Test::Pin(subject, ..) =
            &condition.test
        {
            actual = actual.replacen(subject, "it", 1);
        }
        let cause = format!("expected {condition}{timing}, but {actual}");
        let failure = Diagnostic::new(codes::SCENARIO_FAILED, cause).at(condition.location).help(remedy);
        let is_text = |part: &&Condition| matches!(part.test, Test::OsdText { .. });
        if !condition.parts().iter().any(is_text) {
            return Err(failure);
        }
        let used = self.rows(machine).iter().enumerate().filter(|(_, text)| !text.is_empty());
        Err(used.fold(failure, |failure, (row, text)| failure.note(format!("OSD row {row:>2} |{text}"))))
    }

    fn actual(&mut self, condition: &Condition, machine: &Machine<'_>) -> String {
        let is_on = machine.hardware().board.devices.osd.is_on();
        match &condition.test {
            Test::All(parts) | Test::Any(parts) => {
                let mut facts: Vec<String> = Vec::new();
                for fact in parts.iter().map(|part| self.actual(part, machine)) {
                    facts.extend((!facts.contains(&fact)).then_some(fact));
                }
                facts.join(" and ")
            }
            Test::Not(part) => self.actual(part, machine),
            Test::Number(subject, probe, _) => format!("{subject} is {}", self.number(*probe, machine)),
            Test::Memory(subject, address, bytes) => {
                format!("{subject} is {}", hex(memory(*address, bytes.len(), machine)))
            }
            Test::Eeprom(at, bytes) => {
                format!("the EEPROM has {}", hex(eeprom(*at, bytes.len(), machine).to_vec()))
            }
            Test::Pin(subject, pin, _) => format!("{subject} is {}", pin_state(*pin, machine)),
            Test::Screenshot(Screenshot { png: None, .. }) => "there is no such file".into(),
            Test::OsdIsOn(_) if is_on => "the OSD is on".into(),
            _ if !is_on => "the OSD is off".into(),
            _ if self.holds(condition, machine) => "it does".into(),
            _ => "it doesn't".into(),
        }
    }

    fn number(&self, probe: Probe, machine: &Machine<'_>) -> Reading {
        let (hardware, cpu) = (machine.hardware(), &machine.cpu);
        let of = |byte: Byte| Reading { value: byte.value().into(), unknown: byte.unknown().into() };
        match probe {
            Probe::Pwm(address) => of(hardware.mcu.latches[usize::from(address.0)]),
            Probe::Variable(place) => (0..place.size as i32).rev().fold(0.into(), |high: Reading, offset| {
                let low = of(machine.peek(place.address.offset(offset)));
                Reading { value: high.value << 8 | low.value, unknown: high.unknown << 8 | low.unknown }
            }),
            Probe::EepromWrites => {
                hardware.board.devices.eeprom.as_ref().map_or(0, |part| part.write_cycles).into()
            }
            Probe::Interrupts(number) => machine.handler_reports()[number].count.into(),
            Probe::WatchdogResets => machine.watchdog_resets.into(),
            Probe::Stack => (machine.deepest_stack() as u64).into(),
            Probe::Cycles => {
                self.cycles.map_or(Reading { value: 0, unknown: u64::MAX }, |cycles| cycles.0.into())
            }
            Probe::A => of(cpu.a),
            Probe::X => of(cpu.x),
            Probe::Y => of(cpu.y),
            Probe::Flag(mask) => of(cpu.status().bit(mask.trailing_zeros() as u8)),
        }
    }

    fn rows(&mut self, machine: &Machine<'_>) -> &[String] {
        let devices = &machine.hardware().board.devices;
        self.rows.take_if(|(changes, _)| *changes != devices.osd_changes);
        &self.rows.get_or_insert_with(|| (devices.osd_changes, devices.osd.text(self.font))).1
    }

    fn matches(&mut self, screenshot: &Screenshot, machine: &Machine<'_>) -> bool {
        let (Some(png), devices) = (&screenshot.png, &machine.hardware().board.devices) else { return false };
        let moment = (devices.osd_changes, devices.frame(machine.now));
        match &self.comparison {
            Some((then, path, matched)) if (*then, path) == (moment, &screenshot.path) => *matched,
            _ => {
                let matched = self.picture(machine).matches_png(png) == Some(true);
                self.comparison.insert((moment, screenshot.path.clone(), matched)).2
            }
        }
    }

    fn picture(&self, machine: &Machine<'_>) -> Picture {
        let devices = &machine.hardware().board.devices;
        devices.osd.render(self.font, devices.frame(machine.now))
    }
}

/// Nothing for a byte that is not set.
fn memory(address: Address, size: usize, machine: &Machine<'_>) -> impl Iterator<Item = Option<u8>> {
    let bytes = (0..size as i32).map(move |offset| machine.peek(address.offset(offset)));
    bytes.map(|byte| (byte.unknown() == 0).then_some(byte.value()))
}

fn eeprom<'m>(at: usize, size: usize, machine: &'m Machine<'_>) -> &'m [u8] {
    machine.hardware().board.devices.eeprom.as_ref().map_or(&[], |part| &part.bytes[at..at + size])
}

fn pin_state(pin: Pin, machine: &Machine<'_>) -> PinState {
    PinState::of(machine.hardware().pin(pin), machine.hardware().chip)
}
