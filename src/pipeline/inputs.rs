//! The files that a manifest's `sources` name.

use std::path::{Path, PathBuf};

use wtasm_diag::codes::FILE_UNREADABLE;
use wtasm_diag::{Diagnostic, FileProvider, Location};

use super::BUILD_FOLDER;
use crate::disk::{Disk, extension, folder_of, or_current};
use crate::manifest::Project;
use crate::session::{Result, Session};

const DEFAULT_FOLDER: &str = "src";

pub struct InputFile {
    pub path: PathBuf,
    /// The manifest's entry for it.
    pub named_at: Option<Location>,
}

pub fn is_source(path: &Path) -> bool {
    matches!(extension(path).as_str(), "s" | "asm" | "a65" | "s65" | "ca65")
}

/// In the manifest's order, each file once.
pub fn of_project(session: &mut Session, project: &Project) -> Result<Vec<InputFile>> {
    let no_sources = |entry: &str, at: Location| {
        let remedy = match entry.matches('*').count() {
            0 | 1 => "name the `.s` files in `sources`, as in `sources = [\"src/main.s\"]`",
            _ => "use one `*`, in the file's name; a folder alone stands for all sources in and below it",
        };
        Diagnostic::new(FILE_UNREADABLE, format!("there is no source file in `{entry}`")).at(at).help(remedy)
    };
    let entries: Vec<_> = match &project.manifest.sources {
        Some(entries) => {
            entries.iter().map(|entry| (entry.get_ref().as_str(), project.location(entry))).collect()
        }
        None if project.path(DEFAULT_FOLDER).is_dir() => vec![(DEFAULT_FOLDER, project.file.into())],
        None => vec![(".", project.file.into())],
    };
    let mut errors = Vec::from_iter(entries.is_empty().then(|| no_sources("sources", project.file.into())));
    let mut seen = std::collections::HashSet::new();
    let mut inputs = Vec::new();
    for (entry, at) in entries {
        let paths = expand(&session.disk, &project.path(entry), &project.path(BUILD_FOLDER));
        errors.extend(paths.is_empty().then(|| no_sources(entry, at)));
        let new = paths.into_iter().filter(|path| seen.insert(path.clone()));
        inputs.extend(new.map(|path| InputFile { path, named_at: Some(at) }));
    }
    session.report(errors).map(|()| inputs)
}

/// A file, the sources in and below a folder, or the files of one folder that match a name with a `*`.
fn expand(disk: &Disk, path: &Path, outputs: &Path) -> Vec<PathBuf> {
    let visible = |folder: &Path| {
        let names = disk.list(folder).into_iter().filter(|name| !name.starts_with('.'));
        Vec::from_iter(names.map(|name| (folder.join(&name), name)))
    };
    if or_current(path).is_dir() {
        let is_searched = |inner: &Path| inner.is_dir() && !inner.is_symlink() && inner != outputs;
        let entries = visible(path).into_iter().map(|(inner, _)| inner);
        let wanted = entries.filter(|inner| is_searched(inner) || (is_source(inner) && inner.is_file()));
        return wanted
            .flat_map(|inner| if inner.is_dir() { expand(disk, &inner, outputs) } else { vec![inner] })
            .collect();
    }
    let Some((start, end)) = path.file_name().and_then(|name| name.to_str()?.split_once('*')) else {
        return vec![path.to_owned()];
    };
    let matches = |name: &str| name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end));
    let found = visible(folder_of(path)).into_iter().filter(|(path, name)| matches(name) && path.is_file());
    found.map(|(path, _)| path).collect()
}
