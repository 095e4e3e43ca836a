//! What the property tests of the parsers share.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(6502), failure_persistence: None, ..Default::default() }
}

/// A file with a few bytes replaced, inserted or removed. Digits are favoured, as they keep it parsing.
pub(crate) fn mutated(original: impl Into<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let original = original.into();
    let byte = prop_oneof![any::<u8>(), b'0'..=b'9', prop::sample::select(&b" \n-.,:\"xF"[..])];
    prop::collection::vec((any::<Index>(), byte, 0..3), 1..4).prop_map(move |edits| {
        let mut bytes = original.clone();
        for (place, byte, edit) in edits {
            let place = place.index(bytes.len());
            match edit {
                0 => bytes[place] = byte,
                1 => bytes.insert(place, byte),
                _ => drop(bytes.remove(place)),
            }
        }
        bytes
    })
}
