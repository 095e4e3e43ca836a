//! A set of byte values, as an interval and the bits that all of them share.

/// Never empty. `min` and `max` are members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Range {
    pub ones: u8,
    pub zeros: u8,
    pub min: u8,
    pub max: u8,
}

impl Range {
    pub const ANY: Self = Self { ones: 0, zeros: 0, min: 0, max: 0xFF };

    pub const fn exactly(byte: u8) -> Self {
        Self { ones: byte, zeros: !byte, min: byte, max: byte }
    }

    pub const fn with_bits(ones: u8, zeros: u8) -> Self {
        Self { ones, zeros, min: ones, max: !zeros }
    }

    pub fn single(self) -> Option<u8> {
        (self.min == self.max).then_some(self.min)
    }

    pub fn contains(self, byte: u8) -> bool {
        (self.min..=self.max).contains(&byte) && self.has_bits_of(byte)
    }

    pub fn iter(self) -> impl Iterator<Item = u8> + Clone {
        (self.min..=self.max).filter(move |&byte| self.has_bits_of(byte))
    }

    pub fn bit(self, mask: u8) -> Option<bool> {
        ((self.ones | self.zeros) & mask != 0).then_some(self.ones & mask != 0)
    }

    pub fn equals(self, other: Self) -> Option<bool> {
        match (self.single(), other.single()) {
            (Some(one), Some(another)) => Some(one == another),
            (_, Some(byte)) => (!self.contains(byte)).then_some(false),
            _ => self.meet(other).is_none().then_some(false),
        }
    }

    pub fn covers(self, other: Self) -> bool {
        self.join(other) == self
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            ones: self.ones & other.ones,
            zeros: self.zeros & other.zeros,
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        Self::new(
            self.ones | other.ones,
            self.zeros | other.zeros,
            self.min.max(other.min),
            self.max.min(other.max),
        )
    }

    pub fn between(self, min: u8, max: u8) -> Option<Self> {
        self.meet(Self { min, max, ..Self::ANY })
    }

    pub fn without(self, byte: u8) -> Option<Self> {
        if byte == self.min {
            self.between(byte.checked_add(1)?, 0xFF)
        } else if byte == self.max {
            self.between(0, byte - 1)
        } else {
            Some(self)
        }
    }

    pub fn not(self) -> Self {
        Self { ones: self.zeros, zeros: self.ones, min: !self.max, max: !self.min }
    }

    pub fn and(self, other: Self) -> Self {
        Self::result(self.ones & other.ones, self.zeros | other.zeros, 0, self.max.min(other.max))
    }

    pub fn or(self, other: Self) -> Self {
        self.not().and(other.not()).not()
    }

    pub fn xor(self, other: Self) -> Self {
        let ones = self.ones & other.zeros | self.zeros & other.ones;
        Self::with_bits(ones, self.ones & other.ones | self.zeros & other.zeros)
    }

    /// The binary sum and the carry out.
    pub fn add(self, other: Self, carry: Option<bool>) -> (Self, Option<bool>) {
        let (least, most) = (u8::from(carry == Some(true)), u8::from(carry != Some(false)));
        let low = u16::from(self.min) + u16::from(other.min) + u16::from(least);
        let high = u16::from(self.max) + u16::from(other.max) + u16::from(most);
        // A bit of the sum is known where both operands are, and the smallest and largest sum carry alike.
        let smallest = self.ones.wrapping_add(other.ones).wrapping_add(least);
        let largest = (!self.zeros).wrapping_add(!other.zeros).wrapping_add(most);
        let known = (self.ones | self.zeros) & (other.ones | other.zeros) & !(smallest ^ largest);
        let carry = (low >> 8 == high >> 8).then_some(low > 0xFF);
        let (min, max) = if carry.is_some() { (low as u8, high as u8) } else { (0, 0xFF) };
        (Self::result(smallest & known, !smallest & known, min, max), carry)
    }

