//! Chooses the format for each run of cells.
//!
//! Formats (a) and (b) take two bytes a cell. Format (c) takes one, or none where a value repeats, but it
//! ends its transfer. So a transfer is some short runs in (a) and (b), and then a long one in (c).

use std::collections::BTreeMap;

use wtasm_chip::wt6804::register::{BG_RGB, CONTROL, RAMCLR, WINCLR};
use wtasm_chip::wt6804::{COLUMNS, Cell, Plane, ROWS};

use super::stream::{Op, Writer};

/// A string from the table, and where it starts in each language.
pub(super) struct StringRun {
    pub row: u8,
    pub columns: Vec<u8>,
    /// As it is stored.
    pub id: Vec<u8>,
    pub symbol: String,
    pub is_wide: bool,
}

/// Neighbours in one row. None reaches into the next, as the datasheet promises no carry.
struct Run {
    first: Cell,
    values: Vec<u8>,
}

/// Switches the display off and clears it, draws, and switches it on.
pub(super) fn whole(cells: BTreeMap<Cell, u8>, strings: Vec<StringRun>, control: u8) -> Vec<Op> {
    let control_run = |value| Run { first: Cell::register(CONTROL.column), values: vec![value] };
    // The datasheet doesn't say that the clearing bits reset themselves.
    let clear = [control_run(RAMCLR.mask | WINCLR.mask), control_run(0)];
    let mut planner = Planner::default();
    clear.into_iter().chain(runs(cells, true)).for_each(|run| planner.run(&run));
    strings.into_iter().for_each(|string| planner.string(string));
    planner.run(&control_run(control));
    planner.writer.finish()
}

/// Writes these cells and no others.
pub(super) fn overlay(cells: BTreeMap<Cell, u8>, strings: Vec<StringRun>) -> Vec<Op> {
    let mut planner = Planner::default();
    runs(cells, false).iter().for_each(|run| planner.run(run));
    strings.into_iter().for_each(|string| planner.string(string));
    planner.writer.finish()
}

/// The registers come first, so that they follow the clearing without a new row byte.
fn runs(cells: BTreeMap<Cell, u8>, is_cleared: bool) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (cell, value) in cells {
        match runs.last_mut().and_then(|run| Some((run.bridge(cell, value, is_cleared)?, run))) {
            Some((gap, run)) => run.values.extend(gap.into_iter().chain([value])),
            None => runs.push(Run { first: cell, values: vec![value] }),
        }
    }
    runs.sort_by_key(|run| run.first.row != Cell::REGISTER_ROW);
    runs
}

impl Run {
    /// The harmless values that carry this run on to a cell, if that is cheaper than starting another.
    fn bridge(&self, to: Cell, value: u8, is_cleared: bool) -> Option<Vec<u8>> {
        const WIDEST_GAP: usize = 2;
        if to.row_byte() != self.first.row_byte() {
            return None;
        }
        let gap = usize::from(to.column - self.first.column) - self.values.len();
        let is_blank = is_cleared && to.row < ROWS && to.column < COLUMNS;
        // An attribute without a background doesn't show on a blank cell, and repeating one is free.
        let repeats =
            to.plane == Plane::Attribute && self.values.last() == Some(&value) && BG_RGB.of(value) == 0;
        match gap {
            0 => Some(Vec::new()),
            _ if is_blank && repeats => Some(vec![value; gap]),
            ..=WIDEST_GAP if is_blank && self.values.len() > gap => Some(vec![0; gap]),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Planner {
    writer: Writer,
    /// The row byte in force, while a transfer is open and in format (a) or (b).
    row: Option<u8>,
}

impl Planner {
    fn run(&mut self, Run { first, values }: &Run) {
        /// The next transfer's opening, and perhaps its row byte again.
        const COST_OF_ENDING: usize = 2;
        self.select_row(*first);
        if 2 * values.len() <= 1 + Writer::size_of_data(values) + COST_OF_ENDING {
            (first.column..).zip(values).for_each(|(column, &value)| self.writer.send(&[column, value]));
        } else {
            self.writer.send(&[Cell::RUN_FLAG | first.column]);
            self.writer.data(values);
            self.row = None;
        }
    }

    fn string(&mut self, string: StringRun) {
        self.select_row(Cell { plane: Plane::Character, row: string.row, column: 0 });
        let columns: Vec<u8> = string.columns.iter().map(|column| Cell::RUN_FLAG | column).collect();
        if columns.iter().all(|&column| column == columns[0]) {
            self.writer.send(&columns[..1]);
        } else {
            self.writer.push(Op::ByLanguage(columns));
        }
        self.writer.push(Op::String { id: string.id, symbol: string.symbol, is_wide: string.is_wide });
        self.row = None;
    }

    fn select_row(&mut self, cell: Cell) {
        let row = cell.row_byte();
        match self.row.replace(row) {
            None => self.writer.push(Op::Start(Vec::from([row]))),
            Some(open) if open != row => self.writer.send(&[row]),
            Some(_) => {}
        }
    }
}
