//! A string table as text, gathered from files of any format.

use std::path::PathBuf;

use encoding_rs::Encoding;
use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};
use wtasm_diag::codes::{INVALID_VALUE, LIMIT_EXCEEDED};
use wtasm_diag::{Diagnostic, FileId, Location, Outcome, Sources};

use super::{delimited, gettext, toml_table, workbook};
use crate::osd::{Faults, codes, describe, excerpt};
use crate::source;

const MOST_STRINGS: usize = 32_000;
pub(super) const MOST_LANGUAGES: usize = 64;
/// Strings times languages: one that is left out takes a pointer too.
const MOST_TEXTS: usize = 500_000;
const LARGEST_FILE: usize = 8 << 20;
const LONGEST_NAME: usize = 200;
/// A space that counts at either end of a cell too.
const VISIBLE_SPACE: char = '␣';

/// It has at least one language and one string.
#[derive(Default)]
pub struct Table {
    pub(super) languages: Vec<Name>,
    pub(super) entries: Vec<Entry>,
    by_symbol: FxHashMap<String, usize>,
}

pub struct TableFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

pub(super) struct Entry {
    pub id: Name,
    pub width: Option<u8>,
    /// By language; those at the end may be left out.
    pub texts: Vec<Option<Field>>,
}

/// An ID or a language, and its form in a constant.
#[derive(Clone)]
pub(super) struct Name {
    pub field: Field,
    pub symbol: String,
}

/// A piece of text and where it was read.
#[derive(Clone)]
pub(super) struct Field {
    pub text: String,
    pub location: Location,
    /// As a spreadsheet counts.
    pub row: Option<u32>,
    /// What a workbook's cell holds, if the text is not what the spreadsheet shows for it.
    pub not_text: Option<&'static str>,
}

impl Field {
    pub fn new(text: &str, location: impl Into<Location>, row: Option<u32>) -> Self {
        Self {
            text: if is_nfc(text) { text.into() } else { text.nfc().collect() },
            location: location.into(),
            row,
            not_text: None,
        }
    }

    pub fn row_prefix(&self) -> String {
        self.row.map(|row| format!("row {row}: ")).unwrap_or_default()
    }

    pub fn fault(&self, message: &str) -> Diagnostic {
        invalid(format!("{}{message}", self.row_prefix())).at(self.location)
    }
}

/// What a reader gets out of one file.
#[derive(Default)]
pub(super) struct Sheet {
    pub languages: Vec<Field>,
    pub rows: Vec<Row>,
}

impl Sheet {
    /// The languages, IDs and texts.
    pub fn texts(&self) -> impl Iterator<Item = &Field> {
        let rows = self
            .rows
            .iter()
            .flat_map(|row| [&row.id].into_iter().chain(row.texts.iter().map(|(_, text)| text)));
        self.languages.iter().chain(rows)
    }
}

pub(super) struct Row {
    pub id: Field,
    pub width: Option<Field>,
    /// Each with its place in [`Sheet::languages`].
    pub texts: Vec<(usize, Field)>,
}

