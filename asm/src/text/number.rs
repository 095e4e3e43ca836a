//! Number notations: ca65's, Intel's suffixes and C's prefixes.

use super::token::Flaw;

#[inline]
pub fn parse(text: &[u8]) -> Result<u32, Flaw> {
    let (digits, radix) = match text {
        [b'$', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] => (digits, 16),
        [b'%', digits @ ..] => (digits, 2),
        [b'0'..=b'9', .., b'h' | b'H'] => (&text[..text.len() - 1], 16),
        [b'0', b'b' | b'B', digits @ ..] if !digits.is_empty() => (digits, 2),
        [digits @ .., b'b' | b'B'] => (digits, 2),
        digits => (digits, 10),
    };
    let (mut value, mut has_digits) = (0_u64, false);
    for &digit in digits {
        match DIGIT_VALUES[usize::from(digit)] {
            worth if worth < radix => {
                value = (value * u64::from(radix) + u64::from(worth)).min(1 << 32);
                has_digits = true;
            }
            _ if digit == b'_' => {}
            _ => return Err(Flaw::Number),
        }
    }
    if has_digits { u32::try_from(value).map_err(|_| Flaw::NumberTooLarge) } else { Err(Flaw::Number) }
}

/// A table, since a branch between digits and letters can't be predicted.
static DIGIT_VALUES: [u8; 256] = {
    let (mut values, mut byte) = ([u8::MAX; 256], 0_u8);
    while byte < 128 {
        if let Some(value) = (byte as char).to_digit(16) {
            values[byte as usize] = value as u8;
        }
        byte += 1;
    }
    values
};
