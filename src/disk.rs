//! Reads files: those on disk, the embedded include files, and those generated in this run.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use include_dir::{Dir, include_dir};
use wtasm_diag::{FileProvider, MemoryFiles};

/// The folder that the embedded include files appear in.
pub const EMBEDDED_FOLDER: &str = "<wtasm>";
static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/include");

const LARGEST_FILE: u64 = 32 << 20;

#[derive(Default)]
pub struct Disk {
    /// Generated sources are read from here, so that a failed build writes nothing.
    pub generated: MemoryFiles,
    inputs: Mutex<Vec<PathBuf>>,
}

impl Disk {
    /// The files read from disk so far, each once, in the order of first use.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let mut inputs = self.inputs.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let mut seen = std::collections::HashSet::new();
        inputs.retain(|path| seen.insert(path.clone()));
        inputs
    }

    /// Reads a file that only lends excerpts to messages, and so is no input.
    pub fn read_aside(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(bytes) = self.generated.get(path) {
            return Ok(bytes.to_vec());
        }
        if let Ok(name) = path.strip_prefix(EMBEDDED_FOLDER) {
            return Ok(EMBEDDED.get_file(name).ok_or(io::ErrorKind::NotFound)?.contents().to_vec());
        }
        let too_large = || {
            let cause = format!("it is larger than the limit of {} MB", LARGEST_FILE >> 20);
            io::Error::new(io::ErrorKind::FileTooLarge, cause)
        };
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > LARGEST_FILE {
            return Err(too_large());
        }
        // A pipe or a device has no size to go by.
        let mut bytes = Vec::with_capacity(size as usize + 1);
        if file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
            return Err(too_large());
        }
        Ok(bytes)
    }
}

impl FileProvider for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.read_aside(path)?;
        if self.generated.get(path).is_none() && !path.starts_with(EMBEDDED_FOLDER) {
            self.inputs.lock().unwrap_or_else(PoisonError::into_inner).push(path.to_owned());
        }
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let mut names = self.generated.list(folder);
        if let Ok(inside) = folder.strip_prefix(EMBEDDED_FOLDER) {
            let found =
                if inside.as_os_str().is_empty() { Some(&EMBEDDED) } else { EMBEDDED.get_dir(inside) };
            let entries = found.into_iter().flat_map(Dir::entries);
            names.extend(entries.filter_map(|entry| Some(entry.path().file_name()?.to_str()?.to_owned())));
        } else {
            let entries = std::fs::read_dir(or_current(folder)).into_iter().flatten().flatten();
            names.extend(entries.filter_map(|entry| entry.file_name().into_string().ok()));
        }
        names.sort();
        names.dedup();
        names
    }
}

/// The folder that a file is in; empty for the current one, so that joined paths stay short.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// A folder as the operating system wants it named.
pub fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// A file's extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Such as `/dev/stdout`.
pub fn is_device(path: &Path) -> bool {
    path.parent().is_some_and(|folder| folder == Path::new("/dev") || folder == Path::new("/dev/fd"))
}
