//! Placement by an ld65 configuration: area by area, each with its segments in the order listed.

use wtasm_diag::codes::{RAM_OVERFLOW, ROM_OVERFLOW};
use wtasm_diag::{Diagnostic, Severity};

use super::{Area, Packed, Placed, Placer, Storage, bytes};
use crate::config::{Config, Formula, Position, SegmentKind, SegmentRule};
use crate::evaluate::Evaluator;
use crate::modules::SectionIndex;
use crate::{Target, codes};

/// The largest address and size that a configuration may give.
const LARGEST: i64 = 1 << 26;

/// A segment in an area that it is loaded into, runs in, or both.
pub struct Load {
    pub address: u32,
    /// The gap that its alignment or start leaves before it.
    pub gap: u32,
    pub size: u32,
    pub is_written: bool,
    pub overwrites: bool,
    pub fill: u8,
    pub sections: Vec<(SectionIndex, u32)>,
}

impl Placer<'_> {
    pub(super) fn place_by_config(&mut self, config: &Config) {
        for (name, sections) in &self.modules.segments {
            let used = sections.iter().find(|&&index| self.layout.size(index) > 0);
            if let Some(&index) = used.filter(|_| !config.segments.iter().any(|rule| rule.name == *name)) {
                let error = Diagnostic::new(
                    codes::SEGMENT_UNPLACED,
                    format!("the configuration has no place for segment `{name}`"),
                );
                let help =
                    wtasm_diag::did_you_mean(name, config.segments.iter().map(|rule| rule.name.as_str()));
                let help = help.unwrap_or_else(|| format!("add `{name}: load = ...;` to its SEGMENTS"));
                self.diagnostics.push(error.maybe_at(self.modules.section(index).location_at(0)).help(help));
            }
        }
        for number in 0..config.areas.len() {
            if let Err(error) = self.place_area(config, number) {
                return self.diagnostics.push(error);
            }
        }
    }

    fn place_area(&mut self, config: &Config, number: usize) -> Result<(), Diagnostic> {
        let area = &config.areas[number];
        let start = self.number(config, &area.start)?;
        self.define(area.define, &area.name, "START", start);
        let size = self.number(config, &area.size)?;
        self.define(area.define, &area.name, "SIZE", size);
        let bank = area.bank.as_ref().map(|bank| self.value(config, bank)).transpose()?;

        let (mut loads, mut next) = (Vec::<Load>::new(), start);
        for rule in config
            .segments
            .iter()
            .filter(|rule| (rule.load == number || rule.run == number) && rule.exists(self.modules))
        {
            let packed = self.pack(self.modules.segment(&rule.name).unwrap_or_default());
            let overwrites = rule.kind == SegmentKind::Overwrite;
            let address = self.segment_address(
                config,
                rule,
                rule.run == number,
                start,
                if overwrites { start } else { next },
            )?;
            let fill = rule.fill.unwrap_or(config.areas[rule.load].fill_value);
            if rule.run == number {
                let storage = if rule.kind.is_stored() { Storage::Stored } else { Storage::Variable };
                self.put(&packed, Placed { base: address, storage, fill, bank });
                self.check_segment(rule, &packed, address);
                self.define(rule.define, &rule.name, "RUN", address);
            }
            if rule.load == number {
                self.define(rule.define, &rule.name, "LOAD", address);
            }
            self.define(rule.define, &rule.name, "SIZE", packed.size);
            let is_written = rule.load == number && rule.kind.is_stored();
            let Packed { sections, size, .. } = packed;
            loads.push(Load {
                address,
                gap: address.saturating_sub(next),
                size,
                is_written,
                overwrites,
                fill,
                sections,
            });
            next = next.max(address + size).min(1 << 30);
        }
        self.define(area.define, &area.name, "LAST", next);
        self.define(area.define, &area.name, "FILEOFFS", self.file_offset(config, number));
        if self.placement.areas.iter().map(|earlier| i64::from(earlier.size)).sum::<i64>() + i64::from(size)
            > 2 * LARGEST
        {
            let message = format!("the memory areas are larger than {} MB together", LARGEST >> 19);
            return Err(Diagnostic::new(wtasm_diag::codes::LIMIT_EXCEEDED, message)
                .at(area.at)
                .help("check their sizes"));
        }
        if next - start > size {
            let sections: Vec<_> =
                loads.iter().flat_map(|load| &load.sections).map(|&(index, _)| index).collect();
            let code = if loads.iter().any(|load| load.is_written && load.size > 0) {
                ROM_OVERFLOW
            } else {
                RAM_OVERFLOW
            };
            let message = format!("memory area `{}` overflows by {}", area.name, bytes(next - start - size));
            self.overflow(code, message, &sections, "remove code or data, or give the area more room");
        }
        self.placement.areas.push(Area { name: area.name.clone(), start, size, used: next - start });
        self.placement.loads.push(loads);
        Ok(())
    }

    fn segment_address(
        &self,
        config: &Config,
        rule: &SegmentRule,
        runs_here: bool,
        area_start: u32,
        next: u32,
    ) -> Result<u32, Diagnostic> {
        let address = match &rule.position {
            _ if !runs_here => next.next_multiple_of(rule.load_alignment),
            Position::Aligned(alignment) => next.next_multiple_of(*alignment),
            Position::Start(start) => self.number(config, start)?,
            Position::Offset(offset) => area_start + self.number(config, offset)?,
        };
        if address >= next {
            return Ok(address);
        }
        let message = format!(
            "segment `{}` must start at ${address:04X}, but what comes before it reaches {} past that",
            rule.name,
            bytes(next - address)
        );
        Err(Diagnostic::new(ROM_OVERFLOW, message).at(rule.at).help(
            "remove code or data, move the segment, or list the segments in the order of their addresses",
        ))
    }

    fn check_segment(&mut self, rule: &SegmentRule, packed: &Packed, address: u32) {
        if !address.is_multiple_of(packed.alignment) {
            let message =
                format!("segment `{}` starts at ${address:04X}, so its `.align` doesn't hold", rule.name);
            self.diagnostics.push(
                Diagnostic::new(codes::SEGMENT_MISALIGNED, message)
                    .at(rule.at)
                    .help(format!("add `align = {}`", packed.alignment)),
            );
        }
        for &(index, _) in packed.sections.iter().filter(|_| !rule.kind.is_stored()) {
            self.check_uninitialized(index, Severity::Warning);
        }
    }

    /// How much the areas before this one write into its file.
    fn file_offset(&self, config: &Config, number: usize) -> u32 {
        let earlier = (0..number).filter(|&earlier| config.areas[earlier].file == config.areas[number].file);
        let written = |earlier: usize| match config.areas[earlier].fill {
            true => self.placement.areas[earlier].size,
            false => self.placement.loads[earlier]
                .iter()
                .filter(|load| load.is_written && !load.overwrites)
                .map(|load| load.gap + load.size)
                .sum(),
        };
        earlier.map(written).fold(0, u32::saturating_add)
    }

    fn define(&mut self, is_wanted: bool, name: &str, suffix: &str, value: u32) {
        self.placement.symbols.extend(is_wanted.then(|| (format!("__{name}_{suffix}__"), value.into())));
    }

    fn value(&self, config: &Config, formula: &Formula) -> Result<i64, Diagnostic> {
        let mut evaluator =
            Evaluator::new(self.modules, self.layout, &self.placement, Target::Config(config));
        evaluator.formula(formula).map_err(|trouble| trouble.report(Some(formula.at.into())))
    }

    fn number(&self, config: &Config, formula: &Formula) -> Result<u32, Diagnostic> {
        match self.value(config, formula)? {
            value @ 0..=LARGEST => Ok(value as u32),
            value => {
                Err(Diagnostic::new(codes::CONFIG_INVALID, format!("{value} can't be an address or a size"))
                    .at(formula.at)
                    .help(format!("use a value from 0 to ${LARGEST:X}")))
            }
        }
    }
}
