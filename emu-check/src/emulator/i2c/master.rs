//! Drives the clock for a master: START, bits and STOP, with clock stretching and arbitration.

use wtasm_chip::Cycles;

use super::{Edge, Lines};
use crate::emulator::time::NEVER;

#[derive(Clone, Debug)]
pub(crate) struct Master {
    pub half_period: Cycles,
    /// How long another device may hold SCL low.
    patience: Cycles,
    pub outputs: Lines,
    pub wake: Cycles,
    operation: Operation,
    phase: Phase,
    sampled: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Start,
    /// The next bit is bit 15. Of the bits in `driven`, a 1 that reads as 0 loses the arbitration.
    Bits {
        levels: u16,
        driven: u16,
        count: u8,
    },
    Stop,
    /// Lets go of both lines, with no STOP.
    Abandon,
}

impl Operation {
    pub fn send(byte: u8) -> Self {
        Self::Bits { levels: u16::from_be_bytes([byte, 0x80]), driven: 0xFF00, count: 9 }
    }

    pub fn receive(acknowledge: bool) -> Self {
        Self::Bits { levels: if acknowledge { 0xFF00 } else { 0xFF80 }, driven: 0, count: 9 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finished {
    Start,
    Byte {
        value: u8,
        acknowledged: bool,
    },
    Stop,
    /// SDA was low where this master had let it go. Both lines are now released.
    Lost,
    /// SCL stayed low for too long. Both lines are now released.
    Stuck,
}

/// What happens at the next wake-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Idle,
    SetData,
    ReleaseClock,
    AwaitClock,
    EndHigh,
    /// The time after the SDA edge of a START or a STOP.
    EndCondition,
}

impl Master {
    pub fn new(half_period: Cycles, patience: Cycles) -> Self {
        let (operation, phase) = (Operation::Stop, Phase::Idle);
        Self { half_period, patience, outputs: Lines::RELEASED, wake: NEVER, operation, phase, sampled: 0 }
    }

    pub fn is_idle(&self) -> bool {
        self.phase == Phase::Idle
    }

    pub fn begin(&mut self, operation: Operation, now: Cycles) {
        self.operation = operation;
        self.begin_clock(now);
    }

    /// Takes another master's START for its own.
    pub fn join(&mut self, now: Cycles) {
        (self.operation, self.outputs.sda) = (Operation::Start, false);
        self.enter(Phase::EndCondition, now + self.half_period);
    }

    /// Pulls SCL low outside a transfer, so that a slave that holds SDA moves on by a bit.
    pub fn pull_clock(&mut self) {
        self.outputs.scl = false;
    }

    pub fn release(&mut self) {
        self.outputs = Lines::RELEASED;
        self.enter(Phase::Idle, NEVER);
    }

    pub fn tick(&mut self, now: Cycles, lines: Lines) -> Option<Finished> {
        match self.phase {
            Phase::Idle => self.wake = NEVER,
            Phase::SetData => {
                self.outputs.sda = self.data_level();
                self.enter(Phase::ReleaseClock, now + (self.half_period - self.quarter_period()));
            }
            Phase::ReleaseClock if lines.scl => return self.clock_rose(now, lines.sda),
            Phase::ReleaseClock => {
                self.outputs.scl = true;
                self.enter(Phase::AwaitClock, now + self.patience);
            }
            Phase::AwaitClock => return self.give_up(Finished::Stuck),
            Phase::EndHigh => return self.end_high(now, lines.sda),
            Phase::EndCondition => return self.end_condition(),
        }
        None
    }

    /// The clock is low for as long as any device wants, and high for as short.
    pub fn observe(&mut self, edge: Edge, now: Cycles) -> Option<Finished> {
        match (edge, self.phase, self.operation) {
            (Edge::Rise { sda }, Phase::AwaitClock, _) => self.clock_rose(now, sda),
            (Edge::Fall, Phase::EndHigh, _) => self.end_high(now, false),
            (Edge::Fall, Phase::EndCondition, Operation::Start) => self.end_condition(),
            _ => None,
        }
    }

    fn begin_clock(&mut self, now: Cycles) {
        if self.outputs.sda == self.data_level() {
            self.enter(Phase::ReleaseClock, now + self.half_period);
        } else {
            self.enter(Phase::SetData, now + self.quarter_period());
        }
    }

    fn clock_rose(&mut self, now: Cycles, sda: bool) -> Option<Finished> {
        if let Operation::Bits { levels, driven, .. } = self.operation
            && levels & driven & 0x8000 != 0
            && !sda
        {
            return self.give_up(Finished::Lost);
        }
        self.sampled = self.sampled << 1 | u16::from(sda);
        self.enter(Phase::EndHigh, now + self.half_period);
        None
    }

    fn end_high(&mut self, now: Cycles, sda: bool) -> Option<Finished> {
        match self.operation {
            Operation::Start if !sda => return self.give_up(Finished::Lost),
            Operation::Start | Operation::Stop | Operation::Abandon => {
                self.outputs.sda = self.operation != Operation::Start;
                self.enter(Phase::EndCondition, now + self.half_period);
            }
            Operation::Bits { count: ..=1, .. } => {
                self.outputs.scl = false;
                self.enter(Phase::Idle, NEVER);
                return Some(Finished::Byte {
                    value: (self.sampled >> 1) as u8,
                    acknowledged: self.sampled & 1 == 0,
                });
            }
            Operation::Bits { levels, driven, count } => {
                self.outputs.scl = false;
                self.begin(
                    Operation::Bits { levels: levels << 1, driven: driven << 1, count: count - 1 },
                    now,
                );
            }
        }
        None
    }

    fn end_condition(&mut self) -> Option<Finished> {
        let started = self.operation == Operation::Start;
        self.outputs.scl = !started;
        self.enter(Phase::Idle, NEVER);
        Some(if started { Finished::Start } else { Finished::Stop })
    }

    fn give_up(&mut self, how: Finished) -> Option<Finished> {
        self.release();
        Some(how)
    }

    /// SDA while the clock rises.
    fn data_level(&self) -> bool {
        match self.operation {
            Operation::Start | Operation::Abandon => true,
            Operation::Bits { levels, .. } => levels & 0x8000 != 0,
            Operation::Stop => false,
        }
    }

    fn quarter_period(&self) -> Cycles {
        Cycles(self.half_period.0 / 2)
    }

    fn enter(&mut self, phase: Phase, wake: Cycles) {
        (self.phase, self.wake) = (phase, wake);
    }
}
