//! Marks what the roots lead to, by reference, by falling through, or by a distance that must hold.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use wtasm_chip::Mode;
use wtasm_obj::{Content, Definition, ExprId, HintKind, ProcId};

use super::{Chunk, Liveness, following_sections, merged, overlapping};
use crate::config::{Position as SegmentPosition, Term};
use crate::modules::{Binding, Global, Modules, Position, SectionIndex};
use crate::optimize::references::{Reference, References, continues_after, instruction_of};
use crate::{Target, vectors};

pub struct Search<'a> {
    modules: &'a Modules,
    found: Liveness,
    pending: Vec<usize>,
    chunks_of_proc: FxHashMap<(usize, ProcId), Vec<usize>>,
    /// The section that follows each in its segment, empty ones left out.
    following: FxHashMap<SectionIndex, SectionIndex>,
    stated_targets: std::collections::BTreeMap<Position, &'a [ExprId]>,
    /// The pins that the search adds. Those of the assembler hold only where their bytes stay.
    new_pins: Vec<(SectionIndex, Range<u32>)>,
    followed: FxHashSet<(SectionIndex, Range<u32>)>,
    followed_names: FxHashSet<String>,
    target: Option<Target<'a>>,
}

impl<'a> Search<'a> {
    pub fn new(modules: &'a Modules, found: Liveness) -> Self {
        let mut chunks_of_proc: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (number, chunk) in found.chunks.iter().enumerate() {
            chunk.owner.into_iter().for_each(|owner| chunks_of_proc.entry(owner).or_default().push(number));
        }
        let mut stated_targets = std::collections::BTreeMap::new();
        for (module, object) in modules.objects.iter().enumerate() {
            for hint in &object.hints {
                if let HintKind::Targets(targets) = &hint.kind {
                    stated_targets.insert(modules.position(module, hint.place), targets.as_slice());
                }
            }
        }
        Self {
            modules,
            found,
            pending: Vec::new(),
            chunks_of_proc,
            following: following_sections(modules),
            stated_targets,
            new_pins: Vec::new(),
            followed: FxHashSet::default(),
            followed_names: FxHashSet::default(),
            target: None,
        }
    }

    pub fn mark_roots(&mut self, target: Target<'a>, kept: &[Global]) {
        self.target = Some(target);
        for number in 0..self.found.chunks.len() {
            let chunk = &self.found.chunks[number];
            let section = self.modules.section(chunk.section);
            let is_kept = chunk
                .owner
                .is_none_or(|(module, proc)| self.modules.objects[module].procs[proc.0 as usize].keep);
            // What stands at a fixed address may be known by that address.
            if is_kept
                || section.segment == vectors::SEGMENT
                || (section.origin.is_some() && chunk.range.start == 0)
            {
                self.mark(number);
            }
        }
        for (module, object) in self.modules.objects.iter().enumerate() {
            let entries = object.table_entries.iter().map(|entry| entry.symbol);
            entries
                .chain(object.forced_imports.iter().copied())
                .for_each(|id| self.mark_symbol(Global { module, id }));
        }
        kept.iter().for_each(|&symbol| self.mark_symbol(symbol));
        if let Target::Config(config) = target {
            config.forced_imports().for_each(|(name, _)| self.mark_name(name));
            // A configuration names no entry point, so it may be the start of any area, or any fixed address.
            let mut started = FxHashSet::default();
            for rule in config.segments.iter().filter(|rule| rule.kind.is_stored()) {
                let first = self
                    .modules
                    .segment(&rule.name)
                    .into_iter()
                    .flatten()
                    .find_map(|&index| self.found.chunk_at(index, 0));
                if let Some(first) = first.filter(|_| {
                    started.insert(rule.run) || !matches!(rule.position, SegmentPosition::Aligned(_))
                }) {
                    self.mark(first);
                }
            }
        }
    }

