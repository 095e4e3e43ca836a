//! The file that says which character each code shows.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;
use wtasm_chip::wt6804::{Font, GlyphCode};
use wtasm_diag::codes::INVALID_VALUE;
use wtasm_diag::{Diagnostic, FileId, Location, Outcome, Sources, parse_toml};

use crate::osd::{Faults, describe};

pub struct CharacterMap(BTreeMap<char, Entry>);

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub character: char,
    pub code: GlyphCode,
    pub location: Location,
}

/// Each key is a run of characters, and its value the code of the first.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    characters: BTreeMap<Spanned<String>, u8>,
    #[serde(default, alias = "multi_color")]
    multi_colour: BTreeMap<Spanned<String>, u8>,
}

impl CharacterMap {
    pub fn parse(sources: &Sources, file: FileId) -> Outcome<Self> {
        let parsed: File = match parse_toml(sources, file) {
            Ok(parsed) => parsed,
            Err(error) => return Outcome::failed(vec![error]),
        };
        let is_guess = sources.file(file).encoding() == wtasm_diag::Encoding::Legacy;
        let plain = parsed.characters.iter().map(|(run, &first)| (run, GlyphCode::Plain(first)));
        let coloured = parsed.multi_colour.iter().map(|(run, &first)| (run, GlyphCode::MultiColour(first)));
        let (mut map, mut faults) = (Self(BTreeMap::new()), Faults::default());
        for (run, first) in plain.chain(coloured) {
            let location = file.span(run.span()).into();
            if is_guess && !run.get_ref().is_ascii() {
                let fault =
                    Diagnostic::new(wtasm_diag::codes::TEXT_ENCODING, "this text is in an unknown code page");
                faults.push(fault.at(location).help("save the file as UTF-8"));
            } else {
                faults.take(map.add(run.get_ref(), first, location));
            }
        }
        if map.0.is_empty() && faults.is_empty() {
            let fault = Diagnostic::new(INVALID_VALUE, "the character map has no characters").at(file);
            faults.push(fault.help("list them under [characters], as in `\"ABC\" = 0x41`"));
        }
        faults.finish(map)
    }

    /// The map of a font, as a file that [`CharacterMap::parse`] reads.
    pub fn text_of(font: &Font) -> String {
        let mut entries: Vec<(GlyphCode, char)> =
            font.characters().map(|(character, code)| (code, character)).collect();
        entries.sort();
        let mut out = String::from("# Each character and its code in the WT6804's glyph ROM.\n");
        for kind in entries.chunk_by(|a, b| is_plain(a.0) == is_plain(b.0)) {
            out += if is_plain(kind[0].0) { "\n[characters]\n" } else { "\n[multi_colour]\n" };
            for &(code, character) in kind {
                out += &format!("\"{}\" = 0x{:02X}\n", escaped(character), code.byte());
            }
        }
        out
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.0.values()
    }

    fn add(&mut self, run: &str, first: GlyphCode, location: Location) -> Result<(), Diagnostic> {
        let fault = |message: String| Diagnostic::new(INVALID_VALUE, message).at(location);
        if !is_plain(first) && first.byte() < GlyphCode::FIRST_MULTI_COLOUR {
            return Err(fault(format!("no multi-colour glyph has the code ${:02X}", first.byte()))
                .help("use 0xF0 to 0xFF"));
        }
        let mut bytes = first.byte()..=u8::MAX;
        for character in run.nfc() {
            let Some(byte) = bytes.next() else {
                return Err(fault(format!("{} would get a code past $FF", describe(character)))
                    .help("start the run at a lower code, or split it"));
            };
            let code = GlyphCode::shown(byte, !is_plain(first));
            let earlier = *self.0.entry(character).or_insert(Entry { character, code, location });
            if earlier.code != code {
                return Err(fault(format!("{} has two codes", describe(character)))
                    .label(earlier.location, format!("it is ${:02X} here", earlier.code.byte()))
                    .help("keep one of them"));
            }
        }
        Ok(())
    }
}

fn is_plain(code: GlyphCode) -> bool {
    matches!(code, GlyphCode::Plain(_))
}

fn escaped(character: char) -> String {
    match character {
        '"' | '\\' => format!("\\{character}"),
        ' ' => " ".into(),
        _ if character.is_control() || character.is_whitespace() || character == '\u{AD}' => {
            format!("\\u{:04X}", u32::from(character))
        }
        _ => character.into(),
    }
}
