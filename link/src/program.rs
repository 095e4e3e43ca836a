//! Gathers the results of a link into a [`Program`].

use rustc_hash::FxHashMap;
use wtasm_chip::Address;
use wtasm_obj::{
    Block, Content, Definition, HintKind, JumpTargets, LineRow, NamedBit, Program, ProgramSymbol, Row,
    SymbolKind,
};

use crate::evaluate::Evaluator;
use crate::modules::{Binding, Position, SectionIndex};
use crate::{Linked, Options, Target, extents};

pub fn build(linked: &Linked, target: Target<'_>, options: &Options) -> Program {
    let mut program = Program::default();
    program.chip = if let Target::Chip(chip) = target { Some(chip.name.clone()) } else { None };
    program.blocks = linked.blocks();
    if !options.bytes_only {
        let mut evaluator = Evaluator::new(&linked.modules, &linked.layout, &linked.placement, target);
        program.symbols = linked.symbols(&mut evaluator);
        program.lines = linked.lines();
        linked.add_hints(&mut program, &mut evaluator);
    }
    program
}

impl Linked {
    /// The sections that take memory within the CPU's reach, with their addresses.
    fn placed_sections(&self) -> impl Iterator<Item = (SectionIndex, Address)> {
        self.modules.indices().filter_map(|index| {
            let (base, size) = (self.placement.base(index)?, self.layout.size(index));
            (size > 0 && base + size <= 0x1_0000 && self.placement.takes_memory(index))
                .then_some((index, Address(base as u16)))
        })
    }

    /// The statement that a stored byte came from.
    pub(crate) fn row_at(&self, address: Address) -> Option<Row> {
        let (index, base) = self.placed_sections().find(|&(index, base)| {
            self.placement.is_stored(index)
                && address >= base
                && u32::from(address.0 - base.0) < self.layout.size(index)
        })?;
        let rows = &self.modules.section(index).rows;
        let after = rows
            .partition_point(|row| self.layout.offset(index, row.offset) <= u32::from(address.0 - base.0));
        rows[..after].last().copied()
    }

    fn blocks(&self) -> Vec<Block> {
        let mut sections: Vec<_> = self.placed_sections().collect();
        sections.sort_by_key(|&(index, address)| (address, index));
        let mut blocks: Vec<Block> = Vec::new();
        for (index, address) in sections {
            let (segment, size) = (&self.modules.section(index).segment, self.layout.size(index));
            let bytes = self.placement.is_stored(index).then(|| self.image.bytes(index));
            let distance = |block: &Block| u32::from(address.0 - block.address.0);
            match (blocks.last_mut(), bytes) {
                // Variables may share their addresses.
                (Some(last @ Block { bytes: None, .. }), None)
                    if distance(last) < last.size + u32::from(last.segment == *segment) =>
                {
                    last.size = last.size.max(distance(last) + size);
                }
                (Some(last), Some(bytes))
                    if last.segment == *segment && distance(last) == last.size && last.bytes.is_some() =>
                {
                    last.size += size;
                    last.bytes.get_or_insert_default().extend_from_slice(bytes);
                }
                _ => blocks.push(Block {
                    segment: segment.clone(),
                    address,
                    size,
                    bytes: bytes.map(<[u8]>::to_vec),
                }),
            }
        }
        blocks
    }

    fn lines(&self) -> Vec<LineRow> {
        let mut lines = Vec::with_capacity(
            self.placed_sections().map(|(index, _)| self.modules.section(index).rows.len()).sum(),
        );
        for (index, base) in self.placed_sections() {
            let section = self.modules.section(index);
            for (number, &Row { content, location, .. }) in section.rows.iter().enumerate() {
                let range = section.row_range(number);
                let (start, end) =
                    (self.layout.offset(index, range.start), self.layout.end_offset(index, range.end));
                if start < end {
                    lines.push(LineRow {
                        address: base.offset(start as i32),
                        size: end - start,
                        content,
                        location,
                    });
                }
            }
        }
        lines.sort_by_key(|row| row.address);
        lines
    }

