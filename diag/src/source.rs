//! The files of one run, and places in them.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::{Encoding, decode};

/// Every file that a diagnostic, an object or a program of this run can point at.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
    by_path: HashMap<PathBuf, FileId>,
    /// What an object called the files that have since been found on disk.
    stored_names: HashMap<FileId, String>,
    root: PathBuf,
}

impl Sources {
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the folder that [`Sources::stable_name`] is relative to.
    pub fn set_root(&mut self, root: impl Into<PathBuf>) {
        self.root = root.into();
    }

    /// Decodes and adds a text file. `path` is how messages name it.
    pub fn add(&mut self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> FileId {
        self.push(SourceFile::new(path.into(), bytes.into()))
    }

    /// The file of this name, added without text if it is new: a binary, or a source that an object names.
    pub fn name_only(&mut self, path: impl Into<PathBuf>) -> FileId {
        let path = path.into();
        self.find(&path).unwrap_or_else(|| self.push(SourceFile::new(path, Vec::new())))
    }

    /// Gives a file that was known by name only its real path and its text.
    pub fn supply(&mut self, file: FileId, path: impl Into<PathBuf>, bytes: Vec<u8>) {
        self.stored_names.insert(file, self.stable_name(file));
        self.files[file.0 as usize] = Arc::new(SourceFile::new(path.into(), bytes));
    }

    pub fn find(&self, path: &Path) -> Option<FileId> {
        self.by_path.get(path).copied()
    }

    pub fn file(&self, file: FileId) -> &Arc<SourceFile> {
        &self.files[file.0 as usize]
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    /// The name to store in outputs, which is the same wherever the project lies and is built from.
    pub fn stable_name(&self, file: FileId) -> String {
        if let Some(name) = self.stored_names.get(&file) {
            return name.clone();
        }
        let path = self.file(file).path();
        let relative = match path.strip_prefix(&self.root) {
            Ok(inside) if inside.is_relative() => inside,
            _ if path.is_absolute() => path.file_name().map_or(path, Path::new),
            _ => path,
        };
        let parts = relative.components().filter(|part| *part != Component::CurDir);
        parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
    }

    /// The line and column of a location, unless it is a whole file.
    pub fn position(&self, location: Location) -> Option<Position> {
        match location {
            Location::Span(span) => Some(self.file(span.file).position(span.start)),
            Location::Line(_, position) => Some(position),
            Location::File(_) => None,
        }
    }

    /// `path:line`, for use inside a message or a report.
    pub fn describe(&self, location: Location) -> String {
        let path = self.file(location.file()).path().display();
        self.position(location).map_or_else(|| path.to_string(), |at| format!("{path}:{}", at.line))
    }

    /// The text of the line that a location starts on, if the file's text is at hand.
    pub fn line_text(&self, location: Location) -> Option<&str> {
        let file = self.file(location.file());
        Some(&file.text[file.line_range(self.position(location)?.line)?])
    }

    fn push(&mut self, file: SourceFile) -> FileId {
        let id = FileId(self.files.len() as u32);
        self.by_path.insert(file.path.clone(), id);
        self.files.push(Arc::new(file));
        id
    }
}

#[derive(Debug)]
pub struct SourceFile {
    path: PathBuf,
    text: String,
    encoding: Encoding,
    /// Found on first use: a clean build without a listing never needs line numbers.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    fn new(path: PathBuf, bytes: Vec<u8>) -> Self {
        let (text, encoding) = decode(bytes);
        Self { path, text, encoding, line_starts: OnceLock::new() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn position(&self, offset: u32) -> Position {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        let before = self.text.get(starts[line - 1] as usize..offset as usize).unwrap_or("");
        Position { line: line as u32, column: before.chars().count() as u32 + 1 }
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_range(&self, line: u32) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get(line.checked_sub(1)? as usize)? as usize;
        let end = starts.get(line as usize).map_or(self.text.len(), |&next| next as usize - 1);
        (!self.text.is_empty()).then_some(start..end)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let later = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at as u32 + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    /// The span of a range of bytes in this file's decoded text.
    pub fn span(self, range: Range<usize>) -> Span {
        Span { file: self, start: range.start as u32, end: range.end as u32 }
    }

    pub fn line(self, line: u32) -> Location {
        Location::Line(self, Position { line, column: 1 })
    }
}

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// A place, as exactly as it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Location {
    Span(Span),
    Line(FileId, Position),
    File(FileId),
}

impl Location {
    pub fn file(self) -> FileId {
        match self {
            Self::Span(Span { file, .. }) | Self::Line(file, _) | Self::File(file) => file,
        }
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self::Span(span)
    }
}

impl From<FileId> for Location {
    fn from(file: FileId) -> Self {
        Self::File(file)
    }
}
