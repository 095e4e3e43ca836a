//! The manifest's `[modes]` section.

use std::path::Path;

use toml::Spanned;
use wtasm_chip::Chip;
use wtasm_diag::Location;
use wtasm_romtool::edid::Edid;
use wtasm_romtool::modes::ModeTable;

use crate::manifest::Project;
use crate::session::{Result, Session};

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {
    file: Spanned<String>,
}

impl Section {
    pub fn load(
        &self,
        session: &mut Session,
        project: &Project,
        chip: &Chip,
        edid: Option<&Edid>,
    ) -> Result<ModeTable> {
        read(session, &project.path(self.file.get_ref()), Some(project.location(&self.file)), chip, edid)
    }
}

/// Reads a mode table, and holds it against the modes that `edid` lists.
pub fn read(
    session: &mut Session,
    path: &Path,
    named_at: Option<Location>,
    chip: &Chip,
    edid: Option<&Edid>,
) -> Result<ModeTable> {
    let file = session.read_text(path, named_at)?;
    let table = ModeTable::parse(&session.sources, file, chip);
    let table = session.take(table)?;
    session.report(edid.into_iter().flat_map(|edid| table.missing_from(edid)))?;
    Ok(table)
}
