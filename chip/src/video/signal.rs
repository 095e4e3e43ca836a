//! What a monitor sees of a video mode: two trains of pulses.

use std::fmt;
use std::str::FromStr;

use serde::de::{self, Deserialize, Deserializer, Visitor};

/// The HSYNC and VSYNC pulses of a video mode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Signal {
    pub h: Frequency,
    /// The field rate, if the mode is interlaced.
    pub v: Frequency,
    pub h_polarity: Polarity,
    pub v_polarity: Polarity,
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}, {}{}", self.h, self.v, self.h_polarity, self.v_polarity)
    }
}

/// Written with its unit, as in `31.5 kHz`.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Frequency(f64);

impl Frequency {
    pub const fn from_hz(hz: f64) -> Self {
        Self(hz)
    }

    pub const fn from_khz(khz: f64) -> Self {
        Self(khz * 1e3)
    }

    pub const fn hz(self) -> f64 {
        self.0
    }

    pub const fn khz(self) -> f64 {
        self.0 / 1e3
    }

    pub const fn mhz(self) -> f64 {
        self.0 / 1e6
    }
}

impl fmt::Display for Frequency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, unit) = match self.0 {
            1e6.. => (format!("{:.3}", self.mhz()), "MHz"),
            1e3.. => (format!("{:.3}", self.khz()), "kHz"),
            _ => (format!("{:.2}", self.0), "Hz"),
        };
        f.pad(&format!("{} {unit}", digits.trim_end_matches('0').trim_end_matches('.')))
    }
}

impl FromStr for Frequency {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let folded = text.trim().to_ascii_lowercase();
        let split = |(unit, scale): (&str, f64)| Some((folded.strip_suffix(unit)?.trim_end(), scale));
        [("mhz", 1e6), ("khz", 1e3), ("hz", 1.0)]
            .into_iter()
            .find_map(split)
            .and_then(|(digits, scale)| Some(digits.parse::<f64>().ok()? * scale))
            .filter(|hz| (0.0..1e10).contains(hz))
            // Scaling leaves 31.469 kHz a hair off its 31469 Hz.
            .map(|hz| Self((hz * 1e6).round() / 1e6))
            .ok_or_else(|| format!("\"{text}\" is not a frequency such as \"31.5 kHz\" or \"60 Hz\""))
    }
}

impl<'de> Deserialize<'de> for Frequency {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct WithUnit;
        impl Visitor<'_> for WithUnit {
            type Value = Frequency;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a frequency with its unit, such as \"31.5 kHz\" or \"60 Hz\"")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Frequency, E> {
                text.parse().map_err(E::custom)
            }
        }
        deserializer.deserialize_str(WithUnit)
    }
}

/// The level of a sync line during its pulse. Written `+` or `-`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
pub enum Polarity {
    #[serde(rename = "-", alias = "negative")]
    Negative,
    #[serde(rename = "+", alias = "positive")]
    Positive,
}

impl Polarity {
    pub const fn is_positive(self) -> bool {
        matches!(self, Self::Positive)
    }
}

impl fmt::Display for Polarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_positive() { "+" } else { "-" })
    }
}

#[cfg(test)]
mod tests {
    use super::Frequency;

    #[test]
    fn a_frequency_needs_its_unit() {
        assert_eq!("31.469 kHz".parse(), Ok(Frequency::from_hz(31469.0)));
        assert_eq!("60hz".parse(), Ok(Frequency::from_hz(60.0)));
        assert_eq!(Frequency::from_hz(25_175_000.0).to_string(), "25.175 MHz");
        assert_eq!(Frequency::from_hz(100.0).to_string(), "100 Hz");
        for wrong in ["60", "kHz", "-1 Hz", "inf Hz", "nan Hz", "31,5 kHz"] {
            assert!(wrong.parse::<Frequency>().is_err(), "{wrong}");
        }
    }
}
