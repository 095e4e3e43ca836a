//! The two 4-bit A/D converters.

use wtasm_chip::{Chip, Cycles, Role};

use super::{Bit, Side};
use crate::emulator::cpu::{Byte, Origin};
use crate::emulator::pins::{Pin, PinSet};
use crate::emulator::time::{NEVER, next_tick};

pub(crate) struct Adc {
    reset_at: Cycles,
    period: Cycles,
    enables: [Bit; 2],
    control: u8,
    /// Nothing before a converter's first sample.
    samples: [Option<u8>; 2],
    pub wake: Cycles,
}

impl Adc {
    pub const FULL_SCALE: u8 = 15;

    pub fn new(chip: &Chip, now: Cycles) -> Self {
        let control = Side::written(chip, Role::AdcControl);
        let mut adc = Self {
            reset_at: now,
            period: chip.timing.adc_sample.unwrap_or(NEVER),
            enables: ["ENAD0", "ENAD1"].map(|name| control.bit(name)),
            control: 0,
            samples: [None; 2],
            wake: NEVER,
        };
        adc.write_control(control.reset().unwrap_or(0), now);
        adc
    }

    pub fn pins(&self) -> PinSet {
        Pin::ADC[0].when(self.is_enabled(0)) | Pin::ADC[1].when(self.is_enabled(1))
    }

    pub fn write_control(&mut self, value: u8, now: Cycles) {
        self.control = value;
        self.inputs_changed(now);
    }

    /// Samples that can only repeat the last one are not taken.
    pub fn inputs_changed(&mut self, now: Cycles) {
        self.wake = next_tick(self.reset_at, self.period, now);
    }

    pub fn tick(&mut self, levels: [u8; 2]) {
        for (channel, level) in levels.into_iter().enumerate() {
            if self.is_enabled(channel) {
                self.samples[channel] = Some(level);
            }
        }
        self.wake = NEVER;
    }

    pub fn read(&self) -> Byte {
        let join = |nibble: fn(Option<u8>) -> u8| nibble(self.samples[1]) << 4 | nibble(self.samples[0]);
        Byte::new(join(Option::unwrap_or_default), join(|sample| sample.map_or(0x0F, |_| 0)), Origin::NONE)
    }

    fn is_enabled(&self, channel: usize) -> bool {
        self.enables[channel].is_in(self.control)
    }
}
