//! Placement by a chip's own memory map.

use std::ops::Range;

use wtasm_chip::{AddressRange, Chip, Memory};
use wtasm_diag::codes::{RAM_OVERFLOW, ROM_OVERFLOW};
use wtasm_diag::{Diagnostic, Severity};
use wtasm_obj::Section;

use super::{Area, Packed, Placed, Placer, Storage, bytes};
use crate::modules::SectionIndex;
use crate::{codes, vectors};

const STANDARD_SEGMENTS: [&str; 7] =
    ["ZEROPAGE", Section::LOCALS, "BSS", "CODE", "RODATA", "DATA", vectors::SEGMENT];

/// Whether placement on a chip may define this name: `__CODE_SIZE__` and the like.
pub fn is_chip_symbol(name: &str) -> bool {
    name.starts_with("__") && ["_LOAD__", "_RUN__", "_SIZE__"].iter().any(|suffix| name.ends_with(suffix))
}

/// Where a segment goes. They are placed in this order, and otherwise as they first appear.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    ZeroPage,
    OtherZeroPage,
    Locals,
    Bss,
    OtherRam,
    Vectors,
    Code,
    RoData,
    OtherRom,
}

/// ROM or RAM, and what is taken of it.
struct Space {
    range: Range<u32>,
    /// Sorted and apart.
    taken: Vec<Range<u32>>,
    sections: Vec<SectionIndex>,
}

impl Space {
    fn new(range: AddressRange) -> Self {
        Self {
            range: range.first.0.into()..u32::from(range.last.0) + 1,
            taken: Vec::new(),
            sections: Vec::new(),
        }
    }

    fn take(&mut self, mut range: Range<u32>) {
        let first = self.taken.partition_point(|taken| taken.end < range.start);
        let last = self.taken.partition_point(|taken| taken.start <= range.end);
        for touched in self.taken.drain(first..last) {
            range = range.start.min(touched.start)..range.end.max(touched.end);
        }
        self.taken.insert(first, range);
    }

    /// The first gap that holds a segment; past the end of the space if none does.
    fn allocate(&mut self, packed: &Packed) -> u32 {
        let mut start = self.range.start.next_multiple_of(packed.alignment);
        for taken in &self.taken {
            if start + packed.size.max(1) <= taken.start {
                break;
            }
            start = start.max(taken.end.next_multiple_of(packed.alignment)).min(1 << 30);
        }
        if packed.size > 0 {
            self.take(start..start + packed.size);
        }
        start
    }

    fn used(&self) -> u32 {
        self.taken.iter().map(|taken| taken.end - taken.start).sum()
    }

    fn end(&self) -> u32 {
        self.taken.last().map_or(0, |taken| taken.end)
    }

    fn size(&self) -> u32 {
        self.range.end - self.range.start
    }
}

