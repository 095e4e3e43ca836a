//! Makes sense of a spreadsheet's cells, whichever way they were saved.

use std::collections::BTreeMap;

use wtasm_diag::{Diagnostic, Location};

use super::table::{Field, Row, Sheet, invalid, too_many};
use crate::osd::excerpt;

/// The cells of a row that aren't empty, with their columns.
pub(super) type Cells = Vec<(usize, Field)>;

/// A title and notes may come before the header.
pub(super) const ROWS_BEFORE_HEADER: usize = 50;
const MOST_CELLS: usize = 1_000_000;
const NOTE_HEADINGS: [&str; 8] =
    ["comment", "comments", "note", "notes", "description", "context", "remark", "remarks"];
/// Without their spaces and punctuation. Taken for a language, such a column would put numbers on the screen.
const WIDTH_HEADINGS: [&str; 10] = [
    "width",
    "maxwidth",
    "length",
    "maxlength",
    "maxlen",
    "max",
    "maxchars",
    "maxcharacters",
    "limit",
    "charlimit",
];
/// What a spreadsheet saves as text for a formula that failed.
const FORMULA_ERRORS: [&str; 8] =
    ["#N/A", "#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#ERROR!"];

enum Column {
    Id,
    Width,
    Language(usize),
    Ignored,
}

/// Counts the cells of a file as they are read.
#[derive(Default)]
pub(super) struct CellReader(usize);

impl CellReader {
    /// Nobody sees the spaces around a cell's text, so they don't count.
    pub fn read(&mut self, text: &str, location: Location, row: u32) -> Result<Option<Field>, Diagnostic> {
        // A workbook can repeat a long text in many cells at no cost to its own size.
        self.0 += text.len().div_ceil(100);
        if self.0 > MOST_CELLS {
            return Err(too_many(MOST_CELLS, "cells", &Field::new("", location, Some(row))));
        }
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}'));
        Ok((!text.is_empty()).then(|| Field::new(text, location, Some(row))))
    }
}

pub(super) fn is_id_heading(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("id")
}

pub(super) fn is_header(cells: &Cells) -> bool {
    cells.len() > 1 && cells.iter().any(|(_, cell)| is_id_heading(&cell.text))
}

pub(super) fn no_header(location: Location) -> Diagnostic {
    invalid("the table has no header row with `id` and a language")
        .at(location)
        .help("start it with a row such as `id,en,de`")
}

/// Reads the rows that have cells, the first being the header.
pub(super) fn into_sheet(header: Cells, rows: impl Iterator<Item = Cells>) -> Result<Sheet, Diagnostic> {
    let mut sheet = Sheet::default();
    let columns = read_header(&header, &mut sheet.languages)?;
    let is_header_again =
        |cells: &Cells| cells.iter().map(|cell| &cell.1.text).eq(header.iter().map(|cell| &cell.1.text));
    for cells in rows.filter(|cells| !is_header_again(cells)) {
        sheet.rows.extend(read_row(cells, &columns)?);
    }
    Ok(sheet)
}

fn read_header(header: &Cells, languages: &mut Vec<Field>) -> Result<BTreeMap<usize, Column>, Diagnostic> {
    // Programs that export a table may number its rows in a first column with no heading.
    let mut columns = BTreeMap::from_iter((0..header[0].0.min(1)).map(|index| (index, Column::Ignored)));
    let (mut has_id, mut has_width) = (false, false);
    for (index, cell) in header {
        let heading = cell.text.to_lowercase();
        let letters = heading.replace([' ', '_', '-', '.'], "");
        let (column, is_repeat) = match heading.as_str() {
            "id" => (Column::Id, std::mem::replace(&mut has_id, true)),
            _ if WIDTH_HEADINGS.contains(&letters.as_str()) => {
                (Column::Width, std::mem::replace(&mut has_width, true))
            }
            _ if heading.starts_with('#') || NOTE_HEADINGS.contains(&heading.as_str()) => {
                (Column::Ignored, false)
            }
            _ => {
                languages.push(cell.clone());
                (Column::Language(languages.len() - 1), false)
            }
        };
        if is_repeat {
            let (kind, remedy) = match column {
                Column::Id => ("id", "keep one; Indonesian can be `id-ID`"),
                _ => ("width", "keep one, and start the other's heading with `#`"),
            };
            return Err(cell.fault(&format!("there are two `{kind}` columns")).help(remedy));
        }
        columns.insert(*index, column);
    }
    if languages.is_empty() { Err(no_header(header[0].1.location)) } else { Ok(columns) }
}

fn read_row(cells: Cells, columns: &BTreeMap<usize, Column>) -> Result<Option<Row>, Diagnostic> {
    let is_text = |index| matches!(columns.get(index), Some(Column::Language(_)));
    if cells.first().is_some_and(|(index, cell)| cell.text.starts_with('#') && !is_text(index)) {
        return Ok(None);
    }
    let (mut id, mut width, mut texts) = (None, None, Vec::new());
    for (index, cell) in cells {
        match columns.get(&index) {
            Some(Column::Id) => id = Some(cell),
            Some(Column::Width) => width = Some(cell),
            Some(Column::Language(_)) if FORMULA_ERRORS.contains(&cell.text.as_str()) => {
                return Err(cell
                    .fault(&format!("`{}` is an error", cell.text))
                    .help("correct the cell's formula, or format it as text and type it again"));
            }
            Some(&Column::Language(language)) => texts.push((language, cell)),
            Some(Column::Ignored) => {}
            None => {
                return Err(cell
                    .fault(&format!("`{}` is in column {}, which has no heading", excerpt(&cell.text), index + 1))
                    .help("put \"quotes\" around a text that has the separator in it, or head the column `comment`"));
            }
        }
    }
    match (id, texts.first()) {
        (Some(id), _) => Ok(Some(Row { id, width, texts })),
        (None, Some((_, text))) => {
            Err(text.fault(&format!("`{}` has no ID", excerpt(&text.text))).help("give the row one"))
        }
        (None, None) => Ok(None),
    }
}