    fn mark(&mut self, number: usize) {
        let owner = self.found.chunks[number].owner;
        self.found.live_procs.extend(owner);
        for number in
            owner.and_then(|owner| self.chunks_of_proc.remove(&owner)).unwrap_or_else(|| vec![number])
        {
            if !std::mem::replace(&mut self.found.chunks[number].is_live, true) {
                self.pending.push(number);
            }
        }
    }

    /// A label at the very end of a section names the start of the next. Padding is passed over.
    fn mark_at(&mut self, mut position: Position) {
        loop {
            let section = self.modules.section(position.section);
            match self.found.chunk_at(position.section, position.offset) {
                Some(number) => self.mark(number),
                None => match self.following.get(&position.section) {
                    Some(&next) => {
                        position = Position { section: next, offset: 0 };
                        continue;
                    }
                    None => return,
                },
            }
            let paddings = &section.paddings
                [section.paddings.partition_point(|padding| padding.offset < position.offset)..];
            match paddings
                .iter()
                .take_while(|padding| padding.offset == position.offset)
                .find(|padding| padding.size > 0)
            {
                Some(padding) => position.offset += padding.size,
                None => return,
            }
        }
    }

    fn mark_symbol(&mut self, global: Global) {
        let symbol = self.modules.symbol(global);
        match symbol.definition {
            Definition::Label(place) => self.mark_at(self.modules.position(global.module, place)),
            Definition::Equate(expr) => self.mark_references(global.module, expr, false),
            Definition::Import { .. } => {
                self.found.imports.insert(global);
                self.mark_name(&symbol.name);
            }
        }
    }

    fn mark_name(&mut self, name: &str) {
        let mut pending = vec![name.to_owned()];
        while let Some(name) = pending.pop() {
            match (self.modules.bindings.get(&name), self.target) {
                _ if !self.followed_names.insert(name.clone()) => {}
                (Some(&Binding::Export(export)), _) => self.mark_symbol(export),
                (Some(&Binding::Configured(number)), Some(Target::Config(config))) => {
                    let terms = config.symbols[number].value.iter().flat_map(|formula| &formula.terms);
                    pending.extend(terms.filter_map(|term| {
                        if let Term::Symbol(name) = term { Some(name.clone()) } else { None }
                    }));
                }
                // A segment of one's own that is found by its start is a table. The standard ones are only copied or cleared.
                (Some(Binding::Placed), _) => {
                    let segment = name
                        .strip_prefix("__")
                        .and_then(|name| name.strip_suffix("_LOAD__").or(name.strip_suffix("_RUN__")));
                    let segment = segment.filter(|segment| {
                        !["CODE", "RODATA", "DATA", "BSS", "ZEROPAGE", "LOCALS"].contains(segment)
                    });
                    for &index in
                        segment.and_then(|segment| self.modules.segment(segment)).unwrap_or_default()
                    {
                        self.mark_range(index, 0..self.modules.section(index).size());
                    }
                }
                _ => {}
            }
        }
    }

    /// `is_exact` says that the very byte at the address is meant, not a base for an index or an RTS.
    fn mark_references(&mut self, module: usize, expr: ExprId, is_exact: bool) {
        let references = References::of(self.modules, module, expr);
        for import in references.imports {
            if self.found.imports.insert(import)
                && !matches!(
                    self.modules.bindings.get(&self.modules.symbol(import).name),
                    Some(Binding::Export(_))
                )
            {
                self.mark_name(&self.modules.symbol(import).name);
            }
        }
        for Reference { label, addend, is_needed } in references.labels {
            if is_needed {
                self.mark_at(label);
            }
            let section = self.modules.section(label.section);
            let is_code =
                section.row_at(label.offset).is_some_and(|(row, _)| row.content == Content::Instruction);
            if addend > 0 || (addend < 0 && (is_exact || (is_code && addend < -1))) {
                let other =
                    i64::from(label.offset).saturating_add(addend).clamp(0, section.size().into()) as u32;
                let between = label.offset.min(other)..label.offset.max(other);
                self.mark_range(label.section, between.clone());
                self.new_pins.push((label.section, between));
                if is_exact {
                    self.mark_at(Position { offset: other, ..label });
                }
            }
        }
    }

