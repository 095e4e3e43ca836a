//! The DDC interface: a shift register clocked by VSYNC (DDC1) until SCL moves, then an I2C slave (DDC2B).

use wtasm_chip::{Chip, Cycles, Role};

use super::slave_port::SlavePort;
use super::{Bit, Side};
use crate::emulator::fault::Fault;
use crate::emulator::i2c::{Edge, Lines, SlaveEvent};
use crate::emulator::time::NEVER;
use crate::emulator::wave::{Beat, cycle_of, fine};

const FALL_BACK_PULSES: u8 = 128;
/// Far longer than any host waits.
const STALL_SECONDS: f64 = 0.05;

pub(crate) struct Ddc {
    layout: Layout,
    mode: Mode,
    port: SlavePort,
    control: u8,
    buffer_is_empty: bool,
    second_address: bool,
    stopped: bool,
    /// Whether the firmware has had a whole byte's time to fill the buffer.
    owes_byte: bool,
    vsync_rises: Option<Beat>,
    next_vsync: Cycles,
    stall_at: Cycles,
}

#[derive(Clone, Copy)]
struct Layout {
    status_bits: [Bit; 5],
    enack: Bit,
    data_reset: u8,
    status_reset: u8,
    stall_time: Cycles,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// RDDC is set.
    Reset,
    Ddc1 {
        shift: u8,
        clocks: u8,
        sda: bool,
    },
    /// DDC2B, until enough VSYNC pulses pass with SCL high.
    Transition {
        pulses: u8,
    },
    /// DDC2B for good.
    Locked,
}

const DDC1_START: Mode = Mode::Ddc1 { shift: 0xFF, clocks: 0, sda: true };

impl Ddc {
    pub const EDID_ADDRESS: u8 = 0x50;

    pub fn new(chip: &Chip) -> Self {
        let (status, control) = (Side::read(chip, Role::DdcStatus), Side::written(chip, Role::DdcControl));
        let layout = Layout {
            status_bits: ["DDC2B", "ADDR", "RW", "START", "STOP"].map(|name| status.bit(name)),
            enack: control.bit("ENACK"),
            data_reset: Side::written(chip, Role::DdcData).reset().unwrap_or(0xFF),
            status_reset: status.reset().unwrap_or(0),
            stall_time: chip.cycles(STALL_SECONDS),
        };
        Self::initial(layout, control.reset().unwrap_or(0), None)
    }

    fn initial(layout: Layout, control: u8, vsync_rises: Option<Beat>) -> Self {
        Self {
            layout,
            mode: DDC1_START,
            port: SlavePort::new(layout.data_reset),
            control,
            buffer_is_empty: true,
            second_address: layout.status_bits[1].is_in(layout.status_reset),
            stopped: false,
            owes_byte: false,
            vsync_rises,
            next_vsync: NEVER,
            stall_at: NEVER,
        }
    }

    /// RDDC. The second address and ENACK stay as they were written.
    pub fn hold_in_reset(&mut self, held: bool, now: Cycles) {
        if held != (self.mode == Mode::Reset) {
            *self = Self::initial(self.layout, self.control, self.vsync_rises);
            self.mode = if held { Mode::Reset } else { DDC1_START };
            self.plan_vsync(now);
        }
    }

    pub fn set_vsync(&mut self, rises: Option<Beat>, now: Cycles) {
        self.vsync_rises = rises;
        self.plan_vsync(now);
    }

    pub fn wake(&self) -> Cycles {
        self.next_vsync.min(self.port.wake).min(self.stall_at)
    }

    pub fn outputs(&self) -> Lines {
        match self.mode {
            Mode::Ddc1 { sda, .. } => Lines { scl: true, sda },
            _ => self.port.outputs(),
        }
    }

    pub fn requests(&self) -> bool {
        match self.mode {
            Mode::Reset => false,
            Mode::Ddc1 { .. } => self.buffer_is_empty,
            _ => self.stopped || self.port.waiting_since.is_some(),
        }
    }

