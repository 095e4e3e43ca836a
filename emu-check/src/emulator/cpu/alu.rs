//! Arithmetic and logic. Each operation works out its value first, and only if an input has unknown
//! bits, which bits of the result those can change.

use super::{Byte, flag};

#[inline(always)]
pub fn and(a: Byte, b: Byte) -> Byte {
    bitwise(a, b, a.value() & b.value(), |a, b| a.zeros() | b.zeros())
}

#[inline(always)]
pub fn or(a: Byte, b: Byte) -> Byte {
    bitwise(a, b, a.value() | b.value(), |a, b| a.ones() | b.ones())
}

#[inline(always)]
pub fn xor(a: Byte, b: Byte) -> Byte {
    bitwise(a, b, a.value() ^ b.value(), |_, _| 0)
}

/// `forced` gives the bits that one input settles alone.
#[inline(always)]
fn bitwise(a: Byte, b: Byte, value: u8, forced: fn(Byte, Byte) -> u8) -> Byte {
    #[cold]
    fn with_unknowns(a: Byte, b: Byte, value: u8, forced: fn(Byte, Byte) -> u8) -> Byte {
        Byte::derived(value, (a.unknown() | b.unknown()) & !forced(a, b), &[a, b])
    }
    if a.is_plain() & b.is_plain() { value.into() } else { with_unknowns(a, b, value, forced) }
}

/// The result and the carry out.
#[inline(always)]
pub fn rotate_left(byte: Byte, carry: Byte) -> (Byte, Byte) {
    rotate(byte, carry, 7, |bits, carry| bits << 1 | carry)
}

/// The result and the carry out.
#[inline(always)]
pub fn rotate_right(byte: Byte, carry: Byte) -> (Byte, Byte) {
    rotate(byte, carry, 0, |bits, carry| bits >> 1 | carry << 7)
}

#[inline(always)]
fn rotate(byte: Byte, carry: Byte, bit_out: u8, shift: fn(u8, u8) -> u8) -> (Byte, Byte) {
    #[cold]
    fn with_unknowns(byte: Byte, carry: Byte, bit_out: u8, shift: fn(u8, u8) -> u8) -> (Byte, Byte) {
        let (value, unknown) = (shift(byte.value(), carry.value()), shift(byte.unknown(), carry.unknown()));
        (Byte::derived(value, unknown, &[byte, carry]), byte.bit(bit_out))
    }
    if byte.is_plain() & carry.is_plain() {
        (shift(byte.value(), carry.value()).into(), (byte.value() >> bit_out & 1).into())
    } else {
        with_unknowns(byte, carry, bit_out, shift)
    }
}

/// Adds a constant, with no carry in or out.
#[inline(always)]
pub fn offset(byte: Byte, by: i8) -> Byte {
    #[cold]
    fn with_unknowns(byte: Byte, by: u8) -> Byte {
        add_with_unknowns(byte, by.into(), false.into()).result
    }
    if byte.is_plain() { byte.value().wrapping_add_signed(by).into() } else { with_unknowns(byte, by as u8) }
}

/// A result with the flags that go with it, in the form that the CPU keeps them.
#[derive(Clone, Copy)]
pub struct Sum {
    pub result: Byte,
    pub negative: Byte,
    pub zero: Byte,
    pub carry: Byte,
    pub overflow: Byte,
}

#[inline(always)]
pub fn add(a: Byte, b: Byte, carry: Byte) -> Sum {
    if a.is_plain() & b.is_plain() & carry.is_plain() {
        add_values(a.value(), b.value(), carry.value())
    } else {
        add_with_unknowns(a, b, carry)
    }
}

#[inline(always)]
fn add_values(a: u8, b: u8, carry: u8) -> Sum {
    let [low, high] = (u16::from(a) + u16::from(b) + u16::from(carry)).to_le_bytes();
    let (result, overflow) = (low.into(), (a ^ low) & (b ^ low) & 0x80 != 0);
    Sum { result, negative: result, zero: result, carry: high.into(), overflow: overflow.into() }
}

