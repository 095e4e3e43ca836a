//! `wtasm osd font`.

use std::path::{Path, PathBuf};

use serde_json::json;
use wtasm_chip::wt6804::Font;
use wtasm_romtool::osd::font::{self, CharacterMap};

use super::{commit, counted, given, wrote};
use crate::assets::osd::Inputs;
use crate::disk::extension;
use crate::outputs::Outputs;
use crate::session::{Result, Session, wrong_usage};

/// Turn glyph drawings into a character map, glyph tables and a proof sheet
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wtasm osd font font.bdf -o glyphs.bin -o charmap.toml -o proof.png")]
pub struct Args {
    /// A PNG sheet of 12x18 cells, a BDF file or a MAX7456 .mcm file [default: the built-in font]
    font: Option<PathBuf>,
    /// What to write, by its extension: glyphs (.bin, .s), character map (.toml), constants (.inc), proof sheet (.png); with none, a folder for all five
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Also write a PNG sheet to draw on, which reads back as a font
    #[arg(long, value_name = "FILE")]
    sheet: Option<PathBuf>,
    /// Which character each code shows, as TOML
    #[arg(long, value_name = "FILE")]
    charmap: Option<PathBuf>,
    /// Keep only the characters of this string table
    #[arg(long, value_name = "TABLE")]
    subset: Vec<PathBuf>,
    /// Characters to keep besides, such as the digits that firmware prints
    #[arg(long, value_name = "TEXT", requires = "subset")]
    keep: Option<String>,
    /// The code page of a CSV file that isn't Unicode, such as windows-1252
    #[arg(long, value_name = "NAME", requires = "subset")]
    encoding: Option<String>,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let paths = Vec::from_iter(args.output.into_iter().flat_map(files_for));
    let writers = paths.iter().map(|path| writer_for(path)).collect::<Result<Vec<_>>>()?;
    let inputs = Inputs {
        font: args.font.map(given),
        charmap: args.charmap.map(given),
        subset: !args.subset.is_empty(),
        keep: args.keep.map(given),
        strings: args.subset.into_iter().map(given).collect(),
        encoding: args.encoding.map(given),
        ..Inputs::default()
    };
    let osd = inputs.build(session)?;
    let mut outputs = Outputs::default();
    for (path, write) in paths.iter().zip(writers) {
        outputs.add(path, write(&osd.font));
    }
    if let Some(path) = args.sheet {
        if paths.contains(&path) {
            return Err(wrong_usage("`--sheet` and `-o` name the same file"));
        }
        outputs.add(path, font::glyph_sheet(&osd.font));
    }
    let files = commit(session, outputs)?;

    let glyphs = osd.font.glyphs().iter().filter(|glyph| !glyph.is_blank()).count();
    let (colour_glyphs, characters) = (osd.font.colour_glyphs().len(), osd.font.characters().count());
    let assumed = if osd.assumes_ascii {
        "; ASCII is taken to be at its own codes, as there is no --charmap"
    } else {
        ""
    };
    let (drawn, mapped) = (counted(glyphs, "glyph"), counted(characters, "character"));
    session
        .print(&format!("{drawn} and {colour_glyphs} multi-colour, for {mapped}{assumed}\n{}", wrote(files)));
    session.record(
        "osd-font",
        || json!({ "glyphs": glyphs, "colour_glyphs": colour_glyphs, "characters": characters }),
    );
    Ok(())
}

/// A name without an extension is a folder, which gets one file of each kind.
fn files_for(output: PathBuf) -> Vec<PathBuf> {
    const ALL: [&str; 5] = ["glyphs.bin", "glyphs.s", "charmap.toml", "font.inc", "proof.png"];
    if output.extension().is_none() || output.is_dir() {
        ALL.map(|name| output.join(name)).into()
    } else {
        vec![output]
    }
}

fn writer_for(path: &Path) -> Result<fn(&Font) -> Vec<u8>> {
    Ok(match extension(path).as_str() {
        "bin" | "rom" => font::rom_image,
        "s" | "asm" => |font| font::assembly(font).into(),
        "inc" => |font| font::include_file(font).into(),
        "toml" => |font| CharacterMap::text_of(font).into(),
        "png" => font::proof_sheet,
        _ => {
            return Err(wrong_usage(format!(
                "`{}` must end in .bin, .s, .toml, .inc or .png, to say what to write",
                path.display()
            )));
        }
    })
}
