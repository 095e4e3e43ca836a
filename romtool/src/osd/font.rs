//! Fonts: from drawings and a character map to the content of the chip's glyph ROM.

mod bdf;
mod built_in;
mod character_map;
mod mcm;
mod pictures;
mod sheet;
mod tables;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use unicode_normalization::UnicodeNormalization;
use wtasm_chip::wt6804::{Colour, ColourGlyph, Font, Glyph, GlyphCode};
use wtasm_diag::{Diagnostic, FileId, Location, Outcome, Sources};

use super::{Faults, codes, describe};
pub use built_in::{built_in, built_in_codes};
pub use character_map::CharacterMap;
pub use pictures::{glyph_sheet, proof_sheet};
pub use tables::{assembly, include_file, rom_image};

/// The glyphs of a font file.
pub struct Artwork {
    /// At the codes that the file implies; missing if it has more glyphs than the chip has codes.
    numbered: Option<Font>,
    named: Named,
    file: Option<FileId>,
}

/// Glyphs that are known by their character, and so can go at any code.
enum Named {
    None,
    BuiltIn,
    Listed(BTreeMap<char, Glyph>),
}

impl Artwork {
    pub fn built_in() -> Self {
        Self { numbered: Some(built_in()), named: Named::BuiltIn, file: None }
    }

    /// Reads a PNG sheet, a BDF file or a MAX7456 `.mcm` file, whatever its name.
    pub fn read(sources: &mut Sources, path: &Path, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        if bytes.starts_with(b"\x89PNG") {
            let file = sources.name_only(path);
            return sheet::read(&bytes)
                .map(|font| Self::by_position(font, file))
                .map_err(|error| error.at(file));
        }
        let file = sources.add(path, bytes);
        let text = sources.file(file).text();
        match text.split_whitespace().next() {
            Some("STARTFONT" | "COMMENT") => bdf::read(text, file),
            Some("MAX7456") => mcm::read(text, file).map(|font| Self::by_position(font, file)),
            _ => Err(invalid("this is not a font that wtasm reads")
                .at(file)
                .help("give a PNG sheet of 12x18 cells, a BDF file or a MAX7456 .mcm file")),
        }
    }

    /// Whether the file leaves open which character each glyph is. Without a map, ASCII is assumed.
    pub fn lacks_characters(&self) -> bool {
        matches!(self.named, Named::None)
    }

    /// The font, with the codes of `map` if there is one, and cut down to `subset` if there is one.
    /// Characters of `subset` that have no glyph are left for their users to report.
    pub fn into_font(mut self, map: Option<&CharacterMap>, subset: Option<&BTreeSet<char>>) -> Outcome<Font> {
        let mut faults = Faults::default();
        let font = match (map, subset) {
            (Some(map), _) if !self.lacks_characters() => Some(self.placed_by(map, subset, &mut faults)),
            _ => {
                if let Some(map) = map {
                    self.numbered = self.numbered.map(|font| labelled_by(&font, map, &mut faults));
                }
                let whole = || self.numbered.clone().ok_or_else(|| self.too_many());
                faults.take(subset.map_or_else(whole, |subset| self.cut_down(subset)))
            }
        };
        faults.finish(font.unwrap_or_default())
    }

    fn by_position(mut font: Font, file: FileId) -> Self {
        for code in b' '..=b'~' {
            let is_drawn =
                usize::from(code) < font.glyphs().len() && font.glyph(code).is_blank() == (code == b' ');
            if is_drawn {
                font.map(code.into(), GlyphCode::Plain(code));
            }
        }
        Self { numbered: Some(font), named: Named::None, file: Some(file) }
    }

    fn glyph_of(&self, character: char) -> Option<Glyph> {
        match &self.named {
            Named::None => None,
            Named::BuiltIn => built_in::glyph_of(character),
            Named::Listed(glyphs) => glyphs.get(&character).copied(),
        }
    }