impl Placer<'_> {
    pub(super) fn place_on_chip(&mut self, chip: &Chip) {
        let (mut rom, mut ram) = (Space::new(chip.memory.rom), Space::new(chip.memory.ram));
        let mut segments: Vec<_> = self
            .modules
            .segments
            .iter()
            .map(|(name, sections)| (self.class(name, sections), name, self.pack(sections)))
            .collect();
        segments.sort_by_key(|&(class, ..)| class);
        let vector_table = u32::from(chip.vector_table().first.0)..rom.range.end;
        let mut fixed = self.place_origins(chip, &mut rom, &mut ram);
        for name in STANDARD_SEGMENTS {
            self.define_segment_symbols(name, ram.range.start, ram.range.start, 0);
        }
        // One piece as large as ROM, such as a whole image, brings its own vectors.
        let movable: u64 = segments
            .iter()
            .filter(|(class, ..)| *class > Class::Vectors)
            .map(|(.., packed)| u64::from(packed.size))
            .sum();
        let has_vectors = !fixed.is_empty()
            || segments.iter().any(|(class, _, packed)| *class == Class::Vectors && packed.size > 0);
        let mut unused_vectors = 0;
        if has_vectors || movable != u64::from(rom.size()) {
            let before = rom.used();
            rom.take(vector_table.clone());
            unused_vectors = rom.used() - before;
        }

        let mut zero_page_end = 0;
        for (class, name, packed) in &segments {
            let (space, storage) = if *class < Class::Vectors {
                (&mut ram, Storage::Variable)
            } else {
                (&mut rom, Storage::Stored)
            };
            let base = if *class == Class::Vectors { vector_table.start } else { space.allocate(packed) };
            space.sections.extend(packed.sections.iter().map(|&(index, _)| index));
            self.put(packed, Placed { base, storage, fill: Memory::FILL, bank: None });
            self.define_segment_symbols(name, base, base, packed.size);
            match class {
                Class::ZeroPage | Class::OtherZeroPage if packed.size > 0 => {
                    zero_page_end = zero_page_end.max(base + packed.size)
                }
                Class::Vectors => {
                    unused_vectors = unused_vectors.saturating_sub(packed.size);
                    fixed.extend(packed.sections.iter().map(|&(index, offset)| (base + offset, index)));
                }
                _ => {}
            }
        }
        self.check_fixed(fixed, chip);
        self.check_rom(&rom, chip);
        self.check_ram(&ram, zero_page_end, chip);
        let area = |name: &str, space: &Space, used| Area {
            name: name.into(),
            start: space.range.start,
            size: space.size(),
            used,
        };
        self.placement.areas =
            vec![area("ROM", &rom, rom.used() - unused_vectors), area("RAM", &ram, ram.used())];
    }

    fn class(&self, name: &str, sections: &[SectionIndex]) -> Class {
        let movable = || {
            sections
                .iter()
                .map(|&index| self.modules.section(index))
                .filter(|section| section.origin.is_none())
        };
        match name {
            "ZEROPAGE" => Class::ZeroPage,
            Section::LOCALS => Class::Locals,
            _ if movable().any(|section| section.zero_page) => Class::OtherZeroPage,
            "BSS" => Class::Bss,
            "CODE" => Class::Code,
            "RODATA" => Class::RoData,
            vectors::SEGMENT => Class::Vectors,
            _ if movable().all(Section::is_reserved) => Class::OtherRam,
            _ => Class::OtherRom,
        }
    }

    /// Places what `.org` has given an address. Returns the sections among it that hold bytes.
    fn place_origins(&mut self, chip: &Chip, rom: &mut Space, ram: &mut Space) -> Vec<(u32, SectionIndex)> {
        let mut fixed = Vec::new();
        for index in self.modules.indices() {
            let section = self.modules.section(index);
            let Some(origin) = section.origin else { continue };
            let (base, size) = (u32::from(origin.0), self.layout.size(index));
            let (storage, space) = match () {
                () if chip.memory.rom.contains(origin)
                    || !section.is_reserved() && !chip.memory.ram.contains(origin) =>
                {
                    (Storage::Stored, Some(&mut *rom))
                }
                () if chip.memory.ram.contains(origin) => (Storage::Variable, Some(&mut *ram)),
                () => (Storage::None, None),
            };
            self.placement.sections[index.0] = Some(Placed { base, storage, fill: Memory::FILL, bank: None });
            if let Some(space) = space.filter(|space| size > 0 && space.range.contains(&base)) {
                space.take(base..base + size);
                space.sections.push(index);
            }
            fixed.extend((storage == Storage::Stored && size > 0).then_some((base, index)));
        }
        fixed
    }

    fn check_fixed(&mut self, mut fixed: Vec<(u32, SectionIndex)>, chip: &Chip) {
        fixed.retain(|&(_, index)| self.layout.size(index) > 0);
        fixed.sort();
        let mut reach: Option<(u32, SectionIndex)> = None;
        for (base, index) in fixed.into_iter().take(1000) {
            let (section, end) = (self.modules.section(index), base + self.layout.size(index));
            let error = |message: String| {
                Diagnostic::new(codes::ADDRESS_CONFLICT, message)
                    .maybe_at(section.location_at(0))
                    .address(base as u16)
            };
            if base < chip.memory.rom.first.0.into() {
                let message =
                    format!("these bytes are placed at ${base:04X}, outside the {}'s ROM", chip.title());
                self.diagnostics
                    .push(error(message).help(format!("give `.org` an address in {}", chip.memory.rom)));
            } else if section.origin.is_none() && end > 0x1_0000 {
                self.diagnostics.push(
                    error("the VECTORS segment is longer than the three vectors".into())
                        .help("put `.code` or `.rodata` before what follows them"),
                );
            } else if let Some((earlier_end, earlier)) = reach.filter(|&(earlier_end, _)| earlier_end > base)
            {
                let message = format!(
                    "these bytes at ${base:04X} overlap earlier ones by {}",
                    bytes(earlier_end.min(end) - base)
                );
                let other = self
                    .modules
                    .section(earlier)
                    .location_at(base - self.placement.base(earlier).unwrap_or(base));
                let error = other
                    .into_iter()
                    .fold(error(message), |error, other| error.label(other, "this is already there"));
                self.diagnostics.push(error.help("move one `.org`, or shorten the code before it"));
            }
            reach = reach.max(Some((end, index)));
        }
    }

    fn check_rom(&mut self, rom: &Space, chip: &Chip) {
        let (needed, size, title) = (rom.used(), rom.size(), chip.title());
        let help = match (self.plan.is_optimizing(), chip.memory.rom.size() < 0x4000) {
            (false, _) => "build with `--optimize`, which drops unused `.proc`s, or remove code",
            (true, true) => "remove code or data, or move to the WT6016",
            (true, false) => "remove code or data",
        };
        if needed > size {
            let message = format!(
                "ROM overflows by {}: the program needs {needed}, and the {title} has {size}",
                bytes(needed - size)
            );
            self.overflow(ROM_OVERFLOW, message, &rom.sections, help);
        } else if rom.end() > rom.range.end {
            let message = format!(
                "ROM overflows by {}: there is room, but no gap that is large enough",
                bytes(rom.end() - rom.range.end)
            );
            self.overflow(
                ROM_OVERFLOW,
                message,
                &rom.sections,
                "move what `.org` and `.align` have fixed, or split the segment in two",
            );
        }
    }

    fn check_ram(&mut self, ram: &Space, zero_page_end: u32, chip: &Chip) {
        for &index in &ram.sections {
            self.check_uninitialized(index, Severity::Error);
        }
        let help = "use fewer variables; under `--optimize`, those in segment LOCALS share their bytes";
        if ram.end() > ram.range.end {
            let (excess, size) = (ram.end() - ram.range.end, ram.size());
            let message = format!(
                "RAM overflows by {}: the variables need {}, and the {} has {size}",
                bytes(excess),
                size + excess,
                chip.title()
            );
            self.overflow(RAM_OVERFLOW, message, &ram.sections, help);
        } else if zero_page_end > 0x100 {
            let zero_page: Vec<_> =
                ram.sections.iter().copied().filter(|&index| self.modules.section(index).zero_page).collect();
            let message = format!("the zero page overflows by {}", bytes(zero_page_end - 0x100));
            self.overflow(
                RAM_OVERFLOW,
                message,
                &zero_page,
                "move variables that aren't pointers to segment BSS",
            );
        }
    }
}
