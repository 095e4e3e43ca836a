//! The registers and their fields. Fields have the datasheet's names; it gives the registers none.

/// A byte with named fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    pub name: &'static str,
    /// In the register row; 0 for the [`ATTRIBUTE`] and [`ROW_SIZE`] layouts, which have no one place.
    pub column: u8,
    pub reset: u8,
    /// The bits that a reset leaves at no stated value.
    pub undefined: u8,
    pub description: &'static str,
    pub fields: &'static [Field],
}

/// Adjacent bits of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    pub name: &'static str,
    pub column: u8,
    pub mask: u8,
}

impl Field {
    /// This field's value in a byte of its register.
    pub const fn of(self, byte: u8) -> u8 {
        (byte & self.mask) >> self.mask.trailing_zeros()
    }

    /// The bits that give this field a value.
    pub const fn with(self, value: u8) -> u8 {
        (value << self.mask.trailing_zeros()) & self.mask
    }
}

macro_rules! registers {
    ($list:ident: $($name:ident = $column:literal, $reset:literal, $undefined:literal, $text:literal
        { $($field:ident $mask:literal)* })*) => {
        $(
            #[doc = $text]
            pub const $name: Register = Register {
                name: stringify!($name),
                column: $column,
                reset: $reset,
                undefined: $undefined,
                description: $text,
                fields: &[$($field),*],
            };
            $(pub const $field: Field = Field { name: stringify!($field), column: $column, mask: $mask };)*
        )*
        pub const $list: &[Register] = &[$($name),*];
    };
}

// Name = column, reset value, undefined bits.
registers! { RAM_LAYOUTS:
    ATTRIBUTE = 0, 0x00, 0x70, "A cell's background, blinking and colour" { BG_RGB 0x70 BLINK 0x08 CH_RGB 0x07 }
    ROW_SIZE = 0, 0x00, 0x00, "A row's double height and double width" { DCH 0x02 DCW 0x01 }
}

registers! { REGISTERS:
    W1_ROWS = 0, 0x00, 0xFF, "Window 1: first and last row" { W1RS 0xF0 W1RE 0x0F }
    W1_START = 1, 0x00, 0xF8, "Window 1: first column, enable, shadow" { W1CS 0xF8 W1EN 0x04 W1SHD 0x01 }
    W1_END = 2, 0x00, 0xFF, "Window 1: last column, colour" { W1CE 0xF8 W1_RGB 0x07 }
    W2_ROWS = 3, 0x00, 0xFF, "Window 2: first and last row" { W2RS 0xF0 W2RE 0x0F }
    W2_START = 4, 0x00, 0xF8, "Window 2: first column, enable, shadow" { W2CS 0xF8 W2EN 0x04 W2SHD 0x01 }
    W2_END = 5, 0x00, 0xFF, "Window 2: last column, colour" { W2CE 0xF8 W2_RGB 0x07 }
    W3_ROWS = 6, 0x00, 0xFF, "Window 3: first and last row" { W3RS 0xF0 W3RE 0x0F }
    W3_START = 7, 0x00, 0xF8, "Window 3: first column, enable, shadow" { W3CS 0xF8 W3EN 0x04 W3SHD 0x01 }
    W3_END = 8, 0x00, 0xFF, "Window 3: last column, colour" { W3CE 0xF8 W3_RGB 0x07 }
    W4_ROWS = 9, 0x00, 0xFF, "Window 4: first and last row" { W4RS 0xF0 W4RE 0x0F }
    W4_START = 10, 0x00, 0xF8, "Window 4: first column, enable, shadow" { W4CS 0xF8 W4EN 0x04 W4SHD 0x01 }
    W4_END = 11, 0x00, 0xFF, "Window 4: last column, colour" { W4CE 0xF8 W4_RGB 0x07 }
    VPOS = 12, 0x04, 0x00, "The top is at line VS x 4 + 2; never 0" { VS 0xFF }
    HPOS = 13, 0x0F, 0x00, "The left edge is at dot HS x 6 + 45; never 0" { HS 0xFF }
    HEIGHT = 14, 0x00, 0x00, "Character height, 18 to 71 lines" { CH 0x7F }
    HRES = 15, 0x40, 0x00, "A line has HR x 12 + HORR x 6 + 6 dots" { HR 0x7F }
    SPACING = 16, 0x00, 0x00, "Lines below each row" { RSP 0x1F }
    CONTROL = 17, 0x00, 0x00, "Display on, border or shadow, fade, clearing" {
        ENOSD 0x80 BSEN 0x40 SHADW 0x20 FADE 0x10 BLANK 0x08 WINCLR 0x04 RAMCLR 0x02 FBKGC 0x01
    }
    OUTPUT = 18, 0xFC, 0x00, "Pin polarities and the PLL's range" {
        TRIC 0x80 FBKGP 0x40 SELVCL 0x10 HPOL 0x08 VPOL 0x04 VCO 0x03
    }
    SHADOW_COLOUR = 19, 0x00, 0x77, "Colours of window shadows, and of character borders and shadows" {
        WS_RGB 0x70 CS_RGB 0x07
    }
    FONT = 20, 0x00, 0x00, "Codes $F0-$FF show the multi-colour glyphs" { CFONT 0x01 }
    SHADOW_WIDTH = 21, 0x00, 0xFF, "Window shadows are WSW x 2 + 2 dots wide" {
        WSW4 0xC0 WSW3 0x30 WSW2 0x0C WSW1 0x03
    }
    SHADOW_HEIGHT = 22, 0x00, 0xFF, "Window shadows are WSH x 2 + 2 lines high" {
        WSH4 0xC0 WSH3 0x30 WSH2 0x0C WSH1 0x03
    }
    EFFECTS = 23, 0x00, 0x00, "Fade directions and speed, blink speed, six more dots a line" {
        DISH 0x80 DISV 0x40 FVC 0x30 BKS 0x0C HORR 0x01
    }
    PINS = 24, 0x00, 0x00, "POUT, and the colour pins as general outputs" {
        POC 0x80 ROC 0x40 GOC 0x20 BOC 0x10 PO 0x08 RO 0x04 GO 0x02 BO 0x01
    }
    CLOCK = 25, 0x80, 0x00, "The PLL, or an external dot clock" { ENPLL 0x80 CLKS 0x40 CKP 0x08 CKD 0x07 }
    TEST_MODE = 31, 0x00, 0x00, "Must be $00 for a CRT and $08 for an LCD" { TEST 0x3F }
}

