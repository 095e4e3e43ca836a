//! Runs firmware on a whole monitor board, and checks the rules that only running can.
//!
//! ```text
//!            machine                           hardware
//!   cpu <--> memory, rules, interrupts <--> mcu <--pins--> board
//! ```
//!
//! A [`Bench`] is firmware on a board. A [`Run`] leaves it to itself; a scenario acts on it.

mod bench;
mod board;
mod cpu;
mod fault;
mod hardware;
mod i2c;
mod machine;
mod mcu;
mod node;
mod pins;
mod rules;
mod run;
mod scenario;
mod time;
mod vcd;
mod wave;
mod wiring;

pub use bench::Bench;
pub use machine::HandlerReport;
pub use run::{PinState, Report, Run, TraceStep};
pub use scenario::{Coverage, FileCoverage, Scenario, Verdict};
pub use time::ChipTime;
pub use wiring::{BoardSection, Int0Reading, Wiring};
