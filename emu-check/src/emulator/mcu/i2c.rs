//! The I2C interface, as master and as slave.

use std::collections::VecDeque;

use wtasm_chip::{Chip, Cycles, Role};

use super::slave_port::SlavePort;
use super::{Bit, Side};
use crate::emulator::cpu::{Byte, Origin};
use crate::emulator::i2c::{Edge, Finished, Lines, Master, Operation, SlaveEvent};
use crate::emulator::time::NEVER;

/// A byte, a STOP, a START and the next byte: more can only come from firmware that never waits.
const MOST_QUEUED: usize = 4;

pub(crate) struct I2c {
    layout: Layout,
    control: u8,
    address: u8,
    port: SlavePort,
    master: Master,
    /// What the firmware has asked for; the first is under way.
    queue: VecDeque<Operation>,
    /// As master, the direction that the first byte has set.
    receiving: Option<bool>,
    /// As master, whether the next byte is the address.
    addressing: bool,
    /// As slave, whether the transfer under way is for this chip.
    addressed: bool,
    bus_is_busy: bool,
    lost: bool,
    /// The latest acknowledge bit on the bus; nothing before the first byte.
    refused: Option<bool>,
    pub flag: bool,
}

#[derive(Clone, Copy)]
struct Layout {
    status_bits: [Bit; 6],
    mss: Bit,
    mack: Bit,
    clk: Bit,
    eni2c: Bit,
    enadr: Bit,
    /// Fast, then slow.
    bit_times: [Cycles; 2],
}

impl I2c {
    pub fn new(chip: &Chip) -> Self {
        let (status, control) = (Side::read(chip, Role::I2cStatus), Side::written(chip, Role::I2cControl));
        let address = Side::written(chip, Role::I2cAddress);
        let layout = Layout {
            status_bits: ["MS", "ACK", "BB", "AL", "RW", "START"].map(|name| status.bit(name)),
            mss: control.bit("MSS"),
            mack: control.bit("MACK"),
            clk: control.bit("CLK"),
            eni2c: control.bit("ENI2C"),
            enadr: address.bit("ENADR"),
            bit_times: [chip.timing.i2c_fast_bit, chip.timing.i2c_slow_bit].map(Option::unwrap_or_default),
        };
        let data = Side::written(chip, Role::I2cData).reset().unwrap_or(0xFF);
        Self::idle(layout, control.reset().unwrap_or(0), address.reset().unwrap_or(0), data)
    }

    fn idle(layout: Layout, control: u8, address: u8, data: u8) -> Self {
        Self {
            layout,
            control,
            address,
            port: SlavePort::new(data),
            master: Master::new(Cycles(1), NEVER),
            queue: VecDeque::new(),
            receiving: None,
            addressing: false,
            addressed: false,
            bus_is_busy: false,
            lost: false,
            refused: None,
            flag: false,
        }
    }

    pub fn is_enabled(&self) -> bool {
        self.layout.eni2c.is_in(self.control)
    }

    pub fn wake(&self) -> Cycles {
        self.master.wake.min(self.port.wake)
    }

    pub fn outputs(&self) -> Lines {
        self.master.outputs.and(self.port.outputs())
    }

    pub fn status(&self) -> Byte {
        let [ms, ack, bb, al, rw, start] = self.layout.status_bits;
        let roles = ms.when(self.is_master()) | bb.when(self.bus_is_busy) | al.when(self.lost);
        let transfer =
            ack.when(self.refused == Some(true)) | rw.when(self.port.reading) | start.when(self.port.started);
        Byte::new(roles | transfer, ack.when(self.refused.is_none()), Origin::NONE)
    }

    pub fn data(&self) -> u8 {
        self.port.buffer
    }

    pub fn write_data(&mut self, value: u8) {
        self.port.buffer = value;
    }

