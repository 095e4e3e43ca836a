//! The WT6804: its bus protocol, its memory and its picture.
