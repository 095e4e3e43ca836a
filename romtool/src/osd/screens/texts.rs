//! Places a screen's texts, and sees that they fit in every language.

use std::collections::BTreeMap;
use std::ops::Range;

use toml::Spanned;
use unicode_normalization::UnicodeNormalization;
use wtasm_chip::wt6804::register::{BG_RGB, BLINK, CH_RGB, DCH, DCW};
use wtasm_chip::wt6804::{COLUMNS, Cell, Colour, Plane, ROWS};
use wtasm_diag::{Diagnostic, Location, did_you_mean};

use super::Context;
use super::frame::Corner;
use super::layout::{self, Align};
use super::plan::StringRun;
use crate::osd::strings::{Strings, Text};
use crate::osd::{codes, excerpt};

#[derive(Default)]
pub(super) struct Texts {
    pub fields: Vec<Field>,
    /// The size of each row that has text, here or on the screen below, and a text that gives it that size.
    row_sizes: BTreeMap<u8, (u8, Location)>,
}

/// The cells that one text has to itself.
pub(super) struct Field {
    pub symbol: Option<String>,
    pub row: u8,
    pub column: u8,
    /// In characters.
    pub width: u8,
    pub attribute: u8,
    size: u8,
    align: Align,
    content: Content,
    location: Location,
}

struct Content {
    id: Option<usize>,
    /// One for each language, or one for all.
    texts: Vec<Text>,
    /// How a message names the longest of them.
    subject: String,
}

impl Texts {
    pub fn new(entries: &[Spanned<layout::Text>], base: Option<&Self>, context: &mut Context<'_>) -> Self {
        let mut texts = Self {
            fields: Vec::new(),
            row_sizes: base.map(|base| base.row_sizes.clone()).unwrap_or_default(),
        };
        for entry in entries {
            let added = Field::new(entry, context).and_then(|field| texts.add(field));
            context.faults.take(added);
        }
        texts
    }

    pub fn row_size(&self, row: u8) -> u8 {
        self.row_sizes.get(&row).map_or(0, |&(size, _)| size)
    }

    pub fn sized_rows(&self) -> impl Iterator<Item = u8> {
        self.fields.iter().filter(|field| field.size != 0).map(|field| field.row)
    }

    pub fn corners(&self) -> impl Iterator<Item = Corner> {
        self.fields.iter().map(|field| Corner {
            rows: field.row + 1,
            columns: field.columns().end,
            shadow: [0; 2],
        })
    }

    pub fn needing_cfont(&self, is_set: bool) -> Option<(char, Location)> {
        let in_field = |field: &Field| field.content.texts.iter().find_map(|text| text.needing_cfont(is_set));
        self.fields.iter().find_map(|field| Some((in_field(field)?, field.location)))
    }

    /// What is the same in all languages. On a display that wasn't cleared, `blank` wipes each field first.
    pub fn writes(&self, blank: Option<u8>) -> BTreeMap<Cell, u8> {
        let mut cells: BTreeMap<Cell, u8> =
            self.sized_rows().map(|row| (Cell::row_size(row), self.row_size(row))).collect();
        for field in &self.fields {
            let cell = |plane, column| Cell { plane, row: field.row, column };
            for column in field.columns() {
                cells.insert(cell(Plane::Attribute, column), field.attribute);
                cells.extend(blank.map(|blank| (cell(Plane::Character, column), blank)));
            }
            if let (None, [text]) = (field.content.id, field.content.texts.as_slice()) {
                // The odd columns of a double-width row aren't shown, and filling them keeps the run whole.
                let codes =
                    text.bytes().into_iter().flat_map(|code| std::iter::repeat_n(code, field.pitch().into()));
                cells.extend(
                    (field.start_of(text)..COLUMNS).map(|column| cell(Plane::Character, column)).zip(codes),
                );
            }
        }
        cells
    }

