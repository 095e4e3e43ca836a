//! Places in source as files store them: by file name, line and column.

use serde::{Deserialize, Serialize};
use wtasm_diag::{FileId, Location, Position, Sources};

use super::Fault;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct StoredLocation {
    /// An index into the record's list of files.
    pub file: u32,
    /// 0 for the file as a whole.
    pub line: u32,
    pub column: u32,
}

/// Gathers the list of files while it stores locations.
pub struct Storer<'a> {
    sources: &'a Sources,
    files: Vec<FileId>,
    indices: std::collections::BTreeMap<FileId, u32>,
}

impl<'a> Storer<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, files: Vec::new(), indices: Default::default() }
    }

    pub fn store(&mut self, location: Location) -> StoredLocation {
        let file = *self.indices.entry(location.file()).or_insert_with(|| {
            self.files.push(location.file());
            self.files.len() as u32 - 1
        });
        let Position { line, column } =
            self.sources.position(location).unwrap_or(Position { line: 0, column: 0 });
        StoredLocation { file, line, column }
    }

    pub fn file_names(&self) -> Vec<String> {
        self.files.iter().map(|&file| self.sources.stable_name(file)).collect()
    }
}

pub struct Loader(Vec<FileId>);

impl Loader {
    pub fn new(names: &[String], sources: &mut Sources) -> Self {
        Self(names.iter().map(|name| sources.name_only(name)).collect())
    }

    pub fn load(&self, StoredLocation { file, line, column }: StoredLocation) -> Result<Location, Fault> {
        let &file = self.0.get(file as usize).ok_or_else(|| Fault::damaged("a line has no file"))?;
        Ok(match line {
            0 => Location::File(file),
            _ => Location::Line(file, Position { line, column: column.max(1) }),
        })
    }

    pub fn load_optional(&self, stored: Option<StoredLocation>) -> Result<Option<Location>, Fault> {
        stored.map(|stored| self.load(stored)).transpose()
    }
}
