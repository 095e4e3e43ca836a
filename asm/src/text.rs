//! From files and macros to lines of tokens.

mod define;
mod functions;
pub mod input;
pub mod keyword;
pub mod lexer;
pub mod names;
pub mod number;
pub mod rewrite;
mod sprintf;
pub mod token;

pub use define::Define;