    pub fn write_control(&mut self, value: u8, now: Cycles) {
        let (was_master, wanted_master) = (self.is_master(), self.wants_master());
        self.control = value;
        if !self.is_enabled() {
            *self = Self::idle(self.layout, value, self.address, self.port.buffer);
            return;
        }
        self.master.half_period =
            Cycles(self.layout.bit_times[usize::from(self.layout.clk.is_in(value))].0 / 2);
        if self.wants_master() && !wanted_master {
            (self.lost, self.receiving) = (false, None);
            self.request(Operation::Start, now);
        } else if was_master && !self.wants_master() {
            self.request(Operation::Stop, now);
        }
    }

    /// As master this clocks a byte, unless one is under way. As slave it releases SCL.
    pub fn write_address(&mut self, value: u8, now: Cycles) {
        (self.address, self.flag) = (value, false);
        self.port.release(now);
        if self.is_master() && !matches!(self.queue.back(), Some(Operation::Bits { .. })) {
            let operation = match self.receiving {
                Some(true) => Operation::receive(self.layout.mack.is_in(self.control)),
                _ => Operation::send(self.port.buffer),
            };
            self.receiving.get_or_insert(self.port.buffer & 1 != 0);
            self.request(operation, now);
        }
    }

    pub fn tick(&mut self, now: Cycles, lines: Lines) {
        if self.port.wake <= now {
            self.port.tick();
        }
        if self.master.wake <= now
            && let Some(finished) = self.master.tick(now, lines)
        {
            self.advance(finished, now);
        }
    }

    pub fn observe(&mut self, edge: Edge, now: Cycles) {
        if let Some(finished) = self.master.observe(edge, now) {
            self.advance(finished, now);
        }
        match self.port.observe(edge, now) {
            Some(SlaveEvent::Start) => self.bus_is_busy = true,
            Some(SlaveEvent::Stop) => {
                self.bus_is_busy = false;
                self.flag |= std::mem::take(&mut self.addressed);
            }
            Some(SlaveEvent::Address { address, .. }) if self.answers_to(address) => {
                self.addressed = true;
                self.port.slave.acknowledge();
            }
            Some(SlaveEvent::Received(_)) => self.port.slave.acknowledge(),
            Some(SlaveEvent::Acknowledged) => (self.flag, self.refused) = (true, Some(false)),
            Some(SlaveEvent::Refused) => self.refused = Some(true),
            _ => {}
        }
    }

    fn answers_to(&self, address: u8) -> bool {
        self.queue.is_empty() && self.layout.enadr.is_in(self.address) && address == self.address >> 1
    }

    fn request(&mut self, operation: Operation, now: Cycles) {
        if self.queue.len() < MOST_QUEUED {
            self.queue.push_back(operation);
            self.begin_next(now);
        }
    }

    fn begin_next(&mut self, now: Cycles) {
        match self.queue.front().filter(|_| self.master.is_idle()) {
            Some(Operation::Start) if self.bus_is_busy => self.advance(Finished::Lost, now),
            Some(&operation) => self.master.begin(operation, now),
            None => {}
        }
    }

    fn advance(&mut self, finished: Finished, now: Cycles) {
        let operation = self.queue.pop_front();
        match finished {
            Finished::Byte { value, acknowledged } => {
                if matches!(operation, Some(Operation::Bits { driven: 0, .. })) {
                    self.port.buffer = value;
                }
                (self.flag, self.refused) = (true, Some(!acknowledged));
                // As in slave mode, START stays set until the first data byte.
                self.port.started &= std::mem::take(&mut self.addressing);
            }
            Finished::Start => self.addressing = true,
            Finished::Lost | Finished::Stuck => {
                self.queue.clear();
                (self.lost, self.flag) = (true, true);
            }
            Finished::Stop => {}
        }
        self.begin_next(now);
    }

    fn wants_master(&self) -> bool {
        self.is_enabled() && self.layout.mss.is_in(self.control)
    }

    fn is_master(&self) -> bool {
        self.wants_master() && !self.lost
    }
}
