//! The rules on the dot clock and on SCL.

use wtasm_chip::wt6804::register::{CLKS, ENPLL, VCO};
use wtasm_chip::wt6804::{DOTS_PER_SCL, FASTEST_SCL_HZ, PLL_HZ, vco_band, vco_range};

use super::Violation;
use super::memory::Memory;

/// The rates on the chip's inputs, where they are known.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clocks {
    h_hz: Option<f64>,
    pub scl_hz: Option<f64>,
    /// The H frequencies before this one, each with the frame in which it ended. One change of video can
    /// make several, as when firmware switches to the free-running syncs.
    earlier_h: [Option<(f64, u64)>; 4],
}

/// How long firmware may take to notice that the video has changed, and to draw a screen that it has begun.
const FRAMES_TO_NOTICE: u64 = 6;
const FRAMES_TO_DRAW: u64 = 30;

impl Clocks {
    pub fn set_h(&mut self, h_hz: Option<f64>, frame: u64) {
        if let Some(earlier) =
            std::mem::replace(&mut self.h_hz, h_hz).filter(|&earlier| Some(earlier) != h_hz)
        {
            self.earlier_h.rotate_right(1);
            self.earlier_h[0] = Some((earlier, frame));
        }
    }

    /// The display is switched off to be drawn on. If the video changed long before, firmware must know.
    pub fn begin_screen(&mut self, frame: u64) {
        self.earlier_h =
            self.earlier_h.map(|earlier| earlier.filter(|&(_, ended)| frame <= ended + FRAMES_TO_NOTICE));
    }

    pub fn check_scl(self) -> Result<(), Violation> {
        match self.scl_hz {
            Some(scl_hz) if scl_hz > f64::from(FASTEST_SCL_HZ) => Err(Violation::new(
                format!(
                    "SCL runs at {:.0} kHz, and the WT6804 takes {} kHz at most",
                    scl_hz / 1e3,
                    FASTEST_SCL_HZ / 1000
                ),
                "slow the bus down",
            )),
            _ => Ok(()),
        }
    }

    pub fn check_ram_write(self, memory: &Memory) -> Result<(), Violation> {
        if !memory.is_set(ENPLL) && !memory.is_set(CLKS) {
            return Err(Violation::new(
                "the WT6804's display RAM is written while it has no dot clock",
                "first set ENPLL in (15,25), or CLKS for an external clock",
            ));
        }
        match (self.pll_hz(memory), self.scl_hz) {
            (Some(pll_hz), Some(scl_hz)) if scl_hz * f64::from(DOTS_PER_SCL) >= pll_hz => {
                Err(Violation::new(
                    format!(
                        "the WT6804's display RAM is written with SCL at {:.1} kHz, which is not below 1/{DOTS_PER_SCL} of its {:.2} MHz dot clock",
                        scl_hz / 1e3,
                        pll_hz / 1e6
                    ),
                    "first set more dots a line in (15,15)",
                ))
            }
            _ => Ok(()),
        }
    }

    /// For the moment when the display is switched on. At other times the video mode may have just
    /// changed, and firmware can't have followed yet. Nor can it while it draws.
    pub fn check_pll(self, memory: &Memory, frame: u64) -> Result<(), Violation> {
        let mut recent =
            self.earlier_h.into_iter().flatten().filter(|&(_, ended)| frame <= ended + FRAMES_TO_DRAW);
        let suits_recent =
            recent.any(|(h_hz, _)| Self { h_hz: Some(h_hz), ..self }.check_range(memory).is_ok());
        if suits_recent { Ok(()) } else { self.check_range(memory) }
    }

    fn check_range(self, memory: &Memory) -> Result<(), Violation> {
        let Some(pll_hz) = self.pll_hz(memory) else { return Ok(()) };
        let fault = |problem: String, remedy: String| {
            let (mhz, dots) = (pll_hz / 1e6, memory.dots_per_line().dots());
            let cause = format!(
                "the WT6804 is switched on with its PLL at {mhz:.1} MHz ({dots} dots a line), {problem}"
            );
            Err(Violation::new(cause, remedy))
        };
        let in_mhz = |hz: std::ops::RangeInclusive<u32>| {
            format!("{}-{} MHz", hz.start() / 1_000_000, hz.end() / 1_000_000)
        };
        let Some(band) = vco_band(pll_hz) else {
            let remedy = "set (15,15) for this video mode; `osd_frame` in wt6804.inc computes it";
            return fault(format!("outside {}", in_mhz(PLL_HZ)), remedy.into());
        };
        // The reset value, 0, is listed for a range that the chip can't reach, so what it does is unknown.
        match vco_range(memory.field(VCO)) {
            Some(range) if !is_near(pll_hz, &range) => {
                fault(format!("but VCO set for {}", in_mhz(range)), format!("set VCO in (15,18) to {band}"))
            }
            _ => Ok(()),
        }
    }

    fn pll_hz(self, memory: &Memory) -> Option<f64> {
        let h_hz = self.h_hz.filter(|_| memory.is_set(ENPLL) && !memory.is_set(CLKS))?;
        Some(memory.dots_per_line().dot_clock_hz(h_hz))
    }
}

/// Firmware knows a mode by its nominal frequency, and a source a little off must not change the band.
fn is_near(hz: f64, range: &std::ops::RangeInclusive<u32>) -> bool {
    const TOLERANCE: f64 = 1.02;
    (f64::from(*range.start()) / TOLERANCE..=f64::from(*range.end()) * TOLERANCE).contains(&hz)
}
