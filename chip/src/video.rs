//! Video timings, and what the SYNC counter and the WT8043 make of them.
