//! The SYNC processor's frequency counter.

use super::Signal;
use crate::Chip;

/// What the counter measures for a signal. It reads the whole number just below or just above each,
/// as the phase of the pulses has it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SyncCounts {
    /// HSYNC pulses while the gate is open.
    pub h: f64,
    /// Ticks from one VSYNC pulse to the next.
    pub v: f64,
}

impl SyncCounts {
    /// The counter has ten bits.
    pub const MAX: u16 = 0x3FF;

    pub fn of(signal: &Signal, chip: &Chip) -> Self {
        Self {
            h: signal.h.hz() * chip.seconds(chip.timing.h_gate),
            v: 1.0 / (signal.v.hz() * chip.seconds(chip.timing.v_count)),
        }
    }

    /// Whether neither count can overflow or be zero.
    pub fn is_measurable(&self) -> bool {
        [self.h, self.v].iter().all(|count| (1.0..=f64::from(Self::MAX)).contains(count))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::VideoMode;

    #[test]
    fn counts_follow_the_datasheet_formulas() {
        let chip = Chip::built_in("wt6014").unwrap();
        let counts = |name| SyncCounts::of(&VideoMode::find(name).unwrap().signal, &chip);
        let vga = counts("640x480@75");
        assert!((vga.h - 37_500.0 / 122.07).abs() < 0.01 && (vga.v - 31_250.0 / 75.0).abs() < 0.01);
        assert!(counts("1280x960@120rb").is_measurable() && !counts("2560x1600@75").is_measurable());
    }
}
