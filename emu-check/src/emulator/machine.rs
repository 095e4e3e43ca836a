//! The CPU, its memory and the hardware, run together.
//!
//! The CPU runs in slices that end at the hardware's next event. Between slices the machine lets
//! events happen, turns faults into diagnostics, and takes interrupts.

mod access;
mod bus;
mod execution;
mod handlers;
mod idle;
mod memory;
mod stack;
mod system;
#[cfg(test)]
mod tests;

pub use handlers::HandlerReport;
use wtasm_chip::{Address, Cycles, Vector};
use wtasm_diag::Diagnostic;

use self::bus::FastBus;
use self::system::System;
use super::Bench;
use super::board::Answer;
use super::cpu::{Byte, Cpu, Poll};
use super::fault::Fault;
use super::hardware::Hardware;
use super::i2c::Reply;
use super::rules::{self, Finding};
use super::vcd::Recorder;

/// Past this many warnings, or this many errors, further ones are dropped.
const MOST_DIAGNOSTICS: usize = 50;

pub(crate) struct Machine<'a> {
    pub cpu: Cpu,
    pub now: Cycles,
    system: System<'a>,
    /// How the last instruction polled for interrupts; nothing if none has run since one was taken.
    poll: Option<Poll>,
    cpu_needs_reset: bool,
    idle: idle::IdleSearch,
    /// Stop as soon as the CPU is about to run this address, with this S if one is given.
    goal: Option<(u16, Option<u8>)>,
    /// `Hardware::changes` when a watched run last returned.
    seen_changes: Option<u64>,
    /// A scenario is in charge: every error halts the machine, and every reply on a bus stops it.
    pub is_under_test: bool,
    pub is_halted: bool,
    /// As the rules gave them, without those that the user allows.
    pub diagnostics: Vec<Diagnostic>,
    /// How many warnings and errors there have been.
    reported: [usize; 2],
    /// What the host's jobs have brought.
    pub answers: Vec<Answer>,
    answers_taken: usize,
    pub watchdog_resets: u64,
}

/// Why a run has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Time,
    Goal,
    Changed,
    Replied,
    /// The firmware has broken a rule, and there is no going on.
    Halted,
}

impl<'a> Machine<'a> {
    /// A board that has just been switched on.
    pub fn new(bench: &'a Bench<'a>) -> Self {
        let mut machine = Self {
            cpu: Cpu::UNDEFINED,
            now: Cycles(0),
            system: System::new(bench),
            poll: None,
            cpu_needs_reset: true,
            idle: idle::IdleSearch::default(),
            goal: None,
            seen_changes: None,
            is_under_test: false,
            is_halted: false,
            diagnostics: Vec::new(),
            reported: [0; 2],
            answers: Vec::new(),
            answers_taken: 0,
            watchdog_resets: 0,
        };
        machine.reset(true);
        machine
    }

