//! The 8-bit down counter. Its clock runs from reset on, so the first count after a write can be short.

use wtasm_chip::{Chip, Cycles};

use crate::emulator::cpu::{Byte, Origin};
use crate::emulator::time::{NEVER, next_tick};

pub(crate) struct Timer {
    reset_at: Cycles,
    tick: Cycles,
    has_started: bool,
    pub timed_out: bool,
    pub wake: Cycles,
}

impl Timer {
    pub fn new(chip: &Chip, now: Cycles) -> Self {
        Self {
            reset_at: now,
            tick: chip.timing.timer_tick,
            has_started: false,
            timed_out: false,
            wake: NEVER,
        }
    }

    pub fn is_running(&self) -> bool {
        self.wake != NEVER
    }

    pub fn write(&mut self, count: u8, now: Cycles) {
        self.has_started = true;
        self.wake = next_tick(self.reset_at, self.tick, now) + self.tick * count.saturating_sub(1).into();
    }

    pub fn read(&mut self, now: Cycles) -> Byte {
        self.timed_out = false;
        let count = if self.is_running() { (self.wake - now).0.div_ceil(self.tick.0) } else { 0 };
        Byte::new(count as u8, if self.has_started { 0 } else { 0xFF }, Origin::NONE)
    }

    pub fn tick(&mut self) {
        (self.timed_out, self.wake) = (true, NEVER);
    }
}
