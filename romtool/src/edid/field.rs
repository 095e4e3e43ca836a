//! A field: a TOML key, the bits that it stands for, and how its value becomes those bits.

use toml::Value;

use super::codec::Codec;

/// Bytes with the mask of the field's bits in each, the most significant first.
pub(super) type Bits = &'static [(usize, u8)];

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub key: &'static str,
    pub codec: &'static dyn Codec,
    pub presence: Presence,
    bits: Bits,
    offset: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Required,
    /// With these bits if the key is left out.
    Optional(u128),
    /// Optional, and not worth writing while it has these bits.
    Rare(u128),
    /// Another reading of the bits of a later field.
    Alternative,
}

pub(super) const fn field(key: &'static str, bits: Bits, codec: &'static dyn Codec) -> Field {
    Field { key, codec, presence: Presence::Required, bits, offset: 0 }
}

/// `N` whole bytes.
pub(super) const fn bytes<const N: usize>(first: usize) -> [(usize, u8); N] {
    let mut bits = [(0, 0xFF); N];
    let mut index = 0;
    while index < N {
        bits[index].0 = first + index;
        index += 1;
    }
    bits
}

impl Field {
    pub const fn optional(self, default: u128) -> Self {
        Self { presence: Presence::Optional(default), ..self }
    }

    pub const fn rare(self, default: u128) -> Self {
        Self { presence: Presence::Rare(default), ..self }
    }

    pub const fn alternative(self) -> Self {
        Self { presence: Presence::Alternative, ..self }
    }

    /// The same field, `offset` bytes further on.
    pub const fn shifted(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    pub fn width(&self) -> u32 {
        self.bits.iter().map(|(_, mask)| mask.count_ones()).sum()
    }

    pub fn offsets(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().map(|(byte, _)| byte + self.offset)
    }

    pub fn read(&self, bytes: &[u8]) -> u128 {
        self.each_bit().fold(0, |raw, (byte, bit)| raw << 1 | u128::from(bytes[byte] & bit != 0))
    }

    pub fn value(&self, bytes: &[u8]) -> Option<Value> {
        self.codec.decode(self.read(bytes), self.width())
    }

    pub fn write(&self, bytes: &mut [u8], raw: u128) {
        for (index, (byte, bit)) in self.each_bit().rev().enumerate() {
            bytes[byte] = if raw >> index & 1 == 1 { bytes[byte] | bit } else { bytes[byte] & !bit };
        }
    }

    fn each_bit(&self) -> impl DoubleEndedIterator<Item = (usize, u8)> {
        self.bits.iter().flat_map(|&(byte, mask)| {
            let (byte, bits) = (byte + self.offset, (0..8).rev().map(|bit| 1 << bit));
            bits.filter(move |bit| mask & bit != 0).map(move |bit| (byte, bit))
        })
    }
}

/// The bytes that the keys so far have built.
pub(super) struct Canvas {
    pub bytes: Vec<u8>,
    /// The bits that a key has set, which nothing else may change.
    pub claimed: Vec<u8>,
}

impl Canvas {
    pub fn new(size: usize) -> Self {
        Self { bytes: vec![0; size], claimed: vec![0; size] }
    }

    pub fn is_free(&self, field: &Field) -> bool {
        field.read(&self.claimed) == 0
    }

    pub fn set(&mut self, field: &Field, raw: u128) {
        field.write(&mut self.bytes, raw);
        field.write(&mut self.claimed, field.codec.claims(raw, field.width()));
    }

    pub fn set_default(&mut self, field: &Field) {
        if let Presence::Optional(default) | Presence::Rare(default) = field.presence {
            field.write(&mut self.bytes, default);
        }
    }
}

/// A walk over a layout, to bytes or from them. Both build the canvas, and a layout chooses its
/// later fields by the canvas alone, so both directions meet the same fields.
pub(super) trait Pass {
    fn canvas(&mut self) -> &mut Canvas;

    /// `table` is the TOML table that holds the key, or empty.
    fn field(&mut self, table: &'static str, field: &Field);

    fn fields(&mut self, table: &'static str, fields: &[Field]) {
        fields.iter().for_each(|field| self.field(table, field));
    }

    /// Bytes that the standard prescribes.
    fn fill(&mut self, offset: usize, bytes: &[u8]) {
        self.canvas().bytes[offset..offset + bytes.len()].copy_from_slice(bytes);
    }

    /// The bits of an earlier field.
    fn get(&mut self, field: &Field) -> u128 {
        field.read(&self.canvas().bytes)
    }
}
