//! From a project or loose files to a linked program, in memory: generate, assemble, link.

mod advice;
mod inputs;
mod modules;
mod settings;

use std::path::{Path, PathBuf};

use wtasm_asm::{Assembly, Listing};
use wtasm_chip::Chip;
use wtasm_diag::Diagnostic;
use wtasm_diag::codes::{INVALID_VALUE, VECTOR_MISSING, VECTOR_RANGE};
use wtasm_link::{Config, Linked, Target};

use crate::assets::{self, Assets};
use crate::codes::CHIP_MISSING;
use crate::disk::{extension, folder_of, or_current};
use crate::firmware::Firmware;
use crate::manifest::{self, Project};
use crate::session::{Result, Session, wrong_usage};
pub use inputs::{InputFile, is_source};
pub use modules::supply_sources;
pub use settings::{Settings, SourceArgs, parse_define, parse_value};

/// The folder of a project that holds its outputs, and that generated sources appear in.
pub const BUILD_FOLDER: &str = "build";

/// What to build.
pub struct Recipe {
    pub name: String,
    pub project: Option<Project>,
    /// Missing only beside a configuration.
    chip: Option<Chip>,
    /// It beats the chip's memory map.
    config: Option<Config>,
    inputs: Vec<InputFile>,
    pub settings: Settings,
}

/// What the caller will use, so that nothing else is worked out.
#[derive(Default)]
pub struct Needs {
    pub listing: bool,
    pub bytes_only: bool,
    /// Wrong vectors don't stop the build.
    pub unchecked: bool,
    /// What `%O` stands for in a configuration.
    pub output_name: String,
}

pub struct Built {
    pub linked: Linked,
    /// Each with the index of its input.
    pub listings: Vec<(usize, Listing)>,
    /// Missing if a configuration placed the program.
    pub firmware: Option<Firmware>,
}

impl Recipe {
    /// `paths` is one project, or loose sources, objects and archives.
    pub fn new(
        session: &mut Session,
        paths: &[PathBuf],
        chip: Option<&str>,
        config: Option<Config>,
        args: &SourceArgs,
    ) -> Result<Self> {
        let project = match paths {
            [] => Some(Project::open(session, None)?),
            [path] if is_project(path) => Some(Project::open(session, Some(path))?),
            _ if paths.iter().any(|path| is_project(path)) => {
                return Err(wrong_usage("name one project, or else source files"));
            }
            _ => None,
        };
        let settings = Settings::new(session, args, project.as_ref());
        let inputs = match &project {
            Some(project) => inputs::of_project(session, project),
            None => Ok(paths.iter().map(|path| InputFile { path: path.clone(), named_at: None }).collect()),
        };
        let name = match &project {
            Some(project) => project_name(session, project),
            None => Ok(stem(&paths[0])),
        };
        let chip = load_chip(session, chip, project.as_ref())?;
        Ok(Self { name: name?, chip, config, inputs: inputs?, settings: settings?, project })
    }

    /// One source file, with the settings of the project that it lies in, if there is one.
    pub fn assemble_one(
        session: &mut Session,
        path: &Path,
        chip: Option<&str>,
        args: &SourceArgs,
        listing: bool,
    ) -> Result<Assembly> {
        let manifest = manifest::nearest(folder_of(path));
        let project = manifest.map(|manifest| Project::open(session, Some(&manifest))).transpose()?;
        let settings = Settings::new(session, args, project.as_ref())?;
        let chip = load_chip(session, chip, project.as_ref())?;
        let mut recipe = Self { name: stem(path), project, chip, config: None, inputs: Vec::new(), settings };
        recipe.generate(session)?;
        let file = session.read_text(path, None)?;
        modules::assemble(session, file, &recipe.settings, recipe.chip.as_ref(), listing)
    }

    /// Where the outputs go unless the user says otherwise.
    pub fn build_folder(&self) -> PathBuf {
        self.project.as_ref().map_or(BUILD_FOLDER.into(), |project| project.path(BUILD_FOLDER))
    }

