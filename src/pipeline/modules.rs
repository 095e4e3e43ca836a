//! Turns input files into the linker's modules: sources are assembled, objects and archives read.

use std::io;
use std::path::{Path, PathBuf};

use serde_json::json;
use wtasm_asm::{Assembly, Listing};
use wtasm_chip::Chip;
use wtasm_diag::{Diagnostic, FileId, FileProvider};
use wtasm_link::Input;
use wtasm_obj::codes::OBJECT_INVALID;
use wtasm_obj::elf::{self, Contents};
use wtasm_obj::{Definition, Object};
use wtasm_romtool::image::ImageFormat;

use super::{InputFile, Settings, advice};
use crate::disk::{Disk, EMBEDDED_FOLDER, extension, folder_of};
use crate::manifest;
use crate::session::{Result, Session, wrong_usage};

#[derive(Default)]
pub struct Modules {
    pub inputs: Vec<Input>,
    /// Each with the index of its input.
    pub listings: Vec<(usize, Listing)>,
}

impl Modules {
    /// Whether a module that was assembled here exports the name, as it may one that `-D` gave it.
    pub fn source_exports(&self, name: &str) -> bool {
        let exports =
            |object: &Object| object.symbols.iter().any(|symbol| symbol.export.as_deref() == Some(name));
        self.listings
            .iter()
            .any(|&(input, _)| matches!(&self.inputs[input], Input::Object(object) if exports(object)))
    }

    pub fn defines(&self, name: &str) -> bool {
        let defines = |object: &Object| {
            let mut named = object.symbols.iter().filter(|symbol| symbol.name == name);
            named.any(|symbol| !matches!(symbol.definition, Definition::Import { .. }))
        };
        self.inputs.iter().any(|input| matches!(input, Input::Object(object) if defines(object)))
    }
}

/// Goes through every file even if one fails, so that a run reports all of its errors.
pub fn load(
    session: &mut Session,
    files: &[InputFile],
    settings: &Settings,
    chip: Option<&Chip>,
    listing: bool,
) -> Result<Modules> {
    let mut modules = Modules::default();
    let mut add = |InputFile { path, named_at }: &InputFile| {
        let bytes = session.read(path, *named_at)?;
        if elf::is_elf_or_archive(&bytes) || matches!(extension(path).as_str(), "o" | "obj" | "a" | "lib") {
            modules.inputs.push(read_object(session, path, &bytes)?);
        } else if extension(path) == "bin" || ImageFormat::from_path(path) != ImageFormat::Binary {
            let name = path.display();
            return Err(wrong_usage(format!(
                "`{name}` is an image; give it to `wtasm check` or `wtasm image`"
            )));
        } else {
            let file = session.sources.add(path, bytes);
            let assembly = assemble(session, file, settings, chip, listing)?;
            modules.listings.push((modules.inputs.len(), assembly.listing));
            modules.inputs.push(Input::Object(Box::new(assembly.object)));
        }
        Ok(())
    };
    let results: Vec<Result> = files.iter().map(&mut add).collect();
    results.into_iter().collect::<Result>().map(|()| modules)
}

pub fn assemble(
    session: &mut Session,
    file: FileId,
    settings: &Settings,
    chip: Option<&Chip>,
    listing: bool,
) -> Result<Assembly> {
    let mut options = wtasm_asm::Options::default();
    options.chip = chip;
    options.include_folders = settings.include_folders.clone();
    options
        .include_folders
        .extend(settings.generated_folder.clone().into_iter().chain([EMBEDDED_FOLDER.into()]));
    options.defines = settings.defines.clone();
    options.features = settings.features;
    options.optimize = settings.optimize;
    options.listing = listing;
    options.time = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|time| time.parse().ok()).unwrap_or(0);
    let generated_only =
        settings.generated_folder.as_ref().filter(|folder| !settings.include_folders.contains(folder));
    let includes = Includes { disk: &session.disk, generated_only };
    let outcome = wtasm_asm::assemble(file, &options, &includes, &mut session.sources);
    for message in outcome.value.iter().flat_map(|assembly| &assembly.messages) {
        session.print(&format!("{message}\n"));
        session.record("out", || json!({ "message": message }));
    }
    session.take(advice::improve(outcome, session))
}

/// The disk, without what an earlier build left in the folder of generated files.
struct Includes<'a> {
    disk: &'a Disk,
    generated_only: Option<&'a PathBuf>,
}

impl Includes<'_> {
    fn provider(&self, folder: &Path) -> &dyn FileProvider {
        if self.generated_only.is_some_and(|hidden| hidden == folder) {
            &self.disk.generated
        } else {
            self.disk
        }
    }
}

impl FileProvider for Includes<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.provider(folder_of(path)).read(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        self.provider(folder).list(folder)
    }
}

fn read_object(session: &mut Session, path: &Path, bytes: &[u8]) -> Result<Input> {
    let known = session.sources.ids().count();
    let contents = elf::read(path, bytes, &mut session.sources).map_err(|error| session.fail(error))?;
    supply_sources(session, known, path);
    match contents {
        Contents::Object(object) => Ok(Input::Object(object)),
        Contents::Archive(members) => Ok(Input::Archive(members)),
        _ => {
            let error = Diagnostic::new(OBJECT_INVALID, format!("`{}` is linked already", path.display()));
            Err(session.fail(error.help("name its sources or objects, or convert it with `wtasm image`")))
        }
    }
}

/// Looks for the text of the files that an ELF file has named, those after the first `known`, for excerpts and `allow` comments.
pub fn supply_sources(session: &mut Session, known: usize, elf: &Path) {
    let project = manifest::nearest(folder_of(elf)).map(|manifest| folder_of(&manifest).to_owned());
    let folders = Vec::from_iter(project.into_iter().chain([PathBuf::new(), folder_of(elf).to_owned()]));
    for file in session.sources.ids().skip(known) {
        let name = session.sources.file(file).path().to_owned();
        let on_disk = || folders.iter().map(|folder| folder.join(&name)).find(|path| path.is_file());
        let path = if name.starts_with(EMBEDDED_FOLDER) { Some(name.clone()) } else { on_disk() };
        if let Some((bytes, path)) = path.and_then(|path| Some((session.disk.read_aside(&path).ok()?, path)))
        {
            session.sources.supply(file, path, bytes);
        }
    }
}
