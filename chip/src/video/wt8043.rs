//! The WT8043 sync discriminator: frequencies and polarities in, one pin per finding out.

use std::str::FromStr;

use wtasm_diag::did_you_mean;

use super::Polarity::{Negative, Positive};
use super::{Frequency, Signal};

/// The frequency and mode outputs of all packages together. Each is open drain and active low.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Deserialize)]
#[serde(try_from = "String")]
pub enum Wt8043Pin {
    F33k,
    F36k,
    F45k,
    F52k,
    F60k,
    F72k,
    Nec,
    Vga350,
    Vga400,
    Vga480,
    Svga35k,
    Svga37k,
    Svga47k,
    Svga48k,
    XgaInterlaced,
    Xga48k,
    Xga57k,
    Xga60k,
    Sxga,
}

impl Wt8043Pin {
    #[rustfmt::skip]
    pub const ALL: [Self; 19] = [
        Self::F33k, Self::F36k, Self::F45k, Self::F52k, Self::F60k, Self::F72k,
        Self::Nec, Self::Vga350, Self::Vga400, Self::Vga480,
        Self::Svga35k, Self::Svga37k, Self::Svga47k, Self::Svga48k,
        Self::XgaInterlaced, Self::Xga48k, Self::Xga57k, Self::Xga60k, Self::Sxga,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::F33k => "F33K",
            Self::F36k => "F36K",
            Self::F45k => "F45K",
            Self::F52k => "F52K",
            Self::F60k => "F60K",
            Self::F72k => "F72K",
            Self::Nec => "NEC",
            Self::Vga350 => "640x350",
            Self::Vga400 => "640x400",
            Self::Vga480 => "640x480",
            Self::Svga35k => "800x600-35K",
            Self::Svga37k => "800x600-37K",
            Self::Svga47k => "800x600-47K",
            Self::Svga48k => "800x600-48K",
            Self::XgaInterlaced => "1024x768-I",
            Self::Xga48k => "1024x768-NI",
            Self::Xga57k => "1024x768-57K",
            Self::Xga60k => "1024x768-60K",
            Self::Sxga => "1280x1024",
        }
    }

    /// The H frequency above which a frequency output is low. Two are not what their names say.
    pub const fn threshold(self) -> Option<Frequency> {
        Some(Frequency::from_hz(match self {
            Self::F33k => 33_000.0,
            Self::F36k => 36_200.0,
            Self::F45k => 45_000.0,
            Self::F52k => 52_000.0,
            Self::F60k => 62_000.0,
            Self::F72k => 72_000.0,
            _ => return None,
        }))
    }
}

impl FromStr for Wt8043Pin {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|pin| pin.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names = Self::ALL.map(Self::name);
            let advice = did_you_mean(name, names).unwrap_or_else(|| format!("it has {}", names.join(", ")));
            format!("the WT8043 has no output `{name}`; {advice}")
        })
    }
}

impl TryFrom<String> for Wt8043Pin {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

/// The chip's outputs for one input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wt8043(Signal);

impl Wt8043 {
    const H_CUT_OFF: Frequency = Frequency::from_hz(15_000.0);
    const V_CUT_OFF: Frequency = Frequency::from_hz(30.0);
    /// How close to a threshold the level of a frequency output is undefined.
    const THRESHOLD_TOLERANCE_HZ: f64 = 50.0;

    /// A missing sync is one of 0 Hz.
    pub const fn new(input: Signal) -> Self {
        Self(input)
    }

    pub fn is_low(&self, pin: Wt8043Pin) -> bool {
        pin.threshold().map_or_else(|| self.mode_pin() == Some(pin), |threshold| self.0.h > threshold)
    }

    /// Whether the input is so near a frequency output's threshold that real parts differ.
    pub fn is_uncertain(&self, pin: Wt8043Pin) -> bool {
        pin.threshold().is_some_and(|at| (self.0.h.hz() - at.hz()).abs() < Self::THRESHOLD_TOLERANCE_HZ)
    }

    pub fn low_pins(&self) -> impl Iterator<Item = Wt8043Pin> {
        Wt8043Pin::ALL.into_iter().filter(|&pin| self.is_low(pin))
    }

