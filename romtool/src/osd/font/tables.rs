//! A font as bytes and as assembly source.

use wtasm_chip::wt6804::{ColourGlyph, Font, Glyph, GlyphCode};

use super::built_in::SYMBOLS;
use crate::source::{Source, quoted};

/// 27 bytes for each plain glyph and 81 for each multi-colour one, which start after all 256 plain ones.
pub fn rom_image(font: &Font) -> Vec<u8> {
    let plain = if font.colour_glyphs().is_empty() { font.glyphs().len() } else { 256 };
    let plain = (0..=u8::MAX).take(plain).flat_map(|code| packed(&font.glyph(code)));
    plain.chain(font.colour_glyphs().iter().flat_map(packed_planes)).collect()
}

/// The same bytes as [`rom_image`], in one table for each kind of glyph.
pub fn assembly(font: &Font) -> String {
    let title = |code: GlyphCode| {
        let character = font.character_of(code).map(|character| quoted(&character.to_string()));
        format!("${:02X} {}", code.byte(), character.unwrap_or_default()).trim_end().to_owned()
    };
    let mut source =
        Source::new("WT6804 glyphs: 18 lines of 12 dots, two lines in three bytes, the top left dot first.");
    source.read_only(|source| {
        source.table("osd_glyphs", "From code $00.", |source| {
            for (code, glyph) in (0..=u8::MAX).zip(font.glyphs()) {
                source.byte_table(&packed(glyph), &title(GlyphCode::Plain(code)));
            }
        });
        if !font.colour_glyphs().is_empty() {
            source.table(
                "osd_colour_glyphs",
                "From code $F0, each as a red, a green and a blue glyph.",
                |source| {
                    for (code, glyph) in (GlyphCode::FIRST_MULTI_COLOUR..=u8::MAX).zip(font.colour_glyphs()) {
                        source.byte_table(&packed_planes(glyph), &title(GlyphCode::MultiColour(code)));
                    }
                },
            );
        }
    });
    source.finish()
}

/// The character map as constants, for firmware that writes glyphs itself.
pub fn include_file(font: &Font) -> String {
    let hex = |code: GlyphCode| format!("${:02X}", code.byte());
    let mut source = Source::new("The codes of the WT6804's glyphs.");
    source.guarded("__OSD_FONT_INC__", |source| {
        for (character, name) in [(' ', "SPACE"), ('0', "ZERO")].into_iter().chain(SYMBOLS) {
            if let Some(code) = font.code_of(character) {
                source.constant(&format!("GLYPH_{name}"), hex(code), "");
            }
        }
        source.line("\n; Every character, by its Unicode number.");
        for (character, code) in font.characters() {
            source.constant(
                &format!("GLYPH_U{:04X}", u32::from(character)),
                hex(code),
                &quoted(&character.to_string()),
            );
        }
        source.line("\n; Makes the ASCII text that follows it come out in these codes.\n.macro osd_charmap");
        let moved = |&(character, code): &(char, GlyphCode)| {
            matches!(character, ' '..='~') && character as u8 != code.byte()
        };
        for (character, code) in font.characters().filter(moved) {
            source.line(format_args!("        .charmap ${:02X}, {}", character as u8, hex(code)));
        }
        source.line(".endmacro");
    });
    source.finish()
}

fn packed(glyph: &Glyph) -> Vec<u8> {
    let pair = |lines: &[u16]| [(lines[0] >> 4) as u8, (lines[0] << 4 | lines[1] >> 8) as u8, lines[1] as u8];
    glyph.lines().chunks(2).flat_map(pair).collect()
}

fn packed_planes(glyph: &ColourGlyph) -> Vec<u8> {
    glyph.planes().iter().flat_map(packed).collect()
}
