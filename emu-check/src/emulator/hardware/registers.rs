//! Leads each read and write of a register to its peripheral. No rule is checked here.

use wtasm_chip::{Address, Chip, Cycles, Role};

use super::Hardware;
use crate::emulator::cpu::Byte;
use crate::emulator::cpu::Origin;
use crate::emulator::pins::{PinSet, Port};
use crate::emulator::wave::fine;

/// What is at an address of page 0.
#[derive(Clone, Copy, Default)]
pub(crate) struct Decoded {
    pub is_readable: bool,
    pub is_writable: bool,
    pub read_role: Option<Role>,
    pub write_role: Option<Role>,
    pub must_be_zero: u8,
    pub must_be_one: u8,
    /// The bits of a write that have an effect.
    pub significant: u8,
    unused_on_read: u8,
}

impl Decoded {
    pub(super) fn table(chip: &Chip) -> Box<[Self; 256]> {
        let mut table = Box::new([Self::default(); 256]);
        for register in chip.registers() {
            let entry = &mut table[usize::from(register.address.0)];
            if register.access.is_readable() {
                (entry.is_readable, entry.read_role, entry.unused_on_read) =
                    (true, register.role, register.unused());
            }
            if register.access.is_writable() {
                (entry.is_writable, entry.write_role) = (true, register.role);
                (entry.must_be_zero, entry.must_be_one) = (register.must_be_zero(), register.must_be_one());
                entry.significant =
                    if register.role == Some(Role::Watchdog) { 0 } else { !register.unused() };
            }
        }
        table
    }
}

impl Hardware<'_> {
    /// Nothing is readable or writable outside page 0.
    #[inline]
    pub fn decode(&self, address: Address) -> Decoded {
        self.decoded.get(usize::from(address.0)).copied().unwrap_or_default()
    }

    /// Reads a readable register.
    #[inline]
    pub fn read(&mut self, address: u8, now: Cycles) -> Byte {
        self.catch_up(now);
        let decoded = self.decoded[usize::from(address)];
        let port = match decoded.read_role {
            Some(Role::InterruptStatus) => return self.read_interrupt_status(now).into(),
            Some(Role::SyncStatus) => return self.read_sync_status().into(),
            Some(Role::SyncCount) => return self.read_sync_count(now),
            Some(Role::Timer) => return self.read_timer(now),
            Some(Role::DdcData) => return self.mcu.ddc.data().into(),
            Some(Role::DdcStatus) => return self.mcu.ddc.status().into(),
            Some(Role::I2cData) => return self.mcu.i2c.data().into(),
            Some(Role::I2cStatus) => return self.mcu.i2c.status(),
            Some(Role::AdcData) => return self.mcu.adc.read(),
            Some(Role::PortAData) => Port::A,
            Some(Role::PortBData) => Port::B,
            Some(Role::PortCData) => Port::C,
            Some(Role::PortDData) => Port::D,
            _ => return self.mcu.latches[usize::from(address)],
        };
        // A bit with no pin reads as what must be written there, so that a port can be read, changed and written.
        let levels = self.levels(port.pins(!decoded.unused_on_read), now).of(port);
        (levels | decoded.unused_on_read & decoded.must_be_one).into()
    }

    /// Writes a writable register.
    #[inline]
    pub fn write(&mut self, address: u8, value: u8, now: Cycles) {
        self.catch_up(now);
        let repeats =
            std::mem::replace(&mut self.mcu.latches[usize::from(address)], value.into()) == value.into();
        match self.decoded[usize::from(address)].write_role {
            Some(Role::Watchdog) => return self.mcu.watchdog.restart(now),
            Some(Role::Timer) => self.mcu.timer.write(value, now),
            Some(Role::DdcData) => self.mcu.ddc.write_data(value),
            Some(Role::DdcControl) => self.mcu.ddc.write_control(value, now),
            Some(Role::I2cData) => self.mcu.i2c.write_data(value),
            Some(Role::I2cAddress) => self.mcu.i2c.write_address(value, now),
            _ if repeats => return,
            Some(role) => self.write_setting(role, value, now),
            None => {}
        }
        self.settle(now);
    }

    /// A register in which only the value counts, not the act of writing.
    fn write_setting(&mut self, role: Role, value: u8, now: Cycles) {
        match role {
            Role::InterruptControl => {
                self.watch_irq_pin(now);
                self.mcu.interrupts.write_control(value);
                self.mcu.ddc.hold_in_reset(self.mcu.interrupts.resets_ddc(), now);
            }
            Role::SyncControl => self.mcu.sync.write_control(value),
            Role::SyncTest => self.mcu.sync.write_test(value, now),
            Role::I2cControl => self.mcu.i2c.write_control(value, now),
            Role::AdcControl => self.mcu.adc.write_control(value, now),
            _ => self.mcu.ports.write(role, value),
        }
        if matches!(role, Role::SyncControl | Role::SyncTest) {
            self.route_syncs(now);
        }
        self.start_plug_and_play(now);
    }

    /// Which of `pins` are high.
    #[inline]
    fn levels(&mut self, pins: PinSet, now: Cycles) -> PinSet {
        let waves = pins & (self.mcu.wave_pins() | self.board.wave_pins);
        if waves.is_empty() {
            return pins & self.high;
        }
        self.changes += 1;
        pins & self.high & !waves | waves.iter().filter(|&pin| self.pin(pin).level(fine(now))).collect()
    }

    fn read_interrupt_status(&mut self, now: Cycles) -> u8 {
        let pin_is_low = self.levels(self.pinout.irq.set(), now).is_empty();
        let status = self.mcu.interrupts.status(self.mcu.requests(), pin_is_low);
        if self.mcu.interrupts.clear_external() {
            // A level that is still low sets it again at once, through no fault of the handler.
            self.int1_cleared |= 1;
            self.settle(now);
        }
        status
    }

    fn read_sync_status(&mut self) -> u8 {
        self.changes += u64::from(self.mcu.counter.status_is_unread());
        self.mcu.counter.read_status()
    }

    fn read_sync_count(&mut self, now: Cycles) -> Byte {
        let count = self.mcu.counter.read_count(now);
        self.settle(now);
        count.map_or(Byte::new(0, 0xFF, Origin::NONE), Byte::from)
    }

    fn read_timer(&mut self, now: Cycles) -> Byte {
        self.changes += u64::from(self.mcu.timer.is_running());
        let timed_out = self.mcu.timer.timed_out;
        let count = self.mcu.timer.read(now);
        if timed_out {
            self.settle(now);
        }
        count
    }
}