/// The one value besides 0 that [`TEST_MODE`] may have.
pub const TEST_MODE_LCD: u8 = 0x08;

/// The fields of one window.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Window {
    pub rows: [Field; 2],
    pub columns: [Field; 2],
    pub enable: Field,
    pub colour: Field,
    pub shadow: Field,
    /// Width and height.
    pub shadow_size: [Field; 2],
}

const fn window([top, bottom, left, right, enable, colour, shadow, width, height]: [Field; 9]) -> Window {
    Window {
        rows: [top, bottom],
        columns: [left, right],
        enable,
        colour,
        shadow,
        shadow_size: [width, height],
    }
}

/// From front to back.
pub const WINDOWS: [Window; 4] = [
    window([W1RS, W1RE, W1CS, W1CE, W1EN, W1_RGB, W1SHD, WSW1, WSH1]),
    window([W2RS, W2RE, W2CS, W2CE, W2EN, W2_RGB, W2SHD, WSW2, WSH2]),
    window([W3RS, W3RE, W3CS, W3CE, W3EN, W3_RGB, W3SHD, WSW3, WSH3]),
    window([W4RS, W4RE, W4CS, W4CE, W4EN, W4_RGB, W4SHD, WSW4, WSH4]),
];

/// The register at a column of the register row.
pub fn at(column: u8) -> Option<&'static Register> {
    REGISTERS.iter().find(|register| register.column == column)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_share_no_bit_and_cover_the_undefined_ones() {
        for register in REGISTERS.iter().chain(RAM_LAYOUTS) {
            let all = register.fields.iter().fold(0, |all, field| {
                assert_eq!(all & field.mask, 0, "{}", field.name);
                all | field.mask
            });
            assert_eq!(register.undefined & !all, 0, "{}", register.name);
        }
        let columns: Vec<u8> = REGISTERS.iter().map(|register| register.column).collect();
        assert_eq!(columns, (0..=25).chain([31]).collect::<Vec<u8>>());
    }
}
