//! Writes a command's files all together, so that a failure leaves the earlier ones as they were.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use wtasm_diag::Diagnostic;

use crate::codes;
use crate::disk::{folder_of, is_device, or_current};
use crate::session::{Result, Session, wrong_usage};

#[derive(Default)]
#[must_use = "nothing is written before `commit`"]
pub struct Outputs(Vec<(PathBuf, Vec<u8>)>);

impl Outputs {
    pub fn add(&mut self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) {
        self.0.push((path.into(), bytes.into()));
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|(path, _)| path.as_path())
    }

    /// Writes every file beside its place, and only then moves them all in.
    pub fn commit(self, session: &mut Session) -> Result {
        let mut places = std::collections::HashSet::new();
        if let Some(twice) = self.paths().find(|path| !places.insert(*path) && !is_device(path)) {
            return Err(wrong_usage(format!("two outputs are named `{}`; rename one", twice.display())));
        }
        self.refuse_inputs(session)?;
        let mut staged = Vec::new();
        for (path, bytes) in &self.0 {
            staged.push(stage(path, bytes).map_err(|error| session.fail(unwritable(path, &error)))?);
        }
        for ((path, bytes), staged) in self.0.iter().zip(staged) {
            let written = match staged {
                Some((file, place)) => file.persist(place).map(drop).map_err(|failure| failure.error),
                None => fs::write(path, bytes),
            };
            written.map_err(|error| session.fail(unwritable(path, &error)))?;
        }
        Ok(())
    }

    fn refuse_inputs(&self, session: &mut Session) -> Result {
        let existing = self.paths().filter(|path| path.is_file());
        let existing: Vec<_> = existing.filter_map(|path| Some((path, identity(path)?))).collect();
        if existing.is_empty() {
            return Ok(());
        }
        let inputs: Vec<_> = session.disk.inputs().iter().filter_map(|path| identity(path)).collect();
        session.report(existing.iter().filter(|(_, real)| inputs.contains(real)).map(|(path, _)| {
            Diagnostic::new(
                codes::OUTPUT_IS_INPUT,
                format!("`{}` is an input of this command", path.display()),
            )
            .help("name another output, or pass `--allow output-is-input` to replace it")
        }))
    }
}

/// The same for every name of one file.
#[cfg(unix)]
fn identity(path: &Path) -> Option<impl PartialEq + use<>> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<impl PartialEq + use<>> {
    path.canonicalize().ok()
}

/// Writes one file, as [`Outputs::commit`] does.
pub fn write_file(session: &mut Session, path: &Path, bytes: impl Into<Vec<u8>>) -> Result {
    let mut outputs = Outputs::default();
    outputs.add(path, bytes);
    outputs.commit(session)
}

/// The finished temporary file and where it goes; nothing for a device or a pipe, which is written in place.
fn stage(path: &Path, bytes: &[u8]) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = fs::metadata(path).ok();
    let place = match &existing {
        Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(found) if !found.is_file() => return Ok(None),
        // A symbolic link stays a link.
        Some(_) if path.is_symlink() => path.canonicalize()?,
        _ => path.to_owned(),
    };
    let folder = or_current(folder_of(&place));
    if existing.is_none() {
        fs::create_dir_all(folder)?;
    }
    let create = |name: &Path| fs::File::create_new(name);
    let mut file = tempfile::Builder::new().prefix(".wtasm-").suffix(".tmp").make_in(folder, create)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(found) = existing {
        file.as_file().set_permissions(found.permissions())?;
    }
    Ok(Some((file, place)))
}

fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let help = match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "free some space, or write elsewhere",
        io::ErrorKind::IsADirectory => "name a file, not a folder",
        _ => "check the path and the folder's permissions",
    };
    Diagnostic::new(wtasm_diag::codes::FILE_UNWRITABLE, format!("can't write `{}`: {error}", path.display()))
        .help(help)
}