    pub fn hardware(&self) -> &Hardware<'a> {
        &self.system.hardware
    }

    /// Changes the board or the peripherals from outside.
    pub fn change_hardware<T>(&mut self, change: impl FnOnce(&mut Hardware<'a>, Cycles) -> T) -> T {
        let hardware = &mut self.system.hardware;
        hardware.catch_up(self.now);
        let result = change(hardware, self.now);
        hardware.board_changed(self.now);
        result
    }

    pub fn recorder(&mut self) -> &mut Option<Box<Recorder>> {
        &mut self.system.hardware.recorder
    }

    /// Resets the chip, and then lets it run or holds it. RAM keeps its content.
    pub fn reset(&mut self, runs: bool) {
        self.system.hardware.catch_up(self.now);
        self.system.hardware.reset(runs, self.now);
        self.system.handlers.abandon_all();
        self.system.last_watchdog_write = None;
        (self.poll, self.cpu_needs_reset) = (None, true);
    }

    pub fn cpu_needs_reset(&self) -> bool {
        self.cpu_needs_reset
    }

    pub fn take_host_reply(&mut self) -> Option<Reply> {
        let reply = self.answers.get(self.answers_taken)?.reply.clone();
        self.answers_taken += 1;
        Some(reply)
    }

    pub fn drop_host_replies(&mut self) {
        self.system.hardware.answers.clear();
        self.answers_taken = self.answers.len();
    }

    pub fn take_peer_reply(&mut self) -> Option<Reply> {
        self.system.hardware.board.peer_reply.take()
    }

    pub fn forget_ram(&mut self) {
        self.system.memory.forget_ram();
    }

    /// RAM or ROM.
    pub fn peek(&self, address: Address) -> Byte {
        self.system.memory.cell(self.system.bench.chip.memory.unmirror(address).0)
    }

    pub fn poke(&mut self, address: Address, value: u8) {
        self.system.memory.set_cell(self.system.bench.chip.memory.unmirror(address).0, value.into());
    }

    pub fn has_executed(&self, address: Address) -> bool {
        self.system.memory.executed[usize::from(address.0)]
    }

    pub fn deepest_stack(&self) -> usize {
        self.system.stack.depth()
    }

    /// Of INT0 and INT1.
    pub fn handler_reports(&self) -> [HandlerReport; 2] {
        self.system.handlers.reports
    }

    pub fn is_in_handler(&self) -> bool {
        self.system.handlers.is_active(self.cpu.s)
    }

    /// All the time that finished handlers have taken.
    pub fn handler_cycles(&self) -> Cycles {
        self.system.handlers.total
    }

    pub fn set_goal(&mut self, goal: Option<(Address, Option<u8>)>) {
        self.goal = goal.map(|(address, pointer)| (address.0, pointer));
        self.system.set_stop(execution::GOAL, self.goal.map(|(address, _)| address));
    }

    /// Makes runs end whenever the hardware or one of these bytes of RAM changes, or never again.
    pub fn watch(&mut self, ram: Option<&[Address]>) {
        self.seen_changes = ram.map(|_| self.system.hardware.changes);
        self.system.watch(ram);
    }

    /// Does what a JSR in place of the next instruction would, but that the routine returns to that instruction.
    pub fn call(&mut self, routine: Address) {
        let mut bus = FastBus::new(&mut self.system, self.now);
        self.cpu.call(&mut bus, routine.0);
        (self.now, self.poll) = (bus.finish(), None);
    }

    /// Runs until `limit`, give or take an instruction, or until there is another reason to stop.
    pub fn run_until(&mut self, limit: Cycles) -> Stop {
        loop {
            if let Some(stop) = self.prepare(limit) {
                return stop;
            }
            if self.interrupt_is_near() {
                self.run_slice(self.now + Cycles(1));
            } else {
                self.run_skipping_idle_loops(limit);
            }
        }
    }

    /// As [`Machine::run_until`], with no short cuts: `before` sees every instruction.
    pub fn step_until(&mut self, limit: Cycles, mut before: impl FnMut(&Self)) -> Stop {
        loop {
            if let Some(stop) = self.prepare(limit) {
                return stop;
            }
            before(self);
            self.run_slice(self.now + Cycles(1));
        }
    }

    /// Reports what only shows once the firmware has had its time.
    pub fn finish(&mut self) {
        if !self.is_halted {
            self.system.check_unset_hardware(self.now);
            self.report_findings();
        }
    }

    /// Brings the machine to the start of an instruction, unless there is a reason to stop.
    fn prepare(&mut self, limit: Cycles) -> Option<Stop> {
        loop {
            self.system.hardware.catch_up(self.now);
            if self.system.hardware.wants_attention {
                self.attend();
            }
            let is_running = self.system.hardware.is_running;
            if self.is_halted {
                return Some(Stop::Halted);
            } else if self.cpu_needs_reset && is_running {
                self.reset_cpu();
            } else if let Some(stop) = self.reason_to_stop(limit) {
                return Some(stop);
            } else if !is_running {
                self.now = limit.min(self.system.hardware.next_event);
            } else if let Some(vector) = self.due_interrupt() {
                let mut bus = FastBus::new(&mut self.system, self.now);
                self.cpu.interrupt(&mut bus, vector);
                (self.now, self.poll) = (bus.finish(), None);
            } else {
                return None;
            }
        }
    }

    fn reason_to_stop(&mut self, limit: Cycles) -> Option<Stop> {
        let is_reached = |(address, pointer): (u16, Option<u8>)| {
            self.cpu.pc == address
                && pointer.is_none_or(|pointer| pointer == self.cpu.s)
                && !self.cpu_needs_reset
        };
        let changes = self.system.hardware.changes;
        if self.goal.is_some_and(is_reached) {
            Some(Stop::Goal)
        } else if self.is_under_test && self.has_reply() {
            Some(Stop::Replied)
        } else if self.now >= limit {
            Some(Stop::Time)
        } else {
            (std::mem::replace(self.seen_changes.as_mut()?, changes) != changes).then_some(Stop::Changed)
        }
    }

    fn has_reply(&self) -> bool {
        self.answers_taken < self.answers.len() || self.system.hardware.board.peer_reply.is_some()
    }

    fn reset_cpu(&mut self) {
        self.system.instruction = None;
        let mut bus = FastBus::new(&mut self.system, self.now);
        self.cpu = Cpu::reset(&mut bus);
        (self.now, self.cpu_needs_reset) = (bus.finish(), false);
    }

    #[cold]
    fn attend(&mut self) {
        for (time, answer) in std::mem::take(&mut self.system.hardware.answers) {
            let is_explained = self.diagnostics.iter().any(|found| found.code == Fault::DdcUnderrun.code());
            if let Some(fault) =
                rules::edid_fault(&answer, self.system.bench.edid, &self.answers).filter(|_| !is_explained)
            {
                self.system.hardware.faults.push((time, fault));
            }
            self.answers.push(answer);
        }
        self.system.adopt_hardware_faults();
        let expired = self.system.hardware.watchdog_expired;
        if expired {
            self.system.raise_watchdog_reset(self.now);
        }
        self.report_findings();
        self.is_halted |= self.system.is_jammed;
        if expired {
            self.watchdog_resets += 1;
            if !self.is_halted {
                self.reset(true);
            }
        }
        self.system.hardware.wants_attention = false;
    }

    fn report_findings(&mut self) {
        for finding in std::mem::take(&mut self.system.findings) {
            if !self.is_halted {
                self.report(&finding);
            }
        }
    }

    fn report(&mut self, finding: &Finding) {
        let bench = self.system.bench;
        let diagnostic = rules::diagnose(finding, &self.system.call_chain(self.cpu.s), bench);
        let Some(adjusted) = bench.levels.apply(diagnostic.clone(), bench.sources) else { return };
        self.is_halted |= adjusted.is_error() && (self.is_under_test || finding.fault.derails());
        let count = &mut self.reported[usize::from(adjusted.is_error())];
        *count += 1;
        if *count <= MOST_DIAGNOSTICS || self.is_halted {
            self.diagnostics.push(diagnostic);
        }
    }

    /// The interrupt that the last instruction saw when it polled.
    fn due_interrupt(&self) -> Option<Vector> {
        let (poll, hardware) = (self.poll?, &self.system.hardware);
        let polled_at = self.now - Cycles(if poll == Poll::Early { 3 } else { 2 });
        let masked = poll == Poll::WasMasked || self.cpu.masked && poll != Poll::WasUnmasked;
        if hardware.int0_edge.is_some_and(|edge| edge <= polled_at)
            && !(masked && hardware.board.wiring.int0_is_masked())
        {
            return Some(Vector::Int0);
        }
        let was_asserted = (hardware.int1_causes != 0) == (hardware.int1_changed_at <= polled_at);
        (was_asserted && !masked).then_some(Vector::Int1)
    }

    /// Whether an input is asserted that the next instruction's poll will heed.
    fn interrupt_is_near(&self) -> bool {
        let hardware = &self.system.hardware;
        let is_open = |maskable: bool| !(maskable && self.cpu.masked);
        hardware.int0_edge.is_some() && is_open(hardware.board.wiring.int0_is_masked())
            || hardware.int1_causes != 0 && is_open(true)
    }

    /// Runs instructions until `limit`, the next event, a stop address, or anything that needs attention.
    #[inline(never)]
    fn run_slice(&mut self, limit: Cycles) {
        self.system.begin_slice(self.now, limit);
        let mut bus = FastBus::new(&mut self.system, self.now);
        let (mut cpu, mut poll) = (self.cpu, self.poll);
        while let Some(polled) = cpu.step(&mut bus) {
            poll = Some(polled);
            if bus.slice_is_over() {
                break;
            }
        }
        (self.now, self.cpu, self.poll) = (bus.finish(), cpu, poll);
    }
}
