//! Carries out the steps of a scenario on a machine.

use std::collections::VecDeque;

use wtasm_chip::wt6804::Font;
use wtasm_chip::{Address, Cycles};
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::{EDID_MISMATCH, STACK_POINTER_UNSET};

use super::Verdict;
use super::condition::{Condition, Test};
use super::exchange::{Exchange, Sender};
use super::step::{Action, Call, Change, Power, Step, Timing};
use super::view::View;
use crate::codes;
use crate::emulator::Bench;
use crate::emulator::i2c::Ending;
use crate::emulator::machine::{Machine, Stop};
use crate::emulator::time::{ChipTime, LONGEST_RUN_SECONDS, NEVER, too_long};

type Result<T = ()> = std::result::Result<T, Diagnostic>;

/// Shorter than any frame, so that a wait for a screenshot sees each phase of blinking and fading.
const GLANCE_SECONDS: f64 = 0.004;

pub(super) struct Player<'a> {
    bench: &'a Bench<'a>,
    machine: Machine<'a>,
    view: View<'a>,
    /// The exchanges that have not ended yet, on the DDC bus and on the I2C bus. The first is under way.
    host_queue: VecDeque<&'a Exchange>,
    peer_queue: VecDeque<&'a Exchange>,
    /// When a `reach` last succeeded.
    reached_at: Option<Cycles>,
}

impl<'a> Player<'a> {
    pub fn new(bench: &'a Bench<'a>, font: &'a Font, blesses: bool) -> Self {
        let mut machine = Machine::new(bench);
        machine.is_under_test = true;
        let view = View::new(font, blesses);
        Self {
            bench,
            machine,
            view,
            host_queue: VecDeque::new(),
            peer_queue: VecDeque::new(),
            reached_at: None,
        }
    }

    pub fn play(mut self, steps: &'a [Step]) -> Verdict {
        let played =
            steps.iter().try_for_each(|step| self.act(&step.action).map_err(|error| self.place(error, step)));
        let failure = played.and_then(|()| self.finish().map_err(|error| self.stamp(error))).err();
        let (machine, bench) = (&self.machine, self.bench);
        let adjusted =
            machine.diagnostics.iter().filter_map(|found| bench.levels.apply(found.clone(), bench.sources));
        let rows = bench.program.iter().flat_map(|program| &program.lines);
        Verdict {
            ran_for: machine.now,
            failure,
            warnings: adjusted.filter(|found| !found.is_error()).collect(),
            screenshots: self.view.screenshots,
            rows_run: rows
                .map(|row| {
                    (0..row.size as i32).any(|offset| machine.has_executed(row.address.offset(offset)))
                })
                .collect(),
        }
    }

    fn act(&mut self, action: &'a Action) -> Result {
        let began = self.machine.now;
        match action {
            Action::Expect(condition, timing) => return self.expect(condition, *timing),
            Action::Call(call) => return self.call(call),
            Action::Wait(time) => self.wait(*time)?,
            Action::Change(changes) => changes.iter().for_each(|change| self.change(change)),
            Action::Press { keys, down, up, times } => {
                for (pressed, time) in (0..*times).flat_map(|_| [(true, *down), (false, *up)]) {
                    keys.iter().for_each(|&key| self.change(&Change::Key(key, pressed)));
                    self.wait(time)?;
                }
            }
            Action::Power(power) => self.switch(*power),
            Action::Reach { address, within } => self.reach(*address, *within)?,
            Action::Exchange(exchange) => self.exchange(exchange)?,
        }
        self.view.cycles = Some(self.machine.now - began);
        Ok(())
    }

    fn finish(&mut self) -> Result {
        self.run_while(NEVER, |player| !(player.host_queue.is_empty() && player.peer_queue.is_empty()))?;
        self.machine.finish();
        self.check_rules()
    }

    /// Runs until `limit`, or until the machine has another reason to stop, and sees to the buses.
    fn run(&mut self, limit: Cycles) -> Result<Stop> {
        let longest = self.bench.chip.cycles(LONGEST_RUN_SECONDS);
        let stop = self.machine.run_until(limit.min(longest));
        self.check_rules()?;
        if stop == Stop::Time && self.machine.now < limit {
            return Err(too_long());
        }
        self.judge_exchanges()?;
        Ok(stop)
    }

    /// Says whether `goes_on` turned false in time.
    fn run_while(&mut self, limit: Cycles, mut goes_on: impl FnMut(&mut Self) -> bool) -> Result<bool> {
        while goes_on(self) {
            if self.machine.now >= limit {
                return Ok(false);
            }
            self.run(limit)?;
        }
        Ok(true)
    }

    fn wait(&mut self, time: Cycles) -> Result {
        self.run_while(self.machine.now + time, |_| true).map(drop)
    }

