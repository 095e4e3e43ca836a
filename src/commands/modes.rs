//! `wtasm modes`.

use std::path::{Path, PathBuf};

use serde_json::json;
use wtasm_chip::Chip;
use wtasm_chip::video::{SyncCounts, VideoMode, Wt8043, Wt8043Pin};

use crate::assets::{edid, modes, print_written, write_module};
use crate::session::{Result, Session};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm modes build modes.toml -o modes.s")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// The chip whose counter measures the modes: its name, or its description file
    #[arg(long, global = true, value_name = "CHIP", default_value = "wt6016")]
    chip: String,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Turn a TOML list of modes into assembly source
    #[command(after_help = "Example:\n  wtasm modes build modes.toml --edid edid.toml -o modes.s")]
    Build {
        /// The list of modes
        file: PathBuf,
        /// The source to write; its .inc goes beside it
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Warn of modes that this EDID lists and the table lacks
        #[arg(long, value_name = "FILE")]
        edid: Option<PathBuf>,
    },
    /// Show the built-in modes with their counts and the WT8043 pins that they drive low
    #[command(after_help = "Example:\n  wtasm modes list 1024x768")]
    List {
        /// Only the modes whose names contain this
        filter: Option<String>,
        /// Only the 19 modes of the WT8043's datasheet
        #[arg(long)]
        wt8043: bool,
    },
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let chip = session.load_chip(&args.chip, Path::new(""), None)?;
    match args.action {
        Action::Build { file, output, edid } => {
            let edid = edid.map(|path| edid::read(session, &path, None, None)).transpose()?;
            let table = modes::read(session, &file, None, &chip, edid.as_ref())?;
            let names = write_module(session, &output, table.assembly())?;
            let count = table.names().len();
            print_written(
                session,
                &output,
                &format!("{names}: {count} mode{}", if count == 1 { "" } else { "s" }),
            );
            session.record(
                "mode-table",
                || json!({ "file": output.display().to_string(), "modes": Vec::from_iter(table.names()) }),
            );
            Ok(())
        }
        Action::List { filter, wt8043 } => list(session, &chip, &filter.unwrap_or_default(), wt8043),
    }
}

fn list(session: &mut Session, chip: &Chip, filter: &str, only_wt8043: bool) -> Result {
    let mut modes =
        Vec::from_iter(VideoMode::all().iter().filter(|mode| mode.name.contains(&filter.to_lowercase())));
    if modes.is_empty() {
        modes.push(session.take(VideoMode::find(filter))?);
    }
    modes.retain(|mode| {
        (mode.in_wt8043 || !only_wt8043) && SyncCounts::of(&mode.signal, chip).is_measurable()
    });
    session.print("Mode                 kHz      Hz  H V  H count  V count  WT8043 pins that are low\n");
    modes.into_iter().for_each(|mode| show(session, chip, mode));
    Ok(())
}

fn show(session: &mut Session, chip: &Chip, mode: &VideoMode) {
    let VideoMode { name, signal, .. } = mode;
    let (khz, hz, h_sign, v_sign) = (signal.h.khz(), signal.v.hz(), signal.h_polarity, signal.v_polarity);
    let SyncCounts { h, v, .. } = SyncCounts::of(signal, chip);
    let outputs = Wt8043::new(*signal);
    let pins = |is_chosen: &dyn Fn(Wt8043Pin) -> bool| {
        Vec::from_iter(Wt8043Pin::ALL.into_iter().filter(|&pin| is_chosen(pin)).map(Wt8043Pin::name))
    };
    let low = pins(&|pin| outputs.is_low(pin) && !outputs.is_uncertain(pin));
    let uncertain = pins(&|pin| outputs.is_uncertain(pin));
    let shown = low.join(" ") + &String::from_iter(uncertain.iter().map(|name| format!(" {name}?")));
    let line = format!("{name:<16}{khz:>8.3}{hz:>8.2}  {h_sign} {v_sign}{h:>9.1}{v:>9.1}  {shown}");
    session.print(&format!("{}\n", line.trim_end()));
    session.record("mode", || {
        json!({
            "name": name,
            "h_hz": signal.h.hz(),
            "v_hz": hz,
            "h_polarity": h_sign.to_string(),
            "v_polarity": v_sign.to_string(),
            "h_count": h,
            "v_count": v,
            "dmt_id": mode.dmt_id,
            "wt8043_mode": mode.in_wt8043,
            "wt8043_low": low,
            "wt8043_uncertain": uncertain,
        })
    });
}