    pub fn build(mut self, session: &mut Session, needs: Needs) -> Result<Built> {
        let assets = self.generate(session)?;
        let target = match (&self.config, &self.chip) {
            (Some(config), _) => Target::Config(config),
            (None, Some(chip)) => Target::Chip(chip),
            (None, None) => return Err(session.fail(self.chip_missing())),
        };
        let chip = self.chip.as_ref().filter(|_| self.config.is_none());
        let modules = modules::load(session, &self.inputs, &self.settings, chip, needs.listing)?;

        let mut options = wtasm_link::Options::default();
        options.optimize = self.settings.optimize;
        options.keep = std::mem::take(&mut self.settings.keep);
        let defined = assets.keep.iter().filter(|name| modules.defines(name));
        options.keep.extend(defined.map(|name| (name.clone(), None)));
        options.defines = std::mem::take(&mut self.settings.defines);
        options.defines.retain(|(name, _)| !modules.source_exports(name));
        options.output_name = needs.output_name;
        let has_checksum = self.project.as_ref().is_some_and(|project| project.manifest.checksum.is_some());
        options.bytes_only = needs.bytes_only && !has_checksum;
        let mut outcome = wtasm_link::link(modules.inputs, target, &options);
        if needs.unchecked {
            outcome.diagnostics.retain(|found| ![VECTOR_MISSING, VECTOR_RANGE].contains(&found.code));
        }
        let mut linked = session.take(advice::improve(outcome, session))?;

        if let (Some(project), Some(chip)) = (&self.project, chip) {
            assets::checksum::store(session, project, chip, &mut linked.program)?;
        }
        let firmware = self.chip.filter(|_| self.config.is_none()).map(|chip| Firmware {
            name: self.name,
            rom: linked.program.rom(&chip),
            chip,
            program: Some(linked.program.clone()),
            project: self.project,
            assets,
        });
        Ok(Built { linked, listings: modules.listings, firmware })
    }

    /// Makes the project's tables, and adds them to what is assembled.
    fn generate(&mut self, session: &mut Session) -> Result<Assets> {
        let (Some(project), Some(chip)) = (&self.project, &self.chip) else { return Ok(Assets::default()) };
        let assets = assets::generate(session, project, chip)?;
        let folder = self.build_folder();
        for file in &assets.files {
            let path = folder.join(&file.name);
            session.disk.generated.insert(&path, file.text.as_bytes());
            if is_source(&path) {
                self.inputs.push(InputFile { path, named_at: None });
            }
        }
        self.settings.generated_folder = Some(folder);
        Ok(assets)
    }

    fn chip_missing(&self) -> Diagnostic {
        let error = Diagnostic::new(CHIP_MISSING, "nothing says which chip to build for");
        if let Some(project) = &self.project {
            return error.at(project.file).help("add `chip = \"wt6014\"` or `chip = \"wt6016\"`");
        }
        let remedy = "pass `--chip wt6014`, `--chip wt6016`, or an ld65 `--config`";
        match self.inputs.first().and_then(|input| manifest::nearest(folder_of(&input.path))) {
            Some(_) => error
                .note("files that are named on the command line don't use the manifest")
                .help(format!("name the project's folder in their place, or {remedy}")),
            None => error.help(remedy),
        }
    }
}

/// Whether a path on the command line names a project.
pub fn is_project(path: &Path) -> bool {
    path.is_dir() || extension(path) == "toml"
}

/// The flag beats the manifest.
pub fn load_chip(
    session: &mut Session,
    flag: Option<&str>,
    project: Option<&Project>,
) -> Result<Option<Chip>> {
    let in_manifest = project.and_then(|project| Some((project, project.manifest.chip.as_ref()?)));
    match (flag, in_manifest) {
        (Some(name), _) => session.load_chip(name, Path::new(""), None).map(Some),
        (None, Some((project, name))) => {
            session.load_chip(name.get_ref(), &project.folder, Some(project.location(name))).map(Some)
        }
        (None, None) => Ok(None),
    }
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn project_name(session: &mut Session, project: &Project) -> Result<String> {
    let Some(name) = &project.manifest.name else {
        let folder = or_current(&project.folder).canonicalize().unwrap_or_default();
        return Ok(folder.file_name().map_or("firmware".into(), |name| name.to_string_lossy().into_owned()));
    };
    if name.get_ref().is_empty() || name.get_ref().contains(|c: char| c.is_control() || "/\\:".contains(c)) {
        let error = Diagnostic::new(INVALID_VALUE, "this name can't be the name of a file");
        return Err(session.fail(error.at(project.location(name)).help("use letters, digits, `-` and `_`")));
    }
    Ok(name.get_ref().clone())
}
