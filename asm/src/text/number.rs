//! Number notations: ca65's, Intel's suffixes and C's prefixes.

use super::token::Flaw;

#[inline]
pub fn parse(text: &str) -> Result<u32, Flaw> {
    let (digits, radix) = match text.as_bytes() {
        [b'$', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] => (digits, 16),
        [b'%', digits @ ..] => (digits, 2),
        [b'0'..=b'9', .., b'h' | b'H'] => (&text.as_bytes()[..text.len() - 1], 16),
        [b'0', b'b' | b'B', digits @ ..] if !digits.is_empty() => (digits, 2),
        [digits @ .., b'b' | b'B'] => (digits, 2),
        digits => (digits, 10),
    };
    let mut value: Option<u32> = None;
    for &digit in digits.iter().filter(|&&digit| digit != b'_') {
        let digit = char::from(digit).to_digit(radix).ok_or(Flaw::Number)?;
        let shifted = value.unwrap_or(0).checked_mul(radix);
        value = Some(shifted.and_then(|shifted| shifted.checked_add(digit)).ok_or(Flaw::NumberTooLarge)?);
    }
    value.ok_or(Flaw::Number)
}
