//! The bytes of a whole ROM.

use wtasm_chip::{Address, AddressRange, Chip, Memory, Vector};

/// A full-size ROM image, which ends at $FFFF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rom {
    bytes: Vec<u8>,
}

impl Rom {
    /// The chip's ROM with nothing in it.
    pub fn blank(chip: &Chip) -> Self {
        Self { bytes: vec![Memory::FILL; chip.memory.rom.size()] }
    }

    /// Nothing, unless `bytes` is exactly as long as the chip's ROM.
    pub fn new(chip: &Chip, bytes: Vec<u8>) -> Option<Self> {
        (bytes.len() == chip.memory.rom.size()).then_some(Self { bytes })
    }

    pub fn range(&self) -> AddressRange {
        AddressRange { first: Address((0x1_0000 - self.bytes.len()) as u16), last: Address(0xFFFF) }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub fn get(&self, address: Address) -> Option<u8> {
        self.bytes.get(self.index(address)?).copied()
    }

    pub fn slice(&self, address: Address, size: usize) -> Option<&[u8]> {
        self.bytes.get(self.index(address)?..)?.get(..size)
    }

    pub fn slice_mut(&mut self, address: Address, size: usize) -> Option<&mut [u8]> {
        let index = self.index(address)?;
        self.bytes.get_mut(index..)?.get_mut(..size)
    }

    /// The little-endian word at an address.
    pub fn word(&self, address: Address) -> Option<Address> {
        Some(Address(u16::from_le_bytes(self.slice(address, 2)?.try_into().ok()?)))
    }

    /// Where a vector points.
    pub fn vector(&self, chip: &Chip, vector: Vector) -> Address {
        self.word(chip.vector(vector)).unwrap_or_default()
    }

    #[inline]
    fn index(&self, address: Address) -> Option<usize> {
        (usize::from(address.0) + self.bytes.len()).checked_sub(0x1_0000)
    }
}
