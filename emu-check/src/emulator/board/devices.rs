//! The slaves on the board's I2C bus. Only one talks at a time, so they share a bit engine.

use wtasm_chip::wt6804::I2C_ADDRESS;
use wtasm_chip::{Chip, Cycles};

use super::eeprom::Eeprom;
use crate::emulator::i2c::{Edge, Lines, Slave, SlaveEvent};
use crate::emulator::mcu::Syncs;
use crate::emulator::wave::{Beat, fine};
use crate::emulator::wiring::Wiring;
use crate::wt6804::{Violation, Wt6804};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Device {
    Osd,
    Eeprom,
}

pub(crate) struct Devices {
    clock_hz: f64,
    slave: Slave,
    pub osd: Wt6804,
    pub eeprom: Option<Eeprom>,
    /// By [`Device`].
    plugged: [bool; 2],
    /// The one that has answered to the transfer under way.
    pub selected: Option<Device>,
    /// When the last acknowledge ended: a byte's eight clocks are timed from there.
    byte_began: Cycles,
    /// The frames that the OSD had seen when its sync last changed, and the frames since.
    frames: (u64, Option<Beat>),
    /// Goes up whenever the OSD may look different for a reason other than time.
    pub osd_changes: u64,
}

impl Devices {
    pub fn new(chip: &Chip, wiring: &Wiring) -> Self {
        Self {
            clock_hz: chip.clock_hz.into(),
            slave: Slave::default(),
            osd: Wt6804::new(),
            eeprom: wiring.eeprom.as_ref().map(Eeprom::new),
            plugged: [wiring.has_osd, wiring.eeprom.is_some()],
            selected: None,
            byte_began: Cycles(0),
            frames: (0, None),
            osd_changes: 0,
        }
    }

    pub fn outputs(&self) -> Lines {
        self.slave.outputs()
    }

    pub fn set_plugged(&mut self, device: Device, plugged: bool) {
        self.plugged[device as usize] = plugged;
        if !plugged && self.selected == Some(device) {
            self.drop_transfer();
        }
    }

    /// The chip has been reset. A transfer to the OSD that this cuts short is no fault of the firmware.
    pub fn lose_master(&mut self) {
        if self.selected == Some(Device::Osd) {
            self.drop_transfer();
        }
    }

    fn drop_transfer(&mut self) {
        (self.slave, self.selected) = (Slave::default(), None);
        self.osd.stop().ok();
        self.eeprom.iter_mut().for_each(Eeprom::start);
    }

    /// The syncs that the monitor deflects with, whose flyback the OSD locks to.
    pub fn set_flyback(&mut self, syncs: Syncs, now: Cycles, chip: &Chip) {
        let lines = syncs
            .h
            .zip(syncs.v)
            .map(|(h, v)| (v.starts.period as f64 / h.starts.period as f64).round() as u32);
        self.osd.set_frame(self.frame(now));
        self.osd.set_video(syncs.h.map(|h| h.frequency(chip).hz()), lines);
        let frames = syncs.v.map(|v| Beat { first: v.starts.next_after(fine(now)), ..v.starts });
        self.frames = (self.frame(now), frames);
        self.osd_changes += 1;
    }

    pub fn frame(&self, now: Cycles) -> u64 {
        self.frames.0 + self.frames.1.map_or(0, |frames| frames.count(fine(now)))
    }

    pub fn lose_power(&mut self, now: Cycles) {
        self.drop_transfer();
        self.osd.reset();
        self.osd_changes += 1;
        self.eeprom.iter_mut().for_each(|eeprom| eeprom.lose_power(now));
    }

    pub fn observe(&mut self, edge: Edge, now: Cycles) -> Result<(), Violation> {
        match self.slave.observe(edge) {
            Some(condition @ (SlaveEvent::Start | SlaveEvent::Stop)) => self.end_transfer(condition, now),
            Some(SlaveEvent::Address { address, reading }) => self.select(address, reading, now),
            Some(SlaveEvent::Received(byte)) => self.receive(byte, now),
            Some(SlaveEvent::Acknowledged) => {
                self.byte_began = now;
                if self.slave.wants_byte() {
                    let eeprom = self.eeprom.as_mut().filter(|_| self.selected == Some(Device::Eeprom));
                    self.slave.send(eeprom.map_or(0xFF, Eeprom::read));
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn select(&mut self, address: u8, reading: bool, now: Cycles) -> Result<(), Violation> {
        let device = if address == I2C_ADDRESS { Device::Osd } else { Device::Eeprom };
        let answers = self.plugged[device as usize]
            && (device == Device::Osd
                || self.eeprom.as_mut().is_some_and(|eeprom| eeprom.select(address, now)));
        if !answers {
            return Ok(());
        }
        self.selected = Some(device);
        self.slave.acknowledge();
        if device == Device::Osd { self.osd.start(reading) } else { Ok(()) }
    }

    fn receive(&mut self, byte: u8, now: Cycles) -> Result<(), Violation> {
        self.slave.acknowledge();
        if self.selected == Some(Device::Eeprom) {
            self.eeprom.iter_mut().for_each(|eeprom| eeprom.write(byte));
            return Ok(());
        }
        self.osd_changes += 1;
        self.osd.set_frame(self.frame(now));
        self.osd.set_scl_hz(8.0 * self.clock_hz / (now - self.byte_began).0 as f64);
        self.osd.write(byte)
    }

    fn end_transfer(&mut self, condition: SlaveEvent, now: Cycles) -> Result<(), Violation> {
        match (self.selected.take(), &mut self.eeprom) {
            (Some(Device::Osd), _) => return self.osd.stop(),
            (Some(Device::Eeprom), Some(eeprom)) if condition == SlaveEvent::Stop => eeprom.stop(now),
            (Some(Device::Eeprom), Some(eeprom)) => eeprom.start(),
            _ => {}
        }
        Ok(())
    }
}
