//! The ROM tool: assets to assembly source, and linked programs to and from image files.

mod assembly;
pub mod checksum;
pub mod codes;
pub mod edid;
mod faults;
mod hex;
pub mod image;
pub mod modes;
pub mod osd;
#[cfg(test)]
mod testing;

pub use assembly::Assembly;
