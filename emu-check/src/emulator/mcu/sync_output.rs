//! The SYNC processor's signal paths: separator, free-running generator, HSO and VSO, test pattern
//! and half frequency.

use wtasm_chip::video::Polarity;
use wtasm_chip::{Chip, Cycles, Role};

use super::{Bit, Side};
use crate::emulator::wave::{FINE_PER_CYCLE, FineTime, Pattern, Pulses, TestRaster, Wave, fine, polarity};

/// The datasheet gives these timings for the 8 MHz crystal, of which a CPU cycle is two periods.
const CRYSTAL_PERIOD: FineTime = FINE_PER_CYCLE / 2;
const MICROSECOND: FineTime = 8 * CRYSTAL_PERIOD;
const FREE_H_WIDTH: FineTime = 2 * MICROSECOND;
const FREE_V_LINES: u64 = 4;
const HATCH_WIDTH: FineTime = CRYSTAL_PERIOD / 2;
/// Shorter pulses don't pass the separator, so its VSYNC comes this much late.
const SEPARATOR_DELAY: FineTime = 8 * MICROSECOND;

/// A free-running timing. The first three numbers count crystal periods.
struct FreeRunning {
    line: u64,
    before_picture: u64,
    after_picture: u64,
    lines: u64,
}

const FREE_31K: FreeRunning = FreeRunning { line: 257, before_picture: 48, after_picture: 8, lines: 512 };
const FREE_48K: FreeRunning = FreeRunning { line: 167, before_picture: 41, after_picture: 5, lines: 640 };
const FREE_64K: FreeRunning = FreeRunning { line: 125, before_picture: 29, after_picture: 7, lines: 1024 };

/// What is on the HSYNC and VSYNC pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SyncInputs {
    pub h: Wave,
    pub v: Wave,
}

/// A pair of syncs, either of which may be missing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Syncs {
    pub h: Option<Pulses>,
    pub v: Option<Pulses>,
}

pub(crate) struct SyncOutput {
    /// Nothing until it is written, if it has no reset value. It then acts as 0.
    control: Option<u8>,
    test: u8,
    free_running_since: Cycles,
    enhlf: Bit,
    half: Bit,
    hlfpo: Bit,
    composite: Bit,
    hop: Bit,
    vop: Bit,
    enpat: Bit,
    pat: [Bit; 2],
    free_running: Bit,
    h64k: Bit,
    h48k: Bit,
}

impl SyncOutput {
    pub fn new(chip: &Chip) -> Self {
        let (control, test) = (Side::written(chip, Role::SyncControl), Side::written(chip, Role::SyncTest));
        Self {
            control: control.reset(),
            test: test.reset().unwrap_or(0),
            free_running_since: Cycles(0),
            enhlf: control.bit("ENHLF"),
            half: control.bit("HALF"),
            hlfpo: control.bit("HLFPO"),
            composite: control.bit("COMPOSITE"),
            hop: control.bit("HOP"),
            vop: control.bit("VOP"),
            enpat: test.bit("ENPAT"),
            pat: ["PAT0", "PAT1"].map(|name| test.bit(name)),
            free_running: test.bit("SELF"),
            h64k: test.bit("H64K"),
            h48k: test.bit("H48K"),
        }
    }

    pub fn write_control(&mut self, value: u8) {
        self.control = Some(value);
    }

    pub fn write_test(&mut self, value: u8, now: Cycles) {
        if !self.is_free_running() {
            self.free_running_since = now;
        }
        self.test = value;
    }

    pub fn control_is_unset(&self) -> bool {
        self.control.is_none()
    }

    pub fn has_separator(&self) -> bool {
        self.composite.is_in(0xFF)
    }

    pub fn owns_pat(&self) -> bool {
        self.enpat.is_in(self.test)
    }

    pub fn owns_half_pins(&self) -> bool {
        self.controls(self.enhlf)
    }

