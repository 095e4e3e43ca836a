//! The manifest's `[edid]` section, and reading an EDID for any command.

use std::path::Path;

use toml::Spanned;
use wtasm_diag::Location;
use wtasm_romtool::edid::Edid;

use crate::disk::extension;
use crate::manifest::Project;
use crate::session::{Result, Session};

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {
    file: Spanned<String>,
    /// From 1, if the file has several.
    index: Option<usize>,
}

impl Section {
    pub fn load(&self, session: &mut Session, project: &Project) -> Result<Edid> {
        let path = project.path(self.file.get_ref());
        let edid = read(session, &path, self.index, Some(project.location(&self.file)))?;
        check(session, &edid).map(|()| edid)
    }
}

/// Reads a TOML description, or else the bytes in any form.
pub fn read(
    session: &mut Session,
    path: &Path,
    index: Option<usize>,
    named_at: Option<Location>,
) -> Result<Edid> {
    if extension(path) == "toml" {
        return read_toml(session, path, named_at);
    }
    let bytes = session.read(path, named_at)?;
    let edid = Edid::read(path, bytes, index, &mut session.sources);
    session.take(edid)
}

pub fn read_toml(session: &mut Session, path: &Path, named_at: Option<Location>) -> Result<Edid> {
    let file = session.read_text(path, named_at)?;
    let edid = Edid::from_toml(&session.sources, file);
    session.take(edid)
}

/// The gate for an EDID that goes into a ROM.
pub fn check(session: &mut Session, edid: &Edid) -> Result {
    session.report(edid.faults())?;
    session.report(edid.nonconformities())
}
