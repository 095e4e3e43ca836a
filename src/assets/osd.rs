//! The manifest's `[osd]` section, and the reading of OSD files that the `osd` command shares with it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;
use wtasm_chip::wt6804::Font;
use wtasm_diag::{Diagnostic, Location};
use wtasm_romtool::osd::font::{self, Artwork, CharacterMap};
use wtasm_romtool::osd::screens::{Layout, Screens};
use wtasm_romtool::osd::strings::{Strings, Table, TableFile};

use super::{Assets, GeneratedFile};
use crate::manifest::Project;
use crate::session::{Result, Session};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {
    font: Option<Spanned<String>>,
    charmap: Option<Spanned<String>>,
    #[serde(default)]
    subset: bool,
    keep: Option<Spanned<String>>,
    strings: Option<Spanned<Files>>,
    encoding: Option<Spanned<String>>,
    #[serde(default)]
    compress: bool,
    screens: Option<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a file name in quotes, or a list of them")]
enum Files {
    One(String),
    Several(Vec<String>),
}

/// Adds the sources that the project's `[osd]` section asks for.
pub fn generate(session: &mut Session, project: &Project, assets: &mut Assets) -> Result {
    let Some(inputs) = Inputs::of_project(project) else { return Ok(()) };
    let osd = inputs.build_with(session, font::built_in_codes)?;
    let mut add = |name: &str, text| assets.files.push(GeneratedFile { name: name.into(), text });
    add("osd_font.inc", font::include_file(&osd.font));
    // The glyphs are for the WT6804's mask, not for the controller's ROM, so they are no `.s` file.
    if inputs.font.is_some() || inputs.subset {
        add("osd_charmap.toml", CharacterMap::text_of(&osd.font));
        add("osd_glyphs.inc", font::assembly(&osd.font));
    }
    if let Some(strings) = &osd.strings {
        assets.add_module("osd_text", strings.assembly());
    }
    if let Some(screens) = &osd.screens {
        assets.add_module("osd_screens", screens.assembly());
    }
    Ok(())
}

/// The font in the board's WT6804: the project's, or else the built-in one.
pub fn font(session: &mut Session, project: Option<&Project>) -> Result<Font> {
    match project.and_then(Inputs::of_project) {
        Some(inputs) if inputs.subset => Ok(inputs.build(session)?.font),
        Some(inputs) => Ok(Inputs { strings: Vec::new(), screens: None, ..inputs }.build(session)?.font),
        None => Ok(font::built_in()),
    }
}

/// A value from the manifest or the command line, and its place in the manifest.
pub type Given<T> = (T, Option<Location>);

#[derive(Default)]
pub struct Inputs {
    pub font: Option<Given<PathBuf>>,
    pub charmap: Option<Given<PathBuf>>,
    /// Cuts the font down to the characters of the strings, the screens and `keep`.
    pub subset: bool,
    pub keep: Option<Given<String>>,
    pub strings: Vec<Given<PathBuf>>,
    pub encoding: Option<Given<String>>,
    pub compress: bool,
    pub screens: Option<Given<PathBuf>>,
}

pub struct Osd {
    pub font: Font,
    /// Nothing said which character each glyph is.
    pub assumes_ascii: bool,
    pub strings: Option<Strings>,
    pub screens: Option<Screens>,
}

impl Inputs {
    pub fn of_project(project: &Project) -> Option<Self> {
        let section = project.manifest.osd.as_ref()?;
        let text = |entry: &Option<Spanned<String>>| {
            entry.as_ref().map(|entry| (entry.get_ref().clone(), Some(project.location(entry))))
        };
        let path = |entry| text(entry).map(|(name, place)| (project.path(&name), place));
        let strings = section.strings.iter().flat_map(|files| {
            let names = match files.get_ref() {
                Files::One(name) => std::slice::from_ref(name),
                Files::Several(names) => names,
            };
            names.iter().map(|name| (project.path(name), Some(project.location(files))))
        });
        Some(Self {
            font: path(&section.font),
            charmap: path(&section.charmap),
            subset: section.subset,
            keep: text(&section.keep),
            strings: strings.collect(),
            encoding: text(&section.encoding),
            compress: section.compress,
            screens: path(&section.screens),
        })
    }

    pub fn build(&self, session: &mut Session) -> Result<Osd> {
        self.build_with(session, font::built_in)
    }

    /// `default_font` serves if the inputs say nothing of the font.
    fn build_with(&self, session: &mut Session, default_font: fn() -> Font) -> Result<Osd> {
        let is_default = self.font.is_none() && self.charmap.is_none() && !self.subset;
        let artwork = (!is_default).then(|| self.artwork(session)).transpose()?;
        let (map, table, layout) =
            (self.character_map(session)?, self.table(session)?, self.layout(session)?);
        let assumes_ascii = artwork.as_ref().is_some_and(Artwork::lacks_characters) && map.is_none();
        let subset = self.subset.then(|| {
            let texts =
                table.iter().flat_map(Table::characters).chain(layout.iter().flat_map(Layout::characters));
            texts.chain(self.kept()).chain([' ']).collect::<BTreeSet<char>>()
        });
        let font = match artwork {
            Some(artwork) => session.take(artwork.into_font(map.as_ref(), subset.as_ref()))?,
            None => default_font(),
        };
        self.check_kept(session, &font)?;
        let strings =
            table.map(|table| session.take(Strings::build(&table, &font, self.compress))).transpose()?;
        let screens = layout
            .map(|layout| session.take(Screens::build(&layout, &font, strings.as_ref())))
            .transpose()?;
        Ok(Osd { font, assumes_ascii, strings, screens })
    }

    fn artwork(&self, session: &mut Session) -> Result<Artwork> {
        let Some((path, named_at)) = &self.font else { return Ok(Artwork::built_in()) };
        let bytes = session.read(path, *named_at)?;
        let artwork = Artwork::read(&mut session.sources, path, bytes);
        session.take(artwork)
    }

    fn character_map(&self, session: &mut Session) -> Result<Option<CharacterMap>> {
        let Some((path, named_at)) = &self.charmap else { return Ok(None) };
        let file = session.read_text(path, *named_at)?;
        session.take(CharacterMap::parse(&session.sources, file)).map(Some)
    }

    fn table(&self, session: &mut Session) -> Result<Option<Table>> {
        if self.strings.is_empty() {
            return Ok(None);
        }
        let read = |(path, named_at): &Given<PathBuf>| {
            Ok(TableFile { bytes: session.read(path, *named_at)?, path: path.clone() })
        };
        let files = self.strings.iter().map(read).collect::<Result<_>>()?;
        let (encoding, named_at) =
            self.encoding.as_ref().map_or((None, None), |(name, place)| (Some(name.as_str()), *place));
        let mut table = Table::read(&mut session.sources, files, encoding);
        // Only a wrong encoding has no place in the table.
        table.diagnostics.iter_mut().for_each(|fault| fault.location = fault.location.or(named_at));
        session.take(table).map(Some)
    }

    fn layout(&self, session: &mut Session) -> Result<Option<Layout>> {
        let Some((path, named_at)) = &self.screens else { return Ok(None) };
        let file = session.read_text(path, *named_at)?;
        session.take(Layout::parse(&session.sources, file)).map(Some)
    }

    fn kept(&self) -> impl Iterator<Item = char> {
        self.keep.iter().flat_map(|(characters, _)| font::characters_of(characters))
    }

    fn check_kept(&self, session: &mut Session, font: &Font) -> Result {
        let missing: String = self.kept().filter(|&character| font.code_of(character).is_none()).collect();
        session.report((!missing.is_empty()).then(|| {
            Diagnostic::new(
                wtasm_romtool::osd::codes::MISSING_GLYPH,
                format!("the font has no glyph to keep for {missing:?}"),
            )
            .maybe_at(self.keep.as_ref().and_then(|(_, place)| *place))
            .help("remove those characters, or add them to the font")
        }))
    }
}
