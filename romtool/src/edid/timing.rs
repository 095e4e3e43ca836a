//! The video modes that an EDID lists.

use std::fmt;

use toml::Value;
use wtasm_chip::video::{Axis, Frequency, Polarity, Raster, Signal, VideoMode};
use wtasm_diag::Location;

use super::field::Field;
use super::layout::{self, Kind};
use super::{Descriptor, Edid};

/// A slot with a lower pixel clock is filler, not a timing.
const LOWEST_CLOCK_MHZ: f64 = 10.0;

/// A mode that the base block invites a host to send.
pub(crate) struct Advertised {
    pub name: String,
    pub signal: Signal,
    /// Composite sync has none.
    pub has_polarities: bool,
    pub is_by_formula: bool,
    pub pixel_clock: Frequency,
    pub location: Location,
}

impl Edid {
    pub(crate) fn advertised(&self) -> Vec<Advertised> {
        let revision = self.revision();
        let mut modes = self.listed(&layout::ESTABLISHED, 0);
        modes.extend(self.listed(&layout::standard_timings(revision), 0));
        for descriptor in self.descriptors() {
            match descriptor.kind {
                Kind::Timing => modes.extend(self.detailed(descriptor)),
                Kind::EstablishedTimings => {
                    modes.extend(self.listed(&layout::MORE_ESTABLISHED, descriptor.offset))
                }
                Kind::StandardTimings => {
                    modes.extend(self.listed(&layout::more_standard_timings(revision), descriptor.offset));
                }
                _ => {}
            }
        }
        modes
    }

    fn listed(&self, list: &Field, offset: usize) -> Vec<Advertised> {
        let list = list.shifted(offset);
        let location = self.place(list.offsets().next().unwrap_or(offset));
        let mode = |name: &Value| {
            let (name, raster) = (name.as_str()?.to_owned(), raster_of_listed(name.as_str()?)?);
            let (pixel_clock, is_by_formula) = (raster.pixel_clock, built_in(&name).is_none());
            Some(Advertised {
                name,
                signal: raster.signal(),
                has_polarities: true,
                is_by_formula,
                pixel_clock,
                location,
            })
        };
        list.value(&self.bytes).iter().filter_map(Value::as_array).flatten().filter_map(mode).collect()
    }

    fn detailed(&self, descriptor: Descriptor<'_>) -> Option<Advertised> {
        let raster = descriptor.raster()?;
        Some(Advertised {
            name: name_of(&raster),
            signal: raster.signal(),
            has_polarities: layout::SYNC.read(descriptor.bytes) == layout::SEPARATE_SYNC,
            is_by_formula: false,
            pixel_clock: raster.pixel_clock,
            location: self.place(descriptor.offset),
        })
    }
}

impl Descriptor<'_> {
    /// The timing, if the descriptor holds one that a host could use.
    pub(super) fn raster(&self) -> Option<Raster> {
        let axis = |fields: [Field; 4], polarity: Field| {
            let [active, blanking, front_porch, sync] = fields.map(|field| field.read(self.bytes) as u16);
            let back_porch = blanking.checked_sub(front_porch + sync)?;
            let polarity =
                if polarity.read(self.bytes) == 1 { Polarity::Positive } else { Polarity::Negative };
            (active > 0 && sync > 0).then_some(Axis { active, front_porch, sync, back_porch, polarity })
        };
        let raster = Raster {
            pixel_clock: Frequency::from_khz(layout::PIXEL_CLOCK.read(self.bytes) as f64 * 10.0),
            h: axis(layout::HORIZONTAL, layout::H_POLARITY)?,
            v: axis(layout::VERTICAL, layout::V_POLARITY)?,
            interlaced: layout::INTERLACED.read(self.bytes) == 1,
        };
        (self.kind == Kind::Timing && raster.pixel_clock.mhz() >= LOWEST_CLOCK_MHZ).then_some(raster)
    }
}

/// As in `1024x768@87i`.
pub(super) fn name_of(raster: &Raster) -> String {
    let interlace = if raster.interlaced { "i" } else { "" };
    format!("{}x{}@{:.0}{interlace}", raster.h.active, raster.height(), raster.signal().v.hz())
}

