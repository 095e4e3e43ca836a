//! Spells the chip out as `wt6804.inc`.

use std::fmt::Write;

use super::register::{self, Field, Register};
use super::{
    CELL_HEIGHT, COLUMNS, Cell, CharacterHeight, Colour, DotsPerLine, I2C_ADDRESS, PLL_HZ, ROWS, vco_range,
};

/// Every register and bit, and macros that compute the frame registers, as source that ca65 assembles too.
pub fn include_file() -> String {
    let mut out = String::from(
        "; WT6804 registers and bits. Generated from wtasm's description of the chip.\n\
         ; A register's value is its column in row 15; its bits are masks in the scope of the same name.\n\n\
         .ifndef __WT6804_INC__\n__WT6804_INC__ = 1\n\n",
    );
    out += &addressing();
    out += "\n; Colours. As a background, black lets through what is behind.\n";
    for (bits, name) in Colour::NAMES.iter().enumerate() {
        writeln!(out, "OSD_{:<7} = {bits}", name.to_uppercase()).ok();
    }
    for layout in register::RAM_LAYOUTS {
        write!(out, "\n; {}\n{}", layout.description, scope(layout)).ok();
    }
    for register in register::REGISTERS {
        let Register { name, column, description, .. } = register;
        write!(out, "\n; {description}\nOSD_{name} = {column}\n{}", scope(register)).ok();
    }
    out + &frame_macros() + &height_macro() + "\n.endif\n"
}

fn addressing() -> String {
    let constants = [
        ("ADDRESS", I2C_ADDRESS << 1, "the first byte after START"),
        ("ROWS", ROWS, "of display RAM"),
        ("COLUMNS", COLUMNS, "of display RAM"),
        ("ROW_CHARACTERS", Cell::ROW_FLAG, "row byte, plus the row"),
        ("ROW_ATTRIBUTES", Cell::ROW_FLAG | Cell::ATTRIBUTE_FLAG, "row byte, plus the row"),
        ("ROW_REGISTERS", Cell::register(0).row_byte(), "row byte of the registers below"),
        ("ROW_RESET", Cell::RESET.row_byte(), "row byte: a write here resets the chip"),
        ("COLUMN_RESET", Cell::RESET.column, "and its column byte"),
        ("COLUMN_ROW_SIZE", Cell::ROW_SIZE_COLUMN, "column byte of a character row's OSD_ROW_SIZE"),
        ("COLUMN_RUN", Cell::RUN_FLAG, "added to a column byte: format (c), data up to STOP"),
    ];
    constants.map(|(name, value, meaning)| format!("OSD_{name:<15} = ${value:02X}  ; {meaning}\n")).concat()
}

fn scope(register: &Register) -> String {
    let mut out = format!(".scope OSD_{}\n", register.name);
    for (name, mask) in register.fields.iter().flat_map(symbols) {
        writeln!(out, "        {name:<7} = %{mask:08b}").ok();
    }
    if register.undefined == 0 {
        writeln!(out, "        DEFAULT = ${:02X}", register.reset).ok();
    }
    out + ".endscope\n"
}

/// A field's mask and, if it has several bits, each of them as the datasheet names it.
fn symbols(field: &Field) -> Vec<(String, u8)> {
    let mut symbols = vec![(field.name.to_owned(), field.mask)];
    let width = field.mask.count_ones() as usize;
    for bit in (0..width).rev().filter(|_| width > 1) {
        let name = match field.name.strip_suffix("RGB") {
            Some(stem) => format!("{stem}{}", ["B", "G", "R"][bit]),
            None => format!("{}{bit}", field.name),
        };
        symbols.push((name, field.with(1 << bit)));
    }
    symbols
}

fn frame_macros() -> String {
    let (fewest, most) = DotsPerLine::RANGE.into_inner();
    let (slowest, fastest) = PLL_HZ.into_inner();
    let [low, middle] = [1, 2].map(|vco| vco_range(vco).map_or(0, |range| *range.end()));
    let (slowest_mhz, fastest_mhz) = (slowest / 1_000_000, fastest / 1_000_000);
    format!(
        r#"
; Computes the frame registers for an H frequency in Hz and the dots wanted on a line:
;
;       osd_frame VGA, 31469, 510
;       lda #VGA::HRES
;
; DOTS is the nearest multiple of 6. HRES and OUTPUT are for the registers of those names: OUTPUT is
; the register's default with VCO filled in. HORR is bit 0 of OSD_EFFECTS, and 0 where DOTS is 12n + 6.
.macro osd_frame name, h_hz, dots
        .scope name
                DOTS   = ((dots) + 3) / 6 * 6
                HRES   = (DOTS - 6) / 12
                HORR   = (DOTS - 6) / 6 & 1
                PLL_HZ = DOTS * (h_hz)
                VCO    = 1 + (PLL_HZ > {low}) + (PLL_HZ > {middle})
                OUTPUT = ${default:02X} | VCO
                .if (dots) < {fewest} || (dots) > {most}
                        .error "the WT6804 makes {fewest} to {most} dots a line"
                .elseif PLL_HZ < {slowest}
                        .error "the WT6804's PLL would run below {slowest_mhz} MHz: ask for more dots, and give the H frequency in Hz"
                .elseif PLL_HZ > {fastest}
                        .error "the WT6804's PLL would run above {fastest_mhz} MHz: ask for fewer dots"
                .endif
        .endscope
.endmacro

; The same as a row of a table: the three bytes HRES, OUTPUT and HORR.
.macro osd_frame_bytes h_hz, dots
        .scope
                osd_frame frame, h_hz, dots
                .byte frame::HRES, frame::OUTPUT, frame::HORR
        .endscope
.endmacro
"#,
        default = register::OUTPUT.reset,
    )
}

fn height_macro() -> String {
    let (lowest, highest) = CharacterHeight::RANGE.into_inner();
    format!(
        r#"
; The byte for OSD_HEIGHT that makes characters this many lines high.
.macro osd_height_byte lines
        .if (lines) < {lowest} || (lines) > {highest}
                .error "the WT6804's characters are {lowest} to {highest} lines high"
        .elseif (lines) < 2 * {CELL_HEIGHT}
                .byte (lines) - {CELL_HEIGHT}
        .else
                .byte ((lines) / {CELL_HEIGHT}) << 5 | ((lines) .mod {CELL_HEIGHT})
        .endif
.endmacro
"#
    )
}
