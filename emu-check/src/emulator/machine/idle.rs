//! Skips the laps of a loop that only waits.
//!
//! If the CPU comes back to an address with the same registers and the same RAM, and the hardware
//! has not changed meanwhile, every further lap is the same until the hardware's next event.

use wtasm_chip::Cycles;

use super::Machine;
use super::execution::ANCHOR;
use crate::emulator::cpu::Byte;

/// The longest lap that is looked for, and how often a search lets the CPU pass its address.
const LONGEST_LAP: Cycles = Cycles(2048);
const MOST_PASSES: usize = 12;
/// The time between searches doubles while they fail.
const SHORTEST_PAUSE: Cycles = Cycles(64);
const LONGEST_PAUSE: Cycles = Cycles(65_536);
/// With less time than this to the next event, running costs no more than searching.
const WORTHWHILE: Cycles = Cycles(200);

#[derive(Default)]
pub(super) struct IdleSearch {
    next: Cycles,
    pause: Cycles,
    ram: Vec<Byte>,
}

impl Machine<'_> {
    /// Runs a slice, or a search.
    pub(super) fn run_skipping_idle_loops(&mut self, limit: Cycles) {
        let end = limit.min(self.system.hardware.next_event);
        if end - self.now < WORTHWHILE {
            return self.run_slice(limit);
        } else if self.now < self.idle.next {
            return self.run_slice(limit.min(self.idle.next));
        }
        self.system.set_stop(ANCHOR, Some(self.cpu.pc));
        let lap = self.find_lap(end);
        self.system.set_stop(ANCHOR, None);
        self.idle.pause = match lap {
            Some(lap) => {
                self.skip(lap, end);
                SHORTEST_PAUSE
            }
            None => (self.idle.pause * 2).clamp(SHORTEST_PAUSE, LONGEST_PAUSE),
        };
        self.idle.next =
            if lap.is_some() { end.min(self.now + LONGEST_LAP * 2) } else { self.now } + self.idle.pause;
    }

    /// Runs on, and gives the length of the lap that has just ended, if it changed nothing.
    fn find_lap(&mut self, end: Cycles) -> Option<Cycles> {
        let (cpu, changes, mut lap_start) = (self.cpu, self.system.hardware.changes, self.now);
        self.system.memory.ram().clone_into(&mut self.idle.ram);
        for _ in 0..MOST_PASSES {
            self.run_slice(end.min(lap_start + LONGEST_LAP));
            let is_undisturbed = self.now < self.system.deadline && self.system.hardware.changes == changes;
            if !is_undisturbed || self.cpu.pc != cpu.pc || self.system.hardware.wants_attention {
                return None;
            }
            if self.cpu == cpu {
                if self.system.memory.ram() == self.idle.ram {
                    return Some(self.now - lap_start);
                }
                // The first lap after an interrupt overwrites what that left below the stack pointer.
                self.system.memory.ram().clone_into(&mut self.idle.ram);
                lap_start = self.now;
            }
        }
        None
    }

    /// The last whole lap is left to run, so that the gap between two laps' watchdog writes is seen.
    fn skip(&mut self, lap: Cycles, end: Cycles) {
        let skipped = lap * ((end - self.now).0 / lap.0).saturating_sub(2);
        let watchdog = &mut self.system.hardware.mcu.watchdog;
        if watchdog.restarted_at >= self.now - lap {
            watchdog.restarted_at += skipped;
        }
        self.now += skipped;
    }
}
