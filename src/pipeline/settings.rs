//! How to assemble and link: the flags, merged with the manifest.

use std::path::PathBuf;

use wtasm_asm::Features;
use wtasm_diag::codes::INVALID_VALUE;
use wtasm_diag::{Diagnostic, Location};

use crate::manifest::Project;
use crate::session::{Result, Session};

#[derive(Default, clap::Args)]
pub struct SourceArgs {
    /// Define a symbol, as 0 unless a value is given, like ca65
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = parse_define, help_heading = "Source")]
    pub defines: Vec<(String, i64)>,
    /// Search this folder for `.include` and `.incbin`
    #[arg(short = 'I', long = "include-dir", value_name = "DIR", help_heading = "Source")]
    pub include: Vec<PathBuf>,
    /// Turn on a ca65 `.feature`
    #[arg(long = "feature", value_name = "NAME", value_delimiter = ',', value_parser = parse_feature, help_heading = "Source")]
    pub features: Vec<String>,
    /// Drop unused .procs, share LOCALS, use the zero page and lengthen far branches
    #[arg(long, overrides_with = "no_optimize", help_heading = "Source")]
    pub optimize: bool,
    /// Give ca65's bytes, whatever the manifest says
    #[arg(long, help_heading = "Source")]
    pub no_optimize: bool,
}

#[derive(Default)]
pub struct Settings {
    pub include_folders: Vec<PathBuf>,
    /// Searched after the user's folders, and only for what this run generated.
    pub generated_folder: Option<PathBuf>,
    pub defines: Vec<(String, i64)>,
    pub features: Features,
    pub optimize: bool,
    pub keep: Vec<(String, Option<Location>)>,
}

impl Settings {
    pub fn new(session: &mut Session, args: &SourceArgs, project: Option<&Project>) -> Result<Self> {
        let mut settings = Self { include_folders: args.include.clone(), ..Self::default() };
        if let Some(project) = project {
            session.report(settings.add_manifest(project))?;
        }
        for (name, value) in &args.defines {
            settings.defines.retain(|(earlier, _)| earlier != name);
            settings.defines.push((name.clone(), *value));
        }
        for name in &args.features {
            settings.features.enable(name).expect("clap has tried it");
        }
        settings.optimize = (settings.optimize || args.optimize) && !args.no_optimize;
        Ok(settings)
    }

    fn add_manifest(&mut self, project: &Project) -> Vec<Diagnostic> {
        let manifest = &project.manifest;
        let mut errors = Vec::new();
        let mut refuse = |at: Location, cause: String, remedy: &str| {
            errors.push(Diagnostic::new(INVALID_VALUE, cause).at(at).help(remedy));
        };
        self.optimize = manifest.optimize;
        self.include_folders.extend(manifest.include.iter().map(|folder| project.path(folder)));
        self.keep
            .extend(manifest.keep.iter().map(|name| (name.get_ref().clone(), Some(project.location(name)))));
        for name in &manifest.features {
            if let Err(remedy) = self.features.enable(name.get_ref()) {
                refuse(project.location(name), format!("there is no feature `{name}`"), &remedy);
            }
        }
        for (name, value) in &manifest.defines {
            let number = match value.get_ref() {
                toml::Value::Integer(number) => Some(*number),
                toml::Value::Boolean(is_set) => Some((*is_set).into()),
                toml::Value::String(text) => wtasm_asm::parse_number(text),
                _ => None,
            };
            match number {
                _ if !is_symbol_name(name.get_ref()) => {
                    refuse(project.location(name), format!("`{name}` can't be a symbol's name"), NAME_RULE);
                }
                _ if name.get_ref() == "optimize" => {
                    let cause = "here `optimize` would only define a symbol".into();
                    refuse(project.location(name), cause, "move it above the first `[section]`");
                }
                Some(number) => self.defines.push((name.get_ref().clone(), number)),
                None => refuse(project.location(value), format!("`{name}` is not a number"), NUMBER_RULE),
            }
        }
        errors
    }
}

const NAME_RULE: &str = "use letters, digits and `_`, and no digit first";
const NUMBER_RULE: &str = "write a number such as 12, 0x1F or \"$1F\"";

fn is_symbol_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub fn parse_define(text: &str) -> std::result::Result<(String, i64), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "0"));
    if !is_symbol_name(name) {
        return Err(format!("`{name}` can't be a symbol's name; {NAME_RULE}"));
    }
    Ok((name.into(), parse_value(value)?))
}

pub fn parse_value(text: &str) -> std::result::Result<i64, String> {
    wtasm_asm::parse_number(text).ok_or_else(|| format!("`{text}` is not a number; {NUMBER_RULE}"))
}

fn parse_feature(name: &str) -> std::result::Result<String, String> {
    Features::default().enable(name).map(|()| name.into())
}
