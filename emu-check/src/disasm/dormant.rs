//! Code that the analysis shows never to run, because a branch always goes one way, is still code.

use std::collections::BTreeSet;

use wtasm_chip::{Address, Mnemonic, Mode, OperandAccess};

use crate::analysis::flow::Flow;
use crate::analysis::image::{Image, Instruction};

/// The start of every instruction that runs, or that such a branch leads to.
pub(super) fn with_dormant_code(flow: &Flow<'_>) -> BTreeSet<Address> {
    let image = flow.image;
    let mut code: BTreeSet<_> = image.rom.range().iter().filter(|&at| flow.starts_instruction(at)).collect();
    let running: Vec<_> = code.iter().filter_map(|&at| Instruction::decode(image.rom, at)).collect();
    let reads = running.iter().filter(|instruction| instruction.opcode.access() != OperandAccess::None);
    let data = reads.map(|instruction| Address(instruction.operand)).collect();
    let branches = running.iter().filter(|instruction| instruction.opcode.mode == Mode::Relative);
    let mut waiting: Vec<_> = branches.flat_map(|branch| [branch.next(), Address(branch.operand)]).collect();
    while let Some(start) = waiting.pop() {
        for instruction in run_from(image, start, &code, &data).unwrap_or_default() {
            code.insert(instruction.at);
            waiting.extend(instruction.jump_target());
            waiting.extend(
                (instruction.opcode.mnemonic == Mnemonic::Jsr).then_some(Address(instruction.operand)),
            );
        }
    }
    code
}

/// The instructions up to known code or a jump, unless anything on the way speaks for data.
fn run_from(
    image: &Image<'_>,
    mut at: Address,
    code: &BTreeSet<Address>,
    data: &BTreeSet<Address>,
) -> Option<Vec<Instruction>> {
    let mut run = Vec::new();
    while !code.contains(&at) {
        let instruction =
            image.fetch(at).ok().filter(|instruction| instruction.opcode.mnemonic != Mnemonic::Brk)?;
        let before = code.range(..at).next_back().and_then(|&before| Instruction::decode(image.rom, before));
        let mut bytes = (0..instruction.opcode.size()).map(|offset| at.offset(offset.into()));
        if before.is_some_and(|before| before.next() > at)
            || bytes.any(|byte| code.contains(&byte) || data.contains(&byte))
        {
            return None;
        }
        run.push(instruction);
        if instruction.never_falls_through() {
            break;
        }
        at = instruction.next();
    }
    Some(run)
}
