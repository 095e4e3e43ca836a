//! Finds what is wrong with firmware on every path, without running it.
//!
//! `explorer` follows the code from the vectors with what is known about each value, and notes facts.
//! `flow` keeps those of the routines that are really called, and each file in `rules` judges them.
//! Bounds hold for every value that the analysis can't rule out; rules report only what it is sure of.

mod arguments;
mod decisions;
mod explorer;
mod flags;
pub(crate) mod flow;
pub(crate) mod image;
mod paths;
mod pointers;
mod ram;
mod report;
pub(crate) mod routine;
mod rules;
mod stack_bound;
mod state;
mod tables;
mod value;
mod variables;
mod walk;

use wtasm_chip::{Chip, Cycles, Vector};
use wtasm_diag::{Diagnostic, Location};
use wtasm_obj::{Program, Rom};

use flow::Flow;
use image::Image;
use report::Report;
use stack_bound::StackBound;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// In the order of their addresses.
    pub diagnostics: Vec<Diagnostic>,
    /// The bytes of RAM that the source reserves or the code names.
    pub variable_bytes: usize,
    pub stack: StackUse,
    /// INT0's, then INT1's.
    pub handlers: [Handler; 2],
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StackUse {
    /// The most bytes that it can hold, interrupts included. Missing if no bound was found.
    pub bound: Option<usize>,
    /// The bytes between its top and the nearest variable or the start of RAM.
    pub room: usize,
    /// The deepest chain of calls and interrupts that was found, outermost first.
    pub chain: Vec<Frame>,
}

impl StackUse {
    /// The chain as a table, one frame a line.
    pub fn describe_chain(&self) -> String {
        let rows = self.chain.iter().map(|frame| {
            let entered = if frame.is_interrupt { "interrupt: " } else { "" };
            format!("\n{:>4}  {entered}{}", frame.bytes, frame.routine)
        });
        format!("the deepest chain, with each frame's bytes:{}", rows.collect::<String>())
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    pub routine: String,
    /// What it pushes, and what was pushed to enter it.
    pub bytes: usize,
    pub is_interrupt: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Handler {
    pub vector: Vector,
    /// Whether the firmware may enable the interrupt.
    pub enabled: bool,
    /// The longest time from taking the interrupt to the end of RTI, without that of nested interrupts.
    pub cycles: Option<Cycles>,
    /// The handler's start or, where its time has no bound, the place that is to blame.
    pub address: wtasm_chip::Address,
    pub location: Option<Location>,
}

/// Applies every static rule. With a `program`, findings speak of symbols and source lines.
pub fn analyze(chip: &Chip, rom: &Rom, program: Option<&Program>) -> Analysis {
    let image = Image::new(chip, rom, program);
    let flow = Flow::recover(&image);
    let stack = StackBound::of(&flow);
    let mut report = Report::new(&flow);
    rules::apply(&flow, &stack, &mut report);
    Analysis {
        diagnostics: report.finish(),
        variable_bytes: flow.variables.len(),
        stack: stack.figures(),
        handlers: [Vector::Int0, Vector::Int1].map(|vector| handler(&flow, vector)),
    }
}

fn handler(flow: &Flow<'_>, vector: Vector) -> Handler {
    const CYCLES_TO_ENTER: u64 = 7;
    let routine = flow.handler(vector);
    let timed = routine.filter(|routine| routine.untimed.is_none());
    let longest = timed.and_then(|routine| routine.exits.iter().map(|exit| exit.cycles).max());
    let cycles =
        longest.filter(|&cycles| cycles < u32::MAX).map(|cycles| Cycles(CYCLES_TO_ENTER + u64::from(cycles)));
    let entry = flow.image.rom.vector(flow.image.chip, vector);
    let address = routine.and_then(|routine| routine.untimed).unwrap_or(entry);
    let location = flow.image.row(address).map(|row| row.location);
    Handler { vector, enabled: flow.is_enabled(vector), cycles, address, location }
}
