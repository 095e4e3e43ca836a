//! CSV and TSV, with whichever separator the header uses.

use std::borrow::Cow;
use std::ops::Range;

use csv::StringRecord;
use wtasm_diag::codes::TEXT_ENCODING;
use wtasm_diag::{Diagnostic, Encoding, FileId, SourceFile};

use super::grid::{self, CellReader, Cells};
use super::table::{Field, Sheet, invalid};
use crate::osd::excerpt;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

pub(super) fn read(source: &SourceFile, file: FileId) -> Result<Sheet, Diagnostic> {
    let text = source.text();
    let (header_start, separator) = find_header(text).ok_or_else(|| grid::no_header(file.into()))?;
    let mut cells = CellReader::default();
    let mut rows = Vec::new();
    // Line breaks inside cells don't start a row.
    let mut breaks_in_cells = 0;
    for (record, range) in records(text, header_start, separator) {
        let row = source.position(range.start as u32).line - breaks_in_cells;
        breaks_in_cells += record.as_slice().matches('\n').count() as u32;
        let mut found = Cells::new();
        for (column, span) in cell_spans(text, range, separator).enumerate() {
            let location = file.span(span.clone()).into();
            let cell = unquoted(&text[span], record.get(column).unwrap_or_default()).map_err(|problem| {
                invalid(format!("row {row}: {problem}"))
                    .at(location)
                    .help("start and end the cell with a quote, and double each one inside it")
            })?;
            found.extend(cells.read(&cell, location, row)?.map(|field| (column, field)));
        }
        rows.extend((!found.is_empty()).then_some(found));
    }
    let mut rows = rows.into_iter();
    let sheet = grid::into_sheet(
        rows.next().filter(grid::is_header).ok_or_else(|| grid::no_header(file.into()))?,
        rows,
    )?;
    if source.encoding() == Encoding::Legacy {
        sheet.texts().try_for_each(refuse_guess)?;
    }
    Ok(sheet)
}

/// Where the header line starts, and the separator that gives it an `id` cell.
fn find_header(text: &str) -> Option<(usize, u8)> {
    let mut start = 0;
    for line in text.split_inclusive('\n').take(grid::ROWS_BEFORE_HEADER) {
        let is_heading = |cell: &str| grid::is_id_heading(cell.trim().trim_matches('"'));
        let splits = |&separator: &u8| {
            line.contains(char::from(separator)) && line.split(char::from(separator)).any(is_heading)
        };
        if let Some(separator) = SEPARATORS.into_iter().find(splits) {
            return Some((start, separator));
        }
        start += line.len();
    }
    None
}

/// Each record, and the part of the text that it was read from.
fn records(text: &str, start: usize, separator: u8) -> impl Iterator<Item = (StringRecord, Range<usize>)> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(&text.as_bytes()[start..]);
    std::iter::from_fn(move || {
        let (mut record, from) = (StringRecord::new(), start + reader.position().byte() as usize);
        // Text in memory that is UTF-8, with rows of any length, can't fail.
        reader.read_record(&mut record).ok().filter(|&found| found)?;
        let raw = &text[from..start + reader.position().byte() as usize];
        let from = from + raw.len() - raw.trim_start_matches('\n').len();
        Some((record, from..from + raw.trim_matches('\n').len()))
    })
}

/// The reader gives no places, so a record's cells are found again as it finds them.
fn cell_spans(text: &str, record: Range<usize>, separator: u8) -> impl Iterator<Item = Range<usize>> {
    let bytes = &text.as_bytes()[..record.end];
    let (mut start, mut is_quoted) = (record.start, false);
    (record.start..=record.end).filter_map(move |at| {
        match bytes.get(at) {
            Some(b'"') if is_quoted => is_quoted = false,
            Some(b'"') if bytes[start] == b'"' && (at == start || bytes[at - 1] == b'"') => is_quoted = true,
            Some(&byte) if byte != separator || is_quoted => {}
            _ => return Some(std::mem::replace(&mut start, at + 1)..at),
        }
        None
    })
}

/// The reader takes any quoting without a word, which would change or swallow text. It also knows no
/// spaces before a quote.
fn unquoted<'a>(raw: &str, read: &'a str) -> Result<Cow<'a, str>, &'static str> {
    let Some(inside) = raw.trim().strip_prefix('"') else { return Ok(read.into()) };
    match inside.strip_suffix('"').filter(|inside| !inside.replace("\"\"", "").contains('"')) {
        Some(inside) => Ok(inside.replace("\"\"", "\"").into()),
        None if raw.starts_with('"') => Err("this cell opens a quote that doesn't close at its end"),
        None => Err("this cell has a space before its opening quote, so the quotes don't count"),
    }
}

fn refuse_guess(field: &Field) -> Result<(), Diagnostic> {
    if field.text.is_ascii() {
        return Ok(());
    }
    let (row, guess) = (field.row_prefix(), excerpt(&field.text));
    Err(Diagnostic::new(TEXT_ENCODING, format!("{row}this text is in a code page that the file doesn't name"))
        .at(field.location)
        .note(format!("in windows-1252 it reads `{guess}`"))
        .help("save the file as \"CSV UTF-8\", or name the code page: `--encoding windows-1252`, or `encoding` under [osd]"))
}
