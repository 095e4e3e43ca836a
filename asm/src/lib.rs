//! The assembler: ca65's language for the NMOS 6502, from source text to an object.
//!
//! It makes one pass, as ca65 does, because the choice between zero-page and absolute addressing
//! depends on what is known at each line. A line comes from [`text`], is run as a [`statement`],
//! and what it can't compute yet waits for [`finish`].

mod assembler;
pub mod codes;
mod directive;
mod emit;
mod expression;
mod features;
mod finish;
mod instruction;
mod limits;
mod listing;
mod predefined;
mod report;
mod statement;
mod symbols;
mod text;

use std::path::PathBuf;

use wtasm_chip::Chip;
use wtasm_diag::{FileId, FileProvider, Outcome, Sources};
use wtasm_obj::Object;

use crate::assembler::Assembler;
use crate::expression::Scratch;
pub use crate::features::Features;
pub use crate::listing::{ListedBytes, Listing};
use crate::predefined::Shadowed;

#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Predefines its registers, and makes `.org` place code.
    pub chip: Option<&'a Chip>,
    /// Searched after the folder of the including file.
    pub include_folders: Vec<PathBuf>,
    pub defines: Vec<(String, i64)>,
    pub features: Features,
    /// Leaves far branches and missed zero-page forms to an optimizing link.
    pub optimize: bool,
    pub listing: bool,
    /// The value of `.time`.
    pub time: i64,
}

#[non_exhaustive]
pub struct Assembly {
    pub object: Object,
    /// Empty unless [`Options::listing`] is set.
    pub listing: Listing,
    /// What `.out` said.
    pub messages: Vec<String>,
}

/// Assembles `file`. The files that it includes are added to `sources`.
pub fn assemble(
    file: FileId,
    options: &Options<'_>,
    files: &dyn FileProvider,
    sources: &mut Sources,
) -> Outcome<Assembly> {
    let scratch = Scratch::new();
    let mut shadowed = Shadowed::default();
    // A name that was taken for a register may turn out to be the user's own: then start again, knowing it.
    let mut passes_left = limits::PASSES;
    loop {
        let mut assembler = Assembler::new(options, files, sources, &scratch, &shadowed);
        assembler.run(file);
        let newly_shadowed = assembler.predefined.take_newly_shadowed();
        passes_left -= 1;
        if newly_shadowed.is_empty() || passes_left == 0 {
            return assembler.finish(file, !newly_shadowed.is_empty());
        }
        drop(assembler);
        shadowed.extend(newly_shadowed);
    }
}

/// The value of a number in any notation that source may use, with an optional minus sign.
pub fn parse_number(text: &str) -> Option<i64> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    text::number::parse(digits.as_bytes()).ok().map(|value| sign * i64::from(value))
}