    /// Says whether the CPU got there in time.
    fn run_to(&mut self, address: Address, pointer: Option<u8>, limit: Cycles) -> Result<bool> {
        self.machine.set_goal(Some((address, pointer)));
        let mut stop = self.run(limit)?;
        while !matches!(stop, Stop::Goal | Stop::Time) {
            stop = self.run(limit)?;
        }
        self.machine.set_goal(None);
        Ok(stop == Stop::Goal)
    }

    fn check_rules(&self) -> Result {
        let adjust = |found: &Diagnostic| self.bench.levels.apply(found.clone(), self.bench.sources);
        if !self.machine.is_halted {
            return Ok(());
        }
        let broken = self.machine.diagnostics.last().and_then(adjust).filter(Diagnostic::is_error);
        Err(broken.unwrap_or_else(|| failed("the CPU has met something that it can't run".into())))
    }

    fn change(&mut self, change: &Change) {
        if let Change::Ram(first, bytes) = change {
            return bytes
                .iter()
                .zip(0..)
                .for_each(|(&byte, offset)| self.machine.poke(first.offset(offset), byte));
        }
        self.machine.change_hardware(|hardware, now| match (change, &mut hardware.board.devices.eeprom) {
            (Change::Eeprom(at, bytes), Some(eeprom)) => {
                eeprom.bytes[*at..][..bytes.len()].copy_from_slice(bytes)
            }
            (Change::EepromFill(byte), Some(eeprom)) => eeprom.bytes.fill(*byte),
            (Change::Video(video), _) => hardware.board.set_video(*video, now),
            (Change::Key(key, pressed), _) => hardware.board.set_key(*key, *pressed),
            (Change::Plugged(device, plugged), _) => hardware.board.devices.set_plugged(*device, *plugged),
            (Change::Pin(pin, source), _) => hardware.board.set_source(*pin, *source),
            (Change::Adc(channel, level), _) => hardware.board.set_adc_input(*channel, *level),
            _ => {}
        });
    }

    fn switch(&mut self, power: Power) {
        if power == Power::On && self.machine.hardware().is_running {
            return;
        }
        if matches!(power, Power::Off | Power::Cycle) {
            // Before the chip lets go of its pins, which could pass for a STOP.
            self.machine.change_hardware(|hardware, now| hardware.board.lose_power(now));
            self.machine.forget_ram();
            self.peer_queue.clear();
        }
        self.machine.reset(matches!(power, Power::On | Power::Cycle));
        self.machine.drop_host_replies();
        self.host_queue.clear();
    }

    fn expect(&mut self, condition: &Condition, timing: Timing) -> Result {
        let (word, time, ends_wait) = match timing {
            Timing::Now => return self.view.require(condition, "", &self.machine),
            Timing::Within(time) => ("within", time, true),
            Timing::Throughout(time) => ("for", time, false),
        };
        let parts = condition.parts();
        let has_picture = parts.iter().any(|part| matches!(part.test, Test::Screenshot(_)));
        let glance = if has_picture { self.bench.chip.cycles(GLANCE_SECONDS) } else { NEVER };
        let (limit, words) = (self.machine.now + time, format!(" {word} {}", self.describe(time)));
        self.machine.watch(Some(&parts.iter().flat_map(|part| part.addresses()).collect::<Vec<_>>()));
        while self.machine.now < limit && self.view.holds(condition, &self.machine) != ends_wait {
            self.run(limit.min(self.machine.now + glance))?;
        }
        self.machine.watch(None);
        self.view.require(condition, &words, &self.machine)?;
        // A picture that is being blessed has ended the wait early.
        if ends_wait { Ok(()) } else { self.wait(limit - self.machine.now) }
    }

    fn reach(&mut self, address: Address, within: Cycles) -> Result {
        let limit = self.machine.now + within;
        if self.reached_at == Some(self.machine.now) && self.machine.cpu.pc == address.0 {
            self.leave_instruction(limit)?;
        }
        if !self.run_to(address, None, limit)? {
            let (name, time) = (self.bench.quoted(address), self.describe(within));
            return Err(failed(format!("expected the CPU to reach {name} within {time}, but it doesn't")));
        }
        self.reached_at = Some(self.machine.now);
        Ok(())
    }

    /// Runs the next instruction, and first any handler that comes before it.
    fn leave_instruction(&mut self, limit: Cycles) -> Result {
        let (address, pointer) = (Address(self.machine.cpu.pc), self.machine.cpu.s);
        loop {
            let interrupts = self.machine.handler_reports().map(|report| report.count);
            self.wait(Cycles(1))?;
            let has_run = self.machine.handler_reports().map(|report| report.count) == interrupts;
            if has_run || !self.run_to(address, Some(pointer), limit)? {
                return Ok(());
            }
        }
    }