    /// The syncs that the counter measures. The separator's VSYNC is always positive.
    pub fn selected(&self, inputs: &SyncInputs) -> Syncs {
        let v = match (self.controls(self.composite), inputs.h) {
            (false, _) => inputs.v.pulses(),
            (true, Wave::Composite { v, .. }) => Some(Pulses {
                starts: v.starts.delayed(SEPARATOR_DELAY),
                width: v.width + SEPARATOR_DELAY,
                polarity: Polarity::Positive,
            }),
            (true, _) => None,
        };
        Syncs { h: inputs.h.pulses(), v }
    }

    /// The generator's syncs, while SELF is set.
    pub fn generated(&self) -> Option<Syncs> {
        let (timing, first) = (self.timing(), fine(self.free_running_since));
        let line = timing.line * CRYSTAL_PERIOD;
        self.is_free_running().then(|| Syncs {
            h: Some(Pulses::new(first, line, FREE_H_WIDTH, Polarity::Positive)),
            v: Some(Pulses::new(first, line * timing.lines, line * FREE_V_LINES, Polarity::Positive)),
        })
    }

    pub fn hso(&self, inputs: &SyncInputs) -> Wave {
        match inputs.h {
            Wave::Composite { h, v } if !self.is_free_running() && !self.controls(self.composite) => {
                Wave::Composite { h: h.with_polarity(polarity(self.controls(self.hop))), v }
            }
            _ => self.polarized(self.generated().unwrap_or_else(|| self.selected(inputs)).h, self.hop),
        }
    }

    pub fn vso(&self, inputs: &SyncInputs) -> Wave {
        self.polarized(self.generated().unwrap_or_else(|| self.selected(inputs)).v, self.vop)
    }

    /// The picture on PAT, which needs both SELF and ENPAT.
    pub fn pattern(&self) -> Option<Pattern> {
        let [low, high] = self.pat.map(|bit| usize::from(bit.is_in(self.test)));
        (self.owns_pat() && self.is_free_running()).then_some(Pattern::ALL[high << 1 | low])
    }

    pub fn pat(&self) -> Wave {
        let (Some(pattern), Some(Syncs { h: Some(h), .. })) = (self.pattern(), self.generated()) else {
            return Wave::Steady(false);
        };
        let timing = self.timing();
        Wave::Raster(TestRaster {
            pattern,
            lines: h.starts,
            picture: [timing.before_picture, timing.line - timing.after_picture]
                .map(|at| at * CRYSTAL_PERIOD),
            upright_width: HATCH_WIDTH,
            lines_per_frame: timing.lines,
            blank_lines: FREE_V_LINES,
        })
    }

    /// HLFO for what is on HLFI. The divider turns on falling edges.
    pub fn hlfo(&self, hlfi: Wave) -> Wave {
        let halved = |pulses: Pulses| {
            let falls = pulses.edges(false);
            Pulses::new(falls.first, 2 * falls.period, falls.period, pulses.polarity)
        };
        let pulses =
            hlfi.pulses().map(|pulses| if self.controls(self.half) { halved(pulses) } else { pulses });
        self.polarized(pulses, self.hlfpo)
    }

    fn polarized(&self, pulses: Option<Pulses>, positive: Bit) -> Wave {
        let positive = self.controls(positive);
        Wave::from_sync(pulses.map(|pulses| pulses.with_polarity(polarity(positive))), !positive)
    }

    fn timing(&self) -> FreeRunning {
        match (self.h48k.is_in(self.test), self.h64k.is_in(self.test)) {
            (true, _) => FREE_48K,
            (false, true) => FREE_64K,
            (false, false) => FREE_31K,
        }
    }

    fn is_free_running(&self) -> bool {
        self.free_running.is_in(self.test)
    }

    fn controls(&self, bit: Bit) -> bool {
        bit.is_in(self.control.unwrap_or(0))
    }
}
