//! Screens: from a layout in TOML to the streams that firmware plays to the chip.
//!
//! `layout` is the file, `texts` and `settings` turn a screen into the bytes that the chip must hold,
//! `plan` chooses the transfers that put them there, and `stream` is their stored form.

mod frame;
mod layout;
mod listing;
mod plan;
mod settings;
mod stream;
#[cfg(test)]
mod tests;
mod texts;

use std::collections::{BTreeMap, BTreeSet};

use toml::Spanned;
use wtasm_chip::wt6804::register::{self, CFONT};
use wtasm_chip::wt6804::{Cell, Font, GlyphCode};
use wtasm_diag::codes::INVALID_VALUE;
use wtasm_diag::{Diagnostic, FileId, Location, Outcome, did_you_mean};

use super::strings::{Strings, cfont_clash};
use super::{Faults, codes, excerpt};
use crate::Assembly;
use crate::source;
pub use frame::Frame;
pub use layout::Layout;
use settings::Settings;
use stream::Op;
use texts::Texts;

pub struct Screens {
    frame: Option<Frame>,
    screens: Vec<Screen>,
}

pub struct Screen {
    name: String,
    symbol: String,
    /// The screen that this one is drawn over.
    base: Option<usize>,
    settings: Settings,
    texts: Texts,
    stream: Vec<Op>,
}

/// What building any part of a screen needs.
struct Context<'a> {
    file: FileId,
    font: &'a Font,
    strings: Option<&'a Strings>,
    faults: Faults,
}

impl Context<'_> {
    fn at<T>(&self, value: &Spanned<T>) -> Location {
        self.file.span(value.span()).into()
    }

    fn invalid<T>(&self, value: &Spanned<T>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(INVALID_VALUE, message).at(self.at(value))
    }

    /// A name as it appears in symbols.
    fn symbol(&self, name: &Spanned<String>) -> Result<String, Diagnostic> {
        let text = name.get_ref();
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_-. ".contains(c);
        if text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(is_allowed)
            && text.len() <= 100
        {
            return Ok(source::symbol(text));
        }
        Err(self
            .invalid(name, format!("`{}` can't be made a symbol", excerpt(text)))
            .help("use up to 100 of the letters A to Z, digits and `_`, starting with a letter"))
    }
}

impl Screens {
    pub fn build(layout: &Layout, font: &Font, strings: Option<&Strings>) -> Outcome<Self> {
        let mut context = Context { file: layout.file, font, strings, faults: Faults::default() };
        let frame = layout.frame.as_ref().map(|frame| Frame::new(frame, &context));
        let mut built =
            Self { frame: frame.and_then(|frame| context.faults.take(frame)), screens: Vec::new() };
        for screen in &layout.screens {
            let screen = built.screen(screen, layout, &mut context);
            built.screens.extend(context.faults.take(screen));
        }
        if !font.is_blank(GlyphCode::Plain(0)) {
            context.faults.push(
                Diagnostic::new(
                    codes::GLYPH_ZERO,
                    "the font's glyph 0 is not blank, and clearing the display fills it with that",
                )
                .at(layout.file)
                .help("leave the font's first cell empty"),
            );
        }
        let cfont = context.faults.take(built.needs_cfont());
        built.plan(cfont.unwrap_or(false), &context);
        context.faults.finish(built)
    }

    pub fn frame(&self) -> Option<&Frame> {
        self.frame.as_ref()
    }

    pub fn screens(&self) -> &[Screen] {
        &self.screens
    }

    /// What firmware sends after the address, in each transfer from reset until `screen` is shown.
    /// It is decoded from the stored bytes. `strings` are those that the screens were built with.
    pub fn transfers(&self, screen: &Screen, strings: Option<&Strings>, language: usize) -> Vec<Vec<u8>> {
        let frame = self.frame.as_ref().map(Frame::stream);
        let base = screen.base.map(|base| &self.screens[base].stream);
        let streams = frame.iter().chain(base).chain([&screen.stream]);
        streams.flat_map(|ops| stream::play(&stream::encode(ops), strings, language)).collect()
    }

    /// The source has the include file's constants too, so that it can be included by itself.
    pub fn assembly(&self) -> Assembly {
        Assembly { source: listing::source(self), include: listing::include_file(self) }
    }

