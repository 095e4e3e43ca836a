//! WT6804 fonts, strings and screens.
//!
//! ```text
//! Artwork + CharacterMap --> Font --+--> Table --> Strings --+--> Layout --> Screens
//!                                   +------------------------+
//! ```

pub mod codes;
pub mod font;
pub mod screens;
mod source;
pub mod strings;

use rustc_hash::FxHashMap;
use wtasm_diag::{Code, Diagnostic, Outcome};

/// The faults of one file. One slip, such as the wrong font, can make one in every cell, so only the first
/// of each kind are kept.
#[derive(Default)]
struct Faults {
    kept: Vec<Diagnostic>,
    counts: FxHashMap<Code, usize>,
}

impl Faults {
    const MOST_OF_A_KIND: usize = 50;

    fn push(&mut self, fault: Diagnostic) {
        let count = self.counts.entry(fault.code).or_default();
        *count += 1;
        if *count <= Self::MOST_OF_A_KIND {
            self.kept.push(fault);
        }
    }

    fn has_room_for(&self, code: Code) -> bool {
        self.counts.get(&code).is_none_or(|&count| count < Self::MOST_OF_A_KIND)
    }

    fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.push(fault)).ok()
    }

    fn finish<T>(mut self, value: T) -> Outcome<T> {
        for fault in self.kept.iter_mut().rev() {
            if let Some(count) = self.counts.remove(&fault.code).filter(|&count| count > Self::MOST_OF_A_KIND)
            {
                fault.notes.push(format!("{} more of this kind are not shown", count - Self::MOST_OF_A_KIND));
            }
        }
        Outcome::new(value, self.kept)
    }
}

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
    source::one_line(&text.chars().take(LONGEST).collect::<String>()) + more
}
