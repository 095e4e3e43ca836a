//! String tables: from the files that translators keep to the bytes that `osd_strings.inc` decodes.

mod delimited;
mod dictionary;
mod gettext;
mod grid;
mod listing;
mod pack;
mod table;
#[cfg(test)]
mod tests;
mod toml_table;
mod workbook;

use rustc_hash::FxHashMap;
use wtasm_chip::wt6804::{COLUMNS, Font, GlyphCode};
use wtasm_diag::{Diagnostic, Outcome};

use super::{Faults, codes, describe, excerpt};
use crate::Assembly;
use crate::source;
use pack::Packed;
pub use pack::Sizes;
use table::{Entry, Field, Name};
pub use table::{Table, TableFile};

/// Every string in every language, in a font's codes and packed.
pub struct Strings {
    languages: Vec<Name>,
    ids: Vec<Name>,
    by_symbol: FxHashMap<String, usize>,
    /// String by string, each in all its languages.
    texts: Vec<Text>,
    packed: Packed,
}

/// Characters and their glyphs, one for one.
#[derive(Clone, Default)]
pub(super) struct Text {
    pub characters: String,
    pub glyphs: Vec<GlyphCode>,
}

impl Text {
    /// `subject` names the text in a message.
    pub fn encode(characters: &str, font: &Font, subject: impl Fn() -> String) -> Result<Self, Diagnostic> {
        let glyph = |character| {
            font.code_of(character).ok_or_else(|| {
                Diagnostic::new(
                    codes::MISSING_GLYPH,
                    format!("{}: the font has no glyph for {}", subject(), describe(character)),
                )
                .help("replace the character, or add it to the font and its character map")
            })
        };
        let mut glyphs = Vec::with_capacity(characters.len());
        for character in characters.chars() {
            glyphs.push(glyph(character)?);
        }
        Ok(Self { characters: characters.into(), glyphs })
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.glyphs.iter().map(|glyph| glyph.byte()).collect()
    }

    /// A character that shows right only while CFONT is set, or only while it is clear.
    pub fn needing_cfont(&self, is_set: bool) -> Option<char> {
        let is_wrong_otherwise = |glyph: GlyphCode| GlyphCode::shown(glyph.byte(), !is_set) != glyph;
        self.characters
            .chars()
            .zip(&self.glyphs)
            .find(|(_, glyph)| is_wrong_otherwise(**glyph))
            .map(|found| found.0)
    }
}

/// The fault of text that has both kinds of glyph at $F0-$FF.
pub(super) fn cfont_clash(subject: &str, plain: char, coloured: char) -> Diagnostic {
    let message = format!(
        "{subject}: {} can't be shown beside the multi-colour {}",
        describe(plain),
        describe(coloured)
    );
    Diagnostic::new(codes::MISSING_GLYPH, message)
        .note("the multi-colour glyphs take the place of the plain ones at $F0-$FF")
        .help("move the plain glyph to a code below $F0")
}

impl Strings {
    /// With `compress`, a dictionary is used if that takes less ROM, its decoder included.
    pub fn build(table: &Table, font: &Font, compress: bool) -> Outcome<Self> {
        let mut faults = Faults::default();
        let mut texts = Vec::with_capacity(table.entries.len() * table.languages.len());
        for entry in &table.entries {
            let first = texts.len();
            for (index, language) in table.languages.iter().enumerate() {
                let text = match entry.texts.get(index).and_then(Option::as_ref) {
                    Some(field) => faults.take(encode(entry, language, field, font)),
                    None => {
                        faults.push(missing(entry, language, &table.languages[0]));
                        texts.get(first).cloned()
                    }
                };
                texts.push(text.unwrap_or_default());
            }
        }
        let packed = Packed::new(&texts, table.languages.len(), compress);
        let packed = faults.take(packed.map_err(|error| error.at(table.languages[0].field.location)));
        let ids: Vec<Name> = table.entries.iter().map(|entry| entry.id.clone()).collect();
        let by_symbol = ids.iter().map(|id| id.symbol.clone()).zip(0..).collect();
        faults.finish(Self {
            languages: table.languages.clone(),
            ids,
            by_symbol,
            texts,
            packed: packed.unwrap_or_default(),
        })
    }

    /// As the table names them.
    pub fn languages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.languages.iter().map(|language| language.field.text.as_str())
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = &str> {
        self.ids.iter().map(|id| id.field.text.as_str())
    }

    pub fn sizes(&self) -> Sizes {
        self.packed.sizes
    }

    /// The source has the include file's constants too, so that it can be included by itself.
    pub fn assembly(&self) -> Assembly {
        Assembly { source: listing::source(self), include: listing::include_file(self) }
    }

    /// Whether an ID takes two bytes.
    pub(super) fn has_long_ids(&self) -> bool {
        self.ids.len() > 256
    }

    pub(super) fn find(&self, id: &str) -> Option<usize> {
        self.by_symbol.get(&source::symbol(id)).copied()
    }

    pub(super) fn symbol(&self, id: usize) -> String {
        format!("STR_{}", self.ids[id].symbol)
    }

    /// One string in each language.
    pub(super) fn texts(&self, id: usize) -> &[Text] {
        &self.texts[id * self.languages.len()..][..self.languages.len()]
    }

    /// The codes that the decoder gets out of the packed bytes.
    pub(super) fn unpack(&self, id: usize, language: usize) -> Vec<u8> {
        self.packed.unpack(id * self.languages.len() + language)
    }
}

fn subject(entry: &Entry, field: &Field, language: &Name) -> String {
    format!(
        "{}`{}` in `{}`",
        field.row_prefix(),
        excerpt(&entry.id.field.text),
        excerpt(&language.field.text)
    )
}

fn encode(entry: &Entry, language: &Name, field: &Field, font: &Font) -> Result<Text, Diagnostic> {
    let subject = || subject(entry, field, language);
    let width = entry.width.unwrap_or(COLUMNS).min(COLUMNS);
    let text = Text::encode(&field.text, font, subject).map_err(|error| error.at(field.location))?;
    if let Some(excess) = field.text.chars().nth(width.into()) {
        let limit = if entry.width == Some(width) { "its width is" } else { "a row has" };
        let (length, excess) = (text.glyphs.len(), describe(excess));
        let message =
            format!("{} has {length} characters, and {limit} {width}: it is cut off at {excess}", subject());
        return Err(Diagnostic::new(codes::TOO_WIDE, message).at(field.location).help("shorten the text"));
    }
    match text.needing_cfont(true).and_then(|coloured| Some((text.needing_cfont(false)?, coloured))) {
        Some((plain, coloured)) => Err(cfont_clash(&subject(), plain, coloured).at(field.location)),
        None => Ok(text),
    }
}

fn missing(entry: &Entry, language: &Name, first: &Name) -> Diagnostic {
    let subject = subject(entry, &entry.id.field, language);
    let fault = if language.symbol == first.symbol {
        Diagnostic::new(
            codes::TABLE_INVALID,
            format!("{subject} has no text, and the other languages fall back to it"),
        )
        .help("fill it in; write `␣` for a text that is only a space")
    } else {
        let message = format!("{subject} has no translation, so `{}` is shown", excerpt(&first.field.text));
        Diagnostic::new(codes::MISSING_TRANSLATION, message)
            .help("translate it, or copy the text if it is the same")
    };
    fault.at(entry.id.field.location)
}
