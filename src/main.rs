//! The `wtasm` command: the only place that joins the stages, prints, or touches files.

mod assets;
mod board;
mod codes;
mod commands;
mod disk;
mod firmware;
mod heap;
mod manifest;
mod outputs;
mod parallel;
mod pipeline;
mod products;
mod session;
mod target;
mod verify;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;
use crate::session::Session;

fn main() -> ExitCode {
    heap::prepare();
    let cli = Cli::parse();
    let mut session = Session::new(cli.messages);
    let result = cli.command.run(&mut session);
    session.finish(result)
}
