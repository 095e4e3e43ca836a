//! What the instructions of a loop tell, before any of them is followed.

use wtasm_chip::{Address, Mnemonic, Mode, OperandAccess, Region};

use super::Walk;
use crate::analysis::image::{Image, Instruction};

/// How far past a loop's head to look for more jumps back to it.
const LONGEST_SCAN: u16 = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LoopShape {
    /// The last jump back to its head.
    pub end: Address,
    /// That jump is a branch, which may be passed one day.
    pub ends_in_branch: bool,
    /// Its counter may matter to a rule, which that of a delay loop doesn't.
    pub worth_counting: bool,
    /// Its pushes, less its pulls.
    pub growth: i16,
}

impl LoopShape {
    fn scan(image: &Image<'_>, head: Address) -> Self {
        let mut shape = Self { end: head, ends_in_branch: false, worth_counting: false, growth: 0 };
        let mut so_far = shape;
        for instruction in
            image.run_from(head).take_while(|found| found.at.0.wrapping_sub(head.0) < LONGEST_SCAN)
        {
            so_far.worth_counting = so_far.worth_counting || may_use_a_counter(image, instruction);
            so_far.growth += match instruction.opcode.mnemonic {
                Mnemonic::Pha | Mnemonic::Php => 1,
                Mnemonic::Pla | Mnemonic::Plp => -1,
                _ => 0,
            };
            if instruction.jump_target() == Some(head) {
                shape = Self {
                    end: instruction.at,
                    ends_in_branch: instruction.opcode.mode == Mode::Relative,
                    ..so_far
                };
            }
        }
        shape
    }
}

fn may_use_a_counter(image: &Image<'_>, Instruction { opcode, operand, .. }: Instruction) -> bool {
    match (opcode.access(), opcode.mode) {
        (OperandAccess::None, _) => {
            matches!(
                opcode.mnemonic,
                Mnemonic::Jsr | Mnemonic::Pha | Mnemonic::Pla | Mnemonic::Php | Mnemonic::Plp
            )
        }
        (access, Mode::ZeroPage | Mode::Absolute) => {
            access != OperandAccess::Read && image.region(Address(operand)) != Region::Ram
        }
        _ => true,
    }
}

impl Walk<'_, '_> {
    pub(super) fn loop_shape(&mut self, head: Address, from: Address) -> LoopShape {
        let shape = self.explorer.loop_shapes.entry(head).or_insert_with(|| {
            self.explorer.effort += usize::from(LONGEST_SCAN) / 16;
            LoopShape::scan(self.image, head)
        });
        if from > shape.end { LoopShape { end: from, worth_counting: true, ..*shape } } else { *shape }
    }
}
