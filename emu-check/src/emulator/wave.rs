//! Signals that repeat. Their level at any time is worked out, so their edges need no events.

use wtasm_chip::video::{Frequency, Polarity};
use wtasm_chip::{Chip, Cycles};

/// Time in 65,536ths of a CPU cycle, since video doesn't keep step with the CPU's clock.
pub(crate) type FineTime = u64;

pub(crate) const FINE_PER_CYCLE: FineTime = 1 << 16;

pub(crate) fn fine(time: Cycles) -> FineTime {
    time.0.saturating_mul(FINE_PER_CYCLE)
}

pub(crate) fn fine_seconds(seconds: f64, chip: &Chip) -> FineTime {
    (seconds * f64::from(chip.clock_hz) * FINE_PER_CYCLE as f64).round() as FineTime
}

/// The first cycle that sees what happens at `time`.
pub(crate) fn cycle_of(time: FineTime) -> Cycles {
    Cycles(time.div_ceil(FINE_PER_CYCLE))
}

/// Evenly spaced moments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Beat {
    pub first: FineTime,
    pub period: FineTime,
}

impl Beat {
    /// How many lie at or before `time`.
    pub fn count(self, time: FineTime) -> u64 {
        time.checked_sub(self.first).map_or(0, |elapsed| elapsed / self.period + 1)
    }

    pub fn next_after(self, time: FineTime) -> FineTime {
        self.first + self.count(time) * self.period
    }

    pub fn delayed(self, by: FineTime) -> Self {
        Self { first: self.first + by, ..self }
    }

    /// The time since the latest one.
    fn phase(self, time: FineTime) -> Option<FineTime> {
        Some(time.checked_sub(self.first)? % self.period)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pulses {
    pub starts: Beat,
    pub width: FineTime,
    pub polarity: Polarity,
}

impl Pulses {
    /// The width is held to half the period, so that the pulse stays the shorter part.
    pub fn new(first: FineTime, period: FineTime, width: FineTime, polarity: Polarity) -> Self {
        let period = period.max(2);
        Self { starts: Beat { first, period }, width: width.clamp(1, period / 2), polarity }
    }

    pub fn with_polarity(self, polarity: Polarity) -> Self {
        Self { polarity, ..self }
    }

    pub fn edges(self, rising: bool) -> Beat {
        self.starts.delayed(if rising == self.polarity.is_positive() { 0 } else { self.width })
    }

    pub fn frequency(self, chip: &Chip) -> Frequency {
        Frequency::from_hz(fine_seconds(1.0, chip) as f64 / self.starts.period as f64)
    }

    fn is_active(self, time: FineTime) -> bool {
        self.starts.phase(time).is_some_and(|phase| phase < self.width)
    }

    fn next_edge(self, time: FineTime) -> FineTime {
        self.edges(true).next_after(time).min(self.edges(false).next_after(time))
    }
}

pub(crate) fn polarity(positive: bool) -> Polarity {
    if positive { Polarity::Positive } else { Polarity::Negative }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wave {
    Steady(bool),
    Pulses(Pulses),
    /// A PWM output, high for this many 256ths of each period.
    Pwm {
        periods: Beat,
        duty: u8,
    },
    /// The H pulses, inverted during each V pulse.
    Composite {
        h: Pulses,
        v: Pulses,
    },
    Raster(TestRaster),
}

impl Wave {
    /// The pulses, or the idle level of a line that has none.
    pub fn from_sync(pulses: Option<Pulses>, idle: bool) -> Self {
        pulses.map_or(Self::Steady(idle), Self::Pulses)
    }

    /// What a counter on this line counts.
    pub fn pulses(self) -> Option<Pulses> {
        match self {
            Self::Pulses(pulses) | Self::Composite { h: pulses, .. } => Some(pulses),
            _ => None,
        }
    }

    pub fn is_steady(&self) -> bool {
        matches!(self, Self::Steady(_))
    }

    pub fn level(&self, time: FineTime) -> bool {
        match *self {
            Self::Steady(level) => level,
            Self::Pulses(pulses) => pulses.is_active(time) == pulses.polarity.is_positive(),
            Self::Pwm { periods, duty } => {
                periods.phase(time).is_some_and(|at| at < high_time(periods, duty))
            }
            Self::Composite { h, v } => (h.is_active(time) != v.is_active(time)) == h.polarity.is_positive(),
            Self::Raster(raster) => raster.level(time),
        }
    }

    /// The first time after `time` at which the level may change.
    pub fn next_edge(&self, time: FineTime) -> Option<FineTime> {
        Some(match *self {
            Self::Steady(_) => return None,
            Self::Pulses(pulses) => pulses.next_edge(time),
            Self::Pwm { periods, duty } => {
                periods.next_after(time).min(periods.delayed(high_time(periods, duty)).next_after(time))
            }
            Self::Composite { h, v } => h.next_edge(time).min(v.next_edge(time)),
            Self::Raster(raster) => raster.next_edge(time),
        })
    }
}

fn high_time(periods: Beat, duty: u8) -> FineTime {
    periods.period * FineTime::from(duty) / 256
}

/// The pictures of the test pattern generator, in the order of PAT1 and PAT0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    CrossHatch,
    White,
    InvertedCrossHatch,
    Black,
}

impl Pattern {
    pub const ALL: [Self; 4] = [Self::CrossHatch, Self::White, Self::InvertedCrossHatch, Self::Black];

    pub fn name(self) -> &'static str {
        ["cross-hatch", "white", "inverted-cross-hatch", "black"][self as usize]
    }
}

/// The video signal of a test pattern: a grid of 8 by 8 fields, dark outside the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TestRaster {
    pub pattern: Pattern,
    pub lines: Beat,
    /// From the start of a line to the first upright, and to the end of the last.
    pub picture: [FineTime; 2],
    pub upright_width: FineTime,
    pub lines_per_frame: u64,
    pub blank_lines: u64,
}

impl TestRaster {
    const FIELDS: u64 = 8;

    fn uprights(self) -> impl Iterator<Item = FineTime> {
        let span = (self.picture[1] - self.picture[0]).saturating_sub(self.upright_width);
        (0..=Self::FIELDS).map(move |index| self.picture[0] + span * index / Self::FIELDS)
    }

    fn level(self, time: FineTime) -> bool {
        let Some(along) = self.lines.phase(time) else { return false };
        let line = (self.lines.count(time) - 1) % self.lines_per_frame;
        if line < self.blank_lines || !(self.picture[0]..self.picture[1]).contains(&along) {
            return false;
        }
        let span = self.lines_per_frame - self.blank_lines - 1;
        let on_grid = (0..=Self::FIELDS).any(|index| line == self.blank_lines + span * index / Self::FIELDS)
            || self.uprights().any(|start| (start..start + self.upright_width).contains(&along));
        match self.pattern {
            Pattern::CrossHatch => on_grid,
            Pattern::White => true,
            Pattern::InvertedCrossHatch => !on_grid,
            Pattern::Black => false,
        }
    }

    fn next_edge(self, time: FineTime) -> FineTime {
        let edges = self.uprights().flat_map(|start| [start, start + self.upright_width]);
        edges.map(|edge| self.lines.delayed(edge).next_after(time)).min().unwrap_or(FineTime::MAX)
    }
}