/// What a host sends for an established or standard timing: the mode of that name, or else GTF's.
pub(super) fn raster_of_listed(name: &str) -> Option<Raster> {
    built_in(name).or_else(|| Some(StandardTiming::parse(name).ok()?.gtf()))
}

/// Some sizes have a standard timing code for their one mode, which has reduced blanking.
fn built_in(name: &str) -> Option<Raster> {
    let is_named = |mode: &&VideoMode| mode.name == name;
    let is_reduced = |mode: &&VideoMode| name.ends_with("@60") && mode.name.strip_suffix("rb") == Some(name);
    let modes = || VideoMode::all().iter();
    modes().find(is_named).or_else(|| modes().find(is_reduced))?.raster
}

/// A mode in two bytes: its width, its aspect ratio and its rate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StandardTiming {
    width: u16,
    height: u16,
    hz: u16,
}

impl StandardTiming {
    pub const UNUSED: [u8; 2] = [1, 1];

    pub fn from_code([first, second]: [u8; 2], revision: u8) -> Option<Self> {
        let width = (u16::from(first) + 31) * 8;
        let (across, down) = Self::ratios(revision)[usize::from(second >> 6)];
        (first > 1).then(|| Self { width, height: width * down / across, hz: u16::from(second & 0x3F) + 60 })
    }

    pub fn parse(name: &str) -> Result<Self, String> {
        let folded = name.to_lowercase().replace('×', "x").replace(char::is_whitespace, "");
        let parts = || {
            let (size, hz) = folded.trim_end_matches("hz").split_once('@')?;
            let (width, height) = size.split_once('x')?;
            Some(Self { width: width.parse().ok()?, height: height.parse().ok()?, hz: hz.parse().ok()? })
        };
        parts().ok_or_else(|| format!("write `{name}` as in \"800x600@85\", or make it a detailed timing"))
    }

    pub fn code(self, revision: u8) -> Result<[u8; 2], String> {
        let first = (self.width / 8).saturating_sub(31) as u8;
        let mut codes = (0..=u8::MAX).map(|second| [first, second]);
        codes.find(|&code| Self::from_code(code, revision) == Some(self)).ok_or_else(|| {
            let ratios = Self::ratios(revision).map(|(across, down)| format!("{across}:{down}")).join(", ");
            format!(
                "make `{self}` a detailed timing: a standard one is 264 to 2288 dots wide in steps of 8, \
                 runs at 60 to 123 Hz, and has one of the shapes {ratios}"
            )
        })
    }

    fn ratios(revision: u8) -> [(u16, u16); 4] {
        [if revision < 3 { (1, 1) } else { (16, 10) }, (4, 3), (5, 4), (16, 9)]
    }

    /// VESA's Generalized Timing Formula with its default curve.
    fn gtf(self) -> Raster {
        const SYNC_AND_BACK_PORCH_US: f64 = 550.0;
        let (width, height, hz) = (f64::from(self.width), f64::from(self.height), f64::from(self.hz));
        let estimated_line_us = (1e6 / hz - SYNC_AND_BACK_PORCH_US) / (height + 1.0);
        let sync_and_back_porch = (SYNC_AND_BACK_PORCH_US / estimated_line_us).round().max(3.0);
        let line_hz = (height + 1.0 + sync_and_back_porch) * hz;
        let blank_percent = 30.0 - 0.3e6 / line_hz;
        let blanking = ((width * blank_percent / (100.0 - blank_percent) / 16.0).round() * 16.0).max(0.0);
        // Only the totals matter here, so all blanking counts as back porch.
        let axis = |active, blanking: f64, polarity| Axis {
            active,
            front_porch: 0,
            sync: 0,
            back_porch: blanking as u16,
            polarity,
        };
        Raster {
            pixel_clock: Frequency::from_hz((width + blanking) * line_hz),
            h: axis(self.width, blanking, Polarity::Negative),
            v: axis(self.height, 1.0 + sync_and_back_porch, Polarity::Positive),
            interlaced: false,
        }
    }
}

impl fmt::Display for StandardTiming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}@{}", self.width, self.height, self.hz)
    }
}
