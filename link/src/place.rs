//! Gives every section its address.

mod chip;
mod config;
mod files;

use rustc_hash::FxHashMap;
use wtasm_diag::{Code, Diagnostic};
use wtasm_obj::{Content, Section};

pub use self::chip::is_chip_symbol;
pub use self::files::output_files;
use crate::layout::Layout;
use crate::modules::{Modules, SectionIndex};
use crate::optimize::Plan;
use crate::{Target, codes, extents};

pub struct Placement {
    sections: Vec<Option<Placed>>,
    pub areas: Vec<Area>,
    symbols: FxHashMap<String, i64>,
    /// What a configuration put into each of its areas, in order.
    loads: Vec<Vec<config::Load>>,
}

#[derive(Clone, Copy)]
struct Placed {
    base: u32,
    storage: Storage,
    /// For reserved bytes.
    fill: u8,
    bank: Option<i64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    Stored,
    Variable,
    /// Labels for addresses that aren't memory, such as registers.
    None,
}

pub struct Area {
    pub name: String,
    pub start: u32,
    pub size: u32,
    pub used: u32,
}

impl Placement {
    #[inline]
    pub fn base(&self, section: SectionIndex) -> Option<u32> {
        self.sections[section.0].map(|placed| placed.base)
    }

    pub fn is_stored(&self, section: SectionIndex) -> bool {
        self.sections[section.0].is_some_and(|placed| placed.storage == Storage::Stored)
    }

    pub fn takes_memory(&self, section: SectionIndex) -> bool {
        self.sections[section.0].is_some_and(|placed| placed.storage != Storage::None)
    }

    pub fn fill(&self, section: SectionIndex) -> u8 {
        self.sections[section.0].map_or(0, |placed| placed.fill)
    }

    pub fn bank(&self, section: SectionIndex) -> Option<i64> {
        self.sections[section.0]?.bank
    }

    pub fn symbol(&self, name: &str) -> Option<i64> {
        self.symbols.get(name).copied()
    }
}

/// One attempt at placement. Its diagnostics count only if its layout is the last.
pub struct Placer<'a> {
    modules: &'a Modules,
    plan: &'a Plan,
    layout: &'a Layout,
    placement: Placement,
    diagnostics: Vec<Diagnostic>,
}

/// The sections of a segment, laid end to end.
#[derive(Default)]
struct Packed {
    /// With their offsets in the segment.
    sections: Vec<(SectionIndex, u32)>,
    size: u32,
    alignment: u32,
}

impl<'a> Placer<'a> {
    pub fn run(
        modules: &'a Modules,
        plan: &'a Plan,
        layout: &'a Layout,
        target: Target<'a>,
    ) -> (Placement, Vec<Diagnostic>) {
        let placement = Placement {
            sections: vec![None; modules.section_count()],
            areas: Vec::new(),
            symbols: FxHashMap::default(),
            loads: Vec::new(),
        };
        let mut placer = Self { modules, plan, layout, placement, diagnostics: Vec::new() };
        match target {
            Target::Chip(chip) => placer.place_on_chip(chip),
            Target::Config(config) => placer.place_by_config(config),
        }
        (placer.placement, placer.diagnostics)
    }

    /// Sections that `.org` has placed are left out. Those that share RAM come last.
    fn pack(&self, sections: &[SectionIndex]) -> Packed {
        const LARGEST: u64 = 1 << 30;
        let mut packed = Packed { alignment: 1, ..Packed::default() };
        let mut shared = Vec::new();
        for &index in sections {
            let section = self.modules.section(index);
            if let Some(offset) = self.plan.locals.offset(index) {
                shared.push((index, offset));
            } else if section.origin.is_none() {
                let offset =
                    u64::from(packed.size).next_multiple_of(section.alignment.into()).min(LARGEST) as u32;
                packed.sections.push((index, offset));
                packed.size = offset + self.layout.size(index);
                let mut multiples = (1..=0x1_0000 / packed.alignment).map(|times| times * packed.alignment);
                packed.alignment = multiples.find(|it| it % section.alignment == 0).unwrap_or(0x1_0000);
            }
        }
        if !shared.is_empty() {
            packed.sections.extend(shared.into_iter().map(|(index, offset)| (index, packed.size + offset)));
            packed.size += self.plan.locals.size;
        }
        packed
    }

