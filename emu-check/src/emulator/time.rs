//! Chip time as people write and read it.

use std::str::FromStr;

use wtasm_chip::{Chip, Cycles};
use wtasm_diag::{Diagnostic, codes};

/// The time of an event that is not due.
pub(crate) const NEVER: Cycles = Cycles(u64::MAX);

pub(crate) const LONGEST_RUN_SECONDS: f64 = 3600.0;

pub(crate) fn too_long() -> Diagnostic {
    Diagnostic::new(
        codes::LIMIT_EXCEEDED,
        format!("a run is limited to {LONGEST_RUN_SECONDS} s of chip time"),
    )
    .help("give a shorter time")
}

/// A length of time, written with its unit: `2s`, `1.5 ms`, `40us`, `10min` or `500 cycles`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChipTime(Amount);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Amount {
    Seconds(f64),
    Cycles(f64),
}

impl ChipTime {
    pub fn cycles(self, chip: &Chip) -> Cycles {
        match self.0 {
            Amount::Seconds(seconds) => chip.cycles(seconds),
            Amount::Cycles(cycles) => Cycles(cycles as u64),
        }
    }

    /// Its cycles, unless it is longer than any run may be.
    pub fn within_limit(self, chip: &Chip) -> Result<Cycles, Diagnostic> {
        Some(self.cycles(chip)).filter(|&time| time <= chip.cycles(LONGEST_RUN_SECONDS)).ok_or_else(too_long)
    }

    /// A time in the unit that suits it, to at most three decimals.
    pub fn describe(time: Cycles, chip: &Chip) -> String {
        let (amount, unit) = match chip.seconds(time) {
            seconds @ 1.0.. => (seconds, "s"),
            seconds @ 1e-3.. => (seconds * 1e3, "ms"),
            seconds => (seconds * 1e6, "us"),
        };
        format!("{} {unit}", format!("{amount:.3}").trim_end_matches('0').trim_end_matches('.'))
    }
}

impl FromStr for ChipTime {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let wrong =
            || format!("\"{text}\" is not a time such as \"2s\", \"20ms\", \"50us\" or \"400 cycles\"");
        let (digits, unit) = text.split_at(text.find(char::is_alphabetic).ok_or_else(wrong)?);
        let number: f64 = digits.trim().replace('_', "").parse().map_err(|_| wrong())?;
        if !number.is_finite() || number < 0.0 {
            return Err(wrong());
        }
        Ok(Self(match unit.trim().to_lowercase().as_str() {
            "min" => Amount::Seconds(number * 60.0),
            "s" => Amount::Seconds(number),
            "ms" => Amount::Seconds(number / 1e3),
            "us" | "µs" | "μs" => Amount::Seconds(number / 1e6),
            "cycle" | "cycles" => Amount::Cycles(number),
            _ => return Err(wrong()),
        }))
    }
}

/// The first multiple of `period` after `now`, for a divider that has run since `start`.
pub(crate) fn next_tick(start: Cycles, period: Cycles, now: Cycles) -> Cycles {
    start + period * ((now - start).0 / period.0 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_needs_its_unit() {
        let chip = Chip::built_in("wt6014").unwrap();
        let cycles = |text: &str| text.parse::<ChipTime>().map(|time| time.cycles(&chip).0).ok();
        let good = ["2s", "1.024 ms", "40us", "1min", "1_440 cycles"];
        assert_eq!(good.map(cycles), [8_000_000, 4096, 160, 240_000_000, 1440].map(Some));
        assert_eq!(["2", "ms", "-1s", "2 weeks", "infs", ""].map(cycles), [None; 6]);
        assert_eq!(ChipTime::describe(Cycles(1 << 21), &chip), "524.288 ms");
        assert_eq!(ChipTime::describe(Cycles(400), &chip), "100 us");
    }
}
