//! Stores the values that have become known, and leaves the rest to the linker.

use wtasm_obj::{Expr, FixupKind, Place, UnaryOp};

use crate::assembler::Assembler;
use crate::codes;
use crate::emit::Hole;
use crate::expression::Size;
use crate::report::{Step, division_by_zero, fault};
use crate::symbols::State;

impl Assembler<'_> {
    pub(super) fn fill_holes(&mut self) {
        for hole in std::mem::take(&mut self.output.holes) {
            match self.fill_hole(&hole) {
                Ok(true) => {}
                Ok(false) => self.output.sections[hole.section.0 as usize].fixups.push(hole.fixup),
                Err(error) => self.report_in(hole.site.context, error.at(hole.site.span)),
            }
        }
    }

    /// Says whether the value is final.
    #[inline]
    fn fill_hole(&mut self, hole: &Hole) -> Step<bool> {
        let Hole { section, fixup, .. } = *hole;
        if self.is_plainly_the_linkers(hole) {
            return Ok(false);
        }
        let study = self.study(fixup.expr);
        if study.divides_by_zero {
            return Err(division_by_zero(hole.site.span));
        }
        let fits_zero_page = study.constant().map_or(study.size, Size::of_constant) == Size::ZeroPage;
        if hole.could_be_shorter && fits_zero_page && study.size == Size::ZeroPage && !self.options.optimize {
            self.warn_of_missed_zero_page(hole);
        }
        let value = match fixup.kind {
            FixupKind::Branch => {
                study.distance_from(&self.study_place(Place { section, offset: fixup.offset + 1 }))
            }
            _ => study.constant(),
        };
        let may_change = study.uses_labels || fixup.kind == FixupKind::Branch;
        let Some(value) = value.filter(|_| !(may_change && self.options.optimize)) else { return Ok(false) };
        let mut bytes = [0; 4];
        fixup.kind.store(value, &mut bytes)?;
        if may_change || (hole.could_be_shorter && fits_zero_page) {
            return Ok(false);
        }
        let place =
            &mut self.output.sections[section.0 as usize].bytes[fixup.offset as usize..][..fixup.kind.size()];
        place.copy_from_slice(&bytes[..fixup.kind.size()]);
        Ok(true)
    }

    /// The commonest holes, about which there is nothing to find out: a label, a byte of one, or a branch in reach.
    #[inline]
    fn is_plainly_the_linkers(&self, hole: &Hole) -> bool {
        let label = |node| match self.expressions.get(node) {
            Expr::Symbol(id) if let State::Label(place) = self.symbols[id].state => {
                Some((place, self.symbols[id].size))
            }
            _ => None,
        };
        match (hole.fixup.kind, self.expressions.get(hole.fixup.expr)) {
            (FixupKind::Word, _) => label(hole.fixup.expr).is_some_and(|(_, size)| size == Size::Absolute),
            (FixupKind::Byte, Expr::Unary(UnaryOp::LowByte | UnaryOp::HighByte, operand)) => {
                label(operand).is_some()
            }
            (FixupKind::Branch, _) => label(hole.fixup.expr).is_some_and(|(place, _)| {
                let distance = i64::from(place.offset) - i64::from(hole.fixup.offset + 1);
                place.section == hole.section && FixupKind::Branch.range().contains(&distance)
            }),
            _ => false,
        }
    }

    #[cold]
    fn warn_of_missed_zero_page(&mut self, hole: &Hole) {
        let message = format!(
            "{} is in the zero page, but that wasn't known on this line, so it takes an absolute address",
            self.quote(hole.site.span)
        );
        let help = "define it above its use (write `::name` inside nested scopes), put `z:` or `a:` before it, or build with `--optimize`";
        self.report_in(hole.site.context, *fault(codes::ZERO_PAGE_MISSED, hole.site.span, message, help));
    }

    pub(super) fn check_assertions(&mut self) {
        for (assertion, site, may_check) in std::mem::take(&mut self.assertions) {
            let study = self.study(assertion.condition);
            // An optimizing link can change a distance either way.
            match study.constant().filter(|_| may_check) {
                Some(0) if !(study.uses_labels && self.options.optimize) => {
                    self.report_in(site.context, assertion.failure());
                }
                Some(_) if !study.uses_labels => {}
                _ => self.assertions.push((assertion, site, may_check)),
            }
        }
    }
}