    pub fn strings(&self, strings: Option<&Strings>) -> Vec<StringRun> {
        let run = |field: &Field| {
            let (id, strings) = field.content.id.zip(strings)?;
            Some(StringRun {
                row: field.row,
                columns: field.content.texts.iter().map(|text| field.start_of(text)).collect(),
                id: id.to_le_bytes()[..1 + usize::from(strings.has_long_ids())].to_vec(),
                symbol: strings.symbol(id),
                is_wide: field.pitch() == 2,
            })
        };
        self.fields.iter().filter_map(run).collect()
    }

    fn add(&mut self, field: Field) -> Result<(), Diagnostic> {
        let &mut (size, sized_by) = self.row_sizes.entry(field.row).or_insert((field.size, field.location));
        if size != field.size {
            return Err(Diagnostic::new(codes::OVERLAP, format!("row {} has texts of two sizes", field.row))
                .at(field.location)
                .label(sized_by, "the other one")
                .help("double height and width are set for a whole row: give both texts the same"));
        }
        for other in &self.fields {
            if other.symbol.is_some() && other.symbol == field.symbol {
                return Err(Diagnostic::new(
                    codes::DUPLICATE_ID,
                    "two texts of this screen have the same `name`",
                )
                .at(field.location)
                .label(other.location, "the first")
                .help("rename one of them"));
            }
            let (left, right) = if other.column <= field.column { (other, &field) } else { (&field, other) };
            if left.row == right.row && left.columns().end > right.column {
                return Err(overlap(left, right));
            }
        }
        self.fields.push(field);
        Ok(())
    }
}

impl Field {
    fn new(entry: &Spanned<layout::Text>, context: &Context<'_>) -> Result<Self, Diagnostic> {
        let (text, location) = (entry.get_ref(), context.at(entry));
        let mut content = Content::new(entry, context)?;
        let longest = content.texts.iter().map(|text| text.glyphs.len()).max().unwrap_or(0);
        let width = text.width.as_ref().map_or(longest, |width| usize::from(*width.get_ref()));
        if width < longest {
            return Err(Diagnostic::new(
                codes::OVERRUN,
                format!("{} has {longest} characters, and its `width` is {width}", content.subject),
            )
            .at(text.width.as_ref().map_or(location, |width| context.at(width)))
            .help("shorten the text, or widen the field"));
        }
        if width == 0 {
            return Err(context
                .invalid(entry, "this text takes no room")
                .help("give it a `text`, a string's `id`, or a `width`"));
        }
        if width > longest {
            content.subject = format!("the field of {}", content.subject);
        }
        check_place(text, width, &content.subject, context)?;
        Ok(Self {
            symbol: text.name.as_ref().map(|name| context.symbol(name)).transpose()?,
            row: *text.row.get_ref() as u8,
            column: *text.column.get_ref() as u8,
            width: width as u8,
            attribute: attribute(text, context)?,
            size: DCH.with(text.double_height.into()) | DCW.with(text.double_width.into()),
            align: text.align.as_ref().map_or(Align::Left, |align| *align.get_ref()),
            content,
            location,
        })
    }

    /// Columns for each character.
    fn pitch(&self) -> u8 {
        1 + DCW.of(self.size)
    }

    fn columns(&self) -> Range<u8> {
        self.column..self.column + self.width * self.pitch()
    }

    /// An empty text starts with its field, as there may be no column after that.
    fn start_of(&self, text: &Text) -> u8 {
        let spare = (self.width - text.glyphs.len() as u8) % self.width;
        let indent = match self.align {
            Align::Left => 0,
            Align::Centre => spare / 2,
            Align::Right => spare,
        };
        self.column + indent * self.pitch()
    }
}

impl Content {
    fn new(entry: &Spanned<layout::Text>, context: &Context<'_>) -> Result<Self, Diagnostic> {
        match (&entry.get_ref().text, &entry.get_ref().id) {
            (Some(_), Some(id)) => {
                Err(context.invalid(id, "this has both a `text` and an `id`").help("keep one of them"))
            }
            (Some(literal), None) => {
                let subject = format!("`{}`", excerpt(literal.get_ref()));
                let text = Text::encode(&literal.get_ref().nfc().collect::<String>(), context.font, || {
                    subject.clone()
                });
                Ok(Self {
                    id: None,
                    texts: vec![text.map_err(|error| error.at(context.at(literal)))?],
                    subject,
                })
            }
            (None, Some(name)) => Self::of_string(name, context),
            (None, None) => {
                let name = entry.get_ref().name.as_ref().map(|name| format!("`{}`", excerpt(name.get_ref())));
                Ok(Self { id: None, texts: Vec::new(), subject: name.unwrap_or_else(|| "no text".into()) })
            }
        }
    }

