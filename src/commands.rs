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

#[derive(Subcommand)]
pub enum Command {
    New(new::Args),
    Build(build::Args),
    Asm(asm::Args),
    Link(link::Args),
    Check(check::Args),
    Size(size::Args),
    Run(run::Args),
    Test(test::Args),
    Disasm(disasm::Args),
    Image(image::Args),
    Edid(edid::Args),
    Osd(osd::Args),
    Modes(modes::Args),
    Chips(chips::Args),
    Explain(explain::Args),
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
