//! `wtasm osd`.

mod font;
mod preview;
mod screens;
mod strings;

use std::path::PathBuf;

use crate::assets::osd::{Given, Inputs};
use crate::outputs::Outputs;
use crate::session::{Result, Session};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm osd preview screens.toml --strings strings.csv -o menu.png")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Font(font::Args),
    Strings(strings::Args),
    Screens(screens::Args),
    Preview(preview::Args),
}

pub fn run(args: Args, session: &mut Session) -> Result {
    match args.command {
        Command::Font(args) => font::run(args, session),
        Command::Strings(args) => strings::run(args, session),
        Command::Screens(args) => screens::run(args, session),
        Command::Preview(args) => preview::run(args, session),
    }
}

// The font that text is set in, and how tables are read.
#[derive(clap::Args)]
struct TextArgs {
    /// The glyphs: a PNG sheet, BDF or .mcm file [default: the built-in font]
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    /// Which character each code shows, as TOML
    #[arg(long, value_name = "FILE")]
    charmap: Option<PathBuf>,
    /// The code page of a CSV file that isn't Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl TextArgs {
    /// These flags and tables, in place of the same among `others`.
    fn over(self, strings: Vec<PathBuf>, others: Inputs) -> Inputs {
        Inputs {
            font: self.font.map(given).or(others.font),
            charmap: self.charmap.map(given).or(others.charmap),
            encoding: self.encoding.map(given).or(others.encoding),
            strings: if strings.is_empty() {
                others.strings
            } else {
                strings.into_iter().map(given).collect()
            },
            ..others
        }
    }
}

fn given<T>(value: T) -> Given<T> {
    (value, None)
}

/// Writes the files, and gives their names.
fn commit(session: &mut Session, outputs: Outputs) -> Result<Option<String>> {
    let names = Vec::from_iter(outputs.paths().map(|path| path.display().to_string())).join(", ");
    outputs.commit(session)?;
    Ok(Some(names).filter(|names| !names.is_empty()))
}

fn wrote(files: Option<String>) -> String {
    files.map(|names| format!("Wrote {names}\n")).unwrap_or_default()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