    pub fn shift_left(self, carry: Option<bool>) -> (Self, Option<bool>) {
        let (one, zero) = (u8::from(carry == Some(true)), u8::from(carry == Some(false)));
        let out = self.bit(0x80);
        let (min, max) = if out.is_some() { (self.min << 1, self.max << 1 | 1) } else { (0, 0xFF) };
        (Self::result(self.ones << 1 | one, self.zeros << 1 | zero, min, max), out)
    }

    pub fn shift_right(self, carry: Option<bool>) -> (Self, Option<bool>) {
        let (one, zero) = (u8::from(carry == Some(true)) << 7, u8::from(carry == Some(false)) << 7);
        let (min, max) = (self.min >> 1 | one, self.max >> 1 | !zero & 0x80);
        (Self::result(self.ones >> 1 | one, self.zeros >> 1 | zero, min, max), self.bit(1))
    }

    fn has_bits_of(self, byte: u8) -> bool {
        byte & self.zeros == 0 && byte & self.ones == self.ones
    }

    /// An operation on sets that aren't empty has a result.
    fn result(ones: u8, zeros: u8, min: u8, max: u8) -> Self {
        Self::new(ones, zeros, min, max).unwrap_or(Self::ANY)
    }

    fn new(ones: u8, zeros: u8, min: u8, max: u8) -> Option<Self> {
        let bits = Self::with_bits(ones, zeros);
        if ones & zeros != 0 {
            return None;
        } else if min <= bits.min && bits.max <= max {
            return Some(bits);
        }
        let min = (min.max(ones)..=max.min(!zeros)).find(|&byte| bits.has_bits_of(byte))?;
        let max = (min..=max.min(!zeros)).rfind(|&byte| bits.has_bits_of(byte))?;
        let shared = !(0xFF_u16 >> (min ^ max).leading_zeros()) as u8;
        Some(Self { ones: ones | min & shared, zeros: zeros | !min & shared, min, max })
    }
}

#[cfg(test)]
mod tests {
    use super::Range;

    /// A set, and one of its members.
    fn sample(random: &mut fastrand::Rng) -> (Range, u8) {
        let (member, mask) = (random.u8(..), random.u8(..));
        let others = (0..random.usize(..4)).map(|_| Range::exactly(member ^ random.u8(..) & mask));
        (others.fold(Range::exactly(member), Range::join), member)
    }

    #[test]
    fn every_operation_holds_the_result_for_any_members() {
        let mut random = fastrand::Rng::with_seed(6502);
        for _ in 0..100_000 {
            let ((left, a), (right, b), c) = (sample(&mut random), sample(&mut random), random.bool());
            let carry = random.bool().then_some(c);
            let holds = |(range, out): (Range, Option<bool>), byte: u8, bit: bool| {
                assert!(range.contains(byte) && out != Some(!bit), "{left:?} {right:?} {a} {b} {carry:?}");
            };
            let sum = u16::from(a) + u16::from(b) + u16::from(c);
            holds(left.add(right, carry), sum as u8, sum > 0xFF);
            holds(left.shift_left(carry), a << 1 | u8::from(c), a >= 0x80);
            holds(left.shift_right(carry), a >> 1 | u8::from(c) << 7, a & 1 == 1);
            holds((left.and(right), left.equals(right)), a & b, a == b);
            holds((left.or(right), None), a | b, false);
            holds((left.xor(right), None), a ^ b, false);
            assert!(!right.contains(a) || left.meet(right).is_some_and(|both| both.contains(a)));
            assert!(a == b || left.without(b).is_some_and(|rest| rest.contains(a)));
        }
    }

    #[test]
    fn a_masked_and_doubled_index_is_exact() {
        let (index, carry) = Range::ANY.and(Range::exactly(3)).shift_left(Some(false));
        assert_eq!((index.iter().collect::<Vec<_>>(), carry), (vec![0, 2, 4, 6], Some(false)));
    }
}