    fn mark_range(&mut self, section: SectionIndex, range: Range<u32>) {
        let Some(first) = self
            .found
            .chunk_at(section, range.start)
            .filter(|_| self.followed.insert((section, range.clone())))
        else {
            return;
        };
        let inside = self.found.chunks[first..]
            .iter()
            .take_while(|chunk| chunk.section == section && chunk.range.start < range.end)
            .count();
        (first..first + inside).for_each(|number| self.mark(number));
    }

    fn follow_pending(&mut self) {
        while let Some(chunk) = self.pending.pop() {
            self.follow(chunk);
        }
    }

    fn follow(&mut self, number: usize) {
        let Chunk { section: index, ref range, .. } = self.found.chunks[number];
        let (range, section, module) =
            (range.clone(), self.modules.section(index), self.modules.module_of(index));
        let fixups = &section.fixups[section.fixups.partition_point(|fixup| fixup.offset < range.start)..];
        for fixup in fixups.iter().take_while(|fixup| fixup.offset < range.end) {
            let is_exact = instruction_of(section, fixup).is_some_and(|opcode| {
                matches!(opcode.mode, Mode::Absolute | Mode::ZeroPage | Mode::Relative | Mode::Indirect)
            });
            self.mark_references(module, fixup.expr, is_exact);
        }
        let at = |offset| Position { section: index, offset };
        let targets: Vec<ExprId> = self
            .stated_targets
            .range(at(range.start)..at(range.end))
            .flat_map(|(_, targets)| *targets)
            .copied()
            .collect();
        targets.into_iter().for_each(|target| self.mark_references(module, target, true));
        let pins: Vec<_> = overlapping(&self.found.pins[index.0], &range).cloned().collect();
        pins.into_iter().for_each(|pin| self.mark_range(index, pin));

        let rows = section.rows.partition_point(|row| row.offset < range.start)
            ..section.rows.partition_point(|row| row.offset < range.end);
        if rows.rev().find_map(|row| continues_after(section, row)) == Some(true) {
            self.mark_at(at(range.end));
            let end = section.origin.map(|origin| u32::from(origin.0) + section.size());
            let meets_next_org = || {
                self.modules
                    .indices()
                    .any(|other| self.modules.section(other).origin.map(|origin| origin.0.into()) == end)
            };
            if range.end == section.size() && end.is_some() && meets_next_org() {
                self.mark_range(index, 0..range.end);
                self.new_pins.push((index, 0..range.end));
            }
        }
    }

    pub fn finish(mut self) -> Liveness {
        self.follow_pending();
        let mut frozen = FxHashSet::default();
        loop {
            for (section, pin) in std::mem::take(&mut self.new_pins) {
                self.found.pins[section.0].push(pin);
            }
            self.found.pins.iter_mut().for_each(|pins| *pins = merged(std::mem::take(pins)));
            // Pinned padding keeps its size only if nothing before it moves.
            for index in self.modules.indices() {
                let is_pinned = |offset| {
                    self.found.is_pinned(index, offset..offset + 1) && !self.found.is_dropped(index, offset)
                };
                let last = self
                    .modules
                    .section(index)
                    .paddings
                    .iter()
                    .map(|padding| padding.offset)
                    .rfind(|&offset| is_pinned(offset));
                if let Some(offset) = last.filter(|&offset| offset > 0 && frozen.insert((index, offset))) {
                    self.mark_range(index, 0..offset);
                    self.new_pins.push((index, 0..offset));
                }
            }
            self.follow_pending();
            if self.new_pins.is_empty() {
                return self.found;
            }
        }
    }
}