    /// Puts each glyph at the code that the map gives its character.
    fn placed_by(&self, map: &CharacterMap, subset: Option<&BTreeSet<char>>, faults: &mut Faults) -> Font {
        let mut font = Font::default();
        let mut drawn = BTreeSet::new();
        let entries =
            || map.entries().filter(|entry| subset.is_none_or(|subset| subset.contains(&entry.character)));
        for entry in entries() {
            font.map(entry.character, entry.code);
            if let Some(glyph) = self.glyph_of(entry.character).filter(|_| drawn.insert(entry.code)) {
                draw(&mut font, entry.code, glyph);
            }
        }
        for entry in entries().filter(|entry| !drawn.contains(&entry.code)) {
            match self.named {
                // The map describes a chip whose drawings we lack, so this one only stands in for them.
                Named::BuiltIn => draw(&mut font, entry.code, built_in::placeholder()),
                _ => faults.push(not_in_font(&describe(entry.character), entry.location)),
            }
        }
        font
    }

    /// Numbers the glyphs afresh, in their old order, after a blank one.
    fn cut_down(&self, subset: &BTreeSet<char>) -> Result<Font, Diagnostic> {
        let old = self.numbered.clone().unwrap_or_default();
        let mut numbered: BTreeMap<GlyphCode, Vec<char>> = BTreeMap::new();
        let mut plain = vec![(Glyph::default(), Vec::new())];
        let mut others = Vec::new();
        for &character in subset {
            match old.code_of(character) {
                Some(code) => numbered.entry(code).or_default().push(character),
                None => others.extend(self.glyph_of(character).map(|glyph| (glyph, vec![character]))),
            }
        }
        let mut font = Font::default();
        for (code, characters) in numbered {
            match code {
                GlyphCode::Plain(code) => plain.push((old.glyph(code), characters)),
                GlyphCode::MultiColour(code) => {
                    let new = GlyphCode::FIRST_MULTI_COLOUR + font.colour_glyphs().len() as u8;
                    font.set_colour_glyph(new, old.colour_glyph(code));
                    characters
                        .into_iter()
                        .for_each(|character| font.map(character, GlyphCode::MultiColour(new)));
                }
            }
        }
        plain.extend(others);
        if plain.len() > 256 {
            return Err(invalid(format!(
                "the text needs {} glyphs, and the WT6804 has 255 and a blank",
                plain.len() - 1
            ))
            .maybe_at(self.file.map(Location::File))
            .help("use fewer different characters, or fewer languages"));
        }
        for (code, (glyph, characters)) in (0..=u8::MAX).zip(plain) {
            font.set_glyph(code, glyph);
            characters.into_iter().for_each(|character| font.map(character, GlyphCode::Plain(code)));
        }
        Ok(font)
    }

    fn too_many(&self) -> Diagnostic {
        invalid("this font has more glyphs than the WT6804's 256")
            .maybe_at(self.file.map(Location::File))
            .help("cut it down with `--subset` (`subset = true` in the manifest), or choose glyphs with a character map")
    }
}

/// The characters that a text is shown with: a letter and its accents are one.
pub fn characters_of(text: &str) -> impl Iterator<Item = char> {
    text.nfc()
}

/// The same glyphs under another map.
fn labelled_by(glyphs: &Font, map: &CharacterMap, faults: &mut Faults) -> Font {
    let mut font = Font::default();
    (0..=u8::MAX).zip(glyphs.glyphs()).for_each(|(code, &glyph)| font.set_glyph(code, glyph));
    (0..=u8::MAX).zip(glyphs.colour_glyphs()).for_each(|(code, &glyph)| font.set_colour_glyph(code, glyph));
    for entry in map.entries() {
        if font.is_blank(entry.code) && !entry.character.is_whitespace() {
            let glyph = format!("{}: code ${:02X} is blank", describe(entry.character), entry.code.byte());
            faults.push(not_in_font(&glyph, entry.location));
        }
        font.map(entry.character, entry.code);
    }
    font
}

fn draw(font: &mut Font, code: GlyphCode, glyph: Glyph) {
    match code {
        GlyphCode::Plain(code) => font.set_glyph(code, glyph),
        GlyphCode::MultiColour(code) => {
            font.set_colour_glyph(code, ColourGlyph::from_fn(|x, y| Colour::from_rgb([glyph.dot(x, y); 3])));
        }
    }
}

fn not_in_font(glyph: &str, location: Location) -> Diagnostic {
    Diagnostic::new(codes::MISSING_GLYPH, format!("the font has no glyph for {glyph}"))
        .at(location)
        .help("draw it, or correct the character map")
}

fn invalid(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(codes::FONT_INVALID, message)
}
