//! X11's Glyph Bitmap Distribution Format.

use std::collections::BTreeMap;

use wtasm_chip::wt6804::{CELL_HEIGHT, CELL_WIDTH, Font, Glyph, GlyphCode};
use wtasm_diag::{Diagnostic, FileId, Location};

use super::{Artwork, Named, invalid};

/// Width, height, and the offsets of the lower left corner from the origin on the baseline.
type BoundingBox = [i32; 4];

pub(super) fn read(text: &str, file: FileId) -> Result<Artwork, Diagnostic> {
    let mut lines = (1..).zip(text.lines()).filter_map(|(number, line)| Line::new(line, file.line(number)));
    let (mut font_box, mut registry, mut encoding) = (None, "ISO10646", "1");
    let mut glyphs = BTreeMap::new();
    loop {
        let line = lines.next().ok_or_else(|| cut_short(file.into(), "ENDFONT"))?;
        match line.keyword {
            "FONTBOUNDINGBOX" => font_box = Some(line.numbers()?),
            "CHARSET_REGISTRY" => registry = line.rest.trim_matches('"'),
            "CHARSET_ENCODING" => encoding = line.rest.trim_matches('"'),
            "STARTCHAR" => {
                let font_box =
                    font_box.ok_or_else(|| line.fault("no FONTBOUNDINGBOX comes before the first glyph"))?;
                glyphs.extend(read_glyph(&line, &mut lines, font_box)?);
            }
            "ENDFONT" if glyphs.is_empty() => {
                return Err(line.fault("the font has no glyph with an ENCODING"));
            }
            "ENDFONT" => return identify(glyphs, &format!("{registry}-{encoding}").to_uppercase(), file),
            _ => {}
        }
    }
}

struct Line<'a> {
    keyword: &'a str,
    rest: &'a str,
    location: Location,
}

impl<'a> Line<'a> {
    fn new(text: &'a str, location: Location) -> Option<Self> {
        let (keyword, rest) = text.trim().split_once([' ', '\t']).unwrap_or((text.trim(), ""));
        (!keyword.is_empty() && keyword != "COMMENT").then(|| Self { keyword, rest: rest.trim(), location })
    }

    fn numbers<const N: usize>(&self) -> Result<[i32; N], Diagnostic> {
        let is_sane = |number: &i32| number.unsigned_abs() <= char::MAX.into();
        let numbers = self.rest.split_whitespace().take(N).map(|word| word.parse().ok().filter(is_sane));
        let numbers = numbers.collect::<Option<Vec<i32>>>().and_then(|numbers| numbers.try_into().ok());
        numbers.ok_or_else(|| self.fault(&format!("{} needs {N} whole number(s)", self.keyword)))
    }

    fn fault(&self, message: &str) -> Diagnostic {
        invalid(message).at(self.location).help("correct the file, or export it again as BDF")
    }
}

/// A glyph and its ENCODING, unless it has none. The font's box is centred in the cell.
fn read_glyph<'a>(
    start: &Line<'_>,
    lines: &mut impl Iterator<Item = Line<'a>>,
    font_box: BoundingBox,
) -> Result<Option<(u32, Glyph)>, Diagnostic> {
    let mut next = || lines.next().ok_or_else(|| cut_short(start.location, "this glyph's ENDCHAR"));
    let (mut encoding, mut own_box) = (None, font_box);
    loop {
        let line = next()?;
        match line.keyword {
            "ENCODING" => encoding = u32::try_from(line.numbers::<1>()?[0]).ok(),
            "BBX" => own_box = line.numbers()?,
            "BITMAP" => break,
            "STARTCHAR" | "ENDCHAR" | "ENDFONT" => return Err(start.fault("this glyph has no BITMAP")),
            _ => {}
        }
    }
    let ([width, height, x, y], [font_width, font_height, font_x, font_y]) = (own_box, font_box);
    let left = (CELL_WIDTH as i32 - font_width).max(0) / 2 + x - font_x;
    let top = (CELL_HEIGHT as i32 - font_height).max(0) / 2 + (font_height + font_y) - (height + y);
    let mut dots = [[false; CELL_WIDTH]; CELL_HEIGHT];
    for row in 0..height {
        for column in inked_columns(&next()?, width)? {
            let dot = usize::try_from(top + row).ok().zip(usize::try_from(left + column).ok());
            *dot.and_then(|(y, x)| dots.get_mut(y)?.get_mut(x))
                .ok_or_else(|| too_large(start, font_box))? = true;
        }
    }
    let end = next()?;
    if end.keyword != "ENDCHAR" {
        return Err(end.fault(&format!("ENDCHAR is expected here, after {height} rows")));
    }
    Ok(encoding.map(|encoding| (encoding, Glyph::from_fn(|x, y| dots[y][x]))))
}

