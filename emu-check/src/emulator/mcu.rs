//! The peripherals on the chip. Each finds its registers by role and its bits by name, and says when
//! it next needs a `tick`; between those times it costs nothing.

mod adc;
mod ddc;
mod i2c;
mod interrupts;
mod ports;
mod slave_port;
mod sync_counter;
mod sync_output;
mod timer;
mod watchdog;

pub(crate) use adc::Adc;
pub(crate) use ddc::Ddc;
pub(crate) use interrupts::Requests;
pub(crate) use sync_output::{SyncInputs, Syncs};
use wtasm_chip::{Chip, Cycles, Register, Role};

use super::cpu::{Byte, Origin};
use super::i2c::BusPins;
use super::pins::{Pin, PinSet, Port};
use super::wave::{Beat, Wave, fine};

pub(crate) struct Mcu {
    /// The last value written to each address: all that a PWM or a register with no role is.
    pub latches: [Byte; 256],
    /// Each PWM's address, and the pins of port A that it can take over.
    pwms: Vec<(u8, PinSet)>,
    pwm_periods: Beat,
    pub ports: ports::Ports,
    pub timer: timer::Timer,
    pub watchdog: watchdog::Watchdog,
    pub interrupts: interrupts::Interrupts,
    pub counter: sync_counter::SyncCounter,
    pub sync: sync_output::SyncOutput,
    pub ddc: Ddc,
    pub i2c: i2c::I2c,
    pub adc: Adc,
}

impl Mcu {
    /// The chip as a reset at `now` leaves it.
    pub fn new(chip: &Chip, now: Cycles) -> Self {
        let mut latches = [Byte::new(0, 0xFF, Origin::NONE); 256];
        for register in chip.registers().iter().rev() {
            let is_latched = register.access.is_writable() || chip.write_side(register.address).is_none();
            if let Some(reset) = register.reset.filter(|_| is_latched) {
                latches[usize::from(register.address.0)] = reset.into();
            }
        }
        let functions = Side::written(chip, Role::PortAFunction);
        let pwms = chip.with_role(Role::Pwm).filter(|register| register.access.is_writable()).enumerate();
        let shared_pins = |index| Port::A.pins(functions.bit(&format!("EDA{index}")).0);
        Self {
            latches,
            pwms: pwms.map(|(index, register)| (register.address.0 as u8, shared_pins(index))).collect(),
            pwm_periods: Beat { first: fine(now), period: fine(chip.timing.pwm_period) },
            ports: ports::Ports::new(chip),
            timer: timer::Timer::new(chip, now),
            watchdog: watchdog::Watchdog::new(chip, now),
            interrupts: interrupts::Interrupts::new(chip),
            counter: sync_counter::SyncCounter::new(chip, now),
            sync: sync_output::SyncOutput::new(chip),
            ddc: Ddc::new(chip),
            i2c: i2c::I2c::new(chip),
            adc: Adc::new(chip, now),
        }
    }

    pub fn next_wake(&self) -> Cycles {
        let counters = self.timer.wake.min(self.watchdog.wake).min(self.counter.wake).min(self.adc.wake);
        counters.min(self.ddc.wake()).min(self.i2c.wake())
    }

    pub fn requests(&self) -> Requests {
        Requests {
            timer: self.timer.timed_out,
            sync: self.counter.is_ready(),
            ddc: self.ddc.requests(),
            i2c: self.i2c.flag,
        }
    }

    /// The pins that carry a wave in place of their port bit.
    pub fn wave_pins(&self) -> PinSet {
        self.ports.functions
            | Pin::PAT.when(self.sync.owns_pat())
            | Pin::HLFO.when(self.sync.owns_half_pins())
    }

    /// The pins held low, apart from those that carry a wave.
    pub fn pulled_low(&self) -> PinSet {
        let mut taken = self.wave_pins() | self.adc.pins() | Pin::HLFI.when(self.sync.owns_half_pins());
        let mut low = PinSet::default();
        if self.i2c.is_enabled() {
            taken |= BusPins::ON_CHIP.both();
            low |= BusPins::ON_CHIP.pulled_low(self.i2c.outputs());
        }
        if !self.ports.owns_ddc_pins {
            taken |= BusPins::DDC.both();
            low |= BusPins::DDC.pulled_low(self.ddc.outputs());
        }
        low | self.ports.pulled_low() & !taken
    }

    /// What a PWM or a sync output puts on a pin of port A.
    pub fn port_a_wave(&self, pin: Pin, inputs: &SyncInputs) -> Wave {
        if self.ports.hso.has(pin) {
            return self.sync.hso(inputs);
        }
        if self.ports.vso.has(pin) {
            return self.sync.vso(inputs);
        }
        self.pwms.iter().find(|(_, pins)| pins.has(pin)).map_or(Wave::Steady(true), |&(address, _)| {
            Wave::Pwm { periods: self.pwm_periods, duty: self.latches[usize::from(address)].value() }
        })
    }
}

/// One side of a register, which the chip may lack.
#[derive(Clone, Copy)]
struct Side<'a>(Option<&'a Register>);

impl<'a> Side<'a> {
    fn read(chip: &'a Chip, role: Role) -> Self {
        Self(chip.with_role(role).find(|register| register.access.is_readable()))
    }

    fn written(chip: &'a Chip, role: Role) -> Self {
        Self(chip.with_role(role).find(|register| register.access.is_writable()))
    }

    fn bit(self, name: &str) -> Bit {
        Bit(self.0.map_or(0, |register| register.mask(name)))
    }

    fn reset(self) -> Option<u8> {
        self.0?.reset
    }
}

/// The mask of a named bit; empty if the chip lacks the bit, which then reads as 0 and is never set.
#[derive(Clone, Copy, Debug)]
struct Bit(u8);

impl Bit {
    fn is_in(self, value: u8) -> bool {
        value & self.0 != 0
    }

    fn when(self, condition: bool) -> u8 {
        if condition { self.0 } else { 0 }
    }
}
