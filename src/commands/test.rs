//! `wtasm test`.

mod coverage;
mod junit;
mod suite;

use std::path::{Path, PathBuf};

use wtasm_diag::{Diagnostic, FileId, FileProvider, Outcome};
use wtasm_emu_check::codes;
use wtasm_emu_check::emulator::{Int0Reading, Scenario};

use self::suite::Suite;
use crate::board::{Board, int0_parser};
use crate::disk::{Disk, extension, folder_of, or_current};
use crate::firmware::FirmwareArgs;
use crate::outputs::Outputs;
use crate::session::{Failure, Result, Session, wrong_usage};
use crate::{assets, manifest};

#[derive(clap::Args)]
#[command(after_help = "PATH can also be one scenario file.\n\n\
    Example:\n  wtasm test --int0 both --junit build/junit.xml --coverage build/lcov.info")]
pub struct Args {
    #[command(flatten)]
    firmware: FirmwareArgs,
    /// Run only the scenarios whose `file: name` contains this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Whether the I flag holds INT0 off [default: the board's, or unmasked]
    #[arg(long, value_name = "READING", value_parser = int0_parser(&Int0Reading::ALL))]
    int0: Option<Int0Reading>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write the line coverage as lcov, and list the lines that never ran
    #[arg(long, value_name = "FILE")]
    coverage: Option<PathBuf>,
    /// Fail if a smaller part of the lines has run
    #[arg(long, value_name = "PERCENT", value_parser = coverage::parse_percent)]
    min_coverage: Option<f64>,
    /// Save the screenshots that are missing or differ, in place of failing
    #[arg(long)]
    bless: bool,
}

pub fn run(mut args: Args, session: &mut Session) -> Result {
    let only = args.firmware.path.take_if(|path| is_scenario_file(path));
    if let Some(file) = &only {
        args.firmware.path = Some(or_current(folder_of(file)).to_owned());
    }
    let firmware = args.firmware.load(session)?;
    if firmware.program.is_none() && (args.coverage.is_some() || args.min_coverage.is_some()) {
        return Err(wrong_usage("coverage needs source lines: test the project or its ELF, not an image"));
    }
    let loose_folder = || folder_of(args.firmware.path.as_deref().unwrap_or(Path::new(""))).to_owned();
    let folder = firmware.project.as_ref().map_or_else(loose_folder, |project| project.folder.clone());
    let files = read_files(only, &folder.join("tests"), session)?;
    let font = assets::osd::font(session, firmware.project.as_ref())?;
    let board = Board::new(session, &firmware, args.int0)?;
    let benches = board.benches(&firmware);

    // A picture that is to be blessed must not count as an input, which nothing may overwrite.
    let pictures = if args.bless { &Disk::default() } else { &session.disk };
    let read: Vec<_> = files.iter().map(|&file| Scenario::read_all(file, &benches[0], pictures)).collect();
    let scenarios = args.select(read, session)?;

    let suite = Suite::run(&scenarios, &benches, &font, args.bless, session);
    let covered = coverage::report(&suite.coverage, args.coverage.is_some(), args.min_coverage, session);
    let mut outputs = Outputs::default();
    for (path, png) in &suite.screenshots {
        let beside_build = || folder.join("build/tests").join(path.file_name().unwrap_or_default());
        let path = if args.bless { path.clone() } else { beside_build() };
        session.print(&format!("picture: {}\n", path.display()));
        outputs.add(path, png.clone());
    }
    if let Some(path) = args.junit {
        outputs.add(path, junit::to_xml(&suite.runs, &firmware, &session.sources));
    }
    if let Some(path) = args.coverage {
        outputs.add(path, coverage::to_lcov(&suite.coverage, &session.sources));
    }
    outputs.commit(session).and(covered)?;
    if suite.has_passed() { Ok(()) } else { Err(Failure::Reported) }
}

fn is_scenario_file(path: &Path) -> bool {
    extension(path) == "toml" && !path.ends_with(manifest::FILE_NAME)
}

fn read_files(only: Option<PathBuf>, folder: &Path, session: &mut Session) -> Result<Vec<FileId>> {
    // Editors leave hidden locks and backups beside the files that they have open.
    let listed = || session.disk.list(folder).into_iter().filter(|name| !name.starts_with('.'));
    let paths = only.map_or_else(|| listed().map(|name| folder.join(name)).collect(), |file| vec![file]);
    let paths: Vec<_> = paths.iter().filter(|path| is_scenario_file(path)).collect();
    if paths.is_empty() {
        let cause = format!("there is no scenario in `{}`", folder.display());
        let remedy = "add a .toml file there, such as `steps = [{ expect.pwm.DA0 = 128, within = \"1s\" }]`";
        return Err(session.fail(Diagnostic::new(codes::SCENARIO_EMPTY, cause).help(remedy)));
    }
    paths.into_iter().map(|path| session.read_text(path, None)).collect()
}

impl Args {
    /// Reports the errors of all files, and keeps the scenarios that pass the filter.
    fn select(&self, files: Vec<Outcome<Vec<Scenario>>>, session: &mut Session) -> Result<Vec<Scenario>> {
        let mut errors = Vec::new();
        let mut scenarios: Vec<_> =
            files.into_iter().filter_map(|file| file.report_to(&mut errors)).flatten().collect();
        session.report(errors)?;
        let Some(filter) = &self.filter else { return Ok(scenarios) };
        scenarios.retain(|scenario| {
            let file = session.sources.stable_name(scenario.location.file());
            format!("{file}: {}", suite::title(scenario, None))
                .to_lowercase()
                .contains(&filter.to_lowercase())
        });
        if scenarios.is_empty() {
            let none =
                Diagnostic::new(codes::SCENARIO_EMPTY, format!("no scenario's name contains {filter:?}"));
            return Err(session.fail(none.help("correct `--filter`, or leave it out")));
        }
        Ok(scenarios)
    }
}
