//! The WT6804 on-screen display: its registers, cells and glyphs.
//!
//! ```text
//!            column 0 ... 29          30
//! row 0-14   character codes          row size       and, in a second plane, attributes
//! row 15     windows and frame registers, at columns 0-25 and 31
//! row 16     reset, at column 31
//! ```

mod font;
mod frame;
mod include_file;
pub mod register;

pub use font::{ColourGlyph, Font, Glyph, GlyphCode};
pub use frame::{CharacterHeight, DotsPerLine, PLL_HZ, Scale, vco_band, vco_range};
pub use include_file::include_file;

/// The 7-bit I2C address; $7A on the wire.
pub const I2C_ADDRESS: u8 = 0x3D;
pub const FASTEST_SCL_HZ: u32 = 100_000;
/// On HFLB.
pub const FASTEST_H_HZ: u32 = 120_000;
/// While RAM is written, the dot clock must be more than this many times SCL.
pub const DOTS_PER_SCL: u32 = 24;

pub const ROWS: u8 = 15;
pub const COLUMNS: u8 = 30;
/// Of a glyph, in dots.
pub const CELL_WIDTH: usize = 12;
/// Of a glyph, in lines.
pub const CELL_HEIGHT: usize = 18;

/// Where a byte is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    pub plane: Plane,
    pub row: u8,
    pub column: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Plane {
    /// Character codes, and every register.
    Character,
    Attribute,
}

impl Cell {
    /// The bits of a row or column byte that hold its number.
    pub const NUMBER: u8 = 0x1F;
    /// Tells a row byte from a column byte.
    pub const ROW_FLAG: u8 = 0x80;
    /// In a row byte, selects the attribute plane.
    pub const ATTRIBUTE_FLAG: u8 = 0x20;
    /// In a column byte, starts format (c): all that follows is data.
    pub const RUN_FLAG: u8 = 0x40;

    pub const REGISTER_ROW: u8 = ROWS;
    pub const ROW_SIZE_COLUMN: u8 = COLUMNS;
    /// A write here has the effect of a power-on reset.
    pub const RESET: Self = Self { plane: Plane::Character, row: 16, column: 31 };

    pub const fn register(column: u8) -> Self {
        Self { plane: Plane::Character, row: Self::REGISTER_ROW, column }
    }

    pub const fn row_size(row: u8) -> Self {
        Self { plane: Plane::Character, row, column: Self::ROW_SIZE_COLUMN }
    }

    pub const fn row_byte(self) -> u8 {
        match self.plane {
            Plane::Character => Self::ROW_FLAG | self.row,
            Plane::Attribute => Self::ROW_FLAG | Self::ATTRIBUTE_FLAG | self.row,
        }
    }
}

/// One bit each of red, green and blue. As a background, black lets through what is behind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Colour(u8);

impl Colour {
    pub const BLACK: Self = Self(0);
    pub const WHITE: Self = Self(7);
    /// In the order of [`Colour::bits`].
    pub const NAMES: [&str; 8] = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"];

    /// From the low three bits, red being the highest.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits & 7)
    }

    pub const fn bits(self) -> u8 {
        self.0
    }

    pub fn from_rgb(channels: [bool; 3]) -> Self {
        Self(channels.into_iter().fold(0, |bits, on| bits << 1 | u8::from(on)))
    }

    pub fn rgb(self) -> [bool; 3] {
        [4, 2, 1].map(|bit| self.0 & bit != 0)
    }
}