fn inked_columns(row: &Line<'_>, width: i32) -> Result<Vec<i32>, Diagnostic> {
    let digits: Option<Vec<u32>> = row.keyword.chars().map(|digit| digit.to_digit(16)).collect();
    let digits = digits.filter(|digits| digits.len() as i64 * 4 >= width.into() && row.rest.is_empty());
    let digits =
        digits.ok_or_else(|| row.fault(&format!("a row of {width} dots in hex digits is expected here")))?;
    Ok((0..width).filter(|&column| digits[column as usize / 4] & 8 >> (column % 4) != 0).collect())
}

/// Finds which character each ENCODING is. In a character set that we don't know, it can only be a code.
fn identify(glyphs: BTreeMap<u32, Glyph>, charset: &str, file: FileId) -> Result<Artwork, Diagnostic> {
    let is_unicode = charset.starts_with("ISO10646") || charset == "ISO8859-1";
    let label = charset.trim_start_matches("MICROSOFT-");
    let code_page = encoding_rs::Encoding::for_label(label.as_bytes()).filter(|page| page.is_single_byte());
    if !is_unicode && code_page.is_none() {
        let mut font = Font::default();
        for (&encoding, &glyph) in &glyphs {
            let unknown =
                || invalid(format!("the character set {} is not known", crate::osd::excerpt(charset)));
            let code = u8::try_from(encoding)
                .map_err(|_| unknown().at(file).help("re-encode the font as ISO10646-1"))?;
            font.set_glyph(code, glyph);
        }
        return Ok(Artwork::by_position(font, file));
    }
    let character = |encoding: u32| match code_page.filter(|_| !is_unicode) {
        Some(page) => page
            .decode_without_bom_handling_and_without_replacement(&[u8::try_from(encoding).ok()?])?
            .chars()
            .next(),
        None => char::from_u32(encoding),
    };
    let named = glyphs.into_iter().filter_map(|(encoding, glyph)| Some((character(encoding)?, glyph)));
    let named: BTreeMap<char, Glyph> = named.filter(|(character, _)| !character.is_control()).collect();
    Ok(Artwork { numbered: number(&named), named: Named::Listed(named), file: Some(file) })
}

/// Latin-1 keeps its own codes, and the rest take the free ones, but for the blank at 0.
fn number(glyphs: &BTreeMap<char, Glyph>) -> Option<Font> {
    let mut free = (1..=u8::MAX).filter(|&code| !glyphs.contains_key(&code.into()));
    let mut font = Font::default();
    for (&character, &glyph) in glyphs {
        let code = u8::try_from(character).ok().or_else(|| free.next())?;
        font.set_glyph(code, glyph);
        font.map(character, GlyphCode::Plain(code));
    }
    Some(font)
}

fn too_large(start: &Line<'_>, [width, height, ..]: BoundingBox) -> Diagnostic {
    invalid(format!(
        "this glyph of a {width}x{height} font has dots outside the WT6804's {CELL_WIDTH}x{CELL_HEIGHT} cell"
    ))
    .at(start.location)
    .help("use a smaller font, or redraw the glyph")
}

fn cut_short(location: Location, missing: &str) -> Diagnostic {
    invalid(format!("the file ends before {missing}")).at(location).help("it may be cut short: copy it again")
}
