//! The parts around the chip: video source, DDC host, keys, WT8043, and the devices on the I2C bus.

mod devices;
mod eeprom;
mod host;
mod video;

use std::collections::BTreeMap;

pub(crate) use devices::Device;
pub(crate) use eeprom::EepromPart;
pub(crate) use host::{Answer, Job, ddc_ci};
pub(crate) use video::{SyncKind, Video};
use wtasm_chip::video::{Frequency, Polarity, Wt8043};
use wtasm_chip::{Chip, Cycles};

use super::i2c::{BusPins, Controller, Reply};
use super::mcu::{Adc, SyncInputs, Syncs};
use super::pins::{Pin, PinSet};
use super::wave::{Pulses, Wave, fine, fine_seconds};
use super::wiring::{Key, Source, Wiring};

pub(crate) struct Board<'a> {
    chip: &'a Chip,
    pub wiring: &'a Wiring,
    video: Video,
    /// The video source's own pulses, before it combines them or the host takes VSYNC over.
    pub syncs: Syncs,
    pub host: host::Host<'a>,
    pub devices: devices::Devices,
    /// A second master on the I2C bus, and what its latest transfer brought.
    pub peer: Controller,
    pub peer_reply: Option<Reply>,
    sources: BTreeMap<Pin, Source>,
    pressed: Vec<bool>,
    adc_inputs: [u8; 2],
    /// What keys and steady sources hold low.
    steady_low: PinSet,
    pub wave_pins: PinSet,
}

impl<'a> Board<'a> {
    pub fn new(chip: &'a Chip, wiring: &'a Wiring) -> Self {
        let mut board = Self {
            chip,
            wiring,
            video: wiring.video,
            syncs: wiring.video.pulses(Cycles(0), chip),
            host: host::Host::new(chip),
            devices: devices::Devices::new(chip, wiring),
            peer: Controller::new(chip, true),
            peer_reply: None,
            sources: wiring.sources.clone(),
            pressed: vec![false; wiring.keys.len()],
            adc_inputs: [Adc::FULL_SCALE; 2],
            steady_low: PinSet::default(),
            wave_pins: PinSet::default(),
        };
        board.update_pins();
        board
    }

    pub fn set_video(&mut self, video: Video, now: Cycles) {
        (self.video, self.syncs) = (video, video.pulses(now, self.chip));
        self.update_pins();
    }

    pub fn set_key(&mut self, index: usize, pressed: bool) {
        self.pressed[index] = pressed;
        self.update_pins();
    }

    pub fn set_source(&mut self, pin: Pin, source: Source) {
        self.sources.insert(pin, source);
        self.update_pins();
    }

    pub fn set_adc_input(&mut self, channel: usize, level: u8) {
        self.adc_inputs[channel] = level;
        self.update_pins();
    }

    pub fn lose_power(&mut self, now: Cycles) {
        self.devices.lose_power(now);
        self.peer.cancel();
        self.peer_reply = None;
    }

    pub fn next_wake(&self) -> Cycles {
        self.host.wake().min(self.peer.wake())
    }

    pub fn sync_inputs(&self) -> SyncInputs {
        let inputs = self.video.inputs(self.syncs);
        self.host.ddc1_clock().map_or(inputs, |clock| SyncInputs { v: Wave::Pulses(clock), ..inputs })
    }

    pub fn pulled_low(&self) -> PinSet {
        let on_bus = |bus: BusPins| bus.pulled_low(self.devices.outputs().and(self.peer.outputs()));
        self.steady_low
            | BusPins::DDC.pulled_low(self.host.outputs())
            | self.wiring.bus.map(on_bus).unwrap_or_default()
    }

    /// Of several keys on one ladder, the one nearest to ground wins.
    pub fn adc_level(&self, channel: usize) -> u8 {
        let levels = self.pressed_keys().filter(|key| key.pin == Pin::ADC[channel]).map(|key| key.level);
        levels.fold(self.adc_inputs[channel], u8::min)
    }

    /// What the board puts on a pin. An open pin is high.
    pub fn wave(&self, pin: Pin) -> Wave {
        let inputs = self.sync_inputs();
        let negative = |passes: bool, input: Wave| {
            Wave::from_sync(
                input.pulses().filter(|_| passes).map(|pulses| pulses.with_polarity(Polarity::Negative)),
                false,
            )
        };
        match self.sources.get(&pin).copied().unwrap_or(Source::Level(true)) {
            Source::Level(level) => Wave::Steady(level),
            Source::Hsync => inputs.h,
            Source::Vsync => inputs.v,
            Source::Clock(frequency) => {
                let period = fine_seconds(1.0 / frequency.hz(), self.chip);
                Wave::Pulses(Pulses::new(fine(Cycles(0)), period, period / 2, Polarity::Positive))
            }
            Source::Wt8043(output) => Wave::Steady(!self.wt8043().is_low(output)),
            Source::Wt8043H => negative(self.wt8043().passes_h(), inputs.h),
            Source::Wt8043V => negative(self.wt8043().passes_v(), inputs.v),
        }
    }

    /// Call it after anything that can change what [`Board::wave`] gives.
    pub fn update_pins(&mut self) {
        let waves = || self.sources.keys().map(|&pin| (pin, self.wave(pin)));
        let driven: PinSet =
            waves().filter(|(_, wave)| *wave == Wave::Steady(false)).map(|(pin, _)| pin).collect();
        let wave_pins = waves().filter(|(_, wave)| !wave.is_steady()).map(|(pin, _)| pin).collect();
        let keys: PinSet = self.pressed_keys().filter(|key| key.level == 0).map(|key| key.pin).collect();
        let ladder = |channel: usize| Pin::ADC[channel].when(self.adc_level(channel) <= Adc::FULL_SCALE / 2);
        (self.steady_low, self.wave_pins) = (driven | keys | ladder(0) | ladder(1), wave_pins);
    }

    fn pressed_keys(&self) -> impl Iterator<Item = &Key> {
        self.wiring.keys.iter().zip(&self.pressed).filter(|(_, pressed)| **pressed).map(|(key, _)| key)
    }

    /// It takes separate syncs only, so to it composite sync has no VSYNC.
    fn wt8043(&self) -> Wt8043 {
        let (inputs, mut signal) = (self.sync_inputs(), self.video.signal);
        let frequency =
            |wave: Wave| wave.pulses().map_or(Frequency::default(), |pulses| pulses.frequency(self.chip));
        (signal.h, signal.v) = (frequency(inputs.h), frequency(inputs.v));
        Wt8043::new(signal)
    }
}