/// A carry into a bit is unknown exactly where the least and the greatest possible sums differ.
#[cold]
fn add_with_unknowns(a: Byte, b: Byte, carry: Byte) -> Sum {
    let inputs = [a, b, carry];
    let least: u16 = inputs.iter().map(|input| u16::from(input.ones())).sum();
    let spread: u16 = inputs.iter().map(|input| u16::from(input.unknown())).sum();
    let [low, high] = (least ^ (least + spread)).to_le_bytes();
    let unknown = low | a.unknown() | b.unknown() | carry.unknown();
    let sum = add_values(a.value(), b.value(), carry.value());
    let result = Byte::derived(sum.result.value(), unknown, &inputs);
    Sum {
        result,
        negative: result,
        zero: result,
        carry: Byte::derived(sum.carry.value(), high, &inputs),
        overflow: Byte::derived(sum.overflow.value(), unknown >> 7, &inputs),
    }
}

/// N, Z and C of `a - b`.
#[inline(always)]
pub fn compare(a: Byte, b: Byte) -> (Byte, Byte, Byte) {
    #[cold]
    fn with_unknowns(a: Byte, b: Byte) -> [Byte; 3] {
        let difference = add_with_unknowns(a, b.complement(), true.into());
        // One known bit that differs settles Z, even where the difference is all unknown.
        [difference.negative, xor(a, b), difference.carry]
    }
    if a.is_plain() & b.is_plain() {
        let difference = a.value().wrapping_sub(b.value()).into();
        (difference, difference, (a.value() >= b.value()).into())
    } else {
        with_unknowns(a, b).into()
    }
}

/// The NMOS part takes Z from the binary sum, and N and V from the sum with only its low digit adjusted.
#[cold]
pub fn add_decimal(a: Byte, b: Byte, carry: Byte) -> Sum {
    let (left, right) = (a.value(), b.value());
    let mut low = (left & 0x0F) + (right & 0x0F) + carry.value();
    if low > 9 {
        low = (low + 6) & 0x0F | 0x10;
    }
    let half_adjusted = add_values(left & 0xF0, right & 0xF0, low);
    let total = u16::from(left & 0xF0) + u16::from(right & 0xF0) + u16::from(low);
    let total = if total >= 0xA0 { total + 0x60 } else { total };
    let blur = |byte: Byte, mask| blur(byte.value(), mask, &[a, b, carry]);
    Sum {
        result: blur((total as u8).into(), 0xFF),
        negative: blur(half_adjusted.negative, 0x80),
        zero: add(a, b, carry).zero,
        carry: blur((total > 0xFF).into(), 1),
        overflow: blur(half_adjusted.overflow, 1),
    }
}

/// The NMOS part takes all flags from the binary difference.
#[cold]
pub fn subtract_decimal(a: Byte, b: Byte, carry: Byte) -> Sum {
    let [left, right, carried] = [a, b, carry].map(|input| i16::from(input.value()));
    let mut low = (left & 0x0F) - (right & 0x0F) + carried - 1;
    if low < 0 {
        low = ((low - 6) & 0x0F) - 0x10;
    }
    let total = (left & 0xF0) - (right & 0xF0) + low;
    let total = if total < 0 { total - 0x60 } else { total };
    Sum { result: blur(total as u8, 0xFF, &[a, b, carry]), ..add(a, b.complement(), carry) }
}

/// A value whose bits in `mask` are unknown if any input bit is.
fn blur(value: u8, mask: u8, inputs: &[Byte]) -> Byte {
    let tainted = inputs.iter().any(|input| input.unknown() != 0);
    Byte::derived(value, if tainted { mask } else { 0 }, inputs)
}

pub fn pack_status([carry, zero, decimal, overflow, negative]: [Byte; 5], masked: bool) -> Byte {
    let flags = [carry, zero.is_zero(), decimal, overflow, negative.bit(7)];
    let masks = [flag::CARRY, flag::ZERO, flag::DECIMAL, flag::OVERFLOW, flag::NEGATIVE];
    let gather =
        |part: fn(Byte) -> u8| -> u8 { flags.iter().zip(masks).map(|(&flag, mask)| part(flag) * mask).sum() };
    let fixed = flag::ALWAYS | if masked { flag::MASKED } else { 0 };
    Byte::derived(gather(Byte::value) | fixed, gather(Byte::unknown), &flags)
}
