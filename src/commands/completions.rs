//! `wtasm completions`.

use clap::CommandFactory;
use serde_json::json;

use super::Cli;
use crate::session::{Result, Session};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wtasm completions bash > ~/.local/share/bash-completion/completions/wtasm"
)]
pub struct Args {
    /// The shell to write the script for
    shell: clap_complete::Shell,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "wtasm", &mut script);
    let script = String::from_utf8_lossy(&script);
    session.print(&script);
    session.record("completions", || json!({ "script": script }));
    Ok(())
}
