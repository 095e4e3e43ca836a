//! Ports A to D. Every pin has a pull-up, so all that the board sees is which ones are pulled low.

use wtasm_chip::{Chip, Role};

use super::{Bit, Side};
use crate::emulator::pins::{PinSet, Pinout, Port};

pub(crate) struct Ports {
    existing: PinSet,
    /// Port A has no output enables: its 1 is too weak to matter.
    enabled: PinSet,
    written: PinSet,
    /// The pins of port A that are given to a PWM, HSO or VSO.
    pub functions: PinSet,
    pub hso: PinSet,
    pub vso: PinSet,
    pub owns_ddc_pins: bool,
    enpd: Bit,
    port_d_enables: [Bit; 2],
    port_d_data: [Bit; 2],
}

impl Ports {
    pub fn new(chip: &Chip) -> Self {
        let (functions, port_d) =
            (Side::written(chip, Role::PortAFunction), Side::written(chip, Role::PortDControl));
        let mut ports = Self {
            existing: Pinout::of(chip).ports,
            enabled: Port::A.pins(0xFF),
            written: !PinSet::default(),
            functions: PinSet::default(),
            hso: Port::A.pins(functions.bit("EHO").0),
            vso: Port::A.pins(functions.bit("EVO").0),
            owns_ddc_pins: false,
            enpd: port_d.bit("ENPD"),
            port_d_enables: ["PD0OE", "PD1OE"].map(|name| port_d.bit(name)),
            port_d_data: ["PD0W", "PD1W"].map(|name| port_d.bit(name)),
        };
        for register in chip.registers().iter().filter(|register| register.access.is_writable()) {
            if let (Some(role), Some(reset)) = (register.role, register.reset) {
                ports.write(role, reset);
            }
        }
        ports
    }

    /// Does nothing for the role of another peripheral.
    pub fn write(&mut self, role: Role, value: u8) {
        match role {
            Role::PortAFunction => self.functions = Port::A.pins(value) & self.existing,
            Role::PortAData => replace(&mut self.written, Port::A, value),
            Role::PortBData => replace(&mut self.written, Port::B, value),
            Role::PortCData => replace(&mut self.written, Port::C, value),
            Role::PortBEnable => replace(&mut self.enabled, Port::B, value),
            Role::PortCEnable => replace(&mut self.enabled, Port::C, value),
            Role::PortDControl => {
                let gather =
                    |[low, high]: [Bit; 2]| u8::from(low.is_in(value)) | u8::from(high.is_in(value)) << 1;
                self.owns_ddc_pins = self.enpd.is_in(value);
                replace(&mut self.enabled, Port::D, gather(self.port_d_enables));
                replace(&mut self.written, Port::D, gather(self.port_d_data));
            }
            _ => {}
        }
    }

    pub fn outputs(&self) -> PinSet {
        self.enabled & self.existing
    }

    pub fn pulled_low(&self) -> PinSet {
        self.outputs() & !self.written
    }
}

fn replace(pins: &mut PinSet, port: Port, value: u8) {
    *pins = *pins & !port.pins(0xFF) | port.pins(value);
}
