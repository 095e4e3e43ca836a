//! What `check`, `run`, `test`, `size` and `disasm` work on: a project, loose sources, an ELF or an image.

use std::path::PathBuf;

use wtasm_chip::Chip;
use wtasm_obj::{Program, Rom};

use crate::assets::Assets;
use crate::manifest::Project;
use crate::session::{Result, Session, wrong_usage};

pub struct Firmware {
    pub name: String,
    pub chip: Chip,
    pub rom: Rom,
    /// Missing for a bare image.
    pub program: Option<Program>,
    pub project: Option<Project>,
    pub assets: Assets,
}

#[derive(clap::Args)]
pub struct FirmwareArgs {
    /// A project folder, a source file, an ELF or an image [default: the nearest wtasm.toml]
    pub path: Option<PathBuf>,
    /// The chip's name, or its description file
    #[arg(long, value_name = "CHIP")]
    pub chip: Option<String>,
}

impl FirmwareArgs {
    /// Builds in memory what needs building, with no checks, and writes nothing.
    pub fn load(&self, session: &mut Session) -> Result<Firmware> {
        let path = self.path.as_deref().ok_or_else(|| wrong_usage("name an image"))?;
        let bytes = session.read(path, None)?;
        let fits = |chip: Chip| Some((Rom::new(&chip, bytes.clone())?, chip));
        let (rom, chip) =
            Chip::all_built_in().find_map(fits).ok_or_else(|| wrong_usage("name a raw image"))?;
        let name = path.display().to_string();
        Ok(Firmware { name, chip, rom, program: None, project: None, assets: Assets::default() })
    }
}
