//! The manifest's `[edid]` section, and reading an EDID for any command.

use std::path::Path;

use toml::Spanned;
use wtasm_diag::{Location, decode};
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
    let bytes = session.read(path, named_at)?;
    let edid = if extension(path) == "toml" || has_version_key(&bytes) {
        let file = session.sources.add(path, bytes);
        Edid::from_toml(&session.sources, file)
    } else {
        Edid::read(path, bytes, index, &mut session.sources).into()
    };
    session.take(edid)
}

/// Every description has this key, and no dump does.
fn has_version_key(bytes: &[u8]) -> bool {
    let (start, _) = decode(bytes[..bytes.len().min(4096)].to_vec());
    start.lines().any(|line| line.split_once('=').is_some_and(|(key, _)| key.trim() == "version"))
}

/// The gate for an EDID that goes into a ROM.
pub fn check(session: &mut Session, edid: &Edid) -> Result {
    session.report(edid.faults())?;
    session.report(edid.nonconformities())
}
