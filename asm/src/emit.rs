//! Sections, and the bytes and holes that go into them.

use std::ops::Range;

use rustc_hash::FxHashMap;
use wtasm_chip::Address;
use wtasm_obj::{BinaryOp, Content, Fixup, FixupKind, Place, Proc, ProcId, Row, Run, Section, SectionId};

use crate::assembler::Assembler;
use crate::expression::Value;
use crate::features::Feature;
use crate::limits;
use crate::report::{Site, Step, limit_exceeded};
use crate::text::token::{Token, span_of};

pub struct Output {
    pub sections: Vec<Section>,
    current: SectionId,
    segments: FxHashMap<String, Segment>,
    pub segment_stack: Vec<String>,
    /// An `.org` with ld65's meaning that holds for every segment: the address of the byte that
    /// `total` counts next, less that count.
    unplaced: Option<i64>,
    /// The same for one section under `org_per_seg`, less the section's size.
    unplaced_in: FxHashMap<SectionId, i64>,
    pub first_unplaced_org: Option<Site>,
    total: usize,
    most: usize,
    /// Where the latest label is.
    pub labelled: Option<Place>,
    pub holes: Vec<Hole>,
    pub procs: Vec<Proc>,
    pub current_proc: Option<ProcId>,
}

/// A segment has several sections where `.org` places parts of it, or where `LOCALS` is split.
struct Segment {
    relocatable: SectionId,
    latest: SectionId,
}

/// A value that is stored when the module has been read, or else by the linker.
pub struct Hole {
    pub section: SectionId,
    pub fixup: Fixup,
    pub site: Site,
    /// It is the operand of an absolute instruction that has a zero-page form.
    pub could_be_shorter: bool,
}

impl Output {
    pub fn new(for_chip: bool) -> Self {
        let mut output = Self {
            sections: Vec::new(),
            current: SectionId(0),
            segments: FxHashMap::default(),
            segment_stack: Vec::new(),
            unplaced: None,
            unplaced_in: FxHashMap::default(),
            first_unplaced_org: None,
            total: 0,
            most: if for_chip { limits::CHIP_MODULE_BYTES } else { limits::MODULE_BYTES },
            labelled: None,
            holes: Vec::new(),
            procs: Vec::new(),
            current_proc: None,
        };
        output.switch_to("CODE", None);
        output
    }

    #[inline]
    pub fn section(&self) -> &Section {
        &self.sections[self.current.0 as usize]
    }

    #[inline]
    pub fn section_mut(&mut self) -> &mut Section {
        &mut self.sections[self.current.0 as usize]
    }

    #[inline]
    pub fn place(&self) -> Place {
        Place { section: self.current, offset: self.section().size() }
    }

    /// Makes a segment current. Says whether it has the address size asked for.
    pub fn switch_to(&mut self, segment: &str, zero_page: Option<bool>) -> bool {
        if let Some(known) = self.segments.get(segment) {
            self.current = known.latest;
        } else {
            self.current = SectionId(self.sections.len() as u32);
            self.sections.push(Section::new(segment, zero_page.unwrap_or(segment == "ZEROPAGE")));
            self.segments.insert(segment.into(), Segment { relocatable: self.current, latest: self.current });
        }
        zero_page.is_none_or(|asked| asked == self.section().zero_page)
    }

    /// Continues the current segment in a new section.
    pub fn start_section(&mut self, origin: Option<Address>) {
        let mut section = Section::new(&self.section().segment, self.section().zero_page);
        section.origin = origin;
        self.current = SectionId(self.sections.len() as u32);
        if let Some(segment) = self.segments.get_mut(&section.segment) {
            segment.latest = self.current;
            if origin.is_none() {
                segment.relocatable = self.current;
            }
        }
        self.sections.push(section);
    }

    /// `.org` as ld65 has it: labels take this address, and the bytes stay where they are.
    pub fn pretend_address(&mut self, address: i64, only_this_segment: bool) {
        if only_this_segment {
            self.unplaced_in.insert(self.current, address - i64::from(self.section().size()));
        } else {
            self.unplaced = Some(address - self.total as i64);
        }
    }

    /// `.reloc`
    pub fn relocate(&mut self) {
        self.unplaced = None;
        self.unplaced_in.remove(&self.current);
        if let Some(segment) = self.segments.get_mut(&self.sections[self.current.0 as usize].segment) {
            segment.latest = segment.relocatable;
            self.current = segment.latest;
        }
    }

