//! `wtasm asm`.

use std::ops::Range;
use std::path::PathBuf;

use wtasm_asm::ListedBytes;
use wtasm_obj::{Section, elf};

use crate::outputs::Outputs;
use crate::pipeline::{Recipe, SourceArgs};
use crate::products::make_rule;
use crate::session::{Result, Session};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm asm main.s --chip wt6016 -o main.o -l main.lst")]
pub struct Args {
    /// The source file
    #[arg(value_name = "FILE")]
    input: PathBuf,
    /// The object to write [default: the source's name with .o]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a listing; `r` marks what the linker has yet to fill in
    #[arg(short, long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// Write a make rule that lists every file read
    #[arg(long, value_name = "FILE")]
    deps: Option<PathBuf>,
    /// Predefine this chip's registers, and let `.org` place code [default: that of the file's project]
    #[arg(long, value_name = "CHIP")]
    chip: Option<String>,
    #[command(flatten)]
    source: SourceArgs,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let (chip, listing) = (args.chip.as_deref(), args.listing.is_some());
    let assembly = Recipe::assemble_one(session, &args.input, chip, &args.source, listing)?;

    let mut outputs = Outputs::default();
    let object = &assembly.object;
    outputs.add(
        args.output.unwrap_or(args.input.with_extension("o")),
        elf::write_object(object, &session.sources),
    );
    if let Some(path) = args.listing {
        let locate = |section, range| Some(unlinked_bytes(object.section(section), range));
        outputs.add(path, assembly.listing.render(&session.sources, &locate));
    }
    if let Some(path) = args.deps {
        let rule = make_rule(outputs.paths(), &session.disk.inputs());
        outputs.add(path, rule);
    }
    outputs.commit(session)
}

fn unlinked_bytes(section: &Section, range: Range<u32>) -> ListedBytes {
    let stored = if section.is_reserved() { 0..0 } else { range.start as usize..range.end as usize };
    let mut bytes: Vec<_> = section.bytes[stored].iter().copied().map(Some).collect();
    let later = &section.fixups[section.fixups.partition_point(|fixup| fixup.offset < range.start)..];
    for fixup in later.iter().take_while(|fixup| fixup.offset < range.end) {
        let holes = bytes.iter_mut().skip((fixup.offset - range.start) as usize).take(fixup.kind.size());
        holes.for_each(|byte| *byte = None);
    }
    let base = section.origin.map_or(0, |origin| origin.0.into());
    ListedBytes::new(base + range.start, section.origin.is_none(), bytes)
}
