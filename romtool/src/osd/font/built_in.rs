//! The font that needs no file: letters from X11's public-domain 9x18 fixed font, bars and arrows of our own.

use embedded_graphics::geometry::{OriginDimensions, Point};
use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::mapping::{self, StrGlyphMapping};
use embedded_graphics::mono_font::{
    MonoFont, iso_8859_1, iso_8859_2, iso_8859_5, iso_8859_7, iso_8859_9, iso_8859_15,
};
use wtasm_chip::wt6804::{Font, Glyph, GlyphCode};

/// Our own glyphs, from code 1 on, with the names that firmware knows them by.
pub(super) const SYMBOLS: [(char, &str); 16] = [
    ('░', "BAR_0"),
    ('▎', "BAR_1"),
    ('▌', "BAR_2"),
    ('▊', "BAR_3"),
    ('█', "BAR_4"),
    ('├', "BAR_LEFT"),
    ('┤', "BAR_RIGHT"),
    ('←', "ARROW_LEFT"),
    ('→', "ARROW_RIGHT"),
    ('↑', "ARROW_UP"),
    ('↓', "ARROW_DOWN"),
    ('↔', "ARROW_ACROSS"),
    ('↕', "ARROW_UP_DOWN"),
    ('◀', "POINTER_LEFT"),
    ('▶', "POINTER_RIGHT"),
    ('◐', "CONTRAST"),
];

/// What word processors type, and the plainer character that shows it.
const LOOK_ALIKES: [(char, char); 10] = [
    ('\u{A0}', ' '),
    ('\u{202F}', ' '),
    ('‘', '\''),
    ('’', '\''),
    ('“', '"'),
    ('”', '"'),
    ('„', '"'),
    ('–', '-'),
    ('—', '-'),
    ('−', '-'),
];

const ALPHABETS: [(&StrGlyphMapping<'_>, &MonoFont<'_>); 6] = [
    (&mapping::ISO_8859_1, &iso_8859_1::FONT_9X18_BOLD),
    (&mapping::ISO_8859_15, &iso_8859_15::FONT_9X18_BOLD),
    (&mapping::ISO_8859_2, &iso_8859_2::FONT_9X18_BOLD),
    (&mapping::ISO_8859_9, &iso_8859_9::FONT_9X18_BOLD),
    (&mapping::ISO_8859_5, &iso_8859_5::FONT_9X18_BOLD),
    (&mapping::ISO_8859_7, &iso_8859_7::FONT_9X18_BOLD),
];

pub fn built_in() -> Font {
    drawn_with(glyph_of)
}

/// The built-in font's character map with no glyphs, which is all that firmware needs, and is far quicker to make.
pub fn built_in_codes() -> Font {
    drawn_with(|_| None)
}

/// Latin-1 lies $20 below its own codes, which leaves $F0-$FF to multi-colour glyphs.
fn drawn_with(glyph_of: fn(char) -> Option<Glyph>) -> Font {
    let symbols = (0x01..=u8::MAX).zip(SYMBOLS.map(|(character, _)| character));
    let ascii = (b' '..=b'~').zip(' '..='~');
    let western = (0x81..=u8::MAX).zip(('¡'..='ÿ').chain("ŒœŠšŽžŸ€".chars()));
    let mut font = Font::default();
    for (code, character) in symbols.chain(ascii).chain(western) {
        font.set_glyph(code, glyph_of(character).unwrap_or_default());
        font.map(character, GlyphCode::Plain(code));
    }
    for (character, plain) in LOOK_ALIKES {
        font.map(character, GlyphCode::Plain(plain as u8));
    }
    font
}

/// Also has the Central European, Turkish, Cyrillic and Greek letters, for which [`built_in`] has no room.
pub(super) fn glyph_of(character: char) -> Option<Glyph> {
    let plain = LOOK_ALIKES.iter().find(|pair| pair.0 == character).map_or(character, |pair| pair.1);
    symbol(plain).or_else(|| letter(plain))
}

/// An empty box.
pub(super) fn placeholder() -> Glyph {
    let inside = |x, y, margin| (margin..12 - margin).contains(&x) && (margin + 1..17 - margin).contains(&y);
    Glyph::from_fn(|x, y| inside(x, y, 1) && !inside(x, y, 2))
}

fn letter(character: char) -> Option<Glyph> {
    const LEFT_MARGIN: usize = 1;
    let (_, font) =
        ALPHABETS.iter().find(|(mapping, _)| !character.is_control() && mapping.contains(character))?;
    let (width, height) = (font.character_size.width as usize, font.character_size.height as usize);
    let (index, across) = (font.glyph_mapping.index(character), font.image.size().width as usize / width);
    let (left, top) = (index % across * width, index / across * height);
    Some(Glyph::from_fn(|x, y| {
        let Some(x) = x.checked_sub(LEFT_MARGIN).filter(|&x| x < width) else { return false };
        font.image.pixel(Point::new((left + x) as i32, (top + y) as i32)).is_some_and(|dot| dot.is_on())
    }))
}

/// Shapes are given by the distances from the cell's centre, in half dots.
fn symbol(character: char) -> Option<Glyph> {
    let shape: fn(i32, i32) -> bool = match character {
        '░' => |x, y| bar(0, x, y),
        '▎' => |x, y| bar(1, x, y),
        '▌' => |x, y| bar(2, x, y),
        '▊' => |x, y| bar(3, x, y),
        '█' => |x, y| bar(4, x, y),
        '├' => |x, y| bar_end(x, y),
        '┤' => |x, y| bar_end(-x, y),
        '←' => |x, y| arrow(-x, y),
        '→' => |x, y| arrow(x, y),
        '↑' => |x, y| arrow(-y, x),
        '↓' => |x, y| arrow(y, x),
        '↔' => |x, y| arrow(x.abs(), y) && (x.abs() > 3 || y.abs() < 2),
        '↕' => |x, y| arrow(y.abs() - 4, x),
        '◀' => |x, y| x < 7 && y.abs() <= x + 6,
        '▶' => |x, y| x > -7 && y.abs() <= 6 - x,
        '◐' => |x, y| x * x + y * y < 110 && (x < 0 || x * x + y * y > 65),
        _ => return None,
    };
    Some(Glyph::from_fn(|x, y| shape(2 * x as i32 - 11, 2 * y as i32 - 17)))
}

/// Two rails, filled from the left by quarters.
fn bar(quarters: i32, x: i32, y: i32) -> bool {
    y.abs() == 11 || (y.abs() <= 7 && x + 11 < 6 * quarters)
}

fn bar_end(x: i32, y: i32) -> bool {
    (x == 9 && y.abs() <= 11) || (x == 11 && y.abs() == 11)
}

fn arrow(along: i32, across: i32) -> bool {
    let is_head = along >= 3 && across.abs() <= 10 - along;
    is_head || (across.abs() == 1 && along.abs() <= 9)
}
