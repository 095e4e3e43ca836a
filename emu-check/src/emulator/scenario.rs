//! Scenarios: steps that act on the board and say what the firmware must do about it.

mod cases;
mod condition;
mod coverage;
mod exchange;
mod player;
mod reader;
mod step;
mod values;
mod view;

use std::path::PathBuf;

pub use coverage::{Coverage, FileCoverage};
use wtasm_chip::Cycles;
use wtasm_chip::wt6804::Font;
use wtasm_diag::{Diagnostic, FileId, FileProvider, Location, Outcome};

use super::Bench;

/// One run from power-on. A scenario with `each` gives one of these for each case.
#[derive(Debug)]
pub struct Scenario {
    pub name: String,
    /// The values of `each`, such as `mode = 640x480@60`.
    pub case: Option<String>,
    /// The same for all cases.
    pub location: Location,
    steps: Vec<step::Step>,
}

/// How a scenario went.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verdict {
    pub ran_for: Cycles,
    /// The expectation that didn't hold, or the rule that was broken.
    pub failure: Option<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Each PNG file that the OSD didn't look like, with a PNG of what it did look like.
    pub screenshots: Vec<(PathBuf, Vec<u8>)>,
    /// By row of the program's line table.
    rows_run: Vec<bool>,
}

impl Scenario {
    /// The scenarios of a file of `bench.sources`. `files` supplies the screenshots that they name.
    pub fn read_all(file: FileId, bench: &Bench<'_>, files: &dyn FileProvider) -> Outcome<Vec<Self>> {
        reader::Reader::new(file, bench, files).read()
    }

    /// With `blesses`, a screenshot that differs is no failure.
    pub fn run(&self, bench: &Bench<'_>, font: &Font, blesses: bool) -> Verdict {
        player::Player::new(bench, font, blesses).play(&self.steps)
    }
}