impl Table {
    /// Reads and merges files of any format. `code_page` names the encoding of CSV files that aren't Unicode.
    pub fn read(sources: &mut Sources, files: Vec<TableFile>, code_page: Option<&str>) -> Outcome<Self> {
        let (mut table, mut faults) = (Self::default(), Faults::default());
        let code_page = code_page.and_then(|label| faults.take(find_code_page(label)));
        let (mut sheets, mut catalogues) = (Vec::new(), Vec::new());
        for TableFile { path, bytes } in files {
            match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
                _ if bytes.len() > LARGEST_FILE => faults.push(too_large(sources.name_only(path))),
                _ if workbook::is_spreadsheet(&bytes) => {
                    sheets.extend(faults.take(workbook::read(&bytes, sources.name_only(path))));
                }
                "po" | "pot" => catalogues.extend(faults.take(gettext::read(sources, path, bytes))),
                "toml" => {
                    let file = sources.add(path, bytes);
                    sheets.extend(faults.take(toml_table::read(sources, file)));
                }
                _ => {
                    let file = add_text(sources, path, bytes, code_page);
                    sheets
                        .extend(faults.take(file.and_then(|file| delimited::read(sources.file(file), file))));
                }
            }
        }
        sheets.extend(gettext::into_sheets(catalogues));
        for sheet in sheets {
            let merged = table.merge(sheet, &mut faults);
            faults.take(merged);
        }
        if let Some(extra) = table.entries.get(MOST_TEXTS / table.languages.len().max(1)) {
            faults.push(too_many(
                MOST_TEXTS,
                "texts, counting each string in each language",
                &extra.id.field,
            ));
        }
        if table.entries.is_empty() && faults.is_empty() {
            let place = table.languages.first().map(|language| language.field.location);
            faults.push(
                invalid("the table has no strings").maybe_at(place).help("add one, with an ID and a text"),
            );
        }
        faults.finish(table)
    }

    /// Every character of every text, repeats included.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.entries
            .iter()
            .flat_map(|entry| entry.texts.iter().flatten())
            .flat_map(|field| field.text.chars())
    }

    fn merge(&mut self, sheet: Sheet, faults: &mut Faults) -> Result<(), Diagnostic> {
        let mut languages = Vec::new();
        for field in sheet.languages {
            let index = self.language(&field)?;
            if languages.contains(&index) {
                return Err(field
                    .fault(&format!("`{}` is named twice", excerpt(&field.text)))
                    .help("keep one of them"));
            }
            languages.push(index);
        }
        let mut seen = FxHashMap::default();
        for row in sheet.rows {
            let Some(symbol) = faults.take(id_symbol(&row.id)) else { continue };
            if let Some(first) = seen.get(&symbol) {
                faults.push(duplicate(&row.id, first, &format!("the ID `STR_{symbol}` is used twice")));
                continue;
            }
            seen.insert(symbol.clone(), row.id.clone());
            let entry = self.entry(Name { field: row.id, symbol })?;
            if let Some(width) = row.width.and_then(|width| faults.take(parse_width(&width))) {
                entry.width = Some(entry.width.map_or(width, |other| other.min(width)));
            }
            for (language, text) in row.texts {
                faults.take(entry.set(languages[language], text));
            }
        }
        Ok(())
    }

    fn language(&mut self, field: &Field) -> Result<usize, Diagnostic> {
        if field.text.chars().nth(LONGEST_NAME).is_some() {
            let cause =
                format!("the language `{}` is longer than {LONGEST_NAME} characters", excerpt(&field.text));
            return Err(field.fault(&cause).help("give it a short name, such as `en`"));
        }
        // A name in another script has no form of its own in a constant.
        let plain =
            Some(source::symbol(&field.text)).filter(|symbol| (1..=LONGEST_NAME).contains(&symbol.len()));
        let is_same = |known: &Name| known.field.text == field.text || plain.as_ref() == Some(&known.symbol);
        if let Some(index) = self.languages.iter().position(is_same) {
            return Ok(index);
        }
        let index = self.languages.len();
        if index == MOST_LANGUAGES {
            return Err(too_many(MOST_LANGUAGES, "languages", field));
        }
        let mut symbol = plain.unwrap_or_else(|| index.to_string());
        while self.languages.iter().any(|known| known.symbol == symbol) {
            symbol.push('_');
        }
        self.languages.push(Name { field: field.clone(), symbol });
        Ok(index)
    }

    fn entry(&mut self, id: Name) -> Result<&mut Entry, Diagnostic> {
        let index = self.by_symbol.get(&id.symbol).copied().unwrap_or(self.entries.len());
        if index == MOST_STRINGS {
            return Err(too_many(MOST_STRINGS, "strings", &id.field));
        }
        if index == self.entries.len() {
            self.by_symbol.insert(id.symbol.clone(), index);
            self.entries.push(Entry { id, width: None, texts: Vec::new() });
        }
        Ok(&mut self.entries[index])
    }
}