    /// The address of the next byte, if an `.org` with ld65's meaning gave it one.
    #[inline]
    pub fn unplaced_address(&self) -> Option<i64> {
        self.first_unplaced_org?;
        let own = self.unplaced_in.get(&self.current).map(|base| base + i64::from(self.section().size()));
        own.or(self.unplaced.map(|base| base + self.total as i64))
    }

    #[inline]
    pub fn push(&mut self, byte: u8) {
        self.total += 1;
        self.section_mut().bytes.push(byte);
    }

    pub fn extend(&mut self, bytes: impl ExactSizeIterator<Item = u8>) {
        self.total += bytes.len();
        self.section_mut().bytes.extend(bytes);
    }

    pub fn pin(&mut self, section: SectionId, range: Range<u32>) {
        let pins = &mut self.sections[section.0 as usize].pins;
        match pins.last_mut() {
            _ if range.is_empty() => {}
            Some(last) if last.start <= range.start && range.start < last.end => {
                last.end = last.end.max(range.end)
            }
            _ => pins.push(range),
        }
    }
}

impl Assembler<'_> {
    /// Starts the bytes of the current statement.
    #[inline]
    pub fn begin_row(&mut self, content: Content) {
        let location = self.input.caller().unwrap_or(self.here).into();
        let (owner, place) = (self.output.current_proc, self.output.place());
        if self.output.unplaced_address().is_some() {
            // Labels here are plain numbers, so nothing before or after may move.
            self.output.pin(place.section, place.offset.saturating_sub(1)..place.offset + 1);
        }
        let section = self.output.section_mut();
        // A statement before this one may have given no bytes.
        section.rows.pop_if(|row| row.offset == place.offset);
        section.rows.push(Row { offset: place.offset, content, location });
        if section.runs.last().is_none_or(|run| run.owner != owner) {
            section.runs.pop_if(|run| run.offset == place.offset);
            section.runs.push(Run { offset: place.offset, owner });
        }
    }

    /// Refuses bytes that would make the module larger than anything it could be linked into.
    pub fn check_room(&self, bytes: usize) -> Step {
        if self.output.total.saturating_add(bytes) <= self.output.most {
            return Ok(());
        }
        let message = format!("this makes the module larger than the limit of {} MB", self.output.most >> 20);
        Err(limit_exceeded(self.here, message, "check the count; a 6502 addresses 64 KB"))
    }

    /// Appends a value, or room for it.
    #[inline]
    pub fn emit_value(
        &mut self,
        value: Value,
        kind: FixupKind,
        written: &[Token],
        could_be_shorter: bool,
    ) -> Step {
        if let (Value::Constant(byte @ 0..=0xFF), FixupKind::Byte | FixupKind::ZeroPage) = (value, kind) {
            self.output.push(byte as u8);
            return Ok(());
        }
        let place = self.output.place();
        (0..kind.size()).for_each(|_| self.output.push(0));
        if let Value::Constant(constant) = value
            && kind != FixupKind::Branch
        {
            let stored = kind.store(constant, &mut self.output.section_mut().bytes[place.offset as usize..]);
            return stored.map_err(|fault| Box::new(fault.at(span_of(written).unwrap_or(self.here))));
        }
        let fixup = Fixup { offset: place.offset, kind, expr: self.expressions.node_of(value) };
        let site = self.site(span_of(written).unwrap_or(self.here));
        self.output.holes.push(Hole { section: place.section, fixup, site, could_be_shorter });
        Ok(())
    }

    /// Cuts a value down to its place under `.feature force_range`.
    #[inline]
    pub fn forced_into_range(&mut self, value: Value, kind: FixupKind) -> Value {
        if !self.spelling.features.has(Feature::ForceRange) {
            return value;
        }
        self.binary(BinaryOp::BitAnd, value, Value::Constant(*kind.range().end()), self.here).unwrap_or(value)
    }

    /// Gives each `.proc` a section of its own in `LOCALS`, so that the linker can let them share RAM.
    pub fn split_locals(&mut self) {
        let section = self.output.section();
        if self.options.optimize
            && section.segment == Section::LOCALS
            && section.origin.is_none()
            && section.runs.last().is_some_and(|run| run.owner != self.output.current_proc)
        {
            self.output.start_section(None);
        }
    }
}
