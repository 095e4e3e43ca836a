//! Video timings, and what the SYNC counter and the WT8043 make of them.

mod counter;
pub mod edid;
mod mode;
mod signal;
mod table;
mod wt8043;

pub use counter::SyncCounts;
pub use mode::{Axis, Raster, VideoMode};
pub use signal::{Frequency, Polarity, Signal};
pub use wt8043::{Wt8043, Wt8043Pin};
