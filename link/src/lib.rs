//! The linker: objects and a memory map to a program.
//!
//! The memory map is a chip's own, or an ld65 configuration. [`link`] names the phases.

pub mod codes;
mod config;
mod evaluate;
mod extents;
mod image;
mod layout;
mod map;
mod modules;
mod optimize;
mod place;
mod program;
mod tables;
mod vectors;

use std::ops::Range;

use wtasm_chip::Chip;
use wtasm_diag::{Diagnostic, Location, Outcome};
use wtasm_obj::{Object, Program, SectionId};

pub use crate::config::Config;
use crate::image::Image;
use crate::layout::Layout;
use crate::modules::Modules;
use crate::optimize::Plan;
use crate::place::Placement;

#[non_exhaustive]
pub enum Input {
    Object(Box<Object>),
    /// Its members are linked only as far as the inputs before it need them.
    Archive(Vec<Object>),
}

#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Target<'a> {
    Chip(&'a Chip),
    Config(&'a Config),
}

#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Also on if any object was assembled for it.
    pub optimize: bool,
    /// Symbols that must stay, each with the place that asks for it.
    pub keep: Vec<(String, Option<Location>)>,
    /// Symbols for the modules to import.
    pub defines: Vec<(String, i64)>,
    /// What `%O` stands for in a configuration.
    pub output_name: String,
    /// Leaves the program without symbols and lines, where only its bytes are wanted.
    pub bytes_only: bool,
}

#[non_exhaustive]
pub struct Linked {
    pub program: Program,
    /// What a configuration writes; none for a chip.
    pub files: Vec<OutputFile>,
    modules: Modules,
    plan: Plan,
    layout: Layout,
    placement: Placement,
    image: Image,
}

#[non_exhaustive]
pub struct OutputFile {
    pub name: String,
    /// Where its first byte is loaded.
    pub start: u32,
    pub bytes: Vec<u8>,
}

impl Linked {
    /// The address and final bytes of a range of a section, unless it was dropped. A variable has no bytes.
    /// `input` is the object's index among those given to [`link`].
    pub fn locate(&self, input: usize, section: SectionId, range: Range<u32>) -> Option<(u32, &[u8])> {
        let section = self.modules.index(self.modules.first_modules[input], section);
        if self.plan.is_dropped(section, range.start) {
            return None;
        }
        let (start, end) =
            (self.layout.offset(section, range.start), self.layout.end_offset(section, range.end));
        let bytes = self
            .image
            .bytes(section)
            .get(start as usize..end as usize)
            .filter(|_| self.placement.is_stored(section));
        Some((self.placement.base(section)? + start, bytes.unwrap_or_default()))
    }
}

pub fn link(inputs: Vec<Input>, target: Target<'_>, options: &Options) -> Outcome<Linked> {
    let mut diagnostics = Vec::new();
    match run_phases(inputs, target, options, &mut diagnostics) {
        Some(linked) => Outcome::new(linked, diagnostics),
        None => Outcome::failed(diagnostics),
    }
}

fn run_phases(
    inputs: Vec<Input>,
    target: Target<'_>,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Linked> {
    let is_sound =
        |diagnostics: &[Diagnostic]| diagnostics.iter().all(|found| found.code.is_adjustable()).then_some(());

    let mut modules = Modules::select(inputs, target, diagnostics);
    tables::add(&mut modules, target);
    vectors::add(&mut modules, target);
    modules.bind(target, options, diagnostics);
    let plan = Plan::new(&modules, target, options, diagnostics);
    modules.report_undefined(target, &plan, diagnostics);
    is_sound(diagnostics)?;

    let (layout, placement) = optimize::settle(&modules, &plan, target, diagnostics);
    is_sound(diagnostics)?;

    let image = Image::new(&modules, &plan, &layout, &placement, target, diagnostics);
    is_sound(diagnostics)?;

    let files = place::output_files(&placement, &layout, &image, target, options);
    let mut linked = Linked { program: Program::default(), files, modules, plan, layout, placement, image };
    linked.program = program::build(&linked, target, options);
    vectors::check(&linked, target, diagnostics);
    Some(linked)
}
