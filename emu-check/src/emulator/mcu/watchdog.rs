//! The watchdog. A write only notes the time; whether it has expired is settled when it might have.

use wtasm_chip::{Chip, Cycles, Role};

use crate::emulator::time::NEVER;

pub(crate) struct Watchdog {
    period: Cycles,
    pub restarted_at: Cycles,
    pub longest_gap: Cycles,
    pub wake: Cycles,
}

impl Watchdog {
    pub fn new(chip: &Chip, now: Cycles) -> Self {
        let period = chip.timing.watchdog;
        let wake = if chip.has(Role::Watchdog) { now + period } else { NEVER };
        Self { period, restarted_at: now, longest_gap: Cycles(0), wake }
    }

    #[inline]
    pub fn restart(&mut self, now: Cycles) {
        self.longest_gap = self.longest_gap_until(now);
        self.restarted_at = now;
    }

    pub fn longest_gap_until(&self, now: Cycles) -> Cycles {
        self.longest_gap.max(now - self.restarted_at)
    }

    /// Whether it has expired.
    pub fn tick(&mut self, now: Cycles) -> bool {
        self.wake = self.restarted_at + self.period;
        self.wake <= now
    }
}