    pub fn status(&self) -> u8 {
        let [ddc2b, addr, rw, start, stop] = self.layout.status_bits;
        let is_ddc2b = matches!(self.mode, Mode::Transition { .. } | Mode::Locked);
        let conditions = start.when(is_ddc2b && self.port.started) | stop.when(self.stopped);
        ddc2b.when(is_ddc2b) | addr.when(self.second_address) | rw.when(self.port.reading) | conditions
    }

    pub fn data(&self) -> u8 {
        self.port.buffer
    }

    pub fn write_data(&mut self, value: u8) {
        (self.port.buffer, self.buffer_is_empty) = (value, false);
    }

    pub fn write_control(&mut self, value: u8, now: Cycles) {
        (self.control, self.stopped, self.stall_at) = (value, false, NEVER);
        self.port.release(now);
    }

    pub fn observe(&mut self, edge: Edge, now: Cycles) {
        match (self.mode, edge) {
            // Its own DDC1 bits look like START.
            (Mode::Reset, _) | (Mode::Ddc1 { sda: false, .. }, Edge::Start) => return,
            (Mode::Ddc1 { .. } | Mode::Transition { .. }, Edge::Fall) => {
                self.mode = Mode::Transition { pulses: 0 }
            }
            _ => {}
        }
        match self.port.observe(edge, now) {
            Some(SlaveEvent::Address { address, .. })
                if [Self::EDID_ADDRESS, self.control >> 1].contains(&address) =>
            {
                (self.mode, self.next_vsync) = (Mode::Locked, NEVER);
                self.second_address = address != Self::EDID_ADDRESS;
                self.acknowledge();
            }
            Some(SlaveEvent::Received(_)) => self.acknowledge(),
            Some(SlaveEvent::Acknowledged) => self.stall_at = now + self.layout.stall_time,
            Some(SlaveEvent::Stop) if matches!(self.mode, Mode::Ddc1 { .. }) => self.port.started = false,
            Some(SlaveEvent::Stop) => self.stopped = true,
            _ => {}
        }
    }

    pub fn tick(&mut self, now: Cycles, scl: bool, is_enabled: bool) -> Option<Fault> {
        if self.port.wake <= now {
            self.port.tick();
        }
        if self.stall_at <= now {
            self.stall_at = NEVER;
            return Some(Fault::DdcStall(self.layout.stall_time));
        }
        if self.next_vsync > now {
            return None;
        }
        self.plan_vsync(now);
        self.vsync_rose(scl, is_enabled).then_some(Fault::DdcUnderrun)
    }

    /// Whether a byte was due that the firmware had not supplied.
    fn vsync_rose(&mut self, scl: bool, is_enabled: bool) -> bool {
        self.owes_byte &= is_enabled;
        match self.mode {
            Mode::Ddc1 { clocks: 8, .. } => {
                let missed = self.owes_byte && self.buffer_is_empty;
                self.mode = Mode::Ddc1 { shift: self.port.buffer, clocks: 0, sda: true };
                (self.buffer_is_empty, self.owes_byte) = (true, is_enabled);
                return missed;
            }
            Mode::Ddc1 { shift, clocks, .. } => {
                self.mode = Mode::Ddc1 { shift: shift << 1, clocks: clocks + 1, sda: shift & 0x80 != 0 };
            }
            Mode::Transition { pulses } if scl && pulses + 1 == FALL_BACK_PULSES => {
                (self.mode, self.stopped, self.owes_byte) = (DDC1_START, false, false);
                self.port = SlavePort::new(self.port.buffer);
            }
            Mode::Transition { pulses } if scl => self.mode = Mode::Transition { pulses: pulses + 1 },
            _ => {}
        }
        false
    }

    fn acknowledge(&mut self) {
        if self.layout.enack.is_in(self.control) {
            self.port.slave.acknowledge();
        }
    }

    fn plan_vsync(&mut self, now: Cycles) {
        let rises = self.vsync_rises.filter(|_| !matches!(self.mode, Mode::Reset | Mode::Locked));
        self.next_vsync = rises.map_or(NEVER, |rises| cycle_of(rises.next_after(fine(now))));
    }
}
