//! Interrupt control: the enables, the /IRQ pin, and the status register.

use wtasm_chip::{Chip, Role};

use super::{Bit, Side};

/// The flags of the other peripherals.
#[derive(Clone, Copy)]
pub(crate) struct Requests {
    pub timer: bool,
    pub sync: bool,
    pub ddc: bool,
    pub i2c: bool,
}

pub(crate) struct Interrupts {
    control: u8,
    /// IEN_X, IEN_T, IEN_S and IEN_I2C.
    enables: [Bit; 4],
    ien_d: Bit,
    edge: Bit,
    rddc: Bit,
    status_bits: [Bit; 8],
    pin_is_low: bool,
    external: bool,
}

impl Interrupts {
    pub fn new(chip: &Chip) -> Self {
        let (control, status) =
            (Side::written(chip, Role::InterruptControl), Side::read(chip, Role::InterruptStatus));
        Self {
            control: control.reset().unwrap_or(0),
            enables: ["IEN_X", "IEN_T", "IEN_S", "IEN_I2C"].map(|name| control.bit(name)),
            ien_d: control.bit("IEN_D"),
            edge: control.bit("EDGE"),
            rddc: control.bit("RDDC"),
            status_bits: ["EXT", "TIM", "SYNC", "DDC", "IRQ", "TOUT", "FRDY", "I2C"]
                .map(|name| status.bit(name)),
            pin_is_low: false,
            external: false,
        }
    }

    pub fn write_control(&mut self, value: u8) {
        self.control = value;
    }

    pub fn enables_pin(&self) -> bool {
        self.enables[0].is_in(self.control)
    }

    pub fn enables_ddc(&self) -> bool {
        self.ien_d.is_in(self.control)
    }

    pub fn resets_ddc(&self) -> bool {
        self.rddc.is_in(self.control)
    }

    /// The pin is no interrupt input while it is a port output.
    pub fn observe_pin(&mut self, is_low: bool, is_input: bool) {
        let triggers = is_low && !(self.edge.is_in(self.control) && self.pin_is_low);
        self.external = self.enables_pin() && (self.external || triggers && is_input);
        self.pin_is_low = is_low;
    }

    /// The causes of INT1 that are pending and enabled: /IRQ, timer, SYNC and I2C, from bit 0 up.
    pub fn int1_causes(&self, requests: Requests) -> u8 {
        let pending = [self.external, requests.timer, requests.sync, requests.i2c];
        let bit = |index: usize| u8::from(pending[index] & self.enables[index].is_in(self.control)) << index;
        bit(0) | bit(1) | bit(2) | bit(3)
    }

    pub fn status(&self, requests: Requests, pin_is_low: bool) -> u8 {
        let [ext, tim, sync, ddc, irq, tout, frdy, i2c] = self.status_bits;
        let causes = self.int1_causes(requests);
        let interrupts = ext.when(causes & 1 != 0) | tim.when(causes & 2 != 0) | sync.when(causes & 4 != 0);
        let flags = tout.when(requests.timer) | frdy.when(requests.sync) | i2c.when(requests.i2c);
        interrupts | flags | ddc.when(requests.ddc && self.enables_ddc()) | irq.when(pin_is_low)
    }

    /// Reading the status does this. Says whether EXT was set.
    pub fn clear_external(&mut self) -> bool {
        std::mem::take(&mut self.external)
    }
}
