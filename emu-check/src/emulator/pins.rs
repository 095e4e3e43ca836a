//! The controller's digital pins, and which of them a chip has.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

use wtasm_chip::{Chip, Role};

/// Ports A to D have eight places each, and /IRQ takes one of port D's spare ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pin(u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Port {
    A,
    B,
    C,
    D,
}

impl Port {
    pub const ALL: [Self; 4] = [Self::A, Self::B, Self::C, Self::D];

    pub const fn pin(self, bit: u8) -> Pin {
        Pin(self as u8 * 8 + bit)
    }

    pub const fn pins(self, mask: u8) -> PinSet {
        PinSet((mask as u32) << (self as u8 * 8))
    }

    pub fn data_role(self) -> Role {
        [Role::PortAData, Role::PortBData, Role::PortCData, Role::PortDData][self as usize]
    }

    pub fn letter(self) -> char {
        char::from(b'A' + self as u8)
    }
}

impl Pin {
    pub const HLFO: Self = Port::B.pin(0);
    pub const HLFI: Self = Port::B.pin(1);
    pub const PAT: Self = Port::B.pin(3);
    pub const I2C_SCL: Self = Port::B.pin(4);
    pub const I2C_SDA: Self = Port::B.pin(5);
    pub const ADC: [Self; 2] = [Port::C.pin(0), Port::C.pin(1)];
    pub const DDC_SCL: Self = Port::D.pin(0);
    pub const DDC_SDA: Self = Port::D.pin(1);
    const SHARED_IRQ: Self = Port::B.pin(6);
    const OWN_IRQ: Self = Port::D.pin(7);

    pub const fn set(self) -> PinSet {
        PinSet(1 << self.0)
    }

    /// The pin alone if `condition` holds, else no pin.
    pub const fn when(self, condition: bool) -> PinSet {
        PinSet((condition as u32) << self.0)
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OWN_IRQ => f.write_str("IRQ"),
            Self(index) => write!(f, "P{}{}", Port::ALL[usize::from(index / 8)].letter(), index % 8),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PinSet(u32);

impl PinSet {
    pub const fn has(self, pin: Pin) -> bool {
        self.0 >> pin.0 & 1 != 0
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub const fn of(self, port: Port) -> u8 {
        (self.0 >> (port as u8 * 8)) as u8
    }

    pub fn iter(mut self) -> impl Iterator<Item = Pin> {
        std::iter::from_fn(move || {
            let lowest = (!self.is_empty()).then(|| Pin(self.0.trailing_zeros() as u8))?;
            self.0 &= self.0 - 1;
            Some(lowest)
        })
    }
}

impl BitOr for PinSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for PinSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for PinSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for PinSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl FromIterator<Pin> for PinSet {
    fn from_iter<I: IntoIterator<Item = Pin>>(pins: I) -> Self {
        pins.into_iter().fold(Self::default(), |set, pin| set | pin.set())
    }
}

/// The pins of one chip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pinout {
    /// Those that a port's data register shows.
    pub ports: PinSet,
    pub irq: Pin,
}

impl Pinout {
    pub fn of(chip: &Chip) -> Self {
        let mut ports = PinSet::default();
        for port in Port::ALL {
            let levels = chip.with_role(port.data_role()).find(|register| register.access.is_readable());
            ports |= port.pins(levels.map_or(0, |register| !register.unused()));
        }
        let irq = if ports.has(Pin::SHARED_IRQ) { Pin::SHARED_IRQ } else { Pin::OWN_IRQ };
        Self { ports, irq }
    }

    pub fn all(self) -> PinSet {
        self.ports | self.irq.set()
    }

    /// Each pin under its port name, then those that have another for their second function.
    pub fn names(chip: &Chip) -> Vec<(String, Pin)> {
        let pinout = Self::of(chip);
        let has_bit = |role, bit| chip.with_role(role).any(|register| register.mask(bit) != 0);
        let functions = [
            ("IRQ", pinout.irq, pinout.ports.has(pinout.irq)),
            ("HSO", Port::A.pin(7), has_bit(Role::PortAFunction, "EHO")),
            ("VSO", Port::A.pin(6), has_bit(Role::PortAFunction, "EVO")),
            ("HLFO", Pin::HLFO, has_bit(Role::SyncControl, "ENHLF")),
            ("HLFI", Pin::HLFI, has_bit(Role::SyncControl, "ENHLF")),
            ("PAT", Pin::PAT, has_bit(Role::SyncTest, "ENPAT")),
            ("AD0", Pin::ADC[0], has_bit(Role::AdcControl, "ENAD0")),
            ("AD1", Pin::ADC[1], has_bit(Role::AdcControl, "ENAD1")),
        ];
        let functions = functions.into_iter().filter(|&(_, pin, exists)| exists && pinout.all().has(pin));
        let ports = pinout.all().iter().map(|pin| (pin.to_string(), pin));
        ports.chain(functions.map(|(name, pin, _)| (name.to_owned(), pin))).collect()
    }
}
