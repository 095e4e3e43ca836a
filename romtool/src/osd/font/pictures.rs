//! A font as a picture: to draw on, or to check.

use wtasm_chip::wt6804::{CELL_HEIGHT, CELL_WIDTH, Colour, Font, GlyphCode};

use super::built_in;

const ACROSS: usize = 16;

type Rgb = [u8; 3];

/// The sheet that reads back as the same glyphs: white on black, 16 to a row, and a last row for colour.
pub fn glyph_sheet(font: &Font) -> Vec<u8> {
    let mut canvas = Canvas::new(ACROSS * CELL_WIDTH, (ACROSS + 1) * CELL_HEIGHT, [0; 3]);
    for (index, code) in every_code().enumerate() {
        canvas.glyph(font, code, (index % ACROSS * CELL_WIDTH, index / ACROSS * CELL_HEIGHT), 1, [0; 3]);
    }
    canvas.to_png()
}

/// Every glyph at twice its size, in a table of codes. Those that no character maps to are on grey.
pub fn proof_sheet(font: &Font) -> Vec<u8> {
    const SCALE: usize = 2;
    const PITCH: (usize, usize) = (SCALE * CELL_WIDTH + 6, SCALE * CELL_HEIGHT + 6);
    const MARGIN: (usize, usize) = (4 * CELL_WIDTH, CELL_HEIGHT + 8);
    const MAPPED: Rgb = [0x10, 0x20, 0x70];
    const UNMAPPED: Rgb = [0x48; 3];
    let rows = ACROSS + usize::from(!font.colour_glyphs().is_empty());
    let mut canvas = Canvas::new(MARGIN.0 + ACROSS * PITCH.0 + 1, MARGIN.1 + rows * PITCH.1 + 1, [0; 3]);
    let labels = built_in();
    for (index, code) in every_code().take(rows * ACROSS).enumerate() {
        let (row, column) = (index / ACROSS, index % ACROSS);
        let (left, top) = (MARGIN.0 + column * PITCH.0, MARGIN.1 + row * PITCH.1);
        let paper = if font.character_of(code).is_some() { MAPPED } else { UNMAPPED };
        canvas.glyph(font, code, (left, top), SCALE, paper);
        if row == 0 {
            canvas.text(&labels, &format!("{column:X}"), (left + CELL_WIDTH / 2, 4));
        }
        if column == 0 {
            let label = if row < ACROSS { format!("${:02X}", code.byte()) } else { "RGB".into() };
            canvas.text(&labels, &label, (CELL_WIDTH / 2, top + CELL_HEIGHT / 2));
        }
    }
    canvas.to_png()
}

fn every_code() -> impl Iterator<Item = GlyphCode> {
    (0..=u8::MAX)
        .map(GlyphCode::Plain)
        .chain((GlyphCode::FIRST_MULTI_COLOUR..=u8::MAX).map(GlyphCode::MultiColour))
}

struct Canvas {
    width: usize,
    pixels: Vec<Rgb>,
}

impl Canvas {
    fn new(width: usize, height: usize, paper: Rgb) -> Self {
        Self { width, pixels: vec![paper; width * height] }
    }

    fn glyph(&mut self, font: &Font, code: GlyphCode, (left, top): (usize, usize), scale: usize, paper: Rgb) {
        let (plain, coloured) = (font.glyph(code.byte()), font.colour_glyph(code.byte()));
        for y in 0..CELL_HEIGHT * scale {
            for x in 0..CELL_WIDTH * scale {
                let colour = match code {
                    GlyphCode::Plain(_) if plain.dot(x / scale, y / scale) => Colour::WHITE,
                    GlyphCode::Plain(_) => Colour::BLACK,
                    GlyphCode::MultiColour(_) => coloured.dot(x / scale, y / scale),
                };
                let rgb =
                    if colour == Colour::BLACK { paper } else { colour.rgb().map(|on| u8::from(on) * 255) };
                self.pixels[(top + y) * self.width + left + x] = rgb;
            }
        }
    }

    fn text(&mut self, font: &Font, text: &str, (left, top): (usize, usize)) {
        for (index, code) in text.chars().filter_map(|character| font.code_of(character)).enumerate() {
            self.glyph(font, code, (left + index * CELL_WIDTH, top), 1, [0; 3]);
        }
    }

    fn to_png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut bytes, self.width as u32, (self.pixels.len() / self.width) as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()))
            .expect("a sheet is never empty, and memory takes every write");
        bytes
    }
}
