//! Chooses each instruction's size: zero page where the address allows it, long where a branch can't reach.

use wtasm_chip::{Address, Mode, Opcode, Region};
use wtasm_diag::Diagnostic;
use wtasm_obj::{Fixup, FixupKind};

use super::Plan;
use super::liveness::Liveness;
use super::references::{instruction_of, skips_next};
use crate::Target;
use crate::evaluate::Evaluator;
use crate::layout::{Edit, EditKind, Layout};
use crate::modules::{Modules, Position, SectionIndex};
use crate::place::{Placement, Placer};

/// An instruction that has another form.
struct Site {
    fixup: Fixup,
    /// The opcode that starts the other form.
    other: Opcode,
    state: State,
}

/// A site changes at most twice, so the search ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    AsWritten,
    Changed,
    /// It was shortened, and then its address left the zero page.
    ChangedBack,
}

/// The final layout and placement.
pub fn settle(
    modules: &Modules,
    plan: &Plan,
    target: Target<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Layout, Placement) {
    /// A chain of branches that each push the next out of reach takes a round apiece. Past this many,
    /// the rest stay as they are, and are reported if they don't fit.
    const MOST_ROUNDS: usize = 200;
    let mut layout = Layout::unchanged(modules);
    let mut sites: Vec<Vec<Site>> = Vec::new();
    if let Some(liveness) = &plan.liveness {
        sites = modules.indices().map(|index| find_sites(modules, liveness, index)).collect();
    }
    let mut round = 0;
    loop {
        for (index, sites) in modules.indices().zip(&sites) {
            let edits =
                plan.liveness.iter().flat_map(|liveness| edits(modules, liveness, index, sites)).collect();
            layout.edit(modules, index, edits);
        }
        let (placement, found) = Placer::run(modules, plan, &layout, target);
        let mut evaluator = Evaluator::new(modules, &layout, &placement, target);
        let mut changed = false;
        // Branches wait until nothing shrinks any more, since a long one never becomes short again.
        for branches in [false, true].into_iter().filter(|_| round < MOST_ROUNDS) {
            for (index, sites) in modules.indices().zip(&mut sites) {
                for site in sites.iter_mut().filter(|site| site.is_branch() == branches) {
                    changed |= site.review(index, modules, &mut evaluator, target);
                }
            }
            if changed {
                break;
            }
        }
        if !changed {
            diagnostics.extend(found);
            return (layout, placement);
        }
        round += 1;
    }
}

fn find_sites(modules: &Modules, liveness: &Liveness, index: SectionIndex) -> Vec<Site> {
    let section = modules.section(index);
    let site = |fixup: &Fixup| {
        let (opcode, start) = (instruction_of(section, fixup)?, fixup.offset - 1);
        let other = match fixup.kind {
            FixupKind::Word => Opcode::encode(opcode.mnemonic, opcode.mode.zero_page_form()?)?,
            FixupKind::Branch => Opcode::encode(opcode.mnemonic.opposite_branch()?, Mode::Relative)?,
            _ => return None,
        };
        let previous = section.rows.partition_point(|row| row.offset < start).checked_sub(1);
        let is_fixed = liveness.is_pinned(index, start..start + u32::from(opcode.size()))
            || previous.is_some_and(|row| skips_next(section, row));
        (!is_fixed && !liveness.is_dropped(index, start)).then_some(Site {
            fixup: *fixup,
            other,
            state: State::AsWritten,
        })
    };
    section.fixups.iter().filter_map(site).collect()
}

fn edits(modules: &Modules, liveness: &Liveness, index: SectionIndex, sites: &[Site]) -> Vec<Edit> {
    let dropped = liveness.dropped(index).map(|range| Edit {
        offset: range.start,
        old_size: range.len() as u32,
        new_size: 0,
        kind: EditKind::Drop,
    });
    let resized = sites.iter().filter(|site| site.state == State::Changed).map(|site| {
        let (old_size, new_size, kind) = if site.is_branch() {
            (2, 5, EditKind::Lengthen(site.other.byte))
        } else {
            (3, 2, EditKind::Shorten(site.other.byte))
        };
        Edit { offset: site.fixup.offset - 1, old_size, new_size, kind }
    });
    // Padding of no bytes at the start of something dropped may be there for what comes after it.
    let stays = |offset: u32, size: u32| {
        !liveness.is_dropped(index, offset)
            || (size == 0 && offset.checked_sub(1).is_none_or(|before| !liveness.is_dropped(index, before)))
    };
    let paddings =
        modules.section(index).paddings.iter().filter(|padding| stays(padding.offset, padding.size)).map(
            |padding| Edit {
                offset: padding.offset,
                old_size: padding.size,
                new_size: 0,
                kind: EditKind::Pad { alignment: padding.alignment, fill: padding.fill },
            },
        );
    dropped.chain(resized).chain(paddings).collect()
}

impl Site {
    fn is_branch(&self) -> bool {
        self.fixup.kind == FixupKind::Branch
    }

    /// Says whether it changed.
    fn review(
        &mut self,
        section: SectionIndex,
        modules: &Modules,
        evaluator: &mut Evaluator<'_>,
        target: Target<'_>,
    ) -> bool {
        let Ok(value) = evaluator.expression(modules.module_of(section), self.fixup.expr) else {
            return false;
        };
        let before = self.state;
        if self.is_branch() {
            let operand = evaluator.address(Position { section, offset: self.fixup.offset });
            if operand
                .is_ok_and(|operand| !FixupKind::Branch.range().contains(&value.wrapping_sub(operand + 1)))
            {
                self.state = State::Changed;
            }
        } else {
            self.state = match (before, means_the_same(self.other.mode, value, target)) {
                (State::AsWritten, true) => State::Changed,
                (State::Changed, false) => State::ChangedBack,
                _ => before,
            };
        }
        self.state != before
    }
}

/// Whether a zero-page mode reaches what the absolute one would, whatever the index.
///
/// An indexed zero-page address wraps where the absolute one goes on into page 1, and it reads its
/// base first, which a register would notice.
fn means_the_same(mode: Mode, address: i64, target: Target<'_>) -> bool {
    match (mode, address, target) {
        (Mode::ZeroPage, 0..=0xFF, _) | (_, 0, Target::Chip(_)) => true,
        (_, 0..=0xFF, Target::Chip(chip)) => {
            chip.memory.page_1_mirrors_page_0 && chip.region(Address(address as u16)) != Region::Register
        }
        _ => false,
    }
}
