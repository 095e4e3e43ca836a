//! What the DDC interface and the I2C interface's slave mode share: a data buffer, and SCL held low
//! after each acknowledge until the firmware is ready.

use wtasm_chip::Cycles;

use crate::emulator::i2c::{Edge, Lines, Slave, SlaveEvent};
use crate::emulator::time::NEVER;

/// 500 ns, from the first bit of a byte to the release of SCL.
const DATA_SET_UP: Cycles = Cycles(2);

pub(super) struct SlavePort {
    pub slave: Slave,
    pub buffer: u8,
    /// From a START to the first data byte.
    pub started: bool,
    pub reading: bool,
    /// Since when it waits for the firmware.
    pub waiting_since: Option<Cycles>,
    holds_scl: bool,
    pub wake: Cycles,
}

impl SlavePort {
    pub fn new(buffer: u8) -> Self {
        let slave = Slave::default();
        Self {
            slave,
            buffer,
            started: false,
            reading: false,
            waiting_since: None,
            holds_scl: false,
            wake: NEVER,
        }
    }

    pub fn outputs(&self) -> Lines {
        Lines { scl: !self.holds_scl, ..self.slave.outputs() }
    }

    /// Acknowledging is left to the caller.
    pub fn observe(&mut self, edge: Edge, now: Cycles) -> Option<SlaveEvent> {
        let event = self.slave.observe(edge)?;
        match event {
            SlaveEvent::Start => self.started = true,
            SlaveEvent::Address { reading, .. } => self.reading = reading,
            SlaveEvent::Received(byte) => (self.buffer, self.started) = (byte, false),
            SlaveEvent::Acknowledged => (self.waiting_since, self.holds_scl) = (Some(now), true),
            SlaveEvent::Stop | SlaveEvent::Refused => {}
        }
        Some(event)
    }

    pub fn release(&mut self, now: Cycles) {
        if self.waiting_since.take().is_none() {
            return;
        }
        if self.slave.wants_byte() {
            self.slave.send(self.buffer);
            self.started = false;
        }
        self.wake = now + DATA_SET_UP;
    }

    pub fn tick(&mut self) {
        (self.holds_scl, self.wake) = (false, NEVER);
    }
}
