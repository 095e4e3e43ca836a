//! `wtasm build`.

use std::path::PathBuf;

use crate::disk::is_device;
use crate::parallel;
use crate::pipeline::{Needs, SourceArgs};
use crate::products::{ProductArgs, Products};
use crate::session::{Result, Session};
use crate::target::TargetArgs;
use crate::verify::{Budgets, summarize, verify};

const STANDARD_OUTPUTS: [&str; 5] = ["bin", "hex", "elf", "map", "lst"];

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wtasm build\n  wtasm build main.s --chip wt6016 -o rom.hex")]
pub struct Args {
    /// A project folder, or sources, objects and archives [default: the nearest wtasm.toml]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    target: TargetArgs,
    /// Write only this file: .hex, .srec, .elf, .map, .lst, .lbl, or else raw binary
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write NAME.bin, .hex, .elf, .map and .lst here [default: build]
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    out_dir: Option<PathBuf>,
    /// Skip the analysis, the budgets and the boot
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    products: ProductArgs,
    /// Write a listing with addresses, bytes and cycles
    #[arg(short, long, value_name = "FILE", help_heading = "Further outputs")]
    listing: Option<PathBuf>,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let recipe = args.target.recipe(session, &args.paths, &args.source)?;
    let folder = args.out_dir.unwrap_or_else(|| recipe.build_folder());
    let paths = match &args.output {
        Some(path) => vec![path.clone()],
        None => STANDARD_OUTPUTS.map(|kind| folder.join(format!("{}.{kind}", recipe.name))).into(),
    };
    let products = Products::new(paths, args.listing, args.products);
    let needs = products.needs();
    let needs = Needs { bytes_only: needs.bytes_only && args.no_check, unchecked: args.no_check, ..needs };
    let built = recipe.build(session, needs)?;

    let (sources, inputs) = (session.sources.clone(), session.disk.inputs());
    let render = || products.render(&built, &sources, &inputs);
    let (verdict, mut outputs) = match built.firmware.as_ref().filter(|_| !args.no_check) {
        Some(firmware) => parallel::join(|| verify(session, firmware, &Budgets::default()).map(Some), render),
        None => (Ok(None), render()),
    };
    let verdict = verdict?;

    let written: Vec<_> = outputs.paths().map(PathBuf::from).collect();
    for file in built.firmware.iter().filter(|_| args.output.is_none()).flat_map(|it| &it.assets.files) {
        // One that keeps its date makes nothing else out of date.
        let path = folder.join(&file.name);
        if !std::fs::read(&path).is_ok_and(|old| old == file.text.as_bytes()) {
            outputs.add(path, file.text.as_bytes());
        }
    }
    outputs.commit(session)?;
    // The summary would become part of a file that goes to standard output.
    if written.iter().any(|path| is_device(path) && !path.ends_with("null")) {
        return Ok(());
    }
    if let Some(firmware) = &built.firmware {
        summarize(session, firmware, verdict.as_ref());
    }
    announce(session, &written, built.firmware.is_some());
    // The process is about to end, and freeing all this would only delay that.
    std::mem::forget((built, verdict));
    Ok(())
}

/// Names the outputs; under a summary, as its last row.
fn announce(session: &mut Session, paths: &[PathBuf], under_summary: bool) {
    let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
    let shortened =
        paths.iter().zip(&names).enumerate().map(|(index, (path, name))| match path.extension() {
            Some(kind) if index > 0 && paths[index - 1].with_extension(kind) == *path => {
                format!(".{}", kind.display())
            }
            _ => name.clone(),
        });
    let heading = if under_summary { "  Wrote    " } else { "Wrote" };
    session.print(&format!("{heading} {}\n", shortened.collect::<Vec<_>>().join(", ")));
    session.record("outputs", || serde_json::json!({ "files": names }));
}