    fn of_string(name: &Spanned<String>, context: &Context<'_>) -> Result<Self, Diagnostic> {
        let shown = excerpt(name.get_ref());
        let unknown = |help: String| {
            Diagnostic::new(codes::UNKNOWN_ID, format!("there is no string `{shown}`"))
                .at(context.at(name))
                .help(help)
        };
        let strings = context.strings.ok_or_else(|| {
            unknown("name the string table with `--strings`, or `strings` under [osd]".into())
        })?;
        let id = strings.find(name.get_ref()).ok_or_else(|| {
            // Source code knows a string by its constant.
            if let Some(bare) =
                name.get_ref().strip_prefix("STR_").filter(|bare| strings.find(bare).is_some())
            {
                return unknown(format!("did you mean `{bare}`?"));
            }
            let similar = context
                .faults
                .has_room_for(codes::UNKNOWN_ID)
                .then(|| did_you_mean(name.get_ref(), strings.ids()));
            unknown(similar.flatten().unwrap_or_else(|| "add it to the string table".into()))
        })?;
        let texts = strings.texts(id);
        let longest =
            strings.languages().zip(texts).min_by_key(|(_, text)| std::cmp::Reverse(text.glyphs.len()));
        let version = longest
            .map(|(language, text)| format!(" in `{}` (`{}`)", excerpt(language), excerpt(&text.characters)));
        Ok(Self {
            id: Some(id),
            texts: texts.to_vec(),
            subject: format!("`{shown}`{}", version.unwrap_or_default()),
        })
    }
}

fn check_place(
    text: &layout::Text,
    width: usize,
    subject: &str,
    context: &Context<'_>,
) -> Result<(), Diagnostic> {
    let (row, column) = (*text.row.get_ref(), usize::from(*text.column.get_ref()));
    let last = column + (width << u8::from(text.double_width)) - 1;
    if row >= ROWS.into() {
        let fault =
            Diagnostic::new(codes::OVERRUN, format!("there is no row {row}")).at(context.at(&text.row));
        Err(fault.help(format!("use 0 to {}", ROWS - 1)))
    } else if last >= COLUMNS.into() {
        let fault = Diagnostic::new(
            codes::OVERRUN,
            format!("{subject} reaches column {last}, and the last is {}", COLUMNS - 1),
        );
        Err(fault.at(context.at(&text.column)).help("move it to the left, or shorten it"))
    } else if text.double_width && column % 2 == 1 {
        Err(context
            .invalid(&text.column, "a double-width row shows only its even columns")
            .help("start at an even column"))
    } else {
        Ok(())
    }
}

fn attribute(text: &layout::Text, context: &Context<'_>) -> Result<u8, Diagnostic> {
    if let Some(black) = text.background.as_ref().filter(|colour| colour.get_ref().0 == Colour::BLACK) {
        return Err(context
            .invalid(black, "the WT6804 has no black background")
            .help("put a black window behind the text"));
    }
    let background = text.background.as_ref().map_or(0, |colour| colour.get_ref().0.bits());
    let colour = text.colour.map_or(Colour::WHITE, |colour| colour.0);
    Ok(BG_RGB.with(background) | BLINK.with(text.blink.into()) | CH_RGB.with(colour.bits()))
}

fn overlap(left: &Field, right: &Field) -> Diagnostic {
    let (first, second, last) = (&left.content.subject, &right.content.subject, left.columns().end - 1);
    let message = format!(
        "in row {}, {first} reaches column {last}, and {second} starts at {}",
        left.row, right.column
    );
    Diagnostic::new(codes::OVERLAP, message)
        .at(left.location)
        .label(right.location, "the text that it runs into")
        .help("move one of them, or shorten the first")
}
