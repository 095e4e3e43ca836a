//! The map file: what lies where, what is free, and what optimization did.

use std::fmt::Write;

use wtasm_diag::Sources;
use wtasm_obj::SymbolKind;

use crate::Linked;
use crate::layout::EditKind;
use crate::place::bytes;

impl Linked {
    pub fn map(&self, sources: &Sources) -> String {
        let mut out = String::new();
        self.write_memory(&mut out);
        self.write_sections(&mut out);
        if self.plan.is_optimizing() {
            self.write_optimization(&mut out);
        }
        self.write_symbols(&mut out, sources);
        out
    }

    fn write_memory(&self, out: &mut String) {
        writeln!(out, "{:<16} {:<11} {:>7} {:>7} {:>7}", "Memory", "Range", "Size", "Used", "Free").ok();
        for area in &self.placement.areas {
            let (name, size, used) = (&area.name, area.size, area.used);
            writeln!(
                out,
                "{name:<16} {} {size:>7} {used:>7} {:>7}",
                span(area.start, size),
                size.saturating_sub(used)
            )
            .ok();
        }
    }

    fn write_sections(&self, out: &mut String) {
        writeln!(out, "\n{:<16} {:<11} {:>7}  Module", "Segment", "Range", "Size").ok();
        let placed = self.modules.indices().filter(|&index| self.layout.size(index) > 0);
        let mut placed: Vec<_> =
            placed.filter_map(|index| Some((self.placement.base(index)?, index))).collect();
        placed.sort();
        for (base, index) in placed {
            let (segment, size) = (&self.modules.section(index).segment, self.layout.size(index));
            let module = &self.modules.objects[self.modules.module_of(index)].name;
            writeln!(out, "{segment:<16} {} {size:>7}  {module}", span(base, size)).ok();
        }
    }

    fn write_optimization(&self, out: &mut String) {
        let edits = || self.modules.indices().flat_map(|index| self.layout.edits(index));
        let shortened = edits().filter(|edit| matches!(edit.kind, EditKind::Shorten(_))).count();
        let lengthened = edits().filter(|edit| matches!(edit.kind, EditKind::Lengthen(_))).count();
        writeln!(
            out,
            "\nInstructions shortened to zero page: {shortened}\nBranches lengthened: {lengthened}"
        )
        .ok();

        let dropped = self.plan.dropped_procs(&self.modules);
        writeln!(out, "\nDropped as unreferenced: {}", bytes(dropped.iter().map(|&(_, size)| size).sum()))
            .ok();
        for (symbol, size) in dropped {
            writeln!(
                out,
                "{size:>7}  {}  {}",
                self.modules.symbol(symbol).name,
                self.modules.objects[symbol.module].name
            )
            .ok();
        }

        let locals = &self.plan.locals;
        if !locals.frames.is_empty() {
            let apart: u32 = locals.frames.iter().map(|frame| frame.size).sum();
            writeln!(
                out,
                "\nLOCALS: {apart} bytes share {}, which saves {}",
                locals.size,
                apart - locals.size
            )
            .ok();
            for frame in &locals.frames {
                let range = span(self.placement.base(frame.section).unwrap_or(0), frame.size);
                writeln!(
                    out,
                    "{range} {:>4}  {}  ({})",
                    frame.size,
                    self.modules.symbol(frame.owner).name,
                    frame.context
                )
                .ok();
            }
        }
    }

    fn write_symbols(&self, out: &mut String, sources: &Sources) {
        writeln!(out, "\nAddress  {:>5}  {:<32} Defined at", "Size", "Symbol").ok();
        let is_listed = |symbol: &&wtasm_obj::ProgramSymbol| {
            (symbol.kind != SymbolKind::Constant || symbol.exported) && !symbol.is_local_label()
        };
        for symbol in self.program.symbols.iter().filter(is_listed) {
            let size = if symbol.kind == SymbolKind::Constant { "=".into() } else { symbol.size.to_string() };
            let place = symbol.location.and_then(|at| {
                Some(format!("{}:{}", sources.stable_name(at.file()), sources.position(at)?.line))
            });
            let line = format!(
                "${:04X}    {size:>5}  {:<32} {}",
                symbol.value,
                symbol.name,
                place.unwrap_or_default()
            );
            writeln!(out, "{}", line.trim_end()).ok();
        }
    }
}

fn span(start: u32, size: u32) -> String {
    format!("${start:04X}-${:04X}", start + size.saturating_sub(1))
}