    fn screen(
        &self,
        screen: &layout::Screen,
        layout: &Layout,
        context: &mut Context<'_>,
    ) -> Result<Screen, Diagnostic> {
        let (name, symbol) = (screen.name.get_ref().clone(), context.symbol(&screen.name)?);
        if self.screens.iter().any(|earlier| earlier.symbol == symbol) {
            let first = layout.screens.iter().find(|other| source::symbol(other.name.get_ref()) == symbol);
            return Err(Diagnostic::new(codes::DUPLICATE_ID, format!("two screens are named `{name}`"))
                .at(context.at(&screen.name))
                .label(context.at(&first.unwrap_or(screen).name), "the first")
                .help("rename one of them"));
        }
        let base = screen.over.as_ref().map(|name| self.base(name, context)).transpose()?;
        if base.is_some() && screen.text.is_empty() && screen.window.is_empty() {
            return Err(context
                .invalid(&screen.name, "this screen draws nothing")
                .help("give it a text or a window"));
        }
        let under = base.map(|base| &self.screens[base]);
        let settings = Settings::new(screen, under.map(|under| &under.settings), context);
        let texts = Texts::new(&screen.text, under.map(|under| &under.texts), context);
        if let Some(frame) = &self.frame {
            let fits =
                frame.check_fit(&name, &settings, &texts).map_err(|error| error.at(context.at(&screen.name)));
            context.faults.take(fits);
        }
        Ok(Screen { name, symbol, base, settings, texts, stream: Vec::new() })
    }

    fn base(&self, name: &Spanned<String>, context: &Context<'_>) -> Result<usize, Diagnostic> {
        let symbol = source::symbol(name.get_ref());
        self.screens.iter().position(|screen| screen.symbol == symbol && screen.base.is_none()).ok_or_else(
            || {
                let whole = self.screens.iter().filter(|screen| screen.base.is_none()).map(Screen::name);
                Diagnostic::new(
                    codes::UNKNOWN_ID,
                    format!("no whole screen `{}` comes before this one", excerpt(name.get_ref())),
                )
                .at(context.at(name))
                .help(
                    did_you_mean(name.get_ref(), whole)
                        .unwrap_or_else(|| "name an earlier screen that has no `over`".into()),
                )
            },
        )
    }

    /// One setting serves the whole file, so that any screen can be drawn over any other.
    fn needs_cfont(&self) -> Result<bool, Diagnostic> {
        let needing = |is_set| self.screens.iter().find_map(|screen| screen.texts.needing_cfont(is_set));
        match (needing(false), needing(true)) {
            (Some((plain, place)), Some((coloured, other))) => {
                Err(cfont_clash("in one file of screens", plain, coloured)
                    .at(place)
                    .label(other, "the multi-colour glyph"))
            }
            (_, coloured) => Ok(coloured.is_some()),
        }
    }

    /// What any screen changes, every whole screen sets, so that they can be shown in any order.
    /// What none changes is left to the firmware.
    fn plan(&mut self, cfont: bool, context: &Context<'_>) {
        let changed: BTreeSet<Cell> = self.screens.iter().flat_map(Screen::lasting_changes).collect();
        let reset = |cell: Cell| {
            register::at(cell.column)
                .filter(|_| cell.row == Cell::REGISTER_ROW)
                .map_or(0, |found| found.reset)
        };
        let mut defaults: BTreeMap<Cell, u8> = changed.into_iter().map(|cell| (cell, reset(cell))).collect();
        defaults.extend(cfont.then_some((Cell::register(CFONT.column), CFONT.mask)));
        let horr = self.frame.as_ref().map_or(0, |frame| register::HORR.with(frame.line.horr()));
        let space = context.font.code_of(' ').map_or(0, GlyphCode::byte);
        for screen in &mut self.screens {
            let is_whole = screen.base.is_none();
            let mut cells = if is_whole { defaults.clone() } else { BTreeMap::new() };
            cells.extend(screen.settings.writes());
            cells.entry(Cell::register(register::HORR.column)).and_modify(|effects| *effects |= horr);
            cells.extend(screen.texts.writes((!is_whole).then_some(space)));
            let strings = screen.texts.strings(context.strings);
            screen.stream = if is_whole {
                plan::whole(cells, strings, screen.settings.control)
            } else {
                plan::overlay(cells, strings)
            };
        }
    }
}

impl Screen {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes of ROM that its stream takes.
    pub fn size(&self) -> usize {
        stream::encode(&self.stream).len()
    }

    /// The cells that clearing the display doesn't put back.
    fn lasting_changes(&self) -> impl Iterator<Item = Cell> {
        self.settings.frame_registers().chain(self.texts.sized_rows().map(Cell::row_size))
    }
}
