//! `wtasm size`.

mod measure;
mod table;

use std::path::PathBuf;

use serde_json::json;
use wtasm_diag::Diagnostic;
use wtasm_obj::elf::is_elf_or_archive;

use crate::codes::SYMBOLS_MISSING;
use crate::firmware::{Firmware, FirmwareArgs, read_program};
use crate::session::{Failure, Result, Session};
use measure::{Bytes, Sizes};
use table::Table;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wtasm size\n  wtasm size --baseline old.elf --markdown")]
pub struct Args {
    #[command(flatten)]
    firmware: FirmwareArgs,
    /// Show only what differs from this earlier build's ELF
    #[arg(long, value_name = "OLD.elf")]
    baseline: Option<PathBuf>,
    /// Print Markdown, for a pull request
    #[arg(long)]
    markdown: bool,
    /// The most rows in a table; 0 for all
    #[arg(long, value_name = "N", default_value_t = 20)]
    top: usize,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let firmware = args.firmware.load(session)?;
    let now = measure(session, &firmware)?;
    let baseline = args.baseline.map(|path| {
        // Its file names are relative to its own project.
        session.sources = wtasm_diag::Sources::new();
        let bytes = session.read(&path, None)?;
        match is_elf_or_archive(&bytes).then(|| read_program(session, &path, &bytes)).transpose()? {
            Some((program, true)) => Ok(Sizes::new(&program, &session.sources)),
            _ => Err(no_symbols(session, &path.to_string_lossy())),
        }
    });
    let before = baseline.transpose()?;
    let tables = [
        Table::new("Segment", &now.segments, before.as_ref().map(|sizes| &sizes.segments)),
        Table::new("File", &now.files, before.as_ref().map(|sizes| &sizes.files)),
        Table::new("Symbol", &now.symbols, before.as_ref().map(|sizes| &sizes.symbols)),
    ];

    let memory = &firmware.chip.memory;
    let room = Bytes { rom: memory.rom.size() as i64, ram: memory.ram.size() as i64 };
    let change = before.map(|before| now.total - before.total);
    let totals = [
        ("ROM", now.total.rom, room.rom, change.map(|change| change.rom)),
        ("RAM", now.total.ram, room.ram, change.map(|change| change.ram)),
    ];
    let mut text = String::new();
    for (kind, used, size, change) in totals {
        let label = if args.markdown { format!("- **{kind}**") } else { kind.into() };
        let change = change.map_or(String::new(), |bytes| format!(" ({bytes:+})"));
        text += &format!("{label} {used}{change} of {size} bytes used, {} free\n", size - used);
    }
    let most_rows = if args.top == 0 { usize::MAX } else { args.top };
    for table in tables.iter().filter(|table| !table.is_empty()) {
        text += "\n";
        text += &if args.markdown { table.to_markdown(most_rows) } else { table.to_text(most_rows) };
    }
    session.print(&text);
    session.record("size", || {
        let [rom, ram] = totals.map(|(_, used, size, change)| {
            json!({ "used": used, "free": size - used, "size": size, "change": change })
        });
        let [segments, files, symbols] = tables.each_ref().map(Table::to_json);
        json!({ "rom": rom, "ram": ram, "segments": segments, "files": files, "symbols": symbols })
    });
    Ok(())
}

fn measure(session: &mut Session, firmware: &Firmware) -> Result<Sizes> {
    match &firmware.program {
        Some(program) => Ok(Sizes::new(program, &session.sources)),
        None => Err(no_symbols(session, &firmware.name)),
    }
}

fn no_symbols(session: &mut Session, name: &str) -> Failure {
    let error =
        Diagnostic::new(SYMBOLS_MISSING, format!("`{name}` holds only bytes, with no segments or symbols"));
    session.fail(error.help("name a project or wtasm's ELF; `wtasm check` estimates the size of an image"))
}
