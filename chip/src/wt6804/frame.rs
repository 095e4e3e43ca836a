//! How register values turn into dots, lines, frames and frequencies.

use std::ops::RangeInclusive;

use super::CELL_HEIGHT;

/// The dot clocks that the PLL can make.
pub const PLL_HZ: RangeInclusive<u32> = 13_000_000..=104_000_000;

/// The dot clocks that a value of VCO is for. The range of 0 lies above what the PLL is rated for.
pub fn vco_range(vco: u8) -> Option<RangeInclusive<u32>> {
    let lowest = (1..=3).contains(&vco).then(|| PLL_HZ.start() << (vco - 1))?;
    Some(lowest..=lowest * 2)
}

/// The value of VCO for a dot clock, if the PLL can make it.
pub fn vco_band(dot_clock_hz: f64) -> Option<u8> {
    let holds = |range: RangeInclusive<u32>| {
        (f64::from(*range.start())..=f64::from(*range.end())).contains(&dot_clock_hz)
    };
    (1..=3).find(|&vco| vco_range(vco).is_some_and(holds))
}

/// A field that counts in even steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    step: u16,
    offset: u16,
    least: u8,
    most: u8,
}

impl Scale {
    /// HS, in dots after the H pulse.
    pub const LEFT: Self = Self { step: 6, offset: 45, least: 1, most: 255 };
    /// VS, in lines after the V pulse.
    pub const TOP: Self = Self { step: 4, offset: 2, least: 1, most: 255 };
    /// WSW in dots and WSH in lines.
    pub const WINDOW_SHADOW: Self = Self { step: 2, offset: 2, least: 0, most: 3 };
    /// BKS, in frames on and as many off.
    pub const BLINK: Self = Self { step: 8, offset: 32, least: 0, most: 3 };
    /// FVC, in rows a frame.
    pub const FADE: Self = Self { step: 1, offset: 1, least: 0, most: 3 };
    /// RSP, in lines.
    pub const ROW_SPACING: Self = Self { step: 1, offset: 0, least: 0, most: 31 };
    /// HR and HORR together, HORR being the low bit, in dots.
    const LINE: Self = Self { step: 6, offset: 6, least: 0, most: 254 };

    /// What a field value stands for.
    pub const fn amount(self, value: u8) -> u16 {
        value as u16 * self.step + self.offset
    }

    /// The amounts that the field can be set to.
    pub const fn range(self) -> RangeInclusive<u16> {
        self.amount(self.least)..=self.amount(self.most)
    }

    /// The field value that comes nearest to an amount in range.
    pub fn nearest(self, amount: u16) -> Option<u8> {
        self.range().contains(&amount).then(|| ((amount - self.offset + self.step / 2) / self.step) as u8)
    }
}

/// The PLL's multiplier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DotsPerLine(u8);

impl DotsPerLine {
    pub const RANGE: RangeInclusive<u16> = Scale::LINE.range();

    pub const fn from_fields(hr: u8, horr: u8) -> Self {
        Self(hr << 1 | horr & 1)
    }

    /// The nearest that the chip can do.
    pub fn nearest(dots: u16) -> Option<Self> {
        Scale::LINE.nearest(dots).map(Self)
    }

    pub const fn hr(self) -> u8 {
        self.0 >> 1
    }

    pub const fn horr(self) -> u8 {
        self.0 & 1
    }

    pub const fn dots(self) -> u16 {
        Scale::LINE.amount(self.0)
    }

    pub fn dot_clock_hz(self, h_hz: f64) -> f64 {
        f64::from(self.dots()) * h_hz
    }
}

/// A value of CH. The datasheet's text on it is lost, so this follows the Myson MTV016.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CharacterHeight(pub u8);

impl CharacterHeight {
    pub const RANGE: RangeInclusive<u16> = 18..=71;

    pub fn from_lines(lines: u16) -> Option<Self> {
        let (times, extra) = (lines / CELL_HEIGHT as u16, lines % CELL_HEIGHT as u16);
        let bits = if times == 1 { extra } else { times << 5 | extra };
        Self::RANGE.contains(&lines).then_some(Self(bits as u8))
    }

    /// The line of the glyph that each line on the screen shows, from the top.
    pub fn glyph_lines(self) -> impl Iterator<Item = usize> {
        let times = usize::from(self.0 >> 5 & 3).max(1);
        (0..CELL_HEIGHT)
            .flat_map(move |line| std::iter::repeat_n(line, times + usize::from(self.repeats(line))))
    }

    fn repeats(self, line: usize) -> bool {
        match (self.0 & 0x1F, line) {
            (17.., _) => line <= 16,
            (16, _) => (1..=16).contains(&line),
            // CH3 has the odd lines, CH2 the odd multiples of 2, and so on.
            (bits, 1..=15) => bits & (8 >> line.trailing_zeros()) != 0,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repeated(ch: u8) -> Vec<usize> {
        let lines: Vec<usize> = CharacterHeight(ch).glyph_lines().collect();
        lines.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
    }

    #[test]
    fn each_height_bit_repeats_its_own_lines() {
        assert_eq!(repeated(0x01), [8]);
        assert_eq!(repeated(0x02), [4, 12]);
        assert_eq!(repeated(0x04), [2, 6, 10, 14]);
        assert_eq!(repeated(0x08), [1, 3, 5, 7, 9, 11, 13, 15]);
        assert_eq!(repeated(0x10), (1..=16).collect::<Vec<_>>());
        assert_eq!(repeated(0x1F), (0..=16).collect::<Vec<_>>());
        assert!(repeated(0x20).is_empty());
    }

    #[test]
    fn every_height_from_18_to_71_can_be_set() {
        for lines in 0..100 {
            let drawn = CharacterHeight::from_lines(lines).map(|height| height.glyph_lines().count() as u16);
            assert_eq!(drawn, (18..=71).contains(&lines).then_some(lines));
        }
    }

    #[test]
    fn the_pll_follows_the_datasheet() {
        assert_eq!(DotsPerLine::from_fields(0x40, 0).dots(), 774);
        assert_eq!(DotsPerLine::nearest(780).map(|line| (line.hr(), line.horr())), Some((0x40, 1)));
        assert_eq!(DotsPerLine::RANGE, 6..=1530);
        let bands = [12.9e6, 13e6, 25.9e6, 26.1e6, 52.1e6, 104e6, 104.1e6].map(vco_band);
        assert_eq!(bands, [None, Some(1), Some(1), Some(2), Some(3), Some(3), None]);
    }
}
