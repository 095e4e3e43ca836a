//! Each section's final bytes.

use wtasm_chip::{Mnemonic, Mode, Opcode};
use wtasm_diag::Diagnostic;
use wtasm_obj::{Content, Fixup, FixupKind};

use crate::Target;
use crate::evaluate::Evaluator;
use crate::layout::{EditKind, Layout};
use crate::modules::{Modules, Position, SectionIndex};
use crate::optimize::Plan;
use crate::place::Placement;

pub struct Image(Vec<Vec<u8>>);

impl Image {
    /// Also checks the assertions, which need the same values.
    pub fn new(
        modules: &Modules,
        plan: &Plan,
        layout: &Layout,
        placement: &Placement,
        target: Target<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        const MOST_ERRORS: usize = 100;
        let mut evaluator = Evaluator::new(modules, layout, placement, target);
        let mut sections = Vec::with_capacity(modules.section_count());
        let mut errors = Vec::new();
        for index in modules.indices() {
            let section = modules.section(index);
            let mut bytes = edited(modules, layout, index, placement.fill(index));
            for &fixup in &section.fixups {
                if errors.len() < MOST_ERRORS
                    && let Err(error) = store(fixup, index, modules, layout, &mut evaluator, &mut bytes)
                {
                    errors.push(error.maybe_at(section.location_at(fixup.offset)));
                }
            }
            sections.push(bytes);
        }
        for (module, object) in modules.objects.iter().enumerate() {
            for assertion in
                object.assertions.iter().filter(|assertion| plan.keeps_assertion(modules, module, assertion))
            {
                match evaluator.expression(module, assertion.condition) {
                    Ok(0) => errors.push(assertion.failure()),
                    Ok(_) => {}
                    Err(trouble) => errors.push(trouble.report(Some(assertion.location))),
                }
            }
        }
        diagnostics.extend(errors);
        Self(sections)
    }

    pub fn bytes(&self, section: SectionIndex) -> &[u8] {
        &self.0[section.0]
    }
}

/// A section's bytes with its edits made, and its reserved room filled.
fn edited(modules: &Modules, layout: &Layout, index: SectionIndex, fill: u8) -> Vec<u8> {
    let section = modules.section(index);
    let mut old = section.bytes.clone();
    for row in (0..section.rows.len()).filter(|&row| section.rows[row].content == Content::Reserved) {
        let range = section.row_range(row);
        old[range.start as usize..range.end as usize].fill(fill);
    }
    let (mut new, mut copied) = (Vec::new(), 0);
    for edit in layout.edits(index) {
        new.extend_from_slice(&old[copied..edit.offset as usize]);
        copied = (edit.offset + edit.old_size) as usize;
        match edit.kind {
            EditKind::Drop => {}
            EditKind::Shorten(opcode) => new.extend([opcode, 0]),
            EditKind::Lengthen(opposite) => {
                new.extend(
                    Opcode::encode(Mnemonic::Jmp, Mode::Absolute)
                        .into_iter()
                        .flat_map(|jump| [opposite, jump.size(), jump.byte, 0, 0]),
                );
            }
            EditKind::Pad { fill: own, .. } => {
                new.extend(std::iter::repeat_n(own.unwrap_or(fill), edit.new_size as usize))
            }
        }
    }
    if copied == 0 && new.is_empty() {
        return old;
    }
    new.extend_from_slice(&old[copied..]);
    new
}

#[inline]
fn store(
    fixup: Fixup,
    section: SectionIndex,
    modules: &Modules,
    layout: &Layout,
    evaluator: &mut Evaluator<'_>,
    bytes: &mut [u8],
) -> Result<(), Box<Diagnostic>> {
    let moved = layout.offset(section, fixup.offset) as usize;
    let (kind, offset) = match layout.edit_at(section, fixup.offset).map(|edit| edit.kind) {
        Some(EditKind::Drop | EditKind::Pad { .. }) => return Ok(()),
        Some(EditKind::Shorten(_)) => (FixupKind::ZeroPage, moved),
        Some(EditKind::Lengthen(_)) => (FixupKind::Word, moved + 2),
        None => (fixup.kind, moved),
    };
    let mut value = evaluator.expression(modules.module_of(section), fixup.expr);
    if kind == FixupKind::Branch {
        let operand = evaluator.address(Position { section, offset: fixup.offset });
        value = value.and_then(|target| Ok(target.wrapping_sub(operand? + 1)));
    }
    kind.store(value.map_err(|trouble| trouble.report(None))?, &mut bytes[offset..])
}
