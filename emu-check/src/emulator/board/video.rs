//! The video source.

use wtasm_chip::video::{Signal, VideoMode};
use wtasm_chip::{Chip, Cycles};

use crate::emulator::mcu::{SyncInputs, Syncs};
use crate::emulator::wave::{Pulses, Wave, fine, fine_seconds};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Video {
    pub signal: Signal,
    pub sync: SyncKind,
    /// The H pulse as a part of the line.
    h_duty: f64,
    v_pulse_lines: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SyncKind {
    Separate,
    /// Both on the HSYNC pin.
    Composite,
    HOnly,
    VOnly,
    None,
}

impl Default for Video {
    fn default() -> Self {
        Self::of_mode(VideoMode::find("640x480@60").expect("VGA is a built-in mode"))
    }
}

impl Video {
    /// With pulses of a usual width.
    pub fn of_signal(signal: Signal) -> Self {
        Self { signal, sync: SyncKind::Separate, h_duty: 0.08, v_pulse_lines: 3.0 }
    }

    pub fn of_mode(mode: &VideoMode) -> Self {
        let usual = Self::of_signal(mode.signal);
        mode.raster.map_or(usual, |raster| Self {
            h_duty: f64::from(raster.h.sync) / f64::from(raster.h.total()),
            v_pulse_lines: raster.v.sync.into(),
            ..usual
        })
    }

    /// The pulses of a signal that starts at `now`.
    pub fn pulses(&self, now: Cycles, chip: &Chip) -> Syncs {
        let Signal { h, v, h_polarity, v_polarity } = self.signal;
        let time = |seconds| fine_seconds(seconds, chip);
        let (line, first) = (1.0 / h.hz(), fine(now + Cycles(1)));
        let h = Pulses::new(first, time(line), time(line * self.h_duty), h_polarity);
        let v = Pulses::new(first, time(1.0 / v.hz()), time(line * self.v_pulse_lines), v_polarity);
        Syncs {
            h: (!matches!(self.sync, SyncKind::VOnly | SyncKind::None)).then_some(h),
            v: (!matches!(self.sync, SyncKind::HOnly | SyncKind::None)).then_some(v),
        }
    }

    pub fn inputs(&self, syncs: Syncs) -> SyncInputs {
        match (self.sync, syncs.h, syncs.v) {
            (SyncKind::Composite, Some(h), Some(v)) => {
                SyncInputs { h: Wave::Composite { h, v }, v: Wave::Steady(false) }
            }
            (_, h, v) => SyncInputs { h: Wave::from_sync(h, false), v: Wave::from_sync(v, false) },
        }
    }
}
