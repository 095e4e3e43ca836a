//! The SYNC processor's 10-bit counter, which times VSYNC and counts HSYNC in turn.

use wtasm_chip::video::SyncCounts;
use wtasm_chip::{Chip, Cycles, Role};

use super::{Bit, Side, Syncs};
use crate::emulator::time::NEVER;
use crate::emulator::wave::{Pulses, cycle_of, fine};

const RANGE: u64 = SyncCounts::MAX as u64 + 1;

pub(crate) struct SyncCounter {
    gate: Cycles,
    tick: Cycles,
    status_bits: [Bit; 7],
    input: Syncs,
    state: State,
    horizontal: bool,
    /// Goes on past the ten bits: 1 above them is OVF1, and 2 is OVF2.
    count: u64,
    /// Whether the status has been read since the count became ready.
    status_was_read: bool,
    pub wake: Cycles,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The counter runs before the first pulse too, so that it overflows if none comes.
    Timing {
        since: Cycles,
        from_pulse: bool,
    },
    Counting {
        counted_until: Cycles,
    },
    Ready,
}

impl SyncCounter {
    pub fn new(chip: &Chip, now: Cycles) -> Self {
        let status = Side::read(chip, Role::SyncStatus);
        let mut counter = Self {
            gate: chip.timing.h_gate,
            tick: chip.timing.v_count,
            status_bits: ["HV", "H_POL", "V_POL", "OVF2", "OVF1", "F1", "F0"].map(|name| status.bit(name)),
            input: Syncs::default(),
            state: State::Timing { since: now, from_pulse: false },
            horizontal: false,
            count: 0,
            status_was_read: false,
            wake: NEVER,
        };
        counter.plan(now);
        counter
    }

    pub fn is_ready(&self) -> bool {
        self.state == State::Ready
    }

    /// Whether a count is waiting whose kind, overflow and low bits have not been read.
    pub fn status_is_unread(&self) -> bool {
        self.is_ready() && !self.status_was_read
    }

    pub fn set_input(&mut self, input: Syncs, now: Cycles) {
        self.count_pulses(now);
        self.input = input;
        self.plan(now);
    }

    pub fn read_status(&mut self) -> u8 {
        self.status_was_read = true;
        let [hv, h_pol, v_pol, ovf2, ovf1, f1, f0] = self.status_bits;
        let is_positive = |sync: Option<Pulses>| sync.is_some_and(|pulses| pulses.polarity.is_positive());
        let low_bits = if self.is_ready() { self.count } else { 0 };
        let polarities = h_pol.when(is_positive(self.input.h)) | v_pol.when(is_positive(self.input.v));
        let overflows = ovf2.when(self.count / RANGE == 2) | ovf1.when(self.count / RANGE == 1);
        hv.when(self.horizontal)
            | polarities
            | overflows
            | f1.when(low_bits & 2 != 0)
            | f0.when(low_bits & 1 != 0)
    }

    /// F9 to F2, if the count was ready. Either way, the other count starts.
    pub fn read_count(&mut self, now: Cycles) -> Option<u8> {
        let top = self.is_ready().then_some((self.count >> 2) as u8);
        (self.horizontal, self.count) = (!self.horizontal, 0);
        if self.horizontal {
            (self.state, self.wake) = (State::Counting { counted_until: now }, now + self.gate);
        } else {
            self.state = State::Timing { since: now, from_pulse: false };
            self.plan(now);
        }
        top
    }

    pub fn tick(&mut self, now: Cycles) {
        self.count_pulses(now);
        let State::Timing { since, from_pulse } = self.state else { return self.finish() };
        self.count = now.0 / self.tick.0 - since.0 / self.tick.0;
        let is_pulse = self.next_v_pulse(now - Cycles(1)) == now;
        if self.count >= 2 * RANGE || is_pulse && from_pulse {
            return self.finish();
        }
        if is_pulse {
            (self.state, self.count) = (State::Timing { since: now, from_pulse: true }, 0);
        }
        self.plan(now);
    }

    fn count_pulses(&mut self, now: Cycles) {
        if let State::Counting { counted_until } = &mut self.state {
            let pulses_until = |time| self.input.h.map_or(0, |pulses| pulses.starts.count(fine(time)));
            self.count += pulses_until(now) - pulses_until(*counted_until);
            *counted_until = now;
        }
    }

    fn plan(&mut self, now: Cycles) {
        if let State::Timing { since, .. } = self.state {
            let overflow = self.tick * (since.0 / self.tick.0 + (self.count / RANGE + 1) * RANGE);
            self.wake = overflow.min(self.next_v_pulse(now));
        }
    }

    fn next_v_pulse(&self, after: Cycles) -> Cycles {
        self.input.v.map_or(NEVER, |pulses| cycle_of(pulses.starts.next_after(fine(after))))
    }

    fn finish(&mut self) {
        self.count = self.count.min(2 * RANGE);
        (self.state, self.status_was_read, self.wake) = (State::Ready, false, NEVER);
    }
}
