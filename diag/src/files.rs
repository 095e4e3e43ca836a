//! How a library crate is handed the files that its input names.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::{Diagnostic, codes};

pub trait FileProvider {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The names in a folder, sorted; none if it can't be read.
    fn list(&self, folder: &Path) -> Vec<String>;
}

/// The diagnostic for a failed [`FileProvider::read`].
pub fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let (code, cause, remedy) = match error.kind() {
        io::ErrorKind::NotFound => (codes::FILE_UNREADABLE, "there is no such file".into(), "check the path"),
        io::ErrorKind::IsADirectory => (codes::FILE_UNREADABLE, "it is a folder".into(), "name a file in it"),
        io::ErrorKind::FileTooLarge => {
            (codes::LIMIT_EXCEEDED, error.to_string(), "check that this is the file you meant")
        }
        _ => (codes::FILE_UNREADABLE, error.to_string(), "check the path and its permissions"),
    };
    Diagnostic::new(code, format!("can't read `{}`: {cause}", path.display())).help(remedy)
}

/// Files held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl MemoryFiles {
    pub fn insert(&mut self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), bytes.into());
    }

    pub fn get(&self, path: &Path) -> Option<&[u8]> {
        self.0.get(path).map(Vec::as_slice)
    }
}

impl FileProvider for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.get(path).map(<[u8]>::to_vec).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let inside = self.0.keys().filter_map(|path| path.strip_prefix(folder).ok()?.iter().next());
        let mut names: Vec<String> = inside.map(|name| name.to_string_lossy().into_owned()).collect();
        names.dedup();
        names
    }
}
