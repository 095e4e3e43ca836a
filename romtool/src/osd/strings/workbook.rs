//! Excel workbooks. The table is on the first sheet that has its header.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Xlsx};
use wtasm_diag::codes::LIMIT_EXCEEDED;
use wtasm_diag::{Diagnostic, FileId};

use super::grid::{self, CellReader, Cells};
use super::table::{Sheet, invalid};

const ZIP: &[u8] = b"PK\x03\x04";
/// `.xls`, and any workbook with a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";
const LARGEST_UNPACKED: u64 = 128 << 20;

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
    for name in shown.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut rows = read_rows(&mut workbook, &name, &mut cells, file)?.into_iter();
        if let Some(header) = rows.by_ref().take(grid::ROWS_BEFORE_HEADER).find(grid::is_header) {
            return grid::into_sheet(header, rows);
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
    while let Some(cell) = reader.next_cell().map_err(|error| unreadable(file, error))? {
        let (row, column) = (cell.get_position().0.saturating_add(1), cell.get_position().1 as usize);
        let not_text = |what: &str| {
            invalid(format!("row {row}: column {} holds {what}", column + 1))
                .at(file)
                .help("format the cell as text, and type it again")
        };
        let text = match Data::from(cell.get_value().clone()) {
            Data::Error(error) => return Err(not_text(&format!("the error {error}"))),
            // Its cell's format decides how such a value looks, and we don't see that.
            Data::Float(number) if number.fract() != 0.0 => {
                return Err(not_text(&format!("the number {number}")));
            }
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
                return Err(not_text("a date or a time"));
            }
            Data::Bool(value) => value.to_string().to_uppercase(),
            value => value.to_string(),
        };
        let Some(field) = cells.read(&text, file.into(), row)? else { continue };
        match rows.last_mut().filter(|last| last[0].1.row == field.row) {
            Some(last) => last.push((column, field)),
            None => rows.push(vec![(column, field)]),
        }
    }
    Ok(rows)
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
