//! EDID blocks.
