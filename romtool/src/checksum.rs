//! A checksum stored in the ROM, low byte first. It covers every byte of the ROM but its own.

use std::fmt;
use std::str::FromStr;

use crc::{CRC_16_IBM_3740, Crc};
use wtasm_chip::{Address, Chip};
use wtasm_diag::Diagnostic;
use wtasm_obj::Rom;

use crate::codes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Algorithm {
    Sum8,
    Sum16,
    /// Polynomial $1021 from $FFFF, high bit first: the form that a 6502 computes most easily.
    Crc16,
}

impl Algorithm {
    pub const ALL: &[Self] = &[Self::Sum8, Self::Sum16, Self::Crc16];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Sum8 => "sum8",
            Self::Sum16 => "sum16",
            Self::Crc16 => "crc16",
        }
    }

    /// In bytes.
    pub const fn size(self) -> usize {
        if matches!(self, Self::Sum8) { 1 } else { 2 }
    }

    fn compute(self, bytes: &[u8]) -> u16 {
        let sum = || bytes.iter().fold(0, |sum: u16, &byte| sum.wrapping_add(byte.into()));
        match self {
            Self::Sum8 => sum() & 0xFF,
            Self::Sum16 => sum(),
            Self::Crc16 => Crc::<u16>::new(&CRC_16_IBM_3740).checksum(bytes),
        }
    }
}

/// Which checksum, and where. Written as in `crc16@0xFFF8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checksum {
    pub algorithm: Algorithm,
    pub address: Address,
}

impl Checksum {
    pub const fn new(algorithm: Algorithm, address: Address) -> Self {
        Self { algorithm, address }
    }

    /// Computes the checksum, writes it to its place, and gives its bytes.
    pub fn store(self, chip: &Chip, rom: &mut Rom) -> Result<Vec<u8>, Diagnostic> {
        let bytes = self.expected(chip, rom)?;
        if let Some(place) = rom.slice_mut(self.address, bytes.len()) {
            place.copy_from_slice(&bytes);
        }
        Ok(bytes)
    }

    pub fn verify(self, chip: &Chip, rom: &Rom) -> Result<(), Diagnostic> {
        let expected = self.expected(chip, rom)?;
        let stored = rom.slice(self.address, expected.len()).unwrap_or_default();
        if stored == expected {
            return Ok(());
        }
        let show = |bytes: &[u8]| String::from_iter(bytes.iter().rev().map(|byte| format!("{byte:02X}")));
        let (name, address) = (self.algorithm.name(), self.address);
        let cause = format!(
            "the {name} at {address} is ${}, but the ROM's bytes give ${}",
            show(stored),
            show(&expected)
        );
        Err(Diagnostic::new(codes::CHECKSUM_MISMATCH, cause).address(address).help(format!(
            "the image has changed since it was built; if that was meant, run `wtasm image --checksum {self}`"
        )))
    }

    fn expected(self, chip: &Chip, rom: &Rom) -> Result<Vec<u8>, Diagnostic> {
        let (first, size) = (usize::from(self.address.0), self.algorithm.size());
        let vectors = chip.vector_table().first;
        if !rom.range().contains(self.address) || first + size > vectors.0.into() {
            let cause = format!("a {} can't be stored at {}", self.algorithm.name(), self.address);
            let last = vectors.offset(-(size as i32));
            let help = format!("put it in ROM below the vectors, from {} to {last}", rom.range().first);
            return Err(Diagnostic::new(codes::CHECKSUM_PLACE, cause).help(help));
        }
        let (before, rest) = rom.bytes().split_at(first - usize::from(rom.range().first.0));
        Ok(self.algorithm.compute(&[before, &rest[size..]].concat()).to_le_bytes()[..size].to_vec())
    }
}

impl fmt::Display for Checksum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@0x{:04X}", self.algorithm.name(), self.address.0)
    }
}

impl FromStr for Checksum {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || {
            let (name, address) = text.split_once('@')?;
            let algorithm = *Algorithm::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(name))?;
            let digits = address.strip_prefix("0x").or_else(|| address.strip_prefix('$')).unwrap_or(address);
            Some(Self::new(algorithm, Address(u16::from_str_radix(digits, 16).ok()?)))
        };
        parse()
            .ok_or_else(|| "give `sum8`, `sum16` or `crc16` and a hex address, as in `crc16@0xFFF8`".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn algorithms_give_their_published_check_values() {
        let values = Vec::from_iter(Algorithm::ALL.iter().map(|algorithm| algorithm.compute(b"123456789")));
        assert_eq!(values, [0xDD, 0x01DD, 0x29B1]);
    }

    #[test]
    fn every_byte_is_covered_and_the_vectors_are_safe() {
        let chip = Chip::built_in("wt6014").unwrap();
        let checksum: Checksum = "sum16@0xFFF8".parse().unwrap();
        let mut rom = Rom::blank(&chip);
        assert_eq!(checksum.store(&chip, &mut rom).unwrap(), (4094_u32 * 0xFF).to_le_bytes()[..2]);
        assert_eq!(checksum.verify(&chip, &rom), Ok(()));
        for address in [0xF000, 0xFFF7, 0xFFF8, 0xFFF9, 0xFFFA, 0xFFFF] {
            let mut changed = rom.clone();
            changed.slice_mut(Address(address), 1).unwrap()[0] ^= 1;
            assert_eq!(checksum.verify(&chip, &changed).unwrap_err().code, codes::CHECKSUM_MISMATCH);
        }
        for place in ["crc16@FFF9", "sum8@$FFFA", "sum8@0xEFFF"] {
            let checksum: Checksum = place.parse().unwrap();
            assert_eq!(checksum.store(&chip, &mut rom).unwrap_err().code, codes::CHECKSUM_PLACE);
        }
    }
}
