//! Registers. An address whose read and write sides differ has one [`Register`] for each.

use serde::Deserialize;

use crate::Address;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    pub name: String,
    pub address: Address,
    pub access: Access,
    /// What the emulator and the rules take it for. Without one it is a plain latch.
    pub role: Option<Role>,
    pub reset: Option<u8>,
    pub description: String,
    /// Eight words for bits 7 to 0, as in the description file.
    pub(crate) layout: String,
}

impl Register {
    /// Bits 7 to 0.
    pub fn bits(&self) -> impl Iterator<Item = Bit<'_>> {
        self.layout.split_whitespace().map(|word| match word {
            "-" => Bit::Unused,
            "0" => Bit::MustBeZero,
            "1" => Bit::MustBeOne,
            name => Bit::Named(name),
        })
    }

    /// Each bit name with its mask, from bit 7 down. Bits that share a name share a mask.
    pub fn named_bits(&self) -> Vec<(&str, u8)> {
        let mut named: Vec<(&str, u8)> = Vec::new();
        for bit in self.bits() {
            if let Bit::Named(name) = bit
                && named.iter().all(|&(seen, _)| seen != name)
            {
                named.push((name, self.mask_of(bit)));
            }
        }
        named
    }

    /// The mask of a named bit: 0 if this chip's register lacks it.
    pub fn mask(&self, name: &str) -> u8 {
        self.mask_of(Bit::Named(name))
    }

    pub fn must_be_zero(&self) -> u8 {
        self.mask_of(Bit::MustBeZero)
    }

    pub fn must_be_one(&self) -> u8 {
        self.mask_of(Bit::MustBeOne)
    }

    pub fn unused(&self) -> u8 {
        self.mask_of(Bit::Unused)
    }

    fn mask_of(&self, wanted: Bit<'_>) -> u8 {
        self.bits().fold(0, |mask, bit| mask << 1 | u8::from(bit == wanted))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit<'a> {
    Named(&'a str),
    Unused,
    MustBeZero,
    MustBeOne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Access {
    Read,
    Write,
    ReadWrite,
}

impl Access {
    pub fn is_readable(self) -> bool {
        self != Self::Write
    }

    pub fn is_writable(self) -> bool {
        self != Self::Read
    }
}

/// A register's job in the family's peripherals. PWMs are numbered in the order of their addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Role {
    Pwm,
    PortAFunction,
    PortAData,
    PortBEnable,
    PortBData,
    PortCEnable,
    PortCData,
    PortDControl,
    PortDData,
    SyncCount,
    SyncTest,
    SyncStatus,
    SyncControl,
    DdcData,
    DdcStatus,
    DdcControl,
    InterruptStatus,
    InterruptControl,
    Timer,
    Watchdog,
    I2cData,
    I2cAddress,
    I2cStatus,
    I2cControl,
    AdcData,
    AdcControl,
}
