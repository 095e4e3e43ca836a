//! Turns a manifest's assets into assembly source, before anything is assembled.

pub mod checksum;
pub mod edid;
pub mod modes;
pub mod osd;

use wtasm_chip::Chip;

use crate::manifest::Project;
use crate::session::{Result, Session};

#[derive(Default)]
pub struct Assets {
    /// They appear in the output folder, which is on the include path.
    pub files: Vec<GeneratedFile>,
    /// The bytes that a host must read over DDC.
    pub edid: Option<Vec<u8>>,
}

/// A `.s` file is assembled and linked with the project; any other is there to be included.
pub struct GeneratedFile {
    pub name: String,
    pub text: String,
}

pub fn generate(_session: &mut Session, _project: &Project, _chip: &Chip) -> Result<Assets> {
    Ok(Assets::default())
}
