//! `wtasm osd screens`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{TextArgs, given, wrote};
use crate::assets::osd::Inputs;
use crate::assets::write_module;
use crate::session::{Result, Session};

/// Turn screen layouts into the I2C streams that draw them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm osd screens screens.toml --strings strings.csv -o osd_screens.s")]
pub struct Args {
    /// The layouts, as TOML
    screens: PathBuf,
    /// The source to write; its constants also go in a .inc beside it. Without it, the layouts are only checked
    #[arg(short, long, value_name = "FILE.s")]
    output: Option<PathBuf>,
    /// The string table that the layouts' IDs are from
    #[arg(long, value_name = "TABLE")]
    strings: Vec<PathBuf>,
    #[command(flatten)]
    text: TextArgs,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let inputs =
        args.text.over(args.strings, Inputs { screens: Some(given(args.screens)), ..Inputs::default() });
    let Some(screens) = inputs.build(session)?.screens else { return Ok(()) };
    let files = args.output.map(|path| write_module(session, &path, screens.assembly())).transpose()?;

    if let Some(frame) = screens.frame() {
        session.print(&format!(
            "Frame: {} dots at {}, PLL at {}\n",
            frame.line.dots(),
            frame.h,
            frame.dot_clock()
        ));
    }
    for screen in screens.screens() {
        session.print(&format!("Screen {}: {} bytes\n", screen.name(), screen.size()));
    }
    session.print(&wrote(files));
    session.record("osd-screens", || {
        let frame = screens.frame().map(|frame| json!({ "dots": frame.line.dots(), "h_hz": frame.h.hz(), "pll_hz": frame.dot_clock().hz() }));
        let each = screens.screens().iter().map(|screen| json!({ "name": screen.name(), "bytes": screen.size() }));
        json!({ "frame": frame, "screens": Value::from_iter(each) })
    });
    Ok(())
}
