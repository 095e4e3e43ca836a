//! What `check`, `run`, `test`, `size` and `disasm` work on: a project, loose sources, an ELF or an image.

use std::path::{Path, PathBuf};

use wtasm_chip::Chip;
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::IMAGE_SIZE;
use wtasm_obj::codes::OBJECT_INVALID;
use wtasm_obj::elf::{self, Contents};
use wtasm_obj::{Program, Rom};

use crate::assets::Assets;
use crate::codes::CHIP_MISSING;
use crate::manifest::Project;
use crate::pipeline::{self, Needs, Recipe, SourceArgs};
use crate::session::{Result, Session};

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
    #[command(flatten)]
    source: SourceArgs,
}

impl FirmwareArgs {
    pub fn new(path: PathBuf, chip: Option<String>) -> Self {
        Self { path: Some(path), chip, source: SourceArgs::default() }
    }

    /// Builds in memory what needs building, with no checks, and writes nothing.
    pub fn load(&self, session: &mut Session) -> Result<Firmware> {
        let is_built = |path: &&Path| !pipeline::is_project(path) && !pipeline::is_source(path);
        let Some(path) = self.path.as_deref().filter(is_built) else {
            let recipe =
                Recipe::new(session, self.path.as_slice(), self.chip.as_deref(), None, &self.source)?;
            let built = recipe.build(session, Needs::default())?;
            return Ok(built.firmware.expect("without a configuration there is a chip"));
        };
        let chip = pipeline::load_chip(session, self.chip.as_deref(), None)?;
        let bytes = session.read(path, None)?;
        let (chip, rom, program) = if elf::is_elf_or_archive(&bytes) {
            read_elf(session, path, &bytes, chip)?
        } else {
            let image = wtasm_romtool::image::read(path, bytes, chip.as_ref(), &mut session.sources);
            session.take(image).map(|(chip, rom)| (chip, rom, None))?
        };
        let name = path.display().to_string();
        Ok(Firmware { name, chip, rom, program, project: None, assets: Assets::default() })
    }
}

fn read_elf(
    session: &mut Session,
    path: &Path,
    bytes: &[u8],
    chip: Option<Chip>,
) -> Result<(Chip, Rom, Option<Program>)> {
    let known = session.sources.ids().count();
    let (program, is_ours) = read_program(session, path, bytes)?;
    pipeline::supply_sources(session, known, path);
    let holds = |chip: &Chip| {
        let mut stored = program.blocks.iter().filter(|block| block.bytes.is_some());
        stored.all(|block| chip.memory.rom.contains(block.address))
    };
    let file = session.sources.name_only(path);
    let chip = match (chip, &program.chip) {
        (Some(chip), _) => Some(chip),
        (None, Some(name)) => Some(Chip::built_in(name).map_err(|_| {
            let error =
                Diagnostic::new(CHIP_MISSING, format!("this program is for `{name}`, which is not built in"));
            session.fail(error.at(file).help("name the chip's description file with `--chip`"))
        })?),
        (None, None) => Chip::all_built_in().filter(holds).min_by_key(|chip| chip.memory.rom.size()),
    };
    let Some(chip) = chip.filter(holds) else {
        let error = Diagnostic::new(IMAGE_SIZE, "this program has bytes outside the chip's ROM");
        return Err(session.fail(error.at(file).help("check `--chip`, or link it for the chip's memory map")));
    };
    let rom = program.rom(&chip);
    Ok((chip, rom, is_ours.then_some(program)))
}

/// A linked program, and whether it is wtasm's: another toolchain's has only its bytes.
pub fn read_program(session: &mut Session, path: &Path, bytes: &[u8]) -> Result<(Program, bool)> {
    match elf::read(path, bytes, &mut session.sources).map_err(|error| session.fail(error))? {
        Contents::Program(program) => Ok((program, true)),
        Contents::Image(blocks) => {
            let mut program = Program::default();
            program.blocks = blocks;
            Ok((program, false))
        }
        _ => {
            let error = Diagnostic::new(OBJECT_INVALID, format!("`{}` is not linked yet", path.display()));
            Err(session.fail(error.help("make a program of it with `wtasm link`")))
        }
    }
}
