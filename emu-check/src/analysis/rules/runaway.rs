//! `runaway`: the CPU must stay in code.

use wtasm_chip::{Address, Mnemonic, Region};
use wtasm_diag::codes::RUNAWAY;

use crate::analysis::flow::Flow;
use crate::analysis::image::{Instruction, NotCode};
use crate::analysis::report::Report;
use crate::analysis::routine::{Fact, Gap};

pub(super) fn check(flow: &Flow<'_>, report: &mut Report<'_>) {
    for (site, fact) in flow.facts() {
        let (from, to, found) = match *fact {
            Fact::Stray { found: NotCode::Illegal(_), .. } => continue,
            Fact::Stray { from, to, found } => (from, to, found),
            Fact::Gap { at, why: Gap::CodeInRam(to) } if !may_hold_code(flow, to) => {
                (at, to, NotCode::Outside(Region::Ram))
            }
            _ => continue,
        };
        let instruction = Instruction::decode(flow.image.rom, from);
        let falls = instruction.is_some_and(|last| last.next() == to && !last.never_falls_through());
        let (verb, help) = match instruction.map(|last| last.opcode.mnemonic) {
            _ if falls => ("runs on into", "end the code with RTS, RTI or JMP"),
            Some(Mnemonic::Rts) => {
                ("jumps to", "RTS adds 1, so what is pushed must be the target's address minus 1")
            }
            _ => ("jumps to", "correct the target"),
        };
        let predicate = format!("{verb} {}, which is {}", flow.image.describe(to), describe(found));
        report.instruction(RUNAWAY, Some(site), from, &predicate, help);
    }
}

/// Code can be copied to RAM, but the bytes of a plain variable are not that.
pub(super) fn may_hold_code(flow: &Flow<'_>, address: Address) -> bool {
    (0..3).all(|offset| flow.loaded.contains(flow.image.chip.memory.unmirror(address.offset(offset))))
}

pub(super) fn describe(found: NotCode) -> &'static str {
    match found {
        NotCode::Fill => "unused ROM",
        NotCode::Data | NotCode::Illegal(_) => "data",
        NotCode::Vectors => "in the vectors",
        NotCode::MidInstruction => "in the middle of an instruction",
        NotCode::Outside(Region::Ram) => "RAM that holds no code",
        NotCode::Outside(Region::Register) => "a register",
        NotCode::Outside(_) => "reserved space",
    }
}
