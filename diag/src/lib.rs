//! Source files and what the toolchain says about them.
//!
//! All text enters through [`Sources::add`], which decodes it. Stages describe faults as
//! [`Diagnostic`]s, [`Levels`] decides how much each matters, and [`Renderer`] turns them into text.

mod code;
pub mod codes;
mod decode;
mod diagnostic;
mod files;
mod levels;
mod render;
mod source;
mod suggest;
mod toml_file;

pub use code::Code;
pub use decode::{Encoding, decode};
pub use diagnostic::{Diagnostic, Label, Outcome, Severity};
pub use files::{FileProvider, MemoryFiles, unreadable};
pub use levels::{Level, Levels, comment_pragma};
pub use render::{Format, Renderer};
pub use source::{FileId, Location, Position, SourceFile, Sources, Span};
pub use suggest::{closest, did_you_mean};
pub use toml_file::parse_toml;
