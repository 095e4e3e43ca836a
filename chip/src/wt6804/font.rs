//! The content of the chip's glyph ROM, and the characters that its glyphs stand for.

use std::collections::BTreeMap;

use super::{CELL_HEIGHT, CELL_WIDTH, Colour};

/// Glyphs and their character map. The default one is blank and maps nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Font {
    glyphs: Vec<Glyph>,
    colour_glyphs: Vec<ColourGlyph>,
    characters: BTreeMap<char, GlyphCode>,
}

/// Which glyph of the ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum GlyphCode {
    Plain(u8),
    /// One of $F0-$FF, while CFONT is set.
    MultiColour(u8),
}

impl GlyphCode {
    pub const FIRST_MULTI_COLOUR: u8 = 0xF0;

    /// The glyph that a byte of display RAM shows.
    pub fn shown(byte: u8, cfont: bool) -> Self {
        if cfont && byte >= Self::FIRST_MULTI_COLOUR { Self::MultiColour(byte) } else { Self::Plain(byte) }
    }

    pub fn byte(self) -> u8 {
        let (Self::Plain(byte) | Self::MultiColour(byte)) = self;
        byte
    }
}

impl Font {
    /// The plain glyphs, from code 0 to the last one that was set.
    pub fn glyphs(&self) -> &[Glyph] {
        &self.glyphs
    }

    /// The multi-colour glyphs, from code $F0 to the last one that was set.
    pub fn colour_glyphs(&self) -> &[ColourGlyph] {
        &self.colour_glyphs
    }

    pub fn glyph(&self, code: u8) -> Glyph {
        self.glyphs.get(usize::from(code)).copied().unwrap_or_default()
    }

    /// Only the low four bits of `code` count.
    pub fn colour_glyph(&self, code: u8) -> ColourGlyph {
        self.colour_glyphs.get(usize::from(code & 0x0F)).copied().unwrap_or_default()
    }

    pub fn set_glyph(&mut self, code: u8, glyph: Glyph) {
        set(&mut self.glyphs, code, glyph);
    }

    /// Only the low four bits of `code` count.
    pub fn set_colour_glyph(&mut self, code: u8, glyph: ColourGlyph) {
        set(&mut self.colour_glyphs, code & 0x0F, glyph);
    }

    pub fn is_blank(&self, code: GlyphCode) -> bool {
        match code {
            GlyphCode::Plain(code) => self.glyph(code).is_blank(),
            GlyphCode::MultiColour(code) => self.colour_glyph(code) == ColourGlyph::default(),
        }
    }

    /// Several characters may share a glyph.
    pub fn map(&mut self, character: char, code: GlyphCode) {
        self.characters.insert(character, code);
    }

    pub fn code_of(&self, character: char) -> Option<GlyphCode> {
        self.characters.get(&character).copied()
    }

    /// The first character, in Unicode's order, that is shown by a glyph.
    pub fn character_of(&self, code: GlyphCode) -> Option<char> {
        self.characters().find(|&(_, mapped)| mapped == code).map(|(character, _)| character)
    }

    /// The character map, in Unicode's order.
    pub fn characters(&self) -> impl Iterator<Item = (char, GlyphCode)> {
        self.characters.iter().map(|(&character, &code)| (character, code))
    }
}

fn set<T: Clone + Default>(glyphs: &mut Vec<T>, index: u8, glyph: T) {
    let index = usize::from(index);
    glyphs.resize(glyphs.len().max(index + 1), T::default());
    glyphs[index] = glyph;
}

/// 12 by 18 dots, each on or off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Glyph([u16; CELL_HEIGHT]);

impl Glyph {
    /// Asks for each dot, by its distances from the left and from the top.
    pub fn from_fn(mut is_on: impl FnMut(usize, usize) -> bool) -> Self {
        Self(std::array::from_fn(|y| (0..CELL_WIDTH).fold(0, |line, x| line << 1 | u16::from(is_on(x, y)))))
    }

    /// Dots outside the cell are off.
    pub fn dot(&self, x: usize, y: usize) -> bool {
        x < CELL_WIDTH && self.0.get(y).is_some_and(|line| line >> (CELL_WIDTH - 1 - x) & 1 != 0)
    }

    /// From the top, with the leftmost dot in bit 11.
    pub fn lines(&self) -> [u16; CELL_HEIGHT] {
        self.0
    }

    pub fn is_blank(&self) -> bool {
        *self == Self::default()
    }
}

/// 12 by 18 dots, each with a colour. Black ones show the background.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ColourGlyph([Glyph; 3]);

impl ColourGlyph {
    pub fn from_fn(colour: impl Fn(usize, usize) -> Colour) -> Self {
        Self([0, 1, 2].map(|channel| Glyph::from_fn(|x, y| colour(x, y).rgb()[channel])))
    }

    pub fn dot(&self, x: usize, y: usize) -> Colour {
        Colour::from_rgb(self.0.each_ref().map(|plane| plane.dot(x, y)))
    }

    /// Red, green and blue.
    pub fn planes(&self) -> &[Glyph; 3] {
        &self.0
    }
}
