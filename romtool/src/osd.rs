//! WT6804 fonts, strings and screens.
//!
//! ```text
//! Artwork + CharacterMap --> Font --+--> Table --> Strings --+--> Layout --> Screens
//!                                   +------------------------+
//! ```

pub mod codes;
pub mod font;
pub mod screens;
pub mod strings;

use crate::faults::Faults;
use crate::source;

/// A character as messages name it, so that an invisible one can be found.
fn describe(character: char) -> String {
    let number = format!("U+{:04X}", u32::from(character));
    match character {
        '\n' => "a line break".into(),
        '\t' => "a tab".into(),
        _ if character.is_control() => number,
        _ => format!("`{character}` ({number})"),
    }
}

/// The start of a user's text, fit to be quoted in a message.
fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let more = if text.chars().nth(LONGEST).is_some() { "..." } else { "" };
    String::from_iter(source::one_line(text).take(LONGEST)) + more
}
