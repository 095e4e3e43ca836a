//! A packed string table as assembly source.

use std::fmt::{self, Display};

use super::Strings;
use super::dictionary::Dictionary;
use super::pack::Piece;
use crate::source::{Source, hex_operands, quoted, text_operands};

pub(super) fn include_file(strings: &Strings) -> String {
    let mut source =
        Source::new("OSD strings: their IDs, and what the decoder in osd_strings.inc needs to know.");
    constants(strings, &mut source);
    source.finish()
}

pub(super) fn source(strings: &Strings) -> String {
    let mut source = Source::new("OSD strings, in the font's codes. The decoder is in osd_strings.inc.");
    constants(strings, &mut source);
    source.read_only(|source| {
        source.table(
            "osd_text",
            "The addresses of the languages' tables, those tables, then the text.",
            |source| {
                pointers(strings, source);
                source.line("");
                strings.packed.pieces.iter().for_each(|piece| text(strings, piece, source));
            },
        );
        if let Some(dictionary) = &strings.packed.dictionary {
            source.table("osd_dictionary", "What the tokens from 1 on stand for.", |source| {
                tokens(dictionary, source)
            });
        }
    });
    source.finish()
}

fn constants(strings: &Strings, source: &mut Source) {
    source.guarded("__OSD_TEXT_INC__", |source| {
        let dictionary = strings.packed.dictionary.as_ref();
        source.line(".global osd_text, osd_string_open, osd_string_next\n");
        source.constant("OSD_STRING_COUNT", strings.ids.len(), "");
        source.constant("OSD_LANGUAGE_COUNT", strings.languages.len(), "");
        source.constant("OSD_STRING_END", format_args!("${:02X}", strings.packed.end), "");
        source.constant("OSD_STRINGS_COMPRESSED", u8::from(dictionary.is_some()), "");
        if let Some(dictionary) = dictionary {
            source.constant("OSD_FIRST_PAIR", dictionary.first_pair(), "");
            source.constant("OSD_PAIR_COUNT", dictionary.pairs.len(), "");
            source.constant("OSD_PAIR_DEPTH", dictionary.depth(), "");
            source.line(".global osd_dictionary");
        }
        source.line("");
        for (index, language) in strings.languages.iter().enumerate() {
            source.constant(&format!("LANG_{}", language.symbol), index, &quoted(&language.field.text));
        }
        source.line("");
        for id in 0..strings.ids.len() {
            source.constant(&strings.symbol(id), id, &quoted(&strings.texts(id)[0].characters));
        }
    });
}

fn pointers(strings: &Strings, source: &mut Source) {
    let tables: Vec<String> =
        strings.languages.iter().map(|language| format!("table_{}", language.symbol)).collect();
    source.line(format_args!("        .lobytes {0}\n        .hibytes {0}", tables.join(", ")));
    for (language, table) in tables.iter().enumerate() {
        source.line(format_args!("\n{table}:"));
        for &piece in strings.packed.starts.iter().skip(language).step_by(tables.len()) {
            source.line(format_args!("        .word {}", label(strings, &strings.packed.pieces[piece])));
        }
    }
}

/// After the first string that starts there: the number of its language, and its ID.
fn label(strings: &Strings, piece: &Piece) -> impl Display {
    let (id, language) = (piece.text / strings.languages.len(), piece.text % strings.languages.len());
    fmt::from_fn(move |f| write!(f, "text{language}_{}", strings.ids[id].symbol))
}

fn text(strings: &Strings, piece: &Piece, source: &mut Source) {
    let whole = &strings.texts[piece.text].characters;
    let characters = &whole[..whole.char_indices().nth(piece.length).map_or(whole.len(), |(end, _)| end)];
    let mut operands = match strings.packed.dictionary {
        Some(_) => Vec::from_iter((!piece.bytes.is_empty()).then(|| hex_operands(&piece.bytes))),
        None => text_operands(characters.chars().zip(piece.bytes.iter().copied())),
    };
    let is_legible = operands.iter().all(|operand| operand.starts_with('"'));
    let mut comment = if is_legible { String::new() } else { quoted(characters) };
    comment += if piece.is_last { "" } else { " runs on" };
    operands.extend(piece.is_last.then(|| "OSD_STRING_END".to_owned()));
    source.line(format_args!("{}:", label(strings, piece)));
    source.bytes(&operands.join(", "), comment.trim_start());
}

fn tokens(dictionary: &Dictionary, source: &mut Source) {
    source.byte_table(&dictionary.alphabet, "the code of each glyph token");
    for (half, comment) in ["the first half of each pair", "the second half"].into_iter().enumerate() {
        source.byte_table(&dictionary.pairs.iter().map(|pair| pair[half]).collect::<Vec<u8>>(), comment);
    }
}
