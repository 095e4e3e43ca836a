//! The mutation fuzzer that the tests of every parser share.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// The same cases on every run. `WTASM_FUZZ_CASES` sets how many, for a longer search.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let asked = std::env::var("WTASM_FUZZ_CASES").map(|cases| cases.parse().expect("a number of cases"));
    let cases = asked.unwrap_or(cases);
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(6502), failure_persistence: None, ..Default::default() }
}

/// A file after a few edits.
pub(crate) fn mutated(original: impl Into<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let original = original.into();
    prop::collection::vec((any::<Index>(), edit()), 1..4).prop_map(move |edits| {
        let mut bytes = original.clone();
        for (place, edit) in edits {
            edit.apply(place, &mut bytes);
        }
        bytes
    })
}

#[derive(Clone, Debug)]
enum Edit {
    Replace(u8),
    Insert(Vec<u8>),
    Remove(usize),
    Truncate,
    /// Puts this in place of the next number.
    Number(&'static str),
    /// Puts this in place of what is left of the line after its `=`.
    Value(&'static str),
    RemoveLine,
    CopyLine(Index),
}

/// At the edges of what fields and integer types hold.
#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "-1", "2", "7", "14", "15", "29", "30", "31", "64", "127", "128", "255", "256", "1023", "4095", "4096",
    "32767", "65535", "65536", "1114111", "-1114111", "2147483647", "-2147483648", "4294967295", "4294967296",
    "9223372036854775807", "18446744073709551616", "0.001", "1e308", "inf", "nan", "FF", "FFFFFFFF",
];
const VALUES: &[&str] =
    &["''", "' '", "'é'", "\"\\n\"", "[]", "[0, 0]", "[[]]", "['']", "{}", "true", "0", "2001-01-01"];
const SNIPPETS: &[&str] =
    &["é", "\u{301}", "中", "\u{FEFF}", "\u{2028}", "\u{A0}", "\r", "\0", "\x1B[", "\\", "\"\"", "/*"];

/// Most edits keep the file parsing, so that they reach what comes after the parser.
fn edit() -> impl Strategy<Value = Edit> {
    let byte = || prop_oneof![any::<u8>(), b'0'..=b'9', select(&b" \n-.,:\"xF"[..])];
    prop_oneof![
        4 => byte().prop_map(Edit::Replace),
        2 => byte().prop_map(|byte| Edit::Insert(vec![byte])),
        2 => select(SNIPPETS).prop_map(|text| Edit::Insert(text.into())),
        2 => prop_oneof![Just(1), 2..40_usize].prop_map(Edit::Remove),
        1 => Just(Edit::Truncate),
        6 => select(NUMBERS).prop_map(Edit::Number),
        2 => select(VALUES).prop_map(Edit::Value),
        3 => Just(Edit::RemoveLine),
        2 => any::<Index>().prop_map(Edit::CopyLine),
    ]
}

impl Edit {
    fn apply(self, place: Index, bytes: &mut Vec<u8>) {
        let at = place.index(bytes.len() + 1);
        let until = |count: usize| at..bytes.len().min(at + count);
        let (range, new) = match self {
            Self::Replace(byte) => (until(1), vec![byte]),
            Self::Insert(new) => (at..at, new),
            Self::Remove(count) => (until(count), Vec::new()),
            Self::Truncate => (at..bytes.len(), Vec::new()),
            Self::Number(number) => {
                let start = find(bytes, at, u8::is_ascii_digit);
                (start..find(bytes, start, |byte| !byte.is_ascii_digit()), number.into())
            }
            Self::Value(value) => {
                let start = find(bytes, at, |&byte| byte == b'=');
                (start..find(bytes, start, |&byte| byte == b'\n'), format!("= {value}").into())
            }
            Self::RemoveLine => (line(bytes, at), Vec::new()),
            Self::CopyLine(from) => {
                let start = line(bytes, at).start;
                (start..start, bytes[line(bytes, from.index(bytes.len() + 1))].to_vec())
            }
        };
        bytes.splice(range, new);
    }
}

/// The first such byte from a place on, or else the end.
fn find(bytes: &[u8], from: usize, is_wanted: impl Fn(&u8) -> bool) -> usize {
    bytes[from..].iter().position(is_wanted).map_or(bytes.len(), |offset| from + offset)
}

fn line(bytes: &[u8], at: usize) -> Range<usize> {
    let start = bytes[..at].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    start..bytes.len().min(find(bytes, at, |&byte| byte == b'\n') + 1)
}