    fn symbols(&self, evaluator: &mut Evaluator<'_>) -> Vec<ProgramSymbol> {
        let extents = (0..self.modules.objects.len())
            .flat_map(|module| extents::of_module(&self.modules, &self.layout, module));
        let sizes: FxHashMap<_, _> = extents.map(|extent| (extent.symbol, extent.size)).collect();
        let mut symbols = Vec::new();
        for (global, symbol) in self.modules.symbols() {
            let kind = match symbol.definition {
                Definition::Label(place) => self.kind_at(self.modules.position(global.module, place)),
                Definition::Equate(_) => Some(SymbolKind::Constant),
                Definition::Import { .. } => None,
            };
            // Every equate is computed in order, named or not, so that a long chain of them needs no deep recursion.
            let (Some(kind), Ok(value)) = (kind, evaluator.symbol(global)) else { continue };
            let mut found = ProgramSymbol::new(&symbol.name, value, kind);
            (found.size, found.location) = (sizes.get(&global).copied().unwrap_or(0), symbol.location);
            found.exported = symbol.export.is_some();
            if let Some(bare) = symbol.export.as_ref().filter(|&bare| *bare != symbol.name) {
                let mut alias = found.clone();
                (alias.name, alias.size) = (bare.clone(), 0);
                symbols.push(alias);
            }
            symbols.extend((!symbol.name.is_empty()).then_some(found));
        }
        for (name, _) in
            self.modules.bindings.iter().filter(|(_, binding)| !matches!(binding, Binding::Export(_)))
        {
            symbols.extend(evaluator.named(name).ok().map(|value| {
                let mut symbol = ProgramSymbol::new(name, value, SymbolKind::Constant);
                symbol.exported = true;
                symbol
            }));
        }
        symbols.sort_by(|a, b| (a.value, &a.name, !a.exported).cmp(&(b.value, &b.name, !b.exported)));
        // Each module that includes a file has its constants.
        symbols.dedup_by(|a, b| a.kind == SymbolKind::Constant && (a.value, &a.name) == (b.value, &b.name));
        symbols
    }

    /// What a label at this position names, unless it was dropped.
    fn kind_at(&self, Position { section, offset }: Position) -> Option<SymbolKind> {
        Some(match self.modules.section(section).row_at(offset) {
            _ if self.plan.is_dropped(section, offset) => return None,
            _ if !self.placement.is_stored(section) => SymbolKind::Variable,
            Some((Row { content: Content::Instruction, .. }, _)) => SymbolKind::Code,
            _ => SymbolKind::Data,
        })
    }

    fn add_hints(&self, program: &mut Program, evaluator: &mut Evaluator<'_>) {
        for (module, object) in self.modules.objects.iter().enumerate() {
            for hint in &object.hints {
                let position = self.modules.position(module, hint.place);
                let address = evaluator.address(position).ok().and_then(|value| u16::try_from(value).ok());
                let Some(address) =
                    address.map(Address).filter(|_| !self.plan.is_dropped(position.section, position.offset))
                else {
                    continue;
                };
                match &hint.kind {
                    HintKind::NamedBit { register, bit } => program.named_bits.push(NamedBit {
                        address,
                        register: register.clone(),
                        bit: bit.clone(),
                    }),
                    HintKind::Targets(targets) => {
                        let targets =
                            targets.iter().filter_map(|&target| evaluator.expression(module, target).ok());
                        program.jump_targets.push(JumpTargets {
                            address,
                            targets: targets.map(|target| Address(target as u16)).collect(),
                        });
                    }
                }
            }
        }
        program.named_bits.sort_by_key(|hint| hint.address);
        program.jump_targets.sort_by_key(|hint| hint.address);
    }
}
