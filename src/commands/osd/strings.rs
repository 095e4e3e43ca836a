//! `wtasm osd strings`.

use std::path::PathBuf;

use serde_json::json;
use wtasm_romtool::osd::strings::Sizes;

use super::{TextArgs, counted, wrote};
use crate::assets::osd::Inputs;
use crate::assets::write_module;
use crate::session::{Result, Session};

/// Pack a table of strings in several languages
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm osd strings strings.csv --compress -o osd_text.s")]
pub struct Args {
    /// CSV, TSV, .xlsx or TOML with an `id` column and one for each language, or PO files
    #[arg(required = true, value_name = "TABLE")]
    tables: Vec<PathBuf>,
    /// The source to write; its constants also go in a .inc beside it. Without it, the table is only checked
    #[arg(short, long, value_name = "FILE.s")]
    output: Option<PathBuf>,
    /// Use a dictionary if that takes less ROM, its decoder included
    #[arg(long)]
    compress: bool,
    #[command(flatten)]
    text: TextArgs,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let inputs = args.text.over(args.tables, Inputs { compress: args.compress, ..Inputs::default() });
    let Some(strings) = inputs.build(session)?.strings else { return Ok(()) };
    let files = args.output.map(|path| write_module(session, &path, strings.assembly())).transpose()?;

    let (languages, sizes) = (Vec::from_iter(strings.languages()), strings.sizes());
    let names = languages.join(", ").replace(char::is_control, " ");
    let (count, savings) = (counted(strings.ids().len(), "string"), savings(sizes, args.compress));
    session.print(&format!("{count} in {names}: {} bytes\n{savings}{}", sizes.stored(), wrote(files)));
    session.record("osd-strings", || {
        json!({
            "strings": strings.ids().len(),
            "languages": languages,
            "bytes": sizes.stored(),
            "separate_bytes": sizes.separate,
            "shared_bytes": sizes.shared,
            "compressed": sizes.compressed.is_some(),
            "decoder_bytes": sizes.decoder,
        })
    });
    Ok(())
}

fn savings(sizes: Sizes, tried_dictionary: bool) -> String {
    let dictionary = match sizes.compressed {
        Some(size) => format!(
            "; the dictionary saves {} more, less {} for its decoder",
            sizes.shared - size,
            sizes.decoder
        ),
        None if tried_dictionary => "; a dictionary would not pay for itself and its decoder".into(),
        None => String::new(),
    };
    format!("Equal strings and tails save {}{dictionary}\n", counted(sizes.separate - sizes.shared, "byte"))
}
