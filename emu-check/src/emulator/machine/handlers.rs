//! Follows the interrupt handlers: how often they run, how late, how long, and whether they clear their cause.

use wtasm_chip::{Address, Cycles, Vector};

use super::system::{Site, System};
use crate::emulator::fault::Fault;

/// Of the seven cycles that enter a handler, those before its vector is fetched.
const BEFORE_VECTOR: Cycles = Cycles(5);
const ENTRY: Cycles = Cycles(7);
const FRAME_SIZE: u8 = 3;
/// A handler that serves one cause a time may leave another waiting, but not this often in a row.
const MOST_UNCLEARED: u32 = 16;

/// What one interrupt did in a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HandlerReport {
    pub count: u64,
    /// From the request to the handler's first instruction.
    pub longest_latency: Cycles,
    /// From the first cycle of the entry through RTI, without the handlers that interrupted it.
    pub longest_run: Cycles,
}

#[derive(Default)]
pub(super) struct Handlers {
    /// Of INT0 and INT1.
    pub reports: [HandlerReport; 2],
    pub total: Cycles,
    frames: Vec<Frame>,
    int1_returned_at: Cycles,
    /// The causes that have outlived every one of the last so many runs of INT1's handler.
    uncleared: (u8, u32),
}

struct Frame {
    is_int1: bool,
    /// S after the entry.
    pointer: u8,
    entered_at: Cycles,
    /// `Handlers::total` at the entry.
    total_before: Cycles,
    causes: u8,
}

impl Handlers {
    pub fn abandon_all(&mut self) {
        self.frames.clear();
    }

    pub fn is_active(&self, pointer: u8) -> bool {
        self.frames.first().is_some_and(|frame| pointer <= frame.pointer)
    }

    /// Forgets the handlers that left without an RTI, as shown by S having been above their frames.
    fn abandon_below(&mut self, pointer: u8) {
        while self.frames.pop_if(|frame| frame.pointer < pointer).is_some() {}
    }
}

impl System<'_> {
    #[inline(never)]
    pub fn acknowledge(&mut self, mut vector: Vector, pointer: u8, now: Cycles) -> Address {
        if vector == Vector::Reset {
            return self.bench.chip.vector(vector);
        }
        self.hardware.catch_up(now);
        let (hardware, handlers) = (&mut self.hardware, &mut self.handlers);
        let takes_over = |edge| edge + Cycles(2) <= now && !hardware.board.wiring.int0_is_masked();
        if hardware.int0_edge.is_some_and(takes_over) {
            vector = Vector::Int0;
        }
        let (is_int1, entered_at) = (vector == Vector::Int1, now - BEFORE_VECTOR);
        let requested_at = if is_int1 {
            hardware.int1_cleared = 0;
            (hardware.int1_causes != 0).then(|| hardware.int1_changed_at.max(handlers.int1_returned_at))
        } else {
            hardware.int0_edge.take()
        };
        let report = &mut handlers.reports[usize::from(is_int1)];
        report.count += 1;
        report.longest_latency =
            report.longest_latency.max(requested_at.map_or(Cycles(0), |at| entered_at + ENTRY - at));
        handlers.abandon_below(pointer.saturating_add(1));
        handlers.frames.truncate(usize::from(u8::MAX));
        let (total_before, causes) = (handlers.total, hardware.int1_causes);
        handlers.frames.push(Frame { is_int1, pointer, entered_at, total_before, causes });
        hardware.changes += 1;
        self.review_deadline();
        self.bench.chip.vector(vector)
    }

    #[inline(never)]
    pub fn returned(&mut self, pointer: u8, site: Site) {
        self.look_at_waiting_interrupts();
        let (handlers, pointer) = (&mut self.handlers, pointer.wrapping_sub(FRAME_SIZE));
        handlers.abandon_below(pointer);
        let Some(frame) = handlers.frames.pop_if(|frame| frame.pointer == pointer) else { return };
        let run = site.now - frame.entered_at - (handlers.total - frame.total_before);
        handlers.total += run;
        let report = &mut handlers.reports[usize::from(frame.is_int1)];
        report.longest_run = report.longest_run.max(run);
        self.hardware.changes += 1;
        if frame.is_int1 {
            handlers.int1_returned_at = site.now;
            self.check_cleared(frame.causes & !self.hardware.int1_cleared, site);
        }
        self.review_deadline();
    }

    fn check_cleared(&mut self, left: u8, site: Site) {
        let (causes, times) = self.handlers.uncleared;
        self.handlers.uncleared =
            if causes & left == 0 { (left, 1) } else { (causes & left, times.saturating_add(1)) };
        if let (causes, MOST_UNCLEARED) = self.handlers.uncleared {
            self.raise(Fault::InterruptNotCleared(causes), site);
        }
    }
}
