//! `wtasm edid`.

use std::path::{Path, PathBuf};

use serde_json::json;
use wtasm_chip::Address;
use wtasm_romtool::edid::Edid;
use wtasm_romtool::image::{self, ImageFormat};

use crate::assets::edid::{check, read};
use crate::assets::{print_written, write_module};
use crate::disk::extension;
use crate::outputs::write_file;
use crate::session::{Result, Session, wrong_usage};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wtasm edid decode monitor.bin -o edid.toml && wtasm edid build edid.toml -o edid.bin"
)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Build an EDID from its TOML description
    #[command(after_help = "Example:\n  wtasm edid build edid.toml --serial 9800123 -o edid.bin")]
    Build {
        /// The description
        file: PathBuf,
        #[command(flatten)]
        target: Target,
    },
    /// Show what an EDID says, or write its TOML description
    #[command(after_help = "Example:\n  wtasm edid decode xrandr.txt -o edid.toml")]
    Decode {
        #[command(flatten)]
        source: Source,
        /// Write the TOML that builds back to the same bytes
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Check an EDID's header, length and checksums, and its conformity
    #[command(after_help = "Example:\n  wtasm edid check edid.bin --deny warnings")]
    Check(Source),
    /// Take the EDID out of a ROM image or a dump
    #[command(after_help = "Example:\n  wtasm edid extract rom.hex -o edid.bin")]
    Extract {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        target: Target,
    },
    /// Put another EDID in place of the one in a ROM image
    #[command(after_help = "Example:\n  wtasm edid replace rom.hex edid.toml -o new.hex")]
    Replace(Replacement),
}

#[derive(clap::Args)]
struct Source {
    /// An EDID as TOML, binary or a text dump, or a ROM image that holds one
    file: PathBuf,
    /// Which EDID, from 1, if the file has several
    #[arg(long, value_name = "N")]
    index: Option<usize>,
}

#[derive(clap::Args)]
struct Target {
    /// The file to write: .s (with its .inc), .toml, .hex, .srec, or else raw binary
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Set the unit's serial number
    #[arg(long, value_name = "TEXT")]
    serial: Option<String>,
}

#[derive(clap::Args)]
struct Replacement {
    /// The ROM image
    image: PathBuf,
    /// The new EDID, in any form
    edid: PathBuf,
    /// The image to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Set the unit's serial number in the new EDID
    #[arg(long, value_name = "TEXT")]
    serial: Option<String>,
    /// Which EDID to replace, from 1, if the image has several
    #[arg(long, value_name = "N")]
    index: Option<usize>,
}

pub fn run(args: Args, session: &mut Session) -> Result {
    match args.action {
        Action::Build { file, target } => {
            let edid = read(session, &file, None, None)?;
            let edid = with_serial(session, edid, target.serial.as_deref())?;
            session.report(edid.kept_faults().into_iter().chain(edid.nonconformities()))?;
            write(session, &edid, &target.output)
        }
        Action::Decode { source, output } => decode(session, &source, output.as_deref()),
        Action::Check(source) => {
            let edid = source.read(session)?;
            check(session, &edid)?;
            let (title, size) = (edid.title(), edid.blocks().len());
            session.print(&format!("{title}: {size} bytes, with a sound header, length and checksum\n"));
            session.record("edid-check", || json!({ "title": title, "size": size }));
            Ok(())
        }
        Action::Extract { source, target } => {
            let edid = source.read(session)?;
            session.report(edid.kept_faults())?;
            let edid = with_serial(session, edid.without_trailing_bytes(), target.serial.as_deref())?;
            write(session, &edid, &target.output)
        }
        Action::Replace(replacement) => replace(session, &replacement),
    }
}

impl Source {
    fn read(&self, session: &mut Session) -> Result<Edid> {
        read(session, &self.file, self.index, None)
    }
}

fn decode(session: &mut Session, source: &Source, output: Option<&Path>) -> Result {
    if output
        .is_some_and(|path| extension(path) == "bin" || ImageFormat::from_path(path) != ImageFormat::Binary)
    {
        return Err(wrong_usage("`edid decode` writes TOML; `edid extract` writes the bytes"));
    }
    let edid = source.read(session)?;
    session.report(edid.kept_faults())?;
    if let Some(path) = output {
        write_file(session, path, edid.to_toml())?;
        announce(session, &edid, path, &path.display().to_string());
    } else {
        session.print(&edid.to_string());
    }
    session.record("edid", || json!(edid.fields()));
    Ok(())
}

fn replace(session: &mut Session, args: &Replacement) -> Result {
    let edid = read(session, &args.edid, None, None)?;
    let edid = with_serial(session, edid, args.serial.as_deref())?;
    check(session, &edid)?;
    let original = session.read(&args.image, None)?;
    let patched = edid.replace_in(&args.image, original, args.index, &mut session.sources);
    let (mut bytes, format) = session.take(patched)?;
    let wanted = ImageFormat::from_path(&args.output);
    if wanted != format && extension(&args.output) != extension(&args.image) {
        let image = image::read(&args.image, bytes, None, &mut session.sources);
        bytes = image::write(&session.take(image)?.1, wanted);
    }
    write_file(session, &args.output, bytes)?;
    announce(session, &edid, &args.output, &args.output.display().to_string());
    Ok(())
}

fn with_serial(session: &mut Session, mut edid: Edid, serial: Option<&str>) -> Result<Edid> {
    session.take(serial.map_or(Ok(()), |serial| edid.set_serial(serial))).map(|()| edid)
}

fn write(session: &mut Session, edid: &Edid, path: &Path) -> Result {
    let mut names = path.display().to_string();
    match extension(path).as_str() {
        "s" | "asm" | "inc" => names = write_module(session, path, edid.assembly())?,
        "toml" => write_file(session, path, edid.to_toml())?,
        _ => write_file(
            session,
            path,
            image::write_bytes(edid.bytes(), Address(0), ImageFormat::from_path(path)),
        )?,
    }
    announce(session, edid, path, &names);
    Ok(())
}

fn announce(session: &mut Session, edid: &Edid, path: &Path, names: &str) {
    let (title, size) = (edid.title(), edid.blocks().len());
    print_written(session, path, &format!("{names}: the EDID of {title}, {size} bytes"));
    session
        .record("edid-file", || json!({ "file": path.display().to_string(), "title": title, "size": size }));
}