    /// Whether H_out repeats HSYNC, with negative polarity; if not, it stays low.
    pub fn passes_h(&self) -> bool {
        self.0.h > Self::H_CUT_OFF
    }

    /// Whether V_out repeats VSYNC, with negative polarity; if not, it stays low.
    pub fn passes_v(&self) -> bool {
        self.0.v > Self::V_CUT_OFF
    }

    /// The one mode output that is low. The cells are those of the datasheet's figure 2, and polarities
    /// count where its table 1 gives them. In a cell that they leave empty, no output is assumed.
    pub fn mode_pin(&self) -> Option<Wt8043Pin> {
        use Wt8043Pin::*;
        if !self.passes_h() || !self.passes_v() {
            return None;
        }
        Some(match (self.0.h.khz(), self.0.v.hz(), self.0.h_polarity, self.0.v_polarity) {
            (..28.0, ..64.0, Negative, Negative) => Nec,
            (28.0..33.0, ..64.0, Negative, Negative) => Vga480,
            (28.0..33.0, 64.0..73.5, Positive, Negative) | (36.2..45.0, 78.0.., Positive, Negative) => Vga350,
            (28.0..33.0, 64.0..73.5, Negative, Positive) | (36.2..45.0, 78.0.., Negative, Positive) => Vga400,
            (33.0..36.2, ..64.0, ..) => Svga35k,
            (33.0..36.2, 64.0..73.5, ..) => Vga480,
            (33.0..36.2, 78.0.., ..) => XgaInterlaced,
            (36.2..45.0, ..64.0, ..) => Svga37k,
            (36.2..45.0, 64.0..73.5, Negative, _) | (36.2..45.0, 73.5..78.0, Negative, Negative) => Vga480,
            (45.0..52.0, ..64.0, ..) => Xga48k,
            (45.0..52.0, 64.0..73.5, ..) => Svga48k,
            (45.0..52.0, 73.5..78.0, ..) => Svga47k,
            (52.0..62.0, 64.0..73.5, ..) => Xga57k,
            (52.0..62.0, 73.5..78.0, ..) => Xga60k,
            (62.0.., ..64.0, ..) => Sxga,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::VideoMode;

    fn at(khz: f64, hz: f64) -> Wt8043 {
        let (h, v) = (Frequency::from_khz(khz), Frequency::from_hz(hz));
        Wt8043::new(Signal { h, v, h_polarity: Negative, v_polarity: Negative })
    }

    #[test]
    fn each_of_the_19_modes_drives_the_pin_of_its_size() {
        let modes = VideoMode::all().iter().filter(|mode| mode.in_wt8043);
        let pins: Vec<_> = modes.map(|mode| Wt8043::new(mode.signal).mode_pin().unwrap().name()).collect();
        let expected = "NEC 640x350 640x400 640x480 640x480 640x480 640x350 640x400 640x480 640x480 \
            800x600-35K 800x600-37K 800x600-48K 800x600-47K \
            1024x768-I 1024x768-NI 1024x768-57K 1024x768-60K 1280x1024";
        assert_eq!(pins.join(" "), expected);
    }

    #[test]
    fn frequency_outputs_follow_table_3() {
        for (khz, low) in [(32.9, 0), (36.1, 1), (36.3, 2), (51.9, 3), (61.0, 4), (62.1, 5), (72.1, 6)] {
            let pins: Vec<_> = at(khz, 0.0).low_pins().collect();
            assert_eq!(pins, Wt8043Pin::ALL[..low], "{khz} kHz");
        }
        assert!(at(45.0, 60.0).is_uncertain(Wt8043Pin::F45k));
        assert!(!at(45.1, 60.0).is_uncertain(Wt8043Pin::F45k));
    }

    #[test]
    fn sync_outputs_follow_table_4() {
        assert!(at(15.7, 29.0).passes_h() && !at(15.7, 29.0).passes_v());
        assert!(!at(14.0, 60.0).passes_h() && at(14.0, 60.0).passes_v());
        assert_eq!(at(14.0, 60.0).mode_pin(), None);
    }
}
