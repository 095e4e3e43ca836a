//! `wtasm.toml`: finding it, and its keys. A section that a stage owns is defined beside that stage's glue.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use wtasm_diag::{Diagnostic, FileId, Level, Location, parse_toml};

use crate::session::{Result, Session, Subject};
use crate::{assets, board, codes, verify};

pub const FILE_NAME: &str = "wtasm.toml";

/// A manifest and where it lies.
pub struct Project {
    /// As seen from the current folder, so that every message's path can be opened from there.
    pub folder: PathBuf,
    pub file: FileId,
    pub manifest: Manifest,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    /// Of the outputs; by default the folder's.
    pub name: Option<Spanned<String>>,
    pub chip: Option<Spanned<String>>,
    pub sources: Option<Vec<Spanned<String>>>,
    #[serde(default)]
    pub include: Vec<String>,
    #[serde(default)]
    pub features: Vec<Spanned<String>>,
    #[serde(default)]
    pub optimize: bool,
    #[serde(default)]
    pub keep: Vec<Spanned<String>>,
    #[serde(default)]
    pub defines: BTreeMap<Spanned<String>, Spanned<toml::Value>>,
    #[serde(default)]
    pub budgets: verify::Budgets,
    #[serde(default)]
    rules: BTreeMap<Spanned<String>, Level>,
    pub edid: Option<assets::edid::Section>,
    pub modes: Option<assets::modes::Section>,
    pub osd: Option<assets::osd::Section>,
    pub checksum: Option<assets::checksum::Section>,
    #[serde(default)]
    pub board: board::Section,
}

impl Project {
    /// Opens the project that `path` names, a folder or a manifest; by default the nearest one upward.
    pub fn open(session: &mut Session, path: Option<&Path>) -> Result<Self> {
        let manifest_path = match path {
            Some(file) if !file.is_dir() => Some(file.to_owned()),
            Some(folder) if folder.join(FILE_NAME).exists() => Some(without_dot(folder).join(FILE_NAME)),
            _ => nearest(path.unwrap_or(Path::new(""))),
        };
        let Some(manifest_path) = manifest_path else {
            let folder = path.map_or("this folder".into(), |folder| format!("`{}`", folder.display()));
            return Err(session.fail(
                Diagnostic::new(
                    codes::PROJECT_MISSING,
                    format!("there is no {FILE_NAME} in {folder} or above it"),
                )
                .help("start a project with `wtasm new DIR`, or name the files to work on"),
            ));
        };
        let file = session.read_text(&manifest_path, None)?;
        let manifest = parse_toml(&session.sources, file).map_err(|error| session.fail(error))?;
        let project = Self { folder: crate::disk::folder_of(&manifest_path).to_owned(), file, manifest };
        session.sources.set_root(&project.folder);
        project.set_levels(session)?;
        Ok(project)
    }

    /// The file that a manifest entry names. Backslashes work on every system.
    pub fn path(&self, entry: &str) -> PathBuf {
        self.folder.join(without_dot(Path::new(&entry.replace('\\', "/"))))
    }

    pub fn location<T>(&self, entry: &Spanned<T>) -> Location {
        self.file.span(entry.span()).into()
    }

    fn set_levels(&self, session: &mut Session) -> Result {
        let mut errors = Vec::new();
        for (name, &level) in &self.manifest.rules {
            let parse = if level == Level::Deny { Subject::parse } else { Subject::parse_adjustable };
            match parse(name.get_ref()) {
                Ok(subject) => session.set_level(subject, level),
                Err(cause) => errors.push(
                    Diagnostic::new(wtasm_diag::codes::UNKNOWN_KEY, cause)
                        .at(self.location(name))
                        .help("correct or remove this line"),
                ),
            }
        }
        session.report(errors)
    }
}

/// The manifest in `start` or the nearest folder above it.
pub fn nearest(start: &Path) -> Option<PathBuf> {
    let real = crate::disk::or_current(start).canonicalize().ok()?;
    let steps = real.ancestors().position(|folder| folder.join(FILE_NAME).is_file())?;
    let mut folder = without_dot(start).to_owned();
    for _ in 0..steps {
        if folder.file_name().is_some() && !folder.is_symlink() {
            folder.pop();
        } else {
            folder.push("..");
        }
    }
    Some(folder.join(FILE_NAME))
}

fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}
