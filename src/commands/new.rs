//! `wtasm new`.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use serde_json::json;
use wtasm_diag::Diagnostic;

use crate::codes::FOLDER_NOT_EMPTY;
use crate::disk::extension;
use crate::manifest::FILE_NAME;
use crate::outputs::Outputs;
use crate::session::{Result, Session, wrong_usage};

/// Each file of each sample, as `sample/path`.
const SAMPLES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/samples.rs"));
/// The one sample that builds for any chip.
const PORTABLE_SAMPLE: &str = "minimal";
const COMMON_FILES: [(&str, &[u8]); 2] =
    [(".github/workflows/firmware.yml", include_bytes!("new/firmware.yml")), (".gitignore", b"/build\n")];

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wtasm new demo --chip wt6014\n  wtasm new monitor --sample crt17")]
pub struct Args {
    /// The folder to make; one that exists must hold none of the new files
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The chip's name, or its description file [default: the sample's]
    #[arg(long, value_name = "CHIP")]
    chip: Option<String>,
    /// The firmware to start from
    #[arg(long, value_name = "NAME", default_value = PORTABLE_SAMPLE, value_parser = sample_names())]
    sample: String,
}

fn sample_names() -> PossibleValuesParser {
    SAMPLES.iter().filter_map(|(path, _)| path.strip_suffix(FILE_NAME)?.strip_suffix('/')).into()
}

pub fn run(args: Args, session: &mut Session) -> Result {
    let prefix = format!("{}/", args.sample);
    let files = SAMPLES.iter().filter_map(|&(path, bytes)| Some((path.strip_prefix(&prefix)?, bytes)));
    let name = project_name(&args.folder);
    let mut outputs = Outputs::default();
    // A freshly made repository often has these already, and they are the user's.
    let is_users =
        |path: &str| ["README.md", ".gitignore"].contains(&path) && args.folder.join(path).exists();
    for (path, bytes) in files.chain(COMMON_FILES).filter(|(path, _)| !is_users(path)) {
        if path == FILE_NAME {
            let manifest = set_key(&String::from_utf8_lossy(bytes), "name", &name);
            let manifest = set_chip(manifest, &args, session, &mut outputs)?;
            outputs.add(args.folder.join(path), manifest);
        } else {
            outputs.add(args.folder.join(path), bytes);
        }
    }
    if let Some(taken) = outputs.paths().find(|path| path.exists() || path.is_symlink()) {
        let error = Diagnostic::new(FOLDER_NOT_EMPTY, format!("`{}` exists already", taken.display()));
        return Err(session.fail(error.help("name a new folder")));
    }
    outputs.commit(session)?;

    let folder = args.folder.display().to_string();
    session.print(&format!(
        "Created {folder} from the {} sample. In it, try `wtasm build` and `wtasm test`.\n",
        args.sample
    ));
    session.record("project", || json!({ "folder": folder, "name": name, "sample": args.sample }));
    Ok(())
}

fn project_name(folder: &Path) -> String {
    let folder = folder.canonicalize().unwrap_or(folder.into());
    let name = folder.file_name().map_or("firmware".into(), |name| name.to_string_lossy());
    name.replace(|c: char| c.is_control() || "\\:".contains(c), "_")
}

/// A chip's description file is copied into the project, so that the project stands alone.
fn set_chip(manifest: String, args: &Args, session: &mut Session, outputs: &mut Outputs) -> Result<String> {
    let Some(given) = &args.chip else { return Ok(manifest) };
    let mut entry = session.load_chip(given, Path::new(""), None)?.name;
    if extension(Path::new(given)) == "toml" {
        entry = "chip.toml".into();
        outputs.add(args.folder.join(&entry), session.read(Path::new(given), None)?);
    }
    let changed = set_key(&manifest, "chip", &entry);
    if changed != manifest && args.sample != PORTABLE_SAMPLE {
        return Err(wrong_usage(format!(
            "the {} sample is written for another chip; leave out `--chip`",
            args.sample
        )));
    }
    Ok(changed)
}

/// Sets a text at the top level of a sample's manifest.
fn set_key(manifest: &str, key: &str, value: &str) -> String {
    let entry = format!("{key} = {}", toml::Value::from(value));
    let mut top_level = manifest.lines().take_while(|line| !line.starts_with('['));
    match top_level.find(|line| line.starts_with(&format!("{key} = "))) {
        Some(line) => manifest.replacen(line, &entry, 1),
        None => format!("{entry}\n{manifest}"),
    }
}
