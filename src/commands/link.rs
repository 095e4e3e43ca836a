//! `wtasm link`.

use std::path::PathBuf;

use crate::pipeline::{SourceArgs, parse_define};
use crate::products::{ProductArgs, Products};
use crate::session::{Result, Session, wrong_usage};
use crate::target::TargetArgs;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("map_source").args(["chip", "config"]).required(true))]
#[command(after_help = "Example:\n  wtasm link main.o drivers.a --chip wt6016 -o rom.bin")]
pub struct Args {
    /// Objects, and `ar` archives of them, in link order
    #[arg(value_name = "FILE", required = true)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    target: TargetArgs,
    /// The file to write: .hex, .srec, .elf, .map, .lbl, or else raw binary
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Define a symbol for the objects to import
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = parse_define)]
    defines: Vec<(String, i64)>,
    /// Drop unused .procs, share LOCALS, use the zero page and lengthen far branches
    #[arg(long)]
    optimize: bool,
    #[command(flatten)]
    products: ProductArgs,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let source = SourceArgs { defines: args.defines, optimize: args.optimize, ..SourceArgs::default() };
    let recipe = args.target.recipe(session, &args.inputs, &source)?;
    let products = Products::new(vec![args.output], None, args.products);
    let needs = products.needs();
    if needs.listing {
        return Err(wrong_usage("a listing needs the sources; use `wtasm build` or `wtasm asm -l`"));
    }
    let built = recipe.build(session, needs)?;
    products.render(&built, &session.sources, &session.disk.inputs()).commit(session)
}
