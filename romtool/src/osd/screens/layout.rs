//! The screens file, as it is written.

use serde::Deserialize;
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;
use wtasm_chip::video::{Frequency, Polarity};
use wtasm_chip::wt6804::Colour;
use wtasm_diag::codes::{INVALID_VALUE, LIMIT_EXCEEDED};
use wtasm_diag::{Diagnostic, FileId, Sources, parse_toml};

const MOST_SCREENS: usize = 1000;

pub struct Layout {
    pub(super) file: FileId,
    pub(super) frame: Option<Spanned<Frame>>,
    pub(super) screens: Vec<Screen>,
}

impl Layout {
    pub fn parse(sources: &Sources, file: FileId) -> Result<Self, Diagnostic> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct File {
            frame: Option<Spanned<Frame>>,
            #[serde(default)]
            screen: Vec<Screen>,
        }
        let File { frame, screen: screens } = parse_toml(sources, file)?;
        if let Some(extra) = screens.get(MOST_SCREENS) {
            return Err(Diagnostic::new(LIMIT_EXCEEDED, format!("a file may have {MOST_SCREENS} screens"))
                .at(file.span(extra.name.span()))
                .help("keep to what the firmware shows"));
        }
        if screens.is_empty() {
            return Err(Diagnostic::new(INVALID_VALUE, "the file has no screen")
                .at(file)
                .help("add a `[[screen]]` with a `name`"));
        }
        Ok(Self { file, frame, screens })
    }

    /// Every character of the text that is written out in the file, repeats included.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        let texts = self
            .screens
            .iter()
            .flat_map(|screen| &screen.text)
            .filter_map(|text| text.get_ref().text.as_ref());
        texts.flat_map(|text| text.get_ref().nfc())
    }
}

pub(super) type Number = Spanned<u16>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Frame {
    pub mode: Option<Spanned<String>>,
    pub h: Option<Frequency>,
    pub dots: Number,
    pub h_polarity: Option<Polarity>,
    pub v_polarity: Option<Polarity>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Screen {
    pub name: Spanned<String>,
    pub over: Option<Spanned<String>>,
    pub x: Option<Number>,
    pub y: Option<Number>,
    pub character_height: Option<Number>,
    pub row_spacing: Option<Number>,
    pub edge: Option<Spanned<Edge>>,
    #[serde(alias = "edge_color")]
    pub edge_colour: Option<Spanned<ColourName>>,
    #[serde(alias = "shadow_color")]
    pub shadow_colour: Option<Spanned<ColourName>>,
    pub translucent: Option<Spanned<bool>>,
    pub fade: Option<Spanned<Fade>>,
    pub fade_rows: Option<Number>,
    pub blink_frames: Option<Number>,
    #[serde(default)]
    pub window: Vec<Spanned<Window>>,
    #[serde(default)]
    pub text: Vec<Spanned<Text>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Window {
    pub number: Option<Number>,
    pub rows: Spanned<Vec<u16>>,
    pub columns: Spanned<Vec<u16>>,
    #[serde(alias = "color")]
    pub colour: ColourName,
    pub shadow: Option<Spanned<Vec<u16>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Text {
    pub row: Number,
    pub column: Number,
    pub text: Option<Spanned<String>>,
    pub id: Option<Spanned<String>>,
    pub name: Option<Spanned<String>>,
    pub width: Option<Number>,
    pub align: Option<Spanned<Align>>,
    #[serde(alias = "color")]
    pub colour: Option<ColourName>,
    pub background: Option<Spanned<ColourName>>,
    #[serde(default)]
    pub blink: bool,
    #[serde(default)]
    pub double_height: bool,
    #[serde(default)]
    pub double_width: bool,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Edge {
    None,
    Border,
    Shadow,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Fade {
    None,
    Both,
    Horizontal,
    Vertical,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Align {
    Left,
    #[serde(alias = "center")]
    Centre,
    Right,
}

#[derive(Clone, Copy)]
pub(super) struct ColourName(pub Colour);

impl<'de> Deserialize<'de> for ColourName {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let bits = Colour::NAMES.iter().position(|known| known.eq_ignore_ascii_case(&name));
        let bits = bits.ok_or_else(|| serde::de::Error::unknown_variant(&name, &Colour::NAMES))?;
        Ok(Self(Colour::from_bits(bits as u8)))
    }
}
