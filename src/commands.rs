//! The command line. Each command's arguments and work are in a file of its own.

mod asm;
mod build;
mod check;
mod chips;
mod completions;
mod disasm;
mod edid;
mod explain;
mod image;
mod link;
mod modes;
mod new;
mod osd;
mod run;
mod size;
mod test;

use clap::{Parser, Subcommand};

use crate::session::{MessageArgs, Result, Session};

/// Firmware toolchain for the Weltrend WT6014 and WT6016 monitor controllers
#[derive(Parser)]
#[command(name = "wtasm", version)]
#[command(after_help = "Example:\n  wtasm new demo && cd demo && wtasm build\n\n\
    Exit status: 0 good, 1 the input is at fault, 2 wrong usage.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub messages: MessageArgs,
}

// Only the chosen command's arguments are set up, so the summaries stand here.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Start a firmware repo that builds, passes its tests and has a CI workflow
    New(new::Args),
    /// Generate, assemble, link, check and boot firmware, and write its ROM image
    Build(build::Args),
    /// Assemble one source file into an ELF object
    Asm(asm::Args),
    /// Link objects and archives into an image or an ELF program
    Link(link::Args),
    /// Check firmware on every path, bound its stack and boot it; writes nothing
    Check(check::Args),
    /// Show what takes ROM and RAM, by segment, file and symbol
    Size(size::Args),
    /// Run firmware on the emulated board, and report what it did
    Run(run::Args),
    /// Run the scenarios in tests/*.toml on the emulated board
    Test(test::Args),
    /// Turn an image into source that builds back to the same bytes
    Disasm(disasm::Args),
    /// Convert a ROM image between raw binary, Intel HEX and S-records
    Image(image::Args),
    /// Build, decode and check EDIDs, and move them in and out of ROM images
    Edid(edid::Args),
    /// Build fonts, string tables and screens for the WT6804, and preview them
    Osd(osd::Args),
    /// Build the table that firmware matches against the SYNC counter, or list the built-in video modes
    Modes(modes::Args),
    /// List the chips, or show one chip's memory and registers
    Chips(chips::Args),
    /// Say why a diagnostic matters, with a wrong and a right example; or list them all
    Explain(explain::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, session: &mut Session) -> Result {
        match self {
            Self::New(args) => new::run(args, session),
            Self::Build(args) => build::run(args, session),
            Self::Asm(args) => asm::run(args, session),
            Self::Link(args) => link::run(args, session),
            Self::Check(args) => check::run(args, session),
            Self::Size(args) => size::run(args, session),
            Self::Run(args) => run::run(args, session),
            Self::Test(args) => test::run(args, session),
            Self::Disasm(args) => disasm::run(args, session),
            Self::Image(args) => image::run(args, session),
            Self::Edid(args) => edid::run(args, session),
            Self::Osd(args) => osd::run(args, session),
            Self::Modes(args) => modes::run(args, session),
            Self::Chips(args) => chips::run(args, session),
            Self::Explain(args) => explain::run(args, session),
            Self::Completions(args) => completions::run(args, session),
        }
    }
}
