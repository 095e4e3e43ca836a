//! WT6804 fonts, strings and screens.

pub mod codes;
