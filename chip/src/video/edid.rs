//! The frame of an EDID, which is what a monitor sends over DDC.

pub const HEADER: [u8; 8] = [0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00];
pub const BLOCK_SIZE: usize = 128;
/// The offset of the byte that says how many blocks follow the first.
pub const EXTENSION_COUNT: usize = 126;

/// The last byte that makes a block add up to 0, whatever it holds now.
pub fn checksum(block: &[u8]) -> u8 {
    block.iter().take(BLOCK_SIZE - 1).fold(0, |sum: u8, &byte| sum.wrapping_sub(byte))
}

/// The size that the first block claims for the whole EDID.
pub fn declared_size(edid: &[u8]) -> Option<usize> {
    edid.get(EXTENSION_COUNT).map(|&count| (1 + usize::from(count)) * BLOCK_SIZE)
}

/// The offsets at which an EDID starts, sound or not: a header, then a whole block of version 1.x.
/// The header alone is too common in a ROM whose fill is $FF.
pub fn find(bytes: &[u8]) -> impl Iterator<Item = usize> {
    const VERSION: usize = 18;
    let starts = |block: &[u8]| block.starts_with(&HEADER) && matches!(block[VERSION..], [1, 0..=4, ..]);
    bytes.windows(BLOCK_SIZE).enumerate().filter(move |(_, block)| starts(block)).map(|(offset, _)| offset)
}
