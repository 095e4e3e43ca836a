//! The built-in video modes.

use wtasm_diag::{Diagnostic, did_you_mean};

use super::table::MODES;
use super::{Frequency, Polarity, Signal};

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct VideoMode {
    /// Such as `640x480@60`; `i` marks interlace and `rb` reduced blanking.
    pub name: &'static str,
    pub width: u16,
    pub height: u16,
    pub signal: Signal,
    /// Missing where only the frequencies are published.
    pub raster: Option<Raster>,
    /// Its number in VESA's Display Monitor Timings.
    pub dmt_id: Option<u8>,
    /// Whether it is one of the 19 in the WT8043's datasheet.
    pub in_wt8043: bool,
}

impl VideoMode {
    /// The WT8043's modes, then the other established timings of EDID, then the rest of DMT.
    pub fn all() -> &'static [Self] {
        &MODES
    }

    /// The mode of a name, whatever its letter case and spaces, with or without `Hz`.
    pub fn find(name: &str) -> Result<&'static Self, Diagnostic> {
        let folded = name.to_lowercase().replace('×', "x").replace(char::is_whitespace, "").replace("hz", "");
        MODES.iter().find(|mode| mode.name == folded).ok_or_else(|| {
            Diagnostic::new(wtasm_diag::codes::INVALID_VALUE, format!("unknown video mode `{name}`"))
                .help(advice(&folded))
        })
    }
}

fn advice(typed: &str) -> String {
    let names = || MODES.iter().map(|mode| mode.name);
    let size = typed.split('@').next();
    let same_size: Vec<_> = names().filter(|name| name.split('@').next() == size).collect();
    if same_size.is_empty() {
        did_you_mean(typed, names()).unwrap_or_else(|| "`wtasm modes list` shows the names".into())
    } else {
        format!("the modes of that size are `{}`", same_size.join("`, `"))
    }
}

/// A full timing, dot by dot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Raster {
    pub pixel_clock: Frequency,
    pub h: Axis,
    /// Of one field, if interlaced; a field has half a line more than this says.
    pub v: Axis,
    pub interlaced: bool,
}

impl Raster {
    pub const fn signal(&self) -> Signal {
        let h = self.pixel_clock.hz() / self.h.total() as f64;
        let lines = self.v.total() as f64 + if self.interlaced { 0.5 } else { 0.0 };
        Signal {
            h: Frequency::from_hz(h),
            v: Frequency::from_hz(h / lines),
            h_polarity: self.h.polarity,
            v_polarity: self.v.polarity,
        }
    }

    /// The visible lines of a whole frame.
    pub const fn height(&self) -> u16 {
        if self.interlaced { self.v.active.saturating_mul(2) } else { self.v.active }
    }
}

/// A line in dots, or a field in lines. Borders count as porch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    pub active: u16,
    pub front_porch: u16,
    pub sync: u16,
    pub back_porch: u16,
    pub polarity: Polarity,
}

impl Axis {
    pub const fn total(&self) -> u32 {
        self.active as u32 + self.front_porch as u32 + self.sync as u32 + self.back_porch as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_unique_and_say_what_the_mode_is() {
        for (index, mode) in MODES.iter().enumerate() {
            assert!(MODES[..index].iter().all(|other| other.name != mode.name), "{}", mode.name);
            let rate = mode.name.strip_prefix(&format!("{}x{}@", mode.width, mode.height)).unwrap();
            let rate: f64 = rate.trim_end_matches(|c: char| !c.is_ascii_digit()).parse().unwrap();
            assert!((rate - mode.signal.v.hz()).abs() < 1.0, "{}", mode.name);
        }
        assert_eq!(MODES.iter().filter(|mode| mode.in_wt8043).count(), 19);
        assert_eq!(MODES.iter().filter(|mode| mode.dmt_id.is_some()).count(), 0x58);
    }

    #[test]
    fn a_name_is_found_as_people_write_it() {
        let found = VideoMode::find("1024 X 768 @ 87Hz i").unwrap();
        assert_eq!(found.signal.to_string(), "35.522 kHz, 86.96 Hz, ++");
        let help = VideoMode::find("1152x864@70").unwrap_err().help.unwrap();
        assert_eq!(help, "the modes of that size are `1152x864@75`");
    }
}