impl Entry {
    /// Two files may both have a text, as PO files have the original, if they agree on it.
    fn set(&mut self, language: usize, mut text: Field) -> Result<(), Diagnostic> {
        if text.text.contains(VISIBLE_SPACE) {
            text.text = text.text.replace(VISIBLE_SPACE, " ");
        }
        self.texts.resize(self.texts.len().max(language + 1), None);
        match &self.texts[language] {
            Some(first) if first.text != text.text => Err(duplicate(
                &text,
                first,
                &format!("`{}` has two texts in one language", excerpt(&self.id.field.text)),
            )),
            Some(_) => Ok(()),
            None => {
                self.texts[language] = Some(text);
                Ok(())
            }
        }
    }
}

pub(super) fn find_code_page(label: &str) -> Result<&'static Encoding, Diagnostic> {
    Encoding::for_label_no_replacement(label.trim().as_bytes()).ok_or_else(|| {
        Diagnostic::new(INVALID_VALUE, format!("there is no encoding `{}`", excerpt(label)))
            .help("name one such as `windows-1252`, `windows-1251`, `big5` or `shift_jis`")
    })
}

/// Adds a text file, which is in `code_page` if it isn't Unicode.
pub(super) fn add_text(
    sources: &mut Sources,
    path: PathBuf,
    bytes: Vec<u8>,
    code_page: Option<&'static Encoding>,
) -> Result<FileId, Diagnostic> {
    let file = sources.add(&path, bytes.clone());
    let Some(code_page) = code_page.filter(|_| sources.file(file).encoding() == wtasm_diag::Encoding::Legacy)
    else {
        return Ok(file);
    };
    let text = code_page.decode_without_bom_handling_and_without_replacement(&bytes).ok_or_else(|| {
        Diagnostic::new(wtasm_diag::codes::TEXT_ENCODING, format!("this file is not in {}", code_page.name()))
            .at(file)
            .help("name its real encoding, or save it as UTF-8")
    })?;
    sources.supply(file, path, text.into_owned().into_bytes());
    Ok(file)
}

pub(super) fn invalid(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(codes::TABLE_INVALID, message)
}

fn id_symbol(id: &Field) -> Result<String, Diagnostic> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_-. ".contains(c);
    let symbol = source::symbol(&id.text);
    let fault = match id.text.chars().find(|&c| !is_allowed(c)) {
        Some(character) => format!("has {} in it", describe(character)),
        None if symbol.is_empty() => "has no letter or digit".into(),
        None if symbol.len() > LONGEST_NAME => format!("is longer than {LONGEST_NAME} characters"),
        None => return Ok(symbol),
    };
    Err(id
        .fault(&format!("the ID `{}` {fault}", excerpt(&id.text)))
        .help("make it of the letters A to Z, digits and `_`"))
}

/// A spreadsheet may have given the number decimals or an exponent. `1.000` could be a thousand.
fn parse_width(width: &Field) -> Result<u8, Diagnostic> {
    let digits = width.text.nfkc().collect::<String>().replace(',', ".");
    let is_width =
        |number: &f64| (1.0..=255.0).contains(number) && number.fract() == 0.0 && !digits.ends_with(".000");
    digits.parse().ok().filter(is_width).map(|number| number as u8).ok_or_else(|| {
        width
            .fault(&format!("`{}` is no width", excerpt(&width.text)))
            .help("give a number of characters from 1 to 30, or nothing")
    })
}

fn duplicate(second: &Field, first: &Field, message: &str) -> Diagnostic {
    let also = first.row.map(|row| format!(", first in row {row}")).unwrap_or_default();
    let fault = Diagnostic::new(codes::DUPLICATE_ID, format!("{}{message}{also}", second.row_prefix()));
    let fault = fault.at(second.location).help("rename or remove one of them");
    if first.location == second.location { fault } else { fault.label(first.location, "the first") }
}

pub(super) fn too_many(limit: usize, things: &str, first_extra: &Field) -> Diagnostic {
    Diagnostic::new(LIMIT_EXCEEDED, format!("{}a table may have {limit} {things}", first_extra.row_prefix()))
        .at(first_extra.location)
        .help("keep to what the firmware shows")
}

fn too_large(file: FileId) -> Diagnostic {
    Diagnostic::new(LIMIT_EXCEEDED, format!("a table's file may have {} MB", LARGEST_FILE >> 20))
        .at(file)
        .help("keep to what the firmware shows")
}
