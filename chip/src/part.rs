//! One member of the controller family.

use serde::Deserialize;

use crate::{Address, AddressRange, Cycles, Register, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chip {
    /// In lower case.
    pub name: String,
    pub description: String,
    pub clock_hz: u32,
    pub memory: Memory,
    pub timing: Timing,
    /// In the order of [`Vector::ALL`].
    pub(crate) vectors: [Address; 3],
    pub(crate) registers: Vec<Register>,
}

impl Chip {
    /// The name as it is printed on the part.
    pub fn title(&self) -> String {
        self.name.to_uppercase()
    }

    /// Sorted by address, the read side first.
    pub fn registers(&self) -> &[Register] {
        &self.registers
    }

    /// The register that a read of `address` reaches, through the mirror too.
    pub fn read_side(&self, address: Address) -> Option<&Register> {
        self.sides(address).find(|register| register.access.is_readable())
    }

    /// The register that a write to `address` reaches, through the mirror too.
    pub fn write_side(&self, address: Address) -> Option<&Register> {
        self.sides(address).find(|register| register.access.is_writable())
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Register> {
        self.registers().iter().filter(move |register| register.role == Some(role))
    }

    pub fn has(&self, role: Role) -> bool {
        self.with_role(role).next().is_some()
    }

    pub fn region(&self, address: Address) -> Region {
        if self.memory.rom.contains(address) {
            Region::Rom
        } else if self.memory.ram.contains(self.memory.unmirror(address)) {
            Region::Ram
        } else if self.sides(address).next().is_some() {
            Region::Register
        } else {
            Region::Reserved
        }
    }

    /// Where the low byte of a vector is stored.
    pub fn vector(&self, vector: Vector) -> Address {
        self.vectors[vector as usize]
    }

    /// The six bytes of the three vectors.
    pub fn vector_table(&self) -> AddressRange {
        let first = self.vector(Vector::Int0);
        AddressRange { first, last: first.offset(5) }
    }

    pub fn seconds(&self, cycles: Cycles) -> f64 {
        cycles.0 as f64 / f64::from(self.clock_hz)
    }

    pub fn cycles(&self, seconds: f64) -> Cycles {
        Cycles((seconds * f64::from(self.clock_hz)).round() as u64)
    }

    fn sides(&self, address: Address) -> impl Iterator<Item = &Register> {
        let address = self.memory.unmirror(address);
        let registers = self.registers();
        let first = registers.partition_point(|register| register.address < address);
        registers[first..].iter().take_while(move |register| register.address == address)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Memory {
    pub ram: AddressRange,
    pub rom: AddressRange,
    /// Registers included, so the stack shares RAM with the variables.
    #[serde(default)]
    pub page_1_mirrors_page_0: bool,
}

impl Memory {
    /// The value of ROM that holds nothing.
    pub const FILL: u8 = 0xFF;
    /// S after a reset, whether or not there is RAM there.
    pub const RESET_STACK_POINTER: u8 = 0xFF;

    /// The address that an access really reaches.
    #[inline]
    pub const fn unmirror(&self, address: Address) -> Address {
        if self.page_1_mirrors_page_0 && address.page() == 1 { Address(address.0 & 0xFF) } else { address }
    }

    /// The address that a push reaches while S is `pointer`.
    pub const fn stack_address(&self, pointer: u8) -> Address {
        self.unmirror(Address(0x100 | pointer as u16))
    }

    /// The highest S that points at RAM.
    pub fn stack_top(&self) -> u8 {
        (0..=u8::MAX).rev().find(|&pointer| self.ram.contains(self.stack_address(pointer))).unwrap_or(0)
    }
}

/// Periods of the peripherals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Timing {
    pub watchdog: Cycles,
    pub timer_tick: Cycles,
    /// How long HSYNC pulses are counted.
    pub h_gate: Cycles,
    /// One count of the time between two VSYNC pulses.
    pub v_count: Cycles,
    pub pwm_period: Cycles,
    pub adc_sample: Option<Cycles>,
    pub i2c_fast_bit: Option<Cycles>,
    pub i2c_slow_bit: Option<Cycles>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    Register,
    Ram,
    Rom,
    Reserved,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Vector {
    /// DDC, on the 6502's NMI input.
    Int0,
    Reset,
    /// Every other interrupt, and BRK.
    Int1,
}

impl Vector {
    pub const ALL: [Self; 3] = [Self::Int0, Self::Reset, Self::Int1];

    /// Also the symbol that supplies the vector.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Int0 => "int0",
            Self::Reset => "reset",
            Self::Int1 => "int1",
        }
    }
}