    fn call(&mut self, call: &Call) -> Result {
        let (name, time) = (self.bench.quoted(call.routine), self.describe(call.within));
        let limit = self.machine.now + call.within;
        self.run(self.machine.now)?;
        while self.machine.is_in_handler() && self.machine.now < limit {
            self.wait(Cycles(1))?;
        }
        if self.machine.is_in_handler() || !self.machine.hardware().is_running {
            let obstacle =
                if self.machine.is_in_handler() { "a handler never ends" } else { "the chip is off" };
            return Err(failed(format!("{name} can't be called: {obstacle}")));
        }
        let (saved, began, in_handlers) = (self.machine.cpu, self.machine.now, self.machine.handler_cycles());
        self.machine.cpu.set_arguments(call.registers, call.carry);
        self.machine.call(call.routine);
        if !self.run_to(Address(saved.pc), Some(saved.s), limit)? {
            return Err(failed(format!("expected {name} to return within {time}, but it doesn't")));
        }
        self.view.cycles = Some(self.machine.now - began - (self.machine.handler_cycles() - in_handlers));
        call.expect.iter().try_for_each(|condition| self.view.require(condition, "", &self.machine))?;
        let masked = std::mem::replace(&mut self.machine.cpu, saved).masked;
        self.machine.cpu.masked = masked;
        Ok(())
    }

    fn exchange(&mut self, exchange: &'a Exchange) -> Result {
        if let Sender::Host(job) = &exchange.sender {
            self.host_queue.push_back(exchange);
            self.machine.change_hardware(|hardware, now| hardware.board.host.add(job.clone(), now));
        } else {
            self.peer_queue.push_back(exchange);
            if self.peer_queue.len() == 1 {
                self.start_peer();
            }
        }
        let is_under_way = |player: &mut Self| match exchange.sender {
            Sender::Host(_) => !player.host_queue.is_empty(),
            Sender::Peer(_) => !player.peer_queue.is_empty(),
        };
        if exchange.in_background { Ok(()) } else { self.run_while(NEVER, is_under_way).map(drop) }
    }

    fn start_peer(&mut self) {
        if let Some(Exchange { sender: Sender::Peer(transfer), .. }) = self.peer_queue.front() {
            self.machine.change_hardware(|hardware, now| hardware.board.peer.begin(transfer.clone(), now));
        }
    }

    fn judge_exchanges(&mut self) -> Result {
        while let Some(reply) = self.machine.take_host_reply() {
            self.host_queue.pop_front().map_or(Ok(()), |exchange| exchange.judge(&reply))?;
            if reply.ending == Ending::Interrupted {
                self.host_queue.drain(..).try_for_each(|dropped| dropped.judge(&reply))?;
            }
        }
        if let Some(reply) = self.machine.take_peer_reply() {
            self.peer_queue.pop_front().map_or(Ok(()), |exchange| exchange.judge(&reply))?;
            self.start_peer();
        }
        Ok(())
    }

    /// Says in which step a failure came.
    fn place(&self, mut failure: Diagnostic, step: &Step) -> Diagnostic {
        // A step that comes before start-up is over breaks a rule through no fault of the firmware.
        let has_ddc = self.machine.hardware().mcu.interrupts.enables_ddc();
        match &step.action {
            Action::Exchange(_) if failure.code == EDID_MISMATCH && !has_ddc => {
                failure =
                    failure.help("IEN_D is not set: `wait` for start-up first, or set it in the firmware");
            }
            Action::Call(call)
                if failure.code == STACK_POINTER_UNSET && self.machine.cpu.pc == call.routine.0 =>
            {
                failure = failure.help("`reach` the main loop before a `call`, so that start-up has set S");
            }
            _ => {}
        }
        if failure.location.is_none() && failure.address.is_none() {
            failure = failure.at(step.location);
        } else if failure.code != codes::SCENARIO_FAILED {
            failure = failure.label(step.location, "during this step");
        }
        step.case.iter().fold(self.stamp(failure), |failure, case| failure.note(format!("with {case}")))
    }

    /// Adds the time and the CPU's place, which a broken rule has already.
    fn stamp(&self, failure: Diagnostic) -> Diagnostic {
        if failure.code != codes::SCENARIO_FAILED {
            return failure;
        }
        let (now, address) = (self.machine.now, Address(self.machine.cpu.pc));
        let line = self.bench.location(address).map(|at| format!(" ({})", self.bench.sources.describe(at)));
        let place = match self.machine.hardware().is_running && !self.machine.cpu_needs_reset() {
            true => format!("the CPU at {}{}", self.bench.name_of(address), line.unwrap_or_default()),
            false => "the CPU not yet started".into(),
        };
        failure.note(format!("at {} of chip time (cycle {now}), with {place}", self.describe(now)))
    }

    fn describe(&self, time: Cycles) -> String {
        ChipTime::describe(time, self.bench.chip)
    }
}

fn failed(cause: String) -> Diagnostic {
    Diagnostic::new(codes::SCENARIO_FAILED, cause)
        .help("`wtasm run --trace` shows what the firmware does instead")
}
