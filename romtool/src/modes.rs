//! The table of video modes.