    fn put(&mut self, packed: &Packed, placed: Placed) {
        for &(index, offset) in &packed.sections {
            self.placement.sections[index.0] = Some(Placed { base: placed.base + offset, ..placed });
        }
    }

    fn define_segment_symbols(&mut self, name: &str, load: u32, run: u32, size: u32) {
        for (suffix, value) in [("LOAD", load), ("RUN", run), ("SIZE", size)] {
            self.placement.symbols.insert(format!("__{name}_{suffix}__"), value.into());
        }
    }

    /// Values in a segment that isn't stored would be lost. Zeros are how some write `.res`.
    fn check_uninitialized(&mut self, index: SectionIndex, severity: wtasm_diag::Severity) {
        let section: &Section = self.modules.section(index);
        let has_value = |row: usize| {
            let range = section.row_range(row);
            let next_fixup =
                section.fixups.get(section.fixups.partition_point(|fixup| fixup.offset < range.start));
            section.bytes[range.start as usize..range.end as usize].iter().any(|&byte| byte != 0)
                || next_fixup.is_some_and(|fixup| fixup.offset < range.end)
        };
        let given = (0..section.rows.len()).filter(|&row| section.rows[row].content != Content::Reserved);
        if let Some(row) = given
            .into_iter()
            .find(|&row| has_value(row) && !self.plan.is_dropped(index, section.rows[row].offset))
        {
            let message =
                format!("segment `{}` is RAM, so this value is never stored anywhere", section.segment);
            let help = "reserve the variable with `.res` and set it in code, or switch to `.code` or `.rodata` first";
            let mut error =
                Diagnostic::new(codes::RAM_INITIALIZED, message).at(section.rows[row].location).help(help);
            error.severity = severity;
            self.diagnostics.push(error);
        }
    }

    /// Says by how much something overflows, and names the largest things in it.
    fn overflow(&mut self, code: Code, message: String, sections: &[SectionIndex], help: &str) {
        const SHOWN: usize = 6;
        let sections: rustc_hash::FxHashSet<_> = sections.iter().copied().collect();
        let extents = (0..self.modules.objects.len())
            .flat_map(|module| extents::of_module(self.modules, self.layout, module));
        let mut largest = Vec::new();
        let mut unlabelled: FxHashMap<SectionIndex, u32> =
            sections.iter().map(|&index| (index, self.layout.size(index))).collect();
        for extent in extents.filter(|extent| !extent.is_inner && sections.contains(&extent.start.section)) {
            let symbol = self.modules.symbol(extent.symbol);
            largest.push((extent.size, symbol.name.clone(), extent.start.section, symbol.location));
            unlabelled
                .entry(extent.start.section)
                .and_modify(|left| *left = left.saturating_sub(extent.size));
        }
        largest.extend(unlabelled.into_iter().map(|(index, size)| {
            (size, "(no label)".into(), index, self.modules.section(index).location_at(0))
        }));
        largest.retain(|entry| entry.0 > 0);
        largest.sort_by(|a, b| (b.0, &a.1, a.2).cmp(&(a.0, &b.1, b.2)));
        let mut note = String::from("the largest contributors:");
        for (size, name, index, _) in largest.iter().take(SHOWN) {
            let module = &self.modules.objects[self.modules.module_of(*index)].name;
            note +=
                &format!("\n{size:>6} bytes  {name}  ({}, {module})", self.modules.section(*index).segment);
        }
        let mut error = Diagnostic::new(code, message).note(note).help(help);
        if let Some(&(size, _, _, Some(place))) = largest.first() {
            error = error.at(place).label(place, format!("the largest, with {}", bytes(size)));
        }
        self.diagnostics.push(error);
    }
}

pub fn bytes(count: u32) -> String {
    if count == 1 { "1 byte".into() } else { format!("{count} bytes") }
}
