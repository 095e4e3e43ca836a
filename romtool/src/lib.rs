//! The ROM tool: assets to assembly source, and linked programs to and from image files.

pub mod checksum;
pub mod codes;
pub mod edid;
mod faults;
mod hex;
pub mod image;
pub mod modes;
pub mod osd;
mod source;
#[cfg(test)]
mod testing;

pub use source::Assembly;
