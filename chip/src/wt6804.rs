//! The WT6804 on-screen display: its registers, cells and glyphs.
