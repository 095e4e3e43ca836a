//! `wtasm osd preview`: plays the screens' streams to the emulator's WT6804, and keeps what it shows.

use std::path::{Path, PathBuf};

use serde_json::json;
use wtasm_chip::wt6804::{COLUMNS, Font};
use wtasm_diag::{Diagnostic, did_you_mean};
use wtasm_emu_check::wt6804::{Picture, Violation, Wt6804};
use wtasm_romtool::osd::font;
use wtasm_romtool::osd::screens::Frame;

use super::{TextArgs, commit, counted, given, wrote};
use crate::assets::osd::Inputs;
use crate::disk::{extension, folder_of};
use crate::manifest::{self, Project};
use crate::outputs::Outputs;
use crate::session::{Result, Session, wrong_usage};

/// Of all the frames drawn for one picture.
const MOST_PIXELS: usize = 200_000_000;
/// A fade has ended, and blinking text is still on.
const SETTLED_FRAME: u64 = COLUMNS as u64;

/// Draw each screen in each language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm osd preview screens.toml --strings strings.csv -o menu.png")]
pub struct Args {
    /// The layouts as TOML, or a project [default: the nearest project]
    path: Option<PathBuf>,
    /// The picture: a row for each screen and a column for each language, or the whole frame if there is one of each
    #[arg(short, long, value_name = "FILE.png")]
    output: PathBuf,
    /// Draw only this screen
    #[arg(long, value_name = "NAME")]
    screen: Vec<String>,
    /// Draw only this language
    #[arg(long, value_name = "NAME")]
    language: Vec<String>,
    /// How many frames have passed, for fading and blinking
    #[arg(long, value_name = "N", default_value_t = SETTLED_FRAME)]
    frame: u64,
    /// The string table that the layouts' IDs are from
    #[arg(long, value_name = "TABLE")]
    strings: Vec<PathBuf>,
    #[command(flatten)]
    text: TextArgs,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    if !matches!(extension(&args.output).as_str(), "png" | "") {
        return Err(wrong_usage("the preview is a PNG file: name it `FILE.png`"));
    }
    let inputs = args.text.over(args.strings, inputs_at(session, args.path.as_deref())?);
    let osd = inputs.build(session)?;
    let (Some(screens), strings) = (&osd.screens, osd.strings.as_ref()) else { return Ok(()) };
    let languages = strings.map_or(vec![""], |strings| strings.languages().collect());
    let chosen_languages = choose(&languages, &args.language, "language")?;
    let names: Vec<&str> = screens.screens().iter().map(|screen| screen.name()).collect();

    let chosen_screens = choose(&names, &args.screen, "screen")?;

    let mut pictures = Vec::new();
    for screen in chosen_screens.iter().map(|&index| &screens.screens()[index]) {
        for &language in &chosen_languages {
            let chip = play(&screens.transfers(screen, strings, language), screens.frame());
            let chip = session.take(chip.map_err(Diagnostic::from))?;
            let picture = chip.render(&osd.font, args.frame);
            if picture.width() * picture.height()
                > MOST_PIXELS / (chosen_screens.len() * chosen_languages.len())
            {
                return Err(session.fail(too_large()));
            }
            record(session, screen.name(), strings.map(|_| languages[language]), &chip, &osd.font);
            pictures.push((format!("{} {}", screen.name(), languages[language]), picture));
        }
    }
    let mut outputs = Outputs::default();
    outputs.add(
        args.output,
        match pictures.as_slice() {
            [(_, only)] => only.to_png(),
            _ => Picture::contact_sheet(&pictures, chosen_languages.len(), &font::built_in()).to_png(),
        },
    );
    let files = commit(session, outputs)?;
    let (rows, columns) = (chosen_screens.len(), chosen_languages.len());
    session.print(&format!(
        "{} in {}\n{}",
        counted(rows, "screen"),
        counted(columns, "language"),
        wrote(files)
    ));
    Ok(())
}

/// A file of screens gets its font and strings from the project that names it, if there is one.
fn inputs_at(session: &mut Session, path: Option<&Path>) -> Result<Inputs> {
    let Some(file) = path.filter(|path| !path.is_dir() && !path.ends_with(manifest::FILE_NAME)) else {
        let project = Project::open(session, path)?;
        return Inputs::of_project(&project).filter(|inputs| inputs.screens.is_some()).ok_or_else(|| {
            let fault = Diagnostic::new(wtasm_diag::codes::INVALID_VALUE, "the project has no screens");
            session.fail(fault.at(project.file).help("name their file with `screens` under [osd]"))
        });
    };
    let project =
        manifest::nearest(folder_of(file)).map(|found| Project::open(session, Some(&found))).transpose()?;
    let is_this_file = |named: &Path| {
        named.canonicalize().is_ok_and(|named| file.canonicalize().is_ok_and(|file| file == named))
    };
    let inputs = project.as_ref().and_then(Inputs::of_project);
    let inputs =
        inputs.filter(|inputs| inputs.screens.as_ref().is_some_and(|(named, _)| is_this_file(named)));
    Ok(inputs.unwrap_or_else(|| Inputs { screens: Some(given(file.to_owned())), ..Inputs::default() }))
}

/// The places in `all` of the names that are asked for; by default, every place.
fn choose(all: &[&str], asked: &[String], noun: &str) -> Result<Vec<usize>> {
    if asked.is_empty() {
        return Ok((0..all.len()).collect());
    }
    let find = |name: &String| {
        all.iter().position(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let help = did_you_mean(name, all.iter().copied()).unwrap_or_else(|| match all {
                [""] => "no string table is given".into(),
                _ => format!("choose among `{}`", all.join("`, `")),
            });
            wrong_usage(format!("there is no {noun} `{name}`; {help}"))
        })
    };
    asked.iter().map(find).collect()
}

fn play(transfers: &[Vec<u8>], frame: Option<&Frame>) -> std::result::Result<Wt6804, Violation> {
    let mut chip = Wt6804::new();
    chip.set_video(frame.map(|frame| frame.h.hz()), frame.and_then(|frame| frame.lines));
    for transfer in transfers {
        chip.start(false)?;
        transfer.iter().try_for_each(|&byte| chip.write(byte))?;
        chip.stop()?;
    }
    Ok(chip)
}

fn record(session: &mut Session, screen: &str, language: Option<&str>, chip: &Wt6804, font: &Font) {
    session
        .record("osd-preview", || json!({ "screen": screen, "language": language, "rows": chip.text(font) }));
}

fn too_large() -> Diagnostic {
    let message = format!("the frames to draw have more than {} million pixels", MOST_PIXELS / 1_000_000);
    Diagnostic::new(wtasm_diag::codes::LIMIT_EXCEEDED, message)
        .help("choose some with `--screen` and `--language`")
}
