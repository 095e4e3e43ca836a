//! Excel workbooks. The table is on the first sheet that has its header.

use std::io::{self, Cursor, Read};

use calamine::{Data, DataRef, Reader, Style, Xlsx};
use wtasm_diag::codes::LIMIT_EXCEEDED;
use wtasm_diag::{Diagnostic, FileId};

use super::grid::{self, CellReader, Cells};
use super::table::{Field, Sheet, invalid};
use crate::osd::excerpt;

const ZIP: &[u8] = b"PK\x03\x04";
/// `.xls`, and any workbook with a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";
const LARGEST_UNPACKED: u64 = 32 << 20;
const SHEETS_SEARCHED: usize = 32;

pub(super) fn is_spreadsheet(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(super) fn read(bytes: &[u8], file: FileId) -> Result<Sheet, Diagnostic> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(unreadable(file, "it is in the old .xls format, or has a password"));
    }
    check_size(bytes, file)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(file, error))?;
    let mut cells = CellReader::default();
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let shown = sheets.filter(|sheet| sheet.visible == calamine::SheetVisible::Visible);
    for name in shown.take(SHEETS_SEARCHED).map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut rows = read_rows(&mut workbook, &name, &mut cells, file)?.into_iter();
        if let Some(header) = rows.by_ref().take(grid::ROWS_BEFORE_HEADER).find(grid::is_header) {
            let sheet = grid::into_sheet(header, rows)?;
            sheet.texts().try_for_each(refuse_not_text)?;
            return Ok(sheet);
        }
    }
    Err(grid::no_header(file.into()))
}

fn read_rows(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    cells: &mut CellReader,
    file: FileId,
) -> Result<Vec<Cells>, Diagnostic> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(|error| unreadable(file, error))?;
    let mut rows: Vec<Cells> = Vec::new();
    while let Some((cell, style)) =
        reader.next_cell_with_style_id().map_err(|error| unreadable(file, error))?
    {
        let (row, column) = (cell.get_position().0.saturating_add(1), cell.get_position().1 as usize);
        let (text, not_text) = shown_text(cell.get_value(), reader.styles().get(style));
        let Some(field) = cells.read(&text, file.into(), row)? else { continue };
        let field = Field { not_text, ..field };
        match rows.last_mut().filter(|last| last[0].1.row == field.row) {
            Some(last) => last.push((column, field)),
            None => rows.push(vec![(column, field)]),
        }
    }
    Ok(rows)
}

/// A cell's text, and what it holds if the spreadsheet may show something else: 1 can read `100%`.
fn shown_text(value: &DataRef<'_>, style: Option<&Style>) -> (String, Option<&'static str>) {
    let format = style.and_then(|style| style.number_format.as_ref());
    let is_plain =
        format.is_none_or(|format| ["general", "0", "@"].contains(&&*format.format_code.to_lowercase()));
    let value = Data::from(value.clone());
    let not_text = match value {
        Data::Bool(value) => return (value.to_string().to_uppercase(), None),
        Data::Error(_) => Some("an error"),
        Data::Float(number) if number.fract() != 0.0 || !is_plain => {
            Some("a number whose look depends on its format")
        }
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Some("a date or a time"),
        _ => None,
    };
    (value.to_string(), not_text)
}

fn refuse_not_text(field: &Field) -> Result<(), Diagnostic> {
    field.not_text.map_or(Ok(()), |what| {
        Err(field
            .fault(&format!("`{}` is {what}", excerpt(&field.text)))
            .help("format the cell as text, and type it again"))
    })
}

/// The sizes that an archive declares can be false, so it is unpacked to nowhere.
fn check_size(bytes: &[u8], file: FileId) -> Result<(), Diagnostic> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| unreadable(file, error))?;
    let mut room = LARGEST_UNPACKED;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| unreadable(file, error))?;
        let size =
            io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(|error| unreadable(file, error))?;
        room = room.checked_sub(size).ok_or_else(|| {
            Diagnostic::new(
                LIMIT_EXCEEDED,
                format!("the workbook unpacks to more than {} MB", LARGEST_UNPACKED >> 20),
            )
            .at(file)
            .help("copy the table to a workbook of its own")
        })?;
    }
    Ok(())
}

fn unreadable(file: FileId, cause: impl std::fmt::Display) -> Diagnostic {
    invalid(format!("the workbook can't be read: {cause}"))
        .at(file)
        .help("save it as .xlsx or as \"CSV UTF-8\"")
}
