//! Judges the EDID that the host has read.

use wtasm_chip::video::edid::{BLOCK_SIZE, HEADER, checksum};

use crate::emulator::board::{Answer, Job};
use crate::emulator::fault::Fault;
use crate::emulator::i2c::Ending;

/// With no packed EDID to go by, one that is served must be sound, and the same both ways.
pub(crate) fn edid_fault(answer: &Answer, packed: Option<&[u8]>, earlier: &[Answer]) -> Option<Fault> {
    let way = answer.edid_way()?;
    let served = &answer.reply.bytes;
    match (answer.reply.ending, packed) {
        (Ending::Acknowledged, Some(packed)) => difference(served, packed, "the packed EDID", way),
        (Ending::Acknowledged, None) => {
            let flaw =
                flaw(served).map(|flaw| Fault::EdidInvalid(format!("the EDID served over {way} has {flaw}")));
            let by_ddc1 =
                earlier.last().filter(|other| other.job == Job::EdidByDdc1 && answer.job == Job::EdidByDdc2b);
            flaw.or_else(|| difference(served, &by_ddc1?.reply.bytes, "DDC1", way))
        }
        (Ending::Refused | Ending::Lost, Some(_)) => {
            Some(Fault::EdidMismatch(format!("an EDID is packed, but the host gets none over {way}")))
        }
        _ => None,
    }
}

fn difference(served: &[u8], expected: &[u8], other: &str, way: &str) -> Option<Fault> {
    let cause = if served.starts_with(&HEADER) || way != "DDC1" {
        let offset = served.iter().zip(expected).position(|(served, expected)| served != expected)?;
        format!(
            "byte {offset} of the EDID served over {way} is ${:02X}, where {other} has ${:02X}",
            served[offset], expected[offset]
        )
    } else {
        format!("what is served over {way} has no EDID header")
    };
    Some(Fault::EdidMismatch(cause))
}

fn flaw(edid: &[u8]) -> Option<String> {
    if !edid.starts_with(&HEADER) {
        return Some("no header".into());
    }
    let block = edid.chunks(BLOCK_SIZE).position(|block| block.last() != Some(&checksum(block)))?;
    Some(format!("a wrong checksum in block {block}"))
}
