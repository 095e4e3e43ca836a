//! Turns a manifest's assets into assembly source, before anything is assembled.

pub mod checksum;
pub mod edid;
pub mod modes;
pub mod osd;

use std::path::Path;

use wtasm_chip::Chip;
use wtasm_romtool::Assembly;
use wtasm_romtool::edid::Edid;

use crate::disk::{extension, is_device};
use crate::manifest::Project;
use crate::outputs::Outputs;
use crate::session::{Result, Session, wrong_usage};

#[derive(Default)]
pub struct Assets {
    /// They appear in the output folder, which is on the include path.
    pub files: Vec<GeneratedFile>,
    /// The bytes that a host must read over DDC.
    pub edid: Option<Vec<u8>>,
    /// Symbols that stay in ROM even if no code refers to them.
    pub keep: Vec<String>,
}

/// A `.s` file is assembled and linked with the project; any other is there to be included.
pub struct GeneratedFile {
    pub name: String,
    pub text: String,
}

impl Assets {
    fn add_module(&mut self, stem: &str, assembly: Assembly) {
        self.files.push(GeneratedFile { name: format!("{stem}.s"), text: assembly.source });
        self.files.push(GeneratedFile { name: format!("{stem}.inc"), text: assembly.include });
    }
}

/// Goes through every section even if one fails, so that a run reports all of its errors.
pub fn generate(session: &mut Session, project: &Project, chip: &Chip) -> Result<Assets> {
    let manifest = &project.manifest;
    let mut assets = Assets::default();
    assets.keep.extend(manifest.checksum.as_ref().map(checksum::Section::symbol));

    let edid = manifest.edid.as_ref().map(|section| section.load(session, project)).transpose();
    let listed_in = edid.as_ref().ok().and_then(Option::as_ref);
    let modes =
        manifest.modes.as_ref().map(|section| section.load(session, project, chip, listed_in)).transpose();
    let osd = osd::generate(session, project, &mut assets);
    if let Some(edid) = edid? {
        assets.add_module("edid", edid.assembly());
        assets.edid = Some(edid.blocks().to_vec());
        assets.keep.push(Edid::SYMBOL.into());
    }
    if let Some(table) = modes? {
        assets.add_module("modes", table.assembly());
    }
    osd.map(|()| assets)
}

/// Writes a module to `path` and its include file beside it, and gives their names for a message.
pub fn write_module(session: &mut Session, path: &Path, assembly: Assembly) -> Result<String> {
    if extension(path) == "inc" {
        return Err(wrong_usage("name the `.s` file; its `.inc` is written beside it"));
    }
    let mut outputs = Outputs::default();
    outputs.add(path, assembly.source);
    if !is_device(path) {
        outputs.add(path.with_extension("inc"), assembly.include);
    }
    let names = Vec::from_iter(outputs.paths().map(|path| path.display().to_string())).join(" and ");
    outputs.commit(session).map(|()| names)
}

/// Says what was written, unless that went to standard output too.
pub fn print_written(session: &mut Session, path: &Path, what: &str) {
    if !is_device(path) {
        session.print(&format!("Wrote {what}\n"));
    }
}
