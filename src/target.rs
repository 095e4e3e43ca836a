//! The flags that say what to link for, shared by `build` and `link`.

use std::path::PathBuf;

use wtasm_link::Config;

use crate::pipeline::{Recipe, SourceArgs, parse_value};
use crate::session::{Result, Session};

#[derive(clap::Args)]
pub struct TargetArgs {
    /// The chip's name, or its description file
    #[arg(long, value_name = "CHIP")]
    chip: Option<String>,
    /// Place by an ld65 configuration, and check nothing
    #[arg(short = 'C', long, value_name = "FILE", conflicts_with = "chip")]
    config: Option<PathBuf>,
    /// The value of `%S` in the configuration
    #[arg(short = 'S', long, value_name = "ADDRESS", requires = "config", value_parser = parse_value)]
    start_addr: Option<i64>,
    /// Keep this .proc when optimizing, even if nothing refers to it
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    keep: Vec<String>,
}

impl TargetArgs {
    pub fn recipe(self, session: &mut Session, paths: &[PathBuf], source: &SourceArgs) -> Result<Recipe> {
        let config = self.config.map(|path| {
            let file = session.read_text(&path, None)?;
            let config = Config::parse(&session.sources, file, self.start_addr);
            session.take(config)
        });
        let mut recipe = Recipe::new(session, paths, self.chip.as_deref(), config.transpose()?, source)?;
        recipe.settings.keep.extend(self.keep.into_iter().map(|name| (name, None)));
        Ok(recipe)
    }
}
